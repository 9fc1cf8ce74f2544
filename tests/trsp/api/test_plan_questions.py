"""The answers to a planner's further questions equal enumeration, or a plain recomputation."""

from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from random import Random

import pytest

import trsp
from reference import audits
from reference.closest_call import closest_call
from tests.strategies import subsets
from tests.trsp.api.test_plan import cases, score, scores
from trsp import INF, Instance, Matrix, Points, Trip
from trsp.api import audit
from trsp.planning import searching

pytestmark = [
    pytest.mark.xdist_group("compiled"),
    pytest.mark.filterwarnings("ignore:--.* is taken in the costs' own unit"),
]
ENGINES = ("reference", "fast")


def cost(instance, trip, stops):
    walk = instance.walk
    ways = (
        walk(trip.origin, a) + instance.ride(a, b) + walk(b, trip.destination)
        for a in stops
        for b in stops
    )
    return min([walk(trip.origin, trip.destination), *ways])


def placements(instance, kept):
    return [x for x in [(), *subsets(instance.stops)] if set(kept) <= set(x)]


def with_prices(instance, seed):
    rng = Random(seed)
    return replace(instance, prices={x: Fraction(rng.randint(1, 9), 2) for x in instance.stops})


def route(seed, count=7):
    """Stops along a road, with homes beside it. Its termini are to be kept."""
    rng = Random(seed)
    along = accumulate(rng.randint(8, 30) for _ in range(count))
    at = {f"s{i}": [x, 0] for i, x in enumerate(along)}
    stops, end = list(at), at[f"s{count - 1}"][0]
    homes = {f"h{i}": [rng.randint(0, end), rng.randint(0, 6)] for i in range(count + 2)}
    trips = [Trip(*rng.sample(list(homes), 2), rng.randint(1, 9)) for _ in range(count + 3)]
    walk = Points(at | homes, "manhattan")
    return Instance(
        rng.randint(3, count), rng.sample(stops, count), trips, walk, trsp.Scale("1/2")
    ), stops


def quickened(instance, line, stops, dwell):
    def ride(a, b):
        first, last = sorted((line.index(a), line.index(b)))
        closed = [x for x in line[first + 1 : last] if x not in stops]
        return max(0, instance.ride(a, b) - dwell * len(closed))

    rows = [[ride(a, b) for b in line] for a in line]
    return replace(instance, transit=Matrix(line, rows, as_given=True))


def ridden(instance, line, stops, dwell):
    """Without the stops that have no riders, but for the termini."""
    then, stops = quickened(instance, line, stops, dwell), [x for x in line if x in stops]
    used = {line[0], line[-1]}.union(*(trsp.route(then, x, stops).stops for x in then.trips))
    return stops if used == set(stops) else ridden(instance, line, used, dwell)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_curve_equals_enumeration_and_its_order_costs_what_it_says(engine):
    for instance, kept in cases(16):
        budgets = range(max(1, len(kept)), max(1, len(kept)) + 4)
        plan = trsp.plan(instance, k=budgets, keep=kept, engine=engine)
        assert [x.k for x in plan.curve] == list(budgets)
        for own in plan.curve:
            at_k = replace(instance, k=own.k)
            assert (own.jr.ratio, own.total_cost) == score(at_k, own.stops)
            assert score(at_k, own.stops) == min(scores(at_k, kept))
            assert plan.order_costs[own.k] == score(at_k, plan.order[: own.k])[1] >= own.lower_bound
        assert set(plan.order[: len(plan.stops)]) == set(plan.stops)
        assert plan.stops == plan.curve[plan.k - budgets[0]].stops


def test_a_curve_leads_with_the_first_budget_that_makes_nine_tenths_of_the_saving():
    # Three islands, whose trips save 60, 30 and 10 with two stops each.
    edges = [("a", "b", 60), ("c", "d", 30), ("e", "f", 10)]
    instance = Instance(1, list("abcdef"), [Trip(p, q) for p, q, _ in edges], trsp.Graph(edges))
    plan = trsp.plan(instance, k="1..7")
    assert (plan.k, set(plan.order[:2]), set(plan.order[2:4])) == (4, {"a", "b"}, {"c", "d"})
    assert [len(x.stops) for x in plan.curve] == [0, 2, 2, 4, 4, 6, 6]


def test_a_stop_whose_riders_would_do_as_well_elsewhere_is_not_recommended():
    at = {name: [x] for name, x in zip("abcd", (0, 0, 9, 9), strict=True)}
    rows = [[0, 5, 1, 5], [5, 0, 1, 5], [1, 1, 0, 5], [5, 5, 5, 0]]
    rides = Matrix(at, rows, as_given=True)
    instance = Instance(4, at, [Trip("a", "c"), Trip("d", "b")], Points(at), rides)
    assert len(trsp.plan(instance).stops) == 2


@pytest.mark.parametrize("engine", ENGINES)
def test_a_budget_equals_enumeration(engine):
    unfair = 0
    for seed, (plain, kept) in enumerate(cases(24)):
        instance = with_prices(plain, seed)
        budget = instance.price(kept[:1]) + Fraction(Random(seed).randint(2, 24), 2)
        plan = trsp.plan(instance, budget=budget, keep=kept[:1], engine=engine)
        doubled = replace(plain, k=int(2 * budget), prices={x: 2 * p for x, p in instance.prices})
        affordable = [x for x in placements(plain, kept[:1]) if instance.price(x) <= budget]
        every = [(audits.jr(doubled, x).ratio, trsp.total_cost(plain, x)) for x in affordable]
        assert (plan.jr.ratio, plan.total_cost, plan.optimal) == (*min(every), True)
        assert plan.effects().price == instance.price(plan.stops) <= budget
        unfair += plan.total_cost > min(total for _, total in every)
    assert unfair


@pytest.mark.parametrize("small", [0, 10**9], ids=["by the tree", "by tables"])
@pytest.mark.parametrize("extra", [0, Fraction(1, 2**70)], ids=["short", "past 64 bits"])
def test_with_prices_the_fast_audits_equal_the_reference(monkeypatch, small, extra):
    monkeypatch.setattr("trsp.engine.fast.scaled.SMALL", small)
    ratios = set()
    for seed, (plain, stops) in enumerate(cases(80)):
        instance = with_prices(plain, seed)
        prices = {x: price + i % 3 * extra for i, (x, price) in enumerate(instance.prices)}
        instance = replace(instance, k=int(instance.price(stops)) + 1 + seed % 9, prices=prices)
        for test, exact in (
            (trsp.jr, audits.jr),
            (trsp.pf, audits.pf),
            (audit.closest_call, closest_call),
        ):
            assert test(instance, stops, engine="fast") == exact(instance, stops)
        ratios.add(audits.jr(instance, stops).ratio)
    assert len(ratios) > 10


def test_with_prices_the_tree_finds_what_a_scan_of_every_pair_does(monkeypatch):
    rng, ratios = Random(0), set()
    for _ in range(6):
        points = {f"p{i}": [rng.randrange(30), rng.randrange(30)] for i in range(90)}
        trips = [trsp.Trip(*rng.sample(list(points), 2), rng.randint(1, 3)) for _ in range(60)]
        walk, prices = trsp.Points(points, "manhattan"), {x: rng.randint(1, 4) for x in points}
        instance = trsp.Instance(30, list(points), trips, walk, trsp.Scale("1/4"), prices=prices)
        question = instance, instance.stops[:3]
        tests = trsp.jr, trsp.pf, audit.closest_call
        with monkeypatch.context() as patch:
            patch.setattr("trsp.engine.fast.scaled.SMALL", 0)
            patch.delattr("trsp.engine.fast.audits._gaining")
            found = [test(*question, engine="fast") for test in tests]
        assert found == [test(*question, engine="fast") for test in tests]
        ratios |= {found[0].ratio, found[1].ratio}
    assert len(ratios) > 6


@pytest.mark.parametrize("engine", ENGINES)
def test_the_fewest_stops_within_a_walk_equal_enumeration(engine):
    sizes, unreachable = set(), 0
    for seed, (instance, kept) in enumerate(cases(40)):
        limit = Random(seed).choice((1, 2, 3, 5, 30))

        def far(stops, instance=instance, limit=limit):
            ends = (x.place for x in instance.datapoints)
            return {end for end in ends if all(instance.walk(end, x) > limit for x in stops)}

        def trips(ends, instance=instance):
            return [i for i, x in enumerate(instance.trips) if {x.origin, x.destination} & ends]

        plan, remote = (
            trsp.plan(instance, keep=kept, max_walk=limit, engine=engine),
            far(instance.stops),
        )
        fewest = min(len(x) for x in placements(instance, kept) if far(x) == remote)
        assert (len(plan.cover.stops), plan.cover.at_least) == (fewest, fewest)
        assert far(plan.cover.stops) == remote
        assert plan.cover.unreachable == sum(instance.trips[i].riders for i in trips(remote))
        assert plan.effects().far_trips == trips(far(plan.stops))
        sizes.add(fewest)
        unreachable += bool(remote)
    assert len(sizes) > 4
    assert unreachable


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("dwell", [0, 3])
def test_closing_stops_equals_enumeration(engine, dwell):
    spare = 0
    for seed in range(8):
        instance, line = route(seed)
        termini = line[0], line[-1]
        plan = trsp.plan(instance, today=line, keep=termini, dwell=dwell, engine=engine)
        full = [x for x in placements(instance, termini) if len(x) == instance.k]
        allowed = [ridden(instance, line, x, dwell) for x in full]
        every = [score(quickened(instance, line, x, dwell), x) for x in allowed]
        assert (plan.jr.ratio, plan.total_cost, plan.optimal) == (*min(every), True)
        assert plan.total_cost == trsp.total_cost(plan.instance, plan.stops)
        assert plan.stops == tuple(x for x in line if x not in plan.closed)
        assert plan.today.total_cost == trsp.total_cost(instance, line)
        spare += plan.total_cost < plan.today.total_cost
    assert bool(spare) == bool(dwell)


def test_the_curve_counts_the_time_that_closed_stops_save():
    # A hundred ride from end to end, for 20. One rides a hop for 5, and would walk it for 10.
    at = {str(i): [10 * i] for i in range(5)}
    trips = [Trip("0", "4", 100), *(Trip(str(i), str(i + 1)) for i in range(4))]
    instance = Instance(5, at, trips, Points(at), trsp.Scale("1/2"))
    plan = trsp.plan(instance, k="2..5:3", today=list(at), dwell=2)
    assert [x.total_cost for x in plan.curve] == [100 * (20 - 3 * 2) + 4 * 10, 100 * 20 + 4 * 5]
    assert plan.closed == ("1", "2", "3")


def test_the_search_that_does_not_enumerate_keeps_its_word_and_mostly_finds_the_best(monkeypatch):
    questions = []
    for seed in range(12):
        instance, line = route(seed, 8)
        questions.append((instance, {"today": line, "keep": line[:1], "dwell": 3}))
        questions.append((with_prices(instance, seed), {"budget": 9, "keep": line[:1]}))
    best = [trsp.plan(x, engine="fast", **asked) for x, asked in questions]
    monkeypatch.setattr(searching, "MOST_PLACEMENTS", 0)
    found = [trsp.plan(x, engine="fast", timeout=600, **asked) for x, asked in questions]
    equal = 0
    for own, exact in zip(found, best, strict=True):
        assert own.instance.price(own.stops) <= own.k
        assert "s0" in own.stops
        assert own.lower_bound <= exact.lower_bound <= own.total_cost
        is_best = (own.jr.ratio, own.total_cost) == (exact.jr.ratio, exact.total_cost)
        assert is_best or not own.optimal
        equal += is_best
    assert equal >= 21


@pytest.mark.parametrize("engine", ENGINES)
def test_gains_and_losses_equal_a_plain_recomputation(engine):
    both = 0
    for seed in range(12):
        rng, (instance, line) = Random(seed), route(seed)
        labels = [rng.choice(("north", "south")) for _ in instance.trips]
        others = {"A": rng.sample(line, 3), "B": rng.sample(line, 6)}
        plan = trsp.plan(
            instance, today=line, dwell=2, proposals=others, group=labels, engine=engine
        )
        assert {x: set(y.stops) for x, y in plan.proposals.items()} == {
            x: set(y) for x, y in others.items()
        }
        for option in (plan, *plan.proposals.values()):
            then, effects = quickened(instance, line, option.stops, 2), plan.effects(option)
            assert option.jr == audits.jr(
                replace(then, k=max(then.k, len(option.stops))), option.stops
            )
            for name, change in (("", effects.change), *effects.groups.items()):
                rows = [
                    (x.riders, cost(instance, x, line), cost(then, x, option.stops))
                    for x, label in zip(instance.trips, labels, strict=True)
                    if name in ("", label)
                ]
                assert vars(change) == {
                    "riders": sum(n for n, _, _ in rows),
                    "before": sum(n * old for n, old, _ in rows),
                    "after": sum(n * new for n, _, new in rows),
                    "gainers": sum(n for n, old, new in rows if new < old),
                    "gained": sum(n * max(0, old - new) for n, old, new in rows),
                    "losers": sum(n for n, old, new in rows if new > old),
                    "lost": sum(n * max(0, new - old) for n, old, new in rows),
                    "worst_loss": max(max(0, new - old) for _, old, new in rows),
                }
            both += bool(effects.change.gainers and effects.change.losers)
    assert both >= 8


def test_a_rider_who_is_cut_off_loses_without_limit():
    instance = Instance(2, ["a", "b"], [Trip("a", "b")], trsp.Graph([("a", "c", 1), ("b", "d", 1)]))
    plan = trsp.plan(instance, today=["a", "b"], proposals={"cut": ["a"]})
    assert plan.effects(plan.proposals["cut"]).change.worst_loss == INF


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"k": "3..2"}, "must rise"),
        ({"k": "2-30"}, "a range such as 2..30"),
        ({"k": range(1, 999)}, "may hold 200 budgets"),
        ({"k": "1..4", "keep": ["mill", "school"]}, "more than the budget k = 1"),
        ({"k": 2, "budget": 5}, "give --k or --budget, not both"),
        ({"budget": 5}, "--budget needs prices"),
        ({"max_walk": 0}, "--max-walk must be above 0"),
        ({"dwell": 20}, "--dwell needs a route"),
        ({"today": ["castle"]}, "--today: 'castle' is not a candidate"),
        ({"proposals": [["mill"]]}, "lists of stops by name"),
        ({"group": ["one"]}, "a label for each of the 5 trips"),
    ],
)
def test_a_mistaken_question_names_its_cause(asked, message):
    with pytest.raises(trsp.InputError, match=message):
        trsp.plan(trsp.example("town"), **asked)
