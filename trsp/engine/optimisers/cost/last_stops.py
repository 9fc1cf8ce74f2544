"""The best of the last few stops, by trying all. The relaxation is weakest where few may open."""

from collections.abc import Iterator
from math import comb

import numpy as np

from trsp.engine.clock import Deadline
from trsp.engine.fast import links
from trsp.engine.fast.compiling import in_place
from trsp.engine.fast.lengths import Table
from trsp.engine.fast.limits import LARGEST
from trsp.engine.fast.links import Links, pair_prices
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.scaled import Scaled
from trsp.engine.fast.tree import Tree
from trsp.engine.optimisers.cost.budget import Budget

MAX_STOPS, MAX_WORK = 3, 600_000_000
"""The most stops that are left to open, and the most placements times trips."""

MAX_TABLE = 2_000_000
"""The most candidates times trips."""


def are_few(scaled: Scaled, budget: Budget) -> bool:
    """Whether `cheapest` applies, and is worth compiling. It needs totals of one word."""
    trips, free, longest = len(scaled.walk), int(budget.free.sum()), int(scaled.walk.max())
    table = len(scaled.stops) * trips
    return (
        not scaled.is_small
        and bool((budget.prices[budget.free] == 1).all())
        and 1 <= budget.left <= min(MAX_STOPS, free)
        and max(comb(free, budget.left) * trips, free * table) <= MAX_WORK
        and table <= MAX_TABLE
        and longest < scaled.infinite
        and longest * scaled.total_weight < LARGEST
    )


def cheapest(scaled: Scaled, budget: Budget, deadline: Deadline) -> list[int]:
    """Of the placements that spend the budget. Raises `OutOfTimeError`."""
    weights, prices = scaled.in_order(scaled.weights), np.empty(len(scaled.walk), scaled.units.kind)

    def tried(
        known: Links, costs: Integers, opened: list[int], free: Integers, left: int
    ) -> Iterator[tuple[int, ...]]:
        """Totals, each before the stops that it has beyond those `known`."""
        deadline.check()
        known, costs = known._replace(routes=known.routes.copy()), costs.copy()
        links.open_stops(scaled, known, opened, costs)
        if left == 0:
            yield int(weights @ costs), *opened
        elif left == 2:
            yield *_best_pair(known, scaled.tree, costs, weights, free, prices), *opened
        else:
            for n in range(len(free) - left + 1):
                yield *min(tried(known, costs, [int(free[n])], free[n + 1 :], left - 1)), *opened

    held, free = np.flatnonzero(budget.held).tolist(), np.flatnonzero(budget.free)
    start = links.new(scaled, LARGEST), scaled.in_order(scaled.walk)
    return list(min(tried(*start, held, free, budget.left))[1:])


@in_place
def _best_pair(
    known: Links, tree: Tree, costs: Integers, weights: Integers, free: Integers, prices: Table
) -> tuple[int, int, int]:
    best = LARGEST, 0, 0
    for a in range(len(free)):
        for b in range(a):
            pair_prices(known, tree, free[a], free[b], prices)
            total = 0
            for trip in range(len(costs)):
                total += weights[trip] * min(costs[trip], prices[trip])
            best = (total, free[a], free[b]) if total < best[0] else best
    return best
