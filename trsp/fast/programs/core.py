"""The (α, β)-core audit: raise the ratio from witness to witness until none is left."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import isqrt

from reference.numbers import INF, ONE, Number
from trsp.fast.programs import branching, growing
from trsp.fast.programs.blocking import Blocking
from trsp.fast.programs.deadline import Deadline, OutOfTimeError
from trsp.fast.scaled import Scaled
from trsp.progress import report

RAISING = 0.8
"""The part of a time limit that goes to raising the lower bound. The rest lowers the upper."""

CLOSE = Fraction(101, 100)
"""Bisection ends when its ends are within this factor."""


@dataclass(frozen=True)
class CoreResult:
    """Proven bounds on the ratio, which are equal if it is exact, and the witness of `lower`."""

    lower: Number
    upper: Number
    stops: tuple[int, ...]
    members: tuple[int, ...]


def core(
    scaled: Scaled, k: int, placement: Sequence[int], alpha: Fraction, seconds: float | None
) -> CoreResult:
    """The least β for which the placement is in the (α, β)-core, or bounds on it.

    The witness is the same on every run that the time limit does not cut short. The bounds can
    differ even with no limit, if the model is too large to build. Raises `NotApplicableError` if
    CP-SAT is needed and the weights are too large for it.
    """
    deadline = Deadline.after(seconds)
    old = scaled.costs(list(placement)).tolist()
    blocking = Blocking(scaled, old, Fraction(alpha) * scaled.total_weight / k)
    if len(blocking.needs) <= 2:
        return CoreResult(ONE, ONE, (), ())
    best, raising = CoreResult(ONE, INF, (), ()), deadline.share(RAISING)
    try:
        while isinstance(best.lower, Fraction):
            report(f"core audit: the ratio is at least {float(best.lower):.4f}", 0, None)
            stops = _beat(blocking, best.lower, raising)
            if stops is None:
                break
            best = _raised(blocking, stops, best.lower)
            if raising.passed and best.lower != INF:
                raise OutOfTimeError
    except OutOfTimeError:
        return _bounded(blocking, best, deadline)
    return replace(best, upper=best.lower)


def _beat(blocking: Blocking, ratio: Fraction, deadline: Deadline) -> list[int] | None:
    """Stops that prove a higher ratio, or None if there are none. Raises `OutOfTimeError`."""
    limits = blocking.limits(ratio)
    stops, trips = blocking.candidates(limits)
    if not len(stops):
        return None
    question = blocking, limits, stops, trips, deadline
    with suppress(branching.TooHardError):
        return branching.find(*question)
    if guessed := growing.guess(*question):
        return guessed
    from trsp.fast.programs import covering  # Loading OR-Tools takes longer than most audits.

    return covering.find(*question)


def _raised(blocking: Blocking, stops: list[int], beaten: Fraction) -> CoreResult:
    ratio, members = blocking.witness(stops)
    if ratio <= beaten:
        raise AssertionError(f"the stops {stops} do not beat the ratio {beaten}")
    return CoreResult(ratio, INF, tuple(sorted(stops)), members)


def _between(low: Fraction, high: Fraction) -> Fraction:
    """About the geometric mean, in thousandths. Needs 1 ≤ low and CLOSE·low < high."""
    return Fraction(isqrt(int(low * high * 10**6)), 1000)


def _bounded(blocking: Blocking, best: CoreResult, deadline: Deadline) -> CoreResult:
    """Bisect for an upper bound: by the stops' loads alone, then by search while time lasts."""
    assert isinstance(best.lower, Fraction)

    def ruled_out(ratio: Fraction) -> bool:
        report("core audit: bounding the ratio from above", 0, None)
        return not len(blocking.candidates(blocking.limits(ratio))[0])

    # No finite gain is as large as this.
    low, high = best.lower, Fraction(blocking.scaled.infinite)
    proven = ruled_out(high)
    while proven and low * CLOSE < high:
        middle = _between(low, high)
        low, high = (low, middle) if ruled_out(middle) else (middle, high)
    low = best.lower
    while not deadline.passed and (not proven or low * CLOSE < high):
        ratio = _between(low, high) if proven else high
        try:
            stops = _beat(blocking, ratio, deadline.share(0.5))
        except OutOfTimeError:
            if not proven:
                break
            low = ratio
            continue
        if stops is None:
            high, proven = ratio, True
            continue
        best = _raised(blocking, stops, ratio)
        if not isinstance(best.lower, Fraction):
            return best
        low = best.lower
    return replace(best, upper=high if proven else INF)
