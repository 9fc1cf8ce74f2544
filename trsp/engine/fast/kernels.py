"""The search for the first opening that is due: of a pair by trips, or of a stop by endpoints."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trsp.engine.fast import blocks
from trsp.engine.fast.access import Access, no_access
from trsp.engine.fast.blocks import BLOCK, DEPTH, S, Search, T
from trsp.engine.fast.compiling import in_place, step
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.tree import Tree

SPANS = 64

OPERATIONS = ("near", "cost", "+", "min", "max")
NEAR, COST, SUM, LEAST, MOST = range(5)


class Buyers(NamedTuple):
    """Each pays a price up to its limit, from `factor` times that price until it leaves."""

    limits: Integers
    leaves: Integers
    weights: Integers
    quota: int
    factor: int
    is_open: NDArray[np.bool_]
    """By node. What is open already is not sold."""


class Program(NamedTuple):
    """A stop's price, in postfix order. A row is one of the `OPERATIONS` and, for a length, its
    factor and the longest that has a price below `never`. With no rows, the price is the walk."""

    rows: Integers
    never: int


class Question(NamedTuple):
    """Routes with an open stop count if there is `access`, and trips' present `costs` if given.

    By node, `singles` may give the most weight that one of its stops wins by such routes.
    """

    pairs: bool
    buyers: Buyers
    access: Access = no_access(0)
    costs: Integers = np.empty(0, np.int64)
    program: Program = Program(np.empty((0, 3), np.int64), 0)
    singles: Integers = np.empty(0, np.int64)


@step
def _stop_prices(search: Search, program: Program, node: int, prices: Integers) -> None:
    """The least at which the block might pay for a stop of the node, as prices only rise."""
    found, size, top = search.walks[0, node], len(prices), blocks.ROWS
    for row in range(len(program.rows)):
        operation, factor, longest = (
            program.rows[row, 0],
            program.rows[row, 1],
            program.rows[row, 2],
        )
        if operation <= COST:
            lengths = search.walks[0, node] if operation == NEAR else search.links[node]
            found, top = search.work[top], top + 1
            for i in range(size):
                found[i] = lengths[i] * factor if lengths[i] <= longest else program.never
        else:
            found, other, top = search.work[top - 2], search.work[top - 1], top - 1
            for i in range(size if operation == SUM else 0):
                found[i] = min(found[i] + other[i], program.never)
            for i in range(size if operation == LEAST else 0):
                found[i] = min(found[i], other[i])
            for i in range(size if operation == MOST else 0):
                found[i] = max(found[i], other[i])
    for i in range(size):
        prices[i] = found[i]


@step
def _first_span(
    kept: NDArray[np.int32],
    radii: Integers,
    buyers: Buyers,
    low: int,
    high: int,
    changes: Integers,
) -> tuple[int, int]:
    """Cut the radii from `low` to `high` into spans, and give the first that a quota touches.

    A buyer is within reach from its radius until it leaves. Nothing is due before that span.
    """
    leaves, weights, shift = buyers.leaves, buyers.weights, 0
    while (high - low) >> shift >= SPANS:
        shift += 1
    for span in range(SPANS):
        changes[span] = 0
    for n in range(len(kept)):
        start, end = max(radii[n], low), min(leaves[kept[n]] - 1, high)
        if start <= end:
            changes[(start - low) >> shift] += weights[kept[n]]
            changes[((end - low) >> shift) + 1] -= weights[kept[n]]
    weight = 0
    for span in range(SPANS):
        weight += changes[span]
        if weight >= buyers.quota:
            return low + (span << shift), min(high, low + ((span + 1) << shift) - 1)
    return -1, -1


@step
def _weigh(
    tree: Tree,
    search: Search,
    question: Question,
    counts: tuple[int, int],
    depth: int,
    ceiling: int,
    radii: Integers,
) -> None:
    """Set this depth's bits, each buyer's least radius, and in `work[0]` each pair's weight."""
    access, costs, pairs, buyers = question.access, question.costs, question.pairs, question.buyers
    joint, trips, work = pairs and len(access.entries) > 0, tree.ends.shape[1], search.work
    singles = question.singles
    for pair in range(counts[1]):
        work[0, pair], work[6, pair] = 0, 0
    for start in range(0, search.sizes[depth], BLOCK):
        size = min(BLOCK, search.sizes[depth] - start)
        block, least = search.buyers[depth, start : start + size], radii[start : start + size]
        caps, weights, prices, bits = work[1, :size], work[2, :size], work[3, :size], work[4, :size]
        for i in range(size):
            caps[i], weights[i] = (
                min(buyers.limits[block[i]], ceiling) + 1,
                buyers.weights[block[i]],
            )
            least[i], bits[i] = ceiling + 1, 0
        blocks.price_block(tree, search, block, counts[0])
        own = work[5, :size]
        for i in range(size if len(costs) else 0):
            own[i] = costs[block[i] % trips]
        if joint or len(question.program.rows):
            blocks.link_block(tree, search, access, block, caps if joint else own, counts[0])
        for pair in range(counts[1]):
            if len(singles):
                blocks.pair_prices(search, pair, False, prices)
                for i in range(size):
                    work[6, pair] += weights[i] * (min(prices[i], own[i]) < caps[i])
            if pairs:
                blocks.pair_prices(search, pair, joint, prices)
                for i in range(size if len(costs) else 0):
                    prices[i] = min(prices[i], own[i])
            else:
                _stop_prices(search, question.program, search.pairs[pair, 0], prices)
            weight = 0
            for i in range(size):
                within = -np.int64(prices[i] < caps[i])
                weight += weights[i] & within
                bits[i] |= 1 << pair & within
                least[i] = min(least[i], prices[i])
            work[0, pair] += weight
        for i in range(size):
            search.bits[depth, start + i] = bits[i]
            least[i] = (least[i] if bits[i] else ceiling + 1) * buyers.factor
    for pair in range(counts[1] if len(singles) else 0):
        s, t = search.nodes[search.pairs[pair, 0]], search.nodes[search.pairs[pair, 1]]
        work[0, pair] = min(work[0, pair], work[6, pair] + singles[s] + singles[t])


@in_place
def weigh_singly(
    tree: Tree, question: Question, search: Search, radii: Integers, ceiling: int, most: Integers
) -> None:
    """For each node, the `most` weight whose price for one of its stops is within the ceiling."""
    top = 1
    while top:
        top -= 1
        floor, depth = top, search.stack[top, DEPTH] + 1
        counts = blocks.enter(tree, search, top, question.pairs)
        _weigh(tree, search, question, counts, depth, ceiling, radii)
        for child in range(counts[1]):
            node, weight = search.nodes[search.pairs[child, 0]], search.work[0, child]
            if node < tree.stops:
                most[node] = weight
            elif weight:
                top = blocks.push(search, top, floor, depth, child, weight)
    for node in range(tree.stops, len(most)):
        for child in tree.children[node]:
            most[node] = max(most[node], most[child] if child >= 0 else 0)


@in_place
def earliest(
    tree: Tree,
    question: Question,
    search: Search,
    radii: Integers,
    low: int,
    high: Integers,
    any_will_do: bool,
    share: tuple[int, int],
) -> tuple[int, int, int, int]:
    """The first opening due from `low` to `high[0]`, as its radius and stops, or else -1s, and
    how many buyers were priced. `radii` is room for a number for each.

    Searches that run side by side lower `high[0]` for each other. Whichever write wins, it is a
    radius at which something is due, so no result depends on their timing.
    """
    buyers, work, changes = question.buyers, search.work, search.work[1]
    best, priced, top = (-1, -1, -1), 0, 1
    while top:
        top -= 1
        s, t, depth = search.stack[top, S], search.stack[top, T], search.stack[top, DEPTH] + 1
        pair, is_leaf, latest = blocks.names(tree, s, t), s < tree.stops, high[0]
        if best[0] >= 0:
            latest = min(latest, best[0] - (1 if pair >= (best[1], best[2]) else 0))
        if latest < low or not blocks.is_mine(search, top, share):
            continue
        if is_leaf and buyers.is_open[s] and buyers.is_open[t]:
            continue
        counts = blocks.enter(tree, search, top, question.pairs)
        _weigh(tree, search, question, counts, depth, latest // buyers.factor, radii)
        kept, floor = search.buyers[depth, : search.sizes[depth]], top
        priced += len(kept)
        for child in range(counts[1]):
            if work[0, child] >= buyers.quota:
                top = blocks.push(search, top, floor, depth, child, work[0, child])
        if top == floor:
            continue
        radius, end = _first_span(kept, radii, buyers, low, latest, changes)
        if radius >= 0 and not is_leaf:
            continue
        top = floor
        # Narrow the span to one radius. Where it holds no quota after all, go on behind it.
        while radius < end:
            start, stop = _first_span(kept, radii, buyers, radius, end, changes)
            if start < 0:
                start, stop = _first_span(kept, radii, buyers, end + 1, latest, changes)
            radius, end = start, stop
        if radius >= 0:
            best = radius, pair[0], pair[1]
            high[0] = -1 if any_will_do else min(high[0], radius)
    return best[0], best[1], best[2], priced
