"""Where each trip starts and ends, in whole metres in a plane around the trips."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import floor, hypot

import numpy as np
from numpy.typing import NDArray

from reference.errors import InputError
from trsp.files.messages import located, some
from trsp.importers.building.projection import (
    DEGREES,
    PLANE,
    Pairs,
    Plane,
    Position,
    assume_degrees,
    in_degrees,
    plane_around,
    require_alike,
)
from trsp.importers.building.stations import DRIFT, drift_notes, stations, steadied
from trsp.importers.decoding.headings import ENDS
from trsp.importers.settings import Settings
from trsp.importers.sources.joining import joined
from trsp.importers.sources.place_tables import PlaceTable
from trsp.importers.sources.trip_tables import NAMES, TripTable

FAR = 100_000
"""Metres from the middle of the trips, beyond which a point is taken to be out of town."""

Integers = NDArray[np.int64]


@dataclass
class Journeys:
    """The rows of all tables, numbered through. Row i starts at end 2i and stops at end 2i+1."""

    tables: list[TripTable]
    plane: Plane
    middle: Position
    metres: Pairs
    places: Integers
    """For each end, the number of its place among those that are listed, if not negative."""
    usable: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    notes: list[str] = field(default_factory=list)

    def by_table(self, numbers: Integers, to_a_row: int) -> Iterator[tuple[TripTable, list[int]]]:
        """Each table, with its share of some ascending rows or ends, as it numbers them."""
        start = 0
        for own in self.tables:
            stop = start + to_a_row * len(own.table.lines)
            yield own, (numbers[(start <= numbers) & (numbers < stop)] - start).tolist()
            start = stop

    def apart(self, at: Sequence[float]) -> float:
        return hypot(at[0] - self.middle[0], at[1] - self.middle[1])


def locate(tables: list[TripTable], listed: Sequence[PlaceTable], settings: Settings) -> Journeys:
    """An end lies at its listed place, or else at its own coordinates.

    The coordinates of the places that are used become degrees.
    """
    places = np.concatenate(
        [
            joined(x, listed, "place") if listed else np.full(2 * len(x.table.lines), -1)
            for x in tables
        ]
    )
    used = [x for x in listed if x.used or x.header.sheet.named]
    crs, zero = _to_degrees(tables, used, settings)
    pairs = np.concatenate(list(map(_own_pairs, tables)))
    # The ends that have both a listed place and coordinates of their own.
    both = np.flatnonzero((places >= 0) & ~np.isnan(pairs[:, 0]) & ~zero)
    unused, files = pairs[both], some([own.table.file for own in tables])
    if listed:
        at = np.concatenate([x.pairs for x in listed if x.pairs is not None])
        pairs[places >= 0] = at[places[places >= 0]]
        zero[places >= 0] = np.concatenate([x.zero for x in listed])[places[places >= 0]]
    with located(files):
        plane = plane_around(pairs, crs)
        metres = plane.project(pairs, crs)
        gaps = np.hypot(*(plane.project(unused, crs) - metres[both]).T)
    del pairs
    middle = (0, 0) if plane.crs else _median(metres[~np.isnan(metres[:, 0])])
    journeys = Journeys(tables, plane, middle, metres, places)
    if len(gaps := gaps[gaps > DRIFT]):
        journeys.notes.append(
            f"{files}: ends were put at their listed places, {len(gaps):,} of them over {DRIFT} m "
            f"and up to {gaps.max():,.0f} m from their own coordinates; without the file of "
            "places, those count"
        )
    _keep_usable(journeys, zero & (crs != PLANE), settings)
    _steady(journeys)
    return journeys


def _own_pairs(own: TripTable) -> Pairs:
    return np.full((2 * len(own.table.lines), 2), np.nan) if own.pairs is None else own.pairs


def _to_degrees(
    tables: Sequence[TripTable],
    used: Sequence[PlaceTable],
    settings: Settings,
) -> tuple[str, NDArray[np.bool_]]:
    """`DEGREES` or `PLANE`, and which ends were at (0, 0). A file's own system holds unless all
    files name theirs, so that `--crs` would have no effect."""
    holders: list[TripTable | PlaceTable] = [*(x for x in tables if x.pairs is not None), *used]
    overruled = settings.crs and all(x.table.crs for x in holders)
    swapped = [x for x in holders if isinstance(x, TripTable)] or holders
    for holder in swapped if settings.swap_axes else ():
        holder.pairs = None if holder.pairs is None else holder.pairs[:, ::-1]
    zero = [
        np.zeros(2 * len(x.table.lines), bool) if x.pairs is None else ~x.pairs.any(axis=1)
        for x in tables
    ]
    advice, systems = f"{'leave out' if settings.swap_axes else 'give'} --swap-axes", []
    for holder in holders:
        assert holder.pairs is not None
        given = settings.candidates_crs if holder.table.kind == "stop" else None
        crs = given or (None if overruled else holder.table.crs) or settings.crs
        if overruled and crs != holder.table.crs:
            holder.table.note("--crs was followed, though the file names its own system")
        with located(holder.table.file):
            systems.append(crs or assume_degrees(holder.pairs, "--crs", advice))
            holder.pairs = in_degrees(holder.pairs, systems[-1])
    require_alike(systems)
    crs = PLANE if PLANE in systems else DEGREES
    for places in used:
        places.crs = crs
    return crs, np.concatenate(zero)


def _keep_usable(journeys: Journeys, zero: NDArray[np.bool_], settings: Settings) -> None:
    metres, tables = journeys.metres, [own.table for own in journeys.tables]
    placed = ~np.isnan(metres[:, 0])
    # Devices without a fix record zeros.
    lost = zero & (np.hypot(*metres.T) > FAR)
    squares = ((np.nan_to_num(metres).astype(np.int64) - journeys.middle) ** 2).sum(axis=1)
    reach = np.sqrt(squares[placed & ~lost])
    if settings.crs is None and len(reach) and np.median(reach) > 3 * FAR:
        raise InputError(
            f"{some([table.file for table in tables])}: read as degrees, half the endpoints are "
            f"over {np.median(reach) / 1000:,.0f} km from the middle: give --crs {PLANE} if they "
            f"are metres, or --crs {DEGREES} if they are right"
        )
    radius = FAR if settings.within is None else 1000 * settings.within
    nowhere, unfixed, outside = (
        x[::2] | x[1::2] for x in (~placed, lost, squares > min(floor(radius**2), 2**62))
    )
    skipped = nowhere | unfixed | (outside & (settings.within is not None))
    journeys.usable = np.flatnonzero(~skipped)
    far: dict[str, list[str]] = {}
    remarkable = np.flatnonzero(skipped | outside)
    rows = ((own.table, i) for own, rows in journeys.by_table(remarkable, 1) for i in rows)
    for row, (table, i) in zip(remarkable.tolist(), rows, strict=True):
        if nowhere[row]:
            table.lose(i, "a coordinate is out of range")
        elif unfixed[row]:
            table.lose(i, "an endpoint is at (0, 0), which stands for no position")
        else:
            km = max(map(journeys.apart, metres[2 * row : 2 * row + 2].tolist())) / 1000
            if skipped[row]:
                table.lose(i, "an endpoint is beyond --within", f"{km:,.1f} km")
            else:
                far.setdefault(table.file, []).append(f"line {table.lines[i]} ({km:,.0f} km)")
    if skipped.all():
        raise tables[0].unusable()
    for table in (table for table in tables if table.file in far):
        table.note(
            f"kept trips that reach over {FAR // 1000} km from the middle, "
            f"which --within KM would skip: {some(far[table.file])}"
        )


def _steady(journeys: Journeys) -> None:
    """Ends with the same id are one station, in whichever file they stand."""
    named = not any(set(ENDS) <= set(own.table.columns) for own in journeys.tables)
    roles, cells, codes = NAMES if named else ENDS, [""], []
    for own in journeys.tables:
        if own.pairs is None or not set(roles) <= set(own.table.columns):
            codes.append(np.zeros(2 * len(own.table.lines), np.int64))
        else:
            different, numbers = own.table.codes(roles)
            codes.append(numbers.ravel() + len(cells))
            cells += different
    if len(cells) == 1:
        return
    ids, numbers = stations(cells)
    free = np.zeros(len(journeys.places), bool)
    free[2 * journeys.usable] = free[2 * journeys.usable + 1] = True
    owners = np.where(free & (journeys.places < 0), numbers[np.concatenate(codes)], -1)
    metres, moved, apart = steadied(journeys.metres, owners)
    journeys.metres = journeys.metres if named else metres
    files = some([own.table.file for own in journeys.tables], 3)
    journeys.notes += [f"{files}: {note}" for note in drift_notes(ids, moved, apart, named)]


def _median(points: Pairs) -> Position:
    x, y = np.median(points, axis=0) if len(points) else (0, 0)
    return int(x), int(y)
