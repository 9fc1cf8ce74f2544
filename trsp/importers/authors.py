"""The layout that the code of the paper's authors reads: two tables and two matrices."""

import os
import re
from collections.abc import Sequence

import numpy as np

from reference.errors import InputError
from reference.instance import NULL_TRANSIT, Instance, Trip
from reference.metrics import Metric, Scale
from trsp.files.geography import Geography
from trsp.files.messages import located, some
from trsp.importers.demand import endpoints, merged, sampled
from trsp.importers.npz import read_square
from trsp.importers.projection import sketch
from trsp.importers.repair import closed, require_closable
from trsp.importers.report import Imported, Repair
from trsp.importers.settings import Settings
from trsp.importers.sources import find_tables
from trsp.importers.tables import Layout, Table
from trsp.importers.trip_tables import EAST, NORTH

ROUTES = Layout("route", {"from": ("pickup_point_id",), "to": ("dropoff_point_id",)})
POINTS = Layout("point", {"id": ("point_id",)}, {"x": EAST, "y": NORTH})
KEY = "time_sec"


def import_authors(sources: Sequence[str], settings: Settings) -> Imported:
    """An instance in whole seconds. A point's id is its row and column in both matrices."""
    k = settings.budget
    matrices = [source for source in sources if source.lower().endswith(".npz")]
    walking = _matrix_file(matrices, "pedestrian|walk")
    tables = [source for source in sources if source not in matrices]
    (routes, points), notes = find_tables(tables, (ROUTES, POINTS), settings.table)
    known = _points(points)
    trips = []
    for row in routes.rows:
        p, q = _id(row.cells["from"]), _id(row.cells["to"])
        if p in known and q in known:
            trips.append(Trip(p, q))
        else:
            culprit = row.cells["to" if p in known else "from"]
            routes.skip(row.line, "a point is not in the point table", culprit)
    if not trips:
        raise routes.unusable()
    trips = merged(sampled(trips, settings))
    stops = sorted(known if settings.candidates == "nodes" else endpoints(trips), key=int)
    require_closable(len(stops))
    walk, repair = _metric("the walking times", walking, stops)
    repairs = [repair]
    transit: Metric | Scale = NULL_TRANSIT
    if settings.names_transit:
        notes += [f"{x}: not read, as a flag sets the transit" for x in matrices if x != walking]
    else:
        transit, repair = _metric("the riding times", _matrix_file(matrices, "auto|transit"), stops)
        repairs.append(repair)
    return Imported(
        Instance(k, stops, trips, walk, transit),
        tuple(sources),
        tuple(row for t in (routes, points) for row in sorted(t.skipped, key=lambda x: x.line)),
        (*notes, *routes.notes, *points.notes),
        _geography(points, stops, settings),
        tuple(repairs),
    )


def _matrix_file(matrices: Sequence[str], words: str) -> str:
    found = [path for path in matrices if re.search(words, os.path.basename(path).lower())]
    if len(found) != 1:
        raise InputError(
            f"{some(matrices)}: expected one file named like "
            f"matrix_{words.split('|')[0]}_sec.npz, but found {len(found)}"
        )
    return found[0]


def _id(cell: str) -> str:
    """The whole number in a cell, which a data frame may have saved as `7.0`, or else nothing."""
    match = re.fullmatch(r"([0-9]{1,9})(?:[.,]0{1,2})?", cell)
    return str(int(match[1])) if match else ""


def _points(points: Table) -> set[str]:
    known: set[str] = set()
    for row in points.rows:
        if not (name := _id(row.cells["id"])):
            points.skip(row.line, "the id is no whole number", row.cells["id"])
        elif name in known:
            points.skip(row.line, "the point is listed twice", name)
        else:
            known.add(name)
    if not known:
        raise points.unusable()
    return known


def _metric(what: str, path: str, names: Sequence[str]) -> tuple[Metric, Repair]:
    matrix, rows = read_square(path, KEY), [int(name) for name in names]
    with located(path):
        if max(rows) >= len(matrix):
            raise InputError(
                f"the matrix has no row for point {max(rows)}: ids count its {len(matrix):,} "
                "rows from 0"
            )
        with np.errstate(invalid="ignore", over="ignore"):
            seconds = matrix[np.ix_(rows, rows)].astype(np.float64)
        return closed(what, names, seconds)


def _geography(points: Table, names: Sequence[str], settings: Settings) -> Geography | None:
    placed = {_id(row.cells["id"]): pair for row, pair in points.positions()}
    return sketch({name: placed[name] for name in names if name in placed}, settings.crs)
