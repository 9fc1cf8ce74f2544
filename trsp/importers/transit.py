"""The cost of riding, from a scale, a speed or a table."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np

from reference.errors import InputError, TooLargeError
from reference.instance import Instance
from reference.metrics import Graph, Metric, Scale
from trsp.files.messages import located, quoted, some
from trsp.files.text import read_bytes
from trsp.importers.network import LINKS
from trsp.importers.records import records
from trsp.importers.repair import closed, require_closable
from trsp.importers.report import Imported
from trsp.importers.settings import Settings
from trsp.importers.tables import (
    HEADER_LINES,
    MAX_ROWS,
    Layout,
    NoHeaderError,
    Row,
    Table,
    TableOptions,
    parse_table,
    table_lines,
)

WALK_SPEED = Fraction(5)
"""Kilometres an hour."""
RIDES = Layout(
    "ride", {**LINKS.columns, "length": (*LINKS.columns["length"], "seconds", "minutes")}
)

_SECONDS = {"seconds": 1, "minutes": 60}


def check_transit(settings: Settings) -> None:
    given = (settings.transit_scale, settings.transit_speed, settings.transit_matrix)
    if sum(x is not None for x in given) > 1:
        raise InputError("give only one of --transit-scale, --transit-speed and --transit-matrix")
    if settings.transit_unit and settings.transit_matrix is None:
        raise InputError("--transit-unit needs --transit-matrix")
    if settings.walk_speed and not (settings.transit_speed or settings.transit_unit):
        raise InputError("--walk-speed needs --transit-speed or --transit-unit")


def with_transit(imported: Imported, settings: Settings) -> Imported:
    """The import with the transit that the settings name, if they name any."""
    transit: Metric | Scale
    if settings.transit_scale is not None:
        transit = Scale(settings.transit_scale)
    elif settings.transit_speed is not None:
        transit = Scale((settings.walk_speed or WALK_SPEED) / settings.transit_speed)
    elif settings.transit_matrix is not None:
        imported, transit = _from_table(imported, settings.transit_matrix, settings)
    else:
        return imported
    old = imported.instance
    return replace(imported, instance=Instance(old.k, old.stops, old.trips, old.walk, transit))


def _from_table(imported: Imported, path: str, settings: Settings) -> tuple[Imported, Metric]:
    index = {stop: i for i, stop in enumerate(imported.instance.stops)}
    require_closable(len(index))
    table = _read(path, index, TableOptions(settings.table.encoding, settings.table.decimal))
    factor = Fraction(1)
    if settings.transit_unit:
        factor = _SECONDS[settings.transit_unit] * (settings.walk_speed or WALK_SPEED) * 1000 / 3600
    spellings = Counter(stop.casefold() for stop in index)
    respelled = {stop.casefold(): stop for stop in index if spellings[stop.casefold()] == 1}
    costs = np.full((len(index), len(index)), np.inf)
    for row, cost in table.numbers("length"):
        ends = row.cells["from"], row.cells["to"]
        p, q = (x if x in index else respelled.get(x.casefold(), x) for x in ends)
        if not 0 <= cost < 10**15:
            raise InputError(f"{path}: line {row.line}: the cost is negative or past 10^15")
        if p in index and q in index:
            costs[index[p], index[q]] = min(costs[index[p], index[q]], float(cost * factor))
        else:
            table.skip(row.line, "a stop is no candidate", q if p in index else p)
    known = np.isfinite(costs)
    if not known.any():
        raise InputError(f"{table.unusable()}; the candidates are {some(list(map(quoted, index)))}")
    whole = settings.transit_unit or (costs == np.rint(costs)).all()
    with located(path):
        metric, repair = closed("the rides", list(index), costs, Fraction(1, 1 if whole else 1000))
    if unserved := [stop for stop, i in index.items() if not (known[i] | known[:, i]).any()]:
        table.notes.append(f"{path}: no ride serves {some(list(map(quoted, unserved)))}")
    if isinstance(metric, Graph):
        named = set(metric.labels)
        metric = Graph([*metric.edges, *((p, p, 0) for p in index if p not in named)])
    return replace(
        imported,
        sources=(*imported.sources, path),
        skipped=(*imported.skipped, *table.skipped),
        notes=(*imported.notes, *table.notes),
        repairs=(*imported.repairs, repair),
    ), metric


def _read(path: str, stops: Mapping[str, int], options: TableOptions) -> Table:
    """One row for each ride, from a list of rides or a square with names along two sides."""
    data = read_bytes(path)
    try:
        return parse_table(path, data, [RIDES], options)
    except NoHeaderError:
        lines, _, notes = table_lines(path, data, options)
    for first, line in enumerate(lines[:HEADER_LINES]):
        for delimiter in ";\t|,":
            if _named_stops(line, delimiter, stops) >= min(2, len(stops)):
                table = Table(
                    path, RIDES, notes=notes, delimiter=delimiter, decimal=options.decimal
                )
                with located(path):
                    table.rows += _square(table, records(lines[first:], delimiter, first + 1))
                return table
    raise InputError(
        f"{path}: expected the columns from, to and cost, or a header of stops such as "
        f"{some(list(map(quoted, stops)), 3)}"
    )


def _named_stops(line: str, delimiter: str, stops: Mapping[str, int]) -> int:
    try:
        cells = [cell for _, row in records([line], delimiter, 1) for cell in row[1:]]
    except InputError:
        return 0
    return len({cell.casefold() for cell in cells} & {stop.casefold() for stop in stops})


def _square(table: Table, rows: Iterator[tuple[int, list[str]]]) -> Iterator[Row]:
    _, (_, *targets) = next(rows)
    entries = 0
    for line, (origin, *cells) in rows:
        if (entries := entries + len(cells)) > MAX_ROWS:
            raise TooLargeError(f"there are more entries than the limit of {MAX_ROWS:,}")
        if len(cells) > len(targets):
            table.skip(line, "there are more cells than headings", cells[len(targets)])
            continue
        for target, cell in zip(targets, cells, strict=False):
            if cell and cell.lower() != "inf":
                yield Row(line, {"from": origin, "to": target, "length": cell})
