"""The least total cost: swaps find a placement, and a branch and bound finds any cheaper one."""

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from reference.numbers import Number
from trsp.engine.clock import Deadline, OutOfTimeError
from trsp.engine.fast.scaled import Scaled
from trsp.engine.fast.threads import for_each
from trsp.engine.optimisers.cost import last_stops, legs, routes
from trsp.engine.optimisers.cost.budget import Budget, Tolls, counted
from trsp.engine.optimisers.cost.relaxation import Floats, Relaxation
from trsp.engine.optimisers.cost.swaps import improved, resized
from trsp.engine.optimisers.cost.totals import Totals
from trsp.engine.progress import report

PATIENCE, ROOT_PATIENCE, PROGRESS = 2, 4, 0.2
"""A branch is split once so many rounds have closed less than this part of its gap."""

RECOVERY = 8
"""The rounds that a branch may take to regain its parent's bound."""

SIDE_BY_SIDE, WORK = 4, 200
"""So many branches take a round at once, on any number of cores. A round visits about so many
table entries for each of a relaxation's."""

LEGS_FIRST = 0.1
"""Above this part of the most routes, legs are worth their time for the stops that they close."""


@dataclass(frozen=True)
class CostResult:
    """A placement, its exact cost, and a cost that none is below. If equal, it is optimal."""

    stops: tuple[int, ...]
    cost: Number
    lower: Number


def min_cost(
    scaled: Scaled,
    k: int,
    seconds: float | None,
    kept: Sequence[int] = (),
    starts: Sequence[Sequence[int]] = (),
    *,
    prices: Sequence[Fraction] = (),
) -> CostResult:
    """The cheapest placement that spends the budget, or the best found in the time.

    It has the `kept` stops, which must fit the budget, and costs no more than any of the `starts`
    that has them and fits too. A start of another size, such as the answer for another k, is
    resized. With a price for each stop, k is the most that they may add up to. Of several cheapest
    placements it need not be the reference's. The bound is at least the cost with all stops open.
    A gap remains, even with no time limit, if the instance is too large for the tight relaxation.
    """
    deadline, totals = Deadline.after(seconds), Totals(scaled)
    budget = counted(len(scaled.stops), k, prices).deciding(kept)
    search = _Search(totals, budget, starts, deadline)
    with suppress(OutOfTimeError):
        search.run()
    lower = min([search.target, *(branch.lower for branch in search.branches)])
    stops = sorted(resized(totals, budget, search.stops))
    if lower > totals.total(stops):
        raise AssertionError(f"the stops {stops} cost less than the lower bound")
    return CostResult(tuple(stops), scaled.total_cost(stops), totals.number(lower))


@dataclass(eq=False)
class _Branch:
    budget: Budget
    lower: int
    shares: Floats
    loads: Floats
    relaxation: Relaxation | None = None
    values: list[int] = field(default_factory=list)
    """Its own best bound after each round."""


class _Search:
    """Any placement that is cheaper than `target` has one as cheap in some of the `branches`."""

    def __init__(
        self, totals: Totals, budget: Budget, starts: Sequence[Sequence[int]], deadline: Deadline
    ) -> None:
        self.totals, self.budget, self.deadline = totals, budget, deadline
        self.stops = min((resized(totals, budget, x) for x in starts or [()]), key=totals.total)
        self.total, self.count, self.polishing = totals.total(self.stops), 0, 0
        wanting = max(0, 2 - int(budget.held.sum()))  # Nobody rides unless two stops can open.
        rides = np.sort(budget.prices[budget.free])[:wanting].sum() <= budget.left
        self.floor = totals.summed(totals.scaled.least_costs) if rides else self.total
        shares = np.full(len(budget.free), budget.left / max(1, budget.prices[budget.free].sum()))
        self.branches = [_Branch(budget, self.floor, shares, np.ones_like(shares))]

    @property
    def target(self) -> int:
        return min(self.total, self.totals.stranded)

    def run(self) -> None:
        """Raises `OutOfTimeError`."""
        root, scaled = self.branches[0], self.totals.scaled
        if self._is_open(root):
            self._offer(improved(self.totals, self.budget, self.stops, self.deadline.share(0.45)))
        free_rides = scaled.units.riding.factor == 0
        if self._is_open(root) and (free_rides or not self._fits(root, LEGS_FIRST)):
            if 2 * len(scaled.walk) * len(scaled.stops) > legs.MAX_LEGS * len(self.stops):
                return  # The legs that could be kept would not reach from one stop to the next.
            root.relaxation = legs.Legs(self.totals, self.stops, self.deadline)
            self._tighten(root, ROOT_PATIENCE)
        if self._is_open(root) and not free_rides:
            if not self._fits(root, 1):
                self._tighten(root, 10 * ROOT_PATIENCE)
                return
            self.deadline.check()
            live = root.budget.free | root.budget.held
            root.relaxation = routes.Routes(self.totals, live, self.stops)
            self._tighten(root, ROOT_PATIENCE)
        self.branches = [replace(root, values=[])] if self._is_open(root) else []
        while top := self.branches[-SIDE_BY_SIDE:]:
            size = sum(len(x.relaxation.state) for x in top if x.relaxation)
            for branch, tolls in zip(top, for_each(self._round, top, WORK * size), strict=True):
                if not self._goes_on(branch, tolls, PATIENCE):
                    at = self.branches.index(branch)
                    self.branches[at : at + 1] = filter(self._is_open, self._split(branch))

    def _fits(self, branch: _Branch, part: float) -> bool:
        stops = int((branch.budget.free | branch.budget.held).sum())
        tolls = stops * len(self.totals.walks)
        return tolls <= routes.MAX_TOLLS and tolls * stops <= part * routes.MAX_ROUTES

    def _offer(self, stops: list[int]) -> None:
        if (total := self.totals.total(stops)) < self.total:
            self.stops, self.total = stops, total

    def _is_open(self, branch: _Branch) -> bool:
        budget = branch.budget
        if branch.lower < self.target and budget.is_settled:
            if budget.left >= 0:
                self._offer(budget.fitted(np.flatnonzero(budget.free)))
            branch.lower = self.target
        elif branch.lower < self.target and last_stops.are_few(self.totals.scaled, budget):
            self._offer(last_stops.cheapest(self.totals.scaled, budget, self.deadline))
            branch.lower = self.target
        return branch.lower < self.target

    def _tighten(self, root: _Branch, patience: int) -> None:
        root.values = []
        while self._is_open(root) and self._goes_on(root, self._round(root), patience):
            pass

    def _round(self, branch: _Branch) -> Tolls:
        """The first only prices the tolls. None changes anything outside its own branch."""
        assert branch.relaxation
        self.deadline.check()
        if branch.values:
            # Near the optimum, tolls have little way to go and shares may have far.
            gap = max(1, self.target - branch.lower)
            stride = min(1, 4 * (gap / (gap + branch.lower - self.floor)) ** 0.5)
            branch.shares, branch.loads = branch.relaxation.advance(
                branch.budget, branch.shares, stride, self.deadline
            )
        return branch.relaxation.tolls(branch.budget.free | branch.budget.held)

    def _goes_on(self, branch: _Branch, tolls: Tolls, patience: int) -> bool:
        """Raise the bound, and decide stops by it. Shares suggest placements.

        Tells whether another round would pay.
        """
        values = branch.values
        self.count += not values
        report("least cost: closing the gap", self.count, None)
        value, branch.budget = branch.budget.bounded(tolls, self.totals.fine, self.target)
        branch.lower = max(branch.lower, value)
        values.append(max([value, *values[-1:]]))
        if not self._is_open(branch):
            return False
        gap, own = self.target - branch.lower, self.target - values[-1]
        stalled = len(values) > patience and values[-1] - values[-1 - patience] < PROGRESS * own
        stalled &= len(values) > RECOVERY or own < 1.1 * gap
        if stalled or len(values) % ROOT_PATIENCE == 0:
            stops = branch.budget.fitted(np.argsort(-branch.shares, kind="stable"))
            if stalled and self.count >= self.polishing:
                self.polishing = 2 * self.count  # Ever more rarely.
                stops = improved(self.totals, self.budget, stops, self.deadline.share(0.3))
            self._offer(stops)
        return not stalled

    def _split(self, branch: _Branch) -> list[_Branch]:
        """On a busy stop whose share is near a half. The branch that opens it goes first."""
        if not self._is_open(branch):
            return []
        doubts = branch.shares * (1 - branch.shares) * branch.loads
        stop = int(np.where(branch.budget.free, doubts, -np.inf).argmax())
        budgets = branch.budget.deciding(closed=[stop]), branch.budget.deciding(opened=[stop])
        return [
            replace(branch, budget=x, relaxation=copy(branch.relaxation), values=[])
            for x in budgets
        ]
