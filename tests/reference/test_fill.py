from hypothesis import given

from reference import audits
from reference.algorithms.fill import fill
from reference.cost import total_cost
from reference.instance import Instance, Trip
from reference.metrics import Graph, Points
from tests.strategies import instances, placed

LINE = Points({str(x): [x] for x in (0, 1, 10, 20, 50, 53)})


def test_a_pair_opens_where_no_single_stop_helps():
    instance = Instance(2, ["1", "0", "10"], [Trip("0", "10")], LINE)
    assert fill(instance, []) == ("0", "10")


def test_a_saving_counts_for_each_stop_that_it_takes():
    # From stop 0, either stop saves 20, and the two together save 15 each.
    trips = [Trip("0", "10"), Trip("0", "20")]
    assert fill(Instance(3, ["0", "20", "10"], trips, LINE), ["0"]) == ("0", "20", "10")


def test_stranded_riders_come_before_any_cost():
    walk = Graph([("a", "b", 1000), ("c", "d", "inf")])
    instance = Instance(2, ["a", "b", "c", "d"], [Trip("a", "b", 50), Trip("c", "d")], walk)
    assert fill(instance, []) == ("c", "d")


def test_a_stop_that_saves_nothing_stays_closed():
    assert fill(Instance(3, ["0", "1"], [Trip("50", "53")], LINE), []) == ()


@given(placed(instances()))
def test_filling_keeps_the_stops_and_raises_no_cost_or_ratio(case):
    instance, stops = case
    more = fill(instance, stops)
    assert more[: len(stops)] == tuple(stops)
    assert total_cost(instance, more) <= total_cost(instance, stops)
    for audit in (audits.jr, audits.core, audits.pf):
        assert audit(instance, more).ratio <= audit(instance, stops).ratio
