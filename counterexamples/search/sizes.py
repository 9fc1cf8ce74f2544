"""The sizes that a search goes through, smallest first."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, islice, product
from itertools import count as upward
from math import ceil

from counterexamples.certificates.target import Target
from counterexamples.search.line_runs import applies
from counterexamples.search.question import Size, Space
from reference.errors import InputError, TooLargeError
from reference.number_text import counting_number

LIMITS = {"trips": 24, "stops": 12, "k": 1000}
"""The cases of a size grow exponentially with its stops."""

MOST_OPENED = 8

FIRST_LEVELS = 7
"""With no size given, these have up to 8 trips and stops together."""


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
        for total in upward((self.trips or 1) + (self.stops or 1)):
            if total > LIMITS["trips"] + LIMITS["stops"]:
                return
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
