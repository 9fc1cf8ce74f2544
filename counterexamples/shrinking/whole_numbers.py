"""Small whole numbers in place of the lengths or the weights of an instance.

Only proportions matter, so each try scales the largest number to some size and rounds the rest.
An example often rests on exact ties, which plain rounding would break. So a try may also round
only the lengths that the ties leave free.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, combinations_with_replacement, pairwise
from math import floor, gcd, lcm
from typing import TypeAlias

from reference.instance import Instance
from reference.metrics import Graph, Metric, Points, Scale
from reference.numbers import INF, ZERO, Infinity, Number, total

Values: TypeAlias = tuple[Number, ...]
Tie: TypeAlias = Sequence[Fraction]
"""Coefficients under which the values sum to 0."""
Holds: TypeAlias = Callable[[Instance], bool]

LARGEST = 10**12
MAX_TIED_VALUES = 40


@dataclass(frozen=True)
class Figures:
    """Numbers of an instance that scale together, none negative, and how to put others there."""

    values: Values
    build: Callable[[Values], Instance]
    least: int
    ties: Callable[[], Iterable[Tie]] = tuple


def lengths(instance: Instance, factors: Sequence[Fraction] = ()) -> Figures:
    """The finite edges, the gaps of a line, or the coordinates, of both walk and transit.

    A tie is a sum of lengths that equals another, or one of the `factors` times another.
    """
    walk, transit = _read(instance.walk), _read(instance.transit)
    if isinstance(instance.transit, Scale) and isinstance(instance.transit.factor, Fraction):
        factors = [*factors, instance.transit.factor]

    def build(values: Values) -> Instance:
        rides = instance.transit
        if not isinstance(rides, Scale):
            rides = _written(rides, values[len(walk) :])
        return replace(instance, walk=_written(instance.walk, values[: len(walk)]), transit=rides)

    return Figures(walk + transit, build, 0, lambda: _equal_sums(walk + transit, factors))


def weights(instance: Instance) -> Figures:
    """The weight of each rider, which all of its trips share."""
    riders = instance.members

    def build(values: Values) -> Instance:
        weight = {i: _near(x) for rider, x in zip(riders, values, strict=True) for i in rider.trips}
        trips = (replace(trip, riders=weight[i]) for i, trip in enumerate(instance.trips))
        return replace(instance, trips=tuple(trips))

    return Figures(tuple(rider.weight for rider in riders), build, least=1)


def _is_line(points: Points) -> bool:
    return len(points.points[0][1]) == 1


def _read(metric: Metric | Scale) -> Values:
    if isinstance(metric, Graph):
        return tuple(x for _, _, x in metric.edges if x < INF)
    if not isinstance(metric, Points):
        return ()
    axes = list(zip(*metric.coordinates.values(), strict=True))
    if _is_line(metric):
        return tuple(y - x for x, y in pairwise(sorted(axes[0])))
    return tuple(x - min(axis) for axis in axes for x in axis)


def _written(metric: Metric, values: Values) -> Metric:
    if isinstance(metric, Graph):
        fresh = iter(values)
        edges = [(p, q, next(fresh) if x < INF else x) for p, q, x in metric.edges]
        return Graph(edges, metric.directed)
    if not isinstance(metric, Points):
        return metric
    names, xs = metric.labels, [_near(x) for x in values]
    if _is_line(metric):
        names = tuple(sorted(names, key=metric.coordinates.__getitem__))
        xs = list(accumulate(xs, initial=ZERO))
    points = {p: xs[i :: len(names)] for i, p in enumerate(names)}
    return Points(points, metric.norm, metric.resolution)


def _near(x: Number) -> Fraction:
    """The number itself if it is rational, and otherwise a close rational."""
    if isinstance(x, Fraction):
        return x
    scaled = x * LARGEST**2
    assert not isinstance(scaled, Infinity)
    return Fraction(floor(scaled), LARGEST**2)


def _equal_sums(values: Values, factors: Sequence[Fraction]) -> Iterator[Tie]:
    size = len(values)
    longest = 3 if size <= MAX_TIED_VALUES // 3 else 2 if size <= MAX_TIED_VALUES else 0
    first: dict[Number, list[Fraction]] = {}
    for terms in range(1, longest + 1):
        for chosen in combinations_with_replacement(range(size), terms):
            for factor in dict.fromkeys([Fraction(1), *filter(None, factors)]):
                form = [factor * chosen.count(i) if i in chosen else ZERO for i in range(size)]
                other = first.setdefault(factor * total(values[i] for i in chosen), form)
                if other is not form:
                    yield [x - y for x, y in zip(form, other, strict=True)]


def _directions(figures: Figures) -> dict[int, list[Fraction]]:
    """A basis of all values that keep the ties, under the place at which each alone is 1."""
    size = len(figures.values)
    basis = {i: [Fraction(i == j) for j in range(size)] for i in range(size)}
    for tie in figures.ties():
        if len(basis) <= 1:
            break
        terms = [(i, c) for i, c in enumerate(tie) if c]
        excess = {i: sum((c * row[j] for j, c in terms), ZERO) for i, row in basis.items()}
        if broken := [i for i in basis if excess[i]]:
            # The large values become sums of the small ones, which keeps them whole.
            bound = max(broken, key=lambda i: figures.values[i])
            pivot = basis.pop(bound)
            for i in set(broken) - {bound}:
                share = excess[i] / excess[bound]
                basis[i] = [x - share * y for x, y in zip(basis[i], pivot, strict=True)]
    return basis


def _in_lowest_terms(values: Sequence[Fraction]) -> tuple[int, ...]:
    unit = lcm(*(x.denominator for x in values))
    whole = [int(x * unit) for x in values]
    divisor = gcd(*whole) or 1
    return tuple(x // divisor for x in whole)


def _bulk(values: Sequence[Number | int]) -> tuple[Number | int, Number | int]:
    """What rounding lowers: the largest value and then the sum, if all are whole."""
    whole = [int(x) for x in values if isinstance(x, Fraction | int) and x.denominator == 1]
    return (max(whole), sum(whole)) if len(whole) == len(values) else (INF, INF)


def _sizes(growth: Fraction, below: Number | int) -> Iterator[int]:
    size = 1
    while size < min(below, LARGEST):
        yield size
        size = max(size + 1, floor(size * growth))


def rounded(figures: Figures, holds: Holds, *, growth: Fraction) -> Instance | None:
    """The first instance that holds with smaller whole numbers, as the size grows by `growth`."""
    near = [_near(x) for x in figures.values]
    if not any(near):
        return None
    basis, bulk = _directions(figures), _bulk(figures.values)

    def attempt(values: Sequence[Fraction]) -> Instance | None:
        whole = _in_lowest_terms(values)
        if min(whole) < figures.least or _bulk(whole) >= bulk:
            return None
        instance = figures.build(tuple(map(Fraction, whole)))
        return instance if holds(instance) else None

    exact = _bulk(_in_lowest_terms(near))[0]
    for size in _sizes(growth, min(bulk[0], exact)):
        plain = [Fraction(max(figures.least, round(x * size / max(near)))) for x in near]
        tied = [
            sum((plain[i] * row[j] for i, row in basis.items()), ZERO) for j in range(len(near))
        ]
        # In a fine pass, what the ties make far larger would come before plainer tries.
        tries = [plain, tied] if growth > 2 or max(tied) <= 3 * size else [plain]
        if found := next(filter(None, map(attempt, tries)), None):
            return found
    return attempt(near)


def lowered(figures: Figures) -> Iterator[Instance]:
    """With all of one value, or one alone, brought down to a whole number or to another value."""
    values = figures.values
    order = sorted(range(len(values)), key=values.__getitem__, reverse=True)
    equal = [tuple(j for j in order if values[j] == values[i]) for i in order]
    for group in dict.fromkeys([*equal, *((i,) for i in order)]):
        x = values[group[0]]
        lower = [y for y in values if y < x]
        options: list[Number] = [Fraction(figures.least), *([max(lower)] if lower else [])]
        if _bulk(values)[0] < INF:
            whole = int(_near(x))
            options += [Fraction(whole - step) for step in (whole // 2, whole // 8, 2, 1)]
        for option in dict.fromkeys(y for y in options if figures.least <= y < x):
            yield figures.build(tuple(option if i in group else y for i, y in enumerate(values)))
