"""The JR and PF audits, with the reference's ratio and witness.

The ratio rises from witness to witness until no deviation beats it. A probe somewhat above the
present ratio saves steps, and only the search just above it can end the audit.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from reference.audits import Verdict, Witness
from reference.instance import Instance
from reference.numbers import ONE, Number, gain
from reference.quota import level_at_quota
from trsp.fast.offers import Demand
from trsp.fast.rulers import Integers
from trsp.fast.tree import Tree
from trsp.progress import report


def audit(tree: Tree, instance: Instance, placement: Sequence[int], *, pairs: bool) -> Verdict:
    """JR with `pairs`, and otherwise PF."""
    scaled, quota = tree.scaled, tree.scaled.weight_of(instance.quota)

    def prices(stops: Sequence[int]) -> Integers:
        if pairs:
            return scaled.costs(stops)
        return np.array(
            scaled.gap[list(stops)].min(axis=0, initial=scaled.infinite), np.int64
        ).ravel()

    old = prices(placement)
    weights = scaled.weights if pairs else np.tile(scaled.weights, 2)

    def deviation(limits: Integers, *, first: bool) -> tuple[int, ...] | None:
        demand = Demand(tree, pairs, quota, limits, np.full(len(old), scaled.infinite + 1))
        found = demand.first(scaled.infinite, scaled.infinite, any_will_do=not first)
        return found[1] if found else None

    ratio: Number = ONE
    leap = Fraction(0)
    while isinstance(ratio, Fraction):
        limits = _limits(old, scaled.infinite, ratio * (1 + leap), strictly=True)
        if stops := deviation(limits, first=False):
            new = prices(stops)
            gains = [
                (gain(scaled.length(old[x]), scaled.length(new[x])), Fraction(int(weights[x])))
                for x in np.flatnonzero(new <= limits)
            ]
            ratio = level_at_quota(gains, Fraction(quota), descending=True) or ratio
            leap = max(2 * leap, Fraction(1, 64))
            report("raising the ratio", 0, None)
        elif leap:
            leap = leap / 4 if leap > Fraction(1, 32) else Fraction(0)
        else:
            break
    if ratio == 1:
        return Verdict(ONE, None)
    limits = _limits(old, scaled.infinite, ratio, strictly=False)
    stops = deviation(limits, first=True)
    assert stops is not None
    gaining = prices(stops) <= limits
    members = np.flatnonzero(gaining if pairs else gaining.reshape(2, -1).T).tolist()
    return Verdict(ratio, Witness(tuple(scaled.stops[stop] for stop in stops), tuple(members)))


def _limits(old: Integers, infinite: int, ratio: Number, *, strictly: bool) -> Integers:
    """The highest price at which each gains more than the ratio, or at least it. -1 for none."""
    highest = np.zeros(len(old), np.int64)
    if isinstance(ratio, Fraction):
        highest[:] = (old.astype(object) * ratio.denominator - strictly) // ratio.numerator
    return np.where(old >= infinite, infinite - 1, np.where(old == 0, -1, highest))
