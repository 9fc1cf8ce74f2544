"""A solution's stops and trips for other tools: GeoJSON for maps, and CSV for spreadsheets."""

import csv
import io
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import copysign

from reference.audits import Witness
from reference.cost import Route
from reference.instance import Instance
from reference.number_text import format_number
from reference.numbers import Number
from trsp.documents import Document, approx
from trsp.files.geography import Geography
from trsp.report.routes import users

_AMOUNTS = ("riders", "walk_cost", "cost", "saving")
_DEGREES = ("longitude", "latitude", "to_longitude", "to_latitude")
COLUMNS = (
    *("kind", "number", "name", "from", "to", "board", "alight", "deviation"),
    *_AMOUNTS,
    *_DEGREES,
    *(f"{key}_exact" for key in _AMOUNTS),
)
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@＝＋－＠])")
"""Where a formula could start. Some spreadsheets split a line at semicolons, quoted or not."""


@dataclass(frozen=True)
class Record:
    """A stop at one place, or a trip between two."""

    places: tuple[str, ...]
    properties: Document


def records(
    instance: Instance, stops: Sequence[str], taken: Sequence[Route], witness: Witness | None
) -> list[Record]:
    """The open stops, any others that the JR witness wants, and then every trip."""
    wanted, members = (witness.stops, set(witness.members)) if witness else ((), set())
    counts, found = users(instance, taken), []
    for i, stop in enumerate(dict.fromkeys([*stops, *wanted]), 1):
        about: Document = {
            "kind": "stop" if i <= len(stops) else "wanted-stop",
            "number": i if i <= len(stops) else None,
            "name": stop,
            "deviation": stop in wanted,
        }
        found.append(Record((stop,), about | _amounts(riders=counts[stop])))
    for i, (trip, way) in enumerate(zip(instance.trips, taken, strict=True)):
        walk = instance.walk(trip.origin, trip.destination)
        board, alight = way.stops or (None, None)
        about = {"kind": "trip", "number": i, "from": trip.origin, "to": trip.destination}
        about |= {"board": board, "alight": alight, "deviation": i in members}
        saving = walk - way.cost if way.stops else 0 * trip.riders
        about |= _amounts(riders=trip.riders, walk_cost=walk, cost=way.cost, saving=saving)
        found.append(Record((trip.origin, trip.destination), about))
    return found


def _amounts(**values: Number) -> Document:
    decimals: Document = {key: approx(x) for key, x in values.items()}
    return decimals | {f"{key}_exact": format_number(x) for key, x in values.items()}


def _degrees(record: Record, geography: Geography | None) -> list[tuple[float, float]]:
    """The longitude and latitude of each place, or nothing unless all are known."""
    if geography is None or geography.crs is None:
        return []
    if any(place not in geography.positions for place in record.places):
        return []
    return [(round(x, 6), round(y, 6)) for x, y in map(geography.lon_lat, record.places)]


def geojson(found: Sequence[Record], geography: Geography) -> str:
    """An RFC 7946 feature collection, with one feature a line."""
    features = (
        {
            "type": "Feature",
            "geometry": _geometry(_degrees(x, geography)),
            "properties": x.properties,
        }
        for x in found
    )
    text = ",\n".join(json.dumps(feature, allow_nan=False) for feature in features)
    # With this escape, no name can close a script element that the file is pasted into.
    text = text.replace("<", "\\u003c")
    return f'{{"type": "FeatureCollection", "features": [\n{text}\n]}}\n'


def _geometry(ends: Sequence[tuple[float, float]]) -> Document | None:
    if not ends:
        return None
    if ends[0] == ends[-1]:
        return {"type": "Point", "coordinates": ends[0]}
    (x, y), (u, v) = ends
    if abs(x - u) <= 180:
        return {"type": "LineString", "coordinates": ends}
    # The RFC asks that a line be cut where it crosses the antimeridian.
    edge = copysign(180, x)
    cut = round(y + (v - y) * (edge - x) / (u + 2 * edge - x or 1), 6)
    return {
        "type": "MultiLineString",
        "coordinates": [[(x, y), (edge, cut)], [(-edge, cut), (u, v)]],
    }


def spreadsheet(found: Sequence[Record], geography: Geography | None) -> str:
    """CSV with a byte order mark, by which spreadsheets know that it is UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([COLUMNS, *(_cells(record, geography) for record in found)])
    return "\N{BYTE ORDER MARK}" + text.getvalue()


def _cells(record: Record, geography: Geography | None) -> Iterator[object]:
    degrees = (x for end in _degrees(record, geography) for x in end)
    values = record.properties | dict(zip(_DEGREES, degrees, strict=False))
    for column in COLUMNS:
        value = values.get(column)
        if not isinstance(value, str):
            yield value
        elif column.endswith("_exact"):
            # A spreadsheet would take 3/2 for a date, and round a long whole number.
            yield value if re.fullmatch(r"\d{1,15}|inf", value) else f"'{value}"
        else:
            yield _FORMULA.sub(r"\1'", value)
