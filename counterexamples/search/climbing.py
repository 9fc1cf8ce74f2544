"""Raising the ratio of one draft, with as few calls of the algorithm as can be."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from operator import mul
from random import Random
from typing import TypeAlias

from counterexamples.certificates.certificate import placements
from counterexamples.certificates.target import Target
from counterexamples.search.drafts import UNIT, Draft, bounded, changed
from reference import audits
from reference.audits import Witness
from reference.cost import cost, nearest
from reference.instance import Instance
from reference.numbers import ONE, ZERO, Number, gain
from reference.runs import run

Score: TypeAlias = tuple[Number, Number]
"""The ratio, and a measure of near misses that gives the search a slope where the ratio is 1."""

STRETCH, SQUEEZE, SQUEEZE_UNASKED = 1.5, 0.85, 0.93
"""What becomes of the steps in a direction that helped, that failed, and that could not help."""
GROWTH = 1.1
"""What a success does to the steps in all directions, so that none stays squeezed for good."""
LOOKS = 12
"""The most steps that one round looks at, to find one that is worth a call."""
TUNED, STUCK = 25, 120
"""The rounds without headway after which the shape starts to change, and the climb ends."""
HEADWAY = Fraction(10_001, 10_000)


@dataclass(frozen=True)
class Trial:
    """An instance, and what the audit says of the fairest of the placements that it was given."""

    instance: Instance
    stops: tuple[str, ...]
    witness: Witness | None
    score: Score


def _trial(instance: Instance, target: Target) -> Trial:
    opened = [run(algorithm, instance).stops for algorithm in target.algorithms]
    verdicts = ((target.audit(instance, y), y) for y in opened or placements(instance))
    verdict, stops = min(verdicts, key=lambda pair: pair[0].ratio)
    near_miss = ZERO if verdict.witness else _near_miss(instance, target, stops)
    return Trial(instance, stops, verdict.witness, (verdict.ratio, near_miss))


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


class Steps:
    """Random steps for all lengths at once, which learn the direction of a ridge.

    A step is a matrix times normal noise. As in the (1+1)-CMA-ES, the matrix is stretched along
    the steps that succeed and squeezed along those that fail. Its floats only make proposals.
    """

    def __init__(self, lengths: int, rng: Random) -> None:
        self._rng, slots = rng, range(lengths)
        self.matrix = [[UNIT * 0.3 if i == j else 0 for j in slots] for i in slots]
        self._noise: list[float] = []
        self._step: list[float] = []

    def take(self, lengths: tuple[int, ...]) -> tuple[int, ...]:
        self._noise = [self._rng.gauss(0, 1) for _ in self.matrix]
        self._step = [sum(map(mul, row, self._noise)) for row in self.matrix]
        return tuple(bounded(x + step) for x, step in zip(lengths, self._step, strict=True))

    def scale(self, factor: float) -> None:
        """Multiply by this factor in the direction of the last step."""
        rate = (factor - 1) / sum(map(mul, self._noise, self._noise))
        growth = GROWTH if factor > 1 else 1
        self.matrix = [
            [growth * (x + rate * step * z) for x, z in zip(row, self._noise, strict=True)]
            for row, step in zip(self.matrix, self._step, strict=True)
        ]


class Climber:
    """Tunes a draft's lengths, and changes its shape too where that leads no further."""

    def __init__(self, draft: Draft, target: Target, rng: Random, restless: bool) -> None:
        self._draft, self._target, self._rng, self._restless = draft, target, rng, restless
        self._steps = Steps(len(draft.lengths), rng)
        self.best = _trial(draft.instance(), target)
        self._mark, self._idle = self._next_mark(), 0

    @property
    def stuck(self) -> bool:
        """Also if nobody would gain from any deviation, since that gives no slope to follow."""
        return self._idle >= STUCK or self.best.score == (ONE, ZERO)

    def climb(self) -> Iterator[Trial]:
        """The best so far after each round, which runs and audits one instance."""
        while not self.stuck:
            if (self._restless or self._idle >= TUNED) and self._rng.random() < 0.75:
                self._reshape()
            else:
                self._tune()
            self._idle += 1
            if self.best.score > self._mark:
                self._mark, self._idle = self._next_mark(), 0
            yield self.best

    def _next_mark(self) -> Score:
        """The score to beat, for a round to count as headway."""
        ratio, near_miss = self.best.score
        return ratio if ratio == 1 else ratio * HEADWAY, near_miss

    def _reshape(self) -> None:
        draft = self._draft
        for _ in range(self._rng.choice((1, 1, 2, 3))):
            draft = changed(draft, self._rng)
        before = self.best.score[0]
        self._consider(draft, draft.instance())
        if self.best.score[0] > before * HEADWAY and not self._restless:
            # The steps have shrunk to fit a peak that is now left behind.
            self._steps = Steps(len(draft.lengths), self._rng)

    def _tune(self) -> None:
        if len(self._steps.matrix) != len(self._draft.lengths):
            self._steps = Steps(len(self._draft.lengths), self._rng)
        for look in range(LOOKS):
            draft = replace(self._draft, lengths=self._steps.take(self._draft.lengths))
            if self._is_promising(instance := draft.instance()) or look == LOOKS - 1:
                break
            self._steps.scale(SQUEEZE_UNASKED)
        before = self.best.score
        self._consider(draft, instance)
        if before[0] > 1:
            self._steps.scale(STRETCH if self.best.score > before else SQUEEZE)

    def _is_promising(self, instance: Instance) -> bool:
        """Whether the witness would gain more here, if the same stops opened. It takes no call."""
        best = self.best
        if best.witness is None:
            return True

        def price(member: int, stops: tuple[str, ...]) -> Number:
            if self._target.notion.by_endpoints:
                return nearest(instance, instance.datapoints[member].place, stops)
            return cost(instance, instance.trips[member], stops)

        return all(
            gain(price(x, best.stops), price(x, best.witness.stops)) > best.score[0]
            for x in best.witness.members
        )

    def _consider(self, draft: Draft, instance: Instance) -> None:
        trial = _trial(instance, self._target)
        if trial.score >= self.best.score:
            self._draft, self.best = draft, trial
