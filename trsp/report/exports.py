"""A solution's stops and trips for other tools: GeoJSON for maps, and CSV for spreadsheets."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import copysign
from typing import NamedTuple

from reference.audits import Witness
from reference.instance import Instance, require_plain
from reference.number_text import format_number
from reference.numbers import Number
from trsp.engine.choice import Engine
from trsp.files.documents import Document, approx
from trsp.files.geography import Geography
from trsp.planning.journeys import Journey, routes, users, walks
from trsp.planning.result import Plan

_AMOUNTS = ("riders", "walk_cost", "cost", "saving")
_DEGREES = ("longitude", "latitude", "to_longitude", "to_latitude")
COLUMNS = (
    *("kind", "number", "name", "from", "to", "board", "alight", "deviation"),
    *_AMOUNTS,
    *_DEGREES,
    *(f"{key}_exact" for key in _AMOUNTS),
)
_IDS = {"name": "id", **{key: f"{key}_id" for key in ("from", "to", "board", "alight")}}
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@＝＋－＠])")
"""Where a formula could start. Some spreadsheets split a line at semicolons, quoted or not."""


class Record(NamedTuple):
    """A stop at one place, or a trip between two."""

    places: tuple[str, ...]
    properties: Document


def records(
    instance: Instance,
    stops: Sequence[str],
    witness: Witness | None,
    ids: Mapping[str, str],
    engine: Engine = "auto",
    closed: Sequence[str] = (),
) -> list[Record]:
    """The open stops, the closed, any others that the JR witness wants, and then every trip."""
    require_plain(instance, "an export", prices=True)
    wanted, members = (witness.stops, set(witness.members)) if witness else ((), set())
    taken = routes(instance, stops, engine)
    counts, found = users(instance, taken), []
    kinds = dict.fromkeys(stops, "stop") | dict.fromkeys(closed, "closed-stop")
    for i, stop in enumerate(dict.fromkeys([*kinds, *wanted]), 1):
        about: Document = {
            "kind": kinds.get(stop, "wanted-stop"),
            "number": i if i <= len(stops) else None,
            "name": stop,
            "deviation": stop in wanted,
        }
        found.append(Record((stop,), about | _amounts(riders=counts[stop])))
    on_foot = walks(instance, engine)
    for i, (trip, way, walk) in enumerate(zip(instance.trips, taken, on_foot, strict=True)):
        board, alight = way.stops or (None, None)
        about = {"kind": "trip", "number": i, "from": trip.origin, "to": trip.destination}
        about |= {"board": board, "alight": alight, "deviation": i in members}
        saving = walk - way.cost if way.stops else 0 * trip.riders
        about |= _amounts(riders=trip.riders, walk_cost=walk, cost=way.cost, saving=saving)
        about |= {**legs(way), "farthest": approx(max(way.nearest))}
        found.append(Record((trip.origin, trip.destination), about))
    if ids:
        # Each name gets the id of its point beside it.
        for about in (x.properties for x in found):
            about |= {_IDS[key]: ids.get(str(about[key] or "")) for key in _IDS if key in about}
    return found


def plan_records(plan: Plan) -> list[Record]:
    """As `records`, with the stops that close, and with what each trip costs without the plan."""
    instance, terms, effects = plan.instance, plan.terms, plan.effects()
    found = records(instance, plan.stops, plan.jr.witness, plan.ids, terms.engine, plan.closed)
    stops, trips = found[: -len(instance.trips)], found[-len(instance.trips) :]
    for (stop,), about in stops:
        about["kept"] = stop in plan.kept
        if terms.today is not None:
            about["today"] = stop in terms.today
        if instance.prices:
            about["price"] = approx(terms.price(instance, [stop]))
        if plan.order:
            about["order"] = plan.order.index(stop) + 1 if stop in plan.order else None
    kept = routes(terms.judged(instance, plan.kept), plan.kept, terms.engine)
    rows = zip(trips, effects.journeys, kept, effects.before, strict=True)
    for (_, about), way, base, before in rows:
        about |= {"kept_cost": approx(base.cost), "minutes": in_minutes(plan, way.cost)}
        if terms.today is not None:
            about["today_cost"] = approx(before)
        if terms.max_walk:
            about["too_far"] = max(way.nearest) > terms.max_walk
    return found


def legs(way: Journey) -> Document:
    return {key: approx(getattr(way, key)) for key in ("first_walk", "ride", "last_walk")}


def in_minutes(plan: Plan, cost: Number) -> float | None:
    return approx(cost * plan.minutes) if plan.minutes else None


def _amounts(**values: Number) -> Document:
    decimals: Document = {key: approx(x) for key, x in values.items()}
    return decimals | {f"{key}_exact": format_number(x) for key, x in values.items()}


def degrees(record: Record, geography: Geography | None) -> list[tuple[float, float]]:
    """The longitude and latitude of each place, or nothing unless all are known."""
    if geography is None or geography.crs is None:
        return []
    if any(place not in geography.positions for place in record.places):
        return []
    return [(round(x, 6), round(y, 6)) for x, y in map(geography.lon_lat, record.places)]


def geojson(found: Sequence[Record], geography: Geography) -> str:
    return collection((geometry(degrees(x, geography)), x.properties) for x in found)


def collection(shapes: Iterable[tuple[Document | None, Document]]) -> str:
    """An RFC 7946 feature collection of geometries and their properties, one feature a line."""
    features = ({"type": "Feature", "geometry": x, "properties": about} for x, about in shapes)
    text = ",\n".join(json.dumps(feature, allow_nan=False) for feature in features)
    # With this escape, no name can close a script element that the file is pasted into.
    text = text.replace("<", "\\u003c")
    return f'{{"type": "FeatureCollection", "features": [\n{text}\n]}}\n'


def geometry(ends: Sequence[tuple[float, float]]) -> Document | None:
    if ends and ends[0] == ends[-1]:
        return {"type": "Point", "coordinates": ends[0]}
    return lines([ends])[0]


def lines(trips: Sequence[Sequence[tuple[float, float]]]) -> list[Document | None]:
    """A round trip is a line of no length. If one line has two parts, all are in that form."""
    parts = [_line(*ends) if ends else [] for ends in trips]
    if any(len(x) > 1 for x in parts):
        return [{"type": "MultiLineString", "coordinates": x} if x else None for x in parts]
    return [{"type": "LineString", "coordinates": x[0]} if x else None for x in parts]


def _line(start: tuple[float, float], end: tuple[float, float]) -> list[list[tuple[float, float]]]:
    """The parts of a line. The RFC asks that it be cut where it crosses the antimeridian."""
    (x, y), (u, v) = start, end
    if abs(x - u) <= 180:
        return [[start, end]]
    edge = copysign(180, x)
    cut = round(y + (v - y) * (edge - x) / (u + 2 * edge - x or 1), 6)
    return [[start, (edge, cut)], [(-edge, cut), end]]


def spreadsheet(found: Sequence[Record], geography: Geography | None) -> str:
    ids = _IDS.values() if "from_id" in found[-1].properties else ()
    columns = list(dict.fromkeys([*COLUMNS, *ids, *found[0].properties, *found[-1].properties]))
    return table(columns, (with_degrees(x, geography, _DEGREES) for x in found))


def with_degrees(record: Record, geography: Geography | None, keys: Sequence[str]) -> Document:
    """The properties, and under `keys` any longitudes and latitudes."""
    values = (x for end in degrees(record, geography) for x in end)
    return record.properties | dict(zip(keys, values, strict=False))


def table(columns: Sequence[str], rows: Iterable[Document]) -> str:
    """CSV with a byte order mark, by which spreadsheets know that it is UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([columns, *(_cells(row, columns) for row in rows)])
    return "\N{BYTE ORDER MARK}" + text.getvalue()


def _cells(row: Document, columns: Sequence[str]) -> Iterator[object]:
    for column in columns:
        value = row.get(column)
        if not isinstance(value, str):
            yield value
        elif column.endswith(("_exact", "_ex")):
            # A spreadsheet would take 3/2 for a date, and round a long whole number.
            yield value if re.fullmatch(r"\d{1,15}|inf", value) else f"'{value}"
        else:
            yield _FORMULA.sub(r"\1'", value)
