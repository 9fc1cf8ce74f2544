"""Delimited text tables, as people and spreadsheets really save them.

An importer describes the tables that it wants as `Layout`s. `read_table` finds the encoding,
the delimiter and the header, and accounts for every row below it.
"""

import os
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import islice, pairwise

from reference.errors import InputError, TooLargeError
from trsp.files.messages import located, quoted
from trsp.files.text import FilePath, read_bytes
from trsp.importers.archives import is_archive
from trsp.importers.decimals import DecimalMark, evident_marks, plain_decimal, read_decimal
from trsp.importers.records import DELIMITERS, clean, decode_table, records, split_lines
from trsp.importers.report import SkippedRow
from trsp.importers.workbooks import sheet_lines

MAX_ROWS = 5_000_000
HEADER_LINES = 50
"""The header must be among this many first lines that are not empty."""


class NoHeaderError(InputError):
    """The file has no header of any layout that was asked for."""


@dataclass(frozen=True)
class Layout:
    """A kind of table: each column that it needs, with its accepted headings, best first."""

    name: str
    columns: Mapping[str, tuple[str, ...]]
    optional: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class TableOptions:
    """What a file cannot always tell about itself."""

    encoding: str | None = None
    decimal: DecimalMark | None = None
    sheet: str | None = None


@dataclass(frozen=True, slots=True)
class Row:
    """The line on which a row starts, and its trimmed cells. Only optional ones are empty."""

    line: int
    cells: Mapping[str, str]


@dataclass
class Table:
    """The rows of a file, and the record of those that reading or importing left out."""

    file: str
    layout: Layout
    rows: list[Row] = field(default_factory=list)
    skipped: list[SkippedRow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    headings: dict[str, str] = field(default_factory=dict)
    delimiter: str = ","
    decimal: DecimalMark | None = None

    def skip(self, line: int, reason: str, value: str | None = None) -> None:
        self.skipped.append(SkippedRow(self.file, line, reason, value))

    def numbers(self, column: str) -> Iterator[tuple[Row, Fraction]]:
        """Each row with its exact value in `column`. A row that has none is skipped."""
        mark = self.decimal or self._decimal_mark(column)
        for row in self.rows:
            with located(f"{self.file}: line {row.line}"):
                value = read_decimal(row.cells[column], mark)
            if value is None:
                self.skip(row.line, f"the {column} is no number", row.cells[column])
            else:
                yield row, value

    def floats(self, columns: Sequence[str]) -> Iterator[tuple[Row, list[float]]]:
        """Each row with its coordinates in `columns`. A row that lacks one is skipped."""
        mark = self.decimal or self._decimal_mark(*columns)
        for row in self.rows:
            with located(f"{self.file}: line {row.line}"):
                texts = [plain_decimal(row.cells[column], mark) for column in columns]
            if None in texts:
                culprit = row.cells[columns[texts.index(None)]]
                self.skip(row.line, "a coordinate is no number", culprit)
            else:
                yield row, [float(text) for text in texts if text]

    def positions(self) -> Iterator[tuple[Row, tuple[float, float]]]:
        """Each row that has the optional columns `x` and `y`. They only serve drawing."""
        if {"x", "y"} <= set(self.headings):
            mark = self.decimal or self._decimal_mark("x", "y") or "comma"
            for row in self.rows:
                x, y = (plain_decimal(row.cells[column], mark) for column in "xy")
                if x and y:
                    yield row, (float(x), float(y))

    def unusable(self) -> InputError:
        """The error for a table of which no row is left."""
        message = f"{self.file}: the {self.layout.name} table has no usable row"
        if first := min(self.skipped, key=lambda row: row.line, default=None):
            message += f"; on line {first.line}, {first.reason}"
            message += f": {quoted(first.value)}" if first.value else ""
        return InputError(message)

    def _decimal_mark(self, *columns: str) -> DecimalMark | None:
        cells = [row.cells[column] for row in self.rows for column in columns]
        if marks := evident_marks(cells):
            return marks.pop() if len(marks) == 1 else None
        # Semicolons are the sign of a locale in which 1.234 may well be a whole number.
        return None if self.delimiter == ";" or any("," in cell for cell in cells) else "point"


@dataclass(frozen=True)
class _Header:
    line: int
    delimiter: str
    headings: list[str]
    layouts: list[Layout]


def read_table(
    path: FilePath, layouts: Sequence[Layout], options: TableOptions | None = None
) -> Table:
    """Read a table in the layout that its header shows: of several, the one with most columns.

    Raises `InputError`, naming the file and the line, if the file is no such table.
    """
    return parse_table(os.fspath(path), read_bytes(path), layouts, options or TableOptions())


def table_lines(name: str, data: bytes, options: TableOptions) -> tuple[list[str], bool, list[str]]:
    """The lines of a text file or a sheet, whether their encoding is a guess, and any notes."""
    with located(name):
        if is_archive(data):
            lines, notes = sheet_lines(data, options.sheet)
            return lines, False, [f"{name}: {note}" for note in notes]
        text, guessed = decode_table(data, options.encoding)
    return split_lines(text), guessed, []


def has_header(lines: Sequence[str], layout: Layout) -> bool:
    return _find_header(lines, [layout]) is not None


def parse_table(name: str, data: bytes, layouts: Sequence[Layout], options: TableOptions) -> Table:
    """As `read_table`, for the contents of the file called `name`."""
    lines, guessed, notes = table_lines(name, data, options)
    header = _find_header(lines, layouts)
    if header is None:
        raise NoHeaderError("; ".join([f"{name}: {_no_header(lines, layouts)}", *notes]))
    with located(name):
        if len(header.layouts) > 1:
            kinds = " and ".join(layout.name for layout in header.layouts)
            raise InputError(f"line {header.line}: the header fits both {kinds}; rename a column")
        table = Table(name, header.layouts[0], delimiter=header.delimiter, decimal=options.decimal)
        table.notes += notes
        _read_rows(table, header, lines)
    if guessed and any(not cell.isascii() for row in table.rows for cell in row.cells.values()):
        table.notes.append(
            f"{name}: not UTF-8, so it was read as Windows-1252; "
            "if names look wrong, give --encoding"
        )
    return table


@lru_cache(maxsize=4096)
def _heading(cell: str) -> str:
    """A heading without case, spacing or a unit: `Travel Time (min)` is `traveltime`."""
    text = unicodedata.normalize("NFKC", clean(cell)).casefold()
    return re.sub(r"[\s_#.-]", "", re.split(r"[(\[]", text)[0])


def _find_header(lines: Sequence[str], layouts: Sequence[Layout]) -> _Header | None:
    filled = ((n, line) for n, line in enumerate(lines, 1) if line.strip(DELIMITERS + "\n"))
    top = list(islice(filled, HEADER_LINES))
    found = [
        header
        for n, line in top
        for delimiter in DELIMITERS
        if (header := _as_header(n, line, delimiter, layouts))
    ]
    # Any title splits at spaces, so they count only as a last resort, and above an equal row.
    widths = {n: len(below.split()) for (n, _), (_, below) in pairwise(top)}
    marked = [header for header in found if header.delimiter != " "]
    spaced = [header for header in found if widths.get(header.line) == len(header.headings)]
    return max(
        marked or spaced, key=lambda h: (len(h.layouts[0].columns), len(h.headings)), default=None
    )


def _as_header(n: int, line: str, delimiter: str, layouts: Sequence[Layout]) -> _Header | None:
    try:
        headings = [_heading(c) for _, cells in records([line], delimiter, n) for c in cells]
    except InputError:
        return None
    fitting = [
        layout
        for layout in layouts
        if all(any(_heading(a) in headings for a in names) for names in layout.columns.values())
    ]
    most = max((len(layout.columns) for layout in fitting), default=0)
    best = [layout for layout in fitting if len(layout.columns) == most]
    return _Header(n, delimiter, headings, best) if best else None


def _no_header(lines: Sequence[str], layouts: Sequence[Layout]) -> str:
    first = next((line.strip() for line in lines if line.strip()), None)
    if first is None:
        return "the file is empty"
    wanted = "; ".join(
        f"{layout.name}: {', '.join(names[0] for names in layout.columns.values())}"
        for layout in layouts
    )
    return (
        f"found no header with the columns of a known table ({wanted}); it starts {quoted(first)}"
    )


def _positions(table: Table, header: _Header) -> dict[str, int]:
    positions = {}
    for column, names in {**table.layout.columns, **table.layout.optional}.items():
        present = [name for name in names if _heading(name) in header.headings]
        if not present:
            continue
        chosen, *others = present
        table.headings[column] = chosen
        if header.headings.count(_heading(chosen)) > 1:
            raise InputError(f"line {header.line}: two columns are headed {chosen!r}")
        if others and column in table.layout.columns:
            table.notes.append(f"{table.file}: used the column {chosen!r}, not {others[0]!r}")
        positions[column] = header.headings.index(_heading(chosen))
    return positions


def _read_rows(table: Table, header: _Header, lines: Sequence[str]) -> None:
    positions = _positions(table, header)
    if len(lines) - header.line > MAX_ROWS:
        raise TooLargeError(f"there are more lines than the limit of {MAX_ROWS:,}")
    (_, titles), *_ = records([lines[header.line - 1]], header.delimiter, header.line)
    for line, cells in records(lines[header.line :], header.delimiter, header.line + 1):
        wanted = {name: cells[i] if i < len(cells) else "" for name, i in positions.items()}
        if cells == titles:
            table.skip(line, "the header is repeated")
        elif cells[0].startswith("#") and len(cells) < len(titles):
            table.skip(line, "it is a comment")
        elif len(cells) > len(titles):
            table.skip(line, "there are more cells than headings", cells[len(titles)])
        elif empty := [name for name in table.layout.columns if not wanted[name]]:
            table.skip(line, f"the {empty[0]!r} cell is empty")
        else:
            table.rows.append(Row(line, wanted))
