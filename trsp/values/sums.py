"""Exact sums of very many terms."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from reference.numbers import ZERO, Number, total


def weighted(pairs: Iterable[tuple[Fraction, Number]]) -> Number:
    """The sum of the products. Those of one denominator add up as whole numbers, far faster."""
    tops, others = defaultdict[int, int](int), []
    for weight, x in pairs:
        if type(x) is Fraction:
            (a, b), (c, d) = weight.as_integer_ratio(), x.as_integer_ratio()
            tops[b * d] += a * c
        else:
            others.append(weight * x)
    return total([*(Fraction(top, bottom) for bottom, top in tops.items()), *others])


def headcount(riders: Iterable[Fraction]) -> Fraction:
    """Their sum, in the manner of `weighted`."""
    tops = defaultdict[int, int](int)
    for top, bottom in map(Fraction.as_integer_ratio, riders):
        tops[bottom] += top
    return sum((Fraction(top, bottom) for bottom, top in tops.items()), ZERO)
