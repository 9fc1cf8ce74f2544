"""Rules whose trips stay on past their present cost, and so pay for any pair."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

import trsp
from tests.strategies import one_way_rides, rides_as_given
from tests.trsp.engine.comparing import on_reference, town
from trsp import Rule
from trsp.engine.fast import offers, windows
from trsp.engine.fast.kernels import Buyers, Question
from trsp.engine.fast.scaled import scale

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.xdist_group("compiled")]

RULES = [
    Rule(pair="cost"),
    Rule(pair="2/3*cost", trip_leaves="2*cost"),
    Rule(pair="cost/3", end_leaves="near + cost/2", stop="near + cost"),
    Rule(pair="cost", trip_leaves="3/2*cost", end_leaves="3*near", withdraws=True),
    Rule(pair="cost", trip_leaves="cost"),
]


def drawn(seed, stops, trips, k):
    rng = Random(seed)
    instance = replace(town(rng, stops, trips, size=60), k=k)
    if rides := (None, one_way_rides, None, rides_as_given)[seed % 4]:
        return replace(instance, transit=rides(rng, list(instance.stops)))
    return instance


@pytest.mark.parametrize("words", [0, offers.MAX_WORDS])
def test_runs_are_the_references(monkeypatch, words):
    monkeypatch.setattr(offers, "MAX_WORDS", words)
    opened = 0
    for seed in range(6):
        instance, rule = drawn(seed, 18, 20, 8), RULES[seed % 3]
        fast = trsp.solve(instance, rule, engine="fast")
        assert fast == on_reference(trsp.solve, instance, rule)
        opened += len(fast.stops)
    assert opened > 30


def test_bounds_from_single_stops_change_no_run_on_a_tall_tree(monkeypatch):
    runs = [(drawn(seed, 90, 400, 16), RULES[seed % len(RULES)]) for seed in range(20)]
    bounded = [trsp.solve(*run, engine="fast") for run in runs]
    monkeypatch.setattr(windows, "_first_pair", offers.first_opening)
    assert [trsp.solve(*run, engine="fast") for run in runs] == bounded
    assert sum(len(x.stops) for x in bounded) > 160


@pytest.mark.parametrize(
    ("hard", "too_hard", "likely"), [(0, 1000, 2), (0, 2, 120), (10**9, 2, 120)]
)
def test_no_choice_of_windows_changes_a_run(monkeypatch, hard, too_hard, likely):
    monkeypatch.setattr(windows, "HARD", hard)
    monkeypatch.setattr(windows, "TOO_HARD", too_hard)
    monkeypatch.setattr(offers, "LIKELY", likely)
    for seed in range(5):
        instance, rule = drawn(seed, 18, 20, 8), RULES[seed]
        assert trsp.solve(instance, rule, engine="fast") == on_reference(trsp.solve, instance, rule)


def test_a_search_gives_up_past_its_effort():
    scaled = scale(drawn(0, 90, 400, 16))
    leaves, closed = np.full(400, scaled.infinite), np.zeros(90, bool)
    question = Question(True, Buyers(leaves - 1, leaves, scaled.weights, 100, 1, closed))
    found, effort = offers.first_opening(scaled, question, 0, scaled.infinite - 1)
    assert found == offers.first_opening(scaled, question, 0, scaled.infinite - 1, effort + 1)[0]
    with pytest.raises(offers.TooHardError):
        offers.first_opening(scaled, question, 0, scaled.infinite - 1, effort - 1)
