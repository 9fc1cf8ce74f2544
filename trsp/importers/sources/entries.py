"""The sheets of the sources, each with the kind of table that its header shows."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from reference.errors import InputError
from trsp.files.messages import some, some_quoted
from trsp.importers.decoding.headings import ENDS, key
from trsp.importers.decoding.opening import (
    OTHER_SUFFIXES,
    PLAIN_SUFFIXES,
    UNREAD_SUFFIXES,
    Frame,
    folder_files,
    sheets_of,
)
from trsp.importers.decoding.sheets import Sheet
from trsp.importers.decoding.squares import Square
from trsp.importers.decoding.tables import COORDINATES, Header, find_header
from trsp.importers.settings import Settings
from trsp.importers.sources.links import cost_column
from trsp.importers.sources.place_tables import (
    is_place_table,
)
from trsp.importers.sources.trip_tables import (
    end_columns,
    has_coordinates,
    numbered_columns,
)

_PROSE = re.compile(r"(read_?me|licen[cs]e)[\w -]*(\.(txt|md))?$", re.IGNORECASE)
_OF_A_TRIP = re.compile(r"station|zone|taz|location|terminal|pickup|home|tract|area")


@dataclass(eq=False)
class Entry:
    """A sheet. Of trips and of links, only those of the first `rank` that has any are read."""

    header: Header
    rank: int
    kind: str = ""
    roles: dict[str, int] = field(default_factory=dict)
    square: Square | None = None
    fault: str = ""
    """Why it is not read as a matrix, though it has places along its top and its side."""

    @property
    def sheet(self) -> Sheet:
        return self.header.sheet


def entries_of(sources: Sequence[str | Frame], settings: Settings, notes: list[str]) -> list[Entry]:
    """Rank 0 is for what was named and a folder's plain tables, 1 for its other files, and 2 for
    the further sheets of a workbook. Trips with coordinates need none of the later ranks."""
    folders = [x for x in sources if isinstance(x, str) and os.path.isdir(x)]
    first = [
        sheet
        for source in sources
        for file in (folder_files(str(source), PLAIN_SUFFIXES) if source in folders else [source])
        for sheet in sheets_of(file, settings.table, named=source not in folders)
    ]
    titles, wanted = [x.title for x in first if x.title], settings.table.sheet
    if wanted and titles and wanted.casefold() not in map(str.casefold, titles):
        raise InputError(f"--sheet must name one of {some_quoted(titles, 12)}")
    entries = _classified((x for x in first if not x.later), 0, settings, notes)
    others = [x for y in folders for x in folder_files(y, (*OTHER_SUFFIXES, *UNREAD_SUFFIXES))]
    later = [x for x in first if x.later]
    inner = [x.path for y in folders for x in os.scandir(y) if x.is_dir() and x.name[0] != "."]
    notes += [f"passed over the folders {some(sorted(inner))}"] * bool(inner)
    if any(x.kind == "trips" and _stands_alone(x, settings) for x in entries):
        notes += [f"{x}: passed over; to read it too, name it beside the folder" for x in others]
        return entries
    for file in others:
        try:
            sheets = sheets_of(file, settings.table, named=False)
        except InputError as error:
            notes.append(f"{error}; so it was passed over")
        else:
            entries += _classified((x for x in sheets if not x.later), 1, settings, notes)
            later += [x for x in sheets if x.later]
    return entries + _classified(later, 2, settings, notes)


def _stands_alone(entry: Entry, settings: Settings) -> bool:
    return COORDINATES[0] in numbered_columns(settings) or has_coordinates(entry.header)


def _classified(
    sheets: Iterable[Sheet], rank: int, settings: Settings, notes: list[str]
) -> list[Entry]:
    entries = []
    for sheet in sheets:
        if _PROSE.match(os.path.basename(sheet.name)):
            notes.append(f"{sheet.name}: passed over")
            continue
        try:
            entry = Entry(find_header(sheet, settings.table), rank)
        except InputError as error:
            if sheet.named or (rank == 0 and "is empty" not in str(error)):
                raise
            notes += [f"{error}; so it was passed over"] * (rank < 2)
            continue
        header, numbered = entry.header, numbered_columns(settings)
        entry.roles = {} if numbered else end_columns(header)
        if numbered and (COORDINATES[0] in numbered or not is_place_table(header)):
            is_link = ENDS[0] in numbered and may_link(header, settings)
            entry.kind = "links" if is_link else "trips"
        elif entry.roles and has_coordinates(header):
            entry.kind = "trips"
        elif entry.roles or header.has("from", "to"):
            entry.kind = "pairs"
        elif is_place_table(header):
            entry.kind = "places"
        entries.append(entry)
    return entries


def may_link(header: Header, settings: Settings) -> bool:
    """A cost, and ends that are not those of a trip: a ride between stations has a duration too."""
    if not header.has("from", "to") or cost_column(header, settings.link_cost, guess=False) is None:
        return False
    ends = key(header.titles[header.matches("from")[0]])
    return bool(header.typed("cost") or header.typed("from")) or not _OF_A_TRIP.search(ends)
