"""The paper's ratios as exact numbers. The ledger derives each from its max-min problem."""

from fractions import Fraction

from reference.numbers import Number, sqrt

SILVER: Number = 1 + sqrt(2)
"""ECA's JR ratio, and Greedy Capture's PF and core ratios."""

GC_JR: Number = 2 + sqrt(5)

NULL_TRANSIT_LOWER: Number = (1 + sqrt(3)) / 2
"""The JR ratio that no algorithm can beat under null transit, by Proposition 3."""

NULL_TRANSIT_FLOOR, TRANSIT_FLOOR = Fraction("1.566"), Fraction("2.163")
"""The same by the ledger's own instances: under null transit, and with transit costs."""

CLUSTERING_LOWER = Fraction(3)
"""The JR ratio that no clustering algorithm can beat."""


def f(lam: Fraction) -> Number:
    """The JR ratio that Theorem 4 claims for λ-Hybrid."""
    return (lam + 3 + sqrt(lam**2 + 10 * lam + 9)) / 2


def g(lam: Fraction) -> Number:
    """The PF and core ratios that Lemma 2 and Corollary 1 claim for λ-Hybrid."""
    return (sqrt(lam**2 + 6 * lam + 1) + lam + 1) / (2 * lam)


def h(lam: Fraction) -> Number:
    """The core ratio that λ-Hybrid cannot beat, by Proposition 6."""
    return (sqrt(4 * lam**2 + 12 * lam + 1) + 2 * lam + 1) / (4 * lam)


def hybrid_core_floor(lam: Fraction) -> Number:
    """The core ratio at α = 2 that λ-Hybrid is known to approach, by the ledger's families."""
    if lam < Fraction(1, 2):
        return (1 + 2 * lam) / (2 * lam**2)
    return (1 + lam) / lam**2 if lam <= Fraction(3, 4) else 1 + sqrt(2 + 4 / (3 * lam))
