"""Claims about λ-Hybrid (Section 5). The functions f, g and h are in `counterexamples.bounds`."""

from fractions import Fraction

from counterexamples import beyond, paper
from counterexamples.bounds import SILVER, f, g, h
from proofs_check import closed_forms, sampled
from proofs_check.claims import Claim
from proofs_check.closed_forms import HEXAGONS, F, G, H
from proofs_check.entries.beyond import against_corollary
from proofs_check.families.limits import HYBRID, Deviation, Family, covering
from proofs_check.families.ranges import DELTA, Interval
from proofs_check.proofs import faulty_steps, outcomes, published, representation
from proofs_check.replays import JR, PF, core, core_by, replay
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.readings import Reading

_EPS, _TENTH, _QUARTER, _HALF = (Fraction(1, n) for n in (1000, 10, 4, 2))
_NEAR_CROSSING = Fraction(12, 25)


_JOINT, _ALONE = [Reading(pair_rule="joint")], [Reading(pair_rule="alone")]
_CORNERS = " ".join(beyond.hexagons().stops)

_reaches_f = Family(
    paper.figure8, HYBRID, "y1 y2", Deviation("t1 t2", range(4), 1, F), Interval("0.44", "1")
)
_reaches_g = Family(
    beyond.hybrid_worst, HYBRID, "y", Deviation("t1 t2", range(3), 1, G), Interval("0", "1")
)
_passes_f = Family(
    beyond.hybrid_worst,
    HYBRID,
    "y",
    Deviation("t1 t2", range(3), 1, G, beats=F),
    Interval("0", "0.44"),
)
_ALL = Interval("0", "1")
_f_is_reached = covering(_ALL, _passes_f, _reaches_f)
_hexagons = Family(
    beyond.hexagons,
    HYBRID,
    "",
    Deviation(_CORNERS, range(13), 2, HEXAGONS, beats=H),
    Interval("0", "1/2"),
)
_table4 = Family(
    paper.table4,
    HYBRID,
    "t2 t4",
    Deviation("t1 t3", (0, 1), 2 - DELTA, closed_forms.SILVER, beats=H),
    Interval("1/2", "1"),
)
_unbounded_at_0 = replay(beyond.hybrid_zero, Hybrid(0), JR, "exactly", "inf")


def _table7(low: str, high: str, readings: list[Reading], *, works: bool) -> Family:
    deviation = Deviation("t1 t2 t3 t4", range(4), 2 - DELTA, H) if works else None
    return Family(
        paper.table7,
        HYBRID,
        "c1 c2 c3 c4",
        deviation,
        Interval(low, high),
        readings,
        never=not works,
    )


CLAIMS = (
    Claim(
        "thm4.upper",
        "Theorem 4",
        "For every λ in [0, 1], λ-Hybrid satisfies f(λ)-JR.",
        "refuted",
        refuted_by=[
            replay(beyond.hybrid_small, Hybrid(_TENTH), JR, "above", f(_TENTH)),
            replay(
                beyond.hybrid_worst,
                Hybrid(_NEAR_CROSSING),
                JR,
                "above",
                f(_NEAR_CROSSING),
                lam="12/25",
            ),
            replay(beyond.hybrid_no_walkers, Hybrid(_TENTH), JR, "above", f(_TENTH)),
            _unbounded_at_0,
        ],
        backed_by=[
            faulty_steps.theorem4,
            closed_forms.hybrid_f,
            closed_forms.hybrid_one_stop_open,
            closed_forms.f_curve,
            closed_forms.one_stop_open_curve,
        ],
        note="Case (b) of the proof takes the second endpoint to leave with a stop within r_T. "
        "Its trip may instead retire by cost, as late as r_T/λ.",
        correction="The guarantee is max(f, g), which is f from λ* ≈ 0.48684 up: see "
        "new.hybrid-jr. At λ = 0 there is none. The repaired Hybrid has f at every λ: see "
        "new.repaired-hybrid-jr.",
    ),
    Claim(
        "thm4.tight",
        "Theorem 4",
        "For every λ in [0, 1] and ε > 0, λ-Hybrid can violate (f(λ)−ε)-JR.",
        "holds",
        shown_by=[_f_is_reached, _unbounded_at_0],
        note="Figure 8 shows this from λ = 0.44 up. Up to 0.437 a pair opens first. There the "
        "true ratio is above f, so the statement stands, though f is then no upper bound.",
        backed_by=[
            replay(paper.figure8, Hybrid(_HALF), JR, "above", f(_HALF) - 2 * _EPS),
            Family(paper.figure8, HYBRID, "t1 y2", lam=Interval("0", "0.437")),
        ],
    ),
    Claim(
        "lemma2",
        "Lemma 2",
        "For every λ in (0, 1], λ-Hybrid is g(λ)-PF for the endpoints.",
        "refuted",
        refuted_by=[
            replay(beyond.lone_walker, Hybrid(lam), PF, "above", g(lam))
            for lam in (_TENTH, _HALF, Fraction(1))
        ],
        backed_by=[
            Family(beyond.lone_walker, HYBRID, "", lam=Interval("0", "1")),
            faulty_steps.lemma2,
            closed_forms.hybrid_g,
            closed_forms.g_curve,
        ],
        note="The proof takes every endpoint to leave with an open stop nearby. A trip that "
        "walks retires with none.",
        correction="The printed algorithm has no bounded PF ratio at any λ. The repaired "
        "Hybrid has g: see new.repaired-hybrid-core.",
    ),
    Claim(
        "cor1",
        "Corollary 1",
        "For every λ in (0, 1], λ-Hybrid is in the (2, g(λ))-core.",
        "refuted",
        refuted_by=[
            replay(beyond.hexagons, Hybrid(_QUARTER), core_by("2"), "above", g(_QUARTER)),
            *against_corollary,
        ],
        note="Its proof rests on Lemma 2. It is false at every λ: see new.hybrid-core-floor.",
        correction="It is true of the repaired Hybrid: see new.repaired-hybrid-core.",
    ),
    Claim(
        "prop6",
        "Proposition 6",
        "For every λ in (0, 1] and δ, ε > 0, λ-Hybrid can miss the (2−δ, h(λ)−ε)-core.",
        "holds",
        shown_by=[covering(_ALL, _hexagons, _table4)],
        backed_by=[
            closed_forms.hybrid_h,
            closed_forms.h_curve,
            replay(
                paper.table7,
                Hybrid("3/4"),
                core_by("19/10", "t1 t2 t3 t4"),
                "exactly",
                h(Fraction(3, 4)) - _EPS,
                readings=_JOINT,
            ),
            _table7("0.68", "1", _JOINT, works=True),
            _table7("0.34", "0.67", _JOINT, works=False),
            _table7("0", "0.33", _JOINT, works=False),
            _table7("0.34", "1/2", _ALONE, works=True),
            _table7("1/2", "1", _ALONE, works=True),
            _table7("0", "0.33", _ALONE, works=False),
        ],
        note="Table 7 shows this from λ = 0.68 up under the pair rule joint, and from 0.34 "
        "up under alone. Up to 0.67 and 0.33 its run is another. The hexagons cover λ ≤ 1/2 "
        "instead, and Table 4 covers the rest.",
    ),
    Claim(
        "remark2",
        "Remark 2",
        "For every λ in [1/2, 1] and δ, ε > 0, λ-Hybrid can miss the (2−δ, 1+√2−ε)-core.",
        "holds",
        shown_by=[covering(Interval("1/2", "1"), _table4)],
        backed_by=[
            replay(paper.table4, Hybrid(_HALF), core("19/10"), "exactly", SILVER - _EPS),
            closed_forms.h_meets_silver,
        ],
        note="This beats Proposition 6 above λ = 1/2. The text before the remark says √2/2.",
    ),
    Claim(
        "new.hybrid-jr",
        "not in the paper",
        "Under null transit and for every λ in (0, 1], λ-Hybrid satisfies max(f(λ), g(λ))-JR.",
        "holds",
        shown_by=[representation.hybrid_jr],
        backed_by=[
            closed_forms.f_meets_g,
            sampled.hybrid_jr,
            published.hybrid,
            published.formulas,
            outcomes.OUTCOMES,
        ],
    ),
    Claim(
        "new.hybrid-jr-tight",
        "not in the paper",
        "For every λ in (0, 1] and ε > 0, λ-Hybrid can violate (max(f(λ), g(λ))−ε)-JR.",
        "holds",
        shown_by=[covering(_ALL, _reaches_g), _f_is_reached],
        note="One family tends to g at every λ. The other tends to f from λ = 0.44 up, and f is "
        "the larger only from λ* ≈ 0.48684 up.",
    ),
)
