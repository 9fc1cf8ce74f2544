"""A depth-first search of the tree that prices all children of a pair of nodes at once.

Each level keeps the buyers whom its nodes might still serve, and for each buyer a bit for every
pair of children. A buyer is a trip, or an endpoint: all origins, and then all destinations.
Buyers are priced a block at a time, in loops that are plain enough for vector instructions.
"""

from math import prod
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from trsp.engine.fast.access import Access
from trsp.engine.fast.compiling import in_place, inlined
from trsp.engine.fast.lengths import gather, length, measure, route_cost
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.tree import FAN, Tree

BLOCK, LANES = 160, 32
"""A loop runs on over stale entries to a multiple of `LANES`, so that all of it is vectors."""
SPARE, ROWS = 7, 8
"""Every caller has so many rows of `Search.work`, of which any step may overwrite the last."""
SHARED_DEPTH = 2
"""Searches that run side by side each take their share of the pairs at this depth."""

COLUMNS = 6
S, T, DEPTH, BIT, RANK, LACKING = range(COLUMNS)
"""The columns of the stack."""

Way: TypeAlias = tuple[tuple[Integers, int, Integers], tuple[Integers, int, Integers]]
"""For each direction between two nodes: a block's walks to one, the ride, and the walks on."""


class Search(NamedTuple):
    stack: Integers
    buyers: NDArray[np.int32]
    bits: NDArray[np.uint16]
    sizes: Integers
    nodes: Integers
    """The children of the present two nodes."""
    pairs: Integers
    """Two positions in `nodes`, the ride from the first to the second, and the ride back."""
    places: Integers
    """The gathered places of a block: each buyer's own end, and then its other end."""
    walks: Integers
    """By end, node and buyer."""
    entries: Integers
    """The open stops near a block's places: gathered, then the walk, buyer and ride of each."""
    links: Integers
    """By node and buyer, the cheapest route between the node and an open stop."""
    work: Integers
    """A few rows for the caller, each with room for a block."""
    singles: Integers
    """By node, if given. A pair is passed over unless its two make up what its entry lacks."""


def _rows(*shape: int) -> Integers:
    """Zeros that start on a line of the cache, so that no vector straddles two."""
    room = np.zeros(prod(shape) + 7, np.int64)
    return room[-room.ctypes.data // 8 % 8 :][: prod(shape)].reshape(shape)


def new_search(tree: Tree, waiting: Integers, more_rows: int = 0) -> Search:
    """With the root on its stack, for these buyers."""
    shape = tree.height + 1, len(waiting)
    stack = np.zeros((FAN * FAN * tree.height, COLUMNS), np.int64)
    buyers, bits = np.empty(shape, np.int32), np.empty(shape, np.uint16)
    buyers[0], bits[0], sizes = waiting, 1, np.full(shape[0], len(waiting))
    stack[0, S] = stack[0, T] = len(tree.children) - 1
    return Search(
        stack,
        buyers,
        bits,
        sizes,
        np.empty(2 * FAN, np.int64),
        np.empty((FAN * FAN, 4), np.int64),
        _rows(2, 3, BLOCK),
        _rows(2, 2 * FAN, BLOCK),
        _rows(6, 4 * BLOCK + tree.stops // LANES * LANES + 2 * LANES),
        _rows(2 * FAN, BLOCK),
        _rows(ROWS + more_rows, BLOCK),
        np.empty(0, np.int64),
    )


@inlined
def padded(count: int) -> int:
    return (count + LANES - 1) & -LANES


@inlined
def names(tree: Tree, s: int, t: int) -> tuple[int, int]:
    """No pair of stops from the two nodes comes before this."""
    return min(tree.lowest[s], tree.lowest[t]), max(tree.lowest[s], tree.lowest[t])


@inlined
def is_mine(search: Search, top: int, share: tuple[int, int]) -> bool:
    s, t, depth = search.stack[top, S], search.stack[top, T], search.stack[top, DEPTH]
    return bool(depth != SHARED_DEPTH or (s if s == t else s + t) % share[1] == share[0])


@inlined
def _is_hopeful(search: Search, top: int, s: int, t: int) -> bool:
    singles = search.singles
    return not len(singles) or bool(singles[s] + singles[t] >= search.stack[top, LACKING])


@in_place
def enter(tree: Tree, search: Search, top: int, pairs: bool) -> tuple[int, int]:
    """List the buyers of that entry of the stack, and split its nodes. A leaf stands for itself.

    Gives the number of nodes and of pairs. Without `pairs`, a node is paired with itself alone.
    """
    s, t, depth = search.stack[top, S], search.stack[top, T], search.stack[top, DEPTH]
    above, bits, kept = search.buyers[depth], search.bits[depth], search.buyers[depth + 1]
    size, bit, count, first, found = 0, search.stack[top, BIT], 0, 0, 0
    for n in range(search.sizes[depth]):
        kept[size] = above[n]
        size += bits[n] >> bit & 1
    search.sizes[depth + 1] = size
    for side in range(1 if s == t else 2):
        node, other, first = t if side else s, s if side else t, count
        for i in range(FAN if node >= tree.stops else 1):
            search.nodes[count] = child = tree.children[node, i] if node >= tree.stops else node
            count += child >= 0 and _is_hopeful(search, top, child, other)
    for b in range(first, count):
        for a in range(0 if pairs else b, b + 1 if s == t else first):
            x, y = search.nodes[a], search.nodes[b]
            search.pairs[found, 0], search.pairs[found, 1] = a, b
            search.pairs[found, 2] = length(tree.rides, x, y)
            search.pairs[found, 3] = length(tree.backs, x, y)
            found += (not pairs or x != y or x >= tree.stops) and _is_hopeful(search, top, x, y)
    return count, found


@inlined
def push(
    search: Search, top: int, floor: int, depth: int, pair: int, rank: int, lacking: int = 0
) -> int:
    """Among the entries from `floor` up, the one of highest rank ends on top."""
    stack, hole = search.stack, top
    while hole > floor and stack[hole - 1, RANK] >= rank:
        for column in range(COLUMNS):
            stack[hole, column] = stack[hole - 1, column]
        hole -= 1
    stack[hole, S] = search.nodes[search.pairs[pair, 0]]
    stack[hole, T] = search.nodes[search.pairs[pair, 1]]
    stack[hole, DEPTH], stack[hole, BIT], stack[hole, RANK] = depth, pair, rank
    stack[hole, LACKING] = lacking
    return top + 1


@in_place
def price_block(tree: Tree, search: Search, block: NDArray[np.int32], nodes: int) -> None:
    """Fill in the walks of these buyers."""
    trips = tree.ends.shape[1]
    for i in range(len(block)):
        own = block[i] >= trips
        for end in range(2):
            place = tree.ends[end ^ own, block[i] - own * trips]
            gather(tree.walks, place, search.places[end], i)
    count = padded(len(block))
    for end in range(2):
        for n in range(nodes):
            measure(tree.walks, search.nodes[n], search.places[end], count, search.walks[end, n])


@in_place
def link_block(
    tree: Tree, search: Search, access: Access, block: NDArray[np.int32], caps: Integers, nodes: int
) -> None:
    """Fill in the links of the buyers just priced, each as its cap if no route is cheaper.

    `caps` is a whole row of `work`.
    """
    entries, trips, spare = search.entries, tree.ends.shape[1], search.work[SPARE]
    count = padded(len(block))
    for n in range(nodes):
        for i in range(count):
            search.links[n, i] = caps[i]
    for end in range(2 if len(access.entries) else 0):
        size = 0
        for n in range(nodes):
            for i in range(count):
                spare[i] = max(spare[i] if n else 0, caps[i] - search.walks[end, n, i])
        for i in range(len(block)):
            place = search.places[1 - end, 0, i]
            for entry in range(access.starts[place], access.starts[place + 1]):
                gather(tree.rides, access.entries[entry, 0], entries, size)
                entries[3, size], entries[4, size] = access.entries[entry, 1], i
                size += entries[3, size] < spare[i]
            own = block[i] >= trips
            if size >= 4 * BLOCK or i == len(block) - 1 or own != (block[i + 1] >= trips):
                # At a destination, the node is where the ride ends.
                rides = tree.backs if end ^ own else tree.rides
                for n in range(nodes):
                    measure(rides, search.nodes[n], entries, padded(size), entries[5])
                    links, walks = search.links[n], search.walks[end, n]
                    for e in range(size):
                        buyer = np.uint64(entries[4, e])
                        more = route_cost(walks[buyer], entries[5, e], entries[3, e]) - links[buyer]
                        links[buyer] += more & more >> 63
                size = 0


@inlined
def way(search: Search, pair: int) -> Way:
    (a, b), walks = (search.pairs[pair, 0], search.pairs[pair, 1]), search.walks
    there = walks[0, a], search.pairs[pair, 2], walks[1, b]
    return there, (walks[0, b], search.pairs[pair, 3], walks[1, a])


@inlined
def ride_price(way: Way, i: int) -> int:
    """What one of the block pays with a ride between two nodes, in the cheaper direction."""
    (to_a, ride, from_b), (to_b, back, from_a) = way
    return min(route_cost(to_a[i], ride, from_b[i]), route_cost(to_b[i], back, from_a[i]))
