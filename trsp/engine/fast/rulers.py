"""Each form of metric in whole multiples of one unit. -1 stands for infinity."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from math import gcd, isqrt, lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reference.metrics import Graph, Matrix, Metric, Points
from reference.numbers import ZERO, Number, Surd
from trsp.engine.fast import paths, shortcuts
from trsp.engine.fast.limits import LARGEST, NotApplicableError, require_fits
from trsp.engine.fast.threads import WORTH_SHARING, for_each, spans

Integers = NDArray[np.int64]

NARROW = 2**24
"""Below this, a closer bound on a graph's distances would save no bits."""

MAX_TABLED_GRAPH, MAX_PLAIN_GRAPH = 400, 4_000
"""The most nodes whose distances are all worked out at once, and that have no shortcuts."""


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


class Plane(NamedTuple):
    """Whole coordinates by point and axis. Distances are rounded up to multiples of `step`.

    On a street grid the axes are its diagonals, and a distance is the greater of the two gaps.
    From most places, a box with such sides is exactly as far as the nearest point in it.
    """

    at: Integers
    euclidean: bool
    step: int


class Ruler(ABC):
    """No finite distance is more than `most` times `unit`. Points go by their `numbers`."""

    unit: Fraction
    most: int
    plane: Plane | None = None
    directed = False
    as_given = False
    """Whether a detour may be shorter than the distance itself."""
    effort = 0
    """About how many steps it takes to start measuring from a point."""
    _index: dict[str, int]

    def numbers(self, names: Iterable[str]) -> Integers:
        return np.fromiter(map(self._index.__getitem__, names), np.int64)

    @abstractmethod
    def towards(self, targets: Integers) -> Callable[[Integers], Integers]:
        """A function from some points to the table of their distances to the targets."""

    def spans(self, sources: int, targets: int) -> list[slice]:
        """Of so many points, those to measure from together."""
        return spans(sources, targets + len(self._index))

    def between(self, origins: Integers, destinations: Integers) -> Integers:
        """The distance from each origin to its own destination."""
        found, order = np.empty(len(origins), np.int64), np.argsort(origins)

        def measure(own: Integers) -> None:
            found[own] = self.towards(destinations[own])(origins[own[:1]])[0]

        self.towards(origins[:1])  # What the threads share is made before they start.
        groups = np.split(order, np.flatnonzero(np.diff(origins[order])) + 1)
        for_each(measure, groups, len(groups) * self.effort, "measuring walks")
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
        whole = [[x - low for x in xs] for xs, low in zip(whole, map(min, whole), strict=True)]
        common = gcd(_whole(step or Fraction(0), scale), *(gcd(*xs) for xs in whole)) or 1
        spans = [max(xs) // common for xs in whole]
        self._step = _whole(step, scale) // common if step else 1
        squared = sum(x * x for x in spans)
        require_fits(max(squared * self._euclidean, sum(spans), self._step), "the distances")
        self.unit = step or Fraction(common, scale)
        self.most = (isqrt(squared) if self._euclidean else sum(spans)) // self._step + 1
        self._at = np.zeros((max(2, len(whole)), len(metric.points)), np.int64)
        for axis, xs in enumerate(whole):
            self._at[axis] = np.fromiter((x // common for x in xs), np.int64)
        if len(self._at) == 2:
            axes = self._at if self._euclidean else np.array([[1, 1], [1, -1]]) @ self._at
            self.plane = Plane(axes.T, self._euclidean, self._step)
        self._index = {name: i for i, (name, _) in enumerate(metric.points)}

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

    def towards(self, targets: Integers) -> Callable[[Integers], Integers]:
        there = self._at.take(targets, axis=1)[:, None]
        return lambda sources: self._lengths(there - self._at[:, sources, None])

    def between(self, origins: Integers, destinations: Integers) -> Integers:
        return self._lengths(self._at[:, origins] - self._at[:, destinations])


class _GraphRuler(Ruler):
    def __init__(self, metric: Graph, names: Iterable[str]) -> None:
        scale = denominator((length for _, _, length in metric.edges), "the lengths")
        self._index = {name: i for i, name in enumerate(dict.fromkeys([*metric.labels, *names]))}
        edges = [(p, q, _whole(x, scale)) for p, q, x in metric.edges if isinstance(x, Fraction)]
        common = gcd(*(x for _, _, x in edges)) or 1
        lengths, count = [x // common for _, _, x in edges], len(self._index)
        self.unit, self.effort = Fraction(common, scale), 20 * len(edges)
        self.most = min(sum(lengths), max(lengths, default=0) * count)
        require_fits(self.most, "the lengths")
        ps, qs = self.numbers(p for p, _, _ in edges), self.numbers(q for _, q, _ in edges)
        self.directed, ways = metric.directed, 1 if metric.directed else 2
        keys = np.concatenate((ps * count + qs, qs * count + ps)[:ways])
        both = np.array(ways * lengths, np.int64)
        # Of parallel edges only the shortest is kept, and no loop.
        order = np.lexsort((both, keys))
        order = order[(np.diff(keys[order], prepend=-1) > 0) & np.tile(ps != qs, ways)[order]]
        tails, heads = np.divmod(keys[order], count)
        self._edges = np.searchsorted(tails, np.arange(count + 1)), heads, both[order]
        if self.most > NARROW and not self.directed:
            self.most = min(self.most, 2 * paths.widest_reach(self._edges))

    @cached_property
    def _hierarchy(self) -> shortcuts.Hierarchy | None:
        if len(self._index) <= MAX_PLAIN_GRAPH or self.directed:
            return None
        text = "preparing the network"
        return for_each(shortcuts.hierarchy, [self._edges], WORTH_SHARING, text)[0]

    @cached_property
    def _table(self) -> Integers:
        return paths.all_distances(self._edges)

    def towards(self, targets: Integers) -> Callable[[Integers], Integers]:
        if len(self._index) <= MAX_TABLED_GRAPH:
            return self._table.take(targets, axis=1).__getitem__
        if self._hierarchy:
            return shortcuts.towards(self._hierarchy, targets)
        return lambda own: np.array([paths.distances_from(self._edges, x, targets) for x in own])


class _MatrixRuler(Ruler):
    def __init__(self, metric: Matrix) -> None:
        given = [(*row[:i], ZERO, *row[i + 1 :]) for i, row in enumerate(metric.rows)]
        values: dict[int, Number] = {}
        for row in given:  # Equal entries are mostly one object, and a fraction is slow to hash.
            values.update(zip(map(id, row), row, strict=True))
        scale = denominator(values.values(), "the distances")
        whole = {key: _whole(x, scale) for key, x in values.items()}
        common = gcd(*(x for x in whole.values() if x > 0)) or 1
        whole = {key: x // common for key, x in whole.items()}
        self.unit, self.most = Fraction(common, scale), max(whole.values(), default=0)
        require_fits(self.most, "the distances")
        self.directed, self.as_given = metric.directed, metric.as_given
        rows = [np.fromiter(map(whole.__getitem__, map(id, row)), np.int64) for row in given]
        self._rows, self._index = np.array(rows), {x: i for i, x in enumerate(metric.labels)}

    def towards(self, targets: Integers) -> Callable[[Integers], Integers]:
        return lambda sources: self._rows[np.ix_(sources, targets)]


def ruler(metric: Metric, names: Iterable[str]) -> Ruler:
    """A ruler for the metric. `names` are the points in use, of which a graph may lack some."""
    if isinstance(metric, Points):
        return _PointsRuler(metric)
    if isinstance(metric, Graph):
        return _GraphRuler(metric, names)
    return _GraphRuler(metric.closure, names) if metric.close else _MatrixRuler(metric)
