"""Claims about λ-Hybrid (Section 5)."""

from fractions import Fraction

from counterexamples.constructions import beyond, paper
from counterexamples.constructions.bounds import SILVER, f, h
from proofs_check.ledger.findings import Entry
from proofs_check.ledger.grounds.by_family import approached_by
from proofs_check.ledger.grounds.by_instance import (
    Counterexample,
    refuted_by,
)
from proofs_check.ledger.grounds.by_rule import by_rule
from proofs_check.replays import faulty_steps
from proofs_check.replays.instances import JR, core, core_by, replay
from proofs_check.symbolic import closed_forms
from proofs_check.symbolic.closed_forms import HEXAGONS, F, G, H
from proofs_check.symbolic.limits import HYBRID, Deviation, Family
from proofs_check.symbolic.ranges import DELTA, Interval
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


_AGAINST_THEOREM = (
    Counterexample(beyond.hybrid_small, Hybrid(_TENTH)),
    Counterexample(beyond.hybrid_worst, Hybrid(_NEAR_CROSSING), {"lam": "12/25"}),
    Counterexample(beyond.hybrid_no_walkers, Hybrid(_TENTH)),
    Counterexample(beyond.hybrid_zero, Hybrid(0)),
)
_AGAINST_LEMMA = [Counterexample(beyond.lone_walker, Hybrid(lam)) for lam in (_HALF, _TENTH, 1)]
_AGAINST_COROLLARY = (
    Counterexample(beyond.short_spokes, Hybrid(1)),
    Counterexample(beyond.long_spokes, Hybrid(_HALF), large=True),
    Counterexample(beyond.hexagons, Hybrid(_QUARTER), large=True),
)

ENTRIES = (
    Entry(
        "thm4.upper",
        [refuted_by(*_AGAINST_THEOREM)],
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
    Entry(
        "thm4.tight",
        [approached_by(_passes_f, _reaches_f, unbounded=beyond.hybrid_zero)],
        backed_by=[
            replay(paper.figure8, Hybrid(_HALF), JR, "above", f(_HALF) - 2 * _EPS),
            Family(paper.figure8, HYBRID, "t1 y2", lam=Interval("0", "0.437")),
        ],
        note="Figure 8 shows this from λ = 0.44 up. Up to 0.437 a pair opens first. There the "
        "true ratio is above f, so the statement stands, though f is then no upper bound.",
    ),
    Entry(
        "lemma2",
        [refuted_by(*_AGAINST_LEMMA)],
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
    Entry(
        "cor1",
        [refuted_by(*_AGAINST_COROLLARY)],
        note="Its proof rests on Lemma 2. It is false at every λ: see new.hybrid-core-floor.",
        correction="It is true of the repaired Hybrid: see new.repaired-hybrid-core.",
    ),
    Entry(
        "prop6",
        [approached_by(_hexagons, _table4)],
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
    Entry(
        "remark2",
        [approached_by(_table4)],
        backed_by=[
            replay(paper.table4, Hybrid(_HALF), core("19/10"), "exactly", SILVER - _EPS),
            closed_forms.h_meets_silver,
        ],
        note="This beats Proposition 6 above λ = 1/2. The text before the remark says √2/2.",
    ),
    Entry(
        "new.hybrid-jr",
        [by_rule],
        backed_by=[closed_forms.f_meets_g],
    ),
    Entry(
        "new.hybrid-jr-tight",
        [approached_by(_reaches_g, _passes_f, _reaches_f)],
        note="One family tends to g at every λ. The other tends to f from λ = 0.44 up, and f is "
        "the larger only from λ* ≈ 0.48684 up.",
    ),
)
