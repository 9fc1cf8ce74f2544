"""Total costs as whole numbers, with a price for a stranded trip."""

from dataclasses import dataclass

import numpy as np

from reference.numbers import INF, Number
from trsp.fast.limits import require_fits
from trsp.fast.rulers import Integers
from trsp.fast.scaled import Scaled


@dataclass(frozen=True, eq=False)
class Prices:
    """A total reaches `stranded` just when some trip has no finite route."""

    scaled: Scaled
    stranded: int
    walk: Integers
    """What a rider pays who does not ride."""
    most: int
    """Above any sum over all riders of a walk, or of three stored lengths."""

    def costs(self, stops: list[int]) -> Integers:
        costs = self.scaled.costs(stops)
        return np.where(costs < self.scaled.infinite, costs, self.walk)

    def total(self, stops: list[int]) -> int:
        return int(self.costs(stops) @ self.scaled.weights)

    def number(self, total: int) -> Number:
        return INF if total >= self.stranded else total * self.scaled.unit * self.scaled.rider


def prices(scaled: Scaled, size: int) -> Prices:
    """Raises `NotApplicableError` unless 64 bits hold the bounds for so many stops."""
    stranded, weights = scaled.infinite * scaled.total_weight, scaled.weights.tolist()
    walk = [
        x if x < scaled.infinite else -(-stranded // weight)
        for x, weight in zip(scaled.walk.tolist(), weights, strict=True)
    ]
    most = 3 * stranded + sum(x * weight for x, weight in zip(walk, weights, strict=True))
    require_fits(4 * (size + 4) * most, "the total cost")
    return Prices(scaled, stranded, np.array(walk, np.int64), most)
