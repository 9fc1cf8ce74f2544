"""The cells that an importer asked for, kept by column, and the numbers in them."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from itertools import compress, count, islice, zip_longest

import numpy as np
from numpy.typing import NDArray

from reference.errors import InputError
from reference.numbers import ONE
from trsp.engine.progress import report
from trsp.files.messages import located, quoted
from trsp.importers.decoding.decimals import (
    TRUE_POINT,
    DecimalMark,
    evident_marks,
    ordinary_floats,
    plain_decimal,
    read_decimal,
    shapes,
)
from trsp.importers.decoding.records import clean_all
from trsp.importers.decoding.texts import Texts
from trsp.importers.report import Reading, SkippedRow

NO_RIDERS = "the demand is zero"

_BLOCK_ROWS = 2048
_NUMERIC = re.compile(r"(weight|cost|\b[xy])$")


@dataclass(frozen=True, slots=True)
class Row:
    """The line on which a row starts, and its trimmed cells. Only optional ones are empty."""

    line: int
    cells: Mapping[str, str]


@dataclass
class Table:
    """The rows of a sheet, and the record of those that reading or importing left out."""

    file: str
    kind: str
    """What a row is, such as a `trip`, a `place`, a `link` or a `ride`."""
    lines: "array[int]" = field(default_factory=lambda: array("q"))
    """The line on which each row starts."""
    columns: dict[str, Texts] = field(default_factory=dict)
    skipped: list[SkippedRow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    titles: Sequence[str] = ()
    headings: dict[str, str] = field(default_factory=dict)
    """The title of the column that has each role."""
    delimiter: str = ","
    decimal: DecimalMark | None = None
    crs: str | None = None
    """The coordinate system, if the file names one."""

    @property
    def rows(self) -> Iterator[Row]:
        for line, *cells in zip(self.lines, *self.columns.values(), strict=True):
            yield Row(line, dict(zip(self.columns, cells, strict=True)))

    @property
    def reading(self) -> Reading:
        unused = [x for x in self.titles if x and x not in self.headings.values()]
        return Reading(self.file, self.kind, self.headings, tuple(unused))

    def fill(self, records: Iterator[tuple[int, list[str]]], positions: Mapping[str, int]) -> None:
        """Take each column from its position in the records, and leave it empty in a short one."""
        self.columns = {column: Texts() for column in positions}
        while block := list(islice(records, _BLOCK_ROWS)):
            lines, rows = zip(*block, strict=True)
            self.lines.extend(lines)
            given = list(islice(zip_longest(*rows, fillvalue=""), max(positions.values()) + 1))
            for column, i in positions.items():
                cells = self.columns[column]
                cells.extend(clean_all(given[i]) if i < len(given) else [""] * len(rows))
                if not _NUMERIC.search(column):
                    cells.blocks[-1] = cells.blocks[-1].replace(TRUE_POINT, ".")

    def note(self, text: str) -> None:
        self.notes.append(f"{self.file}: {text}")

    def skip(
        self, line: int, reason: str, value: str | None = None, riders: Fraction | None = None
    ) -> None:
        value = value and value.replace(TRUE_POINT, ".")
        self.skipped.append(SkippedRow(self.file, line, reason, value, riders))

    def lose(self, i: int, reason: str, value: str | None = None) -> None:
        """Record the row with this index as skipped, with its riders."""
        self.skip(self.lines[i], reason, value, self.riders(i))

    def drop(self, rows: Iterable[int]) -> None:
        """Remove the rows with these indices."""
        if not (dropped := list(rows)):
            return
        kept = np.ones(len(self.lines), bool)
        kept[dropped] = False
        self.lines = array("q", compress(self.lines, kept.tobytes()))
        for column, cells in self.columns.items():
            left, self.columns[column] = compress(cells, kept.tobytes()), Texts()
            while block := list(islice(left, _BLOCK_ROWS)):
                self.columns[column].extend(block)

    def drop_empty(self, columns: Iterable[str]) -> None:
        empty: dict[int, str] = {}
        for column in columns:
            if "" in self.columns[column]:
                empty = {i: column for i, x in enumerate(self.columns[column]) if not x} | empty
        for i, column in sorted(empty.items()):
            self.lose(i, f"the {quoted(self.headings[column])} cell is empty")
        self.drop(empty)

    @property
    def rider(self) -> Fraction | None:
        """One, if every row is one rider."""
        return ONE if self.kind == "trip" and "weight" not in self.headings else None

    def riders(self, i: int) -> Fraction | None:
        """Those of the row with this index, if it is a trip and they are known."""
        if "weight" not in self.columns:
            return self.rider
        with suppress(InputError):
            value = self.weight_of(self.columns["weight"][i])
            return value if value and value > 0 else None
        return None

    @cached_property
    def weight_mark(self) -> DecimalMark | None:
        return self.decimal_mark("weight")

    @cached_property
    def weight_of(self) -> Callable[[str], Fraction | None]:
        return lru_cache(2**16)(partial(read_decimal, mark=self.weight_mark))

    def numbers(self, column: str) -> Iterator[tuple[Row, Fraction]]:
        """Each row with its exact value in `column`. A row that has none is skipped."""
        mark = self.decimal_mark(column)
        for i, row in enumerate(self.rows):
            if i % _BLOCK_ROWS == 0:
                report(f"reading the numbers in {self.file}", i, len(self.lines))
            if (value := self._number(i, column, mark)) is not None:
                yield row, value

    def keep_weighted(self, negative_is_error: bool) -> None:
        """Skip and drop each row whose weight is no positive number."""
        dropped = []
        for i in np.flatnonzero(~(self._ordinary("weight", self.weight_mark) > 0)).tolist():
            line, cell = self.lines[i], self.columns["weight"][i]
            if (value := self._number(i, "weight", self.weight_mark)) is None or value <= 0:
                dropped.append(i)
            if value is not None and value < 0 and negative_is_error:
                raise self.negative(line, "demand", cell)
            if value is not None and value <= 0:
                self.skip(line, "the weight is negative" if value else NO_RIDERS, cell)
        self.drop(dropped)

    def negative(self, line: int, what: str, cell: str) -> InputError:
        cell = quoted(cell.replace(TRUE_POINT, "."))
        return InputError(f"{self.file}: line {line}: the {what} is negative: {cell}")

    def coordinates(
        self, columns: Sequence[str], unsure: DecimalMark | None = None
    ) -> NDArray[np.float64]:
        """The numbers in `columns` by row, and NaN for a cell that has none.

        If the columns do not show their decimal mark, it is `unsure`.
        """
        mark = self.decimal_mark(*columns) or unsure
        values = np.column_stack([self._ordinary(column, mark) for column in columns])
        for i, j in np.argwhere(np.isnan(values)).tolist():
            if cell := self.columns[columns[j]][i]:
                with located(f"{self.file}: line {self.lines[i]}"):
                    values[i, j] = float(plain_decimal(cell, mark) or "nan")
        return values

    def codes(self, columns: Sequence[str]) -> tuple[list[str], NDArray[np.int64]]:
        """The different cells of these columns and, by row, the number of each among them."""
        numbers: defaultdict[str, int] = defaultdict(count().__next__)
        found = [np.fromiter(map(numbers.__getitem__, self.columns[x]), np.int64) for x in columns]
        return list(numbers), np.column_stack(found)

    def unusable(self, advice: str = "") -> InputError:
        """The error for a table of which no row is left."""
        message = f"{self.file}: the {self.kind} table has no usable row"
        if first := min(self.skipped, key=lambda x: (x.reason == NO_RIDERS, x.line), default=None):
            message += f"; on line {first.line}, {first.reason}"
            message += f": {quoted(first.value)}" if first.value else ""
        return InputError(message + advice)

    def decimal_mark(self, *columns: str) -> DecimalMark | None:
        """The mark that was given, or else the one that these columns show, if they show one."""
        if self.decimal:
            return self.decimal
        cells: set[str] = set()
        for column in columns:
            for block in self.columns[column].blocks:
                cells.update(shapes(block))
        if marks := evident_marks(cells):
            return marks.pop() if len(marks) == 1 else None
        # Semicolons are the sign of a locale in which 1.234 may well be a whole number.
        return None if self.delimiter == ";" or any("," in cell for cell in cells) else "point"

    def _number(self, i: int, column: str, mark: DecimalMark | None) -> Fraction | None:
        line, cell = self.lines[i], self.columns[column][i]
        with located(f"{self.file}: line {line}"):
            value = read_decimal(cell, mark)
        if value is None:
            self.skip(line, f"the {column} is no number", cell)
        return value

    def _ordinary(self, column: str, mark: DecimalMark | None) -> NDArray[np.float64]:
        values, done = np.empty(len(self.lines)), 0
        for block in self.columns[column].blocks:
            report(f"reading the {column} in {self.file}", done, len(values))
            found = ordinary_floats(block, mark)
            values[done : done + len(found)] = found
            done += len(found)
        return values
