"""A witness's savings on a network are the reference's costs, however few searches find them."""

from dataclasses import replace
from random import Random

import pytest

from reference import cost, metrics
from reference.audits import Witness
from reference.paths import Search
from trsp import Graph, Instance, Scale, Trip
from trsp.values.savings import savings


def network(rng, rides):
    """It has islands, points that no edge names, and edges of no length."""
    names = [f"p{i}" for i in range(14)]
    edges = [(*rng.sample(names[:12], 2), rng.choice((0, 1, 5, "7/2", 20))) for _ in range(13)]
    trips = [Trip(rng.choice(names), rng.choice(names)) for _ in range(12)]
    return Instance(6, rng.sample(names, 6), trips, Graph(edges), Scale(rides))


@pytest.mark.parametrize("rides", [0, "1/6", 1])
def test_on_a_network_each_member_saves_what_the_reference_says(rides):
    riding = 0
    for rng in map(Random, range(150)):
        instance = network(rng, rides)
        placed, wanted = (tuple(rng.sample(instance.stops, rng.randint(0, 4))) for _ in range(2))
        found = savings(instance, placed, "core", Witness(wanted, tuple(range(12))))
        fresh = replace(instance, walk=Graph(instance.walk.edges))
        assert tuple(x.old for x in found) == cost.costs(fresh, placed)
        assert tuple(x.new for x in found) == cost.costs(fresh, wanted)
        riding += sum(x.new < x.old for x in found)
    assert riding > 50 or rides == 1


def test_members_who_ride_far_need_no_search_of_their_own(monkeypatch):
    sources = []
    monkeypatch.setattr(metrics, "Search", lambda *x: sources.append(x[1]) or Search(*x))
    street = Graph((str(i), str(i + 1), 1) for i in range(99))
    trips = [Trip(str(i), str(99 - i)) for i in range(10)]
    instance = Instance(2, ["0", "5", "94", "99"], trips, street, Scale("1/6"))
    found = savings(instance, ["0", "99"], "jr", Witness(("5", "94"), tuple(range(10))))
    assert [6 * x.new for x in found] == [89 + 12 * abs(i - 5) for i in range(10)]
    assert sorted(sources) == [0, 5, 94, 99]
