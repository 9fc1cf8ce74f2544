"""A rule's prices in whole numbers, for NumPy and for the compiled search."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

import numpy as np

from reference.algorithms.rules import Rule
from reference.numbers import Surd
from reference.price_shapes import simplified
from reference.prices import Multiple, Price, fold, multiples
from trsp.engine.fast.kernels import OPERATIONS, Program
from trsp.engine.fast.limits import LARGEST, ROOM_FOR_LAMBDA, NotApplicableError, require_fits
from trsp.engine.fast.rulers import Integers

_COMBINE = {"+": np.add, "min": np.minimum, "max": np.maximum}


@dataclass(frozen=True)
class Tariff:
    """Radii count in 1/`per_unit` of a length. Every finite one is below `never`."""

    prices: Mapping[str, Price]
    per_unit: int
    infinite: int
    never: int

    def rate(self, multiple: Multiple) -> tuple[int, int]:
        """The radius for one unit of length, and the longest length that has a finite one."""
        if isinstance(multiple.factor, Fraction):
            return int(multiple.factor * self.per_unit), self.infinite - 1
        return 1, 0

    def radii(self, key: str, near: Integers, cost: Integers) -> Integers:
        """Those of that move, in the shape of `near`. Rows of `near` share the trips' `cost`."""

        def multiple(x: Multiple) -> Integers:
            (factor, longest), length = self.rate(x), near if x.of == "near" else cost
            return np.where(length <= longest, length * factor, self.never)

        def combine(by: str, left: Integers, right: Integers) -> Integers:
            return np.asarray(np.minimum(_COMBINE[by](left, right), self.never))

        found = fold(self.prices[key], multiple, combine) if key in self.prices else self.never
        return np.broadcast_to(found, near.shape)

    def program(self, key: str) -> Program:
        rows = fold(
            self.prices[key],
            lambda x: [(OPERATIONS.index(x.of), *self.rate(x))],
            lambda by, left, right: [*left, *right, (OPERATIONS.index(by), 0, 0)],
        )
        return Program(np.array(rows, np.int64), self.never)


def tariff(rule: Rule, infinite: int) -> Tariff:
    """Raises `NotApplicableError` for a square root, or for radii that 64 bits cannot hold."""
    prices = {key: simplified(price) for key, price in rule.prices.items()}
    factors = [x.factor for price in prices.values() for x in multiples(price)]
    if any(isinstance(x, Surd) for x in factors):
        raise NotApplicableError("λ has a square root")
    per_unit = lcm(*(x.denominator for x in factors if isinstance(x, Fraction)))
    rate = Tariff(prices, per_unit, infinite, 0).rate
    never = infinite * max(
        fold(price, lambda x: rate(x)[0], lambda by, x, y: x + y if by == "+" else max(x, y))
        for price in prices.values()
    )
    if never >= LARGEST > infinite * ROOM_FOR_LAMBDA:
        raise NotApplicableError(
            "a multiple or λ has too many digits: radii would overflow 64 bits"
        )
    require_fits(never, "the lengths, times the denominator of λ and other multiples,")
    return Tariff(prices, per_unit, infinite, never)
