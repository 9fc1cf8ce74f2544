"""Results on both Hybrids and on fractional GC, which the paper's v1 does not have."""

from fractions import Fraction

from sympy import Rational

from counterexamples.constructions import beyond, bounds, paper
from counterexamples.constructions.construction import Construction
from proofs_check.ledger.findings import Entry
from proofs_check.ledger.grounds.by_family import approached_by
from proofs_check.ledger.grounds.by_rule import by_rule, by_rule_through
from proofs_check.replays.instances import JR, PF, core, core_by, replay
from proofs_check.symbolic import closed_forms
from proofs_check.symbolic.closed_forms import Expr
from proofs_check.symbolic.limits import FRACTIONAL_GC, HYBRID, Deviation, Family
from proofs_check.symbolic.ranges import DELTA, Interval
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.repaired_hybrid import RepairedHybrid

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

ENTRIES = (
    Entry(
        "new.hybrid-core-floor",
        [approached_by(*_CORE_FAMILIES), *map(approached_by, _CORE_FAMILIES)],
        backed_by=[replay(beyond.chains, Hybrid(_HALF), core_by("2"), "above", bounds.g(_HALF))],
    ),
    Entry(
        "new.repaired-hybrid-core",
        [by_rule_through("thm1"), by_rule],
        backed_by=[
            replay(beyond.lone_walker, RepairedHybrid(), PF, "exactly", 1),
        ],
    ),
    Entry(
        "new.repaired-hybrid-jr",
        [by_rule],
        backed_by=[
            replay(paper.figure8, RepairedHybrid(), JR, "above", bounds.f(_HALF) - 2 * _EPS),
            *(
                replay(construction, RepairedHybrid(_TENTH), JR, "at most", bounds.f(_TENTH))
                for construction in (beyond.hybrid_small, beyond.hybrid_worst, beyond.late_payer)
            ),
        ],
        note="With new.repaired-hybrid-core, one algorithm has all three guarantees that the paper "
        "states for Hybrid.",
    ),
    Entry(
        "new.fractional-gc",
        [
            approached_by(
                Family(
                    beyond.fractional_jr,
                    FRACTIONAL_GC,
                    "y1 y2",
                    Deviation("t1 t2", range(4), 1, closed_forms.GC_JR),
                )
            ),
            approached_by(
                Family(
                    beyond.fractional_core,
                    FRACTIONAL_GC,
                    "t2 t4",
                    Deviation("t1 t3", (0, 1), 2 - DELTA, closed_forms.SILVER),
                )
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
