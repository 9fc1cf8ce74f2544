"""The line algorithms of Appendix D."""

from dataclasses import replace
from math import ceil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference.algorithms.line import Dictator, LineSweep
from reference.audits import pf
from reference.errors import InputError
from reference.instance import Clustering, Datapoint, Instance, Trip
from reference.metrics import Graph, Points
from reference.runs import is_valid_trace, outcomes, run
from tests.strategies import lines


def blocks(line):
    """The position of each point, and the riders' positions in blocks of ⌈n/k⌉."""
    at = {p: x for p, (x,) in line.walk.points}
    row = sorted(at[x.place] for x in line.datapoints for _ in range(int(x.weight)))
    size = ceil(len(row) / line.k)
    return at, [row[i : i + size] for i in range(0, len(row), size)]


@given(lines(), st.integers(1, 4))
def test_the_dictators_pick_as_algorithm_4_says_and_every_outcome_is_fair(line, ell):
    at, parts = blocks(line)
    ell, picked = min(ell, max(1, sum(map(len, parts)) // line.k)), []
    for block in parts:
        free = [stop for stop in line.stops if stop not in picked]
        if free and len(block) >= ell:
            picked.append(min((abs(at[s] - block[ell - 1]), i, s) for i, s in enumerate(free))[2])
    assert run(Dictator(ell), line).stops == tuple(picked)
    for result in outcomes(Dictator(ell), line):
        assert is_valid_trace(Dictator(ell), line, result.trace)
        assert pf(line, result.stops).ratio == 1


@given(lines())
def test_the_sweep_takes_the_first_stop_from_the_end_of_each_full_block(line):
    at, parts = blocks(line)
    picked = [
        min((s for s in line.stops if at[s] >= block[-1]), key=at.get, default=None)
        or max(line.stops, key=at.get)
        for block in parts
        if len(block) == len(parts[0])
    ]
    assert run(LineSweep(), line).stops == tuple(dict.fromkeys(picked))
    assert all(len(result.stops) <= line.k for result in outcomes(LineSweep(), line))


@given(lines(stops_everywhere=True))
def test_the_sweep_is_fair_when_every_datapoint_is_a_stop(line):
    """Proposition 9."""
    assert all(pf(line, result.stops).ratio == 1 for result in outcomes(LineSweep(), line))


LINE = Clustering(
    1,
    ["near", "far"],
    [Datapoint("a"), Datapoint("b")],
    Points({"a": [0], "near": [1], "b": [2], "far": [102]}),
)


def test_the_sweep_passes_a_near_stop_that_a_dictator_takes():
    assert run(Dictator(2), LINE).stops == ("near",)
    assert run(LineSweep(), LINE).stops == ("far",)
    assert pf(LINE, ["far"]).ratio == 100


def test_a_line_algorithm_sees_the_endpoints_of_trips():
    instance = Instance(2, LINE.stops, [Trip("far", "a", 2)], LINE.walk)
    assert run(Dictator(), instance).stops == run(LineSweep(), instance).stops == ("near", "far")


@pytest.mark.parametrize("algorithm", [Dictator(), LineSweep()], ids=repr)
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"walk": Graph([])}, "one coordinate"),
        ({"walk": Points(dict.fromkeys(LINE.walk.labels, (0, 0)))}, "one coordinate"),
        ({"walk": Points(LINE.walk.coordinates, resolution=5)}, "resolution"),
        ({"datapoints": [Datapoint("a", "1/2")]}, "whole numbers"),
    ],
)
def test_a_line_algorithm_refuses_what_it_is_not_defined_on(algorithm, change, cause):
    with pytest.raises(InputError, match=cause):
        run(algorithm, replace(LINE, **change))


@pytest.mark.parametrize("ell", [0, True, "1", 3])
def test_ell_is_a_whole_number_from_one_to_the_quota(ell):
    with pytest.raises(InputError, match="ℓ must be"):
        run(Dictator(ell), LINE)
