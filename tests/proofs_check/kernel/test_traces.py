"""Both engines against the checkers that are proved sound in Lean."""

import subprocess
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import trsp
from benchmarks.random_rules import random_rule
from counterexamples.constructions.sampling import varied_instance
from proofs_check.kernel.building import lake
from proofs_check.kernel.traces import NullTransit, Ratio, Trace, ask, encode, executable, replies
from reference import audits
from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.readings import READINGS
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.errors import InputError
from reference.instance import Instance, Trip, places
from reference.metrics import Graph
from reference.moves import (
    StopOpens,
    TripsRetire,
    TripsWithdraw,
)
from reference.numbers import INF
from tests.proofs_check.kernel.samples import (
    NUDGE,
    algorithm_of,
    altered_traces,
    instance_of,
    largest_instance,
    random_run,
    reference_accepts,
)

pytestmark = [
    pytest.mark.lean,
    pytest.mark.skipif(lake() is None, reason="needs Lean: `lake` is not on the path"),
    # The fast engine warns when it hands a task to the reference.
    pytest.mark.filterwarnings("error::trsp.values.errors.InputWarning"),
]

KINDS = (GC, ECA, Hybrid, RepairedHybrid)
MOVES = ("TripsRetire", "TripsWithdraw", "EndpointsRetire", "PairOpens", "StopOpens")


def claims(instance, algorithm, engine, seen):
    """An engine's default run, and its ratios."""
    solution = trsp.solve(instance, algorithm, engine=engine)
    assert solution.engine == engine
    seen.update([(engine, "run"), (engine, type(algorithm))])
    seen.update((engine, type(move).__name__) for move in solution.trace)
    yield Trace(algorithm, solution.trace, solution.stops)
    # An algorithm's own stops are mostly fair, so a part of them is audited too.
    for stops in dict.fromkeys((solution.stops, solution.stops[1::2])):
        for audit in (trsp.jr, trsp.pf):
            ratio = audit(instance, stops, engine=engine).ratio
            size = "1" if ratio == 1 else "inf" if ratio == INF else "above 1"
            seen[engine, audit.__name__, size] += 1
            yield Ratio(audit.__name__, stops, ratio)


def engines(algorithm):
    """The fast engine has no printed loops."""
    printed = not isinstance(algorithm, GC) and algorithm.loops == "printed"
    return ("reference",) if printed else ("reference", "fast")


def assert_accepted(cases):
    for (instance, questions), answers in zip(cases, ask(cases), strict=True):
        refused = [question for question, yes in zip(questions, answers, strict=True) if not yes]
        assert not refused, instance


@pytest.mark.parametrize("batch", range(4))
def test_runs_and_ratios_of_both_engines_are_accepted(batch):
    cases, seen, lambdas = [], Counter(), set()
    for seed in range(1000 * batch, 1000 * batch + 120):
        rng = Random(seed)
        trips, stops = (20, 9) if seed % 15 < 2 else (10, 6)
        instance = instance_of(seed, trips=trips, stops=stops)
        questions = []
        for kind in KINDS:
            algorithm = algorithm_of(kind, reading := rng.choice(READINGS), rng)
            for engine in engines(algorithm):
                questions += claims(instance, algorithm, engine, seen)
            trace, strayed = random_run(algorithm, instance, rng)
            questions.append(trace)
            seen.update([(kind, reading), *["other tie-break"] * strayed])
            lambdas.add(getattr(algorithm, "lam", Fraction(1, 2)))
        cases.append((instance, questions))
        points = places(instance)
        seen.update([type(instance.walk).__name__, f"{type(instance.transit).__name__} rides"])
        seen["islands"] += any(instance.walk(points[0], p) == INF for p in points)
        seen["light trips"] += any(trip.riders < 1 for trip in instance.trips)
    assert_accepted(cases)

    assert seen["reference", "run"] + seen["fast", "run"] >= 750
    assert seen["other tie-break"] >= 100
    assert all(seen[kind, reading] >= 15 for kind in KINDS for reading in READINGS)
    assert {int(20 * lam) for lam in lambdas} == set(range(21))
    assert 0 in lambdas
    for engine in ("reference", "fast"):
        assert all(seen[engine, what] >= 30 for what in (*KINDS, *MOVES))
        for size in ("1", "above 1", "inf"):
            assert min(seen[engine, "jr", size], seen[engine, "pf", size]) >= 10
    forms = ("Graph", "Matrix", "Points")
    for feature in (*forms, *(f"{x} rides" for x in (*forms, "Scale")), "islands", "light trips"):
        assert seen[feature] >= 5, feature


@pytest.mark.parametrize(
    ("engine", "budgets"), [("reference", (9, 5)), ("fast", (4, 8, 12, 16, 20, 30, 40, 60))]
)
@pytest.mark.parametrize("kind", KINDS)
def test_runs_with_40_trips_and_20_stops_are_accepted(kind, engine, budgets):
    cases, seen = [], Counter()
    readings = [x for x in READINGS if engine == "reference" or x.loops == "recheck"]
    for i, k in enumerate(budgets):
        seed = 3 * KINDS.index(kind) + i
        algorithm = algorithm_of(kind, readings[seed % len(readings)], Random(seed))
        instance = largest_instance(seed, k)
        cases.append((instance, [*claims(instance, algorithm, engine, seen)]))
    assert_accepted(cases)

    assert {(len(x.trips), len(x.stops)) for x, _ in cases} == {(40, 20)}
    assert seen[engine, "PairOpens"] + seen[engine, "StopOpens"] >= len(budgets)
    assert seen[engine, "jr", "above 1"] + seen[engine, "pf", "above 1"] >= 1


@pytest.mark.parametrize("kind", KINDS)
def test_an_altered_trace_is_accepted_only_if_the_reference_finds_it_valid(kind):
    cases, expected, refused = [], [], Counter()
    for seed in range(5000, 5150):
        rng, instance = Random(seed), instance_of(seed)
        trace, _ = random_run(algorithm_of(kind, rng.choice(READINGS), rng), instance, rng)
        names, altered = zip(*altered_traces(trace, instance, rng), strict=True)
        valid = [reference_accepts(x, instance) for x in altered]
        refused.update(name for name, yes in zip(names, valid, strict=True) if not yes)
        other_stops = {trace.stops[1:], trace.stops[::-1], instance.stops} - {trace.stops}
        cases.append((instance, [trace, *altered, *(replace(trace, stops=x) for x in other_stops)]))
        expected.append([True, *valid, *[False] * len(other_stops)])
    assert ask(cases) == expected

    assert len(refused) == 10
    assert min(refused.values()) >= 5
    assert sum(refused.values()) >= 750


def test_only_the_exact_ratio_of_any_placement_is_accepted():
    cases, expected, seen = [], [], Counter()
    for seed in range(6000, 6400):
        rng, instance = Random(seed), instance_of(seed)
        size = rng.randint(0, min(instance.k, len(instance.stops)))
        stops, alpha = tuple(rng.sample(instance.stops, size)), Fraction(rng.randint(2, 5), 2)
        questions, answers = [NullTransit()], [instance.null_transit]
        for audit in ("jr", "core", "pf"):
            exact = audits.verdict(audit, instance, stops, alpha).ratio
            near = (1 / NUDGE,) if exact == INF else (exact - NUDGE, exact + NUDGE)
            values = (exact, *near, Fraction(1), INF)
            questions += [Ratio(audit, stops, value, alpha) for value in values]
            answers += [value == exact for value in values]
            seen[audit, exact if exact in (1, INF) else "above 1"] += 1
        seen[instance.null_transit] += 1
        cases.append((instance, questions))
        expected.append(answers)
    assert ask(cases) == expected

    assert len(seen) == 3 * 3 + 2
    assert min(seen.values()) >= 10


LINE = "2 [ 0 1 1 ] [ [ 0 1 2 ] [ 1 0 1 ] [ 2 1 0 ] ] [ [ 0 0 ] [ 0 0 ] ] [ free ]"


@pytest.mark.parametrize(
    ("old", "new", "reply"),
    [
        ("free", "free", "valid yes"),
        ("[ [ 0 0 ]", "[ [ 0 1 ]", "valid no"),
        ("2 [ 0 1 1 ]", "0 [ 0 1 1 ]", "invalid"),
        ("[ 0 1 1 ]", "[ ]", "invalid"),
        ("[ 0 1 1 ]", "[ 0 1 0 ]", "invalid"),
        ("[ 0 1 2 ]", "[ 0 1 3/2 ]", "invalid"),
        ("2 ] [ 1 0 1 ] [ 2", "3 ] [ 1 0 1 ] [ 3", "invalid"),
        ("[ 1 0 1 ]", "[ 1 1 1 ]", "invalid"),
        ("[ 1 0 1 ]", "[ ]", "invalid"),
        ("[ [ 0 0 ] [ 0 0 ] ]", "[ [ 0 -1 ] [ 1 0 ] ]", "invalid"),
        ("[ 0 1 1 ]", "[ 0 1 1/0 ]", "unreadable"),
        ("free ]", "free", "unreadable"),
        ("free ]", "free ] ]", "unreadable"),
        ("free", "ratio jr [ ] sqrt(2)", "unreadable"),
        ("free", "trace gc [ 0 stop 99 [ 99 ] ] [ 99 ]", "valid no"),
    ],
)
def test_a_line_that_breaks_one_rule_is_refused(old, new, reply):
    assert replies([LINE.replace(old, new)]) == [reply]


def test_every_garbled_line_gets_one_answer():
    rng, instance = Random(0), varied_instance(1)
    words = encode(instance, [*claims(instance, Hybrid(), "reference", Counter())]).encode().split()
    junk = (b"", b"[", b"]", b"-1", b"inf", b"9" * 40, b"\xff", b"\0")
    lines = [b"", b"1 [" + b" 0" * 300_000]
    for i in range(len(words)):
        lines.append(b" ".join([*words[:i], rng.choice(junk), *words[i + 1 :]]))
    done = subprocess.run([executable()], input=b"\n".join(lines), capture_output=True, check=True)
    statuses = [reply.split()[0] for reply in done.stdout.splitlines()]
    assert (len(statuses), done.stderr) == (len(lines), b"")
    assert set(statuses) == {b"valid", b"invalid", b"unreadable"}


def test_what_the_model_cannot_express_is_not_sent():
    def road(length):
        return Instance(2, ["s", "t"], [Trip("s", "t")], Graph([("s", "t", length)]))

    with pytest.raises(InputError, match="only rational"):
        ask([(road("sqrt(2)"), [])])
    for algorithm, move in (
        (Hybrid(), TripsWithdraw(Fraction(1), (0,))),
        (RepairedHybrid(), TripsRetire(Fraction(1), (0,))),
        (GC(), StopOpens(Fraction(0), "s", ((0, Fraction(1, 2)),))),
    ):
        with pytest.raises(InputError, match="has no move"):
            ask([(road(1), [Trace(algorithm, (move,), ())])])


def test_the_runs_of_any_rule_are_accepted_and_are_no_runs_of_another():
    cases, others = [], []
    for seed in range(200):
        rng, instance = Random(seed), instance_of(seed, trips=6, stops=5)
        reading = vars(rng.choice(READINGS))
        rule = replace(random_rule(rng), **reading)
        solutions = [trsp.solve(instance, rule, engine=x) for x in engines(rule)]
        cases.append((instance, [Trace(rule, x.trace, x.stops) for x in solutions]))
        key = "pair" if rule.pair else "stop"
        other = replace(rule, **{key: f"2*({getattr(rule, key)})"})
        if not trsp.is_valid_trace(instance, other, solutions[0].trace):
            others.append((instance, [Trace(other, solutions[0].trace, solutions[0].stops)]))
    assert_accepted(cases)
    assert len(others) > 40
    assert ask(others) == [[False]] * len(others)
