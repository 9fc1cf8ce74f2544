"""Results on both Hybrids and on fractional GC, which the paper's v1 does not have."""

from fractions import Fraction

from sympy import Rational

from counterexamples import beyond, bounds, paper
from counterexamples.construction import Construction
from proofs_check import closed_forms, sampled
from proofs_check.claims import Claim
from proofs_check.closed_forms import Expr
from proofs_check.families.limits import FRACTIONAL_GC, HYBRID, Deviation, Family, covering
from proofs_check.families.ranges import DELTA, Interval
from proofs_check.proofs import outcomes, published, repair, representation
from proofs_check.replays import JR, PF, core, core_by, replay
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.repaired_hybrid import RepairedHybrid

_SOURCE = "not in the paper"
_EPS, _TENTH, _HALF = Fraction(1, 1000), Fraction(1, 10), Fraction(1, 2)


def _breaks_corollary(construction: Construction, opens: str, limit: Expr, lam: Interval) -> Family:
    """All trips deviate to all stops."""
    instance = construction()
    everyone, above_g = range(len(instance.trips)), closed_forms.G + Rational(1, 10)
    deviation = Deviation(" ".join(instance.stops), everyone, 2, limit, beats=above_g)
    return Family(construction, HYBRID, opens, deviation, lam)


_CORE_FAMILIES = (
    _breaks_corollary(beyond.chains, "", closed_forms.CHAINS, Interval("0", "1/2")),
    _breaks_corollary(beyond.long_spokes, "hub", closed_forms.LONG_SPOKES, Interval("1/2", "3/4")),
    _breaks_corollary(beyond.short_spokes, "hub", closed_forms.SHORT_SPOKES, Interval("3/4", "1")),
)
against_corollary = (
    replay(beyond.long_spokes, Hybrid(_HALF), core_by("2"), "above", bounds.g(_HALF)),
    replay(beyond.short_spokes, Hybrid(1), core("2"), "above", bounds.SILVER),
)

CLAIMS = (
    Claim(
        "new.hybrid-core-floor",
        _SOURCE,
        "For every λ in (0, 1], λ-Hybrid's core ratio at α = 2 can come as near as one likes to "
        "a value of at least g(λ)+1/10: (2λ+1)/(2λ²) up to λ = 1/2, (λ+1)/λ² from there to 3/4, "
        "and 1+√(2+4/(3λ)) from there.",
        "holds",
        shown_by=[covering(Interval("0", "1"), *_CORE_FAMILIES)],
        backed_by=[
            replay(beyond.chains, Hybrid(_HALF), core_by("2"), "above", bounds.g(_HALF)),
            *against_corollary,
        ],
    ),
    Claim(
        "new.repaired-hybrid-core",
        _SOURCE,
        "For every λ in (0, 1], the repaired Hybrid is g(λ)-PF, and so under null transit it is "
        "in the (2, g(λ))-core.",
        "holds",
        shown_by=[repair.repaired_pf],
        needs=["thm1"],
        backed_by=[
            published.repaired_pf,
            published.formulas,
            outcomes.OUTCOMES,
            sampled.repaired_hybrid,
            replay(beyond.lone_walker, RepairedHybrid(), PF, "exactly", 1),
        ],
    ),
    Claim(
        "new.repaired-hybrid-jr",
        _SOURCE,
        "Under null transit and for every λ in [0, 1], the repaired Hybrid satisfies f(λ)-JR.",
        "holds",
        shown_by=[representation.repaired_jr],
        backed_by=[
            published.repaired_jr,
            sampled.repaired_hybrid,
            replay(paper.figure8, RepairedHybrid(), JR, "above", bounds.f(_HALF) - 2 * _EPS),
            *(
                replay(construction, RepairedHybrid(_TENTH), JR, "at most", bounds.f(_TENTH))
                for construction in (beyond.hybrid_small, beyond.hybrid_worst, beyond.late_payer)
            ),
        ],
        note="With new.repaired-hybrid-core, one algorithm has all three guarantees that the paper "
        "states for Hybrid.",
    ),
    Claim(
        "new.fractional-gc",
        _SOURCE,
        "Fractional deactivation improves neither of GC's ratios, 2+√5 for JR and 1+√2 for the "
        "(2−δ)-core, whichever endpoints it deactivates.",
        "holds",
        shown_by=[
            Family(
                beyond.fractional_jr,
                FRACTIONAL_GC,
                "y1 y2",
                Deviation("t1 t2", range(4), 1, closed_forms.GC_JR),
            ),
            Family(
                beyond.fractional_core,
                FRACTIONAL_GC,
                "t2 t4",
                Deviation("t1 t3", (0, 1), 2 - DELTA, closed_forms.SILVER),
            ),
        ],
        backed_by=[
            replay(beyond.fractional_jr, FractionalGC(), JR, "above", bounds.GC_JR - _EPS),
            replay(
                beyond.fractional_core,
                FractionalGC(),
                core("19/10"),
                "exactly",
                bounds.SILVER - _EPS,
            ),
        ],
        note="In both families each stop reaches exactly one quota when it opens, so there is "
        "nothing to choose. Both have infinite distances, as the paper's own do.",
    ),
)
