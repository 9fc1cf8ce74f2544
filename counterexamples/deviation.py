"""Replay one given deviation, which is quick even where a whole audit is not."""

from collections.abc import Collection
from fractions import Fraction

from reference.cost import costs
from reference.instance import Instance, require_placement
from reference.numbers import ONE, Number, gain
from reference.quota import level_at_quota


def deviation_ratio(
    instance: Instance,
    placement: Collection[str],
    deviation: Collection[str],
    alpha: Fraction = ONE,
) -> Number:
    """The gain of the best group that can afford the deviation: a floor for the core ratio.

    For a pair at α = 1, it is a floor for the JR ratio.
    """
    old = costs(instance, require_placement(instance, placement))
    gains = map(gain, old, costs(instance, require_placement(instance, deviation)))
    weighted = zip(gains, (trip.riders for trip in instance.trips), strict=True)
    price = alpha * len(deviation) * instance.riders / instance.k
    ratio = level_at_quota(weighted, price, descending=True)
    return ONE if ratio is None else ratio
