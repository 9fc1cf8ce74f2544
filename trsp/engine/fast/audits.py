"""The JR and PF audits, with the reference's ratio and witness.

The ratio rises from witness to witness until no deviation beats it. A probe somewhat above the
present ratio saves steps, and only the search just above it can end the audit. Once it
rises only slowly, the stops around the latest witness are searched on their own first.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from math import lcm
from typing import NamedTuple

import numpy as np

from reference.audits import Verdict, Witness, needed_for
from reference.closest_call import ClosestCall
from reference.instance import Instance
from reference.number_text import format_decimal
from reference.numbers import ONE, ZERO, Number
from trsp.engine.fast import gains
from trsp.engine.fast.kernels import Buyers, Question
from trsp.engine.fast.limits import LARGEST
from trsp.engine.fast.offers import first_opening, heaviest
from trsp.engine.fast.routes import riding
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.scaled import Scaled
from trsp.engine.progress import report

NEARBY = 64
"""So many candidates count as being around a stop."""

SAMPLE = 50_000
"""Of many trips, about so many give a first guess at the closest call."""


def audit(scaled: Scaled, instance: Instance, placement: Sequence[int], *, pairs: bool) -> Verdict:
    """JR with `pairs`, and otherwise PF."""
    name = "JR" if pairs else "PF"

    def quota(stops: Sequence[int]) -> int:
        return scaled.weight_of(needed_for("jr", instance, scaled.names_of(stops)))

    def prices(stops: Sequence[int]) -> Integers:
        if pairs:
            return scaled.costs(stops)
        near = np.full(scaled.units.ends.size, scaled.infinite)
        for stop in stops:
            np.minimum(near, scaled.gaps([stop], slice(None)).ravel(), out=near)
        return near

    old, least = prices(placement), scaled.weight_of(instance.quota)
    weights = scaled.weights if pairs else np.tile(scaled.weights, 2)
    rate = instance.quota / scaled.units.rider / (2 if pairs else 1)
    fees = _fees(scaled, instance, rate) if instance.prices else None

    def deviation(limits: Integers, *, first: bool) -> tuple[int, ...]:
        report(f"{name} audit: the ratio is at least {format_decimal(ratio)}", 0, None)
        if fees:
            return _affordable(scaled, limits, fees, pairs=pairs, first=first)
        found = _deviation(among, limits, weights, least, pairs=pairs, first=first)
        return tuple(scaled.numbers_of(among.names_of(found)))

    ratio: Number = ONE
    leap, among, overshot = Fraction(0), scaled, False
    while isinstance(ratio, Fraction):
        limits = gains.limits(scaled, old, ratio * (1 + leap), strictly=True)
        if stops := deviation(limits, first=False):
            ratio = gains.level(scaled, old, prices(stops), weights, quota(stops))
            if overshot and not leap and among is scaled and not fees:
                among = _around(scaled, stops)
            leap = max(2 * leap, Fraction(1, 64))
        elif leap:
            leap, overshot = leap / 4 if leap > Fraction(1, 32) else Fraction(0), True
        elif among is not scaled:
            among = scaled
        else:
            break
    if ratio == 1:
        return Verdict(ONE, None)
    limits, among = gains.limits(scaled, old, ratio, strictly=False), scaled
    stops = deviation(limits, first=True)
    assert stops
    gaining = prices(stops) <= limits
    members = np.flatnonzero(gaining if pairs else gaining.reshape(2, -1).T).tolist()
    return Verdict(ratio, Witness(scaled.names_of(stops), tuple(members)))


def _around(scaled: Scaled, stops: Sequence[int]) -> Scaled:
    """With only the candidates that are nearest to these, if that is far fewer."""
    if len(scaled.stops) < 16 * NEARBY:
        return scaled
    ruler = scaled.units.walking.ruler
    every = ruler.numbers(scaled.stops)
    walks = ruler.towards(every)(every[list(stops)]).astype(np.uint64)  # No path is then farthest.
    return Scaled(scaled.units, scaled.names_of(np.unique(walks.argsort()[:, :NEARBY])))


def closest_call(scaled: Scaled, instance: Instance, placement: Sequence[int]) -> ClosestCall:
    limits = scaled.costs(placement) - 1

    def gainers(pair: tuple[int, ...]) -> Integers:
        return np.flatnonzero(scaled.costs(pair) <= limits)

    def weight(pair: tuple[int, ...]) -> int:
        return int(scaled.weights[gainers(pair)].sum())

    if scaled.is_small:
        pair = _best(_gaining(scaled, limits, 1, pairs=True))
    else:
        report("finding the largest group that would gain from a pair", 0, None)
        step, pair = len(limits) // SAMPLE, ()
        if step > 1:
            pair = heaviest(scaled, np.where(np.arange(len(limits)) % step, -1, limits), 1)
        pair = heaviest(scaled, limits, max(1, weight(pair)))
    if not pair:
        return ClosestCall((), (), ZERO)
    tried = ZERO
    while instance.prices:
        rate = weight(pair) / instance.price(scaled.names_of(pair))
        if rate <= tried:
            break
        # A pair with weight to spare at this one's rate has a higher rate.
        fees, tried = _fees(scaled, instance, rate), rate
        pair = _affordable(scaled, limits, fees, pairs=True, first=False)
    names, riders = scaled.names_of(pair), weight(pair) * scaled.units.rider
    share = riders / needed_for("jr", instance, names)
    return ClosestCall(names, tuple(gainers(pair).tolist()), share)


def _best(weighed: Iterator[tuple[tuple[int, ...], int]]) -> tuple[int, ...]:
    """The first of the heaviest."""
    return max(weighed, key=lambda x: x[1], default=((), 0))[0]


class _Fees(NamedTuple):
    """The weight that pays for each stop, times a `factor` that makes all whole."""

    whole: list[int]
    factor: int


def _fees(scaled: Scaled, instance: Instance, rate: Fraction) -> _Fees:
    """At so much weight for each unit of price."""
    fees = [rate * instance.price([stop]) for stop in scaled.stops]
    factor = lcm(*(fee.denominator for fee in fees))
    return _Fees([int(fee * factor) for fee in fees], factor)


def _affordable(
    scaled: Scaled, limits: Integers, fees: _Fees, *, pairs: bool, first: bool
) -> tuple[int, ...]:
    """A pair, or a stop, that brings its fees within their limits: the `first` such, or else the
    first of those with most to spare."""
    (whole, factor), size = fees, 2 if pairs else 1
    even = 2 * max(whole)  # With its bonuses, this is what just brings its fees.
    if not scaled.is_small and 4 * factor * scaled.total_weight + even < LARGEST:
        return heaviest(
            scaled,
            limits,
            even,
            pairs=pairs,
            factor=2 * factor // size,
            bonuses=[even // 2 - fee for fee in whole],
            enough=even if first else LARGEST,
        )
    least = min(max(1, size * min(whole) // factor), LARGEST)
    if not scaled.is_small and not heaviest(scaled, limits, least, pairs=pairs):
        return ()
    spare = (
        (stops, factor * weight - sum(whole[stop] for stop in stops))
        for stops, weight in _gaining(scaled, limits, least, pairs=pairs)
    )
    return _best(islice((x for x in spare if x[1] >= 0), 1 if first else None))


def _gaining(
    scaled: Scaled, limits: Integers, least: int, *, pairs: bool
) -> Iterator[tuple[tuple[int, ...], int]]:
    """In order, each pair or stop that brings the least weight within their limits, and theirs."""
    count, weights = len(scaled.stops), np.tile(scaled.weights, 1 if pairs else 2)
    gaps, waiting = scaled.gaps(range(count), slice(None)), np.flatnonzero(limits >= 0)
    if pairs:
        gaps, limits, weights = gaps.take(waiting, axis=2), limits[waiting], weights[waiting]
    for a in range(count):
        report("weighing each deviation", a, count)
        later = range(a + 1, count)
        prices = riding(scaled, a, later, gaps[a:]) if pairs else gaps[a].reshape(1, -1)
        within = (prices <= limits) @ weights
        for n in np.flatnonzero(within >= least).tolist():
            yield (a, later[n]) if pairs else (a,), int(within[n])


def _deviation(
    scaled: Scaled, limits: Integers, weights: Integers, quota: int, *, pairs: bool, first: bool
) -> tuple[int, ...]:
    """A pair, or a stop, that brings a quota within their limits: the `first` such, or any."""
    if scaled.is_small:
        return _best(islice(_gaining(scaled, limits, quota, pairs=pairs), 1 if first else None))
    radius = scaled.infinite
    staying, closed = np.full(len(limits), radius + 1), np.zeros(len(scaled.stops), bool)
    question = Question(pairs, Buyers(limits, staying, weights, quota, 1, closed))
    found, _ = first_opening(scaled, question, radius, radius, any_will_do=not first)
    return found[1] if found else ()
