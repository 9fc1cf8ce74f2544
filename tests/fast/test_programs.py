"""The core audit and the least total cost agree with the reference's enumeration."""

import threading
from fractions import Fraction
from random import Random

import pytest

from reference import audits
from reference.algorithms.min_cost import min_cost as cheapest
from reference.cost import costs, total_cost
from reference.instance import Instance, Trip
from reference.metrics import Graph, Points, Scale
from reference.numbers import INF, gain
from tests.strategies import random_instance, random_placement
from trsp.fast.limits import NotApplicableError
from trsp.fast.programs import branching, covering, growing, relaxation, routing
from trsp.fast.programs import min_cost as least
from trsp.fast.programs.core import core
from trsp.fast.programs.deadline import Deadline
from trsp.fast.programs.min_cost import min_cost
from trsp.fast.scaled import scale
from trsp.progress import reporting_to


def town(rng, trips, stops, k):
    """Weighted trips in the plane, where many placements come close to the best."""
    points = {f"p{i}": (rng.randint(0, 60), rng.randint(0, 60)) for i in range(2 * stops)}
    names = list(points)
    journeys = [Trip(*rng.sample(names, 2), rng.choice((1, 1, 2, "1/2"))) for _ in range(trips)]
    transit = Scale(rng.choice((0, "1/6", "1/2")))
    return Instance(k, names[:stops], journeys, Points(points, "manhattan"), transit)


def cases(count):
    for seed in range(count):
        rng = Random(seed)
        if seed % 10:
            yield rng, random_instance(rng, max_trips=8, max_stops=6)
        else:
            yield rng, town(rng, 10, 7, rng.randint(3, 6))


def check_core(rng, instance, seconds):
    placement = random_placement(rng, instance)[: rng.choice((0, 1, 2, 3, 8))]
    alpha, scaled = rng.choice((Fraction(1), Fraction(1), Fraction(3, 2), 2)), scale(instance)
    result = core(scaled, instance.k, scaled.numbers_of(placement), alpha, seconds)
    assert result.lower <= audits.core(instance, placement, alpha).ratio <= result.upper
    assert seconds is not None or result.lower == result.upper
    if result.lower == 1:
        assert result.stops == result.members == ()
        return result
    stops = [instance.stops[x] for x in result.stops]
    gains = list(map(gain, costs(instance, placement), costs(instance, stops)))
    assert result.members == tuple(i for i, x in enumerate(gains) if x >= result.lower)
    riders = sum(instance.trips[i].riders for i in result.members)
    assert riders >= alpha * len(stops) * instance.riders / instance.k
    return result


def check_cost(instance, seconds):
    result = min_cost(scale(instance), instance.k, seconds)
    assert list(result.stops) == sorted(set(result.stops))
    assert len(result.stops) == min(instance.k, len(instance.stops))
    assert result.cost == total_cost(instance, [instance.stops[x] for x in result.stops])
    assert result.lower <= total_cost(instance, cheapest(instance)) <= result.cost
    assert seconds is not None or result.lower == result.cost
    return result


@pytest.fixture(params=["branching", "growing", "covering"])
def method(request, monkeypatch):
    """Switches off the quicker methods that would answer first."""
    if request.param == "branching":
        monkeypatch.setattr(branching, "ROUND", 200)
    else:
        monkeypatch.setattr(branching, "MAX_TRIPS", 0)
    if request.param == "covering":
        monkeypatch.setattr(growing, "guess", lambda *_: None)


@pytest.mark.usefixtures("method")
def test_each_method_finds_the_core_ratio_of_the_reference():
    ratios = {check_core(rng, instance, None).lower for rng, instance in cases(150)}
    assert {1, INF} < ratios


@pytest.mark.usefixtures("method")
def test_a_core_audit_without_time_gives_valid_bounds():
    results = [check_core(rng, instance, 0) for rng, instance in cases(60)]
    assert any(x.lower < x.upper < INF for x in results)


def test_branching_and_cp_sat_agree_beyond_the_reach_of_the_reference(monkeypatch):
    for seed in range(8):
        rng = Random(seed)
        instance = town(rng, rng.choice((20, 64)), 14, rng.randint(6, 14))
        question = scale(instance), instance.k, rng.sample(range(14), 3), Fraction(1), None
        quick = core(*question)
        with monkeypatch.context() as patch:
            patch.setattr(branching, "MAX_TRIPS", 0)
            assert core(*question).upper == quick.lower
        assert core(*question) == quick


def test_gains_that_floats_cannot_tell_apart_are_told_apart():
    far = 10**16
    walk = Points({"a": [0], "s": [far], "t": [far + 1], "b": [3 * far]}, "manhattan")
    instance = Instance(2, ["s", "t"], [Trip("a", "b")], walk)
    result = core(scale(instance), 2, [], Fraction(1), None)
    assert result.lower == result.upper == Fraction(3 * far, 3 * far - 1)


def test_the_least_cost_is_that_of_the_reference():
    assert INF in {check_cost(instance, None).cost for _, instance in cases(200)}


@pytest.mark.parametrize("steps", [0, 10, 200])
def test_cp_sat_reaches_the_least_cost_from_a_poor_start(monkeypatch, steps):
    monkeypatch.setattr(least, "greedy", lambda prices, size, deadline: list(range(size)))
    monkeypatch.setattr(least, "improve", lambda prices, stops, deadline: stops)
    monkeypatch.setattr(relaxation, "MAX_STEPS", steps)
    for _, instance in cases(100):
        check_cost(instance, None)


def test_the_least_cost_without_time_has_a_valid_bound():
    results = [check_cost(instance, 0) for _, instance in cases(100)]
    assert any(0 < x.lower < x.cost for x in results)


@pytest.mark.parametrize("seconds", [0, 0.02, 0.2])
def test_cp_sat_cut_short_gives_a_valid_bound(monkeypatch, seconds):
    scaled = scale(town(Random(1), 30, 20, 6))
    optimum, solve = min_cost(scaled, 6, None).cost, routing.solve
    monkeypatch.setattr(relaxation, "MAX_STEPS", 0)
    monkeypatch.setattr(routing, "solve", lambda x, _, y: solve(x, Deadline.after(seconds), y))
    result = min_cost(scaled, 6, None)
    assert result.lower <= optimum <= result.cost


def test_a_model_too_large_to_build_leaves_valid_bounds(monkeypatch):
    monkeypatch.setattr(branching, "MAX_TRIPS", 0)
    monkeypatch.setattr(covering, "MAX_LITERALS", 0)
    monkeypatch.setattr(relaxation, "MAX_STEPS", 0)
    monkeypatch.setattr(routing, "MAX_ROUTES", 0)
    for rng, instance in cases(30):
        check_core(rng, instance, 1000)
        check_cost(instance, 1000)


def test_totals_that_would_overflow_are_refused():
    walk = Graph([("a", "b", 2**50), ("b", "c", 1)])
    instance = Instance(2, ["a", "b", "c"], [Trip("a", "b", 2**20), Trip("a", "c")], walk)
    with pytest.raises(NotApplicableError, match="overflow"):
        min_cost(scale(instance), 2, None)


def test_ctrl_c_stops_cp_sat(monkeypatch):
    def interrupt(text, done, total):
        if "closing the gap" in text:
            raise KeyboardInterrupt

    monkeypatch.setattr(relaxation, "MAX_STEPS", 0)
    scaled, threads = scale(town(Random(0), 60, 40, 8)), threading.active_count()
    with reporting_to(interrupt), pytest.raises(KeyboardInterrupt):
        min_cost(scaled, 8, None)
    assert threading.active_count() == threads
