"""Shrinking instances as a solver gives them: dense, with ugly lengths and ties that matter."""

from dataclasses import replace
from fractions import Fraction
from math import inf
from random import Random

import pytest

from counterexamples.certificates.certificate import certify, certify_as_ordered, faults
from counterexamples.certificates.target import Target
from counterexamples.constructions.catalogue import CATALOGUE
from counterexamples.shrinking.certificates import shrink
from counterexamples.shrinking.descent import simplify
from trsp import (
    ECA,
    GC,
    INF,
    Graph,
    Hybrid,
    Instance,
    LineSweep,
    Matrix,
    Points,
    Scale,
    Trip,
    number,
)

UNIT = Fraction(7919, 10007)


def densified(instance, seed=0):
    """The same instance in other units, with its own two points for each trip, and every edge."""
    rng, walk = Random(seed), instance.walk
    ends = {}
    for i, trip in enumerate(instance.trips, 1):
        ends |= {f"from{i}": trip.origin, f"to{i}": trip.destination}
    trips = [
        Trip(f"from{i}", f"to{i}", trip.riders * Fraction(13, 17))
        for i, trip in enumerate(instance.trips, 1)
    ]
    at = ends | {stop: stop for stop in instance.stops}
    if isinstance(walk, Points):
        line = Points({p: [walk.coordinates[q][0] * UNIT - Fraction(5, 7)] for p, q in at.items()})
        trips = [Trip(t.origin, t.destination, t.riders * Fraction(17, 13)) for t in trips]
        return Instance(instance.k, instance.stops, trips, line)

    def length(p, q):
        exact = walk(at[p], at[q])
        return exact * UNIT if exact < INF else 10**5 + Fraction(rng.randrange(10**6), 9973)

    links = [(end, stop) for end in ends for stop in instance.stops]
    links += [(trip.origin, trip.destination) for trip in trips]
    transit = instance.transit
    if not isinstance(transit, Scale):
        transit = Graph((p, q, x * UNIT) for p, q, x in transit.edges)
    graph = Graph((p, q, length(p, q)) for p, q in links)
    return Instance(instance.k, instance.stops, trips, graph, transit)


def dense_certificate(name, algorithms, audit, ratio, **parameters):
    instance = densified(CATALOGUE[name](**parameters))
    return certify(instance, Target(algorithms, audit, number(ratio)))


@pytest.mark.parametrize(
    ("name", "algorithms", "audit", "ratio", "parameters", "most"),
    [
        ("figure7", (GC(),), "jr", "4.2", {}, 21),
        ("table4", (GC(),), "pf", "2.41", {}, 29),
        ("hybrid-small", (Hybrid("1/10"),), "jr", "8.9", {"lam": "1/10"}, 10),
        ("transit-lower-bound", (), "jr", "1.99", {}, 2),
    ],
)
def test_a_dense_instance_becomes_printable(name, algorithms, audit, ratio, parameters, most):
    small = shrink(dense_certificate(name, algorithms, audit, ratio, **parameters), seconds=inf)
    assert faults(small) == []
    assert small.default
    lengths = [x for _, _, x in small.instance.walk.edges if x < INF]
    assert len(lengths) <= 12
    assert {*lengths, *(trip.riders for trip in small.instance.trips)} <= set(range(most + 1))


def test_a_line_stays_a_line_and_a_size_can_be_kept():
    large = dense_certificate("figure10", (LineSweep(),), "pf", "3")
    small = shrink(large, keep_size=True, seconds=inf)
    assert small == shrink(large, keep_size=True, seconds=inf)
    assert (len(small.instance.trips), len(small.instance.stops)) == (2, 4)
    assert small.instance.k == large.instance.k
    assert {x for _, (x,) in small.instance.walk.points} <= set(range(13))
    assert len(shrink(large, seconds=inf).instance.stops) < 4


def test_the_default_tie_break_is_gained(golden):
    instance = replace(golden.instance, stops=("t1", "t2", "y1", "y2"))
    small = shrink(certify_as_ordered(instance, golden.target), keep_size=True, seconds=inf)
    assert small.default
    assert faults(small) == []


def test_with_no_time_the_certificate_is_still_valid():
    assert faults(shrink(dense_certificate("table5", (ECA(),), "jr", "2.41"), seconds=0)) == []


def test_any_predicate_can_be_kept_and_so_can_a_tie_between_sums():
    x, y = Fraction(1000, 997), Fraction(1414, 991)
    rows = [[0, x, x + y], [x, 0, y], [x + y, y, 0]]
    instance = Instance(
        5, ["u", "v", "w"], [Trip("u", "w", "7/3")] * 4, Matrix(["u", "v", "w"], rows)
    )

    def holds(candidate):
        if len(candidate.stops) < 3:
            return False
        (u, v, w), d = candidate.stops, candidate.walk
        return d(u, v) < d(v, w) < 2 * d(u, v) and d(u, w) == d(u, v) + d(v, w)

    small = simplify(instance, holds, seconds=inf)
    assert (small.k, [trip.riders for trip in small.trips]) == (1, [1])
    assert sorted(length for _, _, length in small.walk.edges) == [2, 3]


LINE = Points({"u": [0], "v": [10], "w": [20]})


def test_a_stop_that_goes_takes_its_price_along():
    instance = Instance(2, ["u", "v", "w"], [Trip("u", "w")], LINE, prices={"u": 1, "v": 7, "w": 2})
    small = simplify(instance, lambda x: 7 in dict(x.prices).values(), seconds=inf)
    assert small.prices == (("s1", 7),)


def test_the_trips_of_a_rider_keep_one_weight():
    trips = [Trip("u", "w", 9, rider_id="ann"), Trip("u", "v", 9, rider_id="ann")]
    instance = Instance(2, ["u", "v", "w"], [*trips, Trip("v", "w", 4)], LINE)

    def holds(candidate):
        return len(candidate.trips) == 3 and candidate.trips[0].riders > candidate.trips[2].riders

    assert [trip.riders for trip in simplify(instance, holds, seconds=inf).trips] == [2, 2, 1]
