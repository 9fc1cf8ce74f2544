"""The placements that a branch of the search still allows, and a bound on their cost."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from trsp.engine.fast.limits import require_fits
from trsp.engine.fast.rulers import Integers, denominator

Flags = NDArray[np.bool_]


class Tolls(NamedTuple):
    """No total is below what all trips have `paid`, less what the open stops have `earned`.

    That stays true if any one stop earns only what is `needed` of it.
    """

    paid: int
    earned: NDArray[Any]
    needed: NDArray[Any]


@dataclass(frozen=True, eq=False)
class Budget:
    """The `held` stops are open, and any of the `free` ones whose prices fit what is `left`."""

    prices: Integers
    left: int
    held: Flags
    free: Flags

    @property
    def is_settled(self) -> bool:
        """Whether all its stops can open. A further stop never raises a cost, so that is best."""
        return not self.free.any() or int(self.prices[self.free].sum()) <= self.left

    def deciding(self, opened: Iterable[int] = (), closed: Iterable[int] = ()) -> "Budget":
        """`left` is negative if the opened stops do not fit."""
        held = self.held.copy()
        held[list(opened)] = True
        left = self.left - int(self.prices[held & ~self.held].sum())
        free = self.free & ~held & (self.prices <= left)
        free[list(closed)] = False
        return replace(self, left=left, held=held, free=free)

    def fitted(self, wanted: Iterable[int]) -> list[int]:
        """The held stops, and then each of the wanted that still fits."""
        stops, left = np.flatnonzero(self.held).tolist(), self.left
        for stop in dict.fromkeys(map(int, wanted)):
            if left and self.free[stop] and self.prices[stop] <= left:
                stops.append(stop)
                left -= int(self.prices[stop])
        return stops

    def bounded(self, tolls: Tolls, fine: int, target: int) -> tuple[int, "Budget"]:
        """A bound on totals, and the budget without those decisions that would lift it to the
        target. The tolls count in `fine` parts.

        Whatever rent is charged for a unit of price, the free stops that open earn at most the
        rent on all that is left, plus their earnings beyond their rents. The best rents are the
        earnings of the last stop that fits and of the first that does not. Floats only find those.
        """
        free, paid = np.flatnonzero(self.free), tolls.paid - tolls.earned[self.held].sum()
        earned, needed, prices = tolls.earned[free], tolls.needed[free], self.prices[free]
        order = np.argsort(-earned.astype(float) / prices, kind="stable")
        fitting = np.searchsorted(prices[order].cumsum(), self.left, "right")
        best, opened, closed = 0, list[int](), list[int]()
        for marginal in order[fitting - 1 : fitting + 1]:
            rent = earned[marginal] // int(prices[marginal])
            rents = rent * prices.astype(object)
            net = earned - rents
            value = paid - rent * self.left - net[net > 0].sum()
            slack = max(0, fine * (target - 1) - value)
            opened += free[net > slack].tolist()
            closed += free[np.maximum(net, 0) + rents - needed > slack].tolist()
            best = max(best, -(-value // fine))
        return best, self.deciding(opened, closed)


def counted(stops: int, k: int, prices: Sequence[Fraction] = ()) -> Budget:
    """For so many stops, which cost 1 each unless they have prices."""
    scale = denominator(prices, "the prices")
    whole = [int(x * scale) for x in prices] or [1] * stops
    require_fits(sum(whole), "the prices, over their common denominator,")
    none = np.zeros(stops, bool)
    return Budget(np.array(whole, np.int64), min(k * scale, sum(whole)), none, ~none)
