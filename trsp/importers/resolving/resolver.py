"""The one reading of all the tables of an import, or the question that would settle it."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import permutations

from reference.errors import InputError
from trsp.files.messages import quoted, some, some_quoted
from trsp.importers.decoding.formats import OTHER_SUFFIXES, PLAIN_SUFFIXES
from trsp.importers.decoding.tables import DELIMITERS
from trsp.importers.resolving import keys, roles, weights
from trsp.importers.resolving.headings import end_order, measure_of, unit_of
from trsp.importers.resolving.inventory import inventory, passing_over, sheet_remarks
from trsp.importers.resolving.kinds import kinds_of, links_of_unknown_trips, refers_to
from trsp.importers.resolving.profiles import Basis, Choice, Profile, flag, numbered
from trsp.importers.resolving.reading import Reading, TableReading
from trsp.importers.resolving.squares import square_labels, square_reading
from trsp.importers.resolving.table_layouts import Kind
from trsp.importers.settings import COORDINATES, ENDS, Settings, Source

Kinds = Mapping[Profile, Kind]

_NAME_THE_ENDS = (
    "Name its ends with --origin and --destination, each LON,LAT or one column of ids or points: "
    "by heading or, if there is no header, by number, as in --origin 2,3 --destination 4,5. "
    "--weight COLUMN names any riders"
)
_NAME_RIDERS = "give --weight COLUMN or --weight none"
_WALKERS = ("walk", "all", "pedestrian", "foot", "w")


def resolve(
    sources: Sequence[Source],
    settings: Settings,
    candidates: Sequence[TableReading],
    ride_ends: Sequence[str] = (),
) -> Reading:
    """Trips may also refer to the `candidates`. `ride_ends` are what rides call the places."""
    every, notes = inventory(sources, settings)
    kinds = kinds_of(every)
    kinds |= dict.fromkeys(links_of_unknown_trips(kinds, _places(kinds, candidates, [])), Kind.LINK)
    links = _links(_first([x for x in every if kinds[x] is Kind.LINK]))
    places = _places(kinds, candidates, notes)
    network = [links] if links else []
    known = [*places, *candidates, *network]
    found = _trips(kinds, known)
    chosen = _first([x for x in every if x in found])
    trips = _without_copies([found[x] for x in chosen], notes)
    if not any(x.square for x in trips) and not numbered(settings):
        _require_typed([*chosen, *every], settings)
    places = [x for x in places if x.header not in found and (links or x.is_placed)]
    used = {*chosen, *(x.header for x in (*places, *network))}
    notes += _passed_over([x for x in every if x not in used], kinds, trips, known)
    notes += _weighted_alike(trips)
    if links:
        places = _nodes(links, places, notes)
    offered = [] if places or links else [x for x in candidates if x.is_placed]
    listed = [*places, *offered]
    # Where trips go by name, only the rides show which column has the ids.
    cells = {cell for x in trips for cell in x.end_cells}
    if ride_ends and cells and cells.isdisjoint(ride_ends) and not links:
        listed = [_keyed_by(ride_ends, x) for x in listed]
    listed = _join(trips, listed, bool(links))
    named = {x.header: roles.with_names(x) for x in (*candidates, *listed)}
    notes += _other_sheets([x.header for x in (*trips, *places, *network)])
    reading = Reading(
        tuple(trips),
        tuple(named[x.header] for x in places),
        links,
        tuple(named[x.header] for x in candidates),
        tuple(notes),
    )
    return _with_settings(reading, [x for x in every if kinds[x] is Kind.SETTING])


def _first(tables: Sequence[Profile]) -> list[Profile]:
    """Those of the least rank, but of a workbook's later sheets only one."""
    first = [x for x in tables if x.sheet.rank == tables[0].sheet.rank]
    return first[:1] if first and first[0].sheet.later else first


def _require_typed(tables: Sequence[Profile], settings: Settings) -> None:
    for role in (*ENDS, *COORDINATES, "weight"):
        if tables and settings.typed(role) and not any(x.typed(role) for x in tables):
            raise tables[0].lacks(settings.typed(role)[0])


def _links(tables: Sequence[Profile]) -> TableReading | None:
    if not tables:
        return None
    if len(tables) > 1:
        names = some([x.sheet.name for x in tables])
        raise InputError(f"there are {len(tables)} link tables ({names}): name one network's")
    table, measure = tables[0], tables[0].settings.link_cost
    if not (links := roles.cost_reading(table, Kind.LINK, measure)):
        raise table.fault(
            f"no column is a {measure}; {table.listing}. Name one with --column cost=COLUMN"
        )
    if table.has("weight") and not table.typed("cost"):
        title = table.titles[table.matches("weight")[0]]
        remark = (
            f"its rows were read as links; if they are trips, and {quoted(title)} counts their "
            f"riders, give {flag('weight', title)}"
        )
        links = replace(links, remarks=(remark,))
    return links.with_roles(table.choose("uses"))


def _places(
    kinds: Kinds, candidates: Sequence[TableReading], notes: list[str]
) -> list[TableReading]:
    """If no heading says where the trips' places lie, they are in the table that has their ids."""
    kind, found = Kind.NODE if Kind.LINK in kinds.values() else Kind.PLACE, []
    for table in (x for x in kinds if kinds[x] is Kind.PLACE):
        with passing_over(notes, unless=table.sheet.named):
            found.append(roles.place_reading(table, kind))
    placed = any(x.is_placed for x in (*found, *candidates))
    if placed or kind is Kind.NODE or any(map(roles.positions_of_ends, kinds)):
        return found
    for table, other in permutations(kinds, 2):
        may_list = kinds[table] is not Kind.TRIP or table.typed("origin")
        has_point = may_list and len(table.fractional) > 1 and not roles.foreign_axes(table, *ENDS)
        if has_point and refers_to(other, [roles.place_reading(table, kind)]):
            return [roles.place_reading(table, kind, roles.axes_by_values(table))]
    return found


def _trips(kinds: Kinds, known: Sequence[TableReading]) -> dict[Profile, TableReading]:
    """First those that flags or headings declare and the matrices, then those of known ids."""
    found, unsure, network = {}, {}, Kind.LINK in kinds.values()
    for table in (x for x in kinds if not any(y.header is x and y.is_placed for y in known)):
        others = [x for x in known if x.header is not table]
        knows = keys.knowing(others)
        listed = network or any(x.kind is Kind.PLACE and x.is_placed for x in others)
        if kinds[table] is Kind.TRIP and numbered(table.settings):
            found[table] = roles.numbered_reading(table)
        elif kinds[table] is Kind.TRIP:
            ends = _declared_ends(table, knows) if others else roles.end_roles(table)
            found[table] = roles.trip_reading(table, ends, listed, network)
        elif kinds[table] in (Kind.UNKNOWN, Kind.PLACE):
            if square := square_reading(table, Kind.TRIP, knows):
                found[table] = square
            elif not square_labels(table):
                unsure[table] = knows, listed
    are_sure = bool(found) or Kind.TRIP in kinds.values()
    for table, (knows, listed) in unsure.items():
        # What was only found in a folder, or may list nodes, is not added to trips that are sure.
        # With one point to a row, it does list nodes.
        is_doubtful = not table.sheet.named or (network and kinds[table] is Kind.PLACE)
        if (is_doubtful and are_sure) or (network and roles.foreign_axes(table)):
            continue
        if ends := _ends_by_values(table, knows) or roles.foreign_axes(table, *ENDS):
            found[table] = roles.trip_reading(table, ends, listed, network)
    return found


def _declared_ends(table: Profile, knows: Callable[[str], bool]) -> dict[str, Choice]:
    """By the flags or the headings, unless only other columns hold the ids of places."""
    ends = roles.end_roles(table)
    by_heading = all(role in ENDS and x.basis is Basis.HEADING for role, x in ends.items())
    if by_heading and not all(any(map(knows, table.samples[x.column])) for x in ends.values()):
        return _ends_by_values(table, knows) or ends
    return ends


def _ends_by_values(table: Profile, knows: Callable[[str], bool]) -> dict[str, Choice]:
    columns = [] if any(map(knows, table.titles)) else keys.id_columns(table, knows)
    titles = [table.titles[i] for i in columns]
    if len(columns) > 2:
        pairs = permutations(titles[:4], 2)
        answers = (f"{flag('origin', p)} {flag('destination', q)}" for p, q in pairs)
        doubt = f"all of {some_quoted(titles)} hold ids (and --weight COLUMN names any riders)"
        raise table.question(doubt, answers)
    columns.sort(key=lambda i: end_order(table.titles[i]))
    return {x: Choice(i, Basis.VALUES) for x, i in zip(ENDS, columns, strict=False) if columns[1:]}


def _without_copies(trips: Sequence[TableReading], notes: list[str]) -> list[TableReading]:
    """A folder or an archive may hold the same trips twice, in two formats or under two names."""
    kept: list[TableReading] = []
    for own in trips:
        sheet = own.sheet
        for earlier in kept:
            other = earlier.sheet
            same = other.contents.lines.blocks == sheet.contents.lines.blocks
            is_twin = not sheet.named and _stem(sheet.name) == _stem(other.name)
            if (same and not sheet.named) or (is_twin and _length(own) == _length(earlier)):
                notes.append(
                    f"{sheet.name}: taken for a copy of {other.name}, so not counted again"
                )
                break
            if same:
                notes.append(f"{sheet.name}: the same as {other.name}, and counted again")
            elif is_twin:
                notes.append(f"{sheet.name}: counted beside {other.name}, as their lengths differ")
        else:
            kept.append(own)
    return kept


def _length(trips: TableReading) -> int:
    """Without the titles and the empty lines, in which two formats may differ."""
    lines = trips.sheet.below(trips.square.line if trips.square else trips.header.line)
    return sum(bool(line.strip(DELIMITERS + '"\n')) for line in lines)


def _stem(name: str) -> str:
    """Without the suffixes of formats. In `trips.jan.csv`, `.jan` is none."""
    stem, suffix = os.path.splitext(name.lower())
    return _stem(stem) if suffix in (*PLAIN_SUFFIXES, *OTHER_SUFFIXES) else stem + suffix


def _passed_over(
    tables: Sequence[Profile],
    kinds: Kinds,
    trips: Sequence[TableReading],
    known: Sequence[TableReading],
) -> Iterator[str]:
    """Notes on the tables that are not read. One that was named, or is needed, is an error."""
    months = {re.sub(r"\d+", "", x.sheet.name) for x in trips}
    for table in tables:
        kind, sheet = kinds[table], table.sheet
        is_month = not sheet.later and re.sub(r"\d+", "", sheet.name) in months
        if kind is Kind.STREET and sheet.named:
            cause = "its lines have no riders: if they are streets, give them with --streets"
            raise table.fault(f"{cause}; if they are trips, {_NAME_RIDERS}")
        if kind in (Kind.UNKNOWN, Kind.PLACE) and (sheet.named or is_month or not trips):
            _require_no_square(table, known)
            may_be_trips = sheet.named and kind is Kind.UNKNOWN and not roles.foreign_axes(table)
            if is_month or (may_be_trips and not trips):
                cause = f"found no header of trips or places; {table.listing}"
                raise table.fault(f"{cause}. {_NAME_THE_ENDS}")
            if sheet.named and trips:
                axes = roles.axes_by_values(table)
                answer = " ".join(flag(x, table.titles[axes[x].column]) for x in "xy")
                raise table.question("no known heading says where its places lie", [answer])
        if trips and not sheet.later and kind is not Kind.SETTING:
            reasons = {
                Kind.STREET: "its lines have no riders; give streets with --streets",
                Kind.PLACE: "its places have no coordinates",
                Kind.LINK: "another file has the links",
                Kind.TRIP: f"the trips are in {trips[0].sheet.name}; name it to add it",
            }
            yield f"{sheet.name}: passed over, as {reasons.get(kind, 'it has no known header')}"
    if not trips:
        seen = [f"{x.sheet.name} has {kinds[x]}s" for x in kinds if kinds[x] is not Kind.UNKNOWN]
        seen += [f"in {x.sheet.name}, {x.listing}" for x in kinds if kinds[x] is Kind.UNKNOWN]
        more = f" If the links are trips, {_NAME_RIDERS}." if Kind.LINK in kinds.values() else ""
        raise InputError(
            f"found no table of trips: {some(seen) or 'no file is read'}.{more} If one of these "
            f"lists trips: {_NAME_THE_ENDS}"
        )


def _require_no_square(table: Profile, known: Sequence[TableReading]) -> None:
    others = [x for x in known if x.header is not table]
    if labels := square_labels(table):
        fault = "its entries are no plain numbers, or its rows repeat a place"
        if not all(map(keys.knowing(others), labels[:3])):
            files = some([x.sheet.name for x in others]) or "any other source"
            fault = f"{some_quoted(labels, 3)} are no ids or names in {files}: add these places"
        raise table.fault(f"this is a matrix, but {fault}")


def _weighted_alike(trips: Sequence[TableReading]) -> Iterator[str]:
    """Notes on tables without riders beside others with. If a column might count them, it asks."""
    weighted = [x for x in trips if "weight" in x.roles or x.square]
    for own in (x for x in trips if weighted and x not in weighted):
        one, other = weighted[0].sheet.name, own.sheet.name
        contrast = f"{one} is weighted, but each row of {other} counts as one rider"
        if counts := [own.header.titles[i] for i in weights.might_count(own.header, own.roles)]:
            given = {x.title("weight") for x in weighted if not x.square}
            answers = ((*sorted(given), title) for title in (*counts[:5], "none"))
            flags = (" ".join(f"--column {quoted('weight=' + x)}" for x in xs) for xs in answers)
            raise own.header.question(f"{contrast}, though it has {some_quoted(counts)}", flags)
        yield contrast


def _nodes(
    links: TableReading, tables: Sequence[TableReading], notes: list[str]
) -> list[TableReading]:
    """The nodes are in the table that has the most ends of links, if any has some."""
    cells, fits = links.end_cells, keys.fitting(links, tables)
    counts = keys.found(links, fits)
    best = [x for x in fits if counts[x] == max(counts.values())]
    named = [x for x in best or tables if x.sheet.named]
    files = some([x.sheet.name for x in named])
    if named and cells and not best:
        keys.require_joined(links, named)
        end = quoted(cells[0])
        raise InputError(f"{files}: it has no end of a link, such as {end}: leave it out")
    if len(named) > 1:
        raise InputError(f"there are {len(named)} node tables ({files}): name one network's")
    # A table of turns has the nodes too, but fewer of them, and not where they are.
    sizes = {x: len(set(x.header.whole[fits[x].column])) for x in best}
    best = sorted(best, key=lambda x: (not x.sheet.named, -sizes[x], not x.is_placed))[:1]
    notes += [
        f"{x.sheet.name}: passed over, as it is not the table of nodes"
        for x in tables
        if x not in best
    ]
    return [x.with_roles({"id": fits[x]}) for x in best]


def _keyed_by(cells: Sequence[str], places: TableReading) -> TableReading:
    with suppress(InputError):
        if (choice := keys.key_column(cells, "", places)) and not choice.rivals:
            return keys.with_key(places, choice, may_be_id=True)[0]
    return places


def _join(
    trips: list[TableReading], listed: list[TableReading], network: bool
) -> list[TableReading]:
    """Gives each table of `trips` its joins, and returns the places with the roles for those."""
    for i, own in enumerate(trips):
        by_id = bool(own.ends) and not own.roles.keys() & {"origin-x", "origin-point", "geometry"}
        if by_id and not listed and not network:
            ends = (
                "" if own.square else f" ({' and '.join(quoted(own.title(x)) for x in own.ends)})"
            )
            raise InputError(
                f"{own.sheet.name}: the trips name their ends by id or name{ends}, so add a "
                "file that says where those lie: a table, GBFS, GTFS, GeoJSON, GeoPackage or "
                "shapefile. If this file has coordinates, name them with --origin LON,LAT "
                "--destination LON,LAT"
            )
        if network and not by_id:
            raise InputError(
                f"{own.sheet.name}: on a network, trips name their nodes by id: give the "
                "columns with --origin and --destination. Coordinates walk along --streets"
            )
        trips[i], listed = keys.joined(own, listed)
        if by_id and not trips[i].joins:
            keys.require_joined(trips[i], listed)
    return listed


def _other_sheets(read: Sequence[Profile]) -> Iterator[str]:
    for sheet in (x.sheet for x in read if not x.sheet.later):
        if sum(x.sheet.titles is sheet.titles for x in read) < len(sheet.titles):
            yield from (f"{sheet.name}: {remark}" for remark in sheet_remarks(sheet))


def _with_settings(reading: Reading, tables: Sequence[Profile]) -> Reading:
    """GMNS has the unit of length, the coordinate system and groups of uses in tables apart."""
    if not (links := reading.links):
        return reading
    rows = [
        {role: row[x.column] for role, x in table.choose("unit", "crs", "group", "uses").items()}
        for table in tables
        for row in table.rows
    ]
    walkers = set(_WALKERS)
    groups = {
        x["group"].casefold(): uses_of(x["uses"]) for x in rows if "group" in x and "uses" in x
    }
    for _ in groups:
        walkers |= {group for group, uses in groups.items() if uses & walkers}
    unit, crs = (next((x[role] for x in rows if x.get(role)), "") for role in ("unit", "crs"))
    is_length = not links.unit and measure_of(links.title("cost")) == measure_of(unit) == "length"
    files = tuple(x.sheet.file for x in tables)
    known = unit_of(unit) if is_length else None
    return replace(reading, unit=known, crs=crs or None, walkers=frozenset(walkers), files=files)


def uses_of(cell: str) -> set[str]:
    return set(re.findall(r"[^\s,;|]+", cell.casefold()))
