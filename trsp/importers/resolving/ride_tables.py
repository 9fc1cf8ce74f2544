"""The reading of a table of rides, once the candidate stops and the unit of the walk are known."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from reference.errors import InputError
from trsp.files.messages import quoted, some_quoted
from trsp.files.names import Directory
from trsp.importers.decoding.formats import feed_sheets, sheets_of
from trsp.importers.decoding.sheets import Sheet
from trsp.importers.decoding.tables import DELIMITERS, split, top_lines
from trsp.importers.resolving.headings import key, measure_of, words
from trsp.importers.resolving.inventory import sheet_remarks
from trsp.importers.resolving.profiles import Basis, Choice, Profile, profile_of
from trsp.importers.resolving.reading import TableReading
from trsp.importers.resolving.roles import cost_reading, place_reading, with_names
from trsp.importers.resolving.squares import cost_caption, square_labels, square_reading
from trsp.importers.resolving.table_layouts import CALLS, FEED, Kind
from trsp.importers.settings import NAMES, SECONDS, Settings


def ride_tables(settings: Settings) -> tuple[dict[str, TableReading], list[Profile]]:
    """Of `--transit-matrix`, the files by name if it is a GTFS feed, or else its tables."""
    if (source := settings.transit_matrix) is None:
        return {}, []
    if not (feed := feed_sheets(source, ("stops.txt", "stop_times.txt"), FEED, settings)):
        first, *others = sheets_of(source, settings)
        return {}, [profile_of(x, settings) for x in (first, *filter(top_lines, others))]
    plain = replace(settings, columns={})
    stops = profile_of(feed["stops.txt"], plain)
    if not stops.has("id", "x", "y"):
        raise stops.fault(f"expected stop_id, stop_lat and stop_lon; {stops.listing}")
    places = with_names(place_reading(stops, Kind.STOP))
    # Without their types, platforms are kept beside their stations.
    roles = {role: x for role, x in places.roles.items() if role != "type"}
    calls = _headed(feed["stop_times.txt"], CALLS.marks, plain)
    readings = {
        "stops.txt": replace(places, roles=roles | stops.choose("parent")),
        "stop_times.txt": TableReading(calls, Kind.CALL, calls.choose(*CALLS.roles)),
    }
    for name in (x for x in FEED if x in feed and top_lines(feed[x])):
        table = _headed(feed[name], FEED[name], plain)
        # Each heading, as the reference spells it, is its column's role.
        spelt = ("_".join(words(title).split()) for title in table.titles)
        roles = {role: Choice(i, Basis.LAYOUT) for i, role in enumerate(spelt)}
        readings[name] = TableReading(table, Kind.SETTING, roles)
    return readings, []


def _headed(sheet: Sheet, needed: str, settings: Settings) -> Profile:
    """The table below the first line that has the `needed` headings."""
    for (n, line), mark in product(top_lines(sheet), DELIMITERS):
        if set(map(key, titles := split(line, mark))).issuperset(map(key, needed.split())):
            return Profile(sheet, n, mark, titles, settings)
    raise InputError(f"{sheet.name}: expected {needed}; {profile_of(sheet, settings).listing}")


def ride_ends(tables: Sequence[Profile]) -> list[str]:
    """A sample of what the rides call their stops."""
    for table in tables:
        columns = [i for role in ("from", "to", *NAMES) for i in table.matches(role)[:1]][:2]
        cells = [x for i in columns for x in table.samples[i]] if columns[1:] else []
        if cells := cells or square_labels(table):
            return list(dict.fromkeys(cells))
    return []


def ride_reading(tables: Sequence[Profile], stops: Directory, walk: str | None) -> TableReading:
    """That of the first list or matrix. Its `unit` is None if that is the unit of the `walk`."""
    given = tables[0].settings.transit_unit
    measure = given and ("time" if given in SECONDS else "length")
    for table in tables:
        own = cost_reading(table, Kind.RIDE, measure)
        if own := own or square_reading(table, Kind.RIDE, lambda x: bool(stops.find(x))):
            # A table uses ids if those fit it better than names.
            cells = own.end_cells
            ids, names = (sum(bool(x.find(y)) for y in cells) for x in (stops.by_id, stops.by_name))
            says_id = not own.square and key(own.title("from")).endswith("id")
            joins = {table: "id" if ids > names or (ids == names and says_id) else "name"}
            unit, remarks = _unit(own, walk)
            remarks = (*own.remarks, *remarks, *sheet_remarks(table.sheet))
            return replace(own, joins=joins, unit=unit, remarks=remarks)
    raise InputError(
        f"{tables[0].sheet.name}: expected stops along the top, as {some_quoted(stops.stops, 3)}, "
        f"or a GTFS feed, or a list; {tables[0].listing}. Name a list's columns with --column "
        "from=COLUMN --column to=COLUMN --column cost=COLUMN"
    )


def _unit(own: TableReading, walk: str | None) -> tuple[str | None, tuple[str, ...]]:
    title = cost_caption(own.square) if own.square else own.title("cost")
    settings, said = own.header.settings, own.unit
    given = None if own.clock else settings.transit_unit
    if walk is None:
        settings.refuse(("transit_unit", "walk_speed"), "rides beside walks in an unknown unit")
        remark = f"the costs were taken to be in the unit of the walk, though they are {said}"
        return None, (remark,) if said else ()
    if given and ((said or given) != given or measure_of(title) not in (None, measure_of(given))):
        return given, (f"read {quoted(title)} as {given}, as --transit-unit says",)
    if given or said:
        return given or said, ()
    if (walk not in SECONDS and measure_of(title) == "time") or settings.walk_speed:
        units = (f"--transit-unit {x}" for x in dict.fromkeys(("seconds", "minutes", walk)))
        raise InputError(
            f"{own.sheet.name}: {quoted(title)} is a {measure_of(title) or 'cost'}, and the "
            f"walks are in {walk}: say which with {' or '.join(units)}"
        )
    return None, (
        f"the costs were taken to be in {walk}, as the walks are; --transit-unit names another",
    )
