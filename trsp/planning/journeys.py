"""Every trip's cheapest route under a placement."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, TypeVar

from reference.cost import Route, nearest, route
from reference.instance import Instance, Trip
from reference.numbers import ZERO, Number
from trsp.engine.choice import Engine, on_engine
from trsp.files.collector import collector_paused
from trsp.values.sums import headcount, weighted

if TYPE_CHECKING:
    from trsp.engine.fast.rulers import Integers
    from trsp.engine.fast.scaled import Scaled

X = TypeVar("X")


@dataclass(frozen=True)
class Journey(Route):
    """A route in its parts. One who walks all the way has just a `first_walk`.

    `nearest` has the walk to the nearest stop from its origin, and from its destination.
    """

    first_walk: Number
    last_walk: Number
    nearest: tuple[Number, Number]

    @property
    def ride(self) -> Number:
        return self.cost - self.first_walk - self.last_walk if self.stops else ZERO


def routes(instance: Instance, stops: Sequence[str], engine: Engine = "auto") -> list[Journey]:
    """One for each trip. On either engine, walking wins ties, and then the stops' order."""

    def fast(few: "Scaled", costs: "Integers", pairs: "Integers") -> list[Journey]:
        import numpy as np

        walks, near = np.stack([costs, 0 * costs]), np.full(pairs.T.shape, few.infinite)
        for stop in few.numbers_of(stops):
            gaps = few.gaps([stop], slice(None))[0]
            walks, near = np.where(stop == pairs.T, gaps, walks), np.minimum(near, gaps)
        length = cache(few.length)
        cost, first, last, start, end = (map(length, x.tolist()) for x in (costs, *walks, *near))
        named = cache(lambda a, b: () if a < 0 else (few.stops[a], few.stops[b]))
        with collector_paused():
            taken, ends = map(named, *pairs.T.tolist()), zip(start, end, strict=True)
            return list(map(Journey, cost, taken, first, last, ends))

    def journey(trip: Trip) -> Journey:
        way, ends = route(instance, trip, stops), (trip.origin, trip.destination)
        first, last = map(instance.walk, way.stops, ends) if way.stops else (way.cost, ZERO)
        start, end = (nearest(instance, place, stops) for place in ends)
        return Journey(way.cost, way.stops, first, last, (start, end))

    return _routed(instance, stops, engine, fast, lambda: list(map(journey, instance.trips)))


def usage(instance: Instance, stops: Sequence[str], engine: Engine) -> tuple[Number, set[str]]:
    """The total cost, and the stops at which anyone gets on or off."""

    def fast(few: "Scaled", costs: "Integers", pairs: "Integers") -> tuple[Number, set[str]]:
        used = {few.stops[stop] for stop in set(pairs[pairs >= 0].tolist())}
        return few.total(costs), used

    def reference() -> tuple[Number, set[str]]:
        taken = [route(instance, trip, stops) for trip in instance.trips]
        return summed(instance, [x.cost for x in taken]), set(users(instance, taken))

    return _routed(instance, stops, engine, fast, reference)


def _routed(
    instance: Instance,
    stops: Sequence[str],
    engine: Engine,
    fast: Callable[["Scaled", "Integers", "Integers"], X],
    reference: Callable[[], X],
) -> X:
    def routing(scaled: "Scaled") -> X:
        import numpy as np

        from trsp.engine.fast.routes import cheapest_routes

        few, every = scaled.covering(stops), np.arange(len(instance.trips))
        return fast(few, *cheapest_routes(few, few.numbers_of(stops), every))

    work = 12 * len(instance.trips) * max(1, len(stops)) ** 2
    return on_engine(instance, engine, work, routing, reference, priced=True)[0]


def walks(instance: Instance, engine: Engine = "auto") -> list[Number]:
    """What each trip costs on foot."""
    return trip_costs(instance, (), engine)


def trip_costs(instance: Instance, stops: Sequence[str], engine: Engine) -> list[Number]:
    """Just the costs of the `routes`, which take far less time and memory."""

    def fast(few: "Scaled", costs: "Integers", _: "Integers") -> list[Number]:
        return list(map(cache(few.length), costs.tolist()))

    def reference() -> list[Number]:
        return [route(instance, trip, stops).cost for trip in instance.trips]

    return _routed(instance, stops, engine, fast, reference)


def summed(instance: Instance, amounts: Sequence[Number]) -> Number:
    """From an amount for one rider of each trip to that for all riders."""
    return weighted(zip((trip.riders for trip in instance.trips), amounts, strict=True))


def users(instance: Instance, taken: Sequence[Route]) -> defaultdict[str, Fraction]:
    """The riders who board or alight at each stop."""
    riders = defaultdict[str, list[Fraction]](list)
    for trip, way in zip(instance.trips, taken, strict=True):
        for stop in way.stops:
            riders[stop].append(trip.riders)
    return defaultdict(Fraction, {stop: headcount(x) for stop, x in riders.items()})
