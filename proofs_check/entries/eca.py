"""Claims about the Expanding Cost Algorithm (Section 4)."""

from fractions import Fraction

from counterexamples import beyond, bounds, paper
from proofs_check import adversaries, closed_forms, sampled
from proofs_check.claims import Claim
from proofs_check.families import limits
from proofs_check.families.limits import Deviation, Family
from proofs_check.proofs import clique, outcomes, published, representation
from proofs_check.replays import JR, core, core_by, replay
from reference.algorithms.eca import ECA
from reference.algorithms.readings import Reading

_VERTICES = core_by("3/2", "t1 t2 t3 t4")
_JOINT, _ALONE = [Reading(pair_rule="joint")], [Reading(pair_rule="alone")]

CLAIMS = (
    Claim(
        "thm3.upper",
        "Theorem 3",
        "With any symmetric transit costs, ECA satisfies (1+√2)-JR.",
        "holds",
        shown_by=[representation.eca_jr],
        backed_by=[closed_forms.silver, sampled.eca_jr, published.eca, outcomes.OUTCOMES],
        note="The proof renames each trip's endpoints so that all ride the same way, which "
        "needs transit costs to be symmetric.",
    ),
    Claim(
        "thm3.tight",
        "Theorem 3",
        "For every ε > 0, ECA can violate (1+√2−ε)-JR under null transit.",
        "holds",
        shown_by=[
            Family(
                paper.table5,
                limits.ECA,
                "t2 t4",
                Deviation("t1 t3", (0, 1), 1, closed_forms.SILVER),
            )
        ],
        backed_by=[
            replay(paper.table5, ECA(), JR, "above", bounds.SILVER - Fraction(1, 1000)),
            adversaries.table5_is_no_metric,
        ],
        note="Table 5 breaks the triangle inequality. Its shortest paths still give the bound.",
    ),
    Claim(
        "prop5",
        "Proposition 5",
        "For all γ, ρ ≥ 1, ECA can miss the (γ, ρ)-core.",
        "holds",
        shown_by=[clique.unbounded_core],
        backed_by=[
            replay(beyond.clique, ECA(), core("2"), "exactly", "inf"),
            replay(
                paper.figure4, ECA(), _VERTICES, "exactly", "inf", readings=_JOINT, default_run=True
            ),
            replay(
                paper.figure4,
                ECA(),
                _VERTICES,
                "exactly",
                "inf",
                readings=_ALONE,
                default_run=True,
                vertices_first="1",
            ),
            replay(
                paper.figure4,
                ECA(),
                _VERTICES,
                "exactly",
                1,
                readings=_JOINT,
                default_run=True,
                vertices_first="1",
            ),
        ],
        note="On Figure 4 the run is not the printed one: fewer than k stops open, and under the "
        "pair rule joint a tie can open the very stops that the group wants. The construction "
        "clique works under every reading and tie-break.",
    ),
)
