"""Claims about λ-Hybrid (Section 5). The functions f, g and h are in `counterexamples.bounds`."""

from fractions import Fraction

from counterexamples import beyond, paper
from counterexamples.bounds import SILVER, f, g, h
from proofs_check import closed_forms, sampled
from proofs_check.claims import Check, Claim
from proofs_check.replays import JR, PF, core, core_by, replay
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.readings import Reading

_EPS, _TENTH, _QUARTER, _HALF = (Fraction(1, n) for n in (1000, 10, 4, 2))
_NEAR_CROSSING = Fraction(12, 25)


def _table7(lam: str, reading: Reading, *, works: bool) -> Check:
    ratio = h(Fraction(lam)) - _EPS if works else 1
    measure = core_by("19/10", "t1 t2 t3 t4")
    return replay(
        paper.table7,
        Hybrid(lam),
        measure,
        "exactly",
        ratio,
        readings=[reading],
        default_run=True,
        lam=lam,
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
        ],
        backed_by=[
            closed_forms.hybrid_f,
            closed_forms.hybrid_one_stop_open,
            closed_forms.f_curve,
            closed_forms.one_stop_open_curve,
        ],
        note="Case (b) of the proof takes the second endpoint to leave with a stop within r_T. "
        "Its trip may instead retire by cost, as late as r_T/λ.",
        correction="The guarantee is max(f, g), which is f from λ* ≈ 0.48684 up: see "
        "new.hybrid-jr. At λ = 0 there is none.",
    ),
    Claim(
        "thm4.tight",
        "Theorem 4",
        "For every λ in [0, 1] and ε > 0, λ-Hybrid can violate (f(λ)−ε)-JR.",
        "unsettled",
        backed_by=[
            replay(paper.figure8, Hybrid(_HALF), JR, "above", f(_HALF) - 2 * _EPS),
        ],
    ),
    Claim(
        "lemma2",
        "Lemma 2",
        "For every λ in (0, 1], λ-Hybrid is g(λ)-PF for the endpoints.",
        "refuted",
        refuted_by=[
            replay(beyond.lone_walker, Hybrid(lam), PF, "above", g(lam)) for lam in (_TENTH, _HALF)
        ],
        backed_by=[closed_forms.hybrid_g, closed_forms.g_curve],
        note="The proof takes every endpoint to leave with an open stop nearby. A trip that "
        "walks retires with none.",
    ),
    Claim(
        "cor1",
        "Corollary 1",
        "For every λ in (0, 1], λ-Hybrid is in the (2, g(λ))-core.",
        "refuted",
        refuted_by=[
            replay(beyond.hexagons, Hybrid(_QUARTER), core_by("2"), "above", g(_QUARTER)),
        ],
        backed_by=[closed_forms.hexagons_meet_g],
        note="The hexagons refute it for every λ below about 0.4246. Above that it is unsettled, "
        "since its proof rests on Lemma 2.",
    ),
    Claim(
        "prop6",
        "Proposition 6",
        "For every λ in (0, 1] and δ, ε > 0, λ-Hybrid can miss the (2−δ, h(λ)−ε)-core.",
        "unsettled",
        backed_by=[
            closed_forms.hybrid_h,
            closed_forms.h_curve,
            _table7("3/4", Reading(), works=True),
            _table7("2/5", Reading(pair_rule="alone"), works=True),
            _table7("2/5", Reading(), works=False),
            _table7("1/10", Reading(pair_rule="alone"), works=False),
        ],
    ),
    Claim(
        "remark2",
        "Remark 2",
        "For every λ in [1/2, 1] and δ, ε > 0, λ-Hybrid can miss the (2−δ, 1+√2−ε)-core.",
        "unsettled",
        backed_by=[
            replay(paper.table4, Hybrid(_HALF), core("19/10"), "exactly", SILVER - _EPS),
            closed_forms.h_meets_silver,
        ],
        note="This beats Proposition 6 from λ = 1/2 up. The text before the remark says √2/2.",
    ),
    Claim(
        "new.hybrid-jr",
        "not in the paper",
        "Under null transit and for every λ in (0, 1], λ-Hybrid satisfies max(f(λ), g(λ))-JR.",
        "unsettled",
        backed_by=[closed_forms.f_meets_g, sampled.hybrid_jr],
    ),
)
