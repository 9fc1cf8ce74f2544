"""What one more stop, or two, would save all riders.

A saving is the weight that is no longer stranded, and then the two words of a total in which a
stranded trip cost `infinite`. Savings compare in that order.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from trsp.engine.fast import blocks, links
from trsp.engine.fast.access import Access, no_access
from trsp.engine.fast.blocks import BIT, BLOCK, DEPTH, S, Search, T
from trsp.engine.fast.compiling import in_place, inlined
from trsp.engine.fast.lengths import Table
from trsp.engine.fast.offers import shared
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.scaled import Scaled
from trsp.engine.fast.totals import WORD, carried, plus
from trsp.engine.fast.tree import FAN, Tree

PAIRS = FAN * FAN

MAX_GROUPS = 1_400
"""Only so many groups, those nearest the root, have ceilings. That makes at most 16 MB."""

Saving: TypeAlias = tuple[int, int, int]
Best: TypeAlias = tuple[int, int, int, int, int]
"""A saving, and minus each stop of its pair. So the greatest is the first that saves most."""


class Today(NamedTuple):
    """The stops that are open, and what each trip costs with them, in `units.order`."""

    access: Access
    improving: Access
    links: links.Links
    """Where these are held, they stand in for the two kinds of access."""
    ceilings: Integers
    """By two groups, counted from the root, the most that a ride between them can save, as far as
    searches have found. Costs only fall, so that stays true as stops open."""
    costs: Integers
    weights: Integers
    infinite: int
    narrow: bool
    """Whether no trip is stranded, and one word holds any total."""


def today(
    scaled: Scaled, stops: Sequence[int], besides: Today | None = None, *, room: int = 0
) -> Today:
    """`room` is bytes for tables, which pay if many stops will be added.

    Any tables in `besides` are taken over and changed.
    """
    if besides:
        held, ceilings = besides.links, besides.ceilings
    else:
        held = links.new(scaled, room)
        groups = min(len(scaled.tree.children) - len(scaled.stops), MAX_GROUPS) if room else 0
        ceilings = np.full((groups, groups), 2**WORD)
    if len(held.routes):
        access = improving = no_access(0)
        costs = besides.costs.copy() if besides else scaled.in_order(scaled.walk)
        links.open_stops(scaled, held, stops, costs)
    else:
        access = scaled.access(stops, besides.access if besides else None)
        costs = scaled.costs_with(access)
        improving, costs = scaled.improving(access, costs), scaled.in_order(costs)
    weights = scaled.in_order(scaled.weights)
    narrow = costs.max() < scaled.infinite and scaled.infinite * scaled.total_weight < 2**WORD
    return Today(access, improving, held, ceilings, costs, weights, scaled.infinite, bool(narrow))


def by_node(scaled: Scaled, now: Today) -> Integers:
    """For each node, the most that one of its stops would save."""
    savings = np.zeros((len(scaled.tree.children), 3), np.int64)
    if len(now.links.routes):
        _of_stops(now, savings)
    else:
        _searched(scaled, now, savings, pairs=False)
    _of_groups(scaled.tree, savings)
    return savings


def best_stop(scaled: Scaled, savings: Integers) -> int | None:
    """The first that saves most, if any saves at all."""
    best = (savings[: len(scaled.stops)] == savings[-1]).all(axis=1).argmax()
    return int(best) if savings[-1].any() else None


def best_pair(scaled: Scaled, now: Today, savings: Integers) -> list[int]:
    """The first pair that saves most, if that is more than twice what any one stop does."""
    *_, one, other = max(_searched(scaled, now, savings, pairs=True))
    return [-one, -other] if one <= 0 else []


def _searched(scaled: Scaled, now: Today, savings: Integers, *, pairs: bool) -> list[Best]:
    tree, waiting, going = scaled.tree_in_order, np.flatnonzero(now.costs), np.array([0])

    def search(share: tuple[int, int]) -> Best:
        room = blocks.new_search(tree, waiting), np.empty((tree.height + 1, 2 * PAIRS, 3), np.int64)
        prices = np.empty(now.links.routes.shape[1], scaled.units.kind)
        return _search(tree, now, pairs, *room, prices, savings, going, share)

    return shared(search, len(waiting) * tree.stops, going)


@inlined
def _add(saving: Saving, savings: Integers, row: int) -> Saving:
    high, low = carried(saving[1] + savings[row, 1], saving[2] + savings[row, 2])
    return saving[0] + savings[row, 0], high, low


@inlined
def _put(saving: Saving, savings: Integers, row: int) -> None:
    savings[row, 0], savings[row, 1], savings[row, 2] = saving


@in_place
def _of_groups(tree: Tree, savings: Integers) -> None:
    for node in range(tree.stops, len(savings)):
        for i in range(FAN):
            child = tree.children[node, i]
            if child >= 0 and _add((0, 0, 0), savings, child) > _add((0, 0, 0), savings, node):
                _put(_add((0, 0, 0), savings, child), savings, node)


@inlined
def _saved(now: Today, costs: Integers, weights: Integers, prices: Table) -> Saving:
    rescued, high, low = 0, 0, 0
    for i in range(len(prices) if now.narrow else 0):
        low += weights[i] * max(0, costs[i] - prices[i])
    for i in range(0 if now.narrow else len(prices)):
        high, low = plus(high, low, weights[i], max(0, costs[i] - prices[i]))
        rescued += weights[i] * (prices[i] < costs[i] == now.infinite)
    return rescued, high, low


@in_place
def _of_stops(now: Today, savings: Integers) -> None:
    for stop in range(len(now.links.routes)):
        _put(_saved(now, now.costs, now.weights, now.links.routes[stop]), savings, stop)


@in_place
def _weigh(
    tree: Tree,
    search: Search,
    now: Today,
    pairs: bool,
    counts: tuple[int, int],
    depth: int,
    totals: Integers,
) -> None:
    """Set this depth's bits, each pair's saving unless links are held, and then its ride's."""
    linked = not len(now.links.routes)
    for row in range(len(totals)):
        _put((0, 0, 0), totals, row)
    for start in range(0, search.sizes[depth], BLOCK):
        size, work = min(BLOCK, search.sizes[depth] - start), search.work
        block = search.buyers[depth, start : start + size]
        costs, weights, prices, bits = (
            work[0, :size],
            work[1, :size],
            work[2, :size],
            work[3, :size],
        )
        for i in range(size):
            costs[i], weights[i], bits[i] = now.costs[block[i]], now.weights[block[i]], 0
        blocks.price_block(tree, search, block, counts[0])
        if linked:
            blocks.link_block(tree, search, now.improving, block, work[0], counts[0])
        for pair in range(counts[1]):
            with_a, with_b = (
                search.links[search.pairs[pair, 0]],
                search.links[search.pairs[pair, 1]],
            )
            own, way = prices if pairs else with_a[:size], blocks.way(search, pair)
            if pairs:
                for i in range(size):
                    prices[i] = blocks.ride_price(way, i)
                saving = _saved(now, costs, weights, prices)
                _put(_add(saving, totals, PAIRS + pair), totals, PAIRS + pair)
            for i in range(size if pairs and linked else 0):
                prices[i] = min(prices[i], with_a[i], with_b[i])
            if linked:
                _put(_add(_saved(now, costs, weights, own), totals, pair), totals, pair)
            for i in range(size):
                bits[i] |= 1 << pair & -np.int64(own[i] < costs[i])
        for i in range(size):
            search.bits[depth, start + i] = bits[i]


@in_place
def _search(
    tree: Tree,
    now: Today,
    pairs: bool,
    search: Search,
    hopes: Integers,
    prices: Table,
    savings: Integers,
    going: Integers,
    share: tuple[int, int],
) -> Best:
    """Fill in the `savings` of the stops, or else find the best pair from them.

    A pair saves at most what its stops do singly plus what the ride between them does. Links
    that are worked out on the way also bound what its nodes do. Those that are held price only
    the pairs that remain. `hopes` is room for the bounds, by depth and pair, and `prices` for
    a row of the links.

    A ceiling has one word, so it serves only while totals are narrow. Searches that run side by
    side may write the same one. Whichever write wins, it is true.
    """
    top, root = 1, len(savings) - 1
    linked = not len(now.links.routes)
    recalled = len(now.ceilings) if pairs and now.narrow else 0
    best, first = _add(_add((0, 0, 0), savings, root), savings, root), (-1, -1)
    while top and going[0] >= 0:
        top -= 1
        s, t, depth = search.stack[top, S], search.stack[top, T], search.stack[top, DEPTH]
        if pairs and depth:
            hope, names = (
                _add((0, 0, 0), hopes[depth], search.stack[top, BIT]),
                blocks.names(tree, s, t),
            )
            if hope < best or (hope == best and names >= first):
                continue
            if s < tree.stops:
                if not linked:
                    links.pair_prices(now.links, tree, s, t, prices)
                    hope = _saved(now, now.costs, now.weights, prices)
                if hope > best or (hope == best and names < first):
                    best, first = hope, names
                continue
        if not blocks.is_mine(search, top, share):
            continue
        counts, floor, totals = blocks.enter(tree, search, top, pairs), top, hopes[depth + 1]
        _weigh(tree, search, now, pairs, counts, depth + 1, totals)
        most = 0
        for pair in range(counts[1]):
            a, b = search.nodes[search.pairs[pair, 0]], search.nodes[search.pairs[pair, 1]]
            saving = _add((0, 0, 0), totals, pair)
            ride = _add((0, 0, 0), totals, PAIRS + pair)
            if root - min(a, b) < recalled:
                ride = 0, 0, min(ride[2], now.ceilings[root - a, root - b])
            apart, most = _add(_add(ride, savings, a), savings, b), max(most, ride[2])
            if pairs and (apart < saving or not linked):
                saving = apart
                _put(saving, totals, pair)
            if not pairs and a < tree.stops:
                _put(saving, savings, a)
            elif saving > (0, 0, 0) and saving >= best:
                top = blocks.push(search, top, floor, depth + 1, pair, saving[1] or saving[2])
        if root - min(s, t) < recalled:
            now.ceilings[root - s, root - t] = most
    return best[0], best[1], best[2], -first[0], -first[1]
