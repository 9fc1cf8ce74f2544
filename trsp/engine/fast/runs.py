"""The default run of a rule, with the reference's trace.

Between two openings, each trip and endpoint has a radius at which it would retire. The next
opening is looked for only among those who are still there.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from reference.algorithms.rules import Rule
from reference.instance import Instance
from reference.moves import EndpointsRetire, Move, PairOpens, StopOpens, TripsRetire, TripsWithdraw
from reference.prices import Multiple
from reference.runs import Run
from trsp.engine.fast.access import Access
from trsp.engine.fast.kernels import Buyers, Question
from trsp.engine.fast.routes import cheapest_routes
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.scaled import Scaled
from trsp.engine.fast.tariffs import Tariff, tariff
from trsp.engine.fast.windows import next_opening
from trsp.engine.progress import report

Flags: TypeAlias = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Position:
    """The reference's `State`, with the lengths that its open stops give, if the rule uses them.

    Arrays over endpoints have the origins in one row and the destinations in another.
    """

    opened: tuple[int, ...]
    access: Access
    costs: Integers
    near: Integers
    active: Flags
    withdrawn: Flags
    radius: int
    effort: int = 0
    """That of the last search, which steers the next."""

    @property
    def whole(self) -> Flags:
        """Which trips are active."""
        return np.asarray(self.active.all(axis=0) & ~self.withdrawn)


def run(scaled: Scaled, instance: Instance, rule: Rule) -> Run:
    moves, most = Moves(scaled, instance, rule), min(instance.k, len(instance.stops))
    position, trace = moves.start(), list[Move]()
    while True:
        report("stops opened", len(position.opened), most)
        retired, position, stops = moves.retire(position)
        trace += retired
        if not stops:
            return Run(scaled.names_of(position.opened), tuple(trace))
        move, position = moves.open(position, stops)
        trace.append(move)


@dataclass(frozen=True, eq=False)
class Moves:
    """How a rule goes from one position to the next."""

    scaled: Scaled
    instance: Instance
    rule: Rule

    @cached_property
    def tariff(self) -> Tariff:
        return tariff(self.rule, self.scaled.infinite)

    @cached_property
    def quota(self) -> int:
        return self.scaled.weight_of(self.instance.quota)

    def start(self) -> Position:
        # This refuses what the memory would not hold, before any walk is measured.
        scaled, access = self.scaled, self.scaled.access([])
        near = np.full((2, len(scaled.walk)), scaled.infinite, np.int64)
        active, withdrawn = np.ones(near.shape, bool), np.zeros(len(scaled.walk), bool)
        return Position((), access, scaled.walk, near, active, withdrawn, 0)

    def _with_stops(self, at: Position, stops: Sequence[int]) -> Position:
        """With these open too, and nobody gone for it."""
        new = [stop for stop in stops if stop not in at.opened]
        if self.rule.uses("near"):
            nearest = self.scaled.gaps(new, slice(None)).min(axis=0)
            at = replace(at, near=np.minimum(at.near, nearest))
        if self.rule.uses("cost"):
            access = self.scaled.access(new, at.access)
            at = replace(at, access=access, costs=self.scaled.costs_with(access))
        return replace(at, opened=(*at.opened, *new))

    def _is_open(self, at: Position) -> Flags:
        return np.isin(np.arange(len(self.scaled.stops)), at.opened)

    def retire(self, at: Position) -> tuple[list[Move], Position, tuple[int, ...]]:
        """The retirements before the next opening, the position then, and its stops, if any."""
        never, whole = self.tariff.never, at.whole
        by_cost = np.maximum(self.tariff.radii("trip_leaves", at.costs, at.costs), at.radius)
        reached = np.maximum(self.tariff.radii("end_leaves", at.near, at.costs), at.radius)
        together = whole & (by_cost <= reached.min(axis=0)) & (by_cost < never)
        as_trip = together & (not self.rule.withdraws)
        leaves = np.where(at.active, np.where(as_trip, by_cost, reached), -1)
        until = np.where(whole, np.minimum(by_cost, reached.min(axis=0)), -1)
        questions = [self._for_stops(at, leaves.ravel())] if self.rule.stop else []
        questions += [self._for_pairs(at, until)] if self.rule.pair else []
        last = int(leaves.max()) - 1
        found, effort = next_opening(self.scaled, questions, at.radius, last, at.effort)
        radius, stops = found or (never - 1, ())
        gone, done = at.active & (leaves <= radius), together & (by_cost <= radius)
        retired = self._retirements(
            np.where(done, by_cost, -1), np.where(gone & ~as_trip, leaves, -1)
        )
        after = replace(at, active=at.active & ~gone, withdrawn=at.withdrawn | done, radius=radius)
        return list(retired), replace(after, effort=effort), stops

    def open(self, at: Position, stops: tuple[int, ...]) -> tuple[Move, Position]:
        """Those who pay for one stop or a pair at this radius become inactive."""
        scaled, after, radius = self.scaled, self._with_stops(at, stops), self._exact(at.radius)
        if len(stops) == 1:
            gaps, trips = scaled.gaps(stops, slice(None))[0].astype(np.int64), self.instance.trips
            pays = at.active & (self.tariff.radii("stop", gaps, after.costs) <= at.radius)
            payments = tuple((e, trips[e // 2].riders) for e in np.flatnonzero(pays.T).tolist())
            move: Move = StopOpens(radius, scaled.stops[stops[0]], payments)
        else:
            joint = self.rule.pair_rule == "joint"
            usable, costs = (after.opened, after.costs) if joint else (stops, scaled.costs(stops))
            pays = at.whole & (self.tariff.radii("pair", costs, costs) <= at.radius)
            payers = np.flatnonzero(pays)
            used = cheapest_routes(scaled, usable, payers)[1]
            idle = scaled.names_of(x for x in after.opened[len(at.opened) :] if x not in used)
            pair = scaled.stops[stops[0]], scaled.stops[stops[1]]
            move = PairOpens(radius, pair, tuple(payers.tolist()), idle)
        return move, replace(after, active=at.active & ~pays)

    def _for_pairs(self, at: Position, until: Integers) -> Question:
        price, joint = self.tariff.prices["pair"], self.rule.pair_rule == "joint"
        assert isinstance(price, Multiple)
        rate = self.tariff.rate(price)[0]
        limits = np.minimum((until - 1) // rate, self.scaled.infinite - 1)
        trips = Buyers(limits, until, self.scaled.weights, self.quota, rate, self._is_open(at))
        question = Question(True, trips, at.access) if joint else Question(True, trips)
        # A trip that outstays the price of its present cost pays for any pair at all.
        own = at.costs if joint else self.scaled.walk
        lingers = (own <= limits) & (until > at.radius)
        return question._replace(costs=own) if lingers.any() else question

    def _for_stops(self, at: Position, leaves: Integers) -> Question:
        price, weights = self.tariff.prices["stop"], np.tile(self.scaled.weights, 2)
        buyers = Buyers(leaves - 1, leaves, weights, self.quota, 1, self._is_open(at))
        if isinstance(price, Multiple) and price.of == "near":
            rate, longest = self.tariff.rate(price)
            limits = np.minimum((leaves - 1) // rate, longest)
            return Question(False, buyers._replace(limits=limits, factor=rate))
        return Question(False, buyers, at.access, at.costs, self.tariff.program("stop"))

    def _exact(self, radius: int) -> Fraction:
        unit = self.scaled.units.unit
        return Fraction(radius * unit.numerator, self.tariff.per_unit * unit.denominator)

    def _retirements(self, trips: Integers, ends: Integers) -> Iterator[Move]:
        """From the radius at which each retires, or -1 if it does not."""
        events = [
            (radius, kind, int(number))
            for kind, radii in enumerate((trips, ends.T.ravel()))
            for radius, number in zip(
                radii[radii >= 0].tolist(), np.flatnonzero(radii >= 0), strict=True
            )
        ]
        moves = TripsWithdraw if self.rule.withdraws else TripsRetire, EndpointsRetire
        for (radius, kind), group in groupby(sorted(events), key=lambda event: event[:2]):
            yield moves[kind](self._exact(radius), tuple(event[2] for event in group))
