"""The tight relaxation, in which each trip has a toll for each stop, and pays for whole routes.

This is the path formulation of hub location (Hamacher, Labbé, Nickel and Sonneborn 2004). A round
works on a few routes of each trip: those in use, and the cheapest through each stop. The exact
bound looks at all of them.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from trsp.engine.fast.compiling import in_place
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.totals import weighted, weighted_columns
from trsp.engine.optimisers.cost.budget import Flags, Tolls
from trsp.engine.optimisers.cost.relaxation import Floats, Relaxation, Round
from trsp.engine.optimisers.cost.totals import Totals

MAX_TOLLS, MAX_ROUTES = 2_000_000, 2_000_000_000
"""The most trips times stops, and trips times pairs of stops."""

STRIDE, MARGIN = 0.12, 0.2
"""In a trip's scale: how far its tolls move, and how far above the cheapest a route is kept."""


class Routes(Relaxation):
    """A toll's key is its trip and stop, and a route's its trip and two stops, as digits."""

    def __init__(self, totals: Totals, live: Flags, placed: list[int]) -> None:
        scaled, self.totals, self.stops = totals.scaled, totals, np.flatnonzero(live)

        def fine(lengths: Any) -> Integers:
            found = np.where(lengths < scaled.infinite, lengths, np.int64(totals.longest))
            return np.ascontiguousarray(totals.fine * found)

        rides = scaled.rides(self.stops, self.stops)
        np.fill_diagonal(rides, scaled.infinite)
        self.gaps = fine(scaled.gaps(self.stops, slice(None)).T)
        self.rides = fine(np.stack((rides, rides.T)))
        self.keys = self.routes = np.zeros(0, np.int64)
        self.state, self.paid = np.zeros(0), scaled.costs(placed).astype(float)
        """The tolls, and then the part of its trip that takes each route."""
        self.floors = self.gaps + self.gaps.min(axis=2, keepdims=True)[:, ::-1]
        """By trip, side and stop, no route through there costs less."""
        asked = np.flatnonzero(self.floors < totals.fine * totals.walks[:, None, None])
        self.floors.flat[asked] = self._cheapest(asked, 0 * self.gaps[:, 0])[0]

    def _cheapest(self, asked: Integers, tolls: Integers) -> Integers:
        found = np.empty((2, len(asked)), np.int64)
        _price(self.gaps, self.rides, tolls, asked, np.empty(len(self.stops), np.int64), found)
        return found

    def _scales(self) -> Floats:
        reach: Floats = (self.paid - self.totals.scaled.least_costs).clip(0)
        return reach + float(np.average(reach, weights=self.totals.scaled.weights)) / 2 + 1

    def tolls(self, live: Flags) -> Tolls:
        """No trip pays more than a little above what it last did, so few stops need a look."""
        totals, fine, count, own = self.totals, self.totals.fine, len(self.stops), live[self.stops]
        tolls, most = np.zeros_like(self.gaps[:, 0]), fine * totals.longest
        tolls.flat[self.keys] = np.rint(fine * self.state[: len(self.keys)].clip(0, totals.longest))
        tolls = np.where(own, tolls.clip(0, most), most)
        margins = MARGIN * self._scales()
        paid = np.ceil(self.paid + margins).clip(0, totals.longest).astype(np.int64)
        paid = fine * paid.clip(0, totals.walks)
        asked = np.flatnonzero((self.floors < paid[:, None, None]) & own)
        costs, partners = self._cheapest(asked, tolls)
        trips, sides, stops = np.unravel_index(asked, self.gaps.shape)
        np.minimum.at(paid, trips, costs)
        near = costs < (paid + fine * margins)[trips]
        self.asked, keys = np.zeros(tolls.size, bool), trips * count + stops
        self.asked[keys] = True
        pairs = np.where(sides, partners * count + stops, stops * count + partners)
        self.offered = (trips * count**2 + pairs)[near]
        # A stop's toll could fall until some route through there is the trip's cheapest.
        needed, weights = np.zeros(tolls.size, np.int64), totals.scaled.weights
        np.maximum.at(needed, keys, tolls.take(keys) - (costs - paid[trips]))
        by_stop = np.zeros((2, len(live)), object)
        for sums, table in zip(by_stop, (tolls, needed.reshape(tolls.shape)), strict=True):
            sums[self.stops[own]] = weighted_columns(weights, table[:, own])
        return Tolls(weighted(weights, paid), *by_stop)

    def round(self, live: Flags, paces: Floats, stride: float) -> Round:
        trips, ends, costs = self._renew(live[self.stops])
        tolls, parts = np.split(self.state, [len(self.keys)])
        owners, stops = self.keys // len(self.stops), self.stops[self.keys % len(self.stops)]
        strides, weights = (
            stride * STRIDE * self._scales(),
            self.totals.scaled.weights.astype(float),
        )

        def by_toll(values: Floats) -> Floats:
            return np.bincount(ends.ravel(), np.tile(values, 2), len(tolls)).astype(float)

        own_paces, every = parts + 2 / np.bincount(trips)[trips], np.arange(len(weights) + 1)
        table = _Table(
            toll_starts=np.searchsorted(owners, every),
            route_starts=np.searchsorted(trips, every),
            stops=stops.astype(np.uint32),
            ends=ends.astype(np.uint32),
            costs=costs,
            toll_paces=1.5 * strides[owners] / (by_toll(own_paces) + paces[stops] + 1e-3),
            spans=2 * strides[trips] / own_paces,
            starts=np.empty(len(parts)),
            near=np.empty(len(parts), np.uint32),
        )
        self.paid = self.paid.copy()
        state = tolls, parts, by_toll(parts), self.paid
        loads = np.bincount(stops, (weights * strides)[owners], len(live)).astype(float)
        return Round(self.state, partial(_step, table, self.totals.walks, weights, *state), loads)

    def _renew(self, live: Flags) -> tuple[Integers, Integers, Floats]:
        """Choose the routes and tolls of a round. Gives each route's trip, two tolls and cost."""
        count, fine = len(self.stops), self.totals.fine
        tolls, parts = np.split(self.state, [len(self.keys)])
        routes = np.sort(np.append(self.offered, self.routes[parts > 0]))
        trips, s, t = np.unravel_index(routes, (len(self.paid), count, count))
        walks = self.gaps.take(2 * trips * count + s) + self.gaps.take((2 * trips + 1) * count + t)
        costs = (walks + self.rides[0].take(s * count + t)) / fine
        kept = live[s] & live[t] & (costs < self.totals.walks[trips])
        kept &= np.diff(routes, prepend=-1) > 0
        ends = np.stack((trips * count + s, trips * count + t)).compress(kept, axis=1)
        needed = np.zeros(len(self.paid) * count, bool)
        needed[self.keys[tolls > 0]] = True  # Any other stays at 0, unless a route has it.
        needed &= self.asked
        needed[ends] = True
        keys, routes = np.flatnonzero(needed), routes[kept]
        self.state = np.append(_moved(tolls, self.keys, keys), _moved(parts, self.routes, routes))
        self.keys, self.routes = keys, routes
        places = np.empty(len(needed), np.int64)
        places[keys] = np.arange(len(keys))
        return trips[kept], places[ends], costs[kept]


def _moved(values: Floats, keys: Integers, wanted: Integers) -> Floats:
    """The values of the wanted keys, or 0s. Keys rise."""
    at = np.searchsorted(keys, wanted)
    return np.where(np.append(keys, -1)[at] == wanted, np.append(values, 0)[at], 0)


class _Table(NamedTuple):
    """Each trip's tolls and routes run from its start to the next's."""

    toll_starts: Integers
    route_starts: Integers
    stops: NDArray[np.uint32]
    ends: NDArray[np.uint32]
    """By side and route, its toll."""
    costs: Floats
    toll_paces: Floats
    spans: Floats
    """By route, the fall in its cost that would draw all its trip in one step."""
    starts: Floats
    near: NDArray[np.uint32]
    """Room for the routes of a trip that may gain riders, and the levels at which they do."""


@in_place
def _price(
    gaps: Integers,
    rides: Integers,
    tolls: Integers,
    asked: Integers,
    far: Integers,
    found: Integers,
) -> None:
    """For each asked trip, side and stop, the cheapest route with its tolls, and its other stop."""
    count, last = len(far), -1
    for n in range(len(asked)):
        end, stop = asked[n] // count, asked[n] % count
        trip, side = end // 2, end % 2
        for other in range(count if end != last else 0):
            far[other] = gaps[trip, 1 - side, other] + tolls[trip, other]
        ride, least, last, partner = rides[side, stop], far[0] + rides[side, stop, 0], end, 0
        for other in range(count):
            least = min(least, ride[other] + far[other])
        while ride[partner] + far[partner] != least:
            partner += 1
        found[0, n], found[1, n] = gaps[trip, side, stop] + tolls[trip, stop] + least, partner


@in_place
def _step(
    table: _Table,
    walks: Integers,
    weights: Floats,
    tolls: Floats,
    parts: Floats,
    used: Floats,
    paid: Floats,
    shares: Floats,
    earned: Floats,
) -> None:
    """Routes below a level gain riders. Newton's method finds the level at which all ride."""
    spans, ends, starts, near = table.spans, table.ends, table.starts, table.near
    for trip in range(len(walks)):
        own = range(np.uint64(table.toll_starts[trip]), np.uint64(table.toll_starts[trip + 1]))
        routes = range(np.uint64(table.route_starts[trip]), np.uint64(table.route_starts[trip + 1]))
        for n in own:
            toll = max(0.0, tolls[n] + table.toll_paces[n] * (used[n] - shares[table.stops[n]]))
            earned[table.stops[n]] += weights[trip] * toll
            tolls[n], used[n] = toll, 2 * toll - tolls[n]
        level, count = float(walks[trip]), 0
        for n in routes:
            start = table.costs[n] + used[ends[0, n]] + used[ends[1, n]] - parts[n] * spans[n]
            starts[count], near[count], parts[n] = start, n, 0
            level = min(level, start + spans[n])
            count += start < level
        for _ in range(count):
            excess, slope = -1.0, 0.0
            for i in range(count):
                pace = (starts[i] < level) / spans[near[i]]
                excess, slope = excess + pace * (level - starts[i]), slope + pace
            if excess < 1e-10:
                break
            level -= excess / slope
        for n in own:
            used[n] = 0
        for i in range(count):
            parts[near[i]] = part = max(0.0, level - starts[i]) / spans[near[i]]
            used[ends[0, near[i]]] += part
            used[ends[1, near[i]]] += part
        paid[trip] = level
