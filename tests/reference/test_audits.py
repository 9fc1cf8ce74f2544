"""Costs and audits against the second statement of their definitions."""

from fractions import Fraction
from itertools import combinations

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from reference.algorithms.min_cost import min_cost
from reference.audits import Verdict, Witness, core, jr, pf, prices
from reference.core_testing import core_testing, deviation_pairs
from reference.cost import cost, costs, route, total_cost
from reference.errors import InputError
from reference.instance import Instance, Trip
from reference.metrics import Graph, Scale
from reference.numbers import INF, ONE, gain, sqrt
from tests.reference import second_statement as second
from tests.strategies import clusterings, instances, placed, subsets

alphas = st.sampled_from([ONE, Fraction(3, 2), Fraction(2)])
cases = placed(instances() | instances(max_trips=3, max_stops=3, surds=True))


def assert_replays(verdict, weights, quota_per_stop, gains_from):
    assert (verdict.witness is None) == (verdict.ratio == 1)
    if witness := verdict.witness:
        gains = gains_from(witness.stops)
        assert len(set(witness.stops)) == len(witness.stops)
        assert list(witness.members) == [i for i, x in enumerate(gains) if x >= verdict.ratio]
        assert min(gains[i] for i in witness.members) == verdict.ratio
        assert sum(weights[i] for i in witness.members) >= quota_per_stop * len(witness.stops)


def assert_trips_replay(verdict, instance, stops, alpha):
    def gains_from(other):
        return list(map(gain, costs(instance, stops), costs(instance, other)))

    weights = [t.riders for t in instance.trips]
    assert_replays(verdict, weights, alpha * sum(weights) / instance.k, gains_from)


@given(cases)
def test_a_route_attains_the_cost_of_the_definition(case):
    instance, stops = case
    second.assert_same(expected := costs(instance, stops), second.costs(instance, stops))
    for i, (trip, price) in enumerate(zip(instance.trips, expected, strict=True)):
        way = route(instance, trip, stops)
        assert cost(instance, trip, stops) == way.cost == price
        assert set(way.stops) <= set(stops)
        second.assert_same(price, second.costs(instance, way.stops)[i])
        assert (way.stops == ()) == (price == instance.walk(trip.origin, trip.destination))
    weighted = (t.riders * x for t, x in zip(instance.trips, expected, strict=True))
    assert total_cost(instance, stops) == sum(weighted)


@settings(max_examples=150)
@given(cases)
def test_jr_is_definition_1_and_its_witness_replays(case):
    instance, stops = case
    verdict = jr(instance, stops)
    second.assert_same(verdict.ratio, second.ratio("jr", instance, stops))
    assert_trips_replay(verdict, instance, stops, 1)


@given(cases, alphas)
def test_core_is_definition_2_and_its_witness_replays(case, alpha):
    instance, stops = case
    verdict = core(instance, stops, alpha)
    second.assert_same(verdict.ratio, second.ratio("core", instance, stops, alpha))
    assert_trips_replay(verdict, instance, stops, alpha)


@given(placed(clusterings() | instances(max_trips=4)))
def test_pf_is_definition_3_and_its_witness_replays(case):
    problem, stops = case
    verdict = pf(problem, stops)
    second.assert_same(verdict.ratio, second.ratio("pf", problem, stops))

    def gains_from(other):
        return list(map(gain, prices("pf", problem, stops), prices("pf", problem, other)))

    weights = [x.weight for x in problem.datapoints]
    assert_replays(verdict, weights, sum(weights) / problem.k, gains_from)


def test_a_triangle_of_trips_can_afford_three_stops_but_no_pair():
    instance = Instance(3, ["a", "b", "c"], [Trip(*ends) for ends in ("ab", "bc", "ca")], Graph([]))
    assert jr(instance, []) == core(instance, []) == Verdict(ONE, None)
    assert core(instance, [], 1) == Verdict(INF, Witness(("a", "b", "c"), (0, 1, 2)))


def test_a_ratio_is_an_exact_surd():
    walk = Graph([("a", "s", 1), ("s", "t", "sqrt(2)")])
    instance = Instance(2, ["s", "t"], [Trip("a", "t")], walk)
    assert jr(instance, []) == Verdict(1 + sqrt(2), Witness(("s", "t"), (0,)))


@pytest.mark.parametrize(("scale", "expected"), [(0, 2), ("1/5", 4), (1, 12), (3, 12)])
def test_a_ride_costs_its_scale_times_the_walk(scale, expected):
    walk = Graph([("a", "s", 1), ("s", "t", 10), ("t", "b", 1)])
    instance = Instance(2, ["s", "t"], [Trip("a", "b")], walk, Scale(scale))
    assert total_cost(instance, ["s", "t"]) == expected


@pytest.mark.parametrize("audit", [jr, core, pf])
@pytest.mark.parametrize(
    ("stops", "cause"),
    [(["x"], "not a candidate"), (["s", "s"], "twice"), (["s", "t"], "budget"), ("s", "list")],
)
def test_an_audit_refuses_what_is_no_placement(audit, stops, cause):
    with pytest.raises(InputError, match=cause):
        audit(Instance(1, ["s", "t"], [Trip("s", "t")], Graph([])), stops)


@pytest.mark.parametrize("alpha", ["9/10", "inf", "sqrt(2)"])
def test_alpha_is_a_rational_from_one_up(alpha):
    with pytest.raises(InputError, match="α must be"):
        core(Instance(1, [], [Trip("s", "t")], Graph([])), [], alpha)


@settings(max_examples=60)
@given(instances())
def test_min_cost_is_no_dearer_than_any_placement(instance):
    def bill(stops):
        return second.total_cost(instance, stops)

    feasible = [x for x in [(), *subsets(instance.stops)] if len(x) <= instance.k]
    assert min_cost(instance) in feasible
    assert bill(min_cost(instance)) == min(map(bill, feasible))


@given(placed(instances()))
def test_counting_deviation_pairs_decides_jr_and_the_core(case):
    """Proposition 7."""
    instance, stops = case
    helpful = [(t.riders, deviation_pairs(instance, t, stops)) for t in instance.trips]

    def blocks(other):
        weight = sum(w for w, pairs in helpful if any(set(pair) <= set(other) for pair in pairs))
        return weight * instance.k >= len(other) * instance.riders

    assert (jr(instance, stops).ratio > 1) == any(map(blocks, combinations(instance.stops, 2)))
    assert (core(instance, stops, 1).ratio > 1) == any(map(blocks, subsets(instance.stops)))


def has_positive_optimum(program):
    chosen = {variable: z3.Bool(f"v{i}") for i, variable in enumerate(program.variables)}

    def value(linear):
        return z3.Sum([z3.If(chosen[v], z3.RealVal(str(c)), 0) for v, c in linear.items()])

    solver = z3.SimpleSolver()
    solver.add(value(program.objective) > 0, *(value(row) >= 0 for row in program.constraints))
    result = solver.check()
    assert result != z3.unknown
    return result == z3.sat


@settings(max_examples=50)
@given(placed(instances(max_stops=4)), alphas)
def test_coretesting_has_optimum_zero_from_the_core_ratio_up(case, alpha):
    """Proposition 8, at β = 1 and on both sides of the audited ratio."""
    instance, stops = case
    ratio = core(instance, stops, alpha).ratio
    near = {Fraction(10**6)} if ratio == INF else {ratio, max(ONE, ratio - Fraction(1, 10**9))}
    for beta in sorted({ONE} | near):
        assert has_positive_optimum(core_testing(instance, stops, alpha, beta)) == (beta < ratio)
