"""From the bytes of a file to its lines, and from lines to trimmed cells."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress

from reference.errors import InputError
from trsp.files.messages import located
from trsp.files.text import EncodingError, FilePath, decode, read_bytes

DELIMITERS = ",;\t| "

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))


def read_lines(path: FilePath, encoding: str | None = None) -> list[str]:
    """The lines of a text file."""
    data = read_bytes(path)
    with located(path):
        return split_lines(decode_table(data, encoding)[0])


def split_lines(text: str) -> list[str]:
    return io.StringIO(text, newline=None).readlines()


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
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    return cell.strip()


def records(lines: Sequence[str], delimiter: str, first: int) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, without trailing empty cells, after the number of its line."""
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
    unpadded = (padding.sub('"', x) if delimiter != " " else x.lstrip(" ") for x in lines)
    reader = csv.reader(unpadded, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = first
    try:
        for record in reader:
            cells = list(map(clean, record))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield line, cells
            line = first + reader.line_num
    except csv.Error as error:
        cause = "a cell is too long, or " if "limit" in str(error) else ""
        raise InputError(f"line {line}: {cause}a quotation mark is not closed properly") from None
