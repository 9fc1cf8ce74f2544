"""Checking traces and outcomes, and the limits on enumerations."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.min_cost import min_cost
from reference.algorithms.readings import READINGS
from reference.audits import core, jr, pf
from reference.errors import TooLargeError
from reference.instance import Clustering, Datapoint, Instance, Trip
from reference.metrics import Graph
from reference.moves import PairOpens, TripsRetire
from reference.runs import all_runs, is_valid_outcome, is_valid_trace, outcomes, run
from tests.strategies import instances, subsets

algorithms = st.sampled_from(
    [GC(), FractionalGC(), *(kind(**vars(r)) for kind in (ECA, Hybrid) for r in READINGS)]
)


def altered(trace):
    yield (*trace, TripsRetire(1000, (0,)))
    for i, move in enumerate(trace):
        before, after = trace[:i], trace[i + 1 :]
        yield before
        yield (*before, *after)
        yield (*before, move, move, *after)
        yield (*before, replace(move, radius=move.radius + 1), *after)
        for field in {"trips", "endpoints", "payments"} & set(vars(move)):
            yield (*before, replace(move, **{field: getattr(move, field)[1:]}), *after)
        if isinstance(move, PairOpens):
            yield (*before, replace(move, stops=move.stops[::-1]), *after)


@settings(max_examples=60)
@given(algorithms, instances(max_trips=4, max_stops=4))
def test_every_run_is_a_valid_trace_and_no_altered_one_is(algorithm, instance):
    traces = [result.trace for result in all_runs(algorithm, instance)]
    assert all(is_valid_trace(algorithm, instance, trace) for trace in traces)
    assert not any(is_valid_trace(algorithm, instance, trace) for trace in altered(traces[-1]))


@settings(max_examples=60)
@given(algorithms, instances(max_trips=4, max_stops=4))
def test_the_valid_outcomes_are_just_the_stop_sets_of_the_runs(algorithm, instance):
    reached = {frozenset(result.stops) for result in all_runs(algorithm, instance)}
    for stops in [(), ("elsewhere",), *subsets(instance.stops)]:
        assert is_valid_outcome(algorithm, instance, stops) == (frozenset(stops) in reached)


def twins(count):
    """Islands with two equally good stops each: 2^count outcomes, in count! orders."""
    edges = [(f"x{i}", f"{side}{i}", 1) for i in range(count) for side in "st"]
    points = [Datapoint(f"x{i}") for i in range(count)]
    return Clustering(count, [stop for _, stop, _ in edges], points, Graph(edges))


def test_three_independent_ties_give_8_outcomes_and_48_runs():
    assert len(list(outcomes(GC(), twins(3)))) == 8
    assert len(list(all_runs(GC(), twins(3)))) == 48


def test_an_outcome_that_repeats_a_stop_is_not_valid():
    assert not is_valid_outcome(GC(), twins(1), ["s0", "s0"])


def test_the_cap_counts_states_and_never_cuts_a_list_short_in_silence():
    # Each of the three islands is unserved, or served by one of two stops.
    assert len(list(outcomes(GC(), twins(3), cap=27))) == 8
    with pytest.raises(TooLargeError, match="more than 26 states"):
        list(outcomes(GC(), twins(3), cap=26))
    with pytest.raises(TooLargeError):
        list(all_runs(GC(), twins(3), cap=27))
    with pytest.raises(TooLargeError):
        is_valid_outcome(GC(), twins(3), ["s0", "s1", "s2"], cap=3)


def test_the_first_of_65536_outcomes_needs_only_its_own_states():
    assert next(outcomes(GC(), twins(16), cap=17)).stops == tuple(f"s{i}" for i in range(16))


class Unmeasured(Graph):
    def __call__(self, p, q):
        raise AssertionError("the enumeration started")


@pytest.mark.parametrize(
    ("task", "stops", "trips", "k"),
    [
        (min_cost, 60, 1, 30),
        (lambda x: core(x, []), 60, 1, 40),
        (lambda x: jr(x, []), 3000, 100, 2),
        (lambda x: pf(x, []), 20_000, 5000, 2),
        (lambda x: run(GC(), x), 20_000, 5000, 2),
        (lambda x: run(ECA(), x), 3000, 100, 2),
        # One round of each run below is within the limit, and all the rounds together are not.
        (lambda x: run(GC(), x), 5000, 5000, 100),
        (lambda x: run(FractionalGC(), x), 5000, 5000, 100),
        (lambda x: run(ECA(), x), 300, 400, 60),
        (lambda x: run(ECA(pair_rule="alone"), x), 300, 400, 60),
        (lambda x: run(Hybrid(), x), 300, 400, 60),
    ],
)
def test_too_large_a_task_is_refused_before_any_distance_is_read(task, stops, trips, k):
    names = [f"s{i}" for i in range(stops)]
    with pytest.raises(TooLargeError, match="too large to enumerate"):
        task(Instance(k, names, [Trip("a", "b")] * trips, Unmeasured([])))
