"""Stops in nested clusters, and the trips that some stop of one serves with some stop of another.

Clusters are numbered from the widest, which has all stops. Single stops come last. Floats choose
the clusters, which affect the speed of a search and never its answer.
"""

from collections.abc import Callable
from functools import partial
from math import isqrt
from typing import Any, NamedTuple

import numpy as np

from trsp.engine.clock import Deadline
from trsp.engine.fast.compiling import in_place, inlined
from trsp.engine.fast.lengths import Table, route_cost
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.threads import for_each
from trsp.engine.optimisers.core.bit_sets import WIDTH, WORDS, empty_sets, load
from trsp.engine.optimisers.core.blocking import Blocking
from trsp.engine.optimisers.core.cover_table import Entries

LISTED, CACHED = 500_000, 60_000
"""The most sets that are listed for the widest clusters, and that each core caches for others."""


class Clusters(NamedTuple):
    stops: Integers
    halves: Entries
    """By cluster. Both halves of a single stop are that stop."""
    spans: Integers
    """By cluster, where it starts and ends in `stops`."""
    births: Integers
    """By cluster, how many others appear before it if the widest is halved again and again."""


class Pairs(NamedTuple):
    """What each two clusters serve of `WIDTH` trips."""

    clusters: Clusters
    gap: Table
    """The walk by stop, side and trip."""
    rides: Table
    limits: Table
    digits: Integers
    """For each binary digit, the trips that have it in their weight."""
    width: int
    listed: Integers
    """The sets for the first `width` clusters, by their births."""
    cached: Integers
    keys: Integers
    """Which pair is in each row of `cached`."""
    costs: Table


def clustered(blocking: Blocking, limits: Integers, stops: Integers, trips: Integers) -> Clusters:
    """Join the two clusters whose stops are most alike on average, until one is left."""
    count, gap = len(stops), blocking.scaled.gaps(stops, trips)
    # A walk beyond a trip's limit is as bad as any other.
    walks = np.minimum(gap / (limits[trips] + 1), 1, dtype=np.float32).reshape(count, -1)
    squares = (walks**2).sum(axis=1)
    apart = squares[:, None] + squares - 2 * (walks @ walks.T)
    np.fill_diagonal(apart, np.inf)
    halves = np.arange(2 * count - 1, dtype=np.uint16).repeat(2).reshape(-1, 2)
    sizes, names = np.ones(len(halves), np.int64), np.arange(count - 1, len(halves))
    nearest = apart.min(axis=1)  # Joining can only raise these, so each is checked when it is due.
    for joined in reversed(range(count - 1)):
        while apart[a := nearest.argmin(), b := apart[a].argmin()] > nearest[a]:
            nearest[a] = apart[a, b]
        halves[joined], sizes[joined] = names[[a, b]], sizes[names[[a, b]]].sum()
        apart[a] = apart[:, a] = sizes[halves[joined]] @ apart[[a, b]] / sizes[joined]
        names[a], apart[:, b], nearest[b] = joined, np.inf, np.inf
    starts, births = np.zeros((2, len(halves)), np.int64)
    for joined, (first, second) in enumerate(halves[: count - 1]):
        starts[first], starts[second] = starts[joined], starts[joined] + sizes[first]
        births[first], births[second] = 2 * joined + 1, 2 * joined + 2
    order = starts[count - 1 :].argsort()
    return Clusters(stops[order], halves, np.column_stack((starts, starts + sizes)), births)


@in_place
def _fill(pairs: Pairs, a: int, b: int, sets: Integers, row: int) -> None:
    """Try each stop of one cluster with each of the other, in both directions."""
    spans, gap, costs, narrow = pairs.clusters.spans, pairs.gap, pairs.costs, pairs.gap.dtype.type
    for trip in range(WIDTH):
        costs[trip] = pairs.limits[trip] + 1
    for x in range(spans[a, 0], spans[a, 1]):
        for y in range(spans[b, 0], spans[b, 1]):
            ride, ride_back = pairs.rides[x, y], pairs.rides[y, x]
            for trip in range(WIDTH):
                there = narrow(route_cost(gap[x, 0, trip], ride, gap[y, 1, trip]))
                back = narrow(route_cost(gap[y, 0, trip], ride_back, gap[x, 1, trip]))
                costs[trip] = min(costs[trip], there, back)
    for word in range(WORDS):
        bits = 0
        for bit in range(64):
            bits |= int(costs[64 * word + bit] <= pairs.limits[64 * word + bit]) << bit
        sets[row, word] = bits


@inlined
def served(pairs: Pairs, a: int, b: int, listed: bool) -> Any:
    """The set for two clusters. A caller that knows it to be `listed` compiles to a faster loop."""
    births = pairs.clusters.births
    if listed or max(births[a], births[b]) < pairs.width:
        return load(pairs.listed, births[a] * pairs.width + births[b])
    key = min(a, b) * len(births) + max(a, b)
    row = key % len(pairs.keys)
    if pairs.keys[row] != key:
        _fill(pairs, a, b, pairs.cached, row)
        pairs.keys[row] = key
    return load(pairs.cached, row)


@in_place
def _list(pairs: Pairs, clusters: Entries) -> None:
    """The sets for the last of these clusters with each of them."""
    births, listed, a = pairs.clusters.births, pairs.listed, clusters[-1]
    for b in clusters:
        row = births[a] * pairs.width + births[b]
        _fill(pairs, a, b, listed, row)
        for word in range(WORDS):
            listed[births[b] * pairs.width + births[a], word] = listed[row, word]


def complete(
    clusters: Clusters,
    square: Integers,
    list_row: Callable[[Entries], None],
    combine: np.ufunc,
    deadline: Deadline,
) -> None:
    """Fill a table of the first clusters, by their births.

    `list_row` tries the narrowest stop by stop: the last that it is given, with each of them.
    A wider cluster's entries `combine` those of its halves.
    """
    (stops, halves, _, births), wider = clusters, range(len(square) // 2)
    narrowest = np.setdiff1d(halves[: len(wider)], wider)

    def in_time(end: int) -> None:
        deadline.check()
        list_row(narrowest[: end + 1])

    for_each(in_time, range(len(narrowest)), 10 * len(stops) ** 2)
    for rows in (square, square.swapaxes(0, 1)):
        for cluster in reversed(wider):
            rows[births[cluster]] = combine(rows[2 * cluster + 1], rows[2 * cluster + 2])


def _list_row(pairs: Pairs, clusters: Entries) -> None:
    _list(pairs._replace(costs=pairs.costs.copy()), clusters)


def tabulate(
    blocking: Blocking, limits: Integers, clusters: Clusters, trips: Integers
) -> list[Pairs]:
    """The tables lack a cache until `with_cache` gives them one. Raises `OutOfTimeError`."""
    scaled, (stops, halves, _, births) = blocking.scaled, clusters
    rides, parts, tables = scaled.rides(stops, stops), range(0, len(trips), WIDTH), []
    for start in parts:
        part = np.resize(trips[start : start + WIDTH], WIDTH)
        weights = np.where(np.arange(WIDTH) < len(trips) - start, scaled.weights[part], 0)
        bits = weights >> np.arange(int(weights.max()).bit_length())[:, None] & 1
        digits = np.packbits(bits, axis=1, bitorder="little").view("<i8").astype(np.int64)
        width = min(len(halves), isqrt(LISTED // len(parts)) | 1)
        within, listed = limits[part].astype(rides.dtype), empty_sets(width * width)
        question = clusters, scaled.gaps(stops, part), rides, within, digits
        tables.append(pairs := Pairs(*question, width, listed, listed, births, within.copy()))
        square = listed.reshape(width, width, WORDS)
        complete(clusters, square, partial(_list_row, pairs), np.bitwise_or, blocking.deadline)
    return tables


def with_cache(tables: list[Pairs]) -> list[Pairs]:
    """Copies that one thread may write to."""
    rows = CACHED // max(len(tables), 1) + 1
    return [
        x._replace(cached=empty_sets(rows), keys=np.full(rows, -1), costs=x.costs.copy())
        for x in tables
    ]
