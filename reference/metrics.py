"""Distances between named points, true to the triangle inequality, and symmetric unless `directed`.

Different points may be 0 apart, or infinitely far. `metric(p, q)` is the distance from p to q.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import cached_property
from itertools import combinations, permutations
from math import ceil, isqrt, lcm
from operator import add, gt, mul, sub
from typing import Any, ClassVar, Literal, TypeAlias, TypeGuard

from reference import roots
from reference.errors import InputError, TooLargeError
from reference.number_text import NumberLike, format_number, number, rational
from reference.numbers import INF, MAX_CLEARED_TERMS, ZERO, Number, Surd, is_unbounded, sqrt
from reference.paths import Neighbours, Search

MAX_MATRIX_LABELS = 1_000
"""Checking a metric takes cubic time: a minute at this size. Rides as given have no limit."""

MAX_SETTLED = 4_000_000
"""A graph forgets its oldest search once they could together hold more distances."""


def distance(value: NumberLike, name: str) -> Number:
    """Read the distance called `name`: a rational, a sum of roots, or infinity."""
    result = number(value)
    if result < 0:
        raise InputError(f"{name} is negative: {format_number(result)}")
    if isinstance(result, Surd) and result.bottom != roots.ONE:
        raise InputError(f"{name} divides by a sum of more than {MAX_CLEARED_TERMS} roots")
    return result


def _is_length(value: object) -> TypeGuard[Fraction]:
    return is_unbounded(value) and value.numerator >= 0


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


def _coordinates(p: str, given: Iterable[NumberLike]) -> tuple[Fraction, ...]:
    xs = given if type(given) in (list, tuple) else _numbers(given, f"the coordinates of {p!r}")
    return tuple([x if is_unbounded(x) else rational(x, f"a coordinate of {p!r}") for x in xs])


def written(value: Any) -> str:
    """A dataclass as it would be typed, without the fields that have their defaults."""
    shown = [x.name for x in fields(value) if getattr(value, x.name) != x.default]
    return f"{type(value).__name__}({', '.join(f'{x}={getattr(value, x)!r}' for x in shown)})"


@dataclass(frozen=True, init=False, repr=False)
class Graph:
    """Shortest paths in a graph. A point that no edge names is isolated.

    If it is `directed`, an edge leads only from its first point to its second.
    """

    edges: tuple[tuple[str, str, Number], ...]
    directed: bool = False

    __repr__ = written

    def __init__(
        self, edges: Iterable[tuple[str, str, NumberLike]], directed: bool = False
    ) -> None:
        checked = tuple(
            (p, q, x if _is_length(x) else distance(x, f"the length of {p!r}–{q!r}"))
            for p, q, x in edges
        )
        vars(self).update(edges=checked, directed=bool(directed))

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(p for edge in self.edges for p in edge[:2]))

    @cached_property
    def _scale(self) -> int:
        return _common_denominator(length for _, _, length in self.edges)

    @cached_property
    def _index(self) -> Mapping[str, int]:
        return {p: i for i, p in enumerate(self.labels)}

    @cached_property
    def _neighbours(self) -> Neighbours:
        neighbours: list[list[tuple[int, Number | int]]] = [[] for _ in self.labels]
        for p, q, length in self.edges:
            if isinstance(length, Fraction | Surd):
                scaled = _whole_if_possible(length, self._scale)
                neighbours[self._index[p]].append((self._index[q], scaled))
                if not self.directed:
                    neighbours[self._index[q]].append((self._index[p], scaled))
        return neighbours

    @cached_property
    def _searches(self) -> dict[str, Search]:
        return {}

    @cached_property
    def _asked(self) -> Counter[str]:
        return Counter()

    @cached_property
    def _known(self) -> dict[tuple[str, str], Number]:
        return {}

    def _unscaled(self, length: Number | int) -> Number:
        return Fraction(length, self._scale) if isinstance(length, int) else length / self._scale

    def __call__(self, p: str, q: str) -> Number:
        if (p, q) not in self._known:
            # If paths go both ways, search from the end that is asked about more often.
            self._asked.update((p, q))
            back = not self.directed and self._asked[q] > self._asked[p]
            start, end = (q, p) if back else (p, q)
            self._known[p, q] = next(self.outward(start, [end]))[1]
        return self._known[p, q]

    def outward(self, p: str, targets: Collection[str]) -> Iterator[tuple[str, Number]]:
        """The targets with their distances from p, nearest first."""
        left, index = dict.fromkeys(targets), self._index
        wanted = {index[q] for q in left if q in index}
        while wanted and p in index:
            # A search leaves the cache while it runs, as an interruption would spoil it.
            search = self._searches.pop(p, None) or Search(self._neighbours, index[p])
            found = search.nearest(wanted)
            if len(self._searches) * len(index) > MAX_SETTLED:
                self._searches.pop(next(iter(self._searches)), None)
            self._searches[p] = search
            if not found:
                break
            for length, node in found:
                wanted.remove(node)
                del left[q := self.labels[node]]
                yield q, self._known.setdefault((p, q), self._unscaled(length))
        for q in sorted(left, key=p.__ne__):
            yield q, ZERO if q == p else INF

    def from_nearest(self, sources: Collection[str], targets: Iterable[str]) -> Iterator[Number]:
        """For each target in turn, the distance from its nearest source. One search serves all."""
        index = self._index
        starts = [index[p] for p in sources if p in index]
        search = Search(self._neighbours, *starts) if starts else None
        for q in targets:
            if search and q in index and (found := search.nearest({index[q]})):
                yield self._unscaled(found[0][0])
            else:
                yield ZERO if q in sources else INF


@dataclass(frozen=True, init=False)
class Points:
    """Rational coordinates in any dimension.

    With a `resolution`, each distance is rounded up to a multiple of it. Rounding up keeps
    the triangle inequality.
    """

    points: tuple[tuple[str, tuple[Fraction, ...]], ...]
    norm: Literal["euclidean", "manhattan"]
    resolution: Fraction | None
    directed: ClassVar[bool] = False

    def __init__(
        self,
        points: Mapping[str, Iterable[NumberLike]],
        norm: Literal["euclidean", "manhattan"] = "euclidean",
        resolution: NumberLike | None = None,
    ) -> None:
        checked = tuple((p, _coordinates(p, xs)) for p, xs in points.items())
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

    @cached_property
    def _plain(self) -> dict[str, list[Any]]:
        return {}

    def outward(self, p: str, targets: Collection[str]) -> Iterator[tuple[str, Number]]:
        """The targets with their distances from p, nearest first."""
        plain = self._plain
        for q in {p, *targets}.difference(plain):
            plain[q] = list(map(_whole_if_possible, self.coordinates[q]))

        def remoteness(q: str) -> Any:
            gaps = list(map(sub, plain[p], plain[q]))
            return sum(map(abs, gaps) if self.norm == "manhattan" else map(mul, gaps, gaps))

        return ((q, self(p, q)) for q in sorted(targets, key=remoteness))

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


@dataclass(frozen=True, init=False, repr=False)
class Matrix:
    """A table of distances, which must be a metric. With `close`, its shortest paths.

    If it is `directed`, a row has the distances from its point, and need not equal its column.
    A table of rides may be `as_given`: it then needs no triangle inequality, and its diagonal is
    not read, as nobody rides from a stop to itself. Its `note` says in words what a ride includes.
    """

    labels: tuple[str, ...]
    rows: tuple[tuple[Number, ...], ...]
    close: bool
    directed: bool = False
    as_given: bool = field(default=False, kw_only=True)
    note: str = field(default="", kw_only=True)

    __repr__ = written

    def __init__(
        self,
        labels: Iterable[str],
        rows: Iterable[Iterable[NumberLike]],
        close: bool = False,
        directed: bool = False,
        *,
        as_given: bool = False,
        note: str = "",
    ) -> None:
        if close and as_given:
            raise InputError("rides as given take no shortest paths: choose as_given or close")
        if note and not as_given:
            raise InputError("only rides as given have a note")
        names = require_names(labels, "label")
        given = [_numbers(row, "a row of the matrix") for row in rows]
        if len(names) > MAX_MATRIX_LABELS and not as_given:
            raise TooLargeError(f"a matrix may have {MAX_MATRIX_LABELS} labels, not {len(names)}")
        if len(given) != len(names):
            raise InputError(f"the matrix has {len(given)} rows for {len(names)} labels")
        table = []
        for p, row in zip(names, given, strict=True):
            if len(row) != len(names):
                raise InputError(f"the row of {p!r} has {len(row)} entries for {len(names)} labels")
            lengths = (
                x if _is_length(x) else distance(x, f"the distance {p!r}–{q!r}")
                for q, x in zip(names, row, strict=True)
            )
            table.append(tuple(lengths))
        vars(self).update(labels=names, rows=tuple(table), close=close, directed=bool(directed))
        vars(self).update(as_given=bool(as_given), note=str(note))
        if not close:
            self._require_symmetry()
        if not (close or as_given):
            self._require_triangles()

    def _require_symmetry(self) -> None:
        for p in self.labels:
            if self(p, p) != 0:
                raise InputError(f"the matrix is no metric: {p!r} is {self(p, p)} from itself")
        if self.directed or self.rows == tuple(zip(*self.rows, strict=True)):
            return
        for p, q in combinations(self.labels, 2):
            if self(p, q) != self(q, p):
                fault = "not marked as directed" if self.as_given else "no metric"
                raise InputError(
                    f"the matrix is {fault}: {p!r} to {q!r} is {self(p, q)}, "
                    f"but {q!r} to {p!r} is {self(q, p)}"
                )

    def _require_triangles(self) -> None:
        unit = _common_denominator(x for row in self.rows for x in row)
        scaled = [[_whole_if_possible(x, unit) for x in row] for row in self.rows]
        columns = list(zip(*scaled, strict=True))
        for i, j in (permutations if self.directed else combinations)(range(len(scaled)), 2):
            detours = list(map(add, scaled[i], columns[j]))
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
        if self.directed:
            ends = permutations(enumerate(self.labels), 2)
            return Graph(((p, q, self.rows[i][j]) for (i, p), (j, q) in ends), directed=True)
        return Graph(
            (p, q, min(self.rows[i][j], self.rows[j][i]))
            for (i, p), (j, q) in combinations(enumerate(self.labels), 2)
        )

    def __call__(self, p: str, q: str) -> Number:
        if self.as_given and p == q:
            return ZERO
        return self.closure(p, q) if self.close else self.rows[self._index[p]][self._index[q]]

    def outward(self, p: str, targets: Collection[str]) -> Iterator[tuple[str, Number]]:
        """The targets with their distances from p, nearest first."""
        return iter(sorted(((q, self(p, q)) for q in targets), key=lambda pair: pair[1]))


def _common_denominator(values: Iterable[Number]) -> int:
    """Whole numbers add fifty times as fast as fractions. Any factor gives the same results."""
    unit = 1
    for denominator in {x.denominator for x in values if isinstance(x, Fraction)}:
        unit = lcm(unit, denominator) if unit < 2**256 else unit
    return unit


def _whole_if_possible(x: Number, factor: int = 1) -> Number | int:
    """x times the factor."""
    if isinstance(x, Fraction) and factor % x.denominator == 0:
        return x.numerator * (factor // x.denominator)
    return x * factor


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
