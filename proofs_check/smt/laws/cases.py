"""What each symbol means on a real instance, in terms of the reference."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, count, permutations
from random import Random
from typing import Any, TypeVar

from counterexamples.constructions.sampling import (
    random_instance,
    varied_instance,
    with_one_way_rides,
)
from reference.cost import cost, nearest, ride_share, route
from reference.instance import NULL_TRANSIT, Instance, places
from reference.metrics import Graph, Scale
from reference.numbers import INF, ONE, ZERO, Number, gain

X = TypeVar("X")

FEW = 4
"""Of up to so many things, a variable takes every subset."""


def subset(rng: Random, items: Iterable[X]) -> frozenset[X]:
    return frozenset(x for x in items if rng.random() < 0.6)


def sample(rng: Random, items: Iterable[X], most: int) -> list[X]:
    distinct = list(dict.fromkeys(items))
    return distinct if len(distinct) <= most else rng.sample(distinct, most)


def subsets(rng: Random, items: Sequence[X]) -> list[frozenset[X]]:
    """All of them if they are few, and otherwise some that grow from none to all."""
    if len(items) <= FEW:
        return [frozenset(x) for size in range(FEW + 1) for x in combinations(items, size)]
    order = rng.sample(items, len(items))
    sizes = sorted({0, 1, 2, 3, rng.randrange(len(items)), len(items) - 1, len(items)})
    return [*(frozenset(order[:size]) for size in sizes), subset(rng, items), subset(rng, items)]


def finite(values: Iterable[Number]) -> list[Number]:
    return [value for value in values if value < INF]


def _with_all_rides(instance: Instance) -> Instance:
    """The laws speak of rides between any two points, and not only between stops."""
    rides = [(p, q, instance.ride(p, q)) for p, q in permutations(instance.stops, 2)]
    if all(length == 0 for _, _, length in rides):
        return replace(instance, transit=NULL_TRANSIT)
    if isinstance(instance.transit, Scale):
        return instance
    if isinstance(instance.transit, Graph) and not instance.transit.directed:
        return instance
    return replace(instance, transit=Graph(rides, directed=True))


def instance_case(rng: Random, instance: Instance) -> dict[str, Any]:
    """The symbols that depend on the instance alone, and the values to try for variables."""
    instance = _with_all_rides(instance)
    ends, walk, points = instance.datapoints, cache(instance.walk), places(instance)
    trips, numbers = range(len(instance.trips)), range(len(ends))

    @cache
    def cost_of(trip: int, stops: frozenset[str]) -> Number:
        return cost(instance, instance.trips[trip], sorted(stops))

    @cache
    def used(trip: int, stops: frozenset[str]) -> tuple[str, ...]:
        return route(instance, instance.trips[trip], sorted(stops)).stops or (points[0],) * 2

    def costliest(group: frozenset[int], stops: frozenset[str]) -> int:
        return max(group, key=lambda i: cost_of(i, stops), default=0)

    least, free = ride_share(instance), replace(instance, transit=NULL_TRANSIT)
    distances = finite(walk(x.place, stop) for x in ends[:6] for stop in instance.stops[:6])
    return {
        **{"Point": points, "Trip": trips, "End": numbers},
        **{"any Point": sample(rng, points, 7), "any Trip": trips, "any End": numbers},
        **{"any Stops": subsets(rng, points), "any Group": subsets(rng, trips)},
        **{"any Crowd": subsets(rng, numbers), "any Bool": (False, True)},
        "any Real": list(dict.fromkeys([ONE, ZERO, 2 * ONE, *sample(rng, distances, 5), -ONE])),
        "walk": walk,
        "ride": cache(instance.ride),
        "null_transit": instance.transit == NULL_TRANSIT,
        "symmetric": not instance.one_way,
        **{"capped": least < INF, "share": least if least < INF else ONE},
        "free_cost": cache(lambda trip, stops: cost(free, instance.trips[trip], stops)),
        "candidate": lambda p: p in instance.stops,
        "origin": lambda trip: 2 * trip,
        "destination": lambda trip: 2 * trip + 1,
        "place": [x.place for x in ends].__getitem__,
        "quota": instance.quota,
        **dict.fromkeys(("has", "in_group", "in_crowd"), frozenset.__contains__),
        "joined": frozenset.union,
        "pair": lambda p, q: frozenset((p, q)),
        "price": lambda stops: len(stops) * instance.quota,
        "group_weight": cache(lambda group: sum((instance.trips[i].riders for i in group), ZERO)),
        "crowd_weight": cache(lambda crowd: sum((ends[e].weight for e in crowd), ZERO)),
        "cost": cost_of,
        "near": cache(lambda p, stops: nearest(instance, p, stops)),
        "boards": lambda trip, stops: used(trip, stops)[0],
        "alights": lambda trip, stops: used(trip, stops)[1],
        "closest": cache(lambda p, stops: min(sorted(stops), key=lambda x: walk(p, x), default=p)),
        "costliest": cache(costliest),
        **{"k": instance.k, "n": instance.riders, "stops": len(instance.stops)},
    }


def deviation_case(rng: Random, base: dict[str, Any], pair: Collection[str]) -> dict[str, Any]:
    """The symbols that depend on a deviation to two points, and a ratio."""
    (t1, t2), walk, ride, place = pair, base["walk"], base["ride"], base["place"]

    @cache
    def forward(trip: int) -> bool:
        a, b = place(2 * trip), place(2 * trip + 1)
        there, back = (walk(a, u) + ride(u, v) + walk(b, v) for u, v in ((t1, t2), (t2, t1)))
        return bool(there <= back)

    @cache
    def majority(group: frozenset[int]) -> frozenset[int]:
        onward = frozenset(filter(forward, group))
        return max(onward, group - onward, key=base["group_weight"])

    return {
        **{"T": frozenset(pair), "t1": t1, "t2": t2},
        "beta": Fraction(rng.choice((2, 3, 5, 10, 10, 40)), 2),
        "paired": lambda p, q: p in pair and q in pair,
        **{"forward": forward, "majority": majority},
    }


def any_deviation(rng: Random, base: dict[str, Any]) -> dict[str, Any]:
    """One in which t1 and t2 need not be two candidates, nor T their pair."""
    deviation = deviation_case(rng, base, rng.choices(base["Point"], k=2))
    return deviation | rng.choice(({}, {"T": subset(rng, base["Point"])}))


def with_placement(case: dict[str, Any], placement: Collection[str]) -> dict[str, Any]:
    """A case that has a deviation, with the symbols that depend on the placement too."""
    placed, beta = frozenset(placement), case["beta"]
    cost_of, walk, place, trips, ends = (case[x] for x in ("cost", "walk", "place", "Trip", "End"))

    def drawn(end: int, stop: str) -> bool:
        return bool(gain(case["near"](place(end), placed), walk(place(end), stop)) > beta)

    @cache
    def access(end: int, stop: str) -> tuple[Number, str]:
        ways = ((walk(place(end), y), walk(y, stop), y) for y in placed)
        prices = [(x + case["share"] * on, y) for x, on, y in ways if on < INF]
        return min(prices, default=(INF, stop))

    def drawn_by_ride(end: int, stop: str) -> bool:
        return bool(gain(access(end, stop)[0], walk(place(end), stop)) > beta)

    fans = cache(lambda x: frozenset(e for e in ends if drawn(e, x)))
    riding_fans = cache(lambda x: frozenset(e for e in ends if drawn_by_ride(e, x)))
    return case | {
        "Y": placed,
        "content": lambda i: gain(cost_of(i, placed), cost_of(i, case["T"])) <= beta,
        "drawn": drawn,
        "fans": fans,
        "followers": lambda xs: frozenset(e // 2 for x in xs for e in fans(x)),
        **{"access": lambda e, x: access(e, x)[0], "gate": lambda e, x: access(e, x)[1]},
        "riding_fans": riding_fans,
        "riding_followers": lambda xs: frozenset(e // 2 for x in xs for e in riding_fans(x)),
        "gainers": lambda xs: frozenset(i for i in trips if cost_of(i, xs) < cost_of(i, placed)),
    }


def audit_case(
    rng: Random, base: dict[str, Any], placement: Collection[str], pair: Collection[str]
) -> dict[str, Any]:
    return with_placement(base | deviation_case(rng, base, pair), placement)


def audit_cases(rng: Random, instance: Instance, pairs: int) -> Iterator[dict[str, Any]]:
    """Random placements, with so many deviations to a pair of stops and one of any kind."""
    base = instance_case(rng, instance)
    for _ in range(pairs):
        yield audit_case(rng, base, subset(rng, instance.stops), rng.sample(instance.stops, 2))
    yield with_placement(base | any_deviation(rng, base), subset(rng, base["Point"]))


def instances(rng: Random) -> Iterator[Instance]:
    """Small ones, which are quick and full of ties, and among them wide ones of every kind."""
    for turn in count():
        seed, free = rng.getrandbits(32), rng.random() < 0.5
        if turn < 12 or turn % 4 == 0:
            instance = random_instance(seed, trips=3, stops=3, transit=not free)
        elif turn % 4 == 1:
            instance = varied_instance(seed, trips=4, stops=4, free=free)
        else:
            instance = varied_instance(seed, free=free)
        yield instance if free or seed % 2 else with_one_way_rides(seed, instance)


def model_cases(rng: Random) -> Iterator[dict[str, Any]]:
    for instance in instances(rng):
        yield from audit_cases(rng, instance, 4)


def growing_sets(rng: Random) -> Iterator[list[dict[str, Any]]]:
    """Any set of points B, reached from the empty one by adding a point s at a time."""
    for case in model_cases(rng):
        order = rng.sample(case["Point"], len(case["Point"]))
        sets = [frozenset(order[:size]) for size in range(len(order) + 1)]
        steps = zip(sets, sets[1:], order, strict=False)
        yield [*(case | {"B": x, "A": y, "s": s} for x, y, s in steps), case | {"B": sets[-1]}]
