"""Matrices with places along two sides, read as lists with one row for each entry."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from math import isclose

from reference.errors import InputError
from trsp.files.messages import located, quoted, some
from trsp.importers.decoding.columns import Table
from trsp.importers.decoding.decimals import TRUE_POINT, DecimalMark, is_decimal, plain_decimal
from trsp.importers.decoding.headings import is_total, leading_end, says_cost
from trsp.importers.decoding.records import DELIMITERS, records
from trsp.importers.decoding.sheets import Sheet, require_rows
from trsp.importers.decoding.tables import TableOptions, flag_of, lines_below, split, top_lines
from trsp.importers.report import COLUMNS, SQUARE

_ROLES = {"trip": ("origin", "destination", "weight"), "ride": ("from", "to", "cost")}
_BLANK = ("", "-", "–", "inf")
_ZERO = re.compile(f"0[.,{TRUE_POINT}]0*(?:[eE][+-]?0+)?|0[eE][+-]?0+")
_MOST_LABEL_COLUMNS = 3


@dataclass(frozen=True)
class Square:
    """The rows below `line` have their place in the column `side`, and the rest in `labels`."""

    sheet: Sheet
    line: int
    delimiter: str
    side: int
    labels: dict[int, str]
    knows: Callable[[str], bool]
    corner: str
    caption: str
    """The corner or a title, if it speaks of a cost."""
    reversal: str
    """The corner or a title, if it may mean that the rows are the destinations."""


def find_square(sheet: Sheet, knows: Callable[[str], bool]) -> Square | None:
    """A line of different places, above rows that each start with another place."""
    top = top_lines(sheet)
    for (n, line), delimiter in ((x, d) for d in DELIMITERS for x in top if d in x[1]):
        titles = _labels(split(line, delimiter))
        known = [i for i, x in enumerate(titles) if x and knows(x)]
        if len(known) < 2 or len({titles[i] for i in known}) < len(known):
            continue
        rows = [cells for m, x in top if m > n and (cells := split(x, delimiter))]
        # R writes no heading above the names of the rows.
        if known[0] == 0 and rows and all(len(row) == len(titles) + 1 for row in rows):
            titles, known = ["", *titles], [i + 1 for i in known]
        labels = {i: x for i, x in enumerate(titles) if i >= known[0]}
        rows = list(takewhile(partial(_differs, labels), rows))
        entries = [x for row in rows for x in row[known[0] :] if x.lower() not in _BLANK]
        side = _side(rows, titles, known[0], knows)
        if side is not None and 2 * sum(map(is_decimal, entries)) > len(entries):
            before = {i: titles[i] for i in range(side + 1, known[0]) if _has_numbers(rows, i)}
            above = [*titles[: side + 1], *(x.strip(DELIMITERS + '"\n') for m, x in top if m < n)]
            caption = next(filter(says_cost, above), "")
            firsts = ("".join(split(x, delimiter)[:1]) for m, x in reversed(top) if m < n)
            reversal = _reversal([titles[side], *titles[:side], *firsts])
            return Square(
                sheet, n, delimiter, side, before | labels, knows, titles[side], caption, reversal
            )
    return None


def _reversal(captions: Sequence[str]) -> str:
    """The first that starts with an end of a trip, if that end is the destination."""
    caption = next(filter(leading_end, captions), "")
    return caption if leading_end(caption) == "destination" else ""


def _side(
    rows: Sequence[list[str]], titles: list[str], first: int, knows: Callable[[str], bool]
) -> int | None:
    """The column before the `first` that has a place for each row, at best as the top has it."""
    shared = {}
    for side in range(min(first, _MOST_LABEL_COLUMNS)):
        sides = _labels([row[side] for row in rows if row[side:]])
        places = [x for x in sides if x and (knows(x) or x in titles)]
        # Under a number, the first column may as well be entries, which are in no order.
        ordered = not is_decimal(titles[side]) or places[:3] == titles[first:][: len(places)][:3]
        if 2 * len(places) >= len(rows) > 0 and len(set(places)) == len(places) and ordered:
            shared[side] = len(set(places) & set(titles))
    return max(shared, key=shared.__getitem__, default=None)


def _differs(labels: Mapping[int, str], cells: Sequence[str]) -> bool:
    """Whether a row is anything but the header again."""
    return any(_labels(cells[i : i + 1]) != [label] for i, label in labels.items())


def square_labels(sheet: Sheet) -> list[str]:
    """Those along both sides of a matrix, whether they are places or not."""
    for delimiter in DELIMITERS[:-1]:
        rows = [_labels(cells) for _, x in top_lines(sheet) if (cells := split(x, delimiter))]
        for i, (_, *titles) in enumerate(rows):
            sides = [row[0] for row in rows[i + 1 :]]
            if len(titles) > 1 and all(titles) and titles[:3] == sides[: len(titles)][:3]:
                return titles
    return []


def _labels(cells: Sequence[str]) -> list[str]:
    return [cell.replace(TRUE_POINT, ".") for cell in cells]


def _has_numbers(rows: Sequence[list[str]], column: int) -> bool:
    return any(is_decimal(cell) for row in rows for cell in row[column : column + 1])


def read_square(square: Square, kind: str, options: TableOptions) -> Table:
    """Trips or rides, by default from row to column, without totals or trips of no riders."""
    sheet, roles = square.sheet, _ROLES[kind]
    table = Table(sheet.name, kind, delimiter=square.delimiter, decimal=options.decimal)
    start = options.sides.get(roles[0])
    positions = dict(zip(roles, (1, 0, 2) if start == COLUMNS else (0, 1, 2), strict=True))
    table.headings = {role: SQUARE[i] for role, i in positions.items()}
    with located(sheet.name):
        table.fill(_entries(square, table), positions)
    if square.reversal and not start:
        flag = flag_of(roles[0]).replace("COLUMN", repr(COLUMNS))
        table.note(
            f"read from row to column, though {quoted(square.reversal)} may mean "
            f"the reverse; {flag} turns it"
        )
    if is_decimal(square.corner):
        table.note("took the first row and column for ids, though the corner is a number")
    mark = table.decimal_mark(roles[2])
    totals = [_totals(table, role, roles[2], mark, square.knows) for role in roles[:2]]
    if named := [quoted(label) for side in totals for label in side]:
        table.note(f"left out the totals {some(list(dict.fromkeys(named)))}")
    ends = zip(table.columns[roles[0]], table.columns[roles[1]], strict=True)
    table.drop([i for i, (p, q) in enumerate(ends) if p in totals[0] or q in totals[1]])
    return table


def _entries(square: Square, table: Table) -> Iterator[tuple[int, list[str]]]:
    width, count = max(square.labels) + 1, 0
    seen: set[str] = set()
    above: set[str] = set()
    below = lines_below(square.sheet, square.line)
    for line, cells in records(below, square.delimiter, square.line + 1):
        # A long matrix may repeat its header on each page, but no row.
        if not _differs(square.labels, cells):
            above = seen.copy()
            continue
        if (place := "".join(cells[square.side :][:1])) in above:
            raise InputError(
                f"line {line}: {quoted(place)} has a row in a second matrix: keep one to a file"
            )
        seen.update([place] * bool(place and square.knows(place)))
        # One more cell is a total without a heading. More than that are shifted cells.
        if len(cells) > width and not _ends_in_total(cells, square):
            table.skip(line, "there are more cells than headings", cells[width])
            continue
        for i, label in square.labels.items():
            if i < len(cells) and not _is_blank(cells[i], table.kind):
                require_rows(count := count + 1)
                yield line, [cells[square.side], label, cells[i]]


def _is_blank(cell: str, kind: str) -> bool:
    return (
        kind == "trip" and (cell == "0" or bool(_ZERO.fullmatch(cell)))
    ) or cell.lower() in _BLANK


def _ends_in_total(cells: Sequence[str], square: Square) -> bool:
    *parts, total = (_size(cell, "point") for cell in cells[min(square.labels) :])
    return len(cells) == max(square.labels) + 2 and total > 0 and isclose(sum(parts), total)


def _totals(
    table: Table, role: str, value: str, mark: DecimalMark | None, knows: Callable[[str], bool]
) -> list[str]:
    """The labels that are no places, and either say so or add up all the others."""
    if not (unknown := [x for x in dict.fromkeys(table.columns[role]) if not knows(x)]):
        return []
    sums: dict[str, float] = {}
    for label, cell in zip(table.columns[role], table.columns[value], strict=True):
        sums[label] = sums.get(label, 0) + _size(cell, mark or "point")
    half = sum(sums.values()) / 2
    named = [x for x in unknown if is_total(x)]
    outer = [x for x in unknown if len(sums) > 2 and x in (next(iter(sums)), next(reversed(sums)))]
    return named or [x for x in outer if isclose(sums[x], half, rel_tol=1e-3)]


def _size(cell: str, mark: DecimalMark) -> float:
    return float(plain_decimal(cell, mark) or 0)
