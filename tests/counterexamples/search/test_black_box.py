"""Searching against a function, of which only the answers are seen."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, count
from math import inf

import pytest

import trsp
from counterexamples.certificates.certificate import faults
from counterexamples.certificates.target import Target
from counterexamples.search import black_box as module
from counterexamples.search.black_box import Function, FunctionError, black_box, worst_found
from counterexamples.search.question import Space
from counterexamples.search.sizes import Sizes
from counterexamples.shrinking.certificates import shrink
from reference.cost import total_cost
from reference.instance import places
from reference.runs import run
from trsp import ECA, Dictator, FractionalGC, InputError, Points, number


def first_stops(instance):
    return instance.stops[: instance.k]


def hidden(algorithm):
    return lambda instance: run(algorithm, instance).stops


@pytest.fixture
def rounds_for_seconds(monkeypatch):
    """Each round takes one second of the search's clock."""
    monkeypatch.setattr(module, "monotonic", count().__next__)


def search(algorithm, ratio, audit="jr", sizes=((3, 4, 3),), **options):
    settings = {"line": False, "transit": False, "weights": False, "rounds": 2000} | options
    return black_box(Target((algorithm,), audit, number(ratio)), sizes, seconds=inf, **settings)


@pytest.mark.parametrize("option", ["line", "transit", "weights"])
def test_a_careless_function_is_broken_the_same_way_each_time(option):
    found = search(Function(first_stops), 3, **{option: True})
    assert found == search(Function(first_stops), 3, **{option: True})
    assert isinstance(found.instance.walk, Points) == (option == "line")
    assert found.instance.null_transit or option == "transit"
    small = shrink(found, seconds=inf)
    assert faults(small) == []
    assert trsp.jr(small.instance, first_stops(small.instance)).ratio > 3


def test_fractional_gc_is_not_exactly_fair():
    assert faults(search(FractionalGC(), "3/2", "pf", sizes=[(2, 3, 2)])) == []


def test_nothing_is_found_above_a_proved_bound():
    told = []
    assert search(ECA(), "1+sqrt(2)", rounds=200, progress=lambda *x: told.append(x)) is None
    assert told[-1][0] == 200


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda instance: instance.stops, "more than the budget"),
        (lambda instance: ["elsewhere"], "not a candidate stop"),
        (lambda instance: "s1", "single text"),
        (lambda instance: None, "expected the names of stops"),
        (lambda instance: (1 / 0 for _ in "x"), "raised ZeroDivisionError"),
    ],
)
def test_a_failing_function_is_reported_with_its_instance(function, cause):
    with pytest.raises(FunctionError, match=cause) as caught:
        search(Function(function), 2)
    source = str(caught.value).split("The instance: ")[1]
    assert eval(source, dict(vars(trsp))) == caught.value.instance


def test_an_algorithm_that_refuses_every_instance_says_why():
    with pytest.raises(InputError, match="a line algorithm needs"):
        search(Dictator(), 2)


def cheapest(instance):
    full = combinations(instance.stops, min(instance.k, len(instance.stops)))
    return min(full, key=lambda stops: total_cost(instance, stops))


def test_least_cost_is_broken_with_no_size_given():
    target, tried = Target((Function(cheapest),), "jr", number("3/2")), Counter()
    sizes = Sizes().first(target, Space())
    assert faults(search(Function(cheapest), "3/2", sizes=sizes, rounds=1500, tried=tried)) == []
    # With k = 1 or one stop, no pair can be had. With k ≥ m, it opens every stop.
    assert min(min(size[1:]) for size in sizes) == 2
    assert sum(n for (_, stops, k), n in tried.items() if k >= stops) < tried.total() / 3


def test_two_functions_of_one_name_must_both_fail():
    both = [lambda instance: [], lambda instance: instance.stops]
    result = trsp.search(both, "jr", trips=1, stops=2, k=2, timeout=0.1)
    assert (result.result, result.sizes) == ("unknown", ((1, 2, 2),))


def test_an_instance_against_a_function_is_not_shrunk_to_islands():
    instance = trsp.search(lambda x: x.stops[: x.k], "jr", ratio=3).certificate.instance
    ends = [x.place for x in instance.datapoints]
    assert all(instance.walk(end, stop) < trsp.INF for end in ends for stop in instance.stops)


@pytest.mark.parametrize("seed", range(3))
def test_greedy_capture_is_brought_near_its_bound_of_2_plus_root_5(seed):
    found = search(Function(hidden(trsp.GC())), "4.2", sizes=[(7, 4, 4)], seed=seed)
    assert faults(found) == []


def test_a_rule_that_lets_ends_leave_early_is_brought_near_its_bound():
    # One end is 1 from the stop that both want. The other is x from it, and 2 from an open one.
    # They gain 3+x and 2/x, which meet at (3+√17)/2 ≈ 3.56.
    rule = trsp.Rule(stop="near", end_leaves="near/2")
    assert faults(search(Function(hidden(rule)), "3.5", "pf", sizes=[(2, 2, 2)])) == []


SPACES = [
    Space(),
    Space(line=True, weights=True),
    Space(transit=True),
    Space(transit=True, one_way=True),
    Space(transit=True, one_way=True, scale=Fraction(1, 6)),
    Space(line=True, transit=True, scale=Fraction(1, 4), exact=True),
]


@pytest.mark.parametrize("audit", ["jr", "core", "pf"])
@pytest.mark.parametrize("space", SPACES, ids=str)
def test_every_instance_has_a_size_and_the_space_that_were_asked_for(space, audit):
    sizes, seen = [(1, 1, 1), (2, 3, 2), (3, 4, 3), (4, 5, 6)], []

    def watched(instance):
        seen.append(instance)
        return run(trsp.GC(), instance).stops or instance.stops[:1]

    for seed in range(3):
        target = Target((Function(watched),), audit, number(10**9))
        worst_found(target, space, sizes, inf, seed=seed, rounds=80)
    for x in seen:
        assert (len(x.trips), len(x.stops), x.k) in sizes
        assert all(x.walk(x.stops[0], place) < trsp.INF for place in places(x))
        assert all(x.ride(p, q) < trsp.INF for p in x.stops for q in x.stops)
        assert space.admits(x)
        assert isinstance(x.walk, Points) == space.line
    assert any(trip.riders != 1 for x in seen for trip in x.trips) == space.weights
    assert any(not x.null_transit for x in seen) == space.transit
    assert any(x.one_way for x in seen) == space.one_way


def test_a_size_that_the_algorithm_refuses_leaves_the_others_to_be_searched():
    tried = Counter()
    search(Dictator(3), 10**9, "pf", [(1, 2, 2), (3, 3, 2)], line=True, rounds=50, tried=tried)
    assert set(tried) == {(3, 3, 2)}


@pytest.mark.usefixtures("rounds_for_seconds")
@pytest.mark.parametrize("shrink", [False, True])
def test_an_unknown_keeps_the_worst_instance_that_it_saw(shrink):
    size = {"trips": 2, "stops": 2, "k": 2}
    result = trsp.search(hidden(trsp.GC()), "pf", ratio=3, timeout=400, shrink=shrink, **size)
    assert (result.result, result.ratio, result.certificate) == ("unknown", 3, None)
    assert 2 < result.lower < number("1+sqrt(2)")
    assert result.lower * Fraction(99, 100) < result.best.target.ratio < result.best.ratio
    assert result.best.ratio <= result.lower
    assert faults(result.best) == []


class Subclass(trsp.GC):
    pass


@pytest.mark.usefixtures("rounds_for_seconds")
@pytest.mark.parametrize("algorithm", [hidden(trsp.GC()), Subclass()], ids=["function", "subclass"])
@pytest.mark.parametrize("size", [{}, {"trips": 2, "stops": 2, "k": 2}], ids=["any", "one"])
def test_maximizing_uses_its_time_and_claims_no_upper_bound(algorithm, size):
    result = trsp.search(algorithm, "pf", maximize=True, timeout=500, shrink=False, **size)
    assert (result.result, result.upper, result.guess) == ("found", trsp.INF, None)
    assert 2 < result.lower == result.certificate.ratio < number("1+sqrt(2)")
    assert "instances tried: 500 " in result.notes[1]
    assert faults(result.certificate) == []


def test_maximizing_ends_at_an_infinite_ratio():
    result = trsp.search(lambda instance: [], "pf", maximize=True, timeout=10**6)
    assert (result.result, result.lower, result.notes) == ("found", trsp.INF, ())


@pytest.mark.parametrize("option", ["line", "transit", "one_way"])
def test_shrinking_keeps_a_function_within_the_space(option):
    seen = []

    def watched(instance):
        seen.append(instance)
        return run(trsp.GC(), instance).stops

    trsp.search(watched, "pf", ratio=2, trips=3, stops=3, k=2, **{option: True})
    for x in seen:
        assert len(x.trips) <= 3
        assert len(x.stops) <= 3
        assert all(trip.riders == 1 for trip in x.trips)
        assert all(x.ride(p, q) < trsp.INF for p in x.stops for q in x.stops)
        assert isinstance(x.walk, Points) or option != "line"
        assert not x.one_way or option == "one_way"


@pytest.mark.usefixtures("rounds_for_seconds")
def test_an_instance_that_passes_the_ratio_only_once_shrunk_is_found(monkeypatch):
    asked = {"ratio": "2.41", "trips": 2, "stops": 2, "k": 2}
    worse = trsp.search(hidden(trsp.GC()), "pf", timeout=2000, shrink=False, **asked).certificate
    monkeypatch.setattr("counterexamples.shrinking.certificates.shrink", lambda *_, **__: worse)
    result = trsp.search(hidden(trsp.GC()), "pf", timeout=90, **asked)
    assert (result.result, result.best, result.lower) == ("found", None, worse.ratio)
    assert result.certificate.instance is worse.instance
