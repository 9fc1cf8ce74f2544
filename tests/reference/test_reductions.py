"""The three maps between clustering and stop placement."""

from itertools import combinations, product
from operator import add, mul

from hypothesis import given, settings

from reference.algorithms.gc import GC
from reference.algorithms.min_cost import min_cost
from reference.audits import core, jr, pf
from reference.cost import costs, total_cost
from reference.numbers import INF
from reference.reductions import clustering_to_trsp, induced_clustering, k_median_to_trsp
from reference.runs import run
from tests.reference import second_statement as second
from tests.strategies import clusterings, instances, placed, random_placement, seeds


@given(placed(instances(transit=False)))
def test_pf_in_the_induced_clustering_bounds_the_core(case):
    """Section 2.2 and Theorem 1."""
    instance, stops = case
    induced = induced_clustering(instance)
    assert [(x.place, x.weight) for x in induced.datapoints] == [
        (p, x.riders) for x in instance.trips for p in (x.origin, x.destination)
    ]
    assert run(GC(), induced) == run(GC(), instance)
    assert core(instance, stops, 2).ratio <= pf(induced, stops).ratio


@settings(max_examples=60)
@given(clusterings(max_points=5, max_stops=3), seeds)
def test_the_smaller_side_of_a_doubled_placement_is_twice_as_unfair_at_most(clustering, rng):
    """Lemma 1."""
    instance = clustering_to_trsp(clustering)
    stops = random_placement(rng, instance)
    sides = [[stop[2:] for stop in stops if stop[0] == side] for side in "ab"]
    assert instance.k == 2 * clustering.k
    apart = (second.walks(clustering, side) for side in sides)
    second.assert_same(costs(instance, stops), list(map(add, *apart)))
    assert pf(clustering, min(sides, key=len)).ratio <= 2 * jr(instance, stops).ratio


@settings(max_examples=60)
@given(clusterings(max_stops=4))
def test_the_hub_instance_has_the_least_cost_of_k_median(clustering):
    """Proposition 1."""
    instance = k_median_to_trsp(clustering)
    weights = [x.weight for x in clustering.datapoints]
    least = min(
        sum(map(mul, weights, second.walks(clustering, centres)))
        for centres in combinations(clustering.stops, min(clustering.k, len(clustering.stops)))
    )
    second.assert_same(found := total_cost(instance, min_cost(instance)), least)
    assert found == INF or "hub" in min_cost(instance)
    for stop, x in product(clustering.stops, clustering.datapoints):
        assert instance.walk("a:" + stop, "a:" + x.place) == clustering.walk(stop, x.place)
