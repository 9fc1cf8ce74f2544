"""A matrix, read as a list with one row for each entry."""

import re
from collections.abc import Sequence
from math import isclose

from reference.errors import InputError
from trsp.files.messages import located, quoted, some_quoted
from trsp.importers.building.rows import TOO_LONG, Records, Table
from trsp.importers.decoding.decimals import TRUE_POINT, plain_decimal
from trsp.importers.decoding.sheets import Sheet, require_rows
from trsp.importers.decoding.tables import clean_all, raw_records, trimmed
from trsp.importers.report import SQUARE
from trsp.importers.resolving.headings import is_total
from trsp.importers.resolving.reading import Square, TableReading
from trsp.importers.resolving.squares import BLANK, differs
from trsp.importers.resolving.table_layouts import Kind
from trsp.importers.settings import DecimalMark

_ZERO = re.compile(f"0(?:[.,{TRUE_POINT}]0*)?(?:[eE][+-]?0+)?")


def read_square(reading: TableReading) -> Table:
    """Trips or rides, without totals or trips of no riders."""
    square, sheet, decimal = reading.square, reading.sheet, reading.header.settings.decimal
    assert square is not None
    roles = (*reading.ends, "weight" if reading.kind is Kind.TRIP else "cost")
    positions = dict(zip(roles, (1, 0, 2) if square.turned else (0, 1, 2), strict=True))
    headings = {role: SQUARE[i] for role, i in positions.items()}
    table = Table(sheet.name, reading.kind, headings, decimal, square.delimiter, (), sheet)
    table.notes = reading.warnings
    with located(sheet.name):
        table.fill(_entries(square, sheet, table), positions)
    starts, ends = (_totals(table, role, roles[2], square) for role in reading.ends)
    if starts or ends:
        table.note(f"left out the totals {some_quoted(dict.fromkeys(starts + ends))}")
        pairs = zip(table.columns[roles[0]], table.columns[roles[1]], strict=True)
        table.drop([i for i, (p, q) in enumerate(pairs) if p in starts or q in ends])
    return table


def _entries(square: Square, sheet: Sheet, table: Table) -> Records:
    width, count, seen, above = max(square.labels) + 1, 0, set[str](), set[str]()
    for line, raw in raw_records(sheet.below(square.line), square.delimiter, square.line + 1):
        # A long matrix may repeat its header on each page, but no row.
        if not differs(square.labels, cells := clean_all(trimmed(raw))):
            above = seen.copy()
            continue
        if (place := "".join(cells[square.side :][:1])) in above:
            raise InputError(
                f"line {line}: {quoted(place)} has a row in a second matrix: keep one to a file"
            )
        if square.knows(place):
            seen.add(place)
        # One more cell is a total without a heading. More than that are shifted cells.
        if len(cells) > width and not (len(cells) == width + 1 and _ends_in_total(cells, square)):
            table.skip(line, TOO_LONG, cells[width])
            continue
        for i, label in square.labels.items():
            cell = cells[i] if i < len(cells) else ""
            if cell.lower() not in BLANK and not (
                table.kind is Kind.TRIP and _ZERO.fullmatch(cell)
            ):
                require_rows(count := count + 1)
                yield line, [place, label, cell]


def _ends_in_total(cells: Sequence[str], square: Square) -> bool:
    *parts, total = (_size(cell, "point") for cell in cells[min(square.labels) :])
    return total > 0 and isclose(sum(parts), total)


def _totals(table: Table, role: str, value: str, square: Square) -> list[str]:
    """The labels that are no places, and either say so or add up all the others."""
    sums = dict.fromkeys(table.columns[role], 0.0)
    if not (unknown := [x for x in sums if not square.knows(x)]):
        return []
    mark = table.mark(value) or "point"
    for label, cell in zip(table.columns[role], table.columns[value], strict=True):
        sums[label] += _size(cell, mark)
    outer = [x for x in unknown if len(sums) > 2 and x in (next(iter(sums)), next(reversed(sums)))]
    adding = [x for x in outer if isclose(sums[x], sum(sums.values()) / 2, rel_tol=1e-3)]
    return list(filter(is_total, unknown)) or adding


def _size(cell: str, mark: DecimalMark) -> float:
    return float(plain_decimal(cell, mark) or 0)
