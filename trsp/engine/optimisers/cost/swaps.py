"""Cheap placements, by swapping one stop at a time. None is proved best."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np

from trsp.engine.clock import Deadline
from trsp.engine.fast.compiling import in_place
from trsp.engine.fast.lengths import Table
from trsp.engine.fast.routes import cheapest_routes
from trsp.engine.fast.rulers import Integers
from trsp.engine.optimisers.cost.budget import Budget
from trsp.engine.optimisers.cost.relaxation import Floats
from trsp.engine.optimisers.cost.totals import Totals
from trsp.engine.progress import report

BLOCK, MAX_TRIPS = 4_000_000, 30_000
"""So many candidates times trips are weighed at once, on a sample of about so many trips."""


@in_place
def _weigh(
    gaps: Table, rides: Table, stops: Integers, costs: Integers, weights: Floats, profits: Floats
) -> None:
    """Add what each candidate saves at one end, by the stop that it replaces, and last by none."""
    own, other, rest, first, second = stops[0], stops[1], costs[0], costs[1], costs[2]
    for candidate in range(len(gaps)):
        gap, ride, profit = gaps[candidate], rides[candidate], profits[candidate]
        for trip in range(len(weights)):
            cost = gap[trip] + ride[other[trip]] + rest[trip]
            if cost < second[trip]:
                saved = weights[trip] * max(0, first[trip] - cost)
                profit[len(profit) - 1] += saved
                profit[other[trip]] -= saved
                profit[own[trip]] += weights[trip] * (second[trip] - max(cost, first[trip]))


class _Swaps:
    """Estimates for one placement, in which a trip changes the stop at only one of its ends."""

    def __init__(self, totals: Totals, stops: list[int], trips: Integers, weights: Floats) -> None:
        self.scaled, self.stops, self.trips, self.weights = totals.scaled, stops, trips, weights
        gaps, every = self.scaled.gaps(stops, trips), np.arange(len(trips))
        numbers, pairs = np.zeros(len(self.scaled.stops), int), self.routes(stops)[1].T
        numbers[stops] = range(len(stops))
        used = np.where(pairs < 0, gaps.argmin(axis=0), numbers[pairs])
        self.losses, self.sides = np.zeros(len(stops) + 1), []
        for side, way in enumerate((self.scaled.rides, self.scaled.backs)):
            other = used[1 - side]
            rest = gaps[other, 1 - side, every]
            costs = gaps[:, side] + way(stops, stops)[:, other] + rest
            own, first = (
                costs.argmin(axis=0),
                np.minimum(costs.min(axis=0), self.scaled.walk[trips]),
            )
            costs[own, every] = self.scaled.infinite
            second = np.minimum(costs.min(axis=0), self.scaled.walk[trips])
            self.losses += np.bincount(own, weights * (second - first), len(self.losses))
            self.sides.append((way, np.stack((own, other)), np.stack((rest, first, second))))

    def routes(self, stops: list[int]) -> tuple[Integers, Integers]:
        return cheapest_routes(self.scaled, stops, self.trips)

    def profits(self, candidates: Integers) -> Floats:
        """By candidate and by the stop that it replaces. The last column replaces none."""
        profits = np.zeros((len(candidates), len(self.losses)))
        for side, (way, stops, costs) in enumerate(self.sides):
            gaps = self.scaled.walks_to(candidates, self.scaled.units.ends[side, self.trips])
            _weigh(gaps, way(candidates, self.stops), stops, costs, self.weights, profits)
        profits[:, :-1] += profits[:, -1:]
        return profits - self.losses


def resized(totals: Totals, budget: Budget, start: Sequence[int]) -> list[int]:
    """Drop the stops that are missed least, or add the best routes of trips with much to gain."""
    scaled, every, rng = totals.scaled, range(len(budget.free)), np.random.default_rng(0)
    stops = list(dict.fromkeys([*budget.fitted(()), *(x for x in start if budget.free[x])]))
    while len(budget.fitted(stops)) < len(stops):
        losses = _Swaps(totals, stops, *scaled.sample(MAX_TRIPS)).losses[:-1] / budget.prices[stops]
        del stops[np.where(budget.held[stops], np.inf, losses).argmin()]
    while len(padded := budget.fitted([*stops, *every])) > len(stops):
        hopes = (scaled.costs(stops) - scaled.least_costs) / rng.exponential(size=len(scaled.walk))
        trips = np.argsort(-hopes * scaled.weights)[: 1 + len(stops) // 4]
        wanted = cheapest_routes(scaled, every, trips)[1]
        more = budget.fitted([*stops, *wanted[wanted >= 0]])
        stops = more if len(more) > len(stops) else padded
    return stops


def improved(totals: Totals, budget: Budget, stops: list[int], deadline: Deadline) -> list[int]:
    """Make the swaps that look best while they do save, until no block of candidates has one."""
    if not stops or deadline.passed:
        return stops
    free, (trips, weights) = np.flatnonzero(budget.free), totals.scaled.sample(MAX_TRIPS)
    parts, idle = 1 + len(free) * len(trips) // BLOCK, 0
    swaps = _Swaps(totals, start := stops, trips, weights)

    def rank(stops: list[int]) -> tuple[float, float]:
        costs = swaps.routes(stops)[0]
        return (weights * (costs >= totals.scaled.infinite)).sum(), (weights * costs).sum()

    best = rank(stops)
    for part in cycle(range(parts)):
        if idle == parts or deadline.passed:
            break
        report("least cost: swapping stops", idle, parts)
        candidates = np.setdiff1d(free[part::parts], stops, assume_unique=True)
        profits = swaps.profits(candidates)
        profits[:, :-1][:, budget.held[stops]] = 0
        spare = budget.left - budget.prices[stops][~budget.held[stops]].sum()
        profits[budget.prices[candidates, None] > spare + np.append(budget.prices[stops], 0)] = 0
        leaving, gains, failures = [*stops, None], profits.max(axis=1), 0
        order = np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > 0)]
        columns = profits[order].argmax(axis=1)
        for n in np.sort(np.unique(columns, return_index=True)[1]):
            kept = (stop for stop in stops if stop != leaving[columns[n]])
            other = budget.fitted([*kept, candidates[order[n]]])
            if (own := rank(other)) < best:
                best, stops = own, other
            elif (failures := failures + 1) > 2 + len(stops) // 10 or deadline.passed:
                break
        idle = idle + 1 if stops is swaps.stops else 0
        swaps = swaps if idle else _Swaps(totals, stops, trips, weights)
    return min(start, stops, key=totals.total)
