"""What each symbol means on a real instance, in terms of the reference."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from random import Random
from typing import Any, TypeVar

from counterexamples.sampling import random_instance
from reference.cost import cost, nearest, route
from reference.instance import NULL_TRANSIT, Instance
from reference.numbers import INF, ZERO, Number, gain

X = TypeVar("X")


def subset(rng: Random, items: Iterable[X]) -> frozenset[X]:
    return frozenset(x for x in items if rng.random() < 0.6)


def instance_case(instance: Instance) -> dict[str, Any]:
    """The symbols that depend on the instance alone."""
    if instance.null_transit:
        # The laws speak of rides between any two points, and not only between stops.
        instance = replace(instance, transit=NULL_TRANSIT)
    ends, walk = instance.datapoints, instance.walk
    points = list(dict.fromkeys([*instance.stops, *(x.place for x in ends)]))

    @cache
    def cost_of(trip: int, stops: frozenset[str]) -> Number:
        return cost(instance, instance.trips[trip], sorted(stops))

    def used(trip: int, stops: frozenset[str]) -> tuple[str, ...]:
        return route(instance, instance.trips[trip], sorted(stops)).stops or (points[0],) * 2

    return {
        "Point": points,
        "Trip": range(len(instance.trips)),
        "End": range(len(ends)),
        "walk": walk,
        "ride": instance.ride,
        "null_transit": all(instance.ride(p, q) == 0 for p in points for q in points),
        "candidate": lambda p: p in instance.stops,
        "origin": lambda trip: 2 * trip,
        "destination": lambda trip: 2 * trip + 1,
        "owner": lambda end: end // 2,
        "place": lambda end: ends[end].place,
        "quota": instance.quota,
        **dict.fromkeys(("has", "in_group", "in_crowd"), lambda items, x: x in items),
        "joined": lambda one, other: one | other,
        "pair": lambda p, q: frozenset((p, q)),
        "price": lambda stops: len(stops) * instance.quota,
        "group_weight": lambda group: sum((instance.trips[i].riders for i in group), ZERO),
        "crowd_weight": lambda crowd: sum((ends[e].weight for e in crowd), ZERO),
        "cost": cost_of,
        "near": cache(lambda p, stops: nearest(instance, p, stops)),
        "boards": lambda trip, stops: used(trip, stops)[0],
        "alights": lambda trip, stops: used(trip, stops)[1],
        "closest": lambda p, stops: min(sorted(stops), key=lambda x: walk(p, x), default=p),
        "costliest": lambda group, stops: max(group, key=lambda i: cost_of(i, stops), default=0),
        "farthest": lambda crowd, p: max(crowd, key=lambda e: walk(ends[e].place, p), default=0),
    }


def audit_case(
    rng: Random, base: dict[str, Any], placement: Collection[str], pair: Collection[str]
) -> dict[str, Any]:
    """`base` with a placement, a deviation to a pair, and random values for the variables."""
    placed, (t1, t2), beta = frozenset(placement), pair, Fraction(rng.choice((2, 3, 5)), 2)
    cost_of, walk, place = base["cost"], base["walk"], base["place"]
    trips, ends, points = base["Trip"], base["End"], base["Point"]

    def drawn(end: int, stop: str) -> bool:
        return gain(base["near"](place(end), placed), walk(place(end), stop)) > beta

    def first(trip: int) -> int:
        a, b = place(2 * trip), place(2 * trip + 1)
        return 2 * trip + int(walk(a, t1) + walk(b, t2) > walk(a, t2) + walk(b, t1))

    larger, stop = subset(rng, points), rng.choice(points)
    return base | {
        **{"Y": placed, "T": frozenset(pair), "t1": t1, "t2": t2, "beta": beta},
        "content": lambda i: gain(cost_of(i, placed), cost_of(i, frozenset(pair))) <= beta,
        "drawn": drawn,
        "fans": lambda x: frozenset(e for e in ends if drawn(e, x)),
        "followers": lambda xs: frozenset(e // 2 for e in ends for x in xs if drawn(e, x)),
        "gainers": lambda xs: frozenset(i for i in trips if cost_of(i, xs) < cost_of(i, placed)),
        "first": first,
        "second": lambda trip: first(trip) ^ 1,
        "firsts": lambda group: frozenset(map(first, group)),
        "seconds": lambda group: frozenset(first(trip) ^ 1 for trip in group),
        **{"p": rng.choice(points), "q": rng.choice(points), "s": stop, "e": rng.choice(ends)},
        **{name: rng.choice(trips) for name in "ijm"},
        **{"A": larger, "B": rng.choice((larger - {stop}, subset(rng, points)))},
        **{"S": subset(rng, trips), "R": subset(rng, trips), "E": subset(rng, ends)},
    }


def audit_cases(rng: Random, instance: Instance, count: int) -> Iterator[dict[str, Any]]:
    base = instance_case(instance)
    for _ in range(count):
        yield audit_case(rng, base, subset(rng, instance.stops), rng.sample(instance.stops, 2))


def model_cases(rng: Random) -> Iterator[dict[str, Any]]:
    while True:
        instance = random_instance(rng.getrandbits(32), transit=rng.random() < 0.5)
        yield from audit_cases(rng, instance, 10)


def finite(values: Iterable[Number]) -> list[Number]:
    return [value for value in values if value < INF]
