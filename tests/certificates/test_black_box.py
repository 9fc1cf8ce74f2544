"""Searching against a function, of which only the answers are seen."""

from math import inf

import pytest

import trsp
from counterexamples.black_box import Function, FunctionError, black_box
from counterexamples.certificate import faults
from counterexamples.shrinking import shrink
from counterexamples.target import Target
from trsp import ECA, Dictator, FractionalGC, InputError, Points, number


def first_stops(instance):
    return instance.stops[: instance.k]


def search(algorithm, ratio, audit="jr", sizes=((3, 4, 3),), **options):
    settings = {"line": False, "transit": False, "weights": False, "rounds": 2000} | options
    return black_box(Target((algorithm,), audit, number(ratio)), sizes, seconds=inf, **settings)


@pytest.mark.parametrize("option", ["line", "transit", "weights"])
def test_a_careless_function_is_broken_the_same_way_each_time(option):
    found = search(Function(first_stops), 3, **{option: True})
    assert found == search(Function(first_stops), 3, **{option: True})
    assert isinstance(found.instance.walk, Points) == (option == "line")
    assert found.instance.null_transit == (option != "transit")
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
