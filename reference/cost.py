"""What a placement costs its riders (Section 2.1)."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import permutations

from reference.instance import Instance, Problem, Trip
from reference.numbers import INF, ZERO, Number, total

MAX_KNOWN_COSTS = 20_000
"""An instance remembers about so many, since runs and audits ask for the same stops again."""


@dataclass(frozen=True)
class Route:
    """A cheapest way to make a trip. `stops` is where to board and alight, or () to walk."""

    cost: Number
    stops: tuple[str, ...]


def nearest(problem: Problem, place: str, stops: Collection[str]) -> Number:
    """d(place, stops), which is infinite when there are no stops."""
    return min((problem.walk(stop, place) for stop in stops), default=INF)


def route(instance: Instance, trip: Trip, stops: Collection[str]) -> Route:
    """The route that attains c_i(Y). Walking wins ties, and then the order of `stops`."""
    return route_below(instance.walk(trip.origin, trip.destination), instance, trip, stops)


def route_below(bound: Number, instance: Instance, trip: Trip, stops: Collection[str]) -> Route:
    """The first of the cheapest rides if that costs less than the bound, and else no stops."""
    walk, best = instance.walk, Route(bound, ())
    # No length is negative, so a stop that is as far as the bound is of no use.
    starts = {x: length for x in stops if (length := walk(x, trip.origin)) < best.cost}
    ends = {x: length for x in stops if (length := walk(x, trip.destination)) < best.cost}
    for board in starts:
        for alight in ends:
            price = starts[board] + instance.ride(board, alight) + ends[alight]
            if price < best.cost:
                best = Route(price, (board, alight))
    return best


def cost(instance: Instance, trip: Trip, stops: Collection[str]) -> Number:
    """c_i(Y): the cheaper of walking all the way and of the best ride between two stops."""
    if not instance.null_transit:
        return route(instance, trip, stops).cost
    by_stops = nearest(instance, trip.origin, stops) + nearest(instance, trip.destination, stops)
    return min(instance.walk(trip.origin, trip.destination), by_stops)


def costs(instance: Instance, stops: Collection[str]) -> tuple[Number, ...]:
    """The cost of each trip for one rider."""
    known, key = instance.known_costs, frozenset(stops)
    if key in known:
        return known[key]
    paid = tuple(cost(instance, trip, stops) for trip in instance.trips)
    if len(known) * len(paid) < MAX_KNOWN_COSTS:
        known[key] = paid
    return paid


def rider_costs(instance: Instance, stops: Collection[str]) -> tuple[Number, ...]:
    """For each of `Instance.members`, the sum of its trips' costs, each times its frequency."""
    paid, trips = costs(instance, stops), instance.trips
    if not instance.by_rider:
        return paid
    return tuple(total(trips[i].frequency * paid[i] for i in x.trips) for x in instance.members)


def total_cost(instance: Instance, stops: Collection[str]) -> Number:
    """c(Y): the sum over all riders."""
    return total(x.riders * x.frequency * cost(instance, x, stops) for x in instance.trips)


def ride_share(instance: Instance) -> Number:
    """The least s for which no ride costs more than s times the walk between its two stops.

    It is infinite if there is none. Between stops with no path, a ride may cost anything.
    """
    pairs = [(instance.ride(*x), instance.walk(*x)) for x in permutations(instance.stops, 2)]
    shares = (ride / walk if walk else INF for ride, walk in pairs if ride and walk != INF)
    return max(shares, default=ZERO)


def cost_work(instance: Instance, stops: int) -> int:
    """About how many look-ups `costs` needs for so many stops."""
    return len(instance.trips) * max(1, 2 * stops if instance.null_transit else 3 * stops * stops)
