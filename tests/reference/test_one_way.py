"""Rides that differ from the rides back."""

from fractions import Fraction
from itertools import permutations
from random import Random

import networkx as nx
import pytest

from reference.algorithms.both_ways import both_ways
from reference.algorithms.eca import ECA
from reference.algorithms.hybrid import Hybrid
from reference.audits import core, jr
from reference.cost import cost, costs, ride_share
from reference.errors import InputError
from reference.instance import Instance, Trip
from reference.metrics import Graph, Matrix, Scale
from reference.numbers import INF, sqrt
from reference.runs import all_runs, run
from tests.reference import second_statement as second
from tests.strategies import random_one_way, random_placement

ROAD = Graph([("a", "b", 10), ("b", "c", 20)])


def line(transit, walk=ROAD):
    return Instance(2, ["a", "b", "c"], [Trip("a", "c"), Trip("c", "a")], walk, transit)


@pytest.mark.parametrize("seed", range(15))
def test_directed_paths_are_those_of_networkx(seed):
    rng, names = Random(seed), list("abcdef")
    rows = [[rng.choice([0, 1, 4, 9, INF, INF, INF]) for _ in names] for _ in names]
    edges = [
        (p, q, x)
        for p, row in zip(names, rows, strict=True)
        for q, x in zip(names, row, strict=True)
    ]
    graph = nx.DiGraph([(p, q, {"weight": x}) for p, q, x in edges if x != INF])
    graph.add_nodes_from(names)
    expected = dict(nx.all_pairs_dijkstra_path_length(graph))
    for metric in (Graph(edges, directed=True), Matrix(names, rows, close=True, directed=True)):
        for p, q in permutations(names, 2):
            assert metric(p, q) == expected[p].get(q, INF)


def test_a_directed_matrix_obeys_the_triangle_inequality_and_is_no_walk():
    assert Matrix(["a", "b"], [[0, 1], [7, 0]], directed=True)("b", "a") == 7
    with pytest.raises(InputError, match="'c' to 'a' is 9, but only 2 by way of 'b'"):
        Matrix(["a", "b", "c"], [[0, 1, 2], [1, 0, 1], [9, 1, 0]], directed=True)
    with pytest.raises(InputError, match="only transit may be directed"):
        line(Scale(0), Graph(ROAD.edges, directed=True))


def test_free_rides_one_way_are_no_null_transit():
    instance = line(Graph([("a", "b", 0), ("b", "c", 0)], directed=True))
    assert (instance.one_way, instance.null_transit) == (True, False)
    assert [cost(instance, trip, ["a", "c"]) for trip in instance.trips] == [0, 30]
    assert not line(Graph([("a", "b", 1), ("b", "a", 1)], directed=True)).one_way


@pytest.mark.parametrize(
    ("instance", "share"),
    [
        (line(Scale("1/6")), Fraction(1, 6)),
        # The way from b to a is 2 + 3, against a walk of 10.
        (line(Graph([("a", "b", 1), ("b", "c", 2), ("c", "a", 3)], directed=True)), Fraction(1, 2)),
        (line(Graph([("a", "b", 1)])), INF),
        (line(Graph([("a", "b", 1)]), Graph([("a", "b", 4)])), Fraction(1, 4)),
        (line(Graph([("a", "b", 1)]), Graph([("a", "b", 0)])), INF),
    ],
)
def test_the_share_is_that_of_the_dearest_ride_against_its_walk(instance, share):
    assert ride_share(instance) == share


def test_costs_audits_and_runs_are_the_second_statements():
    unfair = 0
    for seed in range(70):
        instance = random_one_way(rng := Random(seed))
        stops = random_placement(rng, instance)
        second.assert_same(costs(instance, stops), second.costs(instance, stops))
        second.assert_same(ratio := jr(instance, stops).ratio, second.ratio("jr", instance, stops))
        second.assert_same(core(instance, stops, 1).ratio, second.ratio("core", instance, stops))
        for algorithm, name in ((ECA(), "eca"), (Hybrid(), "hybrid")):
            expected = second.runs(instance, name, Fraction(1, 2))
            assert list(all_runs(algorithm, instance)) == expected
        unfair += ratio > 1
    assert unfair > 10


def test_both_ways_opens_the_pair_with_a_ride_back():
    # Those from a and c can afford w–x at 1. The one from a and the one back prefer y–z.
    walk = Graph([("a", "y", 0), ("b", "z", 0), ("a", "w", 1), ("c", "w", 1), ("b", "x", 0)])
    rides = Graph([("w", "x", 0), ("y", "z", 0), ("z", "y", 5)], directed=True)
    trips = [Trip("a", "b"), Trip("c", "b"), Trip("b", "a")]
    instance = Instance(3, ["w", "x", "y", "z"], trips, walk, rides)
    assert jr(instance, run(ECA(), instance).stops).ratio == INF
    assert both_ways(instance) == ("y", "z")


def test_both_ways_keeps_the_budget_and_its_bound():
    ratios = []
    for seed in range(200):
        instance = random_one_way(Random(seed))
        ratios.append(jr(instance, both_ways(instance)).ratio)
    assert 1 < max(ratios) <= 2 + sqrt(5)
