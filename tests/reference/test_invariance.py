"""The unit of distance and the grouping of riders into trips change no result."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.min_cost import min_cost
from reference.algorithms.readings import READINGS
from reference.audits import core, jr, pf
from reference.cost import total_cost
from reference.instance import Trip
from reference.metrics import Graph, Scale
from reference.numbers import sqrt
from reference.runs import outcomes, run
from tests.strategies import instances, lambdas, placed

cases = placed(instances(max_trips=4, max_stops=4))
factors = st.sampled_from([1 + sqrt(2), Fraction(7, 3), sqrt(3), Fraction(1, 10**60)])


def results(instance, stops, lam, reading):
    algorithms = [GC(), FractionalGC(), ECA(**vars(reading)), Hybrid(lam, **vars(reading))]
    return (
        [[result.stops for result in outcomes(a, instance)] for a in algorithms],
        min_cost(instance),
        [x.ratio for x in (jr(instance, stops), core(instance, stops, 1), pf(instance, stops))],
    )


def stretched(metric, factor):
    if isinstance(metric, Scale):
        return metric
    return Graph((p, q, factor * metric(p, q)) for p, q in combinations(metric.labels, 2))


def split(instance, parts):
    trips = [Trip(t.origin, t.destination, x) for t in instance.trips for x in parts(t.riders)]
    return replace(instance, trips=trips)


@settings(max_examples=40)
@given(cases, lambdas, st.sampled_from(READINGS), factors)
def test_scaling_all_distances_changes_only_the_total_cost(case, lam, reading, factor):
    instance, stops = case
    walk, transit = stretched(instance.walk, factor), stretched(instance.transit, factor)
    scaled = replace(instance, walk=walk, transit=transit)
    assert results(scaled, stops, lam, reading) == results(instance, stops, lam, reading)
    assert total_cost(scaled, stops) == factor * total_cost(instance, stops)


@settings(max_examples=50)
@given(cases, lambdas, st.sampled_from(READINGS))
def test_splitting_every_trip_unevenly_changes_nothing(case, lam, reading):
    instance, stops = case
    halves = split(instance, lambda riders: (riders / 3, 2 * riders / 3))
    assert results(halves, stops, lam, reading) == results(instance, stops, lam, reading)
    assert total_cost(halves, stops) == total_cost(instance, stops)


@settings(max_examples=150)
@given(instances(whole=True))
def test_fractional_gc_treats_three_riders_as_three_trips(instance):
    singles = split(instance, lambda riders: [1] * int(riders))
    traces = [run(FractionalGC(), x).trace for x in (instance, singles)]
    assert len({tuple((move.radius, move.stop) for move in trace) for trace in traces}) == 1
