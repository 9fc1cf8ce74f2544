"""Searches for the first opening that is due, of a pair or a stop, and for the most wanted pair."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trsp.engine.fast import blocks
from trsp.engine.fast.access import Access, no_access
from trsp.engine.fast.blocks import BLOCK, DEPTH, RANK, SPARE, S, Search, T, padded
from trsp.engine.fast.compiling import in_place, inlined
from trsp.engine.fast.limits import LARGEST
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.tree import FAN, Tree

SPANS = 64

TRIPS_A_WORD, FIRST_BITS = 16, 0x1111_1111_1111_1111
"""In `Question.linked`, a trip has `FAN` bits of a word: one for each child."""

WON, RIDING, CAP, OWN, WEIGHT, CHEAPEST, BITS = range(7)
"""The rows of `Search.work`. The first two go by pair, and the others by buyer."""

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

    By node, `Search.singles` may give the most weight that one of its stops wins by such routes.
    By group, `linked` may then tell which of its children have a stop that so wins each trip.
    """

    pairs: bool
    buyers: Buyers
    access: Access = no_access(0)
    costs: Integers = np.empty(0, np.int64)
    program: Program = Program(np.empty((0, 3), np.int64), 0)
    linked: Integers = np.empty((0, 0), np.int64)


@inlined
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


@in_place
def _first_span(
    search: Search, depth: int, pair: int, radii: Integers, buyers: Buyers, low: int, high: int
) -> tuple[int, int]:
    """Cut the radii from `low` to `high` into spans, and give the first that a quota touches.

    A buyer of the pair is within reach from its radius until it leaves. The pair is not due
    before that span.
    """
    kept, bits, changes, shift = search.buyers[depth], search.bits[depth], search.work[SPARE], 0
    while (high - low) >> shift >= SPANS:
        shift += 1
    for span in range(SPANS):
        changes[span] = 0
    for n in range(search.sizes[depth]):
        buyer = np.uint64(kept[n])
        start, end = max(radii[n], low), min(buyers.leaves[buyer] - 1, high)
        if bits[n] >> pair & 1 and start <= end:
            changes[np.uint64((start - low) >> shift)] += buyers.weights[buyer]
            changes[np.uint64(((end - low) >> shift) + 1)] -= buyers.weights[buyer]
    weight = 0
    for span in range(SPANS):
        weight += changes[span]
        if weight >= buyers.quota:
            return low + (span << shift), min(high, low + ((span + 1) << shift) - 1)
    return -1, -1


@inlined
def _recall_links(
    tree: Tree, search: Search, linked: Integers, top: int, block: NDArray[np.int32], nodes: int
) -> None:
    """In place of `link_block`, and no dearer: a link is free if some stop of the node has one."""
    s, t, n = search.stack[top, S], search.stack[top, T], 0
    marks, own = search.work[SPARE], search.work[OWN]
    for side in range(1 if s == t else 2):
        group = t if side else s
        words = linked[group - tree.stops]
        for i in range(len(block)):
            marks[i] = words[np.uint64(block[i] // TRIPS_A_WORD)] >> block[i] % TRIPS_A_WORD * FAN
        for child in range(FAN):
            if n < nodes and tree.children[group, child] == search.nodes[n]:
                links, n = search.links[n], n + 1
                for i in range(padded(len(block))):
                    links[i] = 0 if marks[i] >> child & 1 else own[i]


@inlined
def _load(search: Search, question: Question, block: NDArray[np.int32], ceiling: int) -> None:
    """Fill in the rows of `work` for these buyers. The padding has caps that no price is below."""
    work, buyers, costs = search.work, question.buyers, question.costs
    for i in range(padded(len(block))):
        work[CAP, i], work[OWN, i], work[CHEAPEST, i], work[BITS, i] = 0, 0, ceiling + 1, 0
    for i in range(len(block)):
        buyer = np.uint64(block[i])
        work[CAP, i] = work[OWN, i] = min(buyers.limits[buyer], ceiling) + 1
        work[WEIGHT, i] = buyers.weights[buyer]
        if len(costs):
            cost = costs[np.uint64(block[i] - len(costs) * (block[i] >= len(costs)))]
            work[OWN, i] = min(cost, work[CAP, i]) if question.pairs else cost


@inlined
def _offer(work: Integers, pair: int, i: int, price: int) -> int:
    """Record one buyer's price for a pair. Gives its weight if it would pay that, and else 0."""
    within = -np.int64(price < work[CAP, i])
    work[BITS, i] |= 1 << pair & within
    work[CHEAPEST, i] = min(work[CHEAPEST, i], price)
    return int(work[WEIGHT, i] & within)


@in_place
def _weigh(
    tree: Tree,
    search: Search,
    question: Question,
    counts: tuple[int, int],
    top: int,
    ceiling: int,
    radii: Integers,
) -> None:
    """Set the next depth's bits, each buyer's least radius, and each pair's weight, as `WON`."""
    work, singles, depth = search.work, search.singles, search.stack[top, DEPTH] + 1
    for pair in range(counts[1]):
        work[WON, pair], work[RIDING, pair] = 0, 0
    for start in range(0, search.sizes[depth], BLOCK):
        block = search.buyers[depth, start : min(start + BLOCK, search.sizes[depth])]
        _load(search, question, block, ceiling)
        blocks.price_block(tree, search, block, counts[0])
        if len(question.linked) and search.stack[top, S] >= tree.stops:
            _recall_links(tree, search, question.linked, top, block, counts[0])
        elif question.pairs or len(question.program.rows):
            blocks.link_block(tree, search, question.access, block, work[OWN], counts[0])
        for pair in range(counts[1]):
            a, b, won, riding = search.pairs[pair, 0], search.pairs[pair, 1], 0, 0
            if question.pairs:
                with_a, with_b, way = search.links[a], search.links[b], blocks.way(search, pair)
                for i in range(padded(len(block))):
                    ride = blocks.ride_price(way, i)
                    riding += work[WEIGHT, i] & -np.int64(min(ride, work[OWN, i]) < work[CAP, i])
                    won += _offer(work, pair, i, min(ride, with_a[i], with_b[i]))
            else:
                prices = work[SPARE, : padded(len(block))]
                _stop_prices(search, question.program, a, prices)
                for i in range(len(prices)):
                    won += _offer(work, pair, i, prices[i])
            work[WON, pair] += won
            work[RIDING, pair] += riding
        marks, found, factor = search.bits[depth, start:], radii[start:], question.buyers.factor
        for i in range(len(block)):
            marks[i] = work[BITS, i]
            found[i] = (work[CHEAPEST, i] if work[BITS, i] else ceiling + 1) * factor
    for pair in range(counts[1] if len(singles) else 0):
        s, t = search.nodes[search.pairs[pair, 0]], search.nodes[search.pairs[pair, 1]]
        work[WON, pair] = min(work[WON, pair], work[RIDING, pair] + singles[s] + singles[t])


@in_place
def weigh_singly(
    tree: Tree,
    question: Question,
    search: Search,
    radii: Integers,
    ceiling: int,
    most: Integers,
    linked: Integers,
    part: float,
) -> None:
    """Fill in `Search.singles` as `most`, and `linked` if it has rows, for this ceiling.

    Stops that win at most this part of what another does may be left out.
    """
    top, best = 1, 0
    while top:
        top -= 1
        if search.stack[top, RANK] < part * best:
            continue
        floor, group, depth = top, search.stack[top, S], search.stack[top, DEPTH] + 1
        counts = blocks.enter(tree, search, top, question.pairs)
        _weigh(tree, search, question, counts, top, ceiling, radii)
        for child in range(counts[1]):
            node, weight = search.nodes[child], search.work[WON, child]
            if node < tree.stops:
                most[node], best = weight, max(best, weight)
            elif weight:
                top = blocks.push(search, top, floor, depth, child, weight)
        for n in range(search.sizes[depth] if len(linked) and search.nodes[0] < tree.stops else 0):
            word, place = divmod(search.buyers[depth, n], TRIPS_A_WORD)
            linked[group - tree.stops, word] |= np.int64(search.bits[depth, n]) << place * FAN
    for group in range(tree.stops, len(most)):
        for i, child in enumerate(tree.children[group]):
            if child >= 0 and most[child]:
                most[group] = max(most[group], most[child])
                if len(linked) and child >= tree.stops:
                    own, below = linked[group - tree.stops], linked[child - tree.stops]
                    for word in range(len(own)):
                        halves = below[word] | below[word] >> 2
                        own[word] |= ((halves | halves >> 1) & FIRST_BITS) << i


@in_place
def earliest(
    tree: Tree,
    question: Question,
    search: Search,
    radii: Integers,
    low: int,
    high: Integers,
    any_will_do: bool,
    budget: int,
    share: tuple[int, int],
) -> tuple[int, int, int, int]:
    """The first opening due from `low` to `high[0]`, as its radius and stops, or else -1s, and
    how many buyers were priced. Past the `budget` it gives up. `radii` is room for the buyers.

    Searches that run side by side lower `high[0]` for each other. Whichever write wins, it is a
    radius at which something is due, so no result depends on their timing.
    """
    buyers, work = question.buyers, search.work
    best, priced, top = (-1, -1, -1), 0, 1
    while top and priced <= budget:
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
        _weigh(tree, search, question, counts, top, latest // buyers.factor, radii)
        priced, floor, radius, end = priced + search.sizes[depth], top, -1, -1
        for child in range(counts[1]):
            if work[WON, child] < buyers.quota:
                continue
            radius, end = _first_span(search, depth, child, radii, buyers, low, latest)
            if radius >= 0 and not is_leaf:
                a, b = search.nodes[search.pairs[child, 0]], search.nodes[search.pairs[child, 1]]
                (a, b), lacking = blocks.names(tree, a, b), buyers.quota - work[RIDING, child]
                # Once something is due at `low`, only the order of the stops is left to decide.
                rank = -a * tree.stops - b if best[0] == low else work[WON, child]
                top = blocks.push(search, top, floor, depth, child, rank, lacking)
        if not is_leaf:
            continue
        # Narrow the span to one radius. Where it holds no quota after all, go on behind it.
        while radius < end:
            start, stop = _first_span(search, depth, 0, radii, buyers, radius, end)
            if start < 0:
                start, stop = _first_span(search, depth, 0, radii, buyers, end + 1, latest)
            radius, end = start, stop
        if radius >= 0:
            best = radius, pair[0], pair[1]
            high[0] = -1 if any_will_do else min(high[0], radius)
    return best[0], best[1], best[2], priced


@in_place
def heaviest(
    tree: Tree,
    question: Question,
    search: Search,
    radii: Integers,
    bonuses: Integers,
    least: Integers,
    enough: int,
    going: Integers,
    share: tuple[int, int],
) -> tuple[int, int, int]:
    """Minus the most weight that a pair wins, and the first such pair. 0s if that is below `least`.

    Each node adds its bonus to that weight, and nothing counts for more than `enough`.
    Searches that run side by side raise `least[0]` for each other, to a weight that some pair wins.
    """
    best, top = (0, 0, 0), 1
    while top and going[0] >= 0:
        top -= 1
        s, t, depth = search.stack[top, S], search.stack[top, T], search.stack[top, DEPTH]
        weight, (a, b) = search.stack[top, RANK], blocks.names(tree, s, t)
        if depth and (weight < least[0] or (-weight, a, b) >= best):
            continue
        if depth and s < tree.stops:
            best, least[0] = (-weight, a, b), weight
        elif blocks.is_mine(search, top, share):
            counts, floor = blocks.enter(tree, search, top, question.pairs), top
            _weigh(tree, search, question, counts, top, LARGEST, radii)
            for child in range(counts[1]):
                s, t = search.nodes[search.pairs[child, 0]], search.nodes[search.pairs[child, 1]]
                weight = min(search.work[WON, child] + bonuses[s] + bonuses[t], enough)
                top = blocks.push(search, top, floor, depth + 1, child, weight)
    return best
