"""Many shortest paths in a street network, by eliminating its nodes once (a contraction hierarchy).

The node of least degree goes, and each two of its neighbours are joined by the path through it.
That keeps all distances between the rest. Every distance is then that of a path which first rises
to nodes that went later, and then falls. Few nodes lie above any one, so a search is short.
"""

from collections.abc import Callable
from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trsp.engine.fast.compiling import compiled, in_place, inlined
from trsp.engine.fast.limits import LARGEST
from trsp.engine.fast.paths import Edges, Integers

MAX_FILL = 64
"""Give up past this much room for each edge: the network is not flat enough to gain."""


class Hierarchy(NamedTuple):
    """Nodes are numbered by `rank`, in the order in which they went. Edges only rise. Following
    each node's first edge meets every node above it."""

    rank: Integers
    edges: Edges


def hierarchy(edges: Edges) -> Hierarchy | None:
    starts, heads, lengths = edges
    pool = np.empty((MAX_FILL * len(heads), 2), np.int64)
    pool[: len(heads), 0], pool[: len(heads), 1] = heads, lengths
    firsts, sizes, rank = starts[:-1].copy(), np.diff(starts), np.full(len(starts) - 1, -1)
    if not _eliminate(pool, firsts, sizes, rank):
        return None
    order = rank.argsort()
    starts = np.concatenate(([0], sizes[order].cumsum()))
    kept = pool[np.repeat(firsts[order] - starts[:-1], sizes[order]) + np.arange(starts[-1])]
    heads = rank[kept[:, 0]]
    rising = np.argsort(np.repeat(np.arange(len(rank)), sizes[order]) * len(rank) + heads)
    heads, lengths = heads[rising], kept[rising, 1]
    _shorten(starts, heads, best := lengths.copy())
    needed = best == lengths
    needed[starts[:-1][sizes[order] > 0]] = True
    starts = np.concatenate(([0], needed.cumsum()))[starts]
    return Hierarchy(rank, (starts, heads[needed], lengths[needed]))


@in_place
def _shorten(starts: Integers, heads: Integers, best: Integers) -> None:
    """Lower each edge to the length of a path between its ends. If it falls, it is not needed."""
    for node in range(len(starts) - 2, -1, -1):
        for lower in range(starts[node], starts[node + 1]):
            between = starts[heads[lower]]
            for higher in range(lower + 1, starts[node + 1]):
                while heads[between] < heads[higher]:
                    between += 1
                best[lower] = min(best[lower], best[higher] + best[between])
                best[higher] = min(best[higher], best[lower] + best[between])


@compiled
def _eliminate(pool: Integers, firsts: Integers, sizes: Integers, rank: Integers) -> bool:
    """A node's edges lie together in the pool, and move to its end when they need more room."""
    rooms, end, gone = sizes.copy(), sizes.sum(), 0
    # `joined` has some neighbour of each node. Neighbours stay so until one of them goes.
    via, joined = np.full(len(rank), LARGEST), np.full(len(rank), -1)
    heap = [(sizes[node], node) for node in range(len(rank))]
    heapify(heap)
    while heap:
        degree, node = heappop(heap)
        if rank[node] >= 0 or degree != sizes[node]:
            continue
        rank[node], gone, own = gone, gone + 1, pool[firsts[node] : firsts[node] + degree]
        for i in range(degree):
            via[own[i, 0]] = own[i, 1]
        for i in range(degree):
            other, first, size = own[i, 0], firsts[own[i, 0]], sizes[own[i, 0]] - 1
            missing = degree - 1 - _bypass(pool[first : first + size + 1], node, own[i, 1], via)
            if size + missing > rooms[other]:
                firsts[other], rooms[other] = end, (size + missing) * 2
                if (end := end + rooms[other]) > len(pool):
                    return False
                for j in range(size):
                    pool[firsts[other] + j, 0] = pool[first + j, 0]
                    pool[firsts[other] + j, 1] = pool[first + j, 1]
            theirs, joined[other] = pool[firsts[other] :], other
            for j in range(size if missing else 0):
                joined[np.uint64(theirs[j, 0])] = other
            for j in range(degree if missing else 0):
                if joined[np.uint64(own[j, 0])] != other:
                    theirs[size, 0], theirs[size, 1] = own[j, 0], own[i, 1] + own[j, 1]
                    size += 1
            if size != sizes[other]:
                heappush(heap, (size, other))
            sizes[other] = size
        for i in range(degree):
            via[own[i, 0]] = LARGEST
    return True


@inlined
def _bypass(edges: Integers, node: int, to_node: int, via: Integers) -> int:
    """Shorten the edges by way of the node, and put the last in place of the one to it.

    `via` has the node's own edges, by head. Returns how many of those heads the edges have.
    """
    shared = place = 0
    for i in range(len(edges)):
        onward = via[np.uint64(edges[i, 0])]
        edges[i, 1] = min(edges[i, 1], to_node + onward)
        shared += onward < LARGEST
        place += i * (edges[i, 0] == node)
    edges[place, 0], edges[place, 1] = edges[-1, 0], edges[-1, 1]
    return shared


def towards(graph: Hierarchy, targets: Integers) -> Callable[[Integers], Integers]:
    """A function from some nodes to their distances to the targets. -1 means no path."""
    ranks, marked = graph.rank[targets], np.zeros(len(graph.rank), bool)
    _mark_above(graph.edges, ranks, marked)
    above = np.flatnonzero(marked)

    def distances(sources: Integers) -> Integers:
        found = np.full((len(marked), len(sources)), LARGEST)
        _measure(graph.edges, graph.rank[sources], above, found)
        return np.where(found[ranks] < LARGEST, found[ranks], -1).T

    return distances


@in_place
def _mark_above(edges: Edges, targets: Integers, marked: NDArray[np.bool_]) -> None:
    """The nodes from which a path falls to a target."""
    starts, heads, _ = edges
    for target in targets:
        node = target
        while not marked[node]:
            marked[node] = True
            node = heads[starts[node]] if starts[node] < starts[node + 1] else node


@in_place
def _measure(edges: Edges, sources: Integers, above: Integers, found: Integers) -> None:
    """`found` is by node and source. Each source rises alone, and all fall together."""
    starts, heads, lengths = edges
    for i in range(len(sources)):
        node, own = sources[i], found[:, i]
        own[node] = 0
        while starts[node] < starts[node + 1]:
            for edge in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
                head = np.uint64(heads[edge])
                own[head] = min(own[head], own[node] + lengths[edge])
            node = heads[starts[node]]
    for node in above[::-1]:
        for edge in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            best, higher, length = found[node], found[np.uint64(heads[edge])], lengths[edge]
            for i in range(len(sources)):
                best[i] = min(best[i], higher[i] + length)
