"""From lines of text to rows of trimmed cells, under a header."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice, zip_longest

from reference.errors import InputError
from trsp.files.messages import located
from trsp.files.text import EncodingError, decode, read_bytes
from trsp.importers.decoding.decimals import TRUE_POINT
from trsp.importers.decoding.sheets import Sheet, Texts

DELIMITERS = ",;\t| "
MAX_CELL = 2**24
HEADER_LINES = 50
"""The header must be among this many first lines that are not empty."""
SAMPLE_ROWS = 1_000
"""What a column holds is judged from so many first rows, and as many spread over the rest."""

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_LINE_END = re.compile(r"\r\n?|\n|\Z")
_BLOCK_CHARACTERS = 2**18


@dataclass(frozen=True, eq=False)
class Header:
    """The rows of a table are those below this line of its sheet."""

    sheet: Sheet
    line: int
    delimiter: str
    titles: list[str]

    def records(self) -> Iterator[tuple[int, list[str]]]:
        return raw_records(self.sheet.below(self.line), self.delimiter, self.line + 1)

    @cached_property
    def rows(self) -> list[list[str]]:
        """A sample, with a cell for each heading."""
        first, rows = self._cleaned(SAMPLE_ROWS), list[list[str]]()
        if len(first) == SAMPLE_ROWS:
            step = len(self.sheet.contents.lines) // SAMPLE_ROWS
            lines = islice(self.sheet.below(first[-1][0]), 0, None, step)
            rows = [split(line, self.delimiter) for line in lines]
        rows = [x for x in (*(cells for _, cells in first), *rows) if x and x != self.titles]
        return [(x + [""] * len(self.titles))[: len(self.titles)] for x in rows]

    @cached_property
    def samples(self) -> list[list[str]]:
        """Each column's cells in the sample, but for empty ones."""
        return [[row[i] for row in self.rows if row[i]] for i in range(len(self.titles))]

    @cached_property
    def whole(self) -> list[list[str]]:
        """Each column's cells in all rows."""
        columns = zip_longest(self.titles, *(x for _, x in self._cleaned(None)), fillvalue="")
        return [cells for _, *cells in islice(columns, len(self.titles))]

    def _cleaned(self, count: int | None) -> list[tuple[int, list[str]]]:
        rows: list[tuple[int, list[str]]] = []
        # A fault ends the evidence. It is reported if the table is read.
        with suppress(InputError):
            rows.extend((n, as_text(trimmed(x))) for n, x in islice(self.records(), count))
        return rows


def top_lines(sheet: Sheet) -> list[tuple[int, str]]:
    numbered = enumerate(sheet.contents.lines, sheet.contents.first)
    return list(islice((x for x in numbered if x[1].strip(DELIMITERS + "\n")), HEADER_LINES))


def split(line: str, delimiter: str) -> list[str]:
    """The cells of one line, or none if its quotation marks are not closed."""
    try:
        return [
            x for _, cells in raw_records([line], delimiter, 1) for x in as_text(trimmed(cells))
        ]
    except InputError:
        return []


def as_text(cells: Iterable[str]) -> list[str]:
    return [clean(cell).replace(TRUE_POINT, ".") for cell in cells]


def read_lines(path: str, encoding: str | None) -> list[str]:
    data = read_bytes(path)
    with located(path):
        return list(map(clean, packed_lines(decode_table(data, encoding)[0])))


def packed_lines(text: str) -> Texts:
    lines, start = Texts(), 0
    while start < len(text):
        end = next(_LINE_END.finditer(text, start + _BLOCK_CHARACTERS)).end()
        lines.extend(io.StringIO(text[start:end], newline=None).readlines())
        start = end
    return lines


def decode_table(data: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its encoding is a guess."""
    try:
        return decode(data, encoding or "utf-8"), False
    except EncodingError as error:
        if encoding:
            raise
        if not _is_mostly_utf8(data):
            with suppress(EncodingError):
                return decode(data, "cp1252"), True
        raise InputError(f"{error}, or give --encoding") from None


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether this is UTF-8 with a few stray bytes, which a code page would garble throughout."""
    text = data.decode(errors="replace")
    stray, beyond_ascii = text.count("\ufffd"), len(text) - len(text.encode("ascii", "ignore"))
    return beyond_ascii >= 2 * stray


def clean(cell: str) -> str:
    return cell.strip() if cell.isascii() else _normalised(cell)


def clean_all(cells: Sequence[str]) -> list[str]:
    return list(map(str.strip if "".join(cells).isascii() else clean, cells))


@lru_cache(maxsize=4096)
def _normalised(cell: str) -> str:
    return unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()


def raw_records(
    lines: Iterable[str], delimiter: str, first: int
) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, after the number of its line. Its cells are not yet `clean`."""
    # The outline of a zone, as WKT, is one cell.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL))
    between = re.escape(delimiter)
    padded = re.compile(rf'(?:^|(?<={between})) *+("(?:[^"]++|"")*+(?:"|\Z)) *+')
    line = first

    def unpadded() -> Iterator[str]:
        """The reader refuses spaces after a closing quotation mark."""
        for n, text in enumerate(lines, first):
            if delimiter == " ":
                yield text.lstrip(" ") if n == line else text
            elif '" ' not in text:
                yield text
            else:
                # A row that began on an earlier line goes on inside quotation marks.
                yield padded.sub(r"\1", text) if n == line else padded.sub(r"\1", '"' + text)[1:]

    reader = csv.reader(unpadded(), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            if any(map(clean, cells)):
                yield line, cells
            line = first + reader.line_num
    except csv.Error as error:
        cause = "a cell is too long, or " if "limit" in str(error) else ""
        raise InputError(f"line {line}: {cause}a quotation mark is not closed properly") from None


def trimmed(cells: list[str]) -> list[str]:
    """The cells of a row that is not empty, without the empty ones at its end."""
    while not clean(cells[-1]):
        cells.pop()
    return cells
