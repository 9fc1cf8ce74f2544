"""The fairest placement, by trying all of them against the few pairs that have been witnesses."""

from collections.abc import Callable, Sequence
from itertools import combinations, islice
from math import comb

import numpy as np
from numpy.typing import NDArray

from reference.numbers import Number
from trsp.engine.clock import Deadline
from trsp.engine.fast import gains
from trsp.engine.fast.lengths import Table
from trsp.engine.fast.routes import riding
from trsp.engine.fast.scaled import Scaled
from trsp.engine.optimisers.cost.totals import Totals
from trsp.engine.progress import report

MAX_WORK = 2 * 10**9
"""The most routes that are looked at: a few seconds' worth."""

MAX_TABLE = 50_000_000
"""The most trips times ordered pairs of stops."""

BLOCK = 2**18

Judge = Callable[[list[int]], tuple[Number, Sequence[int]]]
"""From stops to their JR ratio and the pair of its witness."""


def is_quick(scaled: Scaled, size: int, kept: int) -> bool:
    stops, trips = len(scaled.stops), len(scaled.weights)
    routes = comb(stops - kept, size - kept) * (comb(size, 2) + 8) * (trips + 20)
    return routes <= MAX_WORK and stops**2 * trips <= MAX_TABLE


def fairest(
    prices: Totals, best: list[int], kept: list[int], quota: int, judge: Judge, deadline: Deadline
) -> tuple[list[int], bool]:
    """The best placement, starting from `best`, and whether there was time to try all."""
    scaled, every = prices.scaled, range(len(prices.scaled.stops))
    gap = scaled.gaps(every, slice(None))
    walk, by_pair = scaled.walk.astype(gap.dtype), np.empty((len(gap), *gap[:, 0].shape), gap.dtype)
    for stop in every:
        np.minimum(riding(scaled, stop, every, gap[[stop, *every]]), walk, out=by_pair[stop])
    (ratio, pair), total = judge(best), prices.total(best)
    witnesses = {tuple(pair)} - {()}
    free, size = [x for x in every if x not in kept], len(best) - len(kept)
    left, done = combinations(free, size), 0

    def gaining(costs: Table, *, strictly: bool) -> NDArray[np.bool_]:
        """Whether some witness gives a quota more than the best ratio, or at least that."""
        found = np.zeros(len(costs), bool)
        limits = gains.limits(scaled, costs, ratio, strictly=strictly)
        for witness in witnesses:
            found |= (by_pair[witness] <= limits) @ scaled.weights >= quota
        return found

    while block := list(islice(left, 1 + BLOCK // len(scaled.weights))):
        report("trying every placement", done, comb(len(free), size))
        if deadline.passed:
            return best, False
        placements, done = np.array([[*kept, *x] for x in block]), done + len(block)
        costs = np.tile(walk, (len(block), 1))
        for a, b in combinations(placements.T, 2):
            np.minimum(costs, by_pair[a, b], out=costs)
        while len(placements):
            hopeful = ~gaining(costs, strictly=True)
            placements, costs = placements[hopeful], costs[hopeful]
            totals = prices.summed_rows(costs)
            hopeful = (totals < total) | (ratio > 1 and ~gaining(costs, strictly=False))
            order = np.flatnonzero(hopeful)[totals[hopeful].argsort(kind="stable")]
            if not len(order):
                break
            own, pair = judge(stops := placements[order[0]].tolist())
            witnesses |= {tuple(pair)} - {()}
            if (own, int(totals[order[0]])) < (ratio, total):
                best, ratio, total = stops, own, int(totals[order[0]])
            placements, costs = placements[order[1:]], costs[order[1:]]
    return best, True
