"""Shortest paths in a graph with whole lengths."""

import heapq

import numpy as np
from numba import njit
from numpy.typing import NDArray

Integers = NDArray[np.int64]


@njit(cache=True, nogil=True)
def distances_from(source: int, starts: Integers, heads: Integers, lengths: Integers) -> Integers:
    """Dijkstra's algorithm. A node's edges run from its start to the next's. -1 means no path."""
    found = np.full(len(starts) - 1, -1, np.int64)
    found[source] = 0
    heap = [(np.int64(0), np.int64(source))]
    while heap:
        distance, node = heapq.heappop(heap)
        if distance == found[node]:
            for edge in range(starts[node], starts[node + 1]):
                head, further = heads[edge], distance + lengths[edge]
                if found[head] < 0 or further < found[head]:
                    found[head] = further
                    heapq.heappush(heap, (further, head))
    return found
