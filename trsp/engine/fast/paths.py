"""Shortest paths in a graph. Only `compiled_search` loads the compiler."""

from collections.abc import Callable
from functools import cache
from heapq import heappop, heappush
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from trsp.engine.fast.limits import LARGEST

Integers: TypeAlias = NDArray[np.int64]
Edges: TypeAlias = tuple[Integers, Integers, Integers]
"""Starts, heads and lengths. A node's edges run from its start to the next's."""


def search(edges: Any, source: int, wanted: Any, found: Any) -> None:
    """Dijkstra's algorithm, on lists or arrays, until `found` has the `wanted` nodes' distances.

    The lengths are numbers of any one kind. Until a node is reached, it is above every distance.
    """
    starts, heads, lengths = edges
    found[source] = 0
    heap, reached = [(found[source], source)], 0
    while heap and reached < len(wanted):
        distance, node = heappop(heap)
        if distance == found[node]:
            for edge in range(starts[node], starts[node + 1]):
                head, further = heads[edge], distance + lengths[edge]
                if further < found[head]:
                    found[head] = further
                    heappush(heap, (further, head))
        while reached < len(wanted) and found[wanted[reached]] <= distance:
            reached += 1


@cache
def compiled_search() -> Callable[..., None]:
    from trsp.engine.fast.compiling import compiled

    return compiled(search)


def distances_from(edges: Edges, source: int, targets: Integers) -> Integers:
    """-1 means no path."""
    compiled_search()(edges, source, targets, found := np.full(len(edges[0]) - 1, LARGEST))
    return np.where(found[targets] < LARGEST, found[targets], -1)


def widest_reach(edges: Edges) -> int:
    """The longest distance from the first node of any connected part."""
    nodes, found = np.arange(len(edges[0]) - 1), np.full(len(edges[0]) - 1, LARGEST)
    for node in nodes.tolist():
        if found[node] == LARGEST:
            compiled_search()(edges, node, nodes[node:], found)
    return int(found.max())


def all_distances(edges: Edges) -> Integers:
    """Between every two nodes. -1 means no path."""
    (starts, heads, lengths), none = edges, np.uint64(LARGEST)  # Twice that needs the sign's bit.
    nodes = np.arange(len(starts) - 1)
    table = np.where(nodes[:, None] == nodes, np.uint64(0), none)
    table[nodes.repeat(np.diff(starts)), heads] = lengths
    return np.where(close(table) < none, table.astype(np.int64), -1)


def close(table: NDArray[Any]) -> NDArray[Any]:
    """Lower each entry to the shortest chain of entries, by Floyd and Warshall's algorithm."""
    for between in range(len(table)):
        np.minimum(table, table[:, between, None] + table[between], out=table)
    return table
