"""From the bytes of a file to its lines, and from lines to trimmed cells."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

from reference.errors import InputError
from trsp.files.messages import located
from trsp.files.text import EncodingError, FilePath, decode, read_bytes
from trsp.importers.decoding.texts import Texts

DELIMITERS = ",;\t| "
MAX_CELL = 2**24

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_LINE_END = re.compile(r"\r\n?|\n|\Z")
_BLOCK_CHARACTERS = 2**18


def read_lines(path: FilePath, encoding: str | None = None) -> list[str]:
    """The lines of a text file."""
    data = read_bytes(path)
    with located(path):
        return split_lines(decode_table(data, encoding)[0])


def glance(start: bytes) -> str:
    """Without zeros and marks, ASCII is the same bytes in every encoding that is read."""
    return start.replace(b"\0", b"").decode("ascii", "ignore")


def split_lines(text: str) -> list[str]:
    return io.StringIO(text, newline=None).readlines()


def packed_lines(text: str) -> Texts:
    """As `split_lines`, in a fraction of the memory."""
    lines, start = Texts(), 0
    while start < len(text):
        end = next(_LINE_END.finditer(text, start + _BLOCK_CHARACTERS)).end()
        lines.extend(split_lines(text[start:end]))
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


def records(lines: Iterable[str], delimiter: str, first: int) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, without trailing empty cells, after the number of its line."""
    rows = raw_records(lines, delimiter, first)
    return ((n, list(map(clean, trimmed(cells)))) for n, cells in rows)


def raw_records(
    lines: Iterable[str], delimiter: str, first: int
) -> Iterator[tuple[int, list[str]]]:
    """As `records`, but the cells are neither `trimmed` nor `clean`."""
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
