"""The default run of GC, ECA and Hybrid, with the reference's trace.

Between two openings, each trip and endpoint has a radius at which it would retire. The next
opening is looked for in a window of radii that widens, and only among those who are still there.
With λ = p/q, radii count in units of 1/p of a length: a cost c is p·c, and a distance d is q·d.
Where endpoints may pay early, the unit is 6q times finer, so that those radii are whole too.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby, product

import numpy as np

from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.repaired_hybrid import SLACK, RepairedHybrid
from reference.instance import Instance
from reference.moves import EndpointsRetire, Move, PairOpens, StopOpens, TripsRetire, TripsWithdraw
from reference.runs import Run
from trsp.fast.kernels import Early, early_radius
from trsp.fast.limits import NotApplicableError, require_fits
from trsp.fast.offers import Demand, Links
from trsp.fast.rulers import Integers
from trsp.fast.tree import Tree
from trsp.progress import report


def run(tree: Tree, instance: Instance, algorithm: GC | ECA | Hybrid) -> Run:
    state = _Run(tree, instance, algorithm)
    while state.advance():
        report("stops opened", len(state.opened), min(instance.k, len(instance.stops)))
    return Run(tuple(instance.stops[stop] for stop in state.opened), tuple(state.trace))


class _Run:
    """Arrays over endpoints have the origins in one row and the destinations in another."""

    def __init__(self, tree: Tree, instance: Instance, algorithm: GC | ECA | Hybrid) -> None:
        lam = algorithm.lam if isinstance(algorithm, Hybrid) else Fraction(1)
        if not isinstance(lam, Fraction):
            raise NotApplicableError("λ has a square root")
        self.tree, self.scaled, self.instance = tree, tree.scaled, instance
        self.by_cost, self.by_distance = (
            not isinstance(algorithm, GC),
            not isinstance(algorithm, ECA),
        )
        self.repaired = isinstance(algorithm, RepairedHybrid)
        pays_early = self.repaired and lam * (SLACK + lam) < 1
        finer = 6 * lam.denominator if pays_early else 1
        self.per_cost, self.per_distance = finer * (lam.numerator or 1), finer * lam.denominator
        per_early = int(self.per_cost * (SLACK + lam)) if pays_early else 0
        self.farthest = self.scaled.infinite - 1 if lam else 0
        self.never = self.scaled.infinite * max(self.per_distance, per_early)
        require_fits(self.never, "the lengths, times the denominator of λ,")
        self.joint = not isinstance(algorithm, GC) and algorithm.pair_rule == "joint"
        self.links = Links(tree) if self.joint or pays_early else None
        self.quota = self.scaled.weight_of(instance.quota)
        self.costs = self.scaled.walk.copy()
        self.near = np.full((2, len(self.costs)), self.scaled.infinite, np.int64)
        self.active = np.ones(self.near.shape, bool)
        self.early: Early | None = None
        if pays_early:
            rates = self.per_distance, per_early, int(self.per_cost / SLACK)
            limits = self.farthest, self.scaled.infinite, self.never
            self.early = Early(self.costs, np.zeros(tree.levels[-1], bool), *rates, *limits)
        self.withdrawn = np.zeros(len(self.costs), bool)
        self.radius = 0
        self.opened: list[int] = []
        self.trace: list[Move] = []

    def advance(self) -> bool:
        """Retire what is due before the next opening, and make that. False if there is none."""
        never, whole = self.never, self.active.all(axis=0) & ~self.withdrawn
        by_cost = np.where(
            self.by_cost & (self.costs < self.scaled.infinite), self.costs * self.per_cost, never
        )
        reached = np.where(
            self.by_distance & (self.near <= self.farthest), self.near * self.per_distance, never
        )
        by_cost, reached = np.maximum(by_cost, self.radius), np.maximum(reached, self.radius)
        together = whole & (by_cost <= reached.min(axis=0)) & (by_cost < never)
        as_trip = together & (not self.repaired)
        leaves = np.where(self.active, np.where(as_trip, by_cost, reached), -1)
        until = np.where(whole, np.minimum(by_cost, reached.min(axis=0)), -1)
        opening = self._next_opening(until, leaves)
        self.radius = opening[0] if opening else never - 1
        gone, done = self.active & (leaves <= self.radius), together & (by_cost <= self.radius)
        self.trace += self._retirements(
            np.where(done, by_cost, -1), np.where(gone & ~as_trip, leaves, -1)
        )
        self.active &= ~gone
        self.withdrawn |= done
        if opening:
            stops = opening[1]
            self.trace.append(
                self._pair_opens(*stops) if len(stops) == 2 else self._stop_opens(*stops)
            )
            for stop in (stop for stop in stops if stop not in self.opened):
                self._open(stop)
        return opening is not None

    def _next_opening(
        self, until: Integers, leaves: Integers
    ) -> tuple[int, tuple[int, ...]] | None:
        demands = []
        if self.by_cost:
            limits = np.minimum((until - 1) // self.per_cost, self.scaled.infinite - 1)
            links = self.links if self.joint else None
            demands.append(Demand(self.tree, True, self.quota, limits, until, self.per_cost, links))
        if self.early:
            ends = leaves.ravel()
            demands.append(
                Demand(self.tree, False, self.quota, ends - 1, ends, 1, self.links, self.early)
            )
        elif self.by_distance:
            limits = np.minimum((leaves.ravel() - 1) // self.per_distance, self.farthest)
            demands.append(
                Demand(self.tree, False, self.quota, limits, leaves.ravel(), self.per_distance)
            )
        low, last = self.radius, int(leaves.max()) - 1
        while low <= last:
            high = min(last, low + low // 6 if low > last >> 16 else last >> 16)
            best = None
            # Single stops are cheap to search and narrow the window. A pair then wins a tie.
            for demand in reversed(demands):
                best = demand.first(low, best[0] if best else high) or best
            if best:
                return best
            low = high + 1
        return None

    def _exact(self, radius: int) -> Fraction:
        unit = self.scaled.unit
        return Fraction(radius * unit.numerator, self.per_cost * unit.denominator)

    def _retirements(self, trips: Integers, ends: Integers) -> Iterator[Move]:
        """From the radius at which each retires, or -1 if it does not."""
        events = [
            (radius, kind, int(number))
            for kind, radii in enumerate((trips, ends.T.ravel()))
            for radius, number in zip(
                radii[radii >= 0].tolist(), np.flatnonzero(radii >= 0), strict=True
            )
        ]
        for (radius, kind), group in groupby(sorted(events), key=lambda event: event[:2]):
            move = EndpointsRetire if kind else TripsWithdraw if self.repaired else TripsRetire
            yield move(self._exact(radius), tuple(event[2] for event in group))

    def _stop_opens(self, stop: int) -> Move:
        reach = min(self.radius // self.per_distance, self.farthest)
        pays = self.active & (self.scaled.gap[stop].astype(np.int64) <= reach)
        if self.early and self.links:
            offer = self.tree.nodes, self.links.table, self.early, int(self.tree.leaf_of[stop])
            close = self.scaled.gap[stop].ravel() <= self.radius // self.early.per_early_distance
            for end in np.flatnonzero(self.active.ravel() & close):
                pays.flat[end] = early_radius(*offer, int(end)) <= self.radius
        self.active &= ~pays
        trips = self.instance.trips
        payments = tuple((e, trips[e // 2].riders) for e in np.flatnonzero(pays.T).tolist())
        return StopOpens(self._exact(self.radius), self.scaled.stops[stop], payments)

    def _pair_opens(self, one: int, other: int) -> Move:
        """A payer's best route has a new stop, or the payer would have retired."""
        scaled = self.scaled
        new = [stop for stop in (one, other) if stop not in self.opened]
        usable = self.opened + new if self.joint else [one, other]
        prices = np.min([scaled.rides_with(stop, usable) for stop in new], axis=0)
        affordable = prices <= min(self.radius // self.per_cost, scaled.infinite - 1)
        payers = np.flatnonzero(self.active.all(axis=0) & ~self.withdrawn & affordable)
        self.active[:, payers] = False
        routes = np.array([x for x in product(usable, repeat=2) if x[0] in new or x[1] in new])
        boards, alights = routes.T[:, :, None]
        fares = (
            scaled.gap[boards, 0, payers]
            + scaled.ride[boards, alights]
            + scaled.gap[alights, 1, payers]
        )
        used = set(routes[fares.argmin(axis=0)].ravel().tolist())
        idle = tuple(scaled.stops[stop] for stop in new if stop not in used)
        pair = scaled.stops[one], scaled.stops[other]
        return PairOpens(self._exact(self.radius), pair, tuple(payers.tolist()), idle)

    def _open(self, stop: int) -> None:
        np.minimum(self.near, self.scaled.gap[stop], out=self.near)
        if self.by_cost:
            np.minimum(self.costs, self.scaled.rides_with(stop, self.opened), out=self.costs)
        if self.links:
            self.links.open(stop)
        if self.early:
            self.early.is_open[self.tree.leaf_of[stop]] = True
        self.opened.append(stop)
