"""Claims about clustering on a line (Appendix D)."""

from counterexamples import paper
from proofs_check import sampled
from proofs_check.claims import Claim
from proofs_check.families.limits import sweep_is_unbounded
from proofs_check.proofs.line import line_pf
from proofs_check.replays import PF, replay
from reference.algorithms.line import LineSweep

CLAIMS = (
    Claim(
        "prop9",
        "Proposition 9",
        "On a line with a stop at every datapoint, the sweep of Bullinger et al. is 1-PF.",
        "holds",
        shown_by=[line_pf],
        backed_by=[sampled.sweep_pf],
        note="The paper does not print this algorithm. It is reconstructed from Appendix D.",
    ),
    Claim(
        "example1",
        "Example 1",
        "With other candidates, that sweep has no bounded PF ratio.",
        "holds",
        shown_by=[sweep_is_unbounded],
        backed_by=[replay(paper.figure10, LineSweep(), PF, "exactly", 999)],
    ),
    Claim(
        "thm5",
        "Theorem 5",
        "On a line, the ℓ-dictator partition is 1-PF.",
        "holds",
        shown_by=[line_pf],
        backed_by=[sampled.dictator_pf],
        note="Algorithm 4 is undefined when a block has no ℓ-th datapoint, or when the "
        "candidates run out. Such a block picks nothing here.",
    ),
)
