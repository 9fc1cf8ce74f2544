"""The question that the core audit asks again and again: do any stops beat this ratio?

A set T of stops *serves* a trip that gains more than the ratio by it, and *blocks* if it serves
a weight of q·|T|, where q = α·n/k. Two facts rule out most stops before any search:

- A served trip rides between two different stops. So the stops of a blocking set are of use to
  a weight of 2q on average.
- If no smaller part of T blocks, then dropping any one stop loses a weight of more than q.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, floor

import numpy as np
from numpy.typing import NDArray

from reference.numbers import ONE, Number, gain
from trsp.fast.rulers import Integers
from trsp.fast.scaled import Scaled, Table

MAX_ROUTES = 30_000_000
"""The most routes, over all trips, that are listed to find the cheapest through each stop."""


@dataclass(frozen=True, eq=False)
class Blocking:
    scaled: Scaled
    old: list[int]
    """Each trip's cost under the audited placement."""
    quota: Fraction
    """The weight q that pays for one stop."""

    @cached_property
    def needs(self) -> Integers:
        """The weight that a set must serve, for each size that all riders together can afford."""
        most = min(len(self.scaled.stops), floor(self.scaled.total_weight / self.quota))
        return np.array([ceil(size * self.quota) for size in range(most + 1)], np.int64)

    @cached_property
    def essential(self) -> int:
        """The least weight that is lost with a stop of a minimal blocking set."""
        return floor(self.quota) + 1

    @cached_property
    def through(self) -> Table:
        """By stop and trip, a cost that no route through the stop is below."""
        gap, ride = self.scaled.gap, self.scaled.ride
        nearest = gap.min(axis=0)
        listed = len(gap) ** 2 * len(self.old) <= MAX_ROUTES
        through = np.empty_like(gap[:, 0])
        for stop in range(len(gap)):
            onward = (gap + ride[stop, :, None, None]).min(axis=0) if listed else nearest
            through[stop] = (gap[stop] + onward[::-1]).min(axis=0)
        return through

    def limits(self, ratio: Fraction) -> Integers:
        """For each trip, the highest cost at which it gains more than the ratio, or -1."""
        infinite, (top, bottom) = self.scaled.infinite, ratio.as_integer_ratio()
        most = [infinite - 1 if x >= infinite else (x * bottom - 1) // top for x in self.old]
        return np.array(most, np.int64)

    def loads(self, limits: Integers) -> Integers:
        """For each stop, at least the weight that it could help to serve."""
        loads: Integers = np.einsum("st,t->s", self.through <= limits, self.scaled.weights)
        return loads

    def candidates(self, limits: Integers) -> tuple[Integers, Integers]:
        """The stops, by falling load, and the trips that a minimal blocking set could involve."""
        loads = self.loads(limits)
        stops = np.argsort(-loads, kind="stable")[: np.count_nonzero(loads >= self.essential)]
        if len(stops) < 2 or int(loads[stops[0]]) + int(loads[stops[1]]) < 4 * self.quota:
            stops = stops[:0]
        return stops, np.flatnonzero((self.through[stops] <= limits).any(axis=0))

    def routes(
        self, trip: int, limit: int, stops: Integers
    ) -> tuple[Integers, Integers, NDArray[np.bool_]]:
        """Where the trip can board and alight within its limit, and which of those go together."""
        gap = self.scaled.gap[:, :, trip]
        boards, alights = (stops[gap[stops, side] <= limit] for side in (0, 1))
        rides = self.scaled.ride[np.ix_(boards, alights)]
        within = gap[boards, 0, None] + rides + gap[alights, 1] <= limit
        rows, columns = within.any(axis=1), within.any(axis=0)
        return boards[rows], alights[columns], within[rows][:, columns]

    def witness(self, stops: list[int]) -> tuple[Number, tuple[int, ...]]:
        """The exact ratio that these stops prove, and the trips that gain at least that."""
        new, length = self.scaled.costs(stops).tolist(), self.scaled.length
        gains = {
            trip: gain(length(x), length(y))
            for trip, (x, y) in enumerate(zip(self.old, new, strict=True))
            if y < x
        }
        weight = 0
        for trip in sorted(gains, key=gains.__getitem__, reverse=True):
            weight += int(self.scaled.weights[trip])
            if weight >= self.quota * len(stops):
                return gains[trip], tuple(i for i, x in gains.items() if x >= gains[trip])
        return ONE, ()
