"""Replay a fast engine's witness on the reference, at a cost that does not grow with all pairs."""

from collections.abc import Sequence
from fractions import Fraction

from reference import cost as reference
from reference.audits import Verdict
from reference.instance import Instance, Problem, Trip
from reference.numbers import ZERO, Number, gain


def cost(instance: Instance, trip: Trip, stops: Sequence[str]) -> Number:
    """The reference's cost, over just the stops that could beat a ride between the nearest two."""
    if len(stops) <= 2:
        return reference.cost(instance, trip, stops)
    boarding = {stop: instance.walk(stop, trip.origin) for stop in stops}
    alighting = {stop: instance.walk(stop, trip.destination) for stop in stops}
    board, alight = (min(stops, key=walks.__getitem__) for walks in (boarding, alighting))
    bound = reference.cost(instance, trip, (board, alight))
    useful = [
        stop
        for stop in stops
        if min(boarding[stop] + alighting[alight], boarding[board] + alighting[stop]) < bound
    ]
    return min(bound, reference.cost(instance, trip, useful))


def price(problem: Problem, member: int, stops: Sequence[str], *, endpoint: bool) -> Number:
    """What a trip costs, or how far an endpoint is from the stops."""
    if endpoint or not isinstance(problem, Instance):
        return reference.nearest(problem, problem.datapoints[member].place, stops)
    return cost(problem, problem.trips[member], stops)


def replayed(
    instance: Instance, stops: Sequence[str], verdict: Verdict, needed: Fraction, *, endpoints: bool
) -> Verdict:
    """The verdict, once its witness is seen to weigh enough and to attain its ratio."""
    if (witness := verdict.witness) is not None:
        gains = [
            gain(*(price(instance, x, y, endpoint=endpoints) for y in (stops, witness.stops)))
            for x in witness.members
        ]
        weight = sum((instance.trips[x // (1 + endpoints)].riders for x in witness.members), ZERO)
        if weight < needed or min(gains) != verdict.ratio:
            raise RuntimeError("the fast engine's witness does not replay: please report this")
    return verdict
