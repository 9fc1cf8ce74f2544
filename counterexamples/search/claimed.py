"""The ratios that the paper claims, which a search tries to beat unless it is given another."""

from collections.abc import Sequence
from fractions import Fraction

from counterexamples.bounds import GC_JR, NULL_TRANSIT_LOWER, SILVER, f, g
from counterexamples.target import Property
from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.numbers import ONE, Number


def claimed_ratio(algorithms: Sequence[object], notion: Property) -> Number:
    """The least that is claimed for one of the algorithms, or 1 if nothing is.

    For all placements at once it is the paper's lower bound for JR.
    """
    if not algorithms:
        return NULL_TRANSIT_LOWER if notion == "jr" else ONE
    return min((x for a in algorithms if (x := _claimed(a, notion)) is not None), default=ONE)


def _claimed(algorithm: object, notion: Property) -> Number | None:
    if isinstance(algorithm, GC):
        return GC_JR if notion == "jr" else SILVER
    if isinstance(algorithm, Hybrid) and isinstance(lam := algorithm.lam, Fraction):
        return f(lam) if notion == "jr" else g(lam) if lam else None
    return SILVER if isinstance(algorithm, ECA) and notion == "jr" else None
