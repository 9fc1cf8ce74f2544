"""The cells of a table under their roles, the numbers in them, and the rows that are left out."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from itertools import chain, count, islice, repeat, zip_longest
from typing import Self

import numpy as np
from numpy.typing import NDArray

from reference.errors import InputError
from reference.numbers import ONE
from trsp.engine.progress import report
from trsp.files.messages import located, quoted
from trsp.importers.decoding import decimals, geometry
from trsp.importers.decoding.decimals import TRUE_POINT
from trsp.importers.decoding.sheets import Sheet, Texts, require_rows
from trsp.importers.decoding.tables import as_text, clean, clean_all, top_lines, trimmed
from trsp.importers.report import Imported, SkippedRow, TableSummary
from trsp.importers.resolving.headings import is_total
from trsp.importers.resolving.profiles import Profile, Unheaded
from trsp.importers.resolving.reading import TableReading
from trsp.importers.resolving.table_layouts import Kind
from trsp.importers.settings import COORDINATES, DecimalMark

NO_RIDERS = "the demand is zero"
REPEATED_HEADER = "the header is repeated"
COMMENT = "it is a comment"
TOO_LONG, TOO_SHORT = "there are more cells than headings", "there are too few cells"
SHAPES = {"origin-point": [0, 1], "destination-point": [2, 3], "geometry": [0, 1, 2, 3]}
"""The roles that hold geometries, and which coordinates of a trip each gives."""
Records = Iterator[tuple[int, list[str]]]

_BLOCK_ROWS = 2048
_NUMERIC = (*COORDINATES, "x", "y", "weight", "cost", "price")


@dataclass(eq=False)
class Table:
    file: str
    kind: Kind
    headings: dict[str, str]
    """The title of the column that has each role."""
    decimal: DecimalMark | None = None
    delimiter: str = ","
    titles: Sequence[str] = ()
    sheet: Sheet | None = None
    notes: list[str] = field(default_factory=list)
    skipped: list[SkippedRow] = field(default_factory=list)
    lines: "array[int]" = field(default_factory=lambda: array("q"))
    """The line on which each row starts."""
    columns: dict[str, Texts] = field(default_factory=dict)
    pairs: NDArray[np.float64] | None = None
    """By row, east and north of a place, or of both ends of a trip. NaN stands for none."""
    crs: str | None = None

    @classmethod
    def read(cls, reading: TableReading, required: Iterable[str]) -> Self:
        """A row needs a cell for each `required` role that the table has."""
        header, sheet = reading.header, reading.sheet
        positions = {role: choice.column for role, choice in reading.roles.items()}
        table = cls(sheet.name, reading.kind, {x: reading.title(x) for x in positions})
        table.decimal, table.delimiter = header.settings.decimal, header.delimiter
        table.titles, table.sheet, table.notes = header.titles, sheet, reading.warnings
        required = [role for role in required if role in positions]
        with located(sheet.name):
            require_rows(len(sheet.contents.lines) - header.line)
            table.fill(table._fitting(header, [positions[x] for x in required]), positions)
        empty: dict[int, str] = {}
        for role in (x for x in reversed(required) if "" in table.columns[x]):
            empty |= {i: role for i, cell in enumerate(table.columns[role]) if not cell}
        for i, role in sorted(empty.items()):
            table.lose(i, table.emptiness(role))
        table.drop(empty)
        table.crs = sheet.contents.crs if "geometry" in positions else None
        for role in (x for x in SHAPES if x in positions):
            table.crs = table.crs or geometry.system_of(table.columns[role])
        blocks = (block for cells in table.columns.values() for block in cells.blocks)
        if sheet.contents.guessed and not all(map(str.isascii, blocks)):
            table.note(
                "not UTF-8, so it was read as Windows-1252; if names look wrong, give --encoding"
            )
        return table

    def _fitting(self, header: Profile, required: Sequence[int]) -> Records:
        titles, width, headed = header.titles, len(header.titles), not isinstance(header, Unheaded)
        if not headed:
            for line, text in top_lines(header.sheet):
                if 0 < line <= header.line and text.strip('",;\t| \n'):
                    self.skip(line, "it is a title, a header or no trip", text.strip())
        short, spaced = max([*required, 1]), not headed and header.delimiter == " "
        # A spreadsheet pads the header as far as any remark beside the table.
        contents, padded = header.sheet.contents, 0
        if header.line >= contents.first:
            padded = contents.lines[header.line - contents.first].count(header.delimiter) + 1
        for line, cells in header.records():
            first = clean(cells[0])
            if headed and first == titles[0] and as_text(trimmed(cells[:])) == titles:
                self.skip(line, REPEATED_HEADER)
            elif len(cells) < width and len(cells) <= short and first.startswith("#"):
                self.skip(line, COMMENT)
            # A decimal comma among commas, or an empty cell among spaces, shifts the columns.
            elif len(cells) > width and _is_shifted(cells, width, padded):
                self.skip(line, TOO_LONG, clean(cells[-1]), self.rider)
            elif spaced and len(trimmed(cells)) < width:
                self.skip(line, TOO_SHORT, None, self.rider)
            elif (
                "" in cells
                and not all("".join(cells[i:][:1]) for i in required)
                and is_total(first)
            ):
                self.skip(line, "it is a total")
            else:
                yield line, cells

    def fill(self, records: Records, positions: Mapping[str, int]) -> None:
        """Take each column from its position in the records, and leave it empty in a short one."""
        self.columns = {role: Texts() for role in positions}
        while block := list(islice(records, _BLOCK_ROWS)):
            lines, rows = zip(*block, strict=True)
            self.lines.extend(lines)
            given = list(islice(zip_longest(*rows, fillvalue=""), max(positions.values()) + 1))
            for role, i in positions.items():
                cells = self.columns[role]
                cells.extend(clean_all(given[i]) if i < len(given) else [""] * len(rows))
                if role not in _NUMERIC:
                    cells.blocks[-1] = cells.blocks[-1].replace(TRUE_POINT, ".")
        for role in (x for x in ("weight", "cost", "price") if x in positions and not self.decimal):
            if doubt := decimals.thousands_doubt(self.columns[role].blocks, self.delimiter):
                self.note(doubt)

    @property
    def summary(self) -> TableSummary:
        unused = [x for x in self.titles if x and x not in self.headings.values()]
        return TableSummary(self.file, self.kind.value, self.headings, tuple(unused))

    def cells(self, role: str) -> list[str]:
        return list(self.columns.get(role) or [""] * len(self.lines))

    def codes(self, roles: Sequence[str]) -> tuple[list[str], NDArray[np.int64]]:
        """The different cells of these columns and, by row, the number of each among them."""
        numbers: defaultdict[str, int] = defaultdict(count().__next__)
        found = [np.fromiter(map(numbers.__getitem__, self.columns[x]), np.int64) for x in roles]
        return list(numbers), np.column_stack(found)

    def note(self, *texts: str) -> None:
        self.notes += (f"{self.file}: {text}" for text in texts)

    def skip(
        self, line: int, reason: str, value: str | None = None, riders: Fraction | None = None
    ) -> None:
        value = value.replace(TRUE_POINT, ".") if value else None
        self.skipped.append(SkippedRow(self.file, line, reason, value, riders))

    def lose(self, i: int, reason: str, value: str | None = None) -> None:
        """Record the row with this index as skipped, with its riders if they can be read."""
        riders = self.rider
        if "weight" in self.columns:
            with suppress(InputError):
                riders = self.weight_of(self.columns["weight"][i])
        self.skip(self.lines[i], reason, value, riders if riders and riders > 0 else None)

    def emptiness(self, role: str) -> str:
        return f"the {quoted(self.headings[role])} cell is empty"

    def drop(self, rows: Iterable[int]) -> None:
        if dropped := list(rows):
            counts = np.ones(len(self.lines), np.int64)
            counts[dropped] = 0
            self.repeat(counts)

    def repeat(self, counts: NDArray[np.int64]) -> None:
        """Keep each row so many times."""
        times = counts.tolist()
        self.lines = array("q", chain.from_iterable(map(repeat, self.lines, times)))
        self.pairs = None if self.pairs is None else self.pairs.repeat(counts, axis=0)
        for role, cells in self.columns.items():
            left, self.columns[role] = chain.from_iterable(map(repeat, cells, times)), Texts()
            while block := list(islice(left, _BLOCK_ROWS)):
                self.columns[role].extend(block)

    def unusable(self, advice: str = "") -> InputError:
        """The error for a table of which no row is left."""
        message = f"{self.file}: the {self.kind} table has no usable row"
        if first := min(self.skipped, key=lambda x: (x.reason == NO_RIDERS, x.line), default=None):
            message += f"; on line {first.line}, {first.reason}"
            message += f": {quoted(first.value)}" if first.value else ""
        return InputError(message + advice)

    @property
    def rider(self) -> Fraction | None:
        """One, if every row is one rider."""
        return ONE if self.kind is Kind.TRIP and "weight" not in self.headings else None

    @cached_property
    def weight_of(self) -> Callable[[str], Fraction | None]:
        return lru_cache(2**16)(partial(decimals.read_decimal, mark=self.mark("weight")))

    def keep_weighted(self, negative_is_error: bool) -> None:
        """Skip and drop each row whose weight is no positive number."""
        dropped = []
        for i in np.flatnonzero(~(self._ordinary("weight", self.mark("weight")) > 0)).tolist():
            value = self._number(i, "weight", self.weight_of, "demand" if negative_is_error else "")
            if value is not None and value <= 0:
                reason = "the weight is negative" if value else NO_RIDERS
                self.skip(self.lines[i], reason, self.columns["weight"][i])
            if value is None or value <= 0:
                dropped.append(i)
        self.drop(dropped)

    def costs(self, clock: bool = False) -> Iterator[tuple[int, str, str, Fraction]]:
        """The line, the ends and the cost of each row. One without a cost is skipped."""
        read = partial(decimals.read_decimal, mark=self.mark("cost"))
        noun = "length" if self.kind is Kind.LINK else "cost"
        ends = zip(self.lines, self.columns["from"], self.columns["to"], strict=True)
        for i, (line, p, q) in enumerate(ends):
            if i % _BLOCK_ROWS == 0:
                report(f"reading the numbers in {self.file}", i, len(self.lines))
            cost = self._number(i, "cost", decimals.read_duration if clock else read, noun)
            if cost is not None:
                yield line, p, q, cost

    def _number(
        self, i: int, role: str, read: Callable[[str], Fraction | None], unsigned: str
    ) -> Fraction | None:
        """If the number must not be negative, `unsigned` is what to call it."""
        line, cell = self.lines[i], self.columns[role][i]
        with located(f"{self.file}: line {line}"):
            if (value := read(cell)) is None:
                self.skip(line, f"the {role} is no number", cell)
            elif value < 0 and unsigned:
                raise InputError(f"the {unsigned} is negative: {quoted(*as_text([cell]))}")
        return value

    def coordinates(self, roles: Sequence[str], for_maps: bool = False) -> NDArray[np.float64]:
        """The numbers by row, or NaN. `for_maps`, a mark that is in doubt is a decimal one."""
        blocks = (block for role in roles for block in self.columns[role].blocks)
        if (mark := decimals.shown_mark(blocks, self.delimiter, self.decimal)) is None and for_maps:
            mark = "comma" if any("," in "".join(self.columns[x]) for x in roles) else "point"
        values = np.column_stack([self._ordinary(role, mark) for role in roles])
        for i, j in np.argwhere(np.isnan(values)).tolist():
            with located(f"{self.file}: line {self.lines[i]}"):
                text = decimals.plain_decimal(self.columns[roles[j]][i], mark)
            values[i, j] = float(text or "nan")
        return values

    def mark(self, role: str) -> DecimalMark | None:
        """The decimal mark that was given, or else the one that this column shows, if any."""
        return self.decimal or decimals.shown_mark(self.columns[role].blocks, self.delimiter)

    def _ordinary(self, role: str, mark: DecimalMark | None) -> NDArray[np.float64]:
        found = [np.empty(0)]
        for block in self.columns[role].blocks:
            report(f"reading the {role} in {self.file}", len(found), len(self.columns[role].blocks))
            found.append(decimals.ordinary_floats(block, mark))
        return np.concatenate(found)


def _is_shifted(cells: list[str], width: int, padded: int) -> bool:
    is_remark = len(cells) == padded and not cells[width]
    return not is_remark and len(trimmed(cells)) > width


def with_tables(imported: Imported, tables: Sequence[Table], *files: str | None) -> Imported:
    """The import, with these tables and other files after those that it has."""
    sources = (*imported.sources, *(x.sheet.file for x in tables if x.sheet), *files)
    skipped = (row for table in tables for row in sorted(table.skipped, key=lambda x: x.line))
    notes = (*imported.notes, *(note for table in tables for note in table.notes))
    return replace(
        imported,
        sources=tuple(dict.fromkeys(filter(None, sources))),
        skipped=(*imported.skipped, *skipped),
        notes=tuple(dict.fromkeys(notes)),
        tables=(*imported.tables, *(table.summary for table in tables if table.sheet)),
    )
