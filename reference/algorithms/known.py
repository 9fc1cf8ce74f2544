"""What an algorithm is known to be. A subclass may do anything, so only an exact type counts."""

from fractions import Fraction

from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.algorithms.rules import Rule
from reference.numbers import ONE
from reference.price_shapes import proportional
from reference.prices import radius


def rule_of(algorithm: object) -> Rule | None:
    """The rule that gives just the algorithm's runs, or None if it is a black box."""
    if type(algorithm) is Rule:
        return algorithm
    known = type(algorithm) in (GC, ECA, Hybrid, RepairedHybrid)
    return algorithm.rule if known and isinstance(algorithm, GC | ECA | Hybrid) else None


def priced_by(algorithm: object) -> Rule | None:
    """The rule by whose prices it opens stops. Fractional GC has those of GC, but other runs."""
    return GC().rule if type(algorithm) is FractionalGC else rule_of(algorithm)


def recognised(algorithm: object) -> object:
    """For a rule that opens the same stops as a named algorithm, that one. Else the algorithm.

    Its prices must be the same functions, apart from a common factor, which only scales radii.
    """
    if type(algorithm) is not Rule or not algorithm.rational:
        return algorithm
    rule, prices = algorithm, algorithm.prices
    at_one = {key: radius(price, ONE, ONE) for key, price in prices.items()}
    scale = at_one.get("pair") or at_one["stop"]
    lam = scale / at_one.get("end_leaves", scale)
    candidates: list[GC | ECA | Hybrid] = [GC(), ECA(pair_rule=rule.pair_rule, loops=rule.loops)]
    if isinstance(lam, Fraction) and lam <= 1:
        kind = RepairedHybrid if rule.withdraws else Hybrid
        candidates.append(kind(lam, pair_rule=rule.pair_rule, loops=rule.loops))
    for candidate in candidates:
        theirs = candidate.rule.prices
        alike = candidate.rule.loops == rule.loops and theirs.keys() == prices.keys()
        if alike and all(proportional(prices[key], scale, theirs[key]) for key in prices):
            return candidate
    return algorithm
