import pytest

from proofs_check.laws.copies import FAR_COPIES
from proofs_check.laws.line import LINE
from proofs_check.laws.model import MODEL
from proofs_check.laws.moves import MOVES
from proofs_check.laws.pairs import PAIRS
from proofs_check.laws.rival_lines import RIVAL_LINES
from proofs_check.laws.shapes import CLIQUE, COPIES, HUB
from proofs_check.laws.twins import TWINS
from proofs_check.proofs.outcomes import OUTCOMES


@pytest.mark.parametrize(
    "world",
    [MODEL, MOVES, OUTCOMES, LINE, COPIES, HUB, CLIQUE, TWINS, PAIRS, FAR_COPIES, RIVAL_LINES],
    ids=lambda x: x.text,
)
def test_the_laws_are_true_at_other_seeds(world):
    steps = [step for seed in (1, 2, 3) for step in world(seed).steps]
    assert [step.text for step in steps if "false in" in step.text] == []
    assert sum(step.passed for step in steps) > 2 * len(world.laws)
