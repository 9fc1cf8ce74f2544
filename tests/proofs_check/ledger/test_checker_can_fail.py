"""Faults planted in a bound, a proof or an algorithm make `trsp verify` exit 1."""

from dataclasses import replace
from fractions import Fraction

import pytest
import z3

from counterexamples.constructions import bounds, cycles
from proofs_check.evidence import Evidence, Step
from proofs_check.ledger import running, verifying
from proofs_check.ledger.claims import CLAIMS, Claim
from proofs_check.ledger.entries import hybrid
from proofs_check.ledger.findings import Case, Entry, judge
from proofs_check.ledger.forms import InWords
from proofs_check.ledger.grounds import by_rule
from proofs_check.replays.shortages import short_copy
from proofs_check.smt.laws import model, moves
from proofs_check.smt.laws.line import LINE
from proofs_check.smt.laws.symbols import beta, null_transit
from proofs_check.smt.logic import kernel
from proofs_check.smt.logic.evaluating import Search
from proofs_check.smt.logic.meaning import World
from proofs_check.smt.theorems import (
    audits,
    both_ways,
    proportionality,
    representation,
    riding_fans,
    rival_lines,
)
from proofs_check.symbolic import closed_forms
from proofs_check.symbolic.limits import Deviation, covering
from proofs_check.symbolic.ranges import Interval
from reference import offers, schedule
from reference.algorithms import line, repaired_hybrid
from reference.algorithms.hybrid import Hybrid
from reference.instance import Instance
from trsp.cli import main


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    """Forking pytest is slow, and test_running.py covers the workers."""
    monkeypatch.setattr(running, "usable_cores", lambda: 1)


def exit_code(name):
    with pytest.raises(SystemExit) as stop:
        main(["verify", name])
    return stop.value.code


def exit_code_with(monkeypatch, name, check):
    grounds = [lambda form: Case([check], as_read=True)] * len(CLAIMS[name].parts)
    monkeypatch.setitem(verifying.ENTRIES, name, Entry(name, grounds))
    return exit_code(name)


def passes_with_its_lemmas(theorem):
    evidence = theorem()
    lemmas = (x for x in evidence.rests_on if isinstance(x, kernel.Theorem))
    return evidence.passed and all(map(passes_with_its_lemmas, lemmas))


def judged(check):
    claim = Claim("x", (InWords(""),))
    return judge(claim, [Case([check], as_read=True)], [], lambda check: check(), [])[0]


def with_premise(theorem, index, premise):
    premises = [premise if i == index else x for i, x in enumerate(theorem.premises)]
    return replace(theorem, premises=premises)


def test_an_untouched_proof_exits_0(monkeypatch):
    same = with_premise(proportionality.pf_bounds_core, 0, z3.And(null_transit, beta >= 1))
    assert passes_with_its_lemmas(same)
    assert exit_code_with(monkeypatch, "thm1", same) == 0


@pytest.mark.parametrize(
    ("theorem", "index", "premise"),
    [
        (both_ways.both_ways_jr, 0, beta >= Fraction("4.23606797749")),
        (proportionality.pf_bounds_core, 0, beta >= 1),
        (proportionality.pf_bounds_core, 0, z3.And(null_transit, z3.Not(null_transit))),
        (riding_fans.riding_core, 0, beta >= 1),
        (representation.two_quotas, 0, beta >= 1),
        (rival_lines.no_core, 0, rival_lines.alpha == 2),
    ],
    ids=["lower", "transit in thm1", "contradiction", "any share", "any placement", "alpha 2"],
)
def test_a_lower_bound_or_a_dropped_hypothesis_fails(theorem, index, premise):
    assert not with_premise(theorem, index, premise)().passed


@pytest.mark.parametrize("law", ["TRIANGLE", "RIDES", "COSTLIEST"])
def test_a_proof_fails_without_a_law_that_it_needs(monkeypatch, law):
    monkeypatch.setitem(vars(getattr(model, law)), "formula", z3.BoolVal(True))
    assert not passes_with_its_lemmas(both_ways.both_ways_jr)


def test_unknown_is_no_pass(monkeypatch):
    monkeypatch.setattr(kernel, "answer", lambda text: "unknown")
    assert exit_code_with(monkeypatch, "prop7", audits.counting_decides) == 1


def test_unknown_is_no_pass_for_the_prover(monkeypatch):
    monkeypatch.setattr(by_rule, "answer", lambda text: "unknown")
    assert exit_code("thm3.upper") == 1


def test_a_bound_with_slack_fails_its_twin():
    proof = kernel.Proof([kernel.Fact(beta >= 3)])
    proof.show("slack", beta >= 2, *proof.premises, tight=(proof.premises[0], beta))
    assert not proof.steps[0].passed


def larger_quota(monkeypatch):
    real = offers.level_at_quota
    monkeypatch.setattr(offers, "level_at_quota", lambda xs, quota: real(xs, quota + 1))


def smaller_quota(monkeypatch):
    real = offers.level_at_quota
    monkeypatch.setattr(offers, "level_at_quota", lambda xs, quota: real(xs, quota / 2))


def greedy_payers(monkeypatch):
    real = offers._active_trips
    monkeypatch.setattr(offers, "_active_trips", lambda prices, state, *_: real(prices, state))


def kind_before_radius(monkeypatch):
    real = schedule._turn
    late = offers.StopOpening.kind
    monkeypatch.setattr(
        schedule, "_turn", lambda kind, r, *rest: real(kind, r + 1 if kind is late else r, *rest)
    )


def whole_datapoints(monkeypatch):
    real = line._next_block

    def first_of_block(problem, state, rank):
        dictator, block = real(problem, state, rank)
        return (dictator if block and block[0][1] == 1 else None), block

    monkeypatch.setattr(line, "_next_block", first_of_block)


def second_nearest(monkeypatch):
    real = line._nearest
    monkeypatch.setattr(line, "_nearest", lambda *x: real(*x[:3], {p: -d for p, d in x[3].items()}))


@pytest.mark.parametrize(
    ("world", "plant"),
    [
        (moves.MOVES, smaller_quota),
        (moves.MOVES, greedy_payers),
        (LINE, second_nearest),
        (LINE, whole_datapoints),
    ],
)
def test_a_fault_in_an_algorithm_breaks_a_law_of_its_proof(monkeypatch, world, plant):
    plant(monkeypatch)
    # The cases after the first that breaks a law add nothing but time.
    breaks = [Search(z3.Not(law.formula)) for law in world.laws]
    first = next(
        n for n, case in enumerate(world.cases()) if any(x(case) is not None for x in breaks)
    )
    monkeypatch.setattr(world, "size", first + 1)
    assert any(not step.passed and "false in" in step.text for step in world().steps)


def as_printed(monkeypatch):
    real = repaired_hybrid.RepairedHybrid.offers
    monkeypatch.setattr(
        repaired_hybrid.RepairedHybrid, "offers", lambda self, *x: real(Hybrid(self.lam), *x)
    )


@pytest.mark.parametrize("plant", [larger_quota, kind_before_radius, as_printed])
def test_a_fault_in_an_algorithm_breaks_a_fact_of_the_prover(monkeypatch, plant):
    facts, *_ = by_rule.by_rule(*CLAIMS["new.repaired-hybrid-jr"].parts).backing
    plant(monkeypatch)
    assert "false of some" in facts().steps[0].text


def test_a_wrong_quota_in_the_model_fails(monkeypatch):
    monkeypatch.setattr(Instance, "quota", property(lambda self: self.riders / self.k))
    assert exit_code("new.budget") == 1


@pytest.mark.parametrize(
    "change",
    [
        {"lam": Interval("0.42", "0.43")},
        {"opens": "y1"},
        {"deviation": Deviation("t1 t2", range(4), 1, closed_forms.F + Fraction(1, 1000))},
        {"deviation": Deviation("t1 t2", range(4), 1, closed_forms.F - Fraction(1, 1000))},
        {"deviation": Deviation("t1 t2", range(3), 1, closed_forms.F)},
        {"deviation": Deviation("t1 t2", (0, 0, 0, 0), 1, closed_forms.F)},
        {"opens": "y2 y1", "never": True},
    ],
    ids=[
        "range",
        "run",
        "higher limit",
        "lower limit",
        "small group",
        "one trip four times",
        "never",
    ],
)
def test_a_misstated_family_fails(monkeypatch, change):
    family = replace(hybrid._reaches_f, **change)
    assert exit_code_with(monkeypatch, "thm4.tight", family) == 1


@pytest.mark.parametrize(
    ("build", "count", "bound"),
    [
        (cycles.HALF.clustering, 129, bounds.TRANSIT_FLOOR),
        (cycles.TWO_THIRDS.commute, 115, bounds.NULL_TRANSIT_FLOOR),
    ],
)
def test_a_higher_floor_or_a_copy_less_fails(build, count, bound):
    assert short_copy("", build, count, bound)().passed
    assert not short_copy("", build, count - 1, bound)().passed
    assert not short_copy("", build, count, bound + Fraction(1, 1000))().passed


def test_a_wrong_closed_form_fails():
    x = closed_forms._X
    assert not closed_forms.max_min(x, 3 + 1 / x, closed_forms.SILVER)().passed


def test_a_law_that_no_case_meets_is_not_passed():
    world = World("nothing", model.MODEL.source, 20)
    world.law("vacuous", z3.Implies(beta < 0, beta > 0))
    assert not world().passed


def test_a_gap_between_ranges_fails():
    assert not covering(Interval("0", "1"), hybrid._reaches_f)().passed


NOTHING_OPENS = moves.NOW.opened <= 0
UNCHECKED = kernel.Law("nothing opens", NOTHING_OPENS, model.MODEL)


@pytest.mark.parametrize(
    "argument",
    [
        lambda proof: kernel.Fact(NOTHING_OPENS),
        lambda proof: proof.show("", NOTHING_OPENS, kernel.Fact(NOTHING_OPENS)),
        lambda proof: proof.show("", NOTHING_OPENS, UNCHECKED),
        lambda proof: proof.induction(
            "", moves.RUN, lambda x: z3.Implies(moves.ended, x.opened <= 0)
        ),
        lambda proof: proof.induction("", moves.RUN, lambda x: x.opened <= 0),
        lambda proof: proof.show("", z3.BoolVal(True)),
    ],
    ids=["no step", "made-up fact", "made-up law", "sees the state", "false step", "other goal"],
)
def test_the_kernel_refuses_a_false_theorem(monkeypatch, argument):
    false = kernel.Theorem("nothing opens", [], NOTHING_OPENS, argument)
    assert exit_code_with(monkeypatch, "new.budget", false) == 1


@pytest.mark.parametrize("kind", ["property-test", "bounded-search", "instance", "closed-form"])
def test_a_general_claim_needs_a_proof(kind):
    assert judged(lambda: Evidence(kind, "", (Step("", "reference"),))) == "unsettled"
    assert judged(lambda: Evidence("proof", "", (Step("", "z3"),))) == "holds"


def test_a_theorem_cannot_rest_on_itself():
    false = kernel.Theorem("", [], NOTHING_OPENS, lambda p: p.show("", NOTHING_OPENS, false.law))
    with pytest.raises(ValueError, match="cycle"):
        judged(false)
