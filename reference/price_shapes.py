"""Prices as functions, whatever way they are written. Their multiples must be rational.

A price scales with its lengths, so it is known by its values where near + cost = 1. There it is
straight between a few corners. At an infinite length it is the limit of its finite values.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from reference.numbers import ONE, ZERO, Number
from reference.prices import Combined, Multiple, Price, multiples, radius


def _at(price: Price, near: Number) -> Number:
    return radius(price, near, 1 - near)


def _shape(price: Price) -> tuple[Price, set[Number]]:
    """The price without its idle parts, and the values of near at which it may bend."""
    if isinstance(price, Multiple):
        return price, {ZERO, ONE}
    (left, some), (right, others) = _shape(price.left), _shape(price.right)
    whole, corners = Combined(price.by, left, right), some | others
    if len(used := {x.of for x in multiples(whole)}) == 1:
        return Multiple(radius(whole, ONE, ONE), *used), corners
    gaps = [(x, _at(left, x) - _at(right, x)) for x in sorted(corners)]
    corners |= {x + (y - x) * g / (g - h) for (x, g), (y, h) in pairwise(gaps) if g * h < 0}
    for part in (left, right):
        if all(_at(part, x) == _at(whole, x) for x in corners):
            return part, corners
    return whole, corners


@lru_cache(maxsize=256)
def simplified(price: Price) -> Price:
    """The same function. If it is of one length alone, it is a `Multiple`."""
    rational = all(isinstance(x.factor, Fraction) for x in multiples(price))
    return _shape(price)[0] if rational else price


def proportional(price: Price, factor: Number, other: Price) -> bool:
    """Whether the price is always `factor` times the other."""
    corners = _shape(price)[1] | _shape(other)[1]
    return all(_at(price, x) == factor * _at(other, x) for x in corners)
