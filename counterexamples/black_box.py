"""A search that only runs and audits, for algorithms that no formula describes.

It is a seeded local search over instances with whole lengths. Finding nothing proves nothing.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, count
from random import Random
from time import monotonic
from typing import TypeAlias, TypeVar

from counterexamples.certificate import Certificate, certify_as_ordered, placements
from counterexamples.function import Function, FunctionError
from counterexamples.target import Target
from reference.cost import costs, nearest
from reference.errors import InputError, TooLargeError
from reference.instance import NULL_TRANSIT, Instance, Trip
from reference.metrics import Graph, Metric, Points
from reference.numbers import ONE, ZERO, Number, gain
from reference.runs import run

__all__ = ["Function", "FunctionError", "black_box"]

Item = TypeVar("Item")
Size: TypeAlias = tuple[int, int, int]
"""Trips, stops and k."""
Score: TypeAlias = tuple[Number, Number]
"""The ratio, and a measure of near misses that gives the search a slope where the ratio is 1."""

TURN = 100
"""The rounds that one size has before the next takes over."""
PATIENCE = 600
"""The rounds without a better score after which a size starts afresh."""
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
) -> Certificate | None:
    """A certificate of one of the sizes, not yet shrunk, or `None` if time or rounds run out.

    A round runs and audits one instance, under the default tie-break. The same seed gives the
    same rounds. `progress` is told the rounds so far and the worst ratio so far, whenever that
    rises and after each turn. Raises `FunctionError` if a `Function` fails or is infeasible.
    """
    if not sizes or any(min(size) < 1 for size in sizes):
        raise InputError("the search needs sizes, each with at least one trip, one stop and k ≥ 1")
    deadline, rng = monotonic() + seconds, Random(seed)
    climbers = [_Climber(_Space(*size, line, transit, weights), rng) for size in sizes]
    worst: Number = ONE
    refusal: InputError | None = None
    accepted = False
    for done in count(1) if rounds is None else range(1, rounds + 1):
        if monotonic() >= deadline:
            break
        climber = climbers[(done - 1) // TURN % len(climbers)]
        draft = climber.propose()
        instance = climber.space.instance(draft)
        try:
            score = _score(instance, target)
        except (FunctionError, TooLargeError):
            raise
        except InputError as error:
            # An algorithm may refuse some sizes only, as a dictator does whose ℓ is too high.
            refusal = error
            if not accepted and done >= TURN * len(climbers):
                break
            continue
        accepted = True
        climber.consider(draft, score)
        if progress is not None and (score[0] > worst or done % TURN == 0):
            progress(done, max(worst, score[0]))
        worst = max(worst, score[0])
        if score[0] > target.ratio and (found := certify_as_ordered(instance, target)):
            return found
    if refusal is not None and not accepted:
        raise refusal
    return None


def _score(instance: Instance, target: Target) -> Score:
    opened = [run(algorithm, instance).stops for algorithm in target.algorithms]
    verdicts = ((target.audit(instance, y).ratio, y) for y in opened or placements(instance))
    ratio, stops = min(verdicts, key=lambda pair: pair[0])
    return ratio, _near_miss(instance, target, stops) if ratio == 1 else ZERO


def _near_miss(instance: Instance, target: Target, stops: tuple[str, ...]) -> Fraction:
    """The most weight that any one stop (for PF) or pair would serve better, in quotas."""
    single = target.property == "pf"
    riders = [x.weight for x in instance.datapoints][:: 1 if single else 2]

    def prices(y: tuple[str, ...]) -> Sequence[Number]:
        if single:
            return [nearest(instance, x.place, y) for x in instance.datapoints]
        return costs(instance, y)

    old, most = prices(stops), ZERO
    for deviation in combinations(instance.stops, 1 if single else 2):
        if not set(deviation) <= set(stops):
            gains = zip(map(gain, old, prices(deviation)), riders, strict=True)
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
        rides = Graph(
            (*pair, x) for pair, x in zip(combinations(stops, 2), draft.rides, strict=False)
        )
        return Instance(self.k, stops, trips, walk, rides if draft.rides else NULL_TRANSIT)

    def fresh(self, rng: Random) -> _Draft:
        density = 1 if self.line else rng.uniform(1.2, 3) / self.stops
        slots = self.points if self.line else len(self.links())
        pairs = self.stops * (self.stops - 1) // 2
        return _Draft(
            tuple(rng.randint(0, 200) if rng.random() < density else None for _ in range(slots)),
            tuple(rng.randint(0, 100) for _ in range(pairs if self.transit else 0)),
            tuple(range(self.stops, self.points)),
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

    def __init__(self, space: _Space, rng: Random) -> None:
        self.space, self._rng = space, rng
        self._draft: _Draft | None = None
        self._best: Score = (ZERO, ZERO)
        self._idle = 0

    def propose(self) -> _Draft:
        if self._draft is None or self._idle > (PATIENCE if self._best[0] > 1 else TURN):
            self._draft, self._best, self._idle = None, (ZERO, ZERO), 0
            return self.space.fresh(self._rng)
        draft = self._draft
        for _ in range(self._rng.choice((1, 1, 2, 3))):
            draft = self.space.changed(draft, self._rng)
        return draft

    def consider(self, draft: _Draft, score: Score) -> None:
        self._idle = 0 if score > self._best else self._idle + 1
        if score >= self._best or score[0] > max(ONE, self._best[0] * _SLACK):
            self._draft, self._best = draft, max(self._best, score)
