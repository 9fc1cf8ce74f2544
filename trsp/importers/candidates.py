"""Candidate stops from a GTFS feed, a table or GeoJSON."""

import os
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from reference.errors import InputError
from trsp.files.json_text import parse_json
from trsp.files.messages import located
from trsp.files.text import read_bytes
from trsp.importers.archives import Archive, is_archive
from trsp.importers.projection import DEGREES, Pairs
from trsp.importers.records import clean, decode_table
from trsp.importers.tables import Layout, Table, TableOptions, parse_table
from trsp.importers.trip_tables import EAST, NORTH

_LABELS = ("stop_name", "name", "station_name", "label", "stop_id", "id", "station_id")
STOPS = Layout(
    "stop",
    {
        "x": (*EAST, *(f"{word}_{x}" for word in ("stop", "station") for x in EAST)),
        "y": (*NORTH, *(f"{word}_{y}" for word in ("stop", "station") for y in NORTH)),
    },
    {
        "label": _LABELS,
        "id": ("stop_id",),
        "type": ("location_type",),
        "parent": ("parent_station",),
    },
)


@dataclass(frozen=True)
class Candidates:
    """The line and label of each candidate, its coordinates, and their system if it is known."""

    table: Table
    entries: list[tuple[int, str]]
    pairs: Pairs
    crs: str | None


def stops_file(path: str) -> str:
    """The file that holds the candidates: of an unpacked feed, its `stops.txt`."""
    return os.path.join(path, "stops.txt") if os.path.isdir(path) else path


def read_candidates(path: str, options: TableOptions) -> Candidates:
    path = stops_file(path)
    data, options = read_bytes(path), TableOptions(options.encoding, options.decimal)
    with located(path):
        if not is_archive(data):
            text, guessed = decode_table(data, options.encoding)
            if text.lstrip().startswith("{"):
                return _from_geojson(path, text, guessed)
        elif "[Content_Types].xml" not in (archive := Archive(data)).names:
            found = [n for n in archive.names if n.lower().split("/")[-1] == "stops.txt"]
            if len(found) != 1:
                raise InputError(f"a GTFS feed has one stops.txt, but this has {len(found)}")
            data = archive.read(found[0])
    table = parse_table(path, data, [STOPS], options)
    if "type" in table.headings:
        _keep_boarding_places(table)
    rows = list(table.floats(("x", "y")))
    if not rows:
        raise table.unusable()
    entries = [(row.line, row.cells.get("label") or row.cells.get("id", "")) for row, _ in rows]
    return Candidates(table, entries, np.array([xs for _, xs in rows]), None)


def _keep_boarding_places(table: Table) -> None:
    """Keep stations (type 1), and stops (type 0 or none) that are not part of a listed station."""
    kinds = {row.line: row.cells["type"].split(".")[0] or "0" for row in table.rows}
    stations = {row.cells.get("id") for row in table.rows if kinds[row.line] == "1"} - {None, ""}
    rows, table.rows = table.rows, []
    for row in rows:
        if kinds[row.line] not in ("0", "1"):
            table.skip(row.line, "the location is no stop or station", row.cells.get("label"))
        elif kinds[row.line] == "0" and row.cells.get("parent") in stations:
            table.skip(row.line, "the platform's station stands for it", row.cells.get("label"))
        else:
            table.rows.append(row)


def _from_geojson(path: str, text: str, guessed: bool) -> Candidates:
    document = _object(parse_json(text))
    features = document.get("features") if "features" in document else [document]
    if not isinstance(features, list):
        raise InputError("features: expected a list")
    table, entries, pairs = Table(path, STOPS), [], []
    if guessed:
        table.notes.append(f"{path}: not UTF-8, so it was read as Windows-1252; see --encoding")
    for number, feature in enumerate(map(_object, features), 1):
        geometry = _object(feature.get("geometry", feature))
        given, kind = geometry.get("coordinates"), geometry.get("type")
        points = [given] if kind == "Point" else given if kind == "MultiPoint" else None
        if not (isinstance(points, list) and points and all(map(_is_position, points))):
            table.skip(number, "the feature of that number is no point", _label(feature) or None)
            continue
        entries += [(number, _label(feature))] * len(points)
        pairs += [[float(Decimal(x)) for x in point[:2]] for point in points]
    if not pairs:
        raise InputError("the GeoJSON has no Point or MultiPoint")
    # RFC 7946 fixes longitude and latitude, but files in the older form name their own system.
    crs = _object(_object(document.get("crs")).get("properties")).get("name")
    if not isinstance(crs, str) or crs.endswith("CRS84") or crs == DEGREES:
        crs = None
    return Candidates(table, entries, np.array(pairs), crs)


def _object(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _is_position(value: object) -> bool:
    return (
        isinstance(value, list)
        and len(value) >= 2
        and all(isinstance(x, int | Decimal) and not isinstance(x, bool) for x in value[:2])
    )


def _label(feature: dict[str, Any]) -> str:
    named = {key.lower(): x for key, x in _object(feature.get("properties")).items()}
    values = (*(named.get(key) for key in _LABELS), feature.get("id"))
    return next(
        (clean(str(x)) for x in values if isinstance(x, str | int | Decimal) and x != ""), ""
    )
