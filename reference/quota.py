"""The one counting step that every opening and every audit shares."""

from collections.abc import Iterable
from fractions import Fraction

from reference.numbers import ZERO, Number


def level_at_quota(
    weighted: Iterable[tuple[Number, Fraction]], quota: Fraction, *, descending: bool = False
) -> Number | None:
    """The first value, in rising or falling order, by which the weights add up to the quota."""
    weight = ZERO
    for value, share in sorted(weighted, key=lambda item: item[0], reverse=descending):
        weight += share
        if weight >= quota:
            return value
    return None
