"""The four kinds of move that a rule is made of.

While the open stops stay the same, each trip or endpoint comes within reach of a move at a
fixed radius, its *price*. An offer holds those prices, and says when its move is next due.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import comb
from typing import ClassVar, Literal, TypeAlias

from reference.cost import cost_work, costs, nearest, route
from reference.errors import require_feasible
from reference.instance import Instance, Problem
from reference.moves import (
    EndpointsRetire,
    Move,
    PairOpens,
    State,
    StopOpens,
    TripsRetire,
    TripsWithdraw,
)
from reference.numbers import INF, ONE, ZERO, Number
from reference.quota import level_at_quota

PairRule: TypeAlias = Literal["joint", "alone"]
Prices: TypeAlias = tuple[Number, ...]


def _active_trips(prices: Prices, state: State, radius: Number = INF) -> tuple[int, ...]:
    return tuple(i for i, x in enumerate(prices) if state.trip_is_active(i) and x <= radius)


def _active_endpoints(prices: Prices, state: State, radius: Number = INF) -> tuple[int, ...]:
    return tuple(e for e, x in enumerate(prices) if state.active[e] and x <= radius)


def _or_never(radius: Number | None) -> Number:
    return INF if radius is None else radius


@dataclass(frozen=True)
class TripRetirement:
    """A trip with both endpoints active retires, or only `withdraws`, at its price."""

    kind: ClassVar[type[Move]] = TripsRetire
    prices: Prices
    withdraws: bool = False

    def due(self, state: State) -> Number:
        return min((self.prices[i] for i in _active_trips(self.prices, state)), default=INF)

    def move(self, state: State, radius: Number) -> Move:
        move = TripsWithdraw if self.withdraws else TripsRetire
        return move(radius, _active_trips(self.prices, state, radius))


@dataclass(frozen=True)
class EndpointRetirement:
    """An active endpoint retires at its price."""

    kind: ClassVar[type[Move]] = EndpointsRetire
    prices: Prices

    def due(self, state: State) -> Number:
        return min((self.prices[e] for e in _active_endpoints(self.prices, state)), default=INF)

    def move(self, state: State, radius: Number) -> Move:
        return EndpointsRetire(radius, _active_endpoints(self.prices, state, radius))


@dataclass(frozen=True)
class PairOpening:
    """A pair opens once the radius has reached the prices of a quota of active trips."""

    kind: ClassVar[type[Move]] = PairOpens
    instance: Instance
    pair: tuple[str, str]
    usable: tuple[str, ...]
    prices: Prices

    def due(self, state: State) -> Number:
        payers = _active_trips(self.prices, state)
        weighted = [(self.prices[i], self.instance.trips[i].riders) for i in payers]
        return _or_never(level_at_quota(weighted, self.instance.quota))

    def move(self, state: State, radius: Number) -> Move:
        payers = _active_trips(self.prices, state, radius)
        routes = [route(self.instance, self.instance.trips[i], self.usable) for i in payers]
        used = {stop for way in routes for stop in way.stops}
        idle = tuple(stop for stop in self.pair if stop not in used and stop not in state.opened)
        return PairOpens(radius, self.pair, payers, idle)


@dataclass(frozen=True)
class StopOpening:
    """A stop opens once the radius has reached the prices of a quota of active endpoints."""

    kind: ClassVar[type[Move]] = StopOpens
    stop: str
    quota: Fraction
    prices: Prices

    def due(self, state: State) -> Number:
        weighted = [
            (self.prices[e], state.active[e]) for e in _active_endpoints(self.prices, state)
        ]
        return _or_never(level_at_quota(weighted, self.quota))

    def move(self, state: State, radius: Number) -> Move:
        payers = _active_endpoints(self.prices, state, radius)
        return StopOpens(radius, self.stop, tuple((e, state.active[e]) for e in payers))


Offer: TypeAlias = TripRetirement | EndpointRetirement | PairOpening | StopOpening


def reach(problem: Problem, stops: tuple[str, ...], lam: Number = ONE) -> Prices:
    """For each endpoint e, the least r with d(e, stops) ≤ λ·r."""
    distances = (nearest(problem, x.place, stops) for x in problem.datapoints)
    if lam == 0:
        return tuple(ZERO if d == 0 else INF for d in distances)
    return tuple(distances if lam is ONE else (d / lam for d in distances))


def require_stop_rounds(problem: Problem) -> None:
    """Refuse a run that would take too long to price every stop for each one that it opens."""
    rounds = min(problem.k, len(problem.stops))
    require_feasible("a run over all stops", rounds * len(problem.stops) * len(problem.datapoints))


def require_pair_rounds(instance: Instance, pair_rule: PairRule) -> None:
    """Refuse a run that would take too long to price every pair for each one that it opens."""
    sizes = range(2, max(2, min(instance.k, len(instance.stops))) + 1, 2)
    each = sum(cost_work(instance, size if pair_rule == "joint" else 2) for size in sizes)
    require_feasible("a run over all pairs", comb(len(instance.stops), 2) * each)


def closed_stops(problem: Problem, opened: tuple[str, ...]) -> list[str]:
    return [stop for stop in problem.stops if stop not in opened]


def pair_openings(
    instance: Instance, opened: tuple[str, ...], pair_rule: PairRule
) -> Iterator[PairOpening]:
    """Every two different stops that are not both open, in lexicographic order."""
    for pair in combinations(instance.stops, 2):
        if not set(pair) <= set(opened):
            usable = tuple(dict.fromkeys(opened + pair)) if pair_rule == "joint" else pair
            yield PairOpening(instance, pair, usable, costs(instance, usable))
