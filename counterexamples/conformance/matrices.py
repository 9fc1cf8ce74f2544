"""Instances as plain tables, so that an implementation under test needs no graph code."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import floor, lcm

from reference.instance import Instance
from reference.metrics import Matrix
from reference.numbers import INF, Infinity, Number


def tabulated(instance: Instance, change: Callable[[Number], Number] = lambda x: x) -> Instance:
    """The instance with a walk matrix over the points in use, and a transit matrix over the stops.

    `change` is applied to each finite length, and must keep the triangle inequality.
    """

    def table(labels: list[str], metric: Callable[[str, str], Number]) -> Matrix:
        rows = ([metric(p, q) for q in labels] for p in labels)
        return Matrix(labels, [[x if x == INF else change(x) for x in row] for row in rows])

    stops = list(instance.stops)
    points = sorted({*stops, *(x.place for x in instance.datapoints)})
    walk, transit = table(points, instance.walk), table(stops, instance.ride)
    return Instance(instance.k, stops, instance.trips, walk, transit)


def lengths(instance: Instance) -> Iterator[Number]:
    """Each entry above the diagonal of a tabulated instance's two matrices."""
    for metric in (instance.walk, instance.transit):
        assert isinstance(metric, Matrix)
        for i, row in enumerate(metric.rows):
            yield from row[i + 1 :]


def rounded_up(instance: Instance, factor: Fraction) -> Instance:
    """Lengths times `factor`, rounded up to whole numbers, which keeps them a metric."""

    def change(x: Number) -> Number:
        scaled = x * factor
        assert not isinstance(scaled, Infinity)
        return Fraction(-floor(-scaled))

    return tabulated(instance, change)


def denominator(instance: Instance) -> int:
    """The least factor that makes every rational length whole."""
    return lcm(*(x.denominator for x in lengths(instance) if isinstance(x, Fraction)))
