"""A law with one slip in it fails on the cases that `trsp verify` uses, unless it is still true."""

from collections import Counter

import pytest
import z3

from proofs_check.smt.laws import (
    copies,
    exact_cover,
    line,
    model,
    moves,
    pairs,
    rival_lines,
    rounds,
    shapes,
    twins,
)
from proofs_check.smt.logic.facts import Law
from proofs_check.smt.logic.meaning import trial
from proofs_check.smt.logic.solving import smtlib
from proofs_check.smt.logic.vacuity import closed
from tests.proofs_check.smt.mutating import mutants

WORLDS = [
    *(model.MODEL, moves.MOVES, line.LINE, shapes.COPIES, shapes.HUB, shapes.CLIQUE),
    *(twins.TWINS, pairs.PAIRS, copies.FAR_COPIES, rival_lines.RIVAL_LINES),
    *(rounds.ROUNDS, exact_cover.EXACT_COVER),
]

WALKING = [closed(model.WALKS), closed(model.TRIANGLE)]

_ON_AN_ISLAND = "every finite walk on the rival lines is 0"
_AT_THE_HUB = "(<= (walk.value (place (destination i)) x) 0.0)"

TRUE_ANYWAY = {
    (moves.PAYERS, "flip (= bought (pair x x))"): "two stops are not the pair of one with itself",
    (rival_lines.STRANDED, f"drop {_AT_THE_HUB}"): _ON_AN_ISLAND,
    (rival_lines.STRANDED, f"flip {_AT_THE_HUB}"): _ON_AN_ISLAND,
    (rounds.CHOICE, "strict (<= (span.value opening1 opening2) (span.value due1 due2))"): (
        "the reference lets the due pair win a tie, which the proof does not need"
    ),
}
"""The true mutants that Z3 does not derive from the laws, each with the reason."""


def follows(formula, *known):
    """In a shared context, the work that a query takes varies severalfold with what came before."""
    solver = z3.SimpleSolver(z3.Context())
    solver.set("rlimit", 60_000)
    solver.from_string(smtlib([*known, z3.Not(formula)]))
    return solver.check() == z3.unsat


@pytest.mark.parametrize("world", WORLDS, ids=lambda x: x.text)
def test_every_mutant_of_a_law_is_caught_or_true(world):
    cases, counts, unexplained = list(world.cases()), Counter(), []
    own = [world.premise, *(law.formula for law in world.laws)]
    theories = [own, [*own, *map(closed, world.laws)]]
    theories.append([*theories[1], *map(closed, model.MODEL.laws)])
    for law in world.laws:
        body = law.formula if world.everywhere else law.formula.arg(1)
        for change, mutant in mutants(body):
            if follows(mutant, body):
                counts["follows from its law"] += 1
                continue
            met, failed = trial(Law(change, mutant, world), cases)
            if failed or not met:
                counts["false in a case" if failed else "meets no case"] += 1
            elif any(follows(mutant, *laws) for laws in ([body, *WALKING], *theories)):
                counts["follows from the laws"] += 1
            else:
                unexplained.append((law, change))
    print(f"\n{world.text}: {dict(counts)}, listed: {len(unexplained)}")
    listed = [(law.text, change) for law, change in TRUE_ANYWAY if law in world.laws]
    assert sorted((law.text, change) for law, change in unexplained) == sorted(listed)
    assert counts["false in a case"] > 2 * len(world.laws)


def test_mutants_reach_every_depth():
    x, y = z3.Reals("x y")
    formula = z3.Implies(x <= 0, z3.Exists([y], z3.Or(y > x, z3.And(y == 1))))
    changes = [change.split()[0] for change, _ in mutants(formula)]
    assert changes == ["drop", "flip", "strict", "drop", "drop", "flip", "lax", "drop", "flip"]
