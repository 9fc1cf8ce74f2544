"""Rounding the numbers of an instance, if the fast engine's whole numbers could not hold them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import ceil
from statistics import median_high

from reference.instance import Instance
from reference.metrics import Graph, Matrix, Metric, Points, Scale
from reference.number_text import rational
from reference.numbers import ZERO, Number
from trsp.engine.fast.limits import ROOM_FOR_LAMBDA, NotApplicableError, TooWideError, require_fits
from trsp.engine.fast.units import Units, units, whole_weights
from trsp.engine.memory import shortage

DIGITS = 12
"""The most digits that the longest length, or the sum of all riders, keeps if it is rounded."""

MAX_DENOMINATOR = 10_000
"""Of a transit scale that is rounded."""

MAX_TYPICAL_CHANGE = Fraction(1, 1000)
"""A rounding that would change most values by a larger share is not made."""


class _TooCoarseError(Exception):
    pass


def solvable(instance: Instance) -> tuple[Instance, list[str]]:
    """The instance, with no more rounded than is needed, and what a user should know of it."""
    try:
        rounded, whole, notes = next(
            (x, found, notes) for x, notes in _coarser(instance) if (found := _fitting(x))
        )
    except NotApplicableError:
        return instance, []
    except _TooCoarseError as reason:
        return instance, [f"only the slow reference can solve this: {reason}"]
    if short := shortage(whole.memory(len(instance.stops))):
        notes.append(f"to be solved here, {short}")
    return rounded, notes


def _fitting(instance: Instance) -> Units | None:
    try:
        whole = units(instance)
        require_fits(whole.infinite * ROOM_FOR_LAMBDA, "the lengths")
    except TooWideError:
        return None
    return whole


def _coarser(instance: Instance) -> Iterator[tuple[Instance, list[str]]]:
    """The instance, then with plainer riders and transit scale, and then with ever fewer digits."""
    notes: list[str] = []
    yield instance, notes
    try:
        whole_weights(instance)
    except TooWideError:
        rounding = _Rounding(instance.riders, DIGITS)
        trips = [replace(x, riders=rounding.positive(x.riders)) for x in instance.trips]
        instance = replace(instance, trips=tuple(trips))
        notes.append(rounding.note("riders"))
        yield instance, notes
    scale = instance.transit.factor if isinstance(instance.transit, Scale) else None
    if isinstance(scale, Fraction) and scale.denominator > MAX_DENOMINATOR:
        plain = max(scale.limit_denominator(MAX_DENOMINATOR), Fraction(1, MAX_DENOMINATOR))
        instance = replace(instance, transit=Scale(plain))
        change = _percent(abs(plain / scale - 1))
        notes.append(f"{_WHY} the transit scale to {plain}: it changed by {change}")
        yield instance, notes
    longest = max(
        (x for part in (instance.walk, instance.transit) for x in _extents(part)), default=ZERO
    )
    for digits in range(DIGITS, 0, -1):
        rounding, transit = _Rounding(longest or Fraction(1), digits), instance.transit
        walk = _rounded(instance.walk, rounding)
        transit = transit if isinstance(transit, Scale) else _rounded(transit, rounding)
        what, effects = "lengths", None
        if isinstance(walk, Points):
            # A coordinate's own size says nothing of what a change does to the distances.
            ends = [(x.origin, x.destination) for x in instance.trips]
            what, effects = "coordinates", [(instance.walk(*x), walk(*x)) for x in ends]
        yield replace(instance, walk=walk, transit=transit), [*notes, rounding.note(what, effects)]
    raise _TooCoarseError("no rounding makes its numbers fit 64 bits")


def _extents(metric: Metric | Scale) -> Iterable[Fraction]:
    lengths: Iterable[Number] = ()
    if isinstance(metric, Graph):
        lengths = (x for _, _, x in metric.edges)
    elif isinstance(metric, Matrix):
        lengths = (x for row in metric.rows for x in row)
    elif isinstance(metric, Points):
        lengths = (max(xs) - min(xs) for xs in zip(*metric.coordinates.values(), strict=True))
    return (x for x in lengths if isinstance(x, Fraction))


def _rounded(metric: Metric, rounding: "_Rounding") -> Metric:
    """Any edges or coordinates give a metric. A matrix stays one if it is rounded up."""

    def each(way: Callable[[Fraction], Fraction], x: Number) -> Number:
        return way(x) if isinstance(x, Fraction) else x

    if isinstance(metric, Graph):
        return Graph(
            [(p, q, each(rounding.positive, x)) for p, q, x in metric.edges], metric.directed
        )
    if isinstance(metric, Matrix):
        rows = tuple(tuple(each(rounding.up, x) for x in row) for row in metric.rows)
        return replace(metric, rows=rows)
    points = {p: list(map(rounding.nearest, xs)) for p, xs in metric.points}
    return Points(points, metric.norm, metric.resolution and rounding.up(metric.resolution))


_WHY = "for exact arithmetic in 64 bits, rounded"


class _Rounding:
    """To the step that leaves the `largest` value so many digits, with a record of the changes."""

    def __init__(self, largest: Fraction, digits: int) -> None:
        self.step = Fraction(10) ** (_decimal(largest).adjusted() + 1 - digits)
        self.values: list[tuple[Fraction, Fraction]] = []

    def nearest(self, x: Fraction) -> Fraction:
        return self._to(x, round(x / self.step))

    def positive(self, x: Fraction) -> Fraction:
        return self._to(x, max(round(x / self.step), 1 if x else 0))

    def up(self, x: Fraction) -> Fraction:
        return self._to(x, ceil(x / self.step))

    def _to(self, x: Fraction, steps: int) -> Fraction:
        self.values.append((x, rounded := steps * self.step))
        return rounded

    def note(self, what: str, effects: Iterable[tuple[Number, Number]] | None = None) -> str:
        """Raises `_TooCoarseError` if an outlier has set a step that the rest cannot bear."""
        judged = [(old, new) for old, new in effects or self.values if old != 0]
        shares = [abs(rational(new / old, "a change") - 1) for old, new in judged]
        if shares and median_high(shares) > MAX_TYPICAL_CHANGE:
            raise _TooCoarseError(
                f"its {what} do not fit 64 bits, and are too unequal to round: check the largest"
            )
        changes = [abs(new - old) for old, new in self.values if new != old]
        return (
            f"{_WHY} {what} to multiples of {_decimal(self.step):.0e}: {len(changes):,} changed, "
            f"by at most {_decimal(max(changes, default=ZERO)):.2g} and "
            f"{_percent(max(shares, default=ZERO))}{' of a walk' if effects else ''}"
        )


def _percent(share: Fraction) -> str:
    return f"{_decimal(100 * share):.2g}%"


def _decimal(x: Fraction) -> Decimal:
    return Decimal(x.numerator) / x.denominator
