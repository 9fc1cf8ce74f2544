"""What the sources hold: their family, their tables, and those that are passed over unweighed."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from enum import Enum

from reference.errors import InputError
from trsp.files.messages import quoted, some, some_quoted
from trsp.importers.decoding.formats import (
    OTHER_SUFFIXES,
    PLAIN_SUFFIXES,
    UNREAD_SUFFIXES,
    files_in,
    sheets_of,
)
from trsp.importers.decoding.glances import first_lines, is_p_median
from trsp.importers.decoding.sheets import Sheet
from trsp.importers.decoding.tables import split, top_lines
from trsp.importers.resolving.profiles import Basis, Choice, Profile, numbered, profile_of
from trsp.importers.resolving.reading import TableReading
from trsp.importers.resolving.roles import (
    axes_by_values,
    end_roles,
    place_reading,
    positions_of_ends,
)
from trsp.importers.resolving.table_layouts import (
    AUTHORS_POINTS,
    AUTHORS_TRIPS,
    COMPARISON,
    EXPORT,
    PRINTED,
    Kind,
)
from trsp.importers.settings import Settings, Source

_TNTP_NAME = re.compile(r"(net|trips|nodes?)\.(tntp|txt)$", re.IGNORECASE)


class Family(Enum):
    AUTHORS = "the authors' layout"
    INSTANCE = "an instance file"
    TNTP = "TNTP files"
    P_MEDIAN = "a p-median file"
    TABLES = "tables"


def family_of(sources: Sequence[Source], settings: Settings) -> tuple[Family, list[str], list[str]]:
    """The family, its files, and notes on those that are passed over."""
    paths, suffixes = [x for x in sources if isinstance(x, str)], (*PLAIN_SUFFIXES, ".tntp", ".npz")
    files = [x for y in paths for x in files_in(y, suffixes)]
    for i, file in enumerate(files):
        if not os.path.exists(file):
            raise InputError(f"{file}: no such file")
        if any(os.path.samefile(file, other) for other in files[:i]):
            raise InputError(f"{file}: the file is given twice")
        if file.lower().endswith(".graphml"):
            raise InputError(f"{file}: a street network has no trips: give it with --streets")
    starts = list(map(first_lines, files)) if paths == list(sources) else []
    kinds = {os.path.splitext(file)[1].lower() for file in files}
    if ".npz" in kinds:
        return Family.AUTHORS, files, []
    if len(starts) == 1 and _is_instance("\n".join(starts[0])):
        return Family.INSTANCE, files, []
    if ".tntp" in kinds or any(x.upper().startswith("<NUMBER OF") for xs in starts for x in xs):
        # A published folder also holds notes and a file of equilibrium flows.
        own = [x for x in files if x in paths or _TNTP_NAME.search(x)]
        return Family.TNTP, own, [f"{x}: passed over" for x in files if x not in own]
    if starts and not numbered(settings) and all(map(is_p_median, starts)):
        return Family.P_MEDIAN, files, []
    return Family.TABLES, files, []


def _is_instance(start: str) -> bool:
    keyed = start.startswith("{") and re.search('"(format|stops|trips|walk)"', start)
    other = re.search('"(features|geometry|stations|lat|latitude|origin)"', start)
    return '"trsp-instance/' in start or bool(keyed and not other)


_PROSE = re.compile(r"(read_?me|licen[cs]e)[\w -]*(\.(txt|md))?$", re.IGNORECASE)
_UNSPLIT = "\x02"
"""A delimiter that no line has."""


@contextmanager
def passing_over(notes: list[str], unless: bool = False) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if unless:
            raise
        notes.append(f"{error}; so it was passed over")


def inventory(sources: Sequence[Source], settings: Settings) -> tuple[list[Profile], list[str]]:
    """The tables in the order of their ranks, and notes on what was passed over."""
    folders = [x for x in sources if isinstance(x, str) and os.path.isdir(x)]
    inner = [x.path for y in folders for x in os.scandir(y) if x.is_dir() and x.name[0] != "."]
    notes, tables = [f"passed over the folders {some(sorted(inner))}"] if inner else [], []

    def add(sheets: Iterable[Sheet]) -> None:
        for sheet in sheets:
            if _PROSE.match(os.path.basename(sheet.name)):
                notes.append(f"{sheet.name}: passed over")
                continue
            needed = sheet.named or (not any(sheet.rank) and bool(top_lines(sheet)))
            with passing_over([] if sheet.later else notes, unless=needed):
                tables.append(profile_of(sheet, settings))

    sheets: list[Sheet] = []
    for source in sources:
        if source in folders:
            plain = files_in(str(source), PLAIN_SUFFIXES)
            sheets += [replace(x, named=False) for y in plain for x in sheets_of(y, settings)]
        else:
            sheets += sheets_of(source, settings)
    titles = [x.title for x in sheets if x.title]
    if settings.sheet and titles and settings.sheet.casefold() not in map(str.casefold, titles):
        raise InputError(f"--sheet must name one of {some_quoted(titles, 12)}")
    add(x for x in sheets if not x.later)
    files = [x for y in folders for x in files_in(y, (*OTHER_SUFFIXES, *UNREAD_SUFFIXES))]
    by_number = "origin-x" in numbered(settings)
    if any(by_number or positions_of_ends(x) for x in tables if not is_ours(x)):
        # Trips with coordinates need nothing more.
        notes += [f"{x}: passed over; to read it too, name it beside the folder" for x in files]
    else:
        for file in files:
            with passing_over(notes):
                more = [replace(x, named=False, spare=True) for x in sheets_of(file, settings)]
                sheets += more
                add(x for x in more if not x.later)
        add(x for x in sheets if x.later)
    ours = _unwanted_exports(tables)
    notes += [f"{x.sheet.name}: passed over, as trsp wrote it" for x in ours]
    return [x for x in tables if x not in ours], notes


def is_ours(table: Profile) -> bool:
    formats = table.samples[0] if table.titles[:1] == ["format"] else []
    is_known = table.layout in (EXPORT, COMPARISON, PRINTED)
    return is_known or any(cell.startswith("trsp-") for cell in formats)


def _unwanted_exports(tables: Sequence[Profile]) -> list[Profile]:
    """An export repeats its sources, so it is data only in place of them."""
    ours, others = list(filter(is_ours, tables)), [x for x in tables if not is_ours(x)]
    exports = [x for x in ours if x.layout == EXPORT and (x.sheet.named or not others)]
    trips = [x for x in exports if end_roles(x)]
    wanted = []
    if trips and all(x.has_positions and not end_roles(x) for x in others):
        wanted.append(max(trips, key=lambda x: bool(positions_of_ends(x))))
    if (wanted or len(ours) == 1) and not any(x.has_positions for x in others):
        wanted += [x for x in exports if x not in trips][:1]
    return [x for x in ours if x not in wanted]


def sheet_remarks(sheet: Sheet) -> tuple[str, ...]:
    """What to say of the first sheet of a workbook, if others are not read."""
    remark = f"read the sheet {quoted(sheet.title)} of {len(sheet.titles)}; --sheet chooses another"
    return (remark,) if len(sheet.titles) > 1 else ()


def _stop_sheets(source: Source, settings: Settings, data: bytes | None) -> list[Sheet]:
    """Those of a file, a folder or an archive. Of a feed, that of its stops."""
    files: Sequence[Source] = [source]
    if isinstance(source, str) and os.path.isdir(source):
        data, listed = None, files_in(source, (*PLAIN_SUFFIXES, *OTHER_SUFFIXES))
        files = [x for x in listed if os.path.basename(x).lower() == "stops.txt"] or listed
    if not files:
        raise InputError(f"{source}: found no table in this folder")
    sheets = [sheet for file in files for sheet in sheets_of(file, settings, data)]
    return [x for x in sheets if os.path.basename(x.name).lower() == "stops.txt"] or sheets


def stop_readings(
    source: Source,
    settings: Settings,
    knows: Callable[[str], bool] | None = None,
    data: bytes | None = None,
) -> list[TableReading]:
    """The sheets that list places, but of one workbook only the first. `data` is the file, if read.

    A sheet of one column needs no header, nor does one that starts with a place that one `knows`.
    """
    found, faults = list[TableReading](), list[InputError]()
    for sheet in _stop_sheets(source, settings, data):
        if sheet.later and any(x.sheet.titles is sheet.titles for x in found):
            continue
        try:
            found.append(_stop_reading(profile_of(sheet, settings), knows))
        except InputError as error:
            faults.append(error)
    if not found:
        raise faults[0]
    # Of exports, the stops alone say most.
    tables = [x.header for x in found]
    ours = sorted(filter(is_ours, tables), key=lambda x: x.has("from", "to"))
    unread = ours[1:] if len(ours) == len(tables) else ours
    passed = [f"{x.sheet.name}: trsp wrote it" for x in unread] + list(map(str, faults))
    first, *rest = (x for x in found if x.header not in unread)
    return [replace(first, remarks=(*first.remarks, *(f"passed over {x}" for x in passed))), *rest]


def _stop_reading(table: Profile, knows: Callable[[str], bool] | None) -> TableReading:
    sheet = table.sheet
    if table.layout == COMPARISON:
        raise table.fault("it compares several plans, and stops.csv has the one")
    above = (" ".join(split(x, _UNSPLIT)) for n, x in top_lines(sheet) if n <= table.line)
    known = knows is not None and any(map(knows, above))
    bare = not table.lists_places and (knows is not None or len(table.titles) == 1)
    if sheet.named and sheet.contents.form == "text" and (known or bare):
        table = Profile(sheet, 0, _UNSPLIT, ["name"], replace(table.settings, columns={}))
    reading = place_reading(table, Kind.STOP, None if table.lists_places else axes_by_values(table))
    return replace(reading, remarks=(*reading.remarks, *sheet_remarks(sheet)))


def authors_readings(
    files: Sequence[str], settings: Settings
) -> tuple[TableReading, TableReading, list[str]]:
    """The trips and the points of the authors' layout, and notes on the other files."""
    tables, found = [profile_of(sheets_of(x, settings)[0], settings) for x in files], []
    for layout, kind, more in ((AUTHORS_TRIPS, Kind.TRIP, ""), (AUTHORS_POINTS, Kind.POINT, "xy")):
        fitting = [x for x in tables if x.layout == layout or all(map(x.typed, layout.roles))]
        if len(fitting) != 1:
            raise InputError(
                f"{some(files) or 'the matrices'}: expected one table with the headings "
                f"{layout.marks}, but found {len(fitting)}"
            )
        found.append(TableReading(fitting[0], kind, fitting[0].choose(*layout.roles, *more)))
    trips, points = found
    others = (x.sheet.name for x in tables if x not in (trips.header, points.header))
    return trips, points, [f"{name}: passed over, as it has no known header" for name in others]


def street_reading(sheets: Sequence[Sheet], settings: Settings) -> TableReading:
    for table in (profile_of(sheet, settings) for sheet in sheets):
        if table.shapes is not None and table.shape(table.shapes) == "linestring":
            # The flags for columns speak of the trips and their places.
            named = replace(table, settings=Settings()).choose("name", needed=False)
            return TableReading(
                table, Kind.STREET, {"geometry": Choice(table.shapes, Basis.VALUES), **named}
            )
    raise InputError(
        f"{sheets[0].name}: --streets takes GraphML as OSMnx saves it, or lines in GeoJSON, a "
        "GeoPackage or a shapefile, and this has no lines"
    )
