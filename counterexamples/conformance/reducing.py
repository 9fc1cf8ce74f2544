"""Smaller tabulated instances, which keep their names so that a placement stays meaningful."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from counterexamples.conformance.matrices import lengths, rounded_up, tabulated
from reference.instance import NULL_TRANSIT, Instance, Trip
from reference.metrics import Graph
from reference.numbers import INF, ONE, Number


def reduced(
    instance: Instance, holds: Callable[[Instance], bool], spent: Callable[[], bool]
) -> Instance:
    """Take the smaller instances that `holds` is true of, until none is or the time is `spent`."""
    best, seen = instance, {repr(instance)}
    while True:
        before = best
        for proposals in (_fewer_parts, _plainer, _coarser, _shorter):
            moved = True
            while moved:
                moved = False
                for proposal in proposals(best):
                    if spent():
                        return best
                    if (key := repr(proposal)) not in seen:
                        seen.add(key)
                        if holds(proposal):
                            best, moved = proposal, True
                            break
        if best is before:
            return best


def _fewer_parts(x: Instance) -> Iterator[Instance]:
    for i in range(len(x.trips) if len(x.trips) > 1 else 0):
        rest = replace(x, trips=x.trips[:i] + x.trips[i + 1 :])
        # The second budget keeps the quota about where it was.
        for k in dict.fromkeys((x.k, max(1, round(x.k * rest.riders / x.riders)))):
            yield tabulated(replace(rest, k=k))
    for i in range(len(x.stops) if len(x.stops) > 1 else 0):
        yield tabulated(replace(x, stops=x.stops[:i] + x.stops[i + 1 :]))
    for k in range(1, min(x.k, 12)):
        yield replace(x, k=k)


def _plainer(x: Instance) -> Iterator[Instance]:
    if not x.null_transit:
        yield tabulated(replace(x, transit=NULL_TRANSIT))
    for i, trip in enumerate(x.trips):
        if trip.riders != 1:
            for riders in (1, max(1, trip.riders // 2)):
                lighter = Trip(trip.origin, trip.destination, riders)
                yield replace(x, trips=(*x.trips[:i], lighter, *x.trips[i + 1 :]))


def _coarser(x: Instance) -> Iterator[Instance]:
    longest = max((length for length in lengths(x) if length != INF), default=ONE)
    for top in (1, 2, 4, 8, 16, 64, 1024):
        if top < longest:
            factor = Fraction(1, 2)
            while longest * factor > top:
                factor /= 2
            yield rounded_up(x, factor)


def _shorter(x: Instance) -> Iterator[Instance]:
    """Shorten one walk, and with it every path that it then lies on."""
    edges: list[tuple[str, str, Number]]
    edges = [(p, q, x.walk(p, q)) for p, q in combinations(x.walk.labels, 2)]
    for p, q, length in edges:
        halved = [Fraction(length // 2)] if isinstance(length, Fraction) and length > 3 else []
        for shorter in (ONE, *halved) if ONE < length < INF else ():
            yield tabulated(replace(x, walk=Graph([*edges, (p, q, shorter)])))
