"""Claims about Greedy Capture, and about clustering algorithms at large (Section 3)."""

from fractions import Fraction

from counterexamples import bounds, paper
from proofs_check import adversaries, closed_forms, sampled
from proofs_check.claims import Claim
from proofs_check.families import limits
from proofs_check.families.limits import Deviation, Family
from proofs_check.families.ranges import DELTA
from proofs_check.proofs import budget, outcomes, proportionality, published, representation
from proofs_check.replays import JR, Measure, core, replay
from reference.algorithms.gc import GC

_EPS = Fraction(1, 1000)
_UNSPENT = Measure("the unspent budget", lambda instance, stops: Fraction(instance.k - len(stops)))

CLAIMS = (
    Claim(
        "thm1",
        "Theorem 1",
        "Under null transit, a placement that is ρ-PF for the endpoints is in the (2, ρ)-core.",
        "holds",
        shown_by=[proportionality.pf_bounds_core],
        backed_by=[sampled.pf_bounds_core],
    ),
    Claim(
        "prop2.upper",
        "Proposition 2",
        "GC is (1+√2)-PF, and so under null transit it is in the (2, 1+√2)-core.",
        "holds",
        shown_by=[proportionality.gc_pf],
        needs=["thm1"],
        backed_by=[closed_forms.silver, sampled.gc_pf, published.gc_pf, outcomes.OUTCOMES],
    ),
    Claim(
        "prop2.tight",
        "Proposition 2",
        "For all δ, ε > 0, GC can miss the (2−δ, 1+√2−ε)-core.",
        "holds",
        shown_by=[
            Family(
                paper.table4,
                limits.GC,
                "t2 t4",
                Deviation("t1 t3", (0, 1), 2 - DELTA, closed_forms.SILVER),
            )
        ],
        backed_by=[replay(paper.table4, GC(), core("19/10"), "exactly", bounds.SILVER - _EPS)],
        note="Table 4 gives a gain of exactly 1+√2−ε, and a violation must be strict: build it "
        "with ε/2.",
    ),
    Claim(
        "fn4",
        "Footnote 4",
        "GC can end with stops unspent. If each stop takes exactly one quota, all k open, given "
        "k candidates and finite distances.",
        "holds",
        shown_by=[replay(paper.table4, GC(), _UNSPENT, "exactly", 3), budget.fractional_spends_all],
        needs=["new.budget"],
        backed_by=[sampled.fractional_spends_all],
        note="The footnote leaves the two conditions unsaid.",
    ),
    Claim(
        "fn5",
        "Footnote 5",
        "GC is not in the (1, ρ)-core for any ρ.",
        "holds",
        shown_by=[replay(paper.footnote5, GC(), core("1"), "exactly", "inf")],
        general=False,
    ),
    Claim(
        "thm2.upper",
        "Theorem 2",
        "Under null transit, GC satisfies (2+√5)-JR.",
        "holds",
        shown_by=[representation.gc_jr],
        backed_by=[
            closed_forms.gc_jr,
            closed_forms.gc_one_stop_open,
            sampled.gc_jr,
            published.gc_jr,
            outcomes.OUTCOMES,
        ],
    ),
    Claim(
        "thm2.tight",
        "Theorem 2",
        "For every ε > 0, GC can violate (2+√5−ε)-JR.",
        "holds",
        shown_by=[
            Family(
                paper.figure7,
                limits.GC,
                "y1 y2",
                Deviation("t1 t2", range(4), 1, closed_forms.GC_JR),
            )
        ],
        backed_by=[replay(paper.figure7, GC(), JR, "above", bounds.GC_JR - _EPS)],
    ),
    Claim(
        "prop4",
        "Proposition 4",
        "No clustering algorithm guarantees a JR ratio below 3.",
        "holds",
        shown_by=[adversaries.pairing_beats_clustering],
        general=False,
    ),
    Claim(
        "remark1",
        "Remark 1",
        "With transit costs, no clustering algorithm has a bounded JR ratio.",
        "holds",
        shown_by=[adversaries.transit_beats_clustering],
        backed_by=[replay(paper.remark1, GC(), JR, "exactly", 501, default_run=True)],
        general=False,
        note="The remark cites an example that the text does not contain. The construction "
        "remark1 stands in for it.",
    ),
)
