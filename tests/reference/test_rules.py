"""What a rule's text means, which texts are refused, and which rules are known ones."""

import pickle
from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from benchmarks.random_rules import random_rule
from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.known import recognised, rule_of
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.algorithms.rules import Rule
from reference.errors import InputError
from reference.instance import Clustering, Datapoint, Instance, Trip
from reference.metrics import Graph
from reference.moves import PairOpens, TripsRetire
from reference.numbers import INF
from reference.price_shapes import simplified
from reference.prices import Multiple, radius
from reference.runs import run

LENGTHS = [Fraction(0), Fraction(1, 7), Fraction(1), Fraction(5, 2), Fraction(40), INF]


@pytest.mark.parametrize(
    ("text", "near", "cost", "expected"),
    [
        ("near + cost/2", 3, 4, 5),
        ("+0.1*(near + 2*cost)", 4, 3, 1),
        ("min(near, cost, near/2 + cost/8)", 4, 8, 3),
        ("max(near*(1 - λ), cost/λ/2)", 8, 1, 6),
        ("min(near, cost)", INF, 2, 2),
        ("near/1000 + cost", INF, 2, INF),
    ],
)
def test_a_price_is_worth_what_it_says(text, near, cost, expected):
    price = Rule(stop=text, parameters={"λ": "1/4"}).prices["stop"]
    assert radius(price, Fraction(0) + near, Fraction(cost)) == expected


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"pair": "near"}, "pair: near is an end's"),
        ({"pair": "cost", "trip_leaves": "min(cost, near)"}, "trip_leaves: near is an end's"),
        ({"stop": "walk"}, "stop: .* the name 'walk' is unknown: use near, cost"),
        ({"stop": "-near"}, "stop: .* must be positive"),
        ({"stop": "near * -2"}, "stop: .* must be positive, and -2 is not"),
        ({"stop": "2*near - cost"}, "stop: .* must be positive"),
        ({"stop": "0*near"}, "stop: .* must be positive, and 0 is not"),
        ({"stop": "near/x", "parameters": {"x": -1}}, "stop: .* must be positive"),
        ({"stop": "near/x", "parameters": {"x": 0}}, "stop: it divides by zero"),
        ({"stop": "near*sqrt(2)"}, "stop: a multiple is irrational"),
        ({"stop": "near*cost"}, "stop: .* only by a number"),
        ({"stop": "1/near"}, "stop: .* only by a number"),
        ({"stop": "near + 1"}, "stop: .* the number 1 stands alone"),
        ({"stop": "3"}, "stop: .* the number 3 stands alone"),
        ({"stop": ""}, "stop: .* it ends where"),
        ({"stop": "min(near cost)"}, "stop: .* commas"),
        ({"stop": "__import__('os').getcwd()"}, "stop: .* is unknown"),
        ({"stop": "+".join(["near"] * 300)}, "stop: .* too long"),
        ({"stop": "min(" * 30 + "near" + ")" * 30}, "stop: .* more than 20 deep"),
        ({"stop": "near" + "*1e400" * 9}, "stop: .* digits"),
        ({"stop": 1}, "stop: expected text"),
        ({"stop": "near", "withdraws": "no"}, "withdraws: expected true or false"),
        ({"stop": "near", "name": ""}, "name: "),
        ({"stop": "near", "parameters": {"x": 0.1}}, "parameters.x: 0.1 is no exact number"),
        ({"stop": "near", "parameters": {"cost": 2}}, "'cost' cannot be the name of a parameter"),
        ({"trip_leaves": "cost", "end_leaves": "near"}, "no opening move"),
    ],
)
def test_a_bad_rule_is_refused_with_its_key_and_the_cause(given, message):
    with pytest.raises(InputError, match=message):
        Rule(**given)


def test_a_rule_is_a_value():
    rule = Rule(stop="near/x", parameters={"x": "0.5"}, name="wide")
    assert pickle.loads(pickle.dumps(rule)) == rule == replace(rule)
    assert {rule: 1}[Rule(stop="near/x", parameters={"x": Fraction(1, 2)}, name="wide")] == 1
    assert replace(rule, parameters={"x": 3}).prices["stop"] == Multiple(Fraction(1, 3), "near")


def test_a_trip_that_leaves_early_never_pays_and_one_that_lingers_pays_for_any_pair():
    walk = Graph([("a", "s", 2), ("a", "b", 6), ("b", "t", 2)])
    instance = Instance(2, ["far", "off", "s", "t"], [Trip("a", "b")], walk)
    assert run(ECA(), instance).trace == (PairOpens(4, ("s", "t"), (0,), ()),)
    assert run(Rule(pair="cost", trip_leaves="cost/2"), instance).trace == (TripsRetire(3, (0,)),)
    lingering = run(Rule(pair="cost"), replace(instance, stops=("far", "off")))
    assert lingering.trace == (PairOpens(6, ("far", "off"), (0,), ("far", "off")),)


def test_a_clustering_takes_a_rule_unless_it_prices_costs():
    clustering = Clustering(1, ["s"], [Datapoint("a")], Graph([("a", "s", 1)]))
    assert run(Rule(stop="2*near"), clustering).stops == ("s",)
    for rule in (Rule(stop="near + cost"), Rule(stop="near", end_leaves="cost"), Rule(pair="cost")):
        with pytest.raises(InputError, match="needs trips"):
            run(rule, clustering)


def test_simplifying_a_price_changes_none_of_its_values():
    shorter = 0
    for price in (x for i in range(300) for x in random_rule(Random(i)).prices.values()):
        shorter += (plain := simplified(price)) != price
        assert all(radius(plain, *x) == radius(price, *x) for x in product(LENGTHS, repeat=2))
    assert shorter > 30


HYBRID = {"pair": "cost", "trip_leaves": "cost", "stop": "4*near", "end_leaves": "4*near"}
EARLY = "min(4*near, max(7/4*near, 2/3*cost))"


@pytest.mark.parametrize(
    ("rule", "known"),
    [
        (Rule(pair="cost", trip_leaves="cost/2 + cost/2", name="gc"), ECA()),
        (Rule(pair="3*cost", trip_leaves="3*cost", loops="printed"), ECA(loops="printed")),
        (Rule(stop="min(near, near + cost)", end_leaves="near"), GC()),
        (Rule(**HYBRID), Hybrid("1/4")),
        (Rule(**HYBRID | {"stop": EARLY}, withdraws=True), RepairedHybrid("1/4")),
        (
            Rule(**HYBRID | {"stop": "max(7/4*near, min(4*near, 2/3*cost))"}, withdraws=True),
            RepairedHybrid("1/4"),
        ),
        (
            Rule(**HYBRID | {"stop": "2*near", "end_leaves": "2*near"}, withdraws=True),
            RepairedHybrid(),
        ),
    ],
)
def test_a_rule_is_recognised_however_it_is_written(rule, known):
    assert recognised(rule) == known


@pytest.mark.parametrize(
    "rule",
    [
        Rule(pair="cost", trip_leaves="0.999999999999*cost", name="eca"),
        Rule(pair="cost"),
        Rule(stop="near", end_leaves="near", loops="printed"),
        Rule(stop="near", end_leaves="min(near, 1000000*cost)"),
        Rule(**HYBRID, withdraws=True),
        Rule(**HYBRID | {"stop": EARLY}),
        Rule(**HYBRID | {"stop": "near/2", "end_leaves": "near/2"}),
    ],
)
def test_a_rule_that_differs_anywhere_is_no_known_one(rule):
    assert recognised(rule) is rule


@pytest.mark.parametrize("kind", [GC, ECA, Hybrid, RepairedHybrid])
def test_a_subclass_has_no_rule(kind):
    assert rule_of(kind()) == kind().rule
    assert rule_of(type(kind.__name__, (kind,), {})()) is None
