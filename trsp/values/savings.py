"""What each member of a witness would save by deviating."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import takewhile
from weakref import WeakKeyDictionary, ref

from reference import cost as reference
from reference.audits import NOTIONS, Audit, Witness
from reference.instance import Instance, Problem, Trip
from reference.metrics import Graph
from reference.numbers import INF, ZERO, Number, total


@dataclass(frozen=True)
class Saving:
    """One rider's cost before and after. Under PF, one `endpoint`'s distance to a stop.

    Of a rider with several trips, `trip` is the first, and the costs are sums over them all.
    """

    trip: int
    endpoint: int | None
    riders: Fraction
    old: Number
    new: Number


_replayed = WeakKeyDictionary[Witness, tuple[ref[Instance], object, list[Saving]]]()
"""A witness is replayed when it is found, and then again for each way in which it is shown."""


def savings(
    instance: Instance, stops: Sequence[str], audit: Audit, witness: Witness
) -> list[Saving]:
    """One saving for each member of the witness that the audit found against `stops`."""
    question = audit, frozenset(stops)
    if (known := _replayed.get(witness)) and known[0]() is instance and known[1] == question:
        return list(known[2])

    members, endpoint = witness.members, NOTIONS[audit].by_endpoints

    def prices(opened: Sequence[str]) -> Iterable[Number]:
        if endpoint and isinstance(instance.walk, Graph):
            return instance.walk.from_nearest(opened, (_place(instance, x) for x in members))
        return (price(instance, x, opened, endpoint=endpoint) for x in members)

    def saving(member: int, old: Number, new: Number) -> Saving:
        trip = member // 2 if endpoint else trips_of(instance, member)[0]
        return Saving(trip, member if endpoint else None, instance.trips[trip].riders, old, new)

    if not endpoint and isinstance(instance.walk, Graph) and len(stops) < len(members):
        old, new = _on_network(instance, members, stops, witness.stops)
    else:
        old, new = prices(stops), prices(witness.stops)
    found = list(map(saving, members, old, new))
    _replayed[witness] = ref(instance), question, found
    return list(found)


def trips_of(instance: Instance, member: int) -> tuple[int, ...]:
    """The trips of a member of a JR or core witness."""
    return instance.members[member].trips if instance.by_rider else (member,)


def _on_network(
    instance: Instance, members: Sequence[int], *placements: Sequence[str]
) -> Iterator[Iterable[Number]]:
    """What the riders pay with each placement, by a search from each stop and none from most trips.

    A trip's walk is at least the difference of its ends' walks to any stop, so it need not be
    measured if a ride costs less than that.
    """
    landmarks = {stop for stops in placements for stop in stops}
    riders = [[instance.trips[i] for i in trips_of(instance, x)] for x in members]
    ends = {p for trips in riders for x in trips for p in (x.origin, x.destination)}
    rows = [dict(instance.walk.outward(x, ends | landmarks)) for x in landmarks]

    def cost(trip: Trip, stops: Sequence[str]) -> Number:
        walks = (sorted((row[trip.origin], row[trip.destination])) for row in rows)
        least = max((far - near for near, far in walks if far != INF), default=ZERO)
        ride = reference.route_below(least, instance, trip, stops)
        return ride.cost if ride.stops else reference.cost(instance, trip, stops)

    for stops in placements:
        yield [total(x.frequency * cost(x, stops) for x in trips) for trips in riders]


def _cost(instance: Instance, trip: Trip, stops: Sequence[str]) -> Number:
    """The reference's cost, over just the stops that could beat a ride between the nearest two."""
    if len(stops) <= 2:
        return reference.cost(instance, trip, stops)
    boards, alights = (instance.walk.outward(x, stops) for x in (trip.origin, trip.destination))
    (board, to_board), (alight, from_alight) = next(boards), next(alights)
    bound = reference.cost(instance, trip, (board, alight))
    useful = [
        *takewhile(lambda near: near[1] + from_alight < bound, boards),
        *takewhile(lambda near: to_board + near[1] < bound, alights),
    ]
    return reference.cost(instance, trip, {board, alight, *dict(useful)}) if useful else bound


def price(problem: Problem, member: int, stops: Sequence[str], *, endpoint: bool) -> Number:
    """What a rider pays, or how far an endpoint is from the stops."""
    if not isinstance(problem, Instance):
        return reference.nearest(problem, problem.datapoints[member].place, stops)
    if not endpoint:
        trips = (problem.trips[i] for i in trips_of(problem, member))
        return total(x.frequency * _cost(problem, x, stops) for x in trips)
    return next(problem.walk.outward(_place(problem, member), stops))[1] if stops else INF


def _place(instance: Instance, endpoint: int) -> str:
    trip = instance.trips[endpoint // 2]
    return trip.destination if endpoint % 2 else trip.origin
