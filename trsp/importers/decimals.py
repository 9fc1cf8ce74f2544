"""Numbers as spreadsheets write them, with either decimal mark and with grouped thousands."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Literal, TypeAlias

from reference.errors import InputError
from reference.number_text import MAX_LENGTH, rational
from trsp.files.messages import quoted

DecimalMark: TypeAlias = Literal["point", "comma"]


def _notation(decimal: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{grouping} '’][0-9]{{3}})+"
    mantissa = rf"(?:{grouped}|[0-9]+)(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+"
    return re.compile(rf"[+-]?(?:{mantissa})(?:[eE][+-]?[0-9]+)?")


_NOTATIONS: dict[DecimalMark, re.Pattern[str]] = {
    "point": _notation(".", ","),
    "comma": _notation(",", "."),
}
_PLAIN = {
    "point": str.maketrans("", "", ", '’"),
    "comma": str.maketrans(",", ".", ". '’"),
}


@lru_cache(maxsize=4096)
def _readings(cell: str) -> dict[DecimalMark, str]:
    """The cell as a plain decimal, under each decimal mark that makes it a number."""
    if len(cell) > MAX_LENGTH:
        return {}
    # Only spaces and full-width forms are folded: folding all would turn 10² into 102.
    text = re.sub(
        r"[\s\uff01-\uff5e]", lambda match: unicodedata.normalize("NFKC", match.group()), cell
    ).replace("−", "-")
    return {m: text.translate(_PLAIN[m]) for m, form in _NOTATIONS.items() if form.fullmatch(text)}


def evident_marks(cells: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks without which some cell would be no number."""
    return {mark for found in map(_readings, set(cells)) if len(found) == 1 for mark in found}


def read_decimal(cell: str, mark: DecimalMark | None) -> Fraction | None:
    """The exact value of a cell, or None if it is no number under `mark`.

    Without a mark, a cell such as `1,234` has two values, and raises `InputError`.
    """
    text = plain_decimal(cell, mark)
    return None if text is None else rational(text, "the value")


def plain_decimal(cell: str, mark: DecimalMark | None) -> str | None:
    """As `read_decimal`, but as text with a decimal point and no grouping."""
    found = _readings(cell)
    options = {text for m, text in found.items() if mark in (None, m)}
    if len(options) > 1:
        raise InputError(
            f"{quoted(cell)} is {found['point']} with --decimal point, but {found['comma']} "
            "with --decimal comma: say which is meant"
        )
    return options.pop() if options else None


def is_decimal(cell: str) -> bool:
    """Whether the cell is a number under either mark."""
    return bool(_readings(cell))
