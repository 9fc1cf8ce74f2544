"""A relaxation for any size, in which a route is two *legs*, one for each of its stops.

The legs add up to at most the route's cost, and to just that if rides are free. Each end of a trip
makes one *offer*, and its toll to a stop is what the offer exceeds that leg by. So a trip pays at
least the lesser of its walk and both offers.

Give each stop any height. An alighting leg is the walk plus the height, and a boarding leg is the
walk plus the least that a ride from there costs beyond its last stop's height. Good heights are
the rides from a landmark far behind the trip, or less those to one far ahead of it.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trsp.engine.clock import Deadline
from trsp.engine.fast.compiling import in_place
from trsp.engine.fast.lengths import Table
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.scaled import Scaled
from trsp.engine.fast.threads import for_each, spans
from trsp.engine.fast.totals import WORD, plus, weighted
from trsp.engine.optimisers.cost.budget import Flags, Tolls
from trsp.engine.optimisers.cost.relaxation import Floats, Relaxation, Round
from trsp.engine.optimisers.cost.totals import Totals

MAX_LEGS = 2**24
"""Past so many, each end keeps only its shortest, and offers no more than the last."""

LANDMARKS, MAX_RIDES = 64, 300_000_000
STRIDE = 0.1


class Lists(NamedTuple):
    """End 2i is the origin of trip i. An end's legs rise from its start to the next's."""

    starts: Integers
    legs: Table
    stops: NDArray[np.uint32]


def heights(scaled: Scaled) -> Table:
    """By side, landmark and stop, what a leg adds to its walk. Landmarks lie far apart."""
    every, landmarks, given = np.arange(len(scaled.stops)), [0], scaled.tree.as_given
    affordable, apart = MAX_RIDES // (2 * len(every) ** 2), scaled.rides([0], every)[0]
    while len(landmarks) < min(LANDMARKS, affordable if given else LANDMARKS) and apart.any():
        landmarks.append(int(apart.argmax()))
        apart = np.minimum(apart, scaled.rides(landmarks[-1:], every)[0])
    behind, ahead = scaled.rides(landmarks, every), scaled.backs(landmarks, every)
    found = np.concatenate((behind, -ahead, 0 * behind[:1]))
    if len(landmarks) > affordable and not given:
        return np.stack((-found, found))  # By the triangle inequality.
    rides = scaled.rides(every, every)
    np.fill_diagonal(rides, scaled.infinite)
    return np.stack(([(rides - row).min(axis=1) for row in found], found))


def legs_of(scaled: Scaled, heights: Table, stops: list[int], trips: slice) -> tuple[Table, Table]:
    """The walks and the legs by trip, side and stop, with the heights that suit these stops."""
    gaps = np.ascontiguousarray(scaled.gaps(np.arange(len(scaled.stops)), trips).T)
    near = np.array(stops)[gaps[..., stops].argsort()[..., :3]]
    fits = sum(heights[side][:, near[:, side]] @ 0.5 ** np.arange(near.shape[2]) for side in (0, 1))
    return gaps, gaps + heights[:, np.argmax(fits, axis=0)].transpose(1, 0, 2)


class Legs(Relaxation):
    def __init__(self, totals: Totals, stops: list[int], deadline: Deadline) -> None:
        """Starts from a placement. Raises `OutOfTimeError`."""
        scaled, self.totals, rises = totals.scaled, totals, heights(totals.scaled)
        count, trips = len(scaled.stops), len(scaled.walk)
        width = min(count, max(2, MAX_LEGS // (2 * trips)))
        self.most, self.least, offers = np.empty((3, trips, 2), np.int64)

        def listed(own: slice) -> tuple[Integers, Table, NDArray[np.uint32]]:
            deadline.check()
            gaps, legs = legs_of(scaled, rises, stops, own)
            few = np.argpartition(legs, width - 1)[..., :width]
            few = np.take_along_axis(few, np.take_along_axis(legs, few, -1).argsort(), -1)
            offers[own] = np.sort(legs[..., stops])[..., :2].mean(axis=2)
            legs, walk = np.take_along_axis(legs, few, -1), scaled.walk[own, None, None]
            self.most[own] = legs[..., -1] if width < count else 2 * totals.longest
            self.least[own] = legs[..., 0]
            useful = (np.take_along_axis(gaps, few, -1) < walk) & (legs < walk - legs[:, ::-1, :1])
            return useful.sum(axis=2).ravel(), legs[useful], few[useful].astype(np.uint32)

        text = "least cost: listing near stops"
        parts = for_each(listed, spans(trips, 2 * count), 2 * count * trips, text)
        sizes, *rest = map(np.concatenate, zip(*parts, strict=True))
        self.lists, self.live = Lists(np.append(0, sizes.cumsum()), *rest), count
        beyond = offers.sum(axis=1) - totals.walks
        offers = np.minimum(offers - np.maximum(beyond, 0)[:, None] // 2, self.most)
        self.state = np.append(offers, beyond < 0).astype(float)
        """The offers, and then the part of each trip that rides."""

    def tolls(self, live: Flags) -> Tolls:
        totals, fine, weights = self.totals, self.totals.fine, self.totals.scaled.weights
        offers = self.state[: self.most.size].clip(-totals.longest, 2 * totals.longest)
        offers = np.rint(fine * offers).astype(np.int64)
        offers = offers.clip(-fine * totals.longest, fine * self.most.ravel())
        _earn(self.lists, fine, offers, weights, words := np.zeros((2, len(live)), np.int64))
        paid = weighted(weights, np.minimum(fine * totals.walks, offers[::2] + offers[1::2]))
        earned = words[0].astype(object) * 2**WORD + words[1].astype(object)
        return Tolls(paid, earned, earned)

    def round(self, live: Flags, paces: Floats, stride: float) -> Round:
        if live.sum() < 0.8 * self.live:
            (starts, legs, stops), self.live = self.lists, live.sum()
            kept = np.flatnonzero(live[stops])
            self.lists = Lists(np.searchsorted(kept, starts), legs[kept], stops[kept])
        self.state = self.state.copy()
        reach = (self.state[: self.most.size].reshape(-1, 2) - self.least).clip(0).mean(axis=1)
        weights = self.totals.scaled.weights.astype(float)
        strides = stride * STRIDE * (reach + np.sort(reach)[len(reach) // 2] / 2 + 1)
        step = partial(_step, self.lists, self.most.ravel(), self.totals.walks, weights)
        earned, ahead = np.zeros((2, len(live))), np.append(strides.repeat(2), 0 * strides)
        for part in (0, 1):
            step(np.full_like(strides, 1e-9), self.state + part * ahead, paces, earned[part])
        return Round(self.state, partial(step, strides, self.state), earned[1] - earned[0])


@in_place
def _earn(lists: Lists, fine: int, offers: Integers, weights: Integers, words: Integers) -> None:
    for end in range(len(offers)):
        for n in range(lists.starts[end], lists.starts[end + 1]):
            toll, s = offers[end] - fine * lists.legs[n], lists.stops[n]
            if toll <= 0:
                break
            words[0, s], words[1, s] = plus(words[0, s], words[1, s], weights[end // 2], toll)


@in_place
def _step(
    lists: Lists,
    most: Integers,
    walks: Integers,
    weights: Floats,
    strides: Floats,
    state: Floats,
    shares: Floats,
    earned: Floats,
) -> None:
    """An offer rises by the part of its trip that rides, and falls by each share in reach."""
    for trip in range(len(walks)):
        riding, stride, gain = state[len(most) + trip], strides[trip], float(walks[trip])
        for end in range(2 * trip, 2 * trip + 2):
            first, last = lists.starts[end], lists.starts[end + 1]
            legs, stops = lists.legs[first:last], lists.stops[first:last]
            offer, reached = min(state[end] + stride * riding, most[end]), 0
            for n in range(len(legs)):
                if legs[n] >= offer:
                    break
                offer, reached = max(offer - stride * shares[stops[n]], legs[n]), n + 1
            for n in range(reached):
                earned[stops[n]] += weights[trip] * (offer - legs[n])
            gain, state[end] = gain - 2 * offer + state[end], offer
        state[len(most) + trip] = min(max(riding + gain / (4 * stride), 0.0), 1.0)
