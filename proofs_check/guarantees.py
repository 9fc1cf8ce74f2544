"""What an algorithm promises on a given instance. Loads no solver."""

from dataclasses import dataclass
from fractions import Fraction
from math import floor
from typing import Literal

from counterexamples.bounds import GC_JR, SILVER, f, g
from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.line import Dictator, LineSweep, positions
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.instance import Instance
from reference.numbers import ONE, Number, Surd


@dataclass(frozen=True)
class Guarantee:
    """No valid run has a larger ratio, by the ledger's `claim`. The core is that of α = 2."""

    audit: Literal["jr", "core", "pf"]
    ratio: Number
    claim: str


def guarantees(algorithm: object, instance: Instance) -> tuple[Guarantee, ...]:
    """The bounds whose hypotheses the instance meets. With transit costs, only ECA has one."""
    if isinstance(algorithm, ECA):
        return (Guarantee("jr", SILVER, "thm3.upper"),)
    if not instance.null_transit:
        return ()
    if isinstance(algorithm, GC):
        return (
            Guarantee("jr", GC_JR, "thm2.upper"),
            Guarantee("core", SILVER, "prop2.upper"),
            Guarantee("pf", SILVER, "prop2.upper"),
        )
    if isinstance(algorithm, RepairedHybrid):
        below, above = _around(algorithm.lam)
        jr = Guarantee("jr", f(above), "new.repaired-hybrid-jr")
        if below == 0:
            return (jr,)
        claim = "new.repaired-hybrid-core"
        return jr, Guarantee("core", g(below), claim), Guarantee("pf", g(below), claim)
    if isinstance(algorithm, Hybrid) and algorithm.lam > 0:
        return (Guarantee("jr", hybrid_jr(algorithm.lam), "new.hybrid-jr"),)
    if isinstance(algorithm, Dictator):
        return Guarantee("core", ONE, "thm1"), Guarantee("pf", ONE, "thm5")
    if isinstance(algorithm, LineSweep) and _every_endpoint_has_a_stop(instance):
        return Guarantee("core", ONE, "thm1"), Guarantee("pf", ONE, "prop9")
    return ()


def hybrid_jr(lam: Number) -> Number:
    """max(f, g), of which f rises with λ and g falls."""
    below, above = _around(lam)
    return max(f(above), g(below))


def _around(lam: Number) -> tuple[Fraction, Fraction]:
    """An irrational λ would nest the roots, so its bounds are taken at fractions close by."""
    if isinstance(lam, Fraction):
        return lam, lam
    assert isinstance(lam, Surd)
    unit = Fraction(1, 10**6)
    while lam < unit * 1000:
        unit /= 1000
    steps = lam / unit
    assert isinstance(steps, Surd)
    return floor(steps) * unit, (floor(steps) + 1) * unit


def _every_endpoint_has_a_stop(instance: Instance) -> bool:
    at = positions(instance)
    return {at[x.place] for x in instance.datapoints} <= {at[stop] for stop in instance.stops}
