"""Sums of weights times lengths. They may pass 64 bits, so each is held in two words."""

import numpy as np
from numpy.typing import NDArray

from trsp.engine.fast.compiling import inlined
from trsp.engine.fast.rulers import Integers

HALF, WORD = 31, 62
"""A total is high·2^WORD + low, with low from 0 up to 2^WORD. So totals compare as pairs."""


@inlined
def carried(high: int, low: int) -> tuple[int, int]:
    return high + (low >> WORD), low & (2**WORD - 1)


@inlined
def plus(high: int, low: int, weight: int, amount: int) -> tuple[int, int]:
    """The total with one more product, of two numbers from 0 up to 2^WORD."""
    if (weight | amount) >> HALF == 0:
        return carried(high, low + weight * amount)
    a, b, c, d = weight >> HALF, weight & (2**HALF - 1), amount >> HALF, amount & (2**HALF - 1)
    middle = a * d + b * c
    high, low = carried(high + a * c + (middle >> HALF), low + b * d)
    return carried(high, low + ((middle & (2**HALF - 1)) << HALF))


def weighted(weights: Integers, amounts: Integers) -> int:
    """The sum of the products. An amount may be negative."""
    return int(weighted_columns(weights, amounts[:, None])[0])


def weighted_columns(weights: Integers, table: Integers) -> NDArray[np.object_]:
    """The same for each column."""
    fits = int(np.abs(table).max(initial=0)) * int(weights.sum()) < 2**WORD
    return (weights @ (table if fits else table.astype(object))).astype(object)
