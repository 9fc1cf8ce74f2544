"""A sheet of an xlsx workbook, as the lines of a comma-separated table."""

import io
import warnings
import zipfile
from collections.abc import Iterable
from decimal import Decimal
from math import isfinite

from reference.errors import InputError, TooLargeError
from trsp.files.messages import quoted, some
from trsp.files.text import MAX_FILE_BYTES
from trsp.importers.archives import Archive, damaged, require_no_doctype

MAX_SHEET_ROWS = 2**20
MAX_CELLS = 50_000_000


def sheet_lines(data: bytes, name: str | None) -> tuple[list[str], list[str]]:
    """One line for each row of the named sheet or the first visible one, and any notes."""
    import openpyxl  # type: ignore[import-untyped, unused-ignore]

    checked = _xml_parts(data)
    with damaged("an xlsx workbook"), warnings.catch_warnings():
        # openpyxl warns of styles and extensions that it drops.
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(checked, read_only=True, data_only=True, keep_links=False)
        titles = [sheet.title for sheet in book.worksheets]
        if name is None:
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        else:
            sheets = [s for s in book.worksheets if s.title.casefold() == name.casefold()]
        if not sheets:
            raise InputError(f"--sheet must name one of {some(list(map(quoted, titles)))}")
        # Some programs record a wrong size, which would cut the table short.
        sheets[0].reset_dimensions()
        lines = _lines(sheets[0].iter_rows(values_only=True))
    note = f"read the sheet {quoted(sheets[0].title)} of {len(titles)}; --sheet chooses another"
    return lines, [note] if name is None and len(titles) > 1 else []


def _xml_parts(data: bytes) -> io.BytesIO:
    """A copy of the workbook with only parts whose size and prolog were checked."""
    archive, copy = Archive(data), io.BytesIO()
    if "[Content_Types].xml" not in archive.names:
        raise InputError("the file is a zip archive, but no xlsx workbook: unpack it")
    with zipfile.ZipFile(copy, "w") as checked:
        for name in archive.names:
            if name.lower().endswith((".xml", ".rels")):
                require_no_doctype(part := archive.read(name))
                checked.writestr(name, part)
    return copy


def _lines(rows: Iterable[tuple[object, ...]]) -> list[str]:
    lines: list[str] = []
    cells = size = 0
    for row in rows:
        cells += len(row)
        texts = []
        for value in row:
            texts.append(_cell(value))
            # One long shared string can fill any number of cells.
            size += len(texts[-1])
            if size > MAX_FILE_BYTES:
                raise TooLargeError(f"the sheet has more than {MAX_FILE_BYTES:,} characters")
        lines.append(",".join(texts) + "\n")
        if len(lines) > MAX_SHEET_ROWS or cells > MAX_CELLS:
            raise TooLargeError(
                f"the sheet is past the limit of {MAX_SHEET_ROWS:,} rows or {MAX_CELLS:,} cells"
            )
    return lines


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float) and isfinite(value):
        if value.is_integer():
            return str(int(value))
        # With no decimal mark, a number means the same whichever mark the text cells use.
        sign, digits, exponent = Decimal(repr(value)).as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"
    return '"' + " ".join(str(value).splitlines()).replace('"', '""') + '"'
