"""Shapes that an instance might have. A guess can find an instance, and rules none out."""

from collections.abc import Iterator
from dataclasses import dataclass

from counterexamples.search.question import Size


@dataclass(frozen=True)
class Guess:
    """With a `period`, rotating the trips and the stops in blocks of that many changes nothing.

    With `towns`, all trips go from near the first half of the stops to near the second, far away.
    """

    period: int = 1
    towns: bool = False

    def turned(self, item: int, count: int, turns: int) -> int:
        """Where a trip or a stop goes. Those after the last full block stay."""
        start = item - item % self.period
        return start + (item + turns) % self.period if start + self.period <= count else item


NO_GUESS = Guess()


def guesses(size: Size) -> Iterator[Guess]:
    """The narrowest first."""
    for period in range(min(size.trips, size.stops), 0, -1):
        if period == 1 or size.stops // 2 % period == 0:
            yield Guess(period, towns=True)
        if period > 1:
            yield Guess(period)
