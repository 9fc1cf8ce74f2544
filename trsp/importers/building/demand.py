"""The rows of trips: reading them, sampling them, and merging equal ones."""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import repeat
from typing import TypeVar

import numpy as np

from reference.errors import InputError, TooLargeError
from reference.instance import Trip
from reference.numbers import ONE, ZERO
from trsp.engine.progress import report
from trsp.files import fields
from trsp.files.messages import counted, quoted
from trsp.importers.building.matrix_rows import read_square
from trsp.importers.building.rows import SHAPES, TOO_LONG, TOO_SHORT, Table
from trsp.importers.decoding import geometry
from trsp.importers.resolving.reading import TableReading
from trsp.importers.settings import COORDINATES, Settings

T = TypeVar("T")

MISSING = frozenset(("", "na", "n/a", "nan", "null", "none", "\\n", "-", "unknown"))
"""What tables write for an id that they do not know."""
_POSITIONS = (*COORDINATES, *SHAPES)


def read_trips(reading: TableReading, network: bool = False) -> Table:
    """The rows that have riders. Unless they look up their places, they also have positions."""
    required = ("weight",) if reading.ends else (*_POSITIONS, "weight")
    table = read_square(reading) if reading.square else Table.read(reading, required)
    reading.sheet.forget()
    for line, cell in zip(table.lines, table.columns.get("rider", ()), strict=False):
        if cell.casefold() in MISSING:
            raise InputError(
                f"{table.file}: line {line}: the rider's id is missing ({quoted(cell)}): give "
                "every row one, or leave out --rider-column"
            )
    if "weight" in table.columns:
        table.keep_weighted(negative_is_error=network)
        unread = ("the weight is no number", table.emptiness("weight"), TOO_LONG, TOO_SHORT)
        if count := sum(x.reason in unread for x in table.skipped):
            table.note(
                f"the riders of {counted(count, 'skipped row')} cannot be read, so no count of "
                "lost riders includes them"
            )
    if table.columns.keys() & _POSITIONS:
        _place_ends(table, drop=not reading.ends)
    if not table.lines:
        raise table.unusable()
    return table


def _place_ends(table: Table, drop: bool) -> None:
    table.pairs, roles = np.empty((len(table.lines), 4)), list(COORDINATES)
    if axes := [role for role in COORDINATES if role in table.columns]:
        table.pairs[:, list(map(COORDINATES.index, axes))] = table.coordinates(axes)
    for role, at in SHAPES.items():
        if (cells := table.columns.get(role)) is not None:
            place = geometry.line_ends if role == "geometry" else geometry.centres
            table.pairs[:, at] = place(geometry.shapes_of(cells))
            roles = [role if i in at else x for i, x in enumerate(roles)]
    faulty = np.flatnonzero(np.isnan(table.pairs).any(axis=1)).tolist() if drop else []
    for i in faulty:
        role = roles[np.isnan(table.pairs[i]).argmax()]
        fault = "the geometry is no line" if role == "geometry" else "an end is no point or polygon"
        table.lose(
            i, "a coordinate is no number" if role in axes else fault, table.columns[role][i]
        )
    table.drop(faulty)


def weights(table: Table, rows: Sequence[int]) -> Iterator[Fraction]:
    if (cells := table.columns.get("weight")) is None:
        return repeat(ONE, len(rows))
    return (table.weight_of(cells[i]) or ONE for i in rows)


def trips_of(table: Table, rows: Sequence[int], ends: Sequence[str]) -> Iterator[Trip]:
    """Two `ends` for each row. With a rider's id, a weight is how often that one travels."""
    if (ids := table.columns.get("rider")) is None:
        return map(Trip, ends[::2], ends[1::2], weights(table, rows))
    found = zip(rows, ends[::2], ends[1::2], weights(table, rows), strict=True)
    return (Trip(p, q, rider_id=ids[i], frequency=weight) for i, p, q, weight in found)


def segments(table: Table, rows: Sequence[int]) -> list[str]:
    """The value that each row has in the column by which riders are grouped, if there is one."""
    cells = table.columns.get("segment")
    return [cells[i] or "(empty)" for i in rows] if cells else []


def grouped(rows: Iterable[tuple[Trip, str]]) -> dict[str, dict[tuple[str, str], Fraction]]:
    found: dict[str, dict[tuple[str, str], Fraction]] = {}
    for trip, segment in rows:
        riders, ends = found.setdefault(segment, {}), (trip.origin, trip.destination)
        riders[ends] = riders.get(ends, ZERO) + trip.riders
    return found


def sampled(rows: Sequence[T], settings: Settings) -> list[T]:
    """`settings.sample` rows in file order, each as likely as any other, or all without one."""
    if settings.sample is None:
        return list(rows)
    if not 1 <= settings.sample <= len(rows):
        raise InputError(
            f"--sample must be from 1 to the {len(rows):,} usable trips, not {settings.sample}"
        )
    # Of the generator's methods, only random() is promised to be alike in every Python version.
    generator = random.Random(settings.seed)
    draws = np.fromiter(iter(generator.random, None), np.float64, len(rows))
    return [rows[i] for i in np.sort(np.argsort(draws, kind="stable")[: settings.sample]).tolist()]


def merged(trips: Iterable[Trip]) -> list[Trip]:
    """One trip for each origin, destination and id of a rider, in order of appearance."""
    first: dict[tuple[str, str, str | None], Trip] = {}
    totals: dict[tuple[str, str, str | None], Fraction] = {}
    for done, trip in enumerate(trips):
        if done % 2**14 == 0:
            report("merging equal trips", done, None)
        key = trip.origin, trip.destination, trip.rider_id
        if key in first:
            totals[key] = totals.get(key, _amount(first[key])) + _amount(trip)
        else:
            first[key] = trip
    require_at_most(len(first), fields.MAX_TRIPS, "different trips")
    for key, total in totals.items():
        trip = first[key]
        first[key] = Trip(*key[:2], total) if key[2] is None else replace(trip, frequency=total)
    return list(first.values())


def _amount(trip: Trip) -> Fraction:
    return trip.riders if trip.rider_id is None else trip.frequency


def endpoints(trips: Iterable[Trip]) -> list[str]:
    return list(dict.fromkeys(p for trip in trips for p in (trip.origin, trip.destination)))


def require_at_most(
    count: int, limit: int, what: str, advice: str = "take fewer with --sample"
) -> None:
    """The limits of an instance file are checked as soon as it is known what would be written."""
    if count > limit:
        raise TooLargeError(f"{count:,} {what} are past the limit of {limit:,}: {advice}")
