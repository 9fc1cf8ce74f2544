"""Honest mistakes in laws and proofs, each of which would prove something false or empty."""

from dataclasses import replace

import pytest
import z3
from z3 import And, If, Implies, Not, Or

from proofs_check.smt.laws import line, model, moves, shapes, twins
from proofs_check.smt.laws.moves import NEXT, NOW, by_cost, by_distance, ended, repaired
from proofs_check.smt.laws.symbols import (
    T_IS_A_PAIR,
    A,
    B,
    End,
    Point,
    S,
    Trip,
    Y,
    beta,
    content,
    group_weight,
    has,
    i,
    is_empty,
    null_transit,
    p,
    quota,
    r,
    s,
    t1,
    t2,
    walk,
)
from proofs_check.smt.logic import formulas, vacuity
from proofs_check.smt.logic.facts import Citation
from proofs_check.smt.logic.formulas import every, some, variables
from proofs_check.smt.logic.kernel import Fact, Theorem, arithmetic
from proofs_check.smt.logic.meaning import World
from proofs_check.smt.theorems import both_ways, budget, clique, proportionality, representation

JR = representation.JR


def failures(check):
    return [step.text for step in check().steps if not step.passed]


def like(world, size=500):
    """A world with the same cases, or the first of them, and no laws yet."""
    return World(world.text, world.source, size, everywhere=True)


def one_step(premises, conclusion, *laws):
    return Theorem("", premises, conclusion, lambda x: x.show("", conclusion, *x.premises, *laws))


def is_empty_of_content(theorem):
    """Every step goes through, and only the search for a case fails."""
    (failure,) = failures(theorem)
    return "can hold together" in failure


def test_a_law_with_a_slip_is_false_in_some_case():
    world = like(moves.MOVES)
    world.law("a slip", Implies(moves.stop_opens, moves.paid == quota))
    world.law("as it is", Implies(moves.stop_opens, moves.paid >= quota))
    assert failures(world) == ["a slip (false in some case)"]


def test_the_hubs_law_does_not_give_theorem_1_null_transit():
    real = proportionality.pf_bounds_core

    def argument(proof):
        bound, few = proof.premises
        known = proof.show("rides are free", null_transit, bound, shapes.TO_HUB)
        return proof.apply("so the theorem applies", real, bound, few, known)

    theorem = Theorem("", [beta >= 1, real.premises[1]], real.conclusion, argument)
    assert failures(theorem) == ["rides are free (it gave sat)"]


def test_a_construction_gives_its_laws_only_under_its_premise():
    assert failures(one_step([shapes.HUB.premise], null_transit, shapes.TO_HUB)) == []
    assert failures(one_step([shapes.CLIQUE.premise], null_transit, shapes.TO_HUB))
    assert failures(replace(clique.all_or_nothing, premises=[]))


def test_a_lemma_passes_its_construction_on():
    lemma = clique.all_or_nothing
    assert failures(one_step([], lemma.conclusion, lemma.law))


def test_no_instance_is_two_constructions():
    both = [shapes.HUB.premise, twins.TWINS.premise]
    assert is_empty_of_content(one_step(both, null_transit, shapes.TO_HUB))


def test_what_is_true_of_runs_is_not_true_of_any_placement():
    assert failures(one_step([moves.initial], is_empty(Y), moves.START))
    assert failures(one_step([moves.initial, by_cost], is_empty(Y), moves.START)) == []


@pytest.fixture
def few_cases(monkeypatch):
    """A search that has to fail need not go through all the cases."""
    monkeypatch.setattr(moves.MOVES, "size", 400)
    monkeypatch.setattr(model.MODEL, "size", 100)


HYBRID = And(by_cost, by_distance, Not(repaired), ended)
NEVER = And(HYBRID, repaired)
DISGUISES = {
    "as it is": Implies(NEVER, JR),
    "nested": Implies(HYBRID, Implies(repaired, JR)),
    "disjunction": Or(Not(NEVER), JR),
    "spread out": Or(Not(HYBRID), JR, Not(repaired)),
    "denial": Not(And(NEVER, Not(JR))),
    "contrapositive": Implies(Not(JR), Not(NEVER)),
    "branch": If(NEVER, JR, True),
    "equivalence": And(NEVER, Not(JR)) == z3.BoolVal(False),
    "beside a truth": And(beta >= 1, Implies(NEVER, JR)),
    "for all": every(Trip, lambda x: Implies(NEVER, content(x))),
    "for some": some(Trip, lambda x: Implies(NEVER, content(x))),
    "in a number": If(NEVER, group_weight(S), 0) <= 0,
    "against a premise": Implies(beta > 2, JR),
    "contrapositive against a premise": Implies(Not(JR), beta <= 2),
}


@pytest.mark.parametrize("conclusion", DISGUISES.values(), ids=DISGUISES)
def test_exact_jr_under_a_contradictory_condition_fails(few_cases, conclusion):
    assert is_empty_of_content(one_step([beta == 1, null_transit], conclusion, model.CONTENT))


def test_a_condition_that_contradicts_the_law_of_a_lemma_fails(few_cases):
    lemma = one_step([], quota > 0, model.QUOTA)
    assert failures(lemma) == []
    assert is_empty_of_content(one_step([], Implies(quota <= 0, JR), lemma.law))


def test_a_premise_that_contradicts_a_law_of_another_step_fails(few_cases):
    def argument(proof):
        proof.show("", quota > 0, model.QUOTA)
        return proof.show("", quota < 1, *proof.premises)

    assert is_empty_of_content(Theorem("", [quota < 0], quota < 1, argument))


def test_unknown_does_not_show_that_a_condition_can_hold(monkeypatch):
    theorem = arithmetic("", [beta >= 2], beta >= 1)
    assert failures(theorem) == []
    monkeypatch.setattr(vacuity, "example", lambda _: ("unknown", ""))
    assert is_empty_of_content(theorem)


def test_a_root_in_a_bound_is_left_to_z3():
    root, real = z3.Real("root"), both_ways.both_ways_jr

    def with_bound(square):
        premises = [And(root > 0, root * root == square, beta >= 2 + root), *real.premises[1:]]
        return Theorem("", premises, real.conclusion, lambda x: x.apply("", real, *x.premises))

    assert failures(with_bound(5)) == []
    assert failures(with_bound(4))


def test_a_law_is_tested_beyond_pairs_of_stops_and_small_instances():
    world = like(model.MODEL, model.MODEL.size)
    world.law("T", T_IS_A_PAIR)
    world.law("riders", Implies(group_weight(S) > 0, group_weight(S) >= 1))
    world.law("stops", moves.stops <= 4)
    assert len(failures(world)) == 3


def test_a_law_with_a_variable_that_is_not_declared_cannot_be_tested_or_used():
    world = like(model.MODEL)
    law = world.law("", walk(z3.Const("anywhere", Point), p) <= 0)
    with pytest.raises(KeyError, match="anywhere"):
        world()
    with pytest.raises(KeyError, match="anywhere"):
        one_step([], walk(t1, t2) <= 0, law(anywhere=t1, p=t2))()


def test_a_symbol_that_is_declared_a_variable_breaks_its_laws(monkeypatch):
    monkeypatch.setitem(formulas.VARIABLES, "beta", beta)
    world = like(model.MODEL)
    world.law("content", model.CONTENT.formula)
    assert failures(world) == ["content (false in some case)"]


def test_a_variable_has_one_sort():
    with pytest.raises(ValueError, match="another sort"):
        variables("r", End)


def test_a_law_cannot_lend_its_name_to_another_formula():
    with pytest.raises(TypeError):
        Fact(quota > 5, model.QUOTA)
    with pytest.raises(TypeError):
        replace(model.QUOTA(), formula=quota > 5)
    with pytest.raises(ValueError, match="nothing checks"):
        one_step([], quota > 5, Citation(replace(model.QUOTA, formula=quota > 5), [{}]))()


def test_a_proof_cannot_add_to_its_premises():
    def argument(proof):
        proof.premises = [Fact(quota > 5)]
        return proof.show("", quota > 5, *proof.premises)

    with pytest.raises(ValueError, match="not established"):
        Theorem("", [], quota > 5, argument)()


def test_what_a_step_assumed_of_a_variable_stays_a_condition():
    theorem = Theorem("", [], r >= 0, lambda proof: proof.show("", r >= 0, case=r >= 1))
    assert failures(theorem) == ["this is what was to be shown (it gave sat)"]


def test_a_lemma_keeps_its_premise_on_a_variable():
    lemma = arithmetic("", [r >= 1], r > 0)
    assert failures(one_step([], quota > 5, lemma.law(r=quota - 5)))


def test_a_name_from_a_proof_cannot_be_in_its_statement():
    named = z3.Real("x@1")
    with pytest.raises(ValueError, match="from within a proof"):
        Theorem("", [], named == 0, lambda proof: proof.let("x", z3.RealVal(0))[1])()


def test_a_name_is_new():
    def argument(proof):
        return proof.let("x", z3.Real("x@1") + 1)[1]

    with pytest.raises(ValueError, match="in use"):
        Theorem("", [], quota > 5, argument)()


def by_induction(premises, order, holds, *laws):
    claim = holds(order.now)
    return Theorem("", premises, claim, lambda x: x.induction("", order, holds, *x.premises, *laws))


@pytest.mark.parametrize(
    ("premise", "order"),
    [(by_cost, moves.RUN), (line.LINE.premise, line.RUN)],
    ids=["move", "line"],
)
def test_a_symbol_that_depends_on_the_state_is_not_taken_to_stay(premise, order):
    with pytest.raises(ValueError, match="about one state"):
        by_induction([premise], order, lambda _: Not(content(i)))()


def test_a_variable_of_the_order_is_not_taken_to_stay():
    with pytest.raises(ValueError, match="about one state"):
        by_induction([], model.GROWING, lambda x: Implies(has(x[0], p), p == s))()
    with pytest.raises(ValueError, match="about one state"):
        by_induction([is_empty(A)], model.GROWING, lambda x: is_empty(*x))()


def test_a_claim_is_the_same_in_both_states():
    theorem = by_induction([by_cost], moves.RUN, lambda state: Or(state is NEXT, is_empty(state.Y)))
    assert failures(theorem) == ["every step keeps that so (it gave sat)"]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"fixed": ["quota", "content"]}, "content changes"),
        ({"fixed": ["paid"]}, "paid changes"),
        ({"then": NEXT._replace(left=NOW.left)}, "left is not the next left"),
        ({"goes_on": moves.stop_opens}, "false in some case"),
        ({"starts": And(moves.initial, ended)}, "false in some case"),
    ],
)
def test_an_order_is_held_to_real_runs(change, fault):
    run, world = moves.RUN, like(moves.MOVES, 1)
    parts = {"starts": run.starts, "goes_on": run.goes_on, "fixed": run.fixed, "then": NEXT}
    world.order("a run", NOW, chains=run.chains, **(parts | change))
    assert failures(world) == [f"a run ({fault})"]


def test_an_order_that_nothing_checks_is_refused():
    never_grows = replace(model.GROWING, goes_on=And(is_empty(B), A == B))
    with pytest.raises(ValueError, match="nothing checks"):
        by_induction([], never_grows, lambda x: is_empty(*x))()


def test_an_induction_on_a_line_needs_the_line():
    with pytest.raises(ValueError, match="not about the world"):
        by_induction([], line.RUN, lambda state: is_empty(state.Y))()


def test_an_induction_rests_on_the_world_of_its_order():
    theorem = by_induction([], model.GROWING, lambda x: has(x[0], p) == has(x[0], p))
    assert theorem().rests_on == (model.MODEL,)
    assert moves.MOVES in budget.within_budget().rests_on
