"""Algorithms 1 to 3 against a second implementation, and on instances worked by hand."""

from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings

from proofs_check.replays.definitions.algorithms import fractional_runs
from proofs_check.replays.definitions.model import Model
from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.readings import READINGS
from reference.errors import InputError
from reference.instance import Clustering, Datapoint, Instance, Trip
from reference.metrics import Graph, Points
from reference.moves import PairOpens, TripsRetire, stops_of
from reference.runs import all_runs, outcomes, run
from tests.reference import second_statement as second
from tests.strategies import clusterings, instances, lambdas, random_instance

readings = pytest.mark.parametrize("reading", READINGS, ids=lambda r: f"{r.pair_rule}-{r.loops}")


def assert_same_runs(algorithm, problem, expected):
    """Also that no run, whatever its tie-breaks, exceeds k."""
    second.assert_same(runs := list(all_runs(algorithm, problem)), list(expected))
    assert run(algorithm, problem) == runs[0]
    assert all(len(result.stops) <= problem.k for result in runs)
    listed = [frozenset(result.stops) for result in outcomes(algorithm, problem)]
    assert listed == list(dict.fromkeys(frozenset(result.stops) for result in runs))


@given(instances() | clusterings())
def test_gc_has_the_runs_of_the_second_statement_all_within_budget(problem):
    assert_same_runs(GC(), problem, second.runs(problem, "gc"))


@settings(max_examples=60)
@given(instances(max_trips=4, max_stops=4, whole=True))
def test_fractional_gc_has_the_runs_of_the_second_statement_all_within_budget(instance):
    assert_same_runs(FractionalGC(), instance, fractional_runs(Model(instance)))


@readings
@settings(max_examples=60)
@given(instances())
def test_eca_has_the_runs_of_the_second_statement_all_within_budget(reading, instance):
    assert_same_runs(ECA(**vars(reading)), instance, second.runs(instance, "eca", **vars(reading)))


@readings
@settings(max_examples=60)
@given(instances(), lambdas)
def test_hybrid_has_the_runs_of_the_second_statement_all_within_budget(reading, instance, lam):
    expected = second.runs(instance, "hybrid", lam, **vars(reading))
    assert_same_runs(Hybrid(lam, **vars(reading)), instance, expected)


@settings(max_examples=15)
@given(instances(max_trips=4, max_stops=4, surds=True))
def test_hybrid_has_the_runs_of_the_second_statement_at_an_irrational_lambda(instance):
    # Its rationals keep equal sums of roots equal, but not products, so λ's root is a new one.
    hybrid = Hybrid("sqrt(7)/4")
    assert_same_runs(hybrid, instance, second.runs(instance, "hybrid", hybrid.lam))


def spokes(rng):
    """Trips from a hub to islands, with no endpoint at a stop, so that pairs share the hub."""
    stops = ["hub", "s", "t", "u"]
    trips = [Trip(f"a{i}", f"b{i}", rng.randint(1, 2)) for i in range(4)]
    edges = [(t.origin, "hub", rng.randint(1, 3)) for t in trips]
    edges += [(t.destination, rng.choice(stops[1:]), rng.randint(1, 3)) for t in trips]
    return Instance(rng.randint(5, 9), rng.sample(stops, 4), trips, Graph(edges))


def test_hybrid_has_the_runs_of_the_second_statement_where_the_readings_differ():
    # The pair rule matters to Hybrid only while an endpoint near an open stop is still active.
    sample, results = [spokes(Random(seed)) for seed in range(12)], set()
    sample += [random_instance(Random(seed)) for seed in range(25)]
    for reading in READINGS:
        hybrid = Hybrid("1/4", **vars(reading))
        for x in sample:
            assert_same_runs(hybrid, x, second.runs(x, "hybrid", hybrid.lam, **vars(reading)))
        results.add(tuple(run(hybrid, x).stops for x in sample))
    assert len(results) == len(READINGS)


def test_fractional_gc_takes_equally_from_the_two_ends_of_a_trip():
    # The quota is 2. All of it from the origin would leave enough at b to open t at radius 2.
    walk = Graph([("a", "s", 1), ("s", "b", 1), ("b", "t", 2)])
    first, second = run(FractionalGC(), Instance(2, ["s", "t"], [Trip("a", "b", 2)], walk)).trace
    assert first.payments == second.payments == ((0, 1), (1, 1))
    assert (first.radius, second.radius) == (1, 4)


@given(clusterings(islands=False))
def test_fractional_gc_spends_the_budget_one_quota_at_a_time(clustering):
    result = run(FractionalGC(), clustering)
    assert len(result.stops) == min(clustering.k, len(clustering.stops))
    quota = sum(x.weight for x in clustering.datapoints) / clustering.k
    assert all(sum(share for _, share in move.payments) == quota for move in result.trace)


def test_an_open_stop_absorbs_in_gc_but_not_in_fractional_gc():
    walk = Points({"a": [0], "b": [1], "s": [0], "t": [5]})
    problem = Clustering(2, ["s", "t"], [Datapoint("a"), Datapoint("b")], walk)
    assert run(GC(), problem).stops == ("s",)
    assert run(FractionalGC(), problem).stops == ("s", "t")


def test_a_trip_that_walks_as_cheaply_retires_before_a_pair_opens():
    instance = Instance(2, ["s", "t"], [Trip("a", "b")], _corridor(2))
    assert run(ECA(), instance).trace == (TripsRetire(Fraction(2), (0,)),)


def test_a_pair_opens_at_the_cost_of_the_trip_that_completes_its_quota():
    instance = Instance(2, ["t", "s"], [Trip("a", "b")], _corridor(3))
    assert run(ECA(), instance).trace == (PairOpens(Fraction(2), ("t", "s"), (0,), ()),)


def _corridor(length):
    return Graph([("a", "s", 1), ("t", "b", 1), ("a", "b", length)])


def test_the_joint_rule_opens_an_idle_partner_where_the_alone_rule_does_not():
    trips = [Trip("a", "b"), Trip("a", "c")]
    instance = Instance(4, ["x", "c", "a", "b"], trips, Graph([("b", "far", 1)]))
    first, second = run(ECA(), instance).trace
    assert (first.stops, first.idle) == (("c", "a"), ())
    assert (second.stops, second.idle) == (("x", "b"), ("x",))
    assert run(ECA(pair_rule="alone"), instance).stops == ("c", "a", "b")


def test_the_printed_loops_let_covered_endpoints_pay_for_another_stop():
    # The pair {a, b} takes trip 0. Trips 1 and 2 start at a, and have the quota 2n/k = 2.
    trips = [Trip("a", "b", 2), Trip("a", "u"), Trip("a", "v")]
    instance = Instance(4, ["a", "b", "x"], trips, Graph([]))
    assert run(Hybrid(), instance).stops == ("a", "b")
    assert run(Hybrid(loops="printed"), instance).stops == ("a", "b", "x")


def test_at_lambda_zero_a_single_stop_opens_only_where_its_payers_stand():
    trips = [Trip("a", "u"), Trip("a", "v")]
    for length, expected in ((0, [(0, ("s",))]), ("1e-60", [])):
        result = run(Hybrid(0), Instance(2, ["s"], trips, Graph([("a", "s", length)])))
        assert [(move.radius, stops_of(move)) for move in result.trace] == expected


@pytest.mark.parametrize("algorithm", [GC(), FractionalGC(), ECA(), Hybrid()], ids=repr)
def test_a_run_ends_when_nothing_is_within_a_finite_radius(algorithm):
    assert run(algorithm, Instance(2, ["s", "t"], [Trip("a", "b")], Graph([]))).trace == ()


@pytest.mark.parametrize("lam", ["-1/10", "sqrt(2)", "inf"])
def test_lambda_outside_the_unit_interval_is_refused(lam):
    with pytest.raises(InputError, match="between 0 and 1"):
        Hybrid(lam)


@pytest.mark.parametrize("algorithm", [ECA, Hybrid])
@pytest.mark.parametrize("option", ["pair_rule", "loops"])
def test_an_unknown_reading_is_refused(algorithm, option):
    with pytest.raises(InputError, match=f"{option} must be"):
        algorithm(**{option: "other"})
