"""For each trip, the *covers*: sets of free stops of which it needs one in order to be served.

A trip's row lists its *singles*, which serve it with a stop already chosen, and then its *chain*.
The chain has the other stops where it can board or alight, in such an order that each of its
routes boards earlier in the chain than it alights. Cut the chain anywhere. A route then boards
before the cut or alights after it, so those stops and the singles are a cover.

An entry of a row is twice the number of a stop, plus 1 for alighting.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from trsp.engine.clock import OutOfTimeError
from trsp.engine.fast.compiling import compiled, in_place
from trsp.engine.fast.lengths import Table, route_cost
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.threads import for_each, spans
from trsp.engine.optimisers.core.blocking import BLOCK, Blocking, blocks

Entries = NDArray[np.uint16]
Flags = NDArray[np.bool_]
Places = NDArray[np.int32]

MAX_TABLE = 4_000_000
"""The most stops times trips. Each takes up to 16 bytes, and a few more while chains are made."""

MAX_STOPS = 2**15 - 1
"""So that an entry, and a place in a chain, fit 16 bits."""

_NOWHERE = -1


@dataclass(frozen=True, eq=False)
class Question:
    """The stops and trips that matter at one ratio, numbered afresh."""

    stops: Integers
    gap: Table
    """The walk by trip, side and stop."""
    rides_of: Callable[[int], Table]
    """The rides from a stop, and in a second row those to it."""
    limits: Table
    weights: Integers


@dataclass(frozen=True, eq=False)
class Covers:
    rows: Integers
    """The trip, and where its singles start, its chain starts and its chain ends."""
    entries: Entries


@in_place
def _place(
    gap: Table, rides: Table, first: int, limits: Table, ranks: Places, places: Places
) -> None:
    """Place each boarding by its rank, and each alighting after the last that reaches it.

    `rides` has the rows of the boardings from `first` on. Numba would widen every result to 64
    bits, and narrow ones go twice as fast.
    """
    narrow, nowhere = gap.dtype.type, np.int32(_NOWHERE)
    for trip in range(len(limits)):
        limit, onward, placed = limits[trip], gap[trip, 1], places[trip, 1]
        for row in range(len(rides)):
            to_board, after = gap[trip, 0, first + row], np.int32(2 * ranks[trip, first + row] + 1)
            ride, reaches = rides[row], False
            for alight in range(len(ride) if to_board <= limit else 0):
                within = narrow(route_cost(to_board, ride[alight], onward[alight])) <= limit
                placed[alight] = max(placed[alight], after if within else nowhere)
                reaches |= within
            if reaches:
                places[trip, 0, first + row] = after - 1


def _chains(
    blocking: Blocking, stops: Integers, gap: Table, limits: Table
) -> tuple[Entries, Integers]:
    """The chains of some trips, end to end, and their lengths."""
    scaled, count = blocking.scaled, len(stops)
    ranks, places = np.empty((len(gap), count), np.int32), np.full(gap.shape, _NOWHERE, np.int32)
    # Any order is valid. Covers are smallest if the best places to board come first.
    rides = scaled.backs(stops[gap[:, 1].argmin(axis=1)], stops)
    np.put_along_axis(ranks, np.argsort(gap[:, 0] + rides, kind="stable"), np.arange(count), 1)
    for part in blocks(count, count + gap.size // 200, blocking.deadline):
        _place(gap, scaled.rides(stops[part], stops), int(part[0]), limits, ranks, places)
    entries = np.arange(2 * count).reshape(count, 2).T
    keys = np.sort((places.astype(np.int64) * 2**16 + entries).reshape(len(gap), -1))
    return keys[keys >= 0].astype(np.uint16), (keys >= 0).sum(axis=1)  # The entry is 16 bits.


def pose(
    blocking: Blocking, limits: Integers, stops: Integers, trips: Integers
) -> tuple[Question, Covers] | None:
    """The covers of these trips with none of these stops chosen, or None if there is no ride.

    Raises `OutOfTimeError`, also if the tables would be too large.
    """
    scaled, count = blocking.scaled, len(stops)
    if count < 2 or not len(trips):
        return None
    if count * len(trips) > MAX_TABLE or count > MAX_STOPS:
        raise OutOfTimeError
    gap = np.ascontiguousarray(scaled.gaps(stops, trips).T)
    limits, parts = limits[trips].astype(gap.dtype), spans(len(trips), 4 * count)
    chains = for_each(lambda x: _chains(blocking, stops, gap[x], limits[x]), parts, 4 * gap.size)
    entries, lengths = map(np.concatenate, zip(*chains, strict=True))
    ends = lengths.cumsum()
    rows = np.column_stack((np.arange(len(trips)), ends - lengths, ends - lengths, ends))
    rides_of = lru_cache(BLOCK // count)(
        lambda stop: np.vstack([way(stops[[stop]], stops) for way in (scaled.rides, scaled.backs)])
    )
    return Question(stops, gap, rides_of, limits, scaled.weights[trips]), Covers(rows, entries)


def with_singles(covers: Covers, singles: Flags) -> Covers:
    """Posed covers, in which the stops marked for each trip leave its chain and go before it."""
    trips, ends = covers.rows[:, 0], covers.rows[:, 3]
    owners = np.repeat(trips, ends - covers.rows[:, 1])
    chained = ~singles[owners, covers.entries >> 1]
    alone, stops = np.nonzero(singles)
    owners = np.concatenate((alone, owners[chained]))
    entries = np.concatenate((2 * stops, covers.entries[chained]))[owners.argsort(kind="stable")]
    lengths = np.bincount(owners, minlength=len(trips))
    starts = lengths.cumsum() - lengths
    rows = np.column_stack((trips, starts, starts + singles.sum(axis=1), starts + lengths))
    return Covers(rows, entries.astype(np.uint16))


@compiled
def _narrow(
    rows: Integers,
    entries: Entries,
    gap: Table,
    rides: Table,
    limits: Table,
    weights: Integers,
    free: Flags,
    chosen: int,
    new_rows: Integers,
    new: Entries,
    tallies: Integers,
    chain: Entries,
) -> tuple[int, int, int]:
    """Fill `new_rows` and `new`. Returns how much of each is used, and the weight newly served."""
    # `seen` has 1 more than the last row that counted a stop, which may have two entries in it.
    alone, chained, seen = tallies[0], tallies[1], tallies[2]
    count = end = served = 0
    for row in range(len(rows)):
        trip, start, done, length = rows[row, 0], end, False, 0
        for i in range(rows[row, 1], rows[row, 2]):
            done |= entries[i] >> 1 == chosen
            new[end] = entries[i]
            end += free[entries[i] >> 1]
        if done:
            served, end = served + weights[trip], start
            continue
        to_chosen, from_chosen = gap[trip, 0, chosen], gap[trip, 1, chosen]
        limit = limits[trip] if chosen >= 0 else -1
        for i in range(rows[row, 2], rows[row, 3]):
            stop = entries[i] >> 1
            if not free[stop]:
                continue
            there = route_cost(to_chosen, rides[0, stop], gap[trip, 1, stop])
            if min(there, route_cost(gap[trip, 0, stop], rides[1, stop], from_chosen)) <= limit:
                new[end] = 2 * stop
                end += seen[stop] <= row
                seen[stop] = row + 1
            elif length or not entries[i] & 1:  # No route alights before the first boarding,
                chain[length] = entries[i]
                length += 1
        while length and not chain[length - 1] & 1:  # or boards after the last alighting.
            length -= 1
        for i in range(start, end):
            alone[new[i] >> 1] += weights[trip]
        for i in range(length):
            new[end + i], stop = chain[i], chain[i] >> 1
            chained[stop] += weights[trip] * (seen[stop] <= row)
            seen[stop] = row + 1
        new_rows[count, 0], new_rows[count, 1] = trip, start
        new_rows[count, 2], new_rows[count, 3] = end, end + length
        end += length
        count += end > start
    return count, end, served


def narrow(
    question: Question, covers: Covers, free: Flags, chosen: int = -1
) -> tuple[Covers, int, Integers, Integers]:
    """The covers among the free stops, after one more stop, no longer free, is chosen.

    Also returns the weight that this stop adds, and two weights for each free stop: what it would
    add alone, and its *reach*, the weight of the rows that list it. Dropping it from a set that has
    the chosen stops loses no other trip: any route of that trip through it goes to a single, which
    serves the trip without it.
    """
    rows, entries = np.empty_like(covers.rows), np.empty(len(covers.entries) + 1, np.uint16)
    tallies, chain = np.zeros((3, len(free)), np.int64), np.empty(2 * len(free), np.uint16)
    tables = question.gap, question.rides_of(max(chosen, 0)), question.limits, question.weights
    count, end, served = _narrow(
        covers.rows, covers.entries, *tables, free, chosen, rows, entries, tallies, chain
    )
    narrowed = Covers(rows[:count].copy(), entries[:end].copy())
    return narrowed, served, tallies[0], tallies[0] + tallies[1]
