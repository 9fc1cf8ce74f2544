"""Nearby stops grouped four at a time, level by level, with each group's least distances.

A route through two groups costs at least the sum of their least distances. That lets a search
drop all pairs of two groups at once. The grouping affects speed, and never a result.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trsp.fast.rulers import Integers
from trsp.fast.scaled import Scaled, Table

FAN = 4
LANDMARKS = 24


class Nodes(NamedTuple):
    """Leaves come first, one for each stop, and the root is last. Siblings are adjacent."""

    first_child: Integers
    children: Integers
    lowest: Integers
    """The least number of a stop in the node."""
    gap: Table
    """The least walk by node and endpoint: all origins, and then all destinations."""
    ride: Table


@dataclass(frozen=True, eq=False)
class Tree:
    scaled: Scaled
    nodes: Nodes
    leaf_of: Integers
    levels: list[int]
    """Where each level starts, and where the last one ends."""

    def roots(self, *, pairs: bool) -> Integers:
        """Nodes, or pairs of nodes, that between them cover everything and are few."""
        start, end = next(
            x for x in zip(self.levels, self.levels[1:], strict=False) if x[1] - x[0] <= 16
        )
        covering = [(s, t) for s in range(start, end) for t in range(s, end if pairs else s + 1)]
        return np.array(covering, np.int64)


def _ordered(stops: Integers, features: Table) -> list[int]:
    """Split the stops across their widest spread, at sizes that keep the groups whole."""
    if len(stops) <= FAN:
        return list(stops)
    own = features[stops]
    ranked = stops[np.argsort(own[:, own.std(axis=0).argmax()], kind="stable")]
    half = 1 << ((len(stops) - 1).bit_length() - 1)
    return _ordered(ranked[:half], features) + _ordered(ranked[half:], features)


def _least_of_children(table: Table, levels: list[int]) -> None:
    for start, middle, end in zip(levels, levels[1:], levels[2:], strict=False):
        table[middle:end] = table[start:middle:FAN]
        for offset in range(1, FAN):
            rows = table[start + offset : middle : FAN]
            np.minimum(
                table[middle : middle + len(rows)], rows, out=table[middle : middle + len(rows)]
            )


def build(scaled: Scaled) -> Tree:
    count = len(scaled.stops)
    gap = scaled.gap.reshape(count, -1)
    order = np.array(_ordered(np.arange(count), gap[:, :: max(1, gap.shape[1] // LANDMARKS)]))
    levels = [0, count]
    while (width := levels[-1] - levels[-2]) > 1:
        levels.append(levels[-1] - (-width // FAN))
    total = levels[-1]
    first_child, children, lowest = np.zeros((3, total), np.int64)
    for start, middle, end in zip(levels, levels[1:], levels[2:], strict=False):
        first_child[middle:end] = np.arange(start, middle, FAN)
        children[middle:end] = np.minimum(FAN, middle - first_child[middle:end])
    least_gap, ride = (
        np.empty((total, gap.shape[1]), gap.dtype),
        np.zeros((total, total), gap.dtype),
    )
    lowest[:count] = order
    for leaf, stop in enumerate(order):
        least_gap[leaf], ride[leaf, :count] = gap[stop], scaled.ride[stop, order]
    for table in (lowest, least_gap, ride, ride.T):
        _least_of_children(table, levels)
    return Tree(
        scaled, Nodes(first_child, children, lowest, least_gap, ride), np.argsort(order), levels
    )
