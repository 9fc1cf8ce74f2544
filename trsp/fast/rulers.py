"""Each form of metric in whole multiples of one unit. -1 stands for infinity."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import isqrt, lcm

import numpy as np
from numpy.typing import NDArray

from reference.metrics import Graph, Matrix, Metric, Points
from reference.numbers import Number, Surd
from trsp.fast.limits import LARGEST, NotApplicableError, require_fits

Integers = NDArray[np.int64]


def denominator(values: Iterable[Number], what: str) -> int:
    """The least that makes all the finite values whole."""
    seen, common = set(), 1
    for value in values:
        if isinstance(value, Surd):
            raise NotApplicableError(f"{what} have square roots")
        if isinstance(value, Fraction) and value.denominator not in seen:
            seen.add(value.denominator)
            common = lcm(common, value.denominator)
            require_fits(common // LARGEST, f"the common denominator of {what}")
    return common


def _whole(value: Number, scale: int) -> int:
    return value.numerator * (scale // value.denominator) if isinstance(value, Fraction) else -1


class Ruler(ABC):
    """No finite distance is more than `most` times `unit`."""

    unit: Fraction
    most: int

    @abstractmethod
    def towards(self, targets: Sequence[str]) -> Callable[[str], Integers]:
        """A function from a point to its distances to the targets."""

    def between(self, origins: Sequence[str], destinations: Sequence[str]) -> Integers:
        """The distance from each origin to its own destination."""
        found, trips = np.empty(len(origins), np.int64), dict[str, list[int]]()
        for trip, origin in enumerate(origins):
            trips.setdefault(origin, []).append(trip)
        for origin, own in trips.items():
            found[own] = self.towards([destinations[trip] for trip in own])(origin)
        return found


class _PointsRuler(Ruler):
    def __init__(self, metric: Points) -> None:
        columns = list(zip(*(xs for _, xs in metric.points), strict=True))
        step = metric.resolution
        self._euclidean = metric.norm == "euclidean" and len(columns) > 1
        if self._euclidean and step is None:
            raise NotApplicableError(
                'Euclidean distances have square roots unless a "resolution" rounds them'
            )
        scale = denominator(
            [step or Fraction(1), *(x for xs in columns for x in xs)], "the coordinates"
        )
        whole = [[_whole(x, scale) for x in xs] for xs in columns]
        lows = [min(xs) for xs in whole]
        spans = [max(xs) - low for xs, low in zip(whole, lows, strict=True)]
        self._step = _whole(step, scale) if step else 1
        squared = sum(x * x for x in spans)
        require_fits(max(squared * self._euclidean, sum(spans), self._step), "the distances")
        self.unit = step or Fraction(1, scale)
        self.most = (isqrt(squared) if self._euclidean else sum(spans)) // self._step + 1
        self._at = np.array(
            [[x - low for x in xs] for xs, low in zip(whole, lows, strict=True)], np.int64
        )
        self._index = {name: i for i, (name, _) in enumerate(metric.points)}

    def _of(self, names: Sequence[str]) -> Integers:
        return np.ascontiguousarray(self._at[:, [self._index[name] for name in names]])

    def _lengths(self, gaps: Integers) -> Integers:
        lengths: Integers = np.abs(gaps).sum(axis=0)
        if self._euclidean:
            # The float only proposes a root. Whole numbers make it the least that is enough.
            squares = (gaps * gaps).sum(axis=0)
            lengths = np.maximum(np.sqrt(squares).astype(np.int64) - 1, 0)
            while (over := (lengths - 1) ** 2 >= np.maximum(squares, 2)).any():
                lengths -= over
            while (short := lengths * lengths < squares).any():
                lengths += short
        return lengths if self._step == 1 else -(-lengths // self._step)

    def towards(self, targets: Sequence[str]) -> Callable[[str], Integers]:
        there = self._of(targets)
        return lambda source: self._lengths(there - self._at[:, self._index[source], None])

    def between(self, origins: Sequence[str], destinations: Sequence[str]) -> Integers:
        return self._lengths(self._of(origins) - self._of(destinations))


class _GraphRuler(Ruler):
    def __init__(self, metric: Graph, names: Iterable[str]) -> None:
        scale = denominator((length for _, _, length in metric.edges), "the lengths")
        self._index = {name: i for i, name in enumerate(dict.fromkeys([*metric.labels, *names]))}
        edges = [(self._index[p], self._index[q], _whole(x, scale)) for p, q, x in metric.edges]
        edges = sorted(edge for p, q, x in edges if x >= 0 for edge in ((p, q, x), (q, p, x)))
        longest = max((x for _, _, x in edges), default=0)
        self.unit = Fraction(1, scale)
        self.most = min(sum(x for _, _, x in edges) // 2, longest * len(self._index))
        require_fits(self.most, "the lengths")
        tails, self._heads, self._lengths = np.array(edges, np.int64).reshape(-1, 3).T.copy()
        self._starts = np.searchsorted(tails, np.arange(len(self._index) + 1))

    def towards(self, targets: Sequence[str]) -> Callable[[str], Integers]:
        from trsp.fast.paths import distances_from

        there, graph = (
            np.array([self._index[x] for x in targets], np.int64),
            (self._starts, self._heads, self._lengths),
        )
        return lambda source: distances_from(self._index[source], *graph)[there]


class _MatrixRuler(Ruler):
    def __init__(self, metric: Matrix) -> None:
        scale = denominator((x for row in metric.rows for x in row), "the distances")
        rows = [[_whole(x, scale) for x in row] for row in metric.rows]
        self.unit, self.most = Fraction(1, scale), max(map(max, rows), default=0)
        require_fits(self.most, "the distances")
        self._rows, self._index = (
            np.array(rows, np.int64),
            {x: i for i, x in enumerate(metric.labels)},
        )

    def towards(self, targets: Sequence[str]) -> Callable[[str], Integers]:
        there = np.array([self._index[x] for x in targets], np.int64)
        return lambda source: self._rows[self._index[source], there]


def ruler(metric: Metric, names: Iterable[str]) -> Ruler:
    """A ruler for the metric. `names` are the points in use, of which a graph may lack some."""
    if isinstance(metric, Points):
        return _PointsRuler(metric)
    if isinstance(metric, Graph):
        return _GraphRuler(metric, names)
    return _GraphRuler(metric.closure, names) if metric.close else _MatrixRuler(metric)
