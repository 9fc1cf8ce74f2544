"""Candidate stops: places with positions of their own, or a choice among known points."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import dist

import numpy as np

from reference.errors import InputError
from trsp.files.geography import Geography
from trsp.files.messages import located, quoted, some, some_quoted
from trsp.files.names import Directory, Index
from trsp.importers.building.projection import (
    DEGREES,
    PLANE,
    Position,
    assume_degrees,
    positions,
    projected,
)
from trsp.importers.settings import Settings
from trsp.importers.sources.joining import representative
from trsp.importers.sources.journeys import FAR, Journeys
from trsp.importers.sources.place_tables import PlaceTable

SAME_PLACE, SAME_NAME = 30, 250
"""Metres within which a place is a known point: by its position alone, and with its id or name."""


@dataclass(frozen=True, slots=True)
class Site:
    line: int
    label: str
    key: str
    at: Position | None
    fault: str | None


def sites(places: PlaceTable, journeys: Journeys, reach: float, settings: Settings) -> list[Site]:
    """One for each place. `reach` is how far from their middle the trips go."""
    assert places.pairs is not None
    places.guess_names()
    with located(places.table.file):
        given = settings.candidates_crs or places.table.crs
        crs = places.crs or given or (None if journeys.plane.crs else PLANE)
        crs = crs or assume_degrees(places.pairs, "--candidates-crs", "exchange them in this file")
        placed = positions(journeys.plane.project(places.pairs, crs))
        nearest = min((journeys.apart(at) for at in placed if at), default=0)
        if nearest > min(reach, 10 * FAR) + FAR:
            raise InputError(
                f"the nearest candidate is {nearest / 1000:,.0f} km from the middle of the trips: "
                "check --crs and --candidates-crs, or give --swap-axes if the trips' latitude and "
                "longitude are swapped"
            )

    def fault(at: Position | None, zero: bool) -> str | None:
        if at is None:
            return "a coordinate is out of range"
        if zero and crs != PLANE and journeys.apart(at) > FAR:
            return "the stop is at (0, 0), which stands for no position"
        beyond = settings.within is not None and journeys.apart(at) > 1000 * settings.within
        return "the stop is beyond --within" if beyond else None

    faults = list(map(fault, placed, places.zero.tolist()))
    if places.table.kind == "place":
        for rows in Index((key, i) for i, key in enumerate(places.ids)).exact.values():
            for i in set(rows) - {representative(rows, places)}:
                faults[i] = "another row has the same id"
    found = list(map(Site, places.lines, places.labels, places.ids, placed, faults))
    if far := [x for x in found if x.at and not x.fault and journeys.apart(x.at) > reach + FAR]:
        places.table.note(
            f"kept places that lie over {FAR // 1000} km beyond the trips, "
            f"which --within KM would skip: {some([f'line {x.line}' for x in far])}"
        )
    return found


def recognised(
    places: PlaceTable,
    directory: Directory,
    geography: Geography | None,
    crs: str | None = None,
    *,
    explain: bool = False,
) -> Iterator[str | InputError]:
    """For each place, the known point that it is, or the reason why there is none.

    Its id counts first, then its name, and then its position, which also vetoes the other two.
    Only with `explain` does a reason suggest a spelling, which takes a pass over all the names.
    """
    known = {} if geography is None else geography.positions
    known = {stop: known[stop] for stop in directory.stops if stop in known}
    names, spots = list(known), np.array(list(known.values()), np.float64).reshape(-1, 2)
    places.guess_names()
    placed = _in_plane_of(geography, places, crs)
    for key, name, at in zip(places.ids, places.column("name"), placed, strict=True):
        named = namesakes(directory, name) if at and known else directory.find(name)
        options = [directory.by_id.find(key), named, directory.find(key)]
        options = [x for x, text in zip(options, (key, name, key), strict=True) if text]
        if at and known:
            options = [_near(x, at, known) for x in options]
            gaps = np.hypot(*(spots - at).T)
            options.append([names[gaps.argmin()]] * bool(gaps.min() <= SAME_PLACE))
        if len(found := next(filter(None, options), [])) == 1:
            yield found[0]
        elif at and known and not found:
            yield InputError(f"no candidate stop lies at {quoted(name or key or 'this position')}")
        else:
            yield InputError(directory.fault(name or key, found) if explain else "no one point")


def namesakes(directory: Directory, name: str) -> list[str]:
    """With `High Street`, a file of stops may mean the one that was numbered `High Street (2)`."""
    found = directory.find(name)
    while found and (twin := directory.by_name.exact.get(f"{found[0]} ({len(found) + 1})")):
        found = found + twin
    return found


def _near(stops: Sequence[str], at: Position, known: Mapping[str, Sequence[float]]) -> list[str]:
    gaps = {stop: dist(known.get(stop, at), at) for stop in stops}
    return [stop for stop, gap in gaps.items() if gap == min(gaps.values()) <= SAME_NAME]


def _in_plane_of(
    geography: Geography | None, places: PlaceTable, crs: str | None
) -> Sequence[Position | None]:
    """Coordinates that cannot be compared with the instance's count as none."""
    if places.pairs is not None and geography is not None and geography.crs is not None:
        crs = crs or places.table.crs
        if crs or (np.abs(places.pairs) <= (360, 90)).all():
            with located(places.table.file):
                return positions(projected(places.pairs, crs or DEGREES, geography.crs))
    return [None] * len(places.lines)


def chosen(
    tables: Sequence[PlaceTable],
    points: Collection[str],
    ids: Mapping[str, str],
    geography: Geography | None,
    settings: Settings,
) -> list[str]:
    """The points that these tables list. A row that names none is skipped."""
    stops, directory = [], Directory(list(points), ids) if tables else None
    for places in tables:
        assert directory is not None
        found = list(recognised(places, directory, geography, settings.candidates_crs))
        for line, label, stop in zip(places.lines, places.labels, found, strict=True):
            if isinstance(stop, str):
                stops.append(stop)
            else:
                places.table.skip(line, "it is no one point of the instance", label or None)
        if not any(isinstance(stop, str) for stop in found):
            raise places.table.unusable(f". The points are {some_quoted(points)}")
    return stops
