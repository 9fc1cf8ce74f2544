"""Reading the trips, the places and the links of the sources, and passing over the rest."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from reference.errors import InputError
from trsp.files.messages import some, some_quoted
from trsp.importers.decoding.headings import ENDS
from trsp.importers.decoding.opening import (
    OTHER_SUFFIXES,
    PLAIN_SUFFIXES,
    Frame,
)
from trsp.importers.decoding.sheets import Sheet
from trsp.importers.decoding.squares import read_square, square_labels
from trsp.importers.decoding.tables import COORDINATES, NONE, Header
from trsp.importers.settings import Settings
from trsp.importers.sources.entries import Entry, entries_of
from trsp.importers.sources.kinds import find_by_ids, tell_links_from_trips, tell_streets_from_trips
from trsp.importers.sources.place_tables import (
    PlaceTable,
    has_positions,
    read_places,
)
from trsp.importers.sources.trip_tables import (
    TripTable,
    has_coordinates,
    numbered_columns,
    read_by_number,
    read_trips,
    usable,
)
from trsp.importers.sources.weights import require_weighted_alike

_ADVICE = (
    "Name the columns with --origin and --destination, each LON,LAT or one column of ids or "
    "points: by heading or, if there is no header, by number, as in --origin 2,3 --destination 4,5"
)


@dataclass
class Sorted:
    """What the sources supply."""

    trips: list[TripTable] = field(default_factory=list)
    places: list[PlaceTable] = field(default_factory=list)
    links: Header | None = None
    sheets: list[Sheet] = field(default_factory=list)
    """Those of the trips and the links."""
    notes: list[str] = field(default_factory=list)


def sort(
    sources: Sequence[str | Frame], settings: Settings, candidates: Sequence[PlaceTable]
) -> Sorted:
    """Ids may also refer to the `candidates`."""
    found = Sorted()
    entries = entries_of(sources, settings, found.notes)
    tell_links_from_trips(entries, settings)
    tell_streets_from_trips(entries, settings)
    links = _first_rank(entries, "links")
    if len(links) > 1:
        names = some([x.sheet.name for x in links])
        raise InputError(f"there are {len(links)} link tables ({names}): name those of one network")
    found.links = links[0].header if links else None
    find_by_ids(entries, candidates, found.notes)
    trips = _without_copies(_first_rank(entries, "trips"), found.notes)
    _require_trips(entries, trips, settings)
    places = [x for x in entries if x.kind == "places" and (links or has_positions(x.header))]
    found.places = _places(places, bool(links), found.notes)
    listed = bool(found.places or links)
    for entry in trips:
        if entry.square:
            table = read_square(entry.square, "trip", settings.table)
            found.trips.append(usable(table, settings, True, bool(links)))
        elif numbered_columns(settings):
            found.trips.append(read_by_number(entry.sheet, settings, bool(links)))
        else:
            joins = listed or not (has_coordinates(entry.header) or "geometry" in entry.roles)
            found.trips.append(read_trips(entry.header, entry.roles, settings, joins, bool(links)))
    require_weighted_alike([(own.table, own.unweighted) for own in found.trips])
    found.sheets = [x.sheet for x in (*trips, *links)]
    found.notes += [_passed_over(x, trips) for x in entries if x not in (*trips, *links, *places)]
    return found


def _first_rank(entries: Sequence[Entry], kind: str) -> list[Entry]:
    found = [x for x in entries if x.kind == kind]
    rank = min((x.rank for x in found), default=0)
    return [x for x in found if x.rank == rank][: 1 if rank == 2 else None]


def _without_copies(trips: Sequence[Entry], notes: list[str]) -> list[Entry]:
    """A folder or an archive may hold the same trips twice, in two formats or under two names."""
    kept: list[Entry] = []
    for entry in trips:
        sheet = entry.sheet
        for other in (x.sheet for x in kept):
            same = other.contents.lines.blocks == sheet.contents.lines.blocks
            as_long = len(other.contents.lines) == len(sheet.contents.lines)
            if not sheet.named and (same or (as_long and _stem(sheet.name) == _stem(other.name))):
                notes.append(
                    f"{sheet.name}: taken for a copy of {other.name}, so not counted again"
                )
                entry.kind = "copy"
                break
            notes += [f"{sheet.name}: the same as {other.name}, and counted again"] * same
        else:
            kept.append(entry)
    return kept


def _stem(name: str) -> str:
    """Without the suffixes of formats. In `trips.jan.csv`, `.jan` is none."""
    stem, suffix = os.path.splitext(name.lower())
    return _stem(stem) if suffix in (*PLAIN_SUFFIXES, *OTHER_SUFFIXES) else stem + suffix


def _require_trips(entries: Sequence[Entry], trips: Sequence[Entry], settings: Settings) -> None:
    typed = settings.table.columns
    headers = [x.header for x in entries if not x.square]
    for role in () if numbered_columns(settings) or not headers else (*ENDS, *COORDINATES):
        if typed.get(role, (NONE,)) != (NONE,) and not any(x.typed(role) for x in headers):
            raise InputError((trips[0].header if trips else headers[0]).lacks(typed[role][0]))
    months = {re.sub(r"\d+", "", x.sheet.name) for x in trips}
    for entry in entries:
        sheet = entry.sheet
        unplaced = entry.kind == "places" and not has_positions(entry.header)
        unknown = not entry.kind or (unplaced and not any(x.kind == "links" for x in entries))
        is_month = entry.rank < 2 and re.sub(r"\d+", "", sheet.name) in months
        if (unknown and is_month) or (sheet.named and not entry.kind):
            _require_no_square(entry, entries)
            raise InputError(
                f"{sheet.name}: found no header of trips or places; {entry.header.listing}. "
                f"{_ADVICE}"
            )
    for entry in () if trips else (x for x in entries if not x.kind):
        _require_no_square(entry, entries)
    if not trips:
        seen = [f"{x.sheet.name} has {x.kind or 'no known header'}" for x in entries]
        more = " If the links are trips, give --weight none." * any(
            x.kind == "links" for x in entries
        )
        listing = f"; {entries[0].header.listing}" if len(entries) == 1 else ""
        raise InputError(
            f"found no table of trips: {some(seen) or 'no file is read'}{listing}.{more} {_ADVICE}"
        )


def _require_no_square(entry: Entry, entries: Sequence[Entry]) -> None:
    sheet, places = entry.sheet, [x.sheet.name for x in entries if x.kind == "places"]
    if entry.fault:
        raise InputError(f"{sheet.name}: this is a matrix, but {entry.fault}")
    if labels := square_labels(sheet):
        raise InputError(
            f"{sheet.name}: this is a matrix, but {some_quoted(labels, 3)} are no ids "
            f"or names in {some(places) or 'any other source'}: add a file of these places"
        )


def _places(entries: Sequence[Entry], network: bool, notes: list[str]) -> list[PlaceTable]:
    found = []
    for entry in sorted(entries, key=lambda x: x.rank):
        try:
            found.append(read_places(entry.header, as_stops=not network))
        except InputError as error:
            if entry.sheet.named:
                raise
            notes.append(f"{error}; so it was passed over")
    return found


def _passed_over(entry: Entry, trips: Sequence[Entry]) -> str:
    if entry.kind == "copy" or entry.sheet.later:
        return ""
    if entry.kind == "places" and entry.sheet.named:
        raise InputError(
            f"{entry.sheet.name}: the places have no coordinates, and there are no links between "
            f"them; {entry.header.listing}. Name them with --column x=COLUMN --column y=COLUMN"
        )
    reason = {
        "": "it has no known header",
        "streets": "its lines have no riders; if they are streets, give it with --streets",
        "places": "its places have no coordinates",
        "links": "another file has the links",
        "trips": f"the trips are in {trips[0].sheet.name}; name it beside the folder to add it",
    }[entry.kind]
    return f"{entry.sheet.name}: passed over, as {reason}"
