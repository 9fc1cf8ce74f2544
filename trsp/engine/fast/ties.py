"""The reference's `steps` at size: from any state, every opening that ties to be next.

The search of the tree gives the next radius. Tables then give all that is due at that radius.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from math import ceil, lcm
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from reference.algorithms.fractional_gc import FractionalGC, one_quota
from reference.algorithms.rules import Rule
from reference.instance import Instance
from reference.moves import Move, PairOpens, State, Step, StopOpens, apply
from trsp.engine.fast import fractional
from trsp.engine.fast.lengths import route_costs
from trsp.engine.fast.limits import require_fits
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.runs import Moves, Position
from trsp.engine.fast.scaled import Scaled

Stops: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Ties:
    """The openings in the reference's order, the retirements before them, and each one's move."""

    retired: Sequence[Move]
    openings: Sequence[Stops]
    move: Callable[[Stops], Move]

    def steps(self, state: State, chosen: Sequence[Stops]) -> list[Step]:
        state = reduce(apply, self.retired, state)
        if not self.openings:
            return [Step(tuple(self.retired), state)] if self.retired else []
        return [Step((*self.retired, move), apply(state, move)) for move in map(self.move, chosen)]


def ties(scaled: Scaled, instance: Instance, algorithm: Rule | FractionalGC, state: State) -> Ties:
    """Raises `NotApplicableError` as the algorithm's fast run does."""
    if isinstance(algorithm, FractionalGC):
        return _fractional(scaled, instance, state)
    moves = Moves(scaled, instance, algorithm)
    at = replace(
        moves.with_stops(moves.start(), scaled.numbers_of(state.opened)),
        active=np.fromiter(map(bool, state.active), bool).reshape(-1, 2).T,
        withdrawn=np.isin(range(len(instance.trips)), list(state.withdrawn)),
        radius=_whole_radius(scaled, state, moves.tariff.per_unit),
    )
    found, retired = list[Stops](), list[Move]()
    if algorithm.loops == "printed" and state.last in (PairOpens, StopOpens):
        found = _pairs_due(moves, at) if state.last is PairOpens else []
        found = found or (_stops_due(moves, at) if algorithm.stop else [])
    if not found:
        retired, at, first = moves.retire(at)
        found = (_pairs_due if len(first) == 2 else _stops_due)(moves, at) if first else []
        if first and found[:1] != [first]:
            raise RuntimeError("the fast engine's search and tables disagree: please report this")
    return Ties(retired, found, lambda stops: moves.open(at, stops)[0])


def _whole_radius(scaled: Scaled, state: State, per_unit: int) -> int:
    radius = state.radius * per_unit / scaled.units.unit
    assert isinstance(radius, Fraction)
    return int(radius)


def _stops_due(moves: Moves, at: Position) -> list[Stops]:
    def is_due(stop: int, costs: Integers) -> bool:
        payers = moves.stop_payers(at, stop, costs)
        return bool((payers @ moves.scaled.weights).sum() >= moves.quota)

    # No cost is below 0, which rules out most stops before any cost is worked out.
    closed, free = np.flatnonzero(~moves.is_open(at)).tolist(), np.zeros_like(at.costs)
    hopeful = (stop for stop in closed if is_due(stop, free))
    return [(stop,) for stop in hopeful if is_due(stop, moves.with_stops(at, [stop]).costs)]


def _pairs_due(moves: Moves, at: Position) -> list[Stops]:
    scaled, stops, is_open = moves.scaled, range(len(moves.scaled.stops)), moves.is_open(at)
    limit = min(at.radius // moves.pair_rate(), scaled.infinite - 1)
    trips, joint = np.flatnonzero(at.whole), moves.rule.pair_rule == "joint"
    gaps, rides = scaled.gaps(stops, trips), scaled.rides(stops, stops)
    weights, near = scaled.weights[trips], gaps.min(axis=1) <= limit

    def between(stop: int) -> tuple[Integers, NDArray[np.bool_]]:
        """The trips near the stop, and by other stop, which of them can ride between the two."""
        own = np.flatnonzero(near[stop])
        origins, destinations = gaps[:, 0, own], gaps[:, 1, own]
        out = route_costs(origins[stop], rides[stop, :, None], destinations)
        back = route_costs(origins, rides[:, stop, None], destinations[stop])
        return own, np.minimum(out, back) <= limit

    # By stop, the trips that are within the radius without that stop's partner.
    singly = np.tile((at.costs if joint else scaled.walk)[trips] <= limit, (len(stops), 1))
    for own, riding in map(between, at.opened if joint else ()):
        singly[:, own] |= riding
    held = singly @ weights

    def due() -> Iterator[Stops]:
        for stop in np.flatnonzero(near @ weights + held.max() >= moves.quota).tolist():
            own, riding = between(stop)
            added = ((riding | singly[stop, own]) & ~singly[:, own]) @ weights[own]
            enough = (held + added >= moves.quota) & ~(is_open[stop] & is_open)
            yield from ((stop, x) for x in np.flatnonzero(enough).tolist() if x > stop)

    return list(due())


def _fractional(scaled: Scaled, instance: Instance, state: State) -> Ties:
    finer, trips = lcm(*{x.denominator for x in state.active}), len(instance.trips)
    require_fits(ceil(2 * instance.riders * finer), "the shares of riders")
    whole = np.array([x.numerator * (finer // x.denominator) for x in state.active], np.int64)
    left, quota = whole.reshape(-1, 2).T.ravel(), ceil(instance.quota * finer)
    is_open = np.isin(range(len(scaled.stops)), scaled.numbers_of(state.opened))
    first = fractional.next_opening(scaled, left, quota, is_open, _whole_radius(scaled, state, 1))
    radius = first[0] if first else -1
    gaps = scaled.gaps(range(len(scaled.stops)), slice(None)).reshape(len(scaled.stops), -1)
    within = (gaps <= radius) & (left > 0)

    def move(stops: Stops) -> Move:
        ends = np.flatnonzero(within[stops[0]].reshape(2, trips).T).tolist()
        due, name = radius * scaled.units.unit, scaled.stops[stops[0]]
        reach = tuple((end, state.active[end]) for end in ends)
        return StopOpens(due, name, one_quota(instance, StopOpens(due, name, reach)))

    due = np.flatnonzero((within @ left >= quota) & ~is_open).tolist()
    return Ties((), [(stop,) for stop in due], move)
