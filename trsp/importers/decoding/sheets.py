"""A table of any format as lines of text, so that one reader serves them all."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import chain, islice
from math import isnan
from typing import Literal, TypeAlias

from reference.errors import TooLargeError
from trsp.engine.progress import report
from trsp.files.messages import located, quoted
from trsp.files.text import MAX_FILE_BYTES
from trsp.importers.decoding.decimals import TRUE_POINT
from trsp.importers.decoding.texts import SEPARATOR, Texts

MAX_ROWS = 5_000_000
MAX_CHARACTERS = 4 * MAX_FILE_BYTES
"""Of a table that was stored in a compact format."""

_BLOCK_ROWS = 1024


@dataclass(frozen=True)
class Contents:
    lines: Texts
    form: Literal["text", "columns", "layer"] = "text"
    """Columns and layers have their header on line 0, so that a row's line is its number. The last
    column of a layer is its geometry, in `crs` if that is known."""
    crs: str | None = None
    guessed: bool = False
    """Whether the encoding is a guess."""

    @property
    def first(self) -> int:
        return int(self.form == "text")


Loaders: TypeAlias = dict[str, Callable[[], Contents]]
"""The sheets or layers of one file, by title."""


@dataclass(eq=False)
class Sheet:
    """A file, a member of an archive, a sheet of a workbook or a layer. It is read on demand."""

    name: str
    load: Callable[[], Contents]
    title: str = ""
    titles: list[str] = field(default_factory=list)
    """Those of all sheets of its workbook, the one to read first in front."""
    file: str | None = None
    named: bool = True
    """Whether the user named it, and not just a folder or an archive that holds it."""

    @cached_property
    def contents(self) -> Contents:
        with located(self.name):
            return self.load()

    @property
    def later(self) -> bool:
        return bool(self.titles) and self.title != self.titles[0]

    @property
    def notes(self) -> list[str]:
        """What to say if it is the only sheet of its workbook that is read."""
        note = f"read the sheet {quoted(self.title)} of {len(self.titles)}; --sheet chooses another"
        return [f"{self.name}: {note}"] * (len(self.titles) > 1)

    def forget(self) -> None:
        """Free the lines."""
        vars(self).pop("contents", None)


def written(rows: Iterable[Iterable[object]], name: str = "the table") -> Texts:
    """One comma-separated line for each row of values."""
    size = 0

    def counted(value: object) -> str:
        nonlocal size
        # One long shared string can fill any number of cells.
        size += len(text := cell(value)) + 1
        require_characters(size)
        return text

    lines, left = Texts(), iter(rows)
    while block := [",".join(map(counted, row)) + "\n" for row in islice(left, _BLOCK_ROWS)]:
        lines.extend(block)
        report(f"reading the rows of {name}", len(lines), None)
        require_rows(len(lines) - 1)
    return lines


def plain_table(headings: Iterable[object], rows: Iterable[Iterable[object]]) -> Contents:
    return Contents(written(chain([headings], rows)), "columns")


def layer(
    headings: Iterable[object], rows: Iterable[Iterable[object]], crs: str | None
) -> Contents:
    """The table of rows that end in a geometry, as WKT."""
    return Contents(written(chain([[*headings, "geometry"]], rows)), "layer", crs)


def require_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise TooLargeError(f"there are more lines than the limit of {MAX_ROWS:,}")


def require_characters(count: int) -> None:
    if count > MAX_CHARACTERS:
        raise TooLargeError(f"as text, it is past the limit of {MAX_CHARACTERS:,} characters")


def cell(value: object) -> str:
    if value is None or (isinstance(value, float) and isnan(value)):
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    if isinstance(value, float | Decimal):
        return str(value).replace(".", TRUE_POINT)
    text = " ".join(str(value).splitlines()).replace(SEPARATOR, " ")
    if not text.isascii():
        text = text.encode(errors="replace").decode()
    return '"' + text.replace('"', '""') + '"'
