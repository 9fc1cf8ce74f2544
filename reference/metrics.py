"""Distances between named points: symmetric, and true to the triangle inequality.

Different points may be 0 apart, or infinitely far. Each form is called as `metric(p, q)`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import ceil, isqrt, lcm
from operator import add, gt
from typing import TYPE_CHECKING, Literal, TypeAlias

from reference import roots
from reference.errors import InputError, TooLargeError
from reference.number_text import NumberLike, format_number, number, rational
from reference.numbers import INF, MAX_CLEARED_TERMS, ZERO, Number, Surd, sqrt

if TYPE_CHECKING:
    import networkx as nx

MAX_MATRIX_LABELS = 1_000
"""Checking a matrix takes cubic time: about a minute at this size."""


def distance(value: NumberLike, name: str) -> Number:
    """Read the distance called `name`: a rational, a sum of roots, or infinity."""
    result = number(value)
    if result < 0:
        raise InputError(f"{name} is negative: {format_number(result)}")
    if isinstance(result, Surd) and result.bottom != roots.ONE:
        raise InputError(f"{name} divides by a sum of more than {MAX_CLEARED_TERMS} roots")
    return result


def require_names(names: Iterable[str], what: str) -> tuple[str, ...]:
    """The names in their order, once it is clear that they are text and all different."""
    if isinstance(names, str):
        raise InputError(f"expected a list of names, not the single text {names!r}")
    seen: dict[str, None] = {}
    for name in names:
        if not isinstance(name, str):
            raise InputError(f"the name of a {what} must be text, not {name!r}")
        if name in seen:
            raise InputError(f"the {what} {name!r} is listed twice")
        seen[name] = None
    return tuple(seen)


def _numbers(values: Iterable[NumberLike], name: str) -> tuple[NumberLike, ...]:
    # Text can be iterated too, and "12" would pass for the two numbers 1 and 2.
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list of numbers, not {values!r}")
    return tuple(values)


@dataclass(frozen=True, init=False)
class Graph:
    """Shortest paths in an undirected graph. A point that no edge names is isolated."""

    edges: tuple[tuple[str, str, Number], ...]

    def __init__(self, edges: Iterable[tuple[str, str, NumberLike]]) -> None:
        checked = tuple((p, q, distance(x, f"the length of {p!r}–{q!r}")) for p, q, x in edges)
        vars(self).update(edges=checked)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(p for edge in self.edges for p in edge[:2]))

    @cached_property
    def _graph(self) -> "nx.MultiGraph[str]":
        import networkx as nx

        graph: nx.MultiGraph[str] = nx.MultiGraph()
        for p, q, length in self.edges:
            if length < INF:
                graph.add_edge(p, q, weight=length)
        return graph

    @cached_property
    def _rows(self) -> dict[str, Mapping[str, Number]]:
        return {}

    def __call__(self, p: str, q: str) -> Number:
        if p not in self._rows:
            from networkx import single_source_dijkstra_path_length as paths

            row: dict[str, object] = dict(paths(self._graph, p)) if p in self._graph else {}
            self._rows[p] = {r: x for r, x in row.items() if isinstance(x, Fraction | Surd)}
        return ZERO if p == q else self._rows[p].get(q, INF)


@dataclass(frozen=True, init=False)
class Points:
    """Rational coordinates in any dimension.

    With a `resolution`, each distance is rounded up to a multiple of it. Rounding up keeps
    the triangle inequality.
    """

    points: tuple[tuple[str, tuple[Fraction, ...]], ...]
    norm: Literal["euclidean", "manhattan"]
    resolution: Fraction | None

    def __init__(
        self,
        points: Mapping[str, Iterable[NumberLike]],
        norm: Literal["euclidean", "manhattan"] = "euclidean",
        resolution: NumberLike | None = None,
    ) -> None:
        given = {p: _numbers(xs, f"the coordinates of {p!r}") for p, xs in points.items()}
        checked = tuple(
            (p, tuple(rational(x, f"a coordinate of {p!r}") for x in xs)) for p, xs in given.items()
        )
        for p, xs in checked:
            first, expected = checked[0]
            if not xs:
                raise InputError(f"the point {p!r} has no coordinates")
            if len(xs) != len(expected):
                raise InputError(
                    f"the point {p!r} has {len(xs)} coordinates, but {first!r} has {len(expected)}"
                )
        if norm not in ("euclidean", "manhattan"):
            raise InputError(f"the norm must be 'euclidean' or 'manhattan', not {norm!r}")
        step = None if resolution is None else rational(resolution, "the resolution")
        if step is not None and step <= 0:
            raise InputError(f"the resolution must be positive, not {step}")
        vars(self).update(points=checked, norm=norm, resolution=step)

    @cached_property
    def coordinates(self) -> Mapping[str, tuple[Fraction, ...]]:
        return dict(self.points)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.coordinates)

    @cached_property
    def _known(self) -> dict[tuple[str, str], Number]:
        return {}

    def __call__(self, p: str, q: str) -> Number:
        if (p, q) not in self._known:
            gaps = [x - y for x, y in zip(self.coordinates[p], self.coordinates[q], strict=True)]
            self._known[p, q] = self._length(gaps)
        return self._known[p, q]

    def _length(self, gaps: list[Fraction]) -> Number:
        step = self.resolution
        if self.norm == "manhattan":
            length = sum(map(abs, gaps), ZERO)
            return length if step is None else ceil(length / step) * step
        square = sum((gap * gap for gap in gaps), ZERO)
        if step is None:
            return sqrt(square)
        # The fewest steps whose square is enough.
        needed = ceil(square / step**2)
        return (isqrt(needed - 1) + 1 if needed else 0) * step


@dataclass(frozen=True, init=False)
class Matrix:
    """A table of distances, which must be a metric. With `close`, its shortest paths."""

    labels: tuple[str, ...]
    rows: tuple[tuple[Number, ...], ...]
    close: bool

    def __init__(
        self, labels: Iterable[str], rows: Iterable[Iterable[NumberLike]], close: bool = False
    ) -> None:
        names = require_names(labels, "label")
        given = [_numbers(row, "a row of the matrix") for row in rows]
        if len(names) > MAX_MATRIX_LABELS:
            raise TooLargeError(f"a matrix may have {MAX_MATRIX_LABELS} labels, not {len(names)}")
        if len(given) != len(names):
            raise InputError(f"the matrix has {len(given)} rows for {len(names)} labels")
        table = []
        for p, row in zip(names, given, strict=True):
            if len(row) != len(names):
                raise InputError(f"the row of {p!r} has {len(row)} entries for {len(names)} labels")
            entries = zip(names, row, strict=True)
            table.append(tuple(distance(x, f"the distance {p!r}–{q!r}") for q, x in entries))
        vars(self).update(labels=names, rows=tuple(table), close=close)
        if not close:
            self._require_symmetry()
            self._require_triangles()

    def _require_symmetry(self) -> None:
        for p in self.labels:
            if self(p, p) != 0:
                raise InputError(f"the matrix is no metric: {p!r} is {self(p, p)} from itself")
        for p, q in combinations(self.labels, 2):
            if self(p, q) != self(q, p):
                raise InputError(
                    f"the matrix is no metric: {p!r} to {q!r} is {self(p, q)}, "
                    f"but {q!r} to {p!r} is {self(q, p)}"
                )

    def _require_triangles(self) -> None:
        # Whole numbers add fifty times as fast as fractions, so use a common unit if there is one.
        unit = 1
        for denominator in {x.denominator for r in self.rows for x in r if isinstance(x, Fraction)}:
            unit = lcm(unit, denominator) if unit < 2**256 else unit
        scaled = [[_whole_if_possible(x * unit) for x in row] for row in self.rows]
        for i, j in combinations(range(len(scaled)), 2):
            detours = list(map(add, scaled[i], scaled[j]))
            if gt(scaled[i][j], min(detours)):
                p, q, via = (self.labels[n] for n in (i, j, detours.index(min(detours))))
                raise InputError(
                    f"the matrix is no metric: {p!r} to {q!r} is {self(p, q)}, but only "
                    f'{self(p, via) + self(via, q)} by way of {via!r} ("close": true takes '
                    "shortest paths instead)"
                )

    @cached_property
    def _index(self) -> Mapping[str, int]:
        return {p: i for i, p in enumerate(self.labels)}

    @cached_property
    def closure(self) -> Graph:
        """The graph whose shortest paths `close` takes."""
        return Graph(
            (p, q, min(self.rows[i][j], self.rows[j][i]))
            for (i, p), (j, q) in combinations(enumerate(self.labels), 2)
        )

    def __call__(self, p: str, q: str) -> Number:
        return self.closure(p, q) if self.close else self.rows[self._index[p]][self._index[q]]


def _whole_if_possible(x: Number) -> Number | int:
    return x.numerator if isinstance(x, Fraction) and x.denominator == 1 else x


Metric: TypeAlias = Graph | Points | Matrix


@dataclass(frozen=True, init=False)
class Scale:
    """Transit that costs `factor` times the walk. At 0 it is free, even between islands."""

    factor: Number

    def __init__(self, factor: NumberLike) -> None:
        checked = distance(factor, "the transit scale")
        if checked == INF:
            raise InputError("the transit scale must be finite")
        vars(self).update(factor=checked)
