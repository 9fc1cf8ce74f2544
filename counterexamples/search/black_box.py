"""A search that only runs and audits, for algorithms that no formula describes.

It is a seeded local search over instances with whole lengths. Finding nothing proves nothing.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, count, permutations
from math import prod
from random import Random
from time import monotonic
from typing import TypeAlias, TypeVar

from counterexamples.certificates.certificate import Certificate, certify_as_ordered, placements
from counterexamples.certificates.function import Function, FunctionError
from counterexamples.certificates.target import Target
from reference import audits
from reference.errors import InputError, TooLargeError
from reference.instance import NULL_TRANSIT, Instance, Trip
from reference.metrics import Graph, Metric, Points, Scale
from reference.numbers import INF, ONE, ZERO, Number, gain
from reference.runs import run

__all__ = ["Function", "FunctionError", "black_box"]

Item = TypeVar("Item")
Size: TypeAlias = tuple[int, int, int]
"""Trips, stops and k."""
Score: TypeAlias = tuple[Number, Number]
"""The ratio, and a measure of near misses that gives the search a slope where the ratio is 1."""

TURN = 20
"""The rounds that one size has before the next is chosen."""
PATIENCE, FAIR_PATIENCE = 600, 100
"""The rounds without a better score after which a size starts afresh, and that at a ratio of 1."""
UNLIKELY = 8
"""Each sign that a round is wasted makes it count this many times as much."""
_LONGEST = 10**6
_SLACK = Fraction(49, 50)


def black_box(
    target: Target,
    sizes: Sequence[Size],
    *,
    line: bool,
    transit: bool,
    weights: bool,
    seconds: float,
    seed: int = 0,
    rounds: int | None = None,
    progress: Callable[[int, Number], None] | None = None,
    one_way: bool = False,
    scale: Fraction | None = None,
    exact: bool = False,
    tried: Counter[Size] | None = None,
) -> Certificate | None:
    """A certificate of one of the sizes, not yet shrunk, or `None` if time or rounds run out.

    A round runs and audits one instance, under the default tie-break. The same seed gives the
    same rounds. `progress` is told the rounds so far and the worst ratio so far, whenever that
    rises and after each turn, and `tried` counts the rounds of each size. With `transit`, rides
    may be `one_way`, and cost at most `scale` times the walk, or just that if `exact`. Raises
    `FunctionError` if a `Function` fails or is infeasible.
    """
    if not sizes or any(min(size) < 1 for size in sizes):
        raise InputError("the search needs sizes, each with at least one trip, one stop and k ≥ 1")
    deadline, rng = monotonic() + seconds, Random(seed)
    rides = one_way, scale, exact
    spaces = [_Space(*size, line, transit, weights, *rides) for size in sizes]
    climbers = [_Climber(space, rng, _price(space, target)) for space in spaces]
    worst: Number = ONE
    refusal: InputError | None = None
    tried, accepted = Counter() if tried is None else tried, False
    for done in count(1) if rounds is None else range(1, rounds + 1):
        if monotonic() >= deadline:
            break
        if (done - 1) % TURN == 0:
            climber = _next_turn(climbers)
            climber.turns += 1
        draft = climber.propose()
        instance = climber.space.instance(draft)
        try:
            score = _score(instance, target)
        except (FunctionError, TooLargeError):
            raise
        except InputError as error:
            # An algorithm may refuse some sizes only, as a dictator does whose ℓ is too high.
            refusal = error
            climber.charge(UNLIKELY)
            if not accepted and all(x.turns for x in climbers):
                break
            continue
        accepted = True
        tried[len(instance.trips), len(instance.stops), instance.k] += 1
        climber.consider(draft, score)
        if progress is not None and (score[0] > worst or done % TURN == 0):
            progress(done, max(worst, score[0]))
        worst = max(worst, score[0])
        if score[0] > target.ratio and (found := certify_as_ordered(instance, target)):
            return found
    if refusal is not None and not accepted:
        raise refusal
    return None


def _price(space: "_Space", target: Target) -> int:
    """What a round of this size counts as. It is estimated and not timed, so that seeds repeat.

    Sizes count for more if every stop may open, or if only all riders together may deviate.
    """
    group = target.quotas(2) * 2 * space.trips / space.k
    everyone = not target.notion.by_endpoints and not space.weights and group > space.trips - 1
    doubts = (UNLIKELY for doubt in (space.k >= space.stops, everyone) if doubt)
    return space.trips * space.stops * prod(doubts)


def _next_turn(climbers: Sequence["_Climber"]) -> "_Climber":
    """The size with the r-th worst ratio so far gets a share of the work in proportion to 1/r."""
    records = sorted(climber.record for climber in climbers)
    return min(
        climbers, key=lambda x: x.work * (1 + len(records) - bisect_right(records, x.record))
    )


def _score(instance: Instance, target: Target) -> Score:
    opened = [run(algorithm, instance).stops for algorithm in target.algorithms]
    verdicts = ((target.audit(instance, y).ratio, y) for y in opened or placements(instance))
    ratio, stops = min(verdicts, key=lambda pair: pair[0])
    return ratio, _near_miss(instance, target, stops) if ratio == 1 else ZERO


def _near_miss(instance: Instance, target: Target, stops: tuple[str, ...]) -> Fraction:
    """The most weight that any one stop (for PF) or pair would serve better, in quotas."""
    audit = target.property
    old, riders, most = audits.prices(audit, instance, stops), audits.weights(audit, instance), ZERO
    for deviation in combinations(instance.stops, target.notion.size or 2):
        if not set(deviation) <= set(stops):
            gains = zip(
                map(gain, old, audits.prices(audit, instance, deviation)), riders, strict=True
            )
            most = max(most, sum((weight for x, weight in gains if x > 1), ZERO))
    return most / instance.quota


@dataclass(frozen=True)
class _Draft:
    """An instance as whole numbers. Points are numbered with the stops first.

    `walks` has a position for each point of a line, and otherwise a length for each link, where
    `None` is no edge. `ends` has the point of each endpoint, so that several may share one.
    """

    walks: tuple[int | None, ...]
    rides: tuple[int, ...]
    ends: tuple[int, ...]
    riders: tuple[int, ...]


@dataclass(frozen=True)
class _Space:
    trips: int
    stops: int
    k: int
    line: bool
    transit: bool
    weights: bool
    one_way: bool
    scale: Fraction | None
    exact: bool

    @property
    def points(self) -> int:
        return self.stops + 2 * self.trips

    def links(self) -> list[tuple[int, int]]:
        """Every distance that a rule reads: endpoint to stop, and origin to destination."""
        ends = range(self.stops, self.points)
        return [(e, s) for e in ends for s in range(self.stops)] + [(e, e + 1) for e in ends[::2]]

    def instance(self, draft: _Draft) -> Instance:
        stops = [f"s{i + 1}" for i in range(self.stops)]
        names = stops + [f"{end}{i + 1}" for i in range(self.trips) for end in "ab"]
        walk: Metric
        if self.line:
            walk = Points({p: [x or 0] for p, x in zip(names, draft.walks, strict=True)})
        else:
            edges = zip(self.links(), draft.walks, strict=True)
            walk = Graph((names[p], names[q], x) for (p, q), x in edges if x is not None)
        trips = [
            Trip(names[draft.ends[2 * i]], names[draft.ends[2 * i + 1]], riders)
            for i, riders in enumerate(draft.riders)
        ]
        return Instance(self.k, stops, trips, walk, self._transit(draft, stops, walk))

    def _transit(self, draft: _Draft, stops: Sequence[str], walk: Metric) -> Metric | Scale:
        if self.exact and self.scale is not None:
            return Scale(self.scale)
        pairs = (permutations if self.one_way else combinations)(stops, 2)
        edges: list[tuple[str, str, Number]] = []
        for (p, q), x in zip(pairs, draft.rides, strict=False):
            most = INF if self.scale is None or walk(p, q) == INF else self.scale * walk(p, q)
            edges.append((p, q, min(Fraction(x), most)))
        return Graph(edges, self.one_way) if edges else NULL_TRANSIT

    def fresh(self, rng: Random) -> _Draft:
        density = 1 if self.line else rng.uniform(1.2, 3) / self.stops
        slots = self.points if self.line else len(self.links())
        pairs = self.stops * (self.stops - 1) // (1 if self.one_way else 2)
        # Trips between stops can ride for nothing, which is where ratios are largest.
        share, ends = rng.choice((0, 0.5, 0.9)), range(self.stops, self.points)
        return _Draft(
            tuple(rng.randint(0, 200) if rng.random() < density else None for _ in range(slots)),
            tuple(rng.randint(0, 100) for _ in range(pairs if self.transit else 0)),
            tuple(rng.randrange(self.stops) if rng.random() < share else e for e in ends),
            tuple(rng.randint(1, 4) if self.weights else 1 for _ in range(self.trips)),
        )

    def changed(self, draft: _Draft, rng: Random) -> _Draft:
        kind = rng.random()
        if kind < 0.1:
            return replace(draft, ends=_with(draft.ends, rng, lambda _: rng.randrange(self.points)))
        if kind < 0.2 and self.weights:
            riders = _with(draft.riders, rng, lambda x: max(1, x + rng.choice((-2, -1, 1, 2))))
            return replace(draft, riders=riders)
        present = [x for x in draft.walks if x is not None] or [100]
        if kind > 0.8 and draft.rides:
            return replace(draft, rides=_with(draft.rides, rng, lambda x: _moved(x, present, rng)))
        if kind < 0.4 and not self.line:
            walks = _with(draft.walks, rng, lambda x: rng.choice(present) if x is None else None)
            return replace(draft, walks=walks)
        # Equal lengths often have to move together for a tie to survive.
        old, together = rng.choice(present), rng.random() < 0.5
        new = _moved(old, present, rng)
        slots = [i for i, x in enumerate(draft.walks) if x == old]
        chosen = slots if together else rng.sample(slots, min(1, len(slots)))
        return replace(
            draft, walks=tuple(new if i in chosen else x for i, x in enumerate(draft.walks))
        )


def _with(
    values: tuple[Item, ...], rng: Random, change: Callable[[Item], Item]
) -> tuple[Item, ...]:
    i = rng.randrange(len(values))
    return (*values[:i], change(values[i]), *values[i + 1 :])


def _moved(x: int, others: Sequence[int], rng: Random) -> int:
    """A step of any size, or a jump to where a tie is made or just missed."""
    kind = rng.random()
    if kind < 0.08:
        return 0
    if kind < 0.3:
        new = rng.choice(others) + rng.choice((0, rng.choice(others))) + rng.randint(-1, 1)
    else:
        new = x + rng.choice((-1, 1)) * rng.randint(1, max(1, max(x, 32) >> rng.randrange(6)))
    return min(max(new, 0), _LONGEST)


class _Climber:
    """Moves to any draft that is nearly as good as its best, and starts afresh when stuck."""

    def __init__(self, space: _Space, rng: Random, price: int) -> None:
        self.space, self._rng, self._price = space, rng, price
        self._draft: _Draft | None = None
        self._best: Score = (ZERO, ZERO)
        self._idle = 0
        self.record: Number = ONE
        self.turns = 0
        # As if a turn had been wasted, so that dear sizes start late.
        self.work = TURN * UNLIKELY * price

    def charge(self, rounds: int) -> None:
        self.work += rounds * self._price

    def propose(self) -> _Draft:
        if self._draft is None or self._idle > (PATIENCE if self._best[0] > 1 else FAIR_PATIENCE):
            self._draft, self._best, self._idle = None, (ZERO, ZERO), 0
            return self.space.fresh(self._rng)
        draft = self._draft
        for _ in range(self._rng.choice((1, 1, 2, 3))):
            draft = self.space.changed(draft, self._rng)
        return draft

    def consider(self, draft: _Draft, score: Score) -> None:
        self.charge(UNLIKELY if score == (ONE, ZERO) else 1)
        self.record = max(self.record, score[0])
        self._idle = 0 if score > self._best else self._idle + 1
        if score >= self._best or score[0] > max(ONE, self._best[0] * _SLACK):
            self._draft, self._best = draft, max(self._best, score)
