"""`reference.algorithms.fill`, at size."""

from collections.abc import Sequence

import numpy as np

from trsp.fast import kernels
from trsp.fast.limits import require_fits
from trsp.fast.offers import Links, shares
from trsp.fast.rulers import Integers
from trsp.fast.threads import for_each
from trsp.fast.tree import Tree
from trsp.progress import report


def fill(tree: Tree, k: int, placement: Sequence[int]) -> list[int]:
    scaled, placed, links = tree.scaled, list(placement), Links(tree)
    costs = scaled.costs(placed)
    # One stranded rider has to outweigh any finite saving, even when one side is doubled.
    stranded = 4 * scaled.total_weight * scaled.infinite if costs.max() >= scaled.infinite else 0
    require_fits(4 * scaled.total_weight * max(stranded, 3 * scaled.infinite), "the total cost")
    for stop in placed:
        links.open(stop)
    while len(placed) < k:
        worth = np.where(costs >= scaled.infinite, stranded, costs)
        added = _best_step(tree, links, costs, worth, pairs=len(placed) + 2 <= k)
        if not added:
            break
        for stop in added:
            np.minimum(costs, links.table[tree.leaf_of[stop]], out=costs)
            links.open(stop)
            placed.append(stop)
        report("filling the budget", len(placed), k)
    return placed


def _best_step(
    tree: Tree, links: Links, costs: Integers, worth: Integers, *, pairs: bool
) -> list[int]:
    trips = costs, worth, tree.scaled.weights
    savings = kernels.single_savings(tree.nodes, links.table, *trips)
    most = int(savings[-1])

    def search(roots: Integers) -> tuple[int, int, int]:
        return kernels.best_pair(tree.nodes, roots, links.table, savings, *trips, 2 * most)

    if pairs:
        entries = 4 * links.table.size
        found = for_each(search, shares(tree.roots(pairs=True), entries), entries)
        saving, *pair = min(found, key=lambda x: (-x[0], *x[1:]))
        if saving > 2 * most:
            return pair
    return [int(savings[tree.leaf_of].argmax())] if most else []
