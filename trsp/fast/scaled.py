"""An instance in whole numbers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, gcd
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reference.instance import Instance
from reference.metrics import Scale
from reference.numbers import INF, Number
from trsp.fast.limits import MAX_TABLE, NotApplicableError, require_fits
from trsp.fast.rulers import Integers, Ruler, denominator, ruler
from trsp.fast.threads import for_each
from trsp.progress import report

Table = NDArray[np.signedinteger[Any]]
"""32 bits an entry where a sum of three entries fits in those, and otherwise 64."""


@dataclass(frozen=True, eq=False)
class Scaled:
    """Lengths count in `unit`, and weights in `rider`. Stops and trips count from 0.

    An infinite length is stored as `infinite`, which is above any sum of three finite ones. So a
    route is infinite just when its sum reaches that. The budget k is no part of this.
    """

    stops: tuple[str, ...]
    unit: Fraction
    infinite: int
    gap: Table
    """The walk by stop, side (origin, then destination) and trip."""
    ride: Table
    """The ride by stop and stop."""
    walk: Integers
    rider: Fraction
    weights: Integers

    @cached_property
    def total_weight(self) -> int:
        return int(self.weights.sum())

    def weight_of(self, riders: Fraction) -> int:
        """The least weight that has so many riders."""
        return ceil(riders / self.rider)

    def length(self, value: int) -> Number:
        return INF if value >= self.infinite else int(value) * self.unit

    def numbers_of(self, stops: Iterable[str]) -> list[int]:
        index = {name: number for number, name in enumerate(self.stops)}
        return [index[name] for name in stops]

    def rides_with(self, stop: int, others: Sequence[int]) -> Integers:
        """For each trip, the cheapest route between the stop and one of the others."""
        best = np.full(len(self.walk), self.infinite, np.int64)
        for side in (0, 1):
            onward = self.gap[others, 1 - side] + self.ride[stop, others][:, None]
            np.minimum(
                best, onward.min(axis=0, initial=self.infinite) + self.gap[stop, side], out=best
            )
        return best

    def costs(self, stops: Sequence[int]) -> Integers:
        """Each trip's cost with these stops, and at most `infinite`."""
        best = self.walk.copy()
        for count in range(1, len(stops)):
            np.minimum(best, self.rides_with(stops[count], stops[:count]), out=best)
        return best

    def total_cost(self, stops: Sequence[int]) -> Number:
        costs: list[int] = self.costs(stops).tolist()
        weighted = sum(x * w for x, w in zip(costs, self.weights.tolist(), strict=True))
        return INF if max(costs) >= self.infinite else int(weighted) * self.unit * self.rider


def scale(instance: Instance) -> Scaled:
    """Raises `NotApplicableError` for square roots, or for numbers that 64 bits cannot hold."""
    stops, trips = instance.stops, instance.trips
    if len(stops) * (2 * len(trips) + len(stops)) > MAX_TABLE:
        raise NotApplicableError(f"it would hold more than {MAX_TABLE:,} distances")
    origins, destinations = [x.origin for x in trips], [x.destination for x in trips]
    walker = ruler(instance.walk, [*stops, *origins, *destinations])
    rider, ride_unit = _transit(instance, walker)
    unit = _common_unit([walker.unit, ride_unit])
    per_walk, per_ride = int(walker.unit / unit), int(ride_unit / unit)
    infinite = 3 * max(1, walker.most * per_walk, rider.most * per_ride, per_walk, per_ride) + 1
    require_fits(3 * infinite, "the lengths, over their common denominator,")
    kind = np.int32 if 3 * infinite < 2**31 else np.int64
    gap, ride = np.empty((len(stops), 2, len(trips)), kind), np.zeros((len(stops),) * 2, kind)
    to_ends, to_stops = walker.towards(origins + destinations), rider.towards(stops)

    def stored(lengths: Integers, factor: int) -> Integers:
        return np.where(lengths < 0, infinite, lengths * factor)

    def measure(stop: int) -> None:
        gap[stop] = stored(to_ends(stops[stop]), per_walk).reshape(2, -1)
        if per_ride:
            ride[stop] = stored(to_stops(stops[stop]), per_ride)

    report("measuring distances", 0, None)
    for_each(measure, range(len(stops)), gap.size)
    each = _common_unit([x.riders for x in trips])
    weights = [int(x.riders / each) for x in trips]
    require_fits(2 * sum(weights), "the riders, over their common denominator,")
    walk = stored(walker.between(origins, destinations), per_walk)
    return Scaled(stops, unit, infinite, gap, ride, walk, each, np.array(weights, np.int64))


def _transit(instance: Instance, walker: Ruler) -> tuple[Ruler, Fraction]:
    """The ruler for rides, and the cost of one of its units."""
    if not isinstance(instance.transit, Scale):
        own = ruler(instance.transit, instance.stops)
        return own, own.unit
    factor = instance.transit.factor
    if not isinstance(factor, Fraction):
        raise NotApplicableError("the transit scale has a square root")
    return walker, factor * walker.unit


def _common_unit(values: Sequence[Fraction]) -> Fraction:
    """The largest number of which all are whole multiples."""
    return Fraction(gcd(*(x.numerator for x in values)), denominator(values, "the numbers"))
