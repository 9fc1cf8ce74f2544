"""The core audit agrees with the reference's enumeration, and beyond its reach with CP-SAT."""

from fractions import Fraction
from functools import cache
from itertools import combinations, count, permutations, product
from math import inf
from random import Random
from statistics import median_low

import numpy as np
import pytest
from ortools.sat.python import cp_model

from reference import audits
from reference.cost import costs
from reference.instance import Instance, Trip
from reference.metrics import Graph, Matrix, Points, Scale
from reference.numbers import INF, gain
from tests.strategies import random_instance, random_metric, random_placement
from trsp.engine import clock
from trsp.engine.fast.scaled import scale
from trsp.engine.optimisers.core import audit as auditing
from trsp.engine.optimisers.core import (
    blocking,
    branches,
    charge_bound,
    cluster_search,
    cluster_table,
    cover_table,
    load_bound,
    pair_bound,
    tabu_search,
)
from trsp.engine.optimisers.core.audit import core
from trsp.engine.progress import reporting_to

ALPHAS = (Fraction(1), Fraction(1), Fraction(7, 6), Fraction(3, 2), Fraction(2))


def town(rng, trips, stops, k, *, length=1, riders=1):
    """Weighted trips in the plane, where many sets of stops come close to blocking.

    Large factors for the lengths and the riders come with a slight noise, which then decides.
    """

    def noisy(value, factor):
        return value * factor + (rng.randint(0, 2) if factor > 1 else 0)

    side, weights = rng.choice((6, 60)), rng.choice(((1,), (1, 1, 2, 5)))
    points = {
        f"p{i}": [noisy(rng.randint(0, side), length) for _ in "xy"] for i in range(2 * stops)
    }
    names = list(points)
    journeys = [
        Trip(*rng.sample(names, 2), noisy(rng.choice(weights), riders)) for _ in range(trips)
    ]
    transit = Scale(rng.choice((0, "1/6", "1/2")))
    if length == 1 and rng.random() < 0.25:
        transit = random_metric(rng, names[:stops])
    return Instance(k, names[:stops], journeys, Points(points, "manhattan"), transit)


def posed(rng, instance):
    """The instance with a placement, an α, and the ratio that the reference finds."""
    placement = random_placement(rng, instance)[: rng.choice((0, 1, 2, 3, 8))]
    alpha = rng.choice(ALPHAS)
    return instance, placement, alpha, audits.core(instance, placement, alpha).ratio


@cache
def case(seed):
    rng = Random(seed)
    if seed % 3:
        return posed(rng, random_instance(rng, max_trips=8, max_stops=6))
    return posed(rng, town(rng, 10, 7, rng.randint(3, 12)))


def audited(instance, placement, alpha, seconds=None):
    """The result, once its witness is replayed on the reference."""
    scaled = scale(instance)
    result = core(scaled, instance.k, scaled.numbers_of(placement), alpha, seconds)
    if result.lower == 1:
        assert result.stops == result.members == ()
        return result
    stops = [instance.stops[x] for x in result.stops]
    gains = list(map(gain, costs(instance, placement), costs(instance, stops)))
    assert result.members == tuple(i for i, x in enumerate(gains) if x >= result.lower)
    riders = sum(instance.trips[i].riders for i in result.members)
    assert riders >= alpha * len(stops) * instance.riders / instance.k
    return result


def check_exact(instance, placement, alpha, ratio):
    result = audited(instance, placement, alpha)
    assert result.lower == result.upper == ratio
    return ratio


@pytest.fixture
def unguessed(monkeypatch):
    """Leaves every witness to the search, so that a set that is wrongly pruned is missed."""

    def idle(guesser):
        guesser.work += 10**12

    monkeypatch.setattr(tabu_search.Guesser, "_bout", idle)


@pytest.fixture
def by_clusters(monkeypatch, unguessed):
    """Leaves the search to clusters wherever they can be made."""
    begin = auditing._Audit.__init__

    def eager(audit, *arguments):
        begin(audit, *arguments)
        audit.due = 0

    monkeypatch.setattr(auditing._Audit, "__init__", eager)
    monkeypatch.setattr(auditing, "PATIENCE", inf)


def test_the_ratio_is_that_of_the_reference():
    assert {1, INF} < {check_exact(*case(seed)) for seed in range(240)}


@pytest.mark.usefixtures("unguessed")
@pytest.mark.parametrize(
    "settings",
    [
        [],
        [(blocking, "BLOCK", 1), (auditing, "TURN", 1), (branches, "MAX_WORK", 1)],
        [(charge_bound, "BITS", 2)],
        [(charge_bound, "BITS", 6), (branches, "STALE", 1.1)],
        [(load_bound, "GRADES", 3), (branches, "STALE", 0)],
    ],
    ids=["as set", "short steps", "coarse weights", "coarse charges", "coarse grades"],
)
def test_the_search_alone_finds_the_ratio_of_the_reference(monkeypatch, settings):
    for setting in settings:
        monkeypatch.setattr(*setting)
    for seed in range(240):
        check_exact(*case(seed))


@pytest.mark.usefixtures("by_clusters")
@pytest.mark.parametrize(
    "settings",
    [
        [],
        [(cluster_table, "LISTED", 9), (cluster_table, "CACHED", 2), (pair_bound, "WIDEST", 5)],
        [(cluster_table, "LISTED", 49), (cluster_search, "BATCH", 7)],
    ],
    ids=["as set", "little listed", "small batches"],
)
def test_clusters_alone_find_the_ratio_of_the_reference(monkeypatch, settings):
    for setting in settings:
        monkeypatch.setattr(*setting)
    for seed in range(0, 150, 1 + len(settings)):
        check_exact(*case(seed))


def one_way_town(rng, trips, stops, k):
    """Its rides differ by direction, and break the triangle inequality."""
    plane = town(rng, trips, stops, k)
    rows = [[rng.randint(0, 9) * (a != b) for b in plane.stops] for a in plane.stops]
    rides = Matrix(plane.stops, rows, directed=True, as_given=True)
    return Instance(k, plane.stops, plane.trips, plane.walk, rides)


def prepared(instance, quota, ratio=Fraction(1)):
    """The search by clusters for stops that beat walking."""
    scaled = scale(instance)
    question = blocking.Blocking(scaled, scaled.walk, quota, clock.Deadline.after(None))
    return cluster_search.prepare(load_bound.screen(question), ratio)


@pytest.mark.parametrize("listed", [27, 150, 10**4])
@pytest.mark.parametrize("make", [town, one_way_town])
@pytest.mark.parametrize("trips", [30, 3000])
def test_halving_ends_in_just_the_sets_that_serve_enough(monkeypatch, listed, make, trips):
    monkeypatch.setattr(cluster_table, "LISTED", listed)
    monkeypatch.setattr(pair_bound, "WIDEST", listed // 4 | 1)
    monkeypatch.setattr(cluster_table, "CACHED", 5)
    monkeypatch.setattr(cluster_search, "BATCH", 12)
    instance = make(Random(listed + trips), trips, 9, 9)
    scaled, search = scale(instance), prepared(instance, Fraction(1, 9))
    stops, _, spans, _ = search._clusters
    assert len(stops) >= 7
    search._idle.put(halves := search._idle.get())
    assert trips == 30 or min(map(len, halves)) > 1
    for size in range(2, 7):
        served = {
            chosen: int(scaled.weights[scaled.costs(chosen) < scaled.walk].sum())
            for chosen in combinations(sorted(stops.tolist()), size)
        }
        most = max(served.values())
        for need in (0, median_low(served.values()), most):
            states, reached = np.zeros((1, size), np.uint16), set()
            while len(states):
                states, found, _ = search._halved(states, need)
                reached |= {tuple(np.unique(stops[spans[x, 0]]).tolist()) for x in found}
            enough = {chosen for chosen, weight in served.items() if weight >= need}
            assert {x for x in reached if len(x) == size} == enough
        search._needs = {size: 0}
        assert scaled.weights[scaled.costs(search.run(10**12)) < scaled.walk].sum() == most
        search._needs = {size: most + 1}
        assert search.run(0) is None


@pytest.mark.parametrize("make", [town, one_way_town])
def test_two_clusters_are_given_what_the_best_pair_of_their_stops_serves(make):
    scaled = scale(make(Random(3), 40, 9, 9))
    question = blocking.Blocking(scaled, scaled.walk, Fraction(1), clock.Deadline.after(None))
    limits, stops, trips = scaled.walk - 1, np.arange(9), np.arange(0, 40, 2)
    clusters = cluster_table.clustered(question, limits, stops, trips)
    _, rows, most = pair_bound.maxima(question, limits, clusters, trips)
    members = [clusters.stops[start:end] for start, end in clusters.spans]
    for (a, xs), (b, ys) in product(enumerate(members), repeat=2):
        served = (trips[(scaled.costs(pair) <= limits)[trips]] for pair in product(xs, ys))
        assert most[rows[a], rows[b]] == max(scaled.weights[x].sum() for x in served)
    assert len(np.unique(most)) > 3


def test_weights_whose_sum_over_pairs_overflows_prune_no_set():
    near = {f"{end}{i}": [100 * (end == "b"), i] for end in "ab" for i in range(4)}
    trips = [Trip("a0", "b0", 2**60 - 1), Trip("a1", "b1", 2)]
    search = prepared(Instance(8, list(near), trips, Points(near, "manhattan")), Fraction(1))
    search._maxima.most[:] = 2**60 - 1
    for size in range(2, 9):
        assert (search._weights(np.zeros((1, size), np.uint16))[0].max()) == 2**60 + 1


def test_a_search_by_clusters_is_the_same_on_any_number_of_cores(monkeypatch):
    monkeypatch.setattr(cluster_search, "BATCH", 200)
    monkeypatch.setattr(cluster_table, "LISTED", 400)
    instance, results = town(Random(5), 60, 30, 6), set()
    for cores in (1, 2, 5):
        monkeypatch.setattr(cluster_search, "cores", lambda cores=cores: cores)
        search = prepared(instance, Fraction(scale(instance).total_weight, 8))
        results.add((search.work, *search.run(10**6)))
    assert len(results) == 1


def test_clusters_settle_a_few_stops_among_many_that_charges_do_not(monkeypatch):
    rng = Random(0)
    points = {f"p{i}": [rng.randrange(1000), rng.randrange(1000)] for i in range(400)}
    trips = [Trip(f"p{i}", f"p{i + 200}") for i in range(200)]
    instance = Instance(8, list(points), trips, Points(points, "manhattan"), Scale("1/6"))
    monkeypatch.setattr(clock, "now", count().__next__)
    result = audited(instance, instance.stops[:2], Fraction(1), 4500)
    assert 1 < result.lower == result.upper
    monkeypatch.setattr(cluster_search, "MAX_STOPS", 0)
    bounds = audited(instance, instance.stops[:2], Fraction(1), 4500)
    assert bounds.lower <= result.lower < bounds.upper


def test_guesses_from_a_sample_leave_the_ratio_exact(monkeypatch):
    monkeypatch.setattr(tabu_search, "MAX_TRIPS", 4)
    monkeypatch.setattr(tabu_search, "MAX_STOPS", 4)
    monkeypatch.setattr(tabu_search, "MAX_SIZE", 3)
    for seed in range(90):
        check_exact(*case(seed))


@pytest.mark.parametrize("way", [None, "unguessed", "by_clusters"])
@pytest.mark.parametrize(
    ("length", "riders"), [(2**18, 2**33), (2**24, 2**37), (2**44, 1), (2**49, 2**55)]
)
def test_long_lengths_and_heavy_weights_stay_exact(request, way, length, riders):
    if way:
        request.getfixturevalue(way)
    for rng in map(Random, range(20)):
        check_exact(*posed(rng, town(rng, 10, 6, rng.randint(3, 9), length=length, riders=riders)))


def test_gains_that_floats_cannot_tell_apart_are_told_apart():
    far = 10**16
    walk = Points({"a": [0], "s": [far], "t": [far + 1], "b": [3 * far]}, "manhattan")
    instance = Instance(2, ["s", "t"], [Trip("a", "b")], walk)
    check_exact(instance, [], Fraction(1), Fraction(3 * far, 3 * far - 1))


def test_the_trip_that_completes_a_group_is_found_among_gains_that_floats_confuse():
    far, rng = 10**16, Random(0)
    edges = [("s", "t", 4 * far), *((f"a{i}", "s", far + i) for i in range(9))]
    for k in range(2, 19):
        trips = [Trip(f"a{i}", "t") for i in rng.sample(range(9), 9)]
        last = far + -(-18 // k) - 1
        ratio = Fraction(4 * far + last, last)
        check_exact(Instance(k, ["s", "t"], trips, Graph(edges)), [], Fraction(1), ratio)


def test_a_budget_beyond_all_floats_lets_any_trip_deviate():
    instance = town(Random(3), 8, 6, 10**400)
    check_exact(instance, [], Fraction(1), audits.core(instance, [], 1).ratio)


@pytest.mark.parametrize("way", [None, "by_clusters"])
def test_wherever_time_runs_out_the_bounds_hold(request, monkeypatch, way):
    if way:
        request.getfixturevalue(way)
    monkeypatch.setattr(auditing, "TURN", 1)
    monkeypatch.setattr(auditing, "GUESSES", 1)
    monkeypatch.setattr(clock, "now", count().__next__)
    results = []
    for seed in range(0, 45, 3):
        *question, ratio = case(seed)
        for looks in range(0, 120, 7):
            results.append(result := audited(*question, looks))
            assert result.lower <= ratio <= result.upper
            assert result.lower != result.upper or result == audited(*question)
    assert any(1 < x.lower < x.upper < INF for x in results)
    assert any((x.lower, x.upper) == (1, INF) for x in results)


@pytest.mark.parametrize(
    "setting",
    [
        (cover_table, "MAX_TABLE", 0),
        (cover_table, "MAX_TABLE", 30),
        (cover_table, "MAX_STOPS", 4),
        (branches, "MAX_HELD", 0),
    ],
)
def test_a_search_too_large_to_hold_leaves_valid_bounds(monkeypatch, setting):
    monkeypatch.setattr(*setting)
    results = [(audited(*case(seed)[:3]), case(seed)[3]) for seed in range(120)]
    assert all(x.lower <= ratio <= x.upper for x, ratio in results)
    assert any(1 < x.lower < x.upper < INF for x, _ in results)


def beatable(instance, placement, alpha, ratio):
    """Whether CP-SAT finds stops that beat the ratio, with a variable for every pair."""
    model, walk = cp_model.CpModel(), instance.walk
    opened = {stop: model.new_bool_var("") for stop in instance.stops}
    both = {pair: model.new_bool_var("") for pair in permutations(instance.stops, 2)}
    for pair, used in both.items():
        model.add_bool_and([opened[x] for x in pair]).only_enforce_if(used)
    weight = 0
    for trip, old in zip(instance.trips, costs(instance, placement), strict=True):
        served = model.new_bool_var("")
        routes = [
            used
            for (a, b), used in both.items()
            if gain(old, walk(trip.origin, a) + instance.ride(a, b) + walk(b, trip.destination))
            > ratio
        ]
        model.add_bool_or([~served, *routes])
        weight += int(trip.riders) * served
    quota, size = alpha * instance.riders / instance.k, sum(opened.values())
    model.add(size >= 2)
    model.add(weight * quota.denominator >= size * quota.numerator)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return solver.solve(model) != cp_model.INFEASIBLE


@pytest.mark.parametrize("seed", range(10))
def test_cp_sat_confirms_the_ratio_beyond_the_reach_of_the_reference(request, seed):
    rng = Random(seed)
    instance = town(rng, rng.choice((20, 70)), 15, rng.randint(8, 24))
    question = instance, rng.sample(instance.stops, 3), rng.choice(ALPHAS)
    result = audited(*question)
    assert result == audited(*question)
    assert result.lower == result.upper
    assert not beatable(*question, result.upper)
    assert result.lower in (1, INF) or beatable(*question, result.lower - Fraction(1, 10**9))
    request.getfixturevalue("unguessed")
    check_exact(*question, result.upper)
    request.getfixturevalue("by_clusters")
    check_exact(*question, result.upper)


def test_progress_tells_the_bounds():
    texts = []
    with reporting_to(lambda text, *_: texts.append(text)):
        audited(town(Random(1), 10, 7, 6), [], Fraction(1))
    assert "core audit: the ratio is from about 1 to inf" in texts
