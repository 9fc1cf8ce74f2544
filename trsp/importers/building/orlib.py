"""The p-median files of OR-Library, through the reduction of Proposition 1."""

from collections.abc import Mapping, Sequence

import numpy as np

from reference.errors import InputError, TooLargeError
from reference.instance import Instance, Trip
from reference.metrics import Graph
from trsp.engine.fast.paths import close
from trsp.files.messages import located, quoted, some
from trsp.importers.decoding.glances import TRIPLE
from trsp.importers.decoding.tables import read_lines
from trsp.importers.report import Imported
from trsp.importers.settings import Settings

MAX_VERTICES = 1_000
"""The reduction measures from every vertex."""

_APART = 2**61
"""Above any path, as a cost has at most 15 digits."""


def import_p_median(files: Sequence[str], settings: Settings) -> Imported:
    """The instance whose least total cost is the file's optimum. `k` counts the hub too."""
    if len(files) > 1:
        raise InputError(f"{some(files)}: name one p-median file")
    lines = read_lines(path := files[0], settings.encoding)
    notes = []
    with located(path):
        vertices, medians, costs, repeated = _graph(lines)
        names = [f"a:{i}" for i in range(1, vertices + 1)]
        edges = [(names[i - 1], names[j - 1], cost) for (i, j), cost in costs.items() if i != j]
        diameter = _diameter(vertices, costs)
        if settings.k == 1:
            raise InputError("--k counts the hub as well as the medians, so it must be at least 2")
    if repeated:
        notes.append(f"{path}: of an edge that is listed again the last cost counts ({repeated:,})")
    if settings.k is not None and settings.k != medians + 1:
        notes.append(
            f"{path}: --k {settings.k} allows {settings.k - 1} medians and the hub; without it, "
            f"the file's p = {medians} gives k = {medians + 1}"
        )
        medians = settings.k - 1
    # As `k_median_to_trsp`, but with the file's edges in place of one for every two vertices.
    walk = Graph([*edges, *(("hub", name, diameter + 1) for name in names)])
    instance = Instance(medians + 1, [*names, "hub"], [Trip(x, "hub") for x in names], walk)
    return Imported(instance, (path,), (), tuple(notes), walking="along the edges, in their cost")


def _diameter(vertices: int, costs: Mapping[tuple[int, int], int]) -> int:
    table = np.full((vertices, vertices), _APART)
    for (i, j), cost in costs.items():
        table[i - 1, j - 1] = table[j - 1, i - 1] = cost
    np.fill_diagonal(table, 0)
    if (longest := int(close(table).max())) == _APART:
        raise InputError("the graph is not connected, which the reduction needs")
    return longest


def _graph(lines: Sequence[str]) -> tuple[int, int, dict[tuple[int, int], int], int]:
    """The number of vertices, p, the cost of each edge, and how many edges were repeats."""
    rows: list[tuple[int, int, int, int]] = []
    for n, line in enumerate(lines, 1):
        if match := TRIPLE.fullmatch(line):
            rows.append((n, int(match[1]), int(match[2]), int(match[3])))
        elif line and rows:
            raise InputError(f"line {n}: expected 'vertex vertex cost', not {quoted(line)}")
    if not rows:
        raise InputError("found no line 'vertices edges p'")
    (first, vertices, count, medians), *edges = rows
    if vertices > MAX_VERTICES:
        raise TooLargeError(f"{vertices:,} vertices are past the limit of {MAX_VERTICES:,}")
    if not 1 <= medians <= vertices:
        raise InputError(f"line {first}: p must be from 1 to the {vertices} vertices")
    if count != len(edges):
        raise InputError(f"line {first} announces {count:,} edges, but {len(edges):,} follow")
    costs = {}
    for n, i, j, cost in edges:
        if not (1 <= i <= vertices and 1 <= j <= vertices):
            raise InputError(f"line {n}: vertices are numbered from 1 to {vertices}")
        costs[min(i, j), max(i, j)] = cost
    return vertices, medians, costs, len(edges) - len(costs)
