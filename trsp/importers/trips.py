"""An instance from trips with coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import hypot

import numpy as np

from reference.errors import InputError
from reference.instance import Instance, Trip
from reference.metrics import Metric, Points
from trsp.files.geography import Geography
from trsp.files.messages import located, some
from trsp.importers.candidates import read_candidates
from trsp.importers.demand import endpoints, merged, sampled
from trsp.importers.places import Places
from trsp.importers.projection import (
    PLANE,
    Plane,
    Position,
    assume_degrees,
    plane_around,
    positions,
)
from trsp.importers.report import Imported, Repair
from trsp.importers.settings import Settings
from trsp.importers.streets import read_streets, street_walk
from trsp.importers.tables import Row, Table
from trsp.importers.trip_tables import read_trips

FAR = 100_000
"""Metres from the middle of the trips, beyond which a point is taken to be out of town."""


@dataclass(frozen=True, slots=True)
class _Journey:
    row: Row
    ends: tuple[Position, Position]
    riders: Fraction


def import_trips(sources: Sequence[str], settings: Settings) -> Imported:
    """The trips of one or more tables, with distances in whole metres and free transit."""
    k = settings.budget
    tables, plane, middle, journeys = _journeys(sources, settings)
    places = Places()
    trips = merged(
        Trip(
            places.endpoint(journey.row.cells.get("origin", ""), journey.ends[0]),
            places.endpoint(journey.row.cells.get("destination", ""), journey.ends[1]),
            journey.riders,
        )
        for journey in sampled(journeys, settings)
    )
    stops = endpoints(trips)
    if settings.candidates_file is not None:
        table, stops = _candidates(settings.candidates_file, settings, plane, middle, places)
        tables.append(table)
    files, notes = [t.file for t in tables], [note for t in tables for note in t.notes]
    repairs: list[Repair] = []
    walk: Metric
    if settings.streets is not None:
        settings.refuse(("distance",), "a street network")
        streets = read_streets(settings.streets, plane)
        walk, junctions, repair = street_walk(streets, places, trips)
        stops = junctions if settings.candidates == "nodes" else stops
        files, notes, repairs = [*files, streets.file], notes + streets.notes, [repair]
    elif settings.candidates == "nodes":
        raise InputError("--candidates nodes needs a network: give one with --streets")
    else:
        walk = Points(
            places.positions, "manhattan" if settings.distance == "grid" else "euclidean", 1
        )
    return Imported(
        Instance(k, stops, trips, walk),
        tuple(files),
        tuple(row for table in tables for row in sorted(table.skipped, key=lambda row: row.line)),
        tuple(notes),
        Geography(plane.crs, places.positions),
        tuple(repairs),
        plane.centre,
    )


def _journeys(
    sources: Sequence[str], settings: Settings
) -> tuple[list[Table], Plane, Position, list[_Journey]]:
    read = [read_trips(source, settings) for source in sources]
    rows = [(table, *row) for table, own in read for row in own]
    pairs = np.array([xs for _, _, xs, _ in rows]).reshape(-1, 2)
    pairs = pairs[:, ::-1] if settings.swap_axes else pairs
    with located(some(sources)):
        advice = f"{'leave out' if settings.swap_axes else 'give'} --swap-axes"
        crs = settings.crs or assume_degrees(pairs, "--crs", advice)
        plane = plane_around(pairs, crs)
        metres = plane.project(pairs, crs)
        placed = positions(metres)
        middle = (0, 0) if plane.crs else _median([at for at in placed if at])
        # Devices without a fix record zeros.
        lost = ~pairs.any(axis=1) & (crs != PLANE) & (np.hypot(*metres.T) > FAR)
        reach = [_apart(at, middle) for at, x in zip(placed, lost, strict=True) if at and not x]
        if settings.crs is None and reach and np.median(reach) > 3 * FAR:
            raise InputError(
                f"read as degrees, half the endpoints are over {np.median(reach) / 1000:,.0f} km "
                f"from the middle: give --crs {PLANE} if they are metres, or --crs {crs} if they "
                "are right"
            )
    journeys: list[_Journey] = []
    far: dict[str, list[str]] = {}
    for i, (table, row, _, riders) in enumerate(rows):
        start, end = placed[2 * i], placed[2 * i + 1]
        if start is None or end is None:
            table.skip(row.line, "a coordinate is out of range")
        elif lost[2 * i] or lost[2 * i + 1]:
            table.skip(row.line, "an endpoint is at (0, 0), which stands for no position")
        else:
            out = max(_apart(start, middle), _apart(end, middle))
            if settings.within is not None and out > 1000 * settings.within:
                table.skip(row.line, "an endpoint is beyond --within", f"{out / 1000:,.1f} km")
                continue
            if out > FAR and settings.within is None:
                far.setdefault(table.file, []).append(f"line {row.line} ({out / 1000:,.0f} km)")
            journeys.append(_Journey(row, (start, end), riders))
    tables = [table for table, _ in read]
    if not journeys:
        raise tables[0].unusable()
    for table in tables:
        if table.file in far:
            table.notes.append(
                f"{table.file}: kept trips that reach over {FAR // 1000} km from the middle, "
                f"which --within KM would skip: {some(far[table.file])}"
            )
    return tables, plane, middle, journeys


def _candidates(
    path: str, settings: Settings, plane: Plane, middle: Position, places: Places
) -> tuple[Table, list[str]]:
    found = read_candidates(path, settings.table)
    table = found.table
    with located(table.file):
        crs = settings.candidates_crs or found.crs or (None if plane.crs else PLANE)
        crs = crs or assume_degrees(found.pairs, "--candidates-crs", "exchange them in this file")
        placed = positions(plane.project(found.pairs, crs))
        radius = max(_apart(at, middle) for at in places.positions.values())
        nearest = min((_apart(at, middle) for at in placed if at), default=0)
        if nearest > min(radius, 10 * FAR) + FAR:
            raise InputError(
                f"the nearest candidate is {nearest / 1000:,.0f} km from the middle of the trips: "
                "check --crs and --candidates-crs, or give --swap-axes if the trips' latitude and "
                "longitude are swapped"
            )
    stops: dict[str, None] = {}
    for (line, label), at in zip(found.entries, placed, strict=True):
        if at is None:
            table.skip(line, "a coordinate is out of range", label or None)
        elif settings.within is not None and _apart(at, middle) > 1000 * settings.within:
            table.skip(line, "the stop is beyond --within", label or None)
        elif (name := places.name(label, at)) in stops:
            table.skip(line, "the stop is listed twice", label or None)
        else:
            stops[name] = None
    if not stops:
        raise table.unusable()
    return table, list(stops)


def _median(points: Sequence[Position]) -> Position:
    x, y = np.median(points or [(0, 0)], axis=0)
    return int(x), int(y)


def _apart(p: Position, q: Position) -> float:
    return hypot(p[0] - q[0], p[1] - q[1])
