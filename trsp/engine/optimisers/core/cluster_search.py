"""Find a blocking set, or prove that there is none, where few stops are chosen among many.

A *state* has a cluster for each stop of a set, in ascending order. No such set serves a trip that
no two of those clusters serve. A state that may block has its two widest clusters halved, until
only single stops are left. That bound is weaker than the charges', but takes nanoseconds.

The *rare* trips are the half that fewest pairs of stops serve. They also have a `pair_bound`.
"""

from fractions import Fraction
from functools import partial
from math import inf
from queue import SimpleQueue

import numpy as np

from trsp.engine.fast import gains
from trsp.engine.fast.compiling import in_place, inlined
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.threads import WORTH_SHARING, cores, for_each
from trsp.engine.optimisers.core import cluster_table, pair_bound
from trsp.engine.optimisers.core.bit_sets import load, none, shared, union
from trsp.engine.optimisers.core.blocking import Blocking
from trsp.engine.optimisers.core.cluster_table import Pairs, served
from trsp.engine.optimisers.core.cover_table import MAX_TABLE, Entries
from trsp.engine.optimisers.core.load_bound import Screen

BATCH, SAMPLE = 50_000, 2000
"""The most states that are halved at once: in a search, and about so many in a forecast of it."""

BATCHES = 30
"""So many are shared out among the cores at a time."""

MAX_STOPS = 3000
"""Clustering takes a table of each two."""

HOPELESS = 10**12
"""The work at which a forecast gives up."""

UNLISTED = 50
"""A state whose sets are not all listed takes about so many times the work."""


@inlined
def _weigh(pairs: Pairs, state: Entries, weights: Integers, listed: bool) -> None:
    """Add what the state serves with each half of its first cluster and each of its second."""
    halves = pairs.clusters.halves
    a, b, c, d = halves[state[0], 0], halves[state[0], 1], halves[state[1], 0], halves[state[1], 1]
    rest = with_a = with_b = with_c = with_d = none()
    for i in range(2, len(state)):
        other = state[np.uint64(i)]
        for j in range(2, i):
            rest = union(rest, served(pairs, state[np.uint64(j)], other, listed))
        with_a = union(with_a, served(pairs, other, a, listed))
        with_b = union(with_b, served(pairs, other, b, listed))
        with_c = union(with_c, served(pairs, other, c, listed))
        with_d = union(with_d, served(pairs, other, d, listed))
    with_a, with_b = union(with_a, rest), union(with_b, rest)
    ac = union(union(with_a, with_c), served(pairs, a, c, listed))
    ad = union(union(with_a, with_d), served(pairs, a, d, listed))
    bc = union(union(with_b, with_c), served(pairs, b, c, listed))
    bd = union(union(with_b, with_d), served(pairs, b, d, listed))
    for place in range(len(pairs.digits)):
        digit = load(pairs.digits, place)
        weights[0] += shared(ac, digit) << place
        weights[1] += shared(ad, digit) << place
        weights[2] += shared(bc, digit) << place
        weights[3] += shared(bd, digit) << place


@in_place
def _weigh_all(pairs: Pairs, states: Entries, weights: Integers) -> int:
    """Returns how many of the states may need sets that are not listed."""
    unlisted, complete = 0, pairs.width == len(pairs.clusters.halves)
    for i in range(len(states)):
        # A state's clusters are all halves of ones that are no narrower than its second.
        if complete or states[i, 1] < pairs.width // 2:
            _weigh(pairs, states[i], weights[i], True)
        else:
            _weigh(pairs, states[i], weights[i], False)
            unlisted += 1
    return unlisted


def _add_served(tables: list[Pairs], states: Entries, weights: Integers) -> int:
    """Returns the work done."""
    work = 0
    for pairs in tables:
        count = len(states) + UNLISTED * _weigh_all(pairs, states, weights)
        work += count * (states.shape[1] ** 2 + 8 * len(pairs.digits))
    return work


@in_place
def _halve(halves: Entries, states: Entries, passed: Integers, new: Entries) -> int:
    """Write the states that passed, each numbered as its weight was. Returns how many are kept.

    The copies of a cluster need not be halved in every order. So one becomes its first half only
    if the second is not there yet.
    """
    count = 0
    for number in passed:
        state, side, next_side = states[np.uint64(number >> 2)], number >> 1 & 1, number & 1
        one, two, row = halves[state[0]], halves[state[1]], new[np.uint64(count)]
        low, high = min(one[side], two[next_side]), max(one[side], two[next_side])
        # A second half bars nothing: -1 sets all bits, and no cluster has that number.
        barred, next_barred = np.uint16(one[1] | -side), np.uint16(two[1] | -next_side)
        twice = (one[side] == next_barred) | (state[1] == next_barred) | (state[1] == barred)
        # Merge the halves into the others, each of which moves up by no more than two places.
        last = before = np.uint16(0)
        for i in range(len(state) - 2):
            other = state[np.uint64(i + 2)]
            twice |= (other == barred) | (other == next_barred)
            row[i] = min(other, max(last, low), max(before, high))
            before, last = last, other
        row[-2], row[-1] = min(max(last, low), max(before, high)), max(last, high)
        count += not twice
    return count


def _batch(stack: list[Entries]) -> Entries:
    """Take the last states off the stack."""
    states = stack.pop()
    while stack and len(states) < BATCH // 2:
        states = np.concatenate((stack.pop(), states))
    if len(states) > BATCH:
        stack.append(states[:-BATCH])
    return states[-BATCH:]


class ClusterSearch:
    """Each step raises `OutOfTimeError`. No result depends on the number of cores."""

    def __init__(
        self, blocking: Blocking, limits: Integers, stops: Integers, trips: Integers
    ) -> None:
        clusters = cluster_table.clustered(blocking, limits, stops, trips)
        self._deadline, self._clusters = blocking.deadline, clusters
        ranked = pair_bound.rarest_first(blocking, limits, clusters.stops, trips)
        rare, common = np.array_split(ranked, 2)
        self._maxima = pair_bound.maxima(blocking, limits, clusters, rare)
        both = [cluster_table.tabulate(blocking, limits, clusters, x) for x in (rare, common)]
        self._idle = SimpleQueue[list[list[Pairs]]]()
        """The tables of both halves, with a cache for each core. A thread takes them to weigh."""
        for _ in range(cores()):
            self._idle.put(list(map(cluster_table.with_cache, both)))
        self._needs = dict(enumerate(blocking.needs[2 : len(clusters.stops) + 1].tolist(), 2))
        self.work = self._forecast()

    def run(self, further: int) -> list[int] | None:
        """Stops that beat the ratio, or None if none do.

        Each new ratio needs new tables. So after a find, `further` work goes into a better one.
        """
        (stops, _, spans, _), best, surplus = self._clusters, None, 0
        for size, need in self._needs.items():
            stack = [np.zeros((1, size), np.uint16)]
            while stack and (best is None or further > 0):
                batches = [_batch(stack) for _ in range(BATCHES) if stack]
                halve = partial(self._halved, need=need + surplus)
                done = for_each(halve, batches, WORTH_SHARING * (len(batches) - 1))
                stack += [states for states, _, _ in reversed(done) if len(states)]
                if len(found := np.concatenate([sets for _, sets, _ in done])):
                    weights = self._weights(found)[0][:, 0]
                    best, surplus = found[weights.argmax()], int(weights.max()) - need + 1
                further -= 0 if best is None else sum(work for _, _, work in done)
        return None if best is None else list(np.unique(stops[spans[best, 0]]).tolist())

    def _forecast(self) -> float:
        """The work of `run`, in about nanoseconds, as a sample of the states suggests."""
        rng, total = np.random.default_rng(0), 0.0
        for size, need in self._needs.items():
            states, each = np.zeros((1, size), np.uint16), 1.0
            while len(states):
                states, _, work = self._halved(states, need)
                if (total := total + each * work) > HOPELESS:
                    return inf
                kept = SAMPLE / max(SAMPLE, len(states))
                states, each = states[rng.random(len(states)) < kept], each / kept
        return total

    def _halved(self, states: Entries, need: int) -> tuple[Entries, Entries, int]:
        """The next states that may meet the need, the sets of stops that do, and the work done."""
        self._deadline.check()
        weights, work = self._weights(states)
        passed = np.flatnonzero(weights >= need)
        new = np.empty((len(passed), states.shape[1]), np.uint16)
        new = new[: _halve(self._clusters.halves, states, passed, new)]
        single = new[:, 0] >= len(self._clusters.stops) - 1
        return (new[~single], new[single], work) if single.any() else (new, new[:0], work)

    def _weights(self, states: Entries) -> tuple[Integers, int]:
        """Four bounds for each state, and the work that they took. For single stops, exact ones."""
        weights, (rare, common) = np.zeros((len(states), 4), np.int64), self._idle.get()
        try:
            work = _add_served(rare, states, weights)
            pair_bound.lower(self._maxima, states, weights)
            return weights, work + _add_served(common, states, weights)
        finally:
            self._idle.put([rare, common])


def prepare(screen: Screen, ratio: Fraction) -> ClusterSearch | None:
    """None if there is no ride, or if the tables would be too large. Raises `OutOfTimeError`."""
    blocking = screen.blocking
    limits = gains.limits(blocking.scaled, blocking.old, ratio, strictly=True)
    stops, trips = screen.candidates(ratio, limits)
    if not 2 <= len(stops) <= MAX_STOPS or not 0 < len(stops) * len(trips) <= MAX_TABLE:
        return None
    return ClusterSearch(blocking, limits, stops, trips)
