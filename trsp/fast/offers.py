"""The searches of `kernels`, shared among the cores."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from trsp.fast import kernels
from trsp.fast.rulers import Integers
from trsp.fast.scaled import Table
from trsp.fast.threads import WORTH_SHARING, cores, for_each
from trsp.fast.tree import Tree


def shares(roots: Integers, entries: int) -> Sequence[Integers]:
    parts = 1 if entries < WORTH_SHARING else 4 * cores()
    return [np.ascontiguousarray(roots[start::parts]) for start in range(parts)]


class Links:
    """By node and trip, the cheapest route between the node and an open stop."""

    def __init__(self, tree: Tree) -> None:
        self._tree, scaled = tree, tree.scaled
        self.table: Table = np.full(
            (tree.levels[-1], len(scaled.walk)), scaled.infinite, scaled.gap.dtype
        )

    def open(self, stop: int) -> None:
        tree = self._tree

        def link(span: tuple[int, int]) -> None:
            kernels.link(tree.nodes, self.table, tree.leaf_of[stop], *span)

        cuts = [tree.levels[1] * part // cores() for part in range(cores() + 1)]
        for_each(link, list(pairwise(cuts)), self.table.size)
        link((tree.levels[1], tree.levels[-1]))


@dataclass(frozen=True, eq=False)
class Demand:
    """Trips that would pay for a pair, or else endpoints that would pay for a stop.

    Each pays a price up to its limit, from `factor` times that price until it leaves.
    """

    tree: Tree
    pairs: bool
    quota: int
    limits: Integers
    leaves: Integers
    factor: int = 1
    links: Links | None = None
    early: kernels.Early = kernels.NOT_EARLY

    def first(
        self, low: int, high: int, *, any_will_do: bool = False
    ) -> tuple[int, tuple[int, ...]] | None:
        """The radius and stops of the first opening that is due from `low` to `high`."""
        tree, waiting = self.tree, (self.limits >= 0) & (self.leaves > low)
        weights = tree.scaled.weights if self.pairs else np.tile(tree.scaled.weights, 2)
        if weights[waiting].sum() < self.quota:
            return None
        linked = self.links.table if self.links else tree.nodes.gap[:0]
        buyers, shared = (
            (self.limits, self.leaves, weights, self.quota, self.factor),
            np.array([high]),
        )

        def search(roots: Integers) -> tuple[int, int, int]:
            return kernels.earliest(
                tree.nodes, roots, linked, self.early, self.pairs, *buyers, low, shared, any_will_do
            )

        entries = int(waiting.sum()) * tree.levels[1] * (4 if self.pairs else 1)
        found = [
            x
            for x in for_each(search, shares(tree.roots(pairs=self.pairs), entries), entries)
            if x[0] >= 0
        ]
        if not found:
            return None
        radius, *stops = min(found)
        return radius, tuple(stops[: 1 + self.pairs])
