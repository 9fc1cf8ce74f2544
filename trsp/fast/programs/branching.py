"""Find a blocking set by branch and bound, where a set of trips fits one machine word.

Only minimal blocking sets are sought, so a branch ends once a chosen stop cannot be essential.
This settles a small audit in less time than it takes to build a model for CP-SAT.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from trsp.fast.programs.blocking import Blocking
from trsp.fast.programs.deadline import Deadline, OutOfTimeError
from trsp.fast.rulers import Integers
from trsp.fast.scaled import Table

MAX_TRIPS, MAX_STOPS = 64, 400
ROUND, MAX_ROUNDS = 20_000_000, 150
"""Steps between two looks at the clock, and how many such rounds come before CP-SAT."""

_PAUSED = -1


@njit(cache=True, nogil=True)
def _pairs(gap: Table, ride: Table, limits: Integers, stops: Integers, trips: Integers) -> Integers:
    """The trips that each pair of stops serves, one to a bit."""
    pairs = np.zeros((len(stops), len(stops)), np.int64)
    for bit, trip in enumerate(trips):
        for a, board in enumerate(stops):
            left = limits[trip] - gap[board, 0, trip]
            if left >= 0:
                for b, alight in enumerate(stops):
                    if ride[board, alight] + gap[alight, 1, trip] <= left:
                        pairs[a, b] |= 1 << bit
                        pairs[b, a] |= 1 << bit
    return pairs


@njit(cache=True, nogil=True)
def _undominated(pairs: Integers) -> NDArray[np.bool_]:
    """Drop each stop that another can replace, whatever its partner."""
    kept = np.ones(len(pairs), np.bool_)
    for a in range(len(pairs) - 1, -1, -1):
        for b in range(len(pairs)):
            if b != a and kept[b]:
                for t in range(len(pairs)):
                    if kept[t] and pairs[a, t] & ~pairs[b, t]:
                        break
                else:
                    kept[a] = False
                    break
    return kept


@njit(cache=True, nogil=True)
def _weigh(trips: int, by_byte: Integers) -> int:
    weight = 0
    for byte in range(len(by_byte)):
        weight += by_byte[byte, (trips >> 8 * byte) & 255]
    return weight


@njit(cache=True, nogil=True)
def _search(
    pairs: Integers,
    by_byte: Integers,
    needs: Integers,
    essential: int,
    levels: Integers,
    stack: Integers,
    steps: int,
) -> int:
    """Go on from the state in `levels` and `stack`. Returns a blocking set's size, or 0.

    At each depth, `levels` has the stops still free, and for every stop the trips that it serves
    with at least one, and with at least two, of those chosen. `stack` has the stop chosen next,
    the number of free stops, and the trips served; its last row has the depth.
    """
    chosen, counts, served, depth = stack[0], stack[1], stack[2], stack[3, 0]
    scores, top = np.zeros(len(pairs), np.int64), np.zeros(len(needs), np.int64)
    while depth >= 0:
        if steps <= 0:
            stack[3, 0] = depth
            return _PAUSED
        free, once, twice = levels[depth, 0], levels[depth, 1], levels[depth, 2]
        count, done, room = counts[depth], served[depth], len(needs) - 1 - depth
        weight = _weigh(done, by_byte)
        if depth >= 2 and weight >= needs[depth]:
            return int(depth)
        steps -= (count + depth + 4) ** 2
        alive = room > 0
        for i in range(depth):
            stop, own, others = chosen[i], once[chosen[i]], 0
            for j in range(depth):
                if j != i:
                    others |= twice[chosen[j]] | once[chosen[j]] & ~pairs[stop, chosen[j]]
            for j in range(count):
                own |= pairs[stop, free[j]] & ~twice[free[j]]
            if _weigh(own & ~others, by_byte) < essential:
                alive = False
                break
        # Scores are doubled: a trip that needs two more stops counts half for each.
        reach, i, best = done, 0, 0
        top[:] = 0
        while alive and i < count:
            stop, shared = free[i], 0
            if room > 1:
                for j in range(count):
                    shared |= pairs[stop, free[j]] & ~once[free[j]]
            new = (shared | once[stop]) & ~done
            score = _weigh(new, by_byte)
            if score < essential:
                count -= 1
                free[i] = free[count]
                continue
            scores[i] = score = score + _weigh(once[stop] & ~done, by_byte)
            reach |= new
            if score > scores[best]:
                best = i
            for j in range(room):
                if score > top[j]:
                    top[j], score = score, top[j]
            i += 1
        promising, most, doubled = False, _weigh(reach, by_byte), 2 * weight
        for more in range(1, min(room, count) + 1 if alive else 0):
            doubled, need = min(doubled + top[more - 1], 2 * most), needs[depth + more]
            promising |= depth + more >= 2 and doubled >= 2 * need
        if not promising:
            depth -= 1
            continue
        stop = chosen[depth] = free[best]
        free[best] = free[count - 1]
        counts[depth] = counts[depth + 1] = count - 1
        served[depth + 1] = done | once[stop]
        depth += 1
        for t in range(len(pairs)):
            levels[depth, 0, t] = free[t]
            levels[depth, 1, t] = once[t] | pairs[stop, t]
            levels[depth, 2, t] = twice[t] | once[t] & pairs[stop, t]
    return 0


class TooHardError(Exception):
    """The question is too large for this search, or has outlasted it."""


def find(
    blocking: Blocking, limits: Integers, stops: Integers, trips: Integers, deadline: Deadline
) -> list[int] | None:
    """A blocking set among the stops, or None. Raises `TooHardError` or `OutOfTimeError`."""
    if len(trips) > MAX_TRIPS or len(stops) > MAX_STOPS:
        raise TooHardError
    scaled, needs = blocking.scaled, blocking.needs
    pairs = _pairs(scaled.gap, scaled.ride, limits, stops, trips)
    kept = _undominated(pairs)
    stops, pairs = stops[kept], np.ascontiguousarray(pairs[np.ix_(kept, kept)])
    weights = np.pad(scaled.weights[trips], (0, -len(trips) % 8)).reshape(-1, 8)
    by_byte = weights @ (np.arange(256) >> np.arange(8)[:, None] & 1)
    levels = np.zeros((len(needs), 3, len(stops)), np.int64)
    stack = np.zeros((4, len(needs)), np.int64)
    levels[0, 0], stack[1, 0] = np.arange(len(stops)), len(stops)
    for _ in range(MAX_ROUNDS):
        size = _search(pairs, by_byte, needs, blocking.essential, levels, stack, ROUND)
        if size != _PAUSED:
            return stops[stack[0, :size]].tolist() or None
        if deadline.passed:
            raise OutOfTimeError
    raise TooHardError
