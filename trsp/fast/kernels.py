"""The compiled loops: depth-first searches over the tree for a pair of stops, or for one stop.

Each node of a search keeps the buyers whom it might still serve within their limit. A buyer is
a trip when the search is for a pair, and an endpoint when it is for a single stop. `linked` is,
by node and trip, the cheapest route between that node and an open stop; it has no rows where
those routes do not count.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from trsp.fast.rulers import Integers
from trsp.fast.scaled import Table
from trsp.fast.tree import Nodes

SPANS = 64
DEPTH = 40
"""Twice the height of a tree over more stops than any table can hold."""


class Early(NamedTuple):
    """What the repaired Hybrid needs to price an endpoint that may pay early. With no `costs`,
    none may. Each `per_` is the radius for one unit of length."""

    costs: Integers
    is_open: NDArray[np.bool_]
    per_distance: int
    per_early_distance: int
    per_early_cost: int
    farthest: int
    infinite: int
    never: int


NOT_EARLY = Early(np.empty(0, np.int64), np.empty(0, bool), 0, 0, 0, 0, 0, 0)


@njit(cache=True, nogil=True)
def early_radius(nodes: Nodes, linked: Table, early: Early, node: int, end: int) -> int:
    """The least radius at which the endpoint might pay for a stop of the node, early or not."""
    gap, trip = nodes.gap[node, end], end % len(early.costs)
    cost = min(early.costs[trip], linked[node, trip])
    radius = gap * early.per_distance if gap <= early.farthest else early.never
    if max(gap, cost) < early.infinite and not early.is_open[node]:
        radius = min(radius, max(gap * early.per_early_distance, cost * early.per_early_cost))
    return int(radius)


@njit(cache=True, nogil=True)
def _push_children(
    nodes: Nodes, stack: Integers, top: int, s: int, t: int, depth: int, pairs: bool
) -> int:
    """Split the node nearer the root, or both if they are the same."""
    same, (kept, split) = s == t, (min(s, t), max(s, t))
    first = nodes.first_child[split]
    for child in range(first + nodes.children[split] - 1, first - 1, -1):
        for other in range(first if same and pairs else child, child + 1):
            stack[top, 0], stack[top, 1], stack[top, 2] = other if same else kept, child, depth
            top += 1
    return top


@njit(cache=True, nogil=True)
def _direct(nodes: Nodes, s: int, t: int, trip: int, trips: int) -> int:
    gap = nodes.gap
    walks = min(gap[s, trip] + gap[t, trips + trip], gap[t, trip] + gap[s, trips + trip])
    return int(walks + nodes.ride[s, t])


@njit(cache=True, nogil=True)
def _first_span(
    buyers: Integers,
    radii: Integers,
    leaves: Integers,
    weights: Integers,
    quota: int,
    low: int,
    high: int,
    changes: Integers,
) -> tuple[int, int]:
    """Cut the radii from `low` to `high` into spans, and give the first that a quota touches.

    A buyer is within reach from its radius until it leaves. Nothing is due before that span.
    """
    shift = 0
    while (high - low) >> shift >= SPANS:
        shift += 1
    changes[:] = 0
    for n in range(len(buyers)):
        start, end = max(radii[n], low), min(leaves[buyers[n]] - 1, high)
        if start <= end:
            changes[(start - low) >> shift] += weights[buyers[n]]
            changes[((end - low) >> shift) + 1] -= weights[buyers[n]]
    weight = 0
    for span in range(SPANS):
        weight += changes[span]
        if weight >= quota:
            return low + (span << shift), min(high, low + ((span + 1) << shift) - 1)
    return -1, -1


@njit(cache=True, nogil=True)
def earliest(
    nodes: Nodes,
    roots: Integers,
    linked: Table,
    early: Early,
    pairs: bool,
    limits: Integers,
    leaves: Integers,
    weights: Integers,
    quota: int,
    factor: int,
    low: int,
    high: Integers,
    any_will_do: bool,
) -> tuple[int, int, int]:
    """The first opening due from `low` to `high[0]`, as its radius and stops, or else -1s.

    A buyer whose price is at most its limit is within reach from `factor` times that price.
    Where endpoints may pay `early`, their prices are radii.
    Searches that run side by side lower `high[0]` for each other. Whichever write wins, it is a
    radius at which something is due, so no result depends on their timing.
    """
    trips, joint = nodes.gap.shape[1] // 2, pairs and len(linked) > 0
    pays_early = len(early.costs) > 0
    lists, sizes = np.empty((DEPTH, len(limits)), np.int64), np.zeros(DEPTH, np.int64)
    radii, stack = np.empty(len(limits), np.int64), np.empty((len(roots) + 10 * DEPTH, 3), np.int64)
    for buyer in range(len(limits)):
        if limits[buyer] >= 0 and leaves[buyer] > low:
            lists[0, sizes[0]] = buyer
            sizes[0] += 1
    for top in range(len(roots)):
        stack[top, 0], stack[top, 1], stack[top, 2] = roots[top, 0], roots[top, 1], 0
    top, best, changes = len(roots), (-1, -1, -1), np.empty(SPANS + 1, np.int64)
    while top:
        top -= 1
        s, t, depth = stack[top, 0], stack[top, 1], stack[top, 2]
        names = min(nodes.lowest[s], nodes.lowest[t]), max(nodes.lowest[s], nodes.lowest[t])
        is_leaf, latest = nodes.children[max(s, t)] == 0, high[0]
        if best[0] >= 0:
            latest = min(latest, best[0] - (1 if names >= (best[1], best[2]) else 0))
        if latest < low or (is_leaf and pairs and s == t):
            continue
        ceiling, size, weight = latest // factor, 0, 0
        for n in range(sizes[depth]):
            buyer = lists[depth, n]
            price = _direct(nodes, s, t, buyer, trips) if pairs else nodes.gap[s, buyer]
            if joint:
                price = min(price, linked[s, buyer], linked[t, buyer])
            elif pays_early:
                price = early_radius(nodes, linked, early, s, buyer)
            within = price <= min(limits[buyer], ceiling)
            lists[depth + 1, size], radii[size] = buyer, min(price, ceiling) * factor
            size += within
            weight += weights[buyer] * within
        if weight < quota:
            continue
        buyers = lists[depth + 1, :size]
        radius, end = _first_span(buyers, radii, leaves, weights, quota, low, latest, changes)
        if radius >= 0 and not is_leaf:
            sizes[depth + 1] = size
            top = _push_children(nodes, stack, top, s, t, depth + 1, pairs)
            continue
        # Narrow the span to one radius. Where it holds no quota after all, go on behind it.
        while radius < end:
            start, stop = _first_span(buyers, radii, leaves, weights, quota, radius, end, changes)
            if start < 0:
                start, stop = _first_span(
                    buyers, radii, leaves, weights, quota, end + 1, latest, changes
                )
            radius, end = start, stop
        if radius >= 0:
            best = radius, names[0], names[1]
            high[0] = min(high[0], radius)
            if any_will_do:
                high[0] = -1
    return best


@njit(cache=True, nogil=True)
def link(nodes: Nodes, linked: Table, opened: int, start: int, end: int) -> None:
    """Let the nodes from `start` to `end` use the leaf `opened`, or take their children's least."""
    trips = linked.shape[1]
    origins, destinations = nodes.gap[opened, :trips], nodes.gap[opened, trips:]
    for node in range(start, end):
        row, ride, first = linked[node], nodes.ride[node, opened], nodes.first_child[node]
        if nodes.children[node] == 0:
            leaving, arriving = nodes.gap[node, :trips], nodes.gap[node, trips:]
            for i in range(trips):
                row[i] = min(
                    row[i], ride + min(leaving[i] + destinations[i], origins[i] + arriving[i])
                )
        for child in range(first, first + nodes.children[node]):
            below = linked[child]
            for i in range(trips):
                row[i] = min(row[i], below[i])


@njit(cache=True, nogil=True)
def single_savings(
    nodes: Nodes, linked: Table, costs: Integers, worth: Integers, weights: Integers
) -> Integers:
    """For each node, the most that one of its stops would save. A cost counts as its `worth`."""
    savings = np.zeros(len(linked), np.int64)
    for node in range(len(linked)):
        first, row, saving = nodes.first_child[node], linked[node], 0
        if nodes.children[node] == 0:
            for i in range(len(costs)):
                saving += weights[i] * (worth[i] - row[i]) * (row[i] < costs[i])
        for child in range(first, first + nodes.children[node]):
            saving = max(saving, savings[child])
        savings[node] = saving
    return savings


@njit(cache=True, nogil=True)
def best_pair(
    nodes: Nodes,
    roots: Integers,
    linked: Table,
    savings: Integers,
    costs: Integers,
    worth: Integers,
    weights: Integers,
    to_beat: int,
) -> tuple[int, int, int]:
    """The first pair that saves most, as its saving and stops, if that is above `to_beat`.

    A pair saves at most what its stops do singly, plus what the ride between them does.
    """
    trips = len(costs)
    lists, sizes = np.empty((DEPTH, trips), np.int64), np.full(DEPTH, trips, np.int64)
    stack = np.empty((len(roots) + 10 * DEPTH, 3), np.int64)
    for trip in range(trips):
        lists[0, trip] = trip
    for top in range(len(roots)):
        stack[top, 0], stack[top, 1], stack[top, 2] = roots[top, 0], roots[top, 1], 0
    top, best = len(roots), (to_beat, -1, -1)
    while top:
        top -= 1
        s, t, depth = stack[top, 0], stack[top, 1], stack[top, 2]
        names = min(nodes.lowest[s], nodes.lowest[t]), max(nodes.lowest[s], nodes.lowest[t])
        needed = best[0] + (1 if names >= (best[1], best[2]) else 0)
        size, saving = 0, savings[s] + savings[t]
        for n in range(sizes[depth]):
            trip = lists[depth, n]
            price = _direct(nodes, s, t, trip, trips)
            lists[depth + 1, size] = trip
            size += price < costs[trip]
            saving += weights[trip] * (worth[trip] - price) * (price < costs[trip])
        if saving < needed:
            continue
        if nodes.children[max(s, t)]:
            sizes[depth + 1] = size
            top = _push_children(nodes, stack, top, s, t, depth + 1, True)
        elif s != t:
            saving = 0
            for trip in range(trips):
                price = min(_direct(nodes, s, t, trip, trips), linked[s, trip], linked[t, trip])
                saving += weights[trip] * (worth[trip] - price) * (price < costs[trip])
            if saving >= needed:
                best = saving, names[0], names[1]
    return best
