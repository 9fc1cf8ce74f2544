"""Making directed distances a metric, and measuring how far that moves them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from reference.errors import InputError, TooLargeError
from reference.metrics import Graph, Matrix
from reference.numbers import INF
from trsp.importers.report import Repair

Floats = NDArray[np.float64]

RULE = "the shorter direction, then shortest paths"
MAX_POINTS = 4_000
"""Closing a matrix takes cubic time."""
MATRIX_POINTS = 100
"""A larger matrix is written as edges, which need no check of every triangle when loaded."""
COMPARED_ORIGINS = 200

_NONE = 2**30 - 1
"""No path. Two of these still add up within 32 bits."""


def require_closable(points: int) -> None:
    if points > MAX_POINTS:
        raise TooLargeError(
            f"a matrix of {points:,} points is past the limit of {MAX_POINTS:,}: "
            "take fewer with --sample"
        )


def closed(
    what: str, labels: Sequence[str], given: Floats, unit: Fraction = Fraction(1)
) -> tuple[Matrix | Graph, Repair]:
    """The greatest metric under the distances, once they are rounded to multiples of `unit`.

    NaN and infinity both mean that no distance is known.
    """
    require_closable(len(labels))
    if (given < 0).any():
        p, q = (labels[i] for i in np.argwhere(given < 0)[0])
        raise InputError(f"the distance from {p!r} to {q!r} is negative")
    with np.errstate(over="ignore"):
        before = np.rint(np.where(np.isnan(given), np.inf, given) / float(unit))
    np.fill_diagonal(before, 0)
    if np.where(np.isfinite(given), before, 0).max() >= _NONE // 2:
        raise _too_long(unit)
    table = np.minimum(np.minimum(before, before.T), _NONE).astype(np.int32)
    for via in range(len(table)):
        for start in range(0, len(table), 64):
            block = table[start : start + 64]
            np.minimum(block, block[:, via, None] + table[via], out=block)
    # A path too long to count has a first part that is at least half as long.
    if ((table >= _NONE // 2) & (table < _NONE)).any():
        raise _too_long(unit)
    apart = ~np.eye(len(table), dtype=bool)
    repair = measured(what, RULE, before[apart], np.where(table == _NONE, np.inf, table)[apart])
    if len(labels) <= MATRIX_POINTS:
        rows = [[INF if x == _NONE else x * unit for x in row] for row in table.tolist()]
        return Matrix(labels, rows), repair
    edges = [(labels[i], labels[j], int(table[i, j]) * unit) for i, j in _essential(table)]
    return Graph(edges), repair


def _too_long(unit: Fraction) -> TooLargeError:
    return TooLargeError(
        f"a distance is past the limit of {int(_NONE // 2 * unit):,}; for no path, write inf or NaN"
    )


def _essential(table: NDArray[np.int32]) -> Iterable[tuple[int, int]]:
    """The pairs of a metric that are not the sum of two shorter ones."""
    positive = np.where(table == 0, _NONE, table).astype(np.int32)
    for i in range(len(table)):
        for start in range(i + 1, len(table), 64):
            detours = (positive[start : start + 64] + positive[i]).min(axis=1)
            needed = table[i, start : start + 64] < np.minimum(detours, _NONE)
            yield from ((i, start + int(j)) for j in np.flatnonzero(needed))


def measured(what: str, rule: str, before: Floats, after: Floats) -> Repair:
    known = np.isfinite(before)
    moved = known & ~np.isclose(before, after, rtol=1e-12, atol=0)
    scaled = known & (before > 0)
    changes = np.abs(after[scaled] - before[scaled]) / before[scaled] * moved[scaled]
    return Repair(
        what,
        rule,
        pairs=len(before),
        shortened=int((moved & (after < before)).sum()),
        lengthened=int((moved & (after > before)).sum()),
        connected=int((~known & np.isfinite(after)).sum()),
        mean=float(changes.mean()) if len(changes) else 0.0,
        largest=float(changes.max(initial=0)),
    )


def compared(
    rule: str,
    links: Iterable[tuple[str, str, Fraction]],
    edges: Iterable[tuple[str, str, Fraction]],
    pairs: Iterable[tuple[str, str]],
    zones: frozenset[str] = frozenset(),
) -> Repair:
    """Paths along undirected `edges`, against those along `links` that pass through no zone."""
    targets: dict[str, dict[str, None]] = {}
    for p, q in pairs:
        if p != q:
            targets.setdefault(p, {})[q] = None
    directed: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    undirected: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    directed.add_weighted_edges_from((p, q, _float(x)) for p, q, x in links)
    undirected.add_weighted_edges_from(
        (*ends, _float(x)) for p, q, x in edges for ends in ((p, q), (q, p))
    )
    before: list[float] = []
    after: list[float] = []
    for origin in list(targets)[:COMPARED_ORIGINS]:
        for found, graph, barred in (
            (before, directed, zones),
            (after, undirected, frozenset[str]()),
        ):
            reached = _paths_avoiding(graph, origin, barred)
            found += [reached.get(q, np.inf) for q in targets[origin]]
    what = "the trips' walks"
    if len(targets) > COMPARED_ORIGINS:
        what += f", measured from the first {COMPARED_ORIGINS} origins,"
    return measured(what, rule, np.array(before, np.float64), np.array(after, np.float64))


def _float(length: Fraction) -> float:
    return float(length) if length < 1e100 else 1e100


def _paths_avoiding(
    graph: "nx.MultiDiGraph[str]", origin: str, zones: frozenset[str]
) -> dict[str, float]:
    """The lengths of the shortest paths that may start or end in a zone, but pass through none."""
    if origin not in graph:
        return {}

    def length(p: str, _: str, parallel: dict[Any, Any]) -> Any:
        return None if p in zones and p != origin else min(x["weight"] for x in parallel.values())

    return dict(nx.single_source_dijkstra_path_length(graph, origin, weight=length))
