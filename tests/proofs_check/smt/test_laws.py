import pytest

from proofs_check.smt.laws.copies import FAR_COPIES
from proofs_check.smt.laws.exact_cover import EXACT_COVER
from proofs_check.smt.laws.line import LINE
from proofs_check.smt.laws.model import MODEL
from proofs_check.smt.laws.moves import MOVES
from proofs_check.smt.laws.pairs import PAIRS
from proofs_check.smt.laws.rival_lines import RIVAL_LINES
from proofs_check.smt.laws.rounds import RETURNED, ROUNDS
from proofs_check.smt.laws.shapes import CLIQUE, COPIES, HUB
from proofs_check.smt.laws.twins import TWINS
from reference.algorithms import both_ways


@pytest.mark.parametrize(
    "world",
    [
        *(MODEL, MOVES, LINE, COPIES, HUB, CLIQUE, TWINS, PAIRS, FAR_COPIES, RIVAL_LINES),
        *(ROUNDS, EXACT_COVER),
    ],
    ids=lambda x: x.text,
)
def test_the_laws_are_true_at_other_seeds(world):
    steps = [step for seed in (1, 2) for step in world(seed).steps]
    assert [step.text for step in steps if "false in" in step.text] == []
    assert sum(step.passed for step in steps) > len(world.laws) + len(world.orders)


def test_the_rounds_fail_if_the_reference_opens_other_pairs(monkeypatch):
    monkeypatch.setattr(both_ways, "span", lambda instance, pair: 0)
    assert [step.text.partition(" (")[0] for step in ROUNDS().steps if not step.passed] == [
        RETURNED.text
    ]
