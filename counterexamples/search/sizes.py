"""The sizes that a search goes through: smallest first for Z3, and by lot for a black box."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, islice, product
from math import ceil, prod
from random import Random

from counterexamples.certificates.target import Target
from counterexamples.search.line_runs import applies
from counterexamples.search.question import Size, Space
from reference.errors import InputError, TooLargeError
from reference.number_text import counting_number
from reference.numbers import ONE, Number

LIMITS = {"trips": 24, "stops": 12, "k": 1000}
"""The cases of a size grow exponentially with its stops."""

MOST_OPENED = 8

FIRST_LEVELS = 11
"""With no size given, these have up to 12 trips and stops together."""


@dataclass(frozen=True)
class Sizes:
    """A part that is `None` ranges over all values."""

    trips: int | None = None
    stops: int | None = None
    k: int | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is None:
                continue
            vars(self)[name] = counting_number(value, name)
            if value > LIMITS[name]:
                raise TooLargeError(f"a search takes {name} up to {LIMITS[name]}, not {value}")

    def require_within_reach(self, target: Target) -> None:
        """An algorithm has a case for every order of openings, and those are listed up front."""
        if target.algorithms and (self.stops or 0) > MOST_OPENED:
            raise TooLargeError(f"a search of an algorithm takes stops up to {MOST_OPENED}")
        if self.trips is not None:
            smallest = Size(self.trips, 1, self.k or 1)
            if not all(applies(algorithm, smallest) for algorithm in target.algorithms):
                raise InputError("ℓ is more than the endpoints for each stop, 2n/k, at this size")

    def finite(self, target: Target, space: Space) -> bool:
        """Whether `levels` covers all of them. With whole riders, only finitely many k differ."""
        budgets = self.k is not None or not space.weights or not target.algorithms
        return self.trips is not None and self.stops is not None and budgets

    def levels(self, target: Target, space: Space) -> Iterator[list[Size]]:
        """Batches of sizes. Each has one more trip or stop than the one before."""
        if self.trips and self.stops:
            yield self._budgets(target, space, self.trips, self.stops)
            return
        most = LIMITS["trips"] + LIMITS["stops"]
        for total in range((self.trips or 1) + (self.stops or 1), most + 1):
            yield [
                size
                for stops in range(1, min(total, (self.stops or MOST_OPENED) + 1))
                if self.stops in (None, stops) and self.trips in (None, total - stops)
                for size in self._budgets(target, space, total - stops, stops)
            ]

    def first(self, target: Target, space: Space) -> list[Size]:
        """The sizes of the first levels, without those at which no group could deviate at all."""
        sizes = list(chain.from_iterable(islice(self.levels(target, space), FIRST_LEVELS)))
        return [
            size
            for size in sizes
            if target.sizes(size.stops, size.k) and (size.k > 1 or target.notion.by_endpoints)
        ] or sizes

    def _budgets(self, target: Target, space: Space, trips: int, stops: int) -> list[Size]:
        """One k for each way in which groups can meet their quotas."""
        if self.k is not None:
            return [Size(trips, stops, self.k)]
        if not target.algorithms:
            return [Size(trips, stops, k) for k in range(1, stops)]
        if space.weights:
            return [Size(trips, stops, k) for k in range(1, 2 * max(trips, stops) + 1)]
        kinds: dict[tuple[int, ...], Size] = {}
        # The least k at which so many trips can afford so many stops. Nothing changes in between.
        affords = product(range(1, trips + 1), range(1, stops + 1))
        steps = {ceil(target.quotas(count) * 2 * trips / group) for group, count in affords}
        for k in sorted(steps.union(range(1, 2 * trips + 1))):
            quota = Fraction(2 * trips, k)
            groups = [ceil(target.quotas(x) * quota) for x in target.sizes(stops, k)]
            kinds.setdefault((ceil(quota), *groups), Size(trips, stops, k))
        return list(kinds.values())


class Lottery:
    """Draws sizes, mostly near those that have had the worst ratios."""

    def __init__(self, target: Target, space: Space, sizes: Sequence[Size]) -> None:
        self.odds = {size: _odds(target, space, size) for size in sizes}
        self.records: dict[Size, Number] = {}
        self._leaves_budget = False

    def note(self, size: Size, ratio: Number) -> None:
        self.records[size] = max(self.records.get(size, ONE), ratio)
        if ratio > 1 and size.k >= size.stops and not self._leaves_budget:
            # This algorithm does not open all that it may, so a large budget is less in doubt.
            self._leaves_budget = True
            self.odds = {x: y * 4 if x.k >= x.stops else y for x, y in self.odds.items()}

    def draw(self, rng: Random) -> Size:
        """A small size, or one near that with the r-th worst ratio, in proportion to 1/r."""
        sizes, records = list(self.odds), self.records
        ranked = sorted((x for x in records if records[x] > 1), key=records.__getitem__)
        if not ranked or rng.random() < 0.3:
            return rng.choices(sizes, [odds / x.trips**2 for x, odds in self.odds.items()])[0]
        [(trips, stops, k)] = rng.choices(ranked, [1 / r for r in range(len(ranked), 0, -1)])
        gaps = (abs(x.trips - trips) / 3 + abs(x.stops - stops) + abs(x.k - k) for x in sizes)
        near = [odds / 3**gap for odds, gap in zip(self.odds.values(), gaps, strict=True)]
        return rng.choices(sizes, near)[0]


def _odds(target: Target, space: Space, size: Size) -> float:
    """Lower with many stops, which slow each round, and where few algorithms would be unfair."""
    wanted = target.notion.size or 2
    group = target.quotas(2) * 2 * size.trips / size.k
    everyone = not target.notion.by_endpoints and not space.weights and group > size.trips - 1
    doubts = (
        (8, size.k >= size.stops),  # Every stop may open.
        (8, everyone),  # Only all riders together may deviate.
        (4, size.stops <= wanted),  # There is no stop to open in place of those wanted.
        (2, size.stops > 2 * wanted),  # There is more than one for each.
    )
    return 1 / max(size.stops, 2 * wanted) ** 2 / prod(x for x, holds in doubts if holds)
