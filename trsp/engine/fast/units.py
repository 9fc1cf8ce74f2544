"""An instance in whole numbers, before any distance is measured."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import gcd

import numpy as np

from reference.instance import Instance
from reference.metrics import Scale
from trsp.engine.fast.limits import NotApplicableError, require_fits
from trsp.engine.fast.rulers import Integers, Ruler, denominator, ruler

MAX_PLANE_TABLE = 2**24
"""Distances in a plane are quicker to look up than to work out, while their table is small."""

CURVE_BITS = 8

BYTES_A_TRIP = 1_000
"""What a run, its trace and an audit hold for each trip, beside the instance itself."""


@dataclass(frozen=True, eq=False)
class Measure:
    """A ruler, and the engine's units in each of the ruler's own."""

    ruler: Ruler
    factor: int

    def has_table(self, entries: int) -> bool:
        return self.factor > 0 and (self.ruler.plane is None or entries <= MAX_PLANE_TABLE)


@dataclass(frozen=True, eq=False)
class Units:
    """Lengths count in `unit`, and weights in `rider`. The budget k is no part of this.

    An infinite length is stored as `infinite`, which is above any sum of three finite ones. So a
    route is infinite just when its sum reaches that.
    """

    unit: Fraction
    infinite: int
    walking: Measure
    riding: Measure
    places: Integers
    """The walking ruler's number of each point at which a trip starts or ends."""
    ends: Integers
    """The place by side (origin, then destination) and trip."""
    order: Integers
    """The trips, with similar ones together. Places are numbered as they are met in it."""
    rider: Fraction
    weights: Integers

    @property
    def kind(self) -> type[np.int32] | type[np.int64]:
        """32 bits for a length, if a sum of three fits in those."""
        return np.int32 if 3 * self.infinite < 2**31 else np.int64

    @cached_property
    def walk(self) -> Integers:
        """Each trip's cost on foot."""
        lengths = self.walking.ruler.between(*self.places[self.ends])
        return self.stored(lengths, self.walking)

    @cached_property
    def longest_walk(self) -> Integers:
        return self.reach(self.walk)

    def reach(self, costs: Integers) -> Integers:
        """By place, a walk to a stop that is too long for any route below its trip's cost.

        With rides at s times the walk, a route costs at least s times the trip's walk, plus
        1 − s times the walk to either stop. So from s = 1 up, no route beats walking.
        """
        on_foot, aboard, too_long = self.walking.factor, self.riding.factor, costs
        if self.riding.ruler is self.walking.ruler and aboard >= on_foot:
            too_long = np.zeros_like(costs)
        elif self.riding.ruler is self.walking.ruler and aboard:
            too_long = self.walk - (self.walk - costs) * (on_foot // (on_foot - aboard))
        longest = np.zeros(len(self.places), np.int64)
        for side in self.ends:
            np.maximum.at(longest, side, too_long)
        return longest

    def stored(self, lengths: Integers, measure: Measure) -> Integers:
        return np.where(lengths < 0, self.infinite, lengths * measure.factor)

    def memory(self, stops: int) -> int:
        """About the most bytes that placing and auditing so many candidates will take."""
        nodes = stops * 4 // 3
        rides = nodes * nodes * (2 if self.riding.ruler.directed else 1)
        sizes = (self.walking, nodes * len(self.places)), (self.riding, rides)
        entries = sum(size for measure, size in sizes if measure.has_table(size))
        return entries * np.dtype(self.kind).itemsize + BYTES_A_TRIP * len(self.weights)


def units(instance: Instance) -> Units:
    """Raises `NotApplicableError` for square roots, or for numbers that 64 bits cannot hold."""
    trips = instance.trips
    origins, destinations = [x.origin for x in trips], [x.destination for x in trips]
    walker = ruler(instance.walk, chain(instance.stops, origins, destinations))
    rider, ride_unit = _transit(instance, walker)
    unit = _common_unit([walker.unit, ride_unit])
    per_walk, per_ride = int(walker.unit / unit), int(ride_unit / unit)
    infinite = 3 * max(1, walker.most * per_walk, rider.most * per_ride, per_walk, per_ride) + 1
    require_fits(3 * infinite, "the lengths, over their common denominator,")
    each, weights = whole_weights(instance)
    points = walker.numbers(chain(origins, destinations)).reshape(2, -1)
    order = _neighbours_together(walker, points)
    met = points[:, order].T.ravel()
    places = met[np.sort(np.unique(met, return_index=True)[1])]
    number = np.empty(places.max() + 1, np.int64)
    number[places] = np.arange(len(places))
    measures = Measure(walker, per_walk), Measure(rider, per_ride)
    return Units(unit, infinite, *measures, places, number[points], order, each, weights)


def _neighbours_together(walker: Ruler, points: Integers) -> Integers:
    """The trips along a Z-order curve through the ranks of their four coordinates."""
    if not walker.plane:
        return np.arange(points.shape[1])
    key, at = np.zeros(points.shape[1], np.int64), walker.plane.at
    by_point = (at.argsort(axis=0).argsort(axis=0) << CURVE_BITS) // len(at)
    ranks = [by_point[side, axis] for side in points for axis in (0, 1)]
    for bit in reversed(range(CURVE_BITS)):
        for rank in ranks:
            key = 2 * key + (rank >> bit & 1)
    return key.argsort(kind="stable")


def whole_weights(instance: Instance) -> tuple[Fraction, Integers]:
    """The riders that a weight of 1 stands for, and each trip's weight."""
    ratios = [trip.riders.as_integer_ratio() for trip in instance.trips]
    each = _common_unit(Fraction(*ratio) for ratio in set(ratios))
    top, bottom = each.as_integer_ratio()
    weights = [p // top * (bottom // q) for p, q in ratios]
    require_fits(2 * sum(weights), "the riders, over their common denominator,")
    return each, np.array(weights, np.int64)


def _transit(instance: Instance, walker: Ruler) -> tuple[Ruler, Fraction]:
    """The ruler for rides, and the cost of one of its units."""
    if not isinstance(instance.transit, Scale):
        own = ruler(instance.transit, instance.stops)
        return own, own.unit
    factor = instance.transit.factor
    if not isinstance(factor, Fraction):
        raise NotApplicableError("the transit scale has a square root")
    return walker, factor * walker.unit


def _common_unit(given: Iterable[Fraction]) -> Fraction:
    """The largest number of which all are whole multiples."""
    values = list(given)
    return Fraction(gcd(*(x.numerator for x in values)), denominator(values, "the numbers"))
