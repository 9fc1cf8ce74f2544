"""The checks against the second statement pass, and fail once a fault is put into `reference`."""

import inspect
import pickle
import re
from pathlib import Path
from types import CodeType

import pytest

from proofs_check.replays.definitions import CHECKS, samples
from proofs_check.replays.definitions.runs import default_runs
from reference import audits, cost, moves, numbers, offers, quota, roots, runs, schedule
from reference.algorithms import eca, fractional_gc, hybrid, line, rules
from reference.algorithms.gc import GC
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.errors import InputError
from reference.instance import Instance, Trip
from reference.metrics import Graph, Matrix, Points

# The fault: the check that finds it, the function, a piece of its source, and what replaces that.
FAULTS = {
    "a pair sees the first 7 trips": (
        "many_trips", offers.PairOpening.due, "in payers]", "in payers[:7]]"),
    "the default run stops one early": (
        "default_runs", runs.run,
        "while steps := next_steps(algorithm, problem, state):",
        "while problem.k > len(state.opened) + 1 "
        "and (steps := next_steps(algorithm, problem, state)):"),
    "every Scale is null transit": (
        "costs", Instance.null_transit.func,
        "self.transit == NULL_TRANSIT", "isinstance(self.transit, Scale)"),
    "a pair needs two new stops": (
        "default_runs", offers.pair_openings, "<= set(opened)", "& set(opened)"),
    "a stop sees the first 64 endpoints": (
        "many_trips", offers.StopOpening.due, "active_endpoints]", "active_endpoints[:64]]"),
    "a pair is priced with the last 16 open stops": (
        "many_stops", offers.pair_openings, "opened + pair", "opened[-16:] + pair"),
    "endpoints retire by the first 16 open stops": (
        "many_stops", rules.Rule.offers,
        "(problem, opened, opened)", "(problem, opened[:16], opened)"),
    "the nearest stop is among the first 16": (
        "costs", cost.nearest, "in stops)", "in list(stops)[:16])"),
    "light weights do not count": (
        "default_runs", quota.level_at_quota, "+= share", "+= share * (50 * share > 1)"),
    "a stop's ball stops growing with λ at 1/2": (
        "default_runs", hybrid.Hybrid.rule.fget, "=self.lam", "=min(self.lam, Fraction(1, 2))"),
    "paying early ignores the open stops": (
        "default_runs", rules.Rule.offers, "(*opened, stop)", "(stop,)"),
    "ECA never takes the printed loops": (
        "readings", eca.ECA.rule.fget, "_RULE, self", "_RULE, Reading(pair_rule=self.pair_rule)"),
    "ties past the eighth are dropped": (
        "ties", schedule.steps_to_next_opening, "in moves]", "in moves[:8]]"),
    "runs merge whoever is still active": (
        "ties", moves.State.unordered, "replace(self,", "replace(self, active=(),"),
    "a withdrawal does not restart the printed loops": (
        "readings", moves.apply, "TripsRetire, withdrawn", "state.last, withdrawn"),
    "a trace that ends early is valid": (
        "ties", runs.is_valid_trace, "return False", "return not rest"),
    "the ends of a trip are not left level": (
        "fractional_gc", fractional_gc.one_quota, "left / (len(ends) - position)", "left"),
    "the sweep passes over a stop at its datapoint": (
        "line_algorithms", line.LineSweep.steps, ">= here", "> here"),
    "the core tries at most 6 stops": ("fairness", audits.Notion.sizes, "min(", "min(6, "),
    "an audit has a tolerance": (
        "fairness", audits._worst, "> worst.ratio", "> worst.ratio + Fraction(1, 10**12)"),
    "a closed matrix reads one triangle": (
        "metrics", Matrix.closure.func, "min(self.rows[i][j], self.rows[j][i])", "self.rows[i][j]"),
    "a directed graph leads both ways": (
        "metrics", Graph._neighbours.func, "if not self.directed:", "if True:"),
    "a route is priced at the ride back": (
        "costs", cost.route_below, "ride(board, alight)", "ride(alight, board)"),
    "the share of rides looks one way": (
        "costs", cost.ride_share, "instance.stops, 2)]", "instance.stops, 2) if x[0] < x[1]]"),
    "a ride with no walk has no share": ("costs", cost.ride_share, "else INF", "else ZERO"),
    "only the first pair can be one-way": (
        "costs", Instance.one_way.func, "in pairs)", "in list(pairs)[:1])"),
    "a tiny difference counts as none": (
        "exact_numbers", roots.sign, "while x:", "while x and bits <= 256:"),
    "a rational quotient stays a surd": (
        "exact_numbers", numbers._quotient,
        "top[0][0] == 1 and", "top[0][0] == len(bottom) == 1 and"),
    "a divisor may be negative": (
        "exact_numbers", numbers._quotient, "roots.sign(bottom) < 0", "False"),
}  # fmt: skip


def nested(code):
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)


def plant(monkeypatch, function, old, new):
    """Change the function's code in place, so that it changes wherever it was imported."""
    source, path = inspect.getsource(function), Path(inspect.getfile(function))
    assert source.count(old) == 1
    module = path.read_text(encoding="utf-8").replace(source, source.replace(old, new))
    codes = nested(compile(module, path, "exec"))
    (faulty,) = (code for code in codes if code.co_qualname == function.__qualname__)
    monkeypatch.setattr(function, "__code__", faulty)


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.__name__)
def test_the_reference_passes_each_check_as_another_process_would_receive_it(check):
    evidence = pickle.loads(pickle.dumps(check))()
    assert evidence.kind == "property-test"
    assert evidence.passed, [step.text for step in evidence.steps if not step.passed]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_fails_a_check_which_names_the_seed_and_the_disagreement(monkeypatch, fault):
    name, *change = FAULTS[fault]
    plant(monkeypatch, *change)
    evidence = {check.__name__: check for check in CHECKS}[name]()
    assert not evidence.passed
    assert re.match(r"at seed \d+: for .*, the reference has .*, and not ", evidence.steps[0].text)


def test_an_error_in_the_reference_fails_the_check_and_is_not_raised(monkeypatch):
    plant(monkeypatch, runs.run, "steps[0].state", "steps[99].state")
    evidence = default_runs()
    assert not evidence.passed
    assert evidence.steps[0].text.startswith("at seed 0: IndexError")


@pytest.mark.parametrize(
    ("fault", "algorithm"),
    [
        ((moves.State.active_endpoints.func, " if weight", ""), GC()),
        ((moves.apply, "state.withdrawn.union(move.trips)", "state.withdrawn"), RepairedHybrid()),
        ((moves.apply, "active[endpoint] -= weight", "pass"), line.LineSweep()),
    ],
    ids=["ends retire again", "trips withdraw again", "nobody pays"],
)
def test_a_run_that_makes_no_progress_fails_and_names_its_algorithm(monkeypatch, fault, algorithm):
    walk = Points({"a": [0], "b": [1], "c": [5]})
    instance = Instance(2, ["a", "c"], [Trip("a", "a", 3), Trip("b", "c")], walk)
    plant(monkeypatch, *fault)
    for request in (runs.run, lambda *x: list(runs.outcomes(*x))):
        with pytest.raises(InputError, match=f"^{type(algorithm).__name__} makes no progress"):
            request(algorithm, instance)
    assert not all(check().passed for check in CHECKS)


def test_a_sample_in_which_no_pair_opens_fails_the_check(monkeypatch):
    dull = Instance(1, ["a", "b"], [Trip("a", "b")], Graph([("a", "b", 1)]))
    monkeypatch.setattr(samples, "mixed", lambda seed: ("tied", dull))
    evidence = default_runs()
    assert not evidence.passed
    failed = [step.text for step in evidence.steps if not step.passed]
    assert any(text.startswith("PairOpens in ECA: 0 compared") for text in failed)
