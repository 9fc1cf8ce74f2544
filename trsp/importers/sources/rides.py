"""The cost of riding, from a scale, a speed, a table or a timetable."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from reference.errors import InputError
from reference.instance import NULL_TRANSIT
from reference.metrics import Graph, Metric, Scale
from reference.number_text import format_number
from trsp.files.messages import located, quoted, some, some_quoted
from trsp.files.names import Directory
from trsp.importers.building.repair import closed, require_closable
from trsp.importers.building.units import WALK_SPEED, in_walks
from trsp.importers.decoding.columns import Table
from trsp.importers.decoding.headings import key, measure_of, unit_of
from trsp.importers.decoding.opening import Frame, sheets_of
from trsp.importers.decoding.sheets import Sheet
from trsp.importers.decoding.squares import find_square, read_square
from trsp.importers.decoding.tables import find_header
from trsp.importers.report import Imported
from trsp.importers.settings import Settings
from trsp.importers.sources.accounts import with_tables
from trsp.importers.sources.candidates import namesakes
from trsp.importers.sources.links import cost_column, cost_ends, read_costs
from trsp.importers.sources.timetables import feed_sheets, from_timetable


def check_transit(settings: Settings) -> None:
    given = (settings.transit_scale, settings.transit_speed, settings.transit_matrix)
    if sum(x is not None for x in given) > 1:
        raise InputError("give only one of --transit-scale, --transit-speed and --transit-matrix")
    if settings.transit_matrix is None:
        if settings.transit_unit or settings.zero_rides:
            flag = "--transit-unit" if settings.transit_unit else "--zero-rides"
            raise InputError(f"{flag} needs --transit-matrix")
        if settings.walk_speed and not settings.transit_speed:
            raise InputError("--walk-speed needs --transit-speed or --transit-matrix")


def with_transit(imported: Imported, settings: Settings) -> Imported:
    """The import with the transit that the settings name, if they name any."""
    transit: Metric | Scale = imported.instance.transit
    riding = "as the sources give them"
    if settings.transit_scale is not None:
        transit = Scale(settings.transit_scale)
    elif settings.transit_speed is not None:
        transit = Scale((settings.walk_speed or WALK_SPEED) / settings.transit_speed)
    elif (source := settings.transit_matrix) is not None:
        if feed := feed_sheets(source, settings.table):
            imported, transit, riding = from_timetable(imported, feed[0], feed[1], settings)
        else:
            imported, transit, riding = _from_table(imported, source, settings)
    if transit == NULL_TRANSIT:
        riding = "free; --transit-speed, --transit-scale or --transit-matrix gives them a cost"
    elif isinstance(transit, Scale):
        riding = f"{format_number(transit.factor)} times the walk"
    elif transit.directed:
        riding += "; each in its own direction"
    if transit is imported.instance.transit:
        return replace(imported, riding=riding)
    return replace(imported, instance=replace(imported.instance, transit=transit), riding=riding)


def _from_table(
    imported: Imported, source: str | Frame, settings: Settings
) -> tuple[Imported, Metric, str]:
    stops = imported.instance.stops
    require_closable(len(stops))
    directory = Directory(stops, imported.ids)
    table, sheet, title = _read(source, directory, settings)
    factor, meaning = _factor(table, title, imported.unit, settings)
    index, costs = _index(table, directory), np.full((len(stops), len(stops)), np.inf)
    for row, cost in table.numbers("cost"):
        ends = row.cells["from"], row.cells["to"]
        if not 0 <= cost < 10**15:
            raise InputError(f"{table.file}: line {row.line}: the cost is negative or past 10^15")
        if unknown := [x for x in ends if len(index[x]) != 1]:
            many = "a name is ambiguous, as several stops have it, so use their ids"
            table.skip(
                row.line, many if index[unknown[0]] else "a stop is no candidate", unknown[0]
            )
        else:
            (p,), (q,) = (index[x] for x in ends)
            costs[p, q] = min(costs[p, q], float(cost * factor))
    misspelt = [
        f"{quoted(x)}{hint}"
        for x in [x for x in index if not index[x]][:20]
        if (hint := directory.suggestion(x))
    ]
    if not np.isfinite(costs).any():
        raise table.unusable(
            f"; {some(misspelt)}" * bool(misspelt) + f"; the candidates are {some_quoted(stops)}"
        )
    if misspelt:
        table.note(f"no candidate is called {some(misspelt)}")
    # A time in whole metres is exact to the second.
    whole = (factor != 1 and imported.unit == "metres") or (costs == np.rint(costs)).all()
    _read_zeros(table, costs, stops, settings)
    with located(table.file):
        metric, repair = closed(
            "the rides", stops, costs, Fraction(1, 1 if whole else 1000), settings.one_way
        )
    known = np.isfinite(costs) & ~np.eye(len(stops), dtype=bool)
    if unserved := [x for i, x in enumerate(stops) if not (known[i] | known[:, i]).any()]:
        table.note(f"no ride serves {some_quoted(unserved)}")
    if isinstance(metric, Graph):
        named = set(metric.labels)
        metric = Graph(
            [*metric.edges, *((p, p, 0) for p in stops if p not in named)], metric.directed
        )
    made = with_tables(replace(imported, repairs=(*imported.repairs, repair)), [table], [sheet])
    return made, metric, f"as in {table.file}, {meaning}"


def _read(
    source: str | Frame, directory: Directory, settings: Settings
) -> tuple[Table, Sheet, str]:
    """One row for each ride, from a list or a matrix; its sheet; and what it calls its costs."""
    options = settings.table
    headers = []
    for sheet in sheets_of(source, options):
        headers.append(header := find_header(sheet, options))
        if cost_ends(header) and (cost := cost_column(header, None)) is not None:
            table, title = read_costs(header, "ride", cost), header.titles[cost]
        elif square := find_square(sheet, lambda x: bool(directory.find(x))):
            table, title = read_square(square, "ride", options), square.caption
        else:
            continue
        table.notes += sheet.notes
        return table, sheet, title
    raise InputError(
        f"{headers[0].sheet.name}: expected the columns from, to and cost, which --column names, "
        f"or a header of stops such as {some_quoted(directory.stops, 3)}, or a GTFS "
        f"feed; {headers[0].listing}"
    )


def _index(table: Table, directory: Directory) -> dict[str, list[int]]:
    """The stops that each cell could mean. A table uses ids if those fit it better than names."""
    cells, numbers = table.codes(("from", "to"))[0], {x: i for i, x in enumerate(directory.stops)}
    ids, names = (sum(map(bool, map(x.find, cells))) for x in (directory.by_id, directory.by_name))
    by_id = ids > names or (ids == names and key(table.headings["from"]).endswith("id"))
    found = {x: (by_id and directory.by_id.find(x)) or namesakes(directory, x) for x in cells}
    # A table that has `High Street (2)` too knows which one `High Street` is.
    for cell, stops in found.items():
        if len(stops) > 1 and stops[0] == cell and any(x in found for x in stops[1:]):
            found[cell] = stops[:1]
    return {cell: [numbers[stop] for stop in stops] for cell, stops in found.items()}


def _factor(table: Table, title: str, walk: str | None, settings: Settings) -> tuple[Fraction, str]:
    """What turns the table's costs into the unit of the walk, and that in words."""
    said, measure = unit_of(title), measure_of(title)
    unit = settings.transit_unit or said
    if settings.transit_unit and said and said != unit:
        table.note(f"read {quoted(title)} as {unit}, as --transit-unit says")
    if unit and walk:
        return in_walks(unit, walk, settings.walk_speed)
    if settings.transit_unit:
        raise InputError(
            "--transit-unit does not apply where the unit of the walk is unknown: give the rides "
            "in the walk's own unit"
        )
    if walk == "metres" and measure == "time":
        raise InputError(
            f"{table.file}: {quoted(title)} is a time, and the walks are in metres: say which with "
            "--transit-unit seconds or minutes, or give --transit-unit metres"
        )
    if settings.walk_speed:
        raise InputError("--walk-speed needs rides in a known unit: give --transit-unit")
    if walk or said:
        table.note(
            "the costs were taken to be in the unit of the walk"
            + (f", {walk}; --transit-unit names another" if walk else f", though they are {said}")
        )
    return Fraction(1), "in the unit of the walk"


def _read_zeros(
    table: Table, costs: NDArray[np.float64], stops: tuple[str, ...], settings: Settings
) -> None:
    """Models write 0 for no path."""
    np.fill_diagonal(costs, np.inf)
    zeros, no_ride = costs == 0, settings.zero_rides == "none"
    if zeros.any() and settings.zero_rides is None:
        pairs = np.argwhere(zeros).tolist()
        no_ride = _any_unlike(pairs, costs)
        reading, other = ("no ride", "free") if no_ride else ("a free ride", "none")
        table.note(
            f"a cost of 0 between different stops was read as {reading}: "
            f"{some([f'{quoted(stops[p])} to {quoted(stops[q])}' for p, q in pairs[:1000]], 3)}; "
            f"--zero-rides {other} gives the other reading"
        )
    if no_ride:
        costs[zeros] = np.inf


def _any_unlike(pairs: list[list[int]], costs: NDArray[np.float64]) -> bool:
    """Whether the table tells the two stops of some pair apart, as a free ride could not."""
    positive = np.isfinite(costs) & (costs > 0)
    served, least = (positive | positive.T).sum(axis=1), np.minimum(costs, costs.T)
    return bool(positive.any()) and any(
        not (served[p] and served[q])
        or positive[q, p]
        or (np.isfinite(least[p] + least[q]) & (least[p] != least[q])).any()
        for p, q in pairs
    )
