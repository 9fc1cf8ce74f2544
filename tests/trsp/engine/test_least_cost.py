"""The least total cost, and every bound on the way to it, agree with enumeration."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations
from random import Random

import numpy as np
import pytest

from reference.cost import total_cost
from reference.instance import Instance, Trip
from reference.metrics import Points, Scale
from reference.numbers import INF
from tests.strategies import one_way_rides, random_instance, rides_as_given
from trsp.engine.clock import Deadline
from trsp.engine.fast import scaled as scaling
from trsp.engine.fast.scaled import scale
from trsp.engine.optimisers.cost import last_stops, least, legs, relaxation, routes, swaps
from trsp.engine.optimisers.cost.budget import Budget, counted
from trsp.engine.optimisers.cost.least import min_cost
from trsp.engine.optimisers.cost.totals import Totals


def town(rng, trips, stops, k):
    """Weighted trips in the plane, where many placements come close to the best."""
    points = {f"p{i}": (rng.randint(0, 60), rng.randint(0, 60)) for i in range(2 * stops)}
    names = list(points)
    journeys = [Trip(*rng.sample(names, 2), rng.choice((1, 1, 2, "1/2"))) for _ in range(trips)]
    return Instance(k, names[:stops], journeys, Points(points, "manhattan"))


def wide(rng):
    """Totals pass 64 bits, and differ in their last digits."""
    at = {f"p{i}": [rng.randrange(2) * 2**54 + rng.randrange(9)] for i in range(12)}
    trips = [Trip(*rng.sample(list(at), 2), 2**40 + rng.randrange(9)) for _ in range(8)]
    return Instance(3, list(at)[:7], trips, Points(at))


RIDES = (
    lambda rng, stops: Scale(0),
    lambda rng, stops: Scale(rng.choice(("1/6", "1/2"))),
    one_way_rides,
    rides_as_given,
)


@cache
def case(seed):
    """An instance, and the cost of every set of its stops."""
    rng = Random(seed)
    if seed % 3:
        instance = random_instance(rng, max_trips=8, max_stops=6)
    else:
        instance = town(rng, 10, 7, rng.randint(2, 5)) if seed % 9 else wide(rng)
    if not instance.stops:
        return case(seed + 1000)
    if seed % 5 < len(RIDES):
        instance = replace(instance, transit=RIDES[seed % 5](rng, instance.stops))
    every = range(len(instance.stops))
    sets = (x for size in range(len(every) + 1) for x in combinations(every, size))
    return instance, {x: total_cost(instance, [instance.stops[i] for i in x]) for x in sets}


def check(seed, seconds=None, *, kept=(), prices=(), proved=True):
    instance, costs = case(seed)
    allowed = {
        stops: cost
        for stops, cost in costs.items()
        if set(kept) <= set(stops) and sum(prices[x] if prices else 1 for x in stops) <= instance.k
    }
    found = min_cost(scale(instance), instance.k, seconds, kept, prices=prices)
    assert found.cost == allowed[found.stops]
    assert prices or len(found.stops) == min(instance.k, len(instance.stops))
    assert min(costs.values()) <= found.lower <= min(allowed.values())
    assert found.lower == found.cost or not proved
    return found


@pytest.fixture
def poor_start(monkeypatch):
    monkeypatch.setattr(least, "improved", lambda totals, budget, stops, deadline: stops)
    monkeypatch.setattr(
        least, "resized", lambda _, budget, start: budget.fitted([*start, *range(len(budget.free))])
    )


def test_the_least_cost_is_that_of_enumeration():
    assert INF in {check(seed).cost for seed in range(200)}


@pytest.mark.usefixtures("poor_start")
@pytest.mark.parametrize("legs_first", [0, 1])
@pytest.mark.parametrize("steps", [2, 40])
def test_each_bound_and_each_decision_spares_all_cheaper_placements(monkeypatch, steps, legs_first):
    monkeypatch.setattr(relaxation, "STEPS", steps)
    monkeypatch.setattr(least, "LEGS_FIRST", 1 - legs_first)
    bounded, tight = Budget.bounded, []

    def allowed(budget):
        held, free = (np.flatnonzero(x).tolist() for x in (budget.held, budget.free))
        sizes = range(budget.left + 1)
        return {tuple(sorted([*held, *x])) for size in sizes for x in combinations(free, size)}

    def checked(budget, tolls, fine, target):
        value, narrowed = bounded(budget, tolls, fine, target)
        cheapest = min(costs[x] for x in allowed(budget))
        assert value * unit <= cheapest
        assert all(costs[x] >= target * unit for x in allowed(budget) - allowed(narrowed))
        tight.append(value * unit == cheapest)
        return value, narrowed

    monkeypatch.setattr(Budget, "bounded", checked)
    for seed in range(60 if steps < 10 else 120):
        instance, costs = case(seed)
        unit = Totals(scale(instance)).number(1)
        check(seed)
    assert sum(tight) > 10


@pytest.mark.usefixtures("poor_start")
def test_any_one_stop_may_earn_only_what_is_needed_of_it(monkeypatch):
    monkeypatch.setattr(least, "LEGS_FIRST", 1)
    priced, lowered = routes.Routes.tolls, []

    def checked(relaxation, live):
        paid, earned, needed = tolls = priced(relaxation, live)
        unit = relaxation.totals.number(1) / relaxation.totals.fine
        for stops in (list(x) for x in costs if live[list(x)].all()):
            spared = max((earned - needed)[stops], default=0)
            assert (paid - earned[stops].sum() + spared) * unit <= costs[tuple(stops)]
        lowered.append((needed < earned).any())
        return tolls

    monkeypatch.setattr(routes.Routes, "tolls", checked)
    for seed in range(120):
        costs = case(seed)[1]
        check(seed)
    assert sum(lowered) > 10


@pytest.mark.usefixtures("poor_start")
@pytest.mark.parametrize("noise", [1, 100, 1e30, np.nan])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_no_fault_in_the_floats_makes_a_wrong_proof(monkeypatch, noise):
    rng = np.random.default_rng(0)

    def wander(self, budget, shares, *_):
        state = self.round(budget.free | budget.held, shares, 1).state
        state += noise * rng.normal(size=len(state))
        if isinstance(self, routes.Routes):
            self.paid = self.paid + noise * rng.normal(size=len(self.paid))
        return rng.random(len(shares)), noise * rng.normal(size=len(shares))

    monkeypatch.setattr(relaxation.Relaxation, "advance", wander)
    for seed in range(40):
        check(seed)


@pytest.mark.parametrize("poor", [False, True])
def test_kept_stops_and_prices_are_honoured(request, poor):
    if poor:
        request.getfixturevalue("poor_start")
    for seed in range(120):
        rng, (instance, _) = Random(seed), case(seed)
        prices = [Fraction(rng.randint(1, 6), 3) for _ in instance.stops] * (seed % 4 > 0)
        kept = rng.sample(range(len(instance.stops)), min(instance.k // 2, seed // 4 % 2))
        check(seed, kept=kept, prices=prices)


@pytest.mark.usefixtures("poor_start")
@pytest.mark.parametrize("most_stops", [1, 2, 4])
def test_the_last_stops_are_the_best_of_all_that_could_open(monkeypatch, most_stops):
    monkeypatch.setattr(scaling, "SMALL", 0)
    monkeypatch.setattr(last_stops, "MAX_STOPS", most_stops)
    cheapest, tried = last_stops.cheapest, []

    def checked(scaled, budget, deadline):
        held, free = (np.flatnonzero(x).tolist() for x in (budget.held, budget.free))
        allowed = [tuple(sorted([*held, *x])) for x in combinations(free, budget.left)]
        found = tuple(sorted(cheapest(scaled, budget, deadline)))
        assert found in allowed
        assert case(seed)[1][found] == min(map(case(seed)[1].get, allowed))
        tried.append(budget.left)
        return list(found)

    monkeypatch.setattr(last_stops, "cheapest", checked)
    for seed in range(150):
        check(seed, kept=[0] * (seed % 2))
    assert len(tried) > 5
    assert max(tried) == most_stops


def test_threads_change_no_proof(monkeypatch):
    instance, results = replace(town(Random(1), 80, 30, 6), transit=Scale("1/2")), set()
    monkeypatch.setattr(least, "PROGRESS", 2)  # Every branch soon splits.
    for work in (0, 10**9):
        monkeypatch.setattr(least, "WORK", work)
        results.add(min_cost(scale(instance), instance.k, None))
    (found,) = results
    assert found.cost == found.lower


def test_without_time_the_bound_is_the_cost_with_every_stop_open():
    results = [check(seed, 0, proved=False) for seed in range(100)]
    assert any(0 < x.lower < x.cost for x in results)


@pytest.mark.parametrize("most_rides", [0, legs.MAX_RIDES])
def test_a_few_legs_alone_give_a_bound(monkeypatch, most_rides):
    monkeypatch.setattr(routes, "MAX_TOLLS", 0)
    monkeypatch.setattr(legs, "MAX_RIDES", most_rides)
    monkeypatch.setattr(legs, "MAX_LEGS", 80)
    raised = [check(x, proved=False).lower > min(case(x)[1].values()) for x in range(120)]
    assert sum(raised) > 20


def test_a_start_for_another_budget_is_resized_and_one_that_fits_is_never_beaten():
    for seed in range(3, 60, 3):
        instance, costs = case(seed)
        best = min((x for x in costs if len(x) == instance.k), key=costs.get)
        found = min_cost(scale(instance), instance.k, 0, starts=[[0], range(7), best])
        assert (len(found.stops), found.cost) == (instance.k, costs[best])


@pytest.mark.parametrize("most_trips", [50, swaps.MAX_TRIPS])
def test_swaps_alone_come_close_to_the_least_cost(monkeypatch, most_trips):
    monkeypatch.setattr(swaps, "MAX_TRIPS", most_trips)
    monkeypatch.setattr(swaps, "BLOCK", 500)
    scaled = scale(replace(town(Random(0), 60, 30, 8), transit=Scale("1/6")))
    totals, start = Totals(scaled), list(range(8))
    found = swaps.improved(totals, counted(30, 8), start, Deadline.after(None))
    assert scaled.total_cost(found) < 1.08 * min_cost(scaled, 8, None).cost
    assert scaled.total_cost(start) > 1.08 * scaled.total_cost(found)
