"""Finding a point by its name or its id, as people save and type them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import cached_property
from typing import Generic, TypeVar

from reference.errors import InputError
from trsp.files.messages import quoted, some_quoted

Value = TypeVar("Value")

_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[.,][0-9]{3})+")
_NUMBER = re.compile(r"0*([0-9]+)(?:[.,]([0-9]*?)0*)?")
_ROUND = re.compile(r"([1-9])e\+0([0-9])")
_SCIENTIFIC = re.compile(r"([0-9])[.,]([0-9]+)e\+([0-9]{2})")
_MOST_SUGGESTED_FROM = 50_000


def loose(text: str) -> str:
    """What survives a spreadsheet: the text without case, odd spaces, or zeros around a number.

    >>> [loose(x) for x in ("02.0", "5247,10", "1e+05", "Brine\N{NO-BREAK SPACE} QUAY", "1,000")]
    ['2', '5247.1', '100000', 'brine quay', '1,000']
    """
    text = " ".join(unicodedata.normalize("NFKC", text).split()).casefold()
    if len(text) > 100 or _GROUPED.fullmatch(text):
        return text
    # With fewer decimals than its exponent, as in 1.23E+11, an id has lost digits.
    if (match := _SCIENTIFIC.fullmatch(text)) and (shift := int(match[3])) <= len(match[2]):
        text = f"{match[1]}{match[2][:shift]}.{match[2][shift:]}"
    if match := _NUMBER.fullmatch(text):
        return f"{match[1]}.{match[2]}" if match[2] else match[1]
    return match[1] + "0" * int(match[2]) if (match := _ROUND.fullmatch(text)) else text


class Index(Generic[Value]):
    """Values under their keys. An empty key has none."""

    def __init__(self, pairs: Iterable[tuple[str, Value]]) -> None:
        self.exact: dict[str, list[Value]] = {}
        for key, value in pairs:
            if key:
                self.exact.setdefault(key, []).append(value)

    def find(self, text: str) -> list[Value]:
        """Those of this very key or, if it has none, of every key that is loosely the same."""
        return self.exact.get(text) or self._loose.get(loose(text), [])

    @cached_property
    def _loose(self) -> dict[str, list[Value]]:
        found: dict[str, list[Value]] = {}
        for key, values in self.exact.items():
            found.setdefault(loose(key), []).extend(values)
        return found


class Directory:
    """The stops of an instance, by name and by id."""

    def __init__(self, stops: Sequence[str], ids: Mapping[str, str]) -> None:
        self.stops = stops
        self.by_name = Index((stop, stop) for stop in stops)
        self.by_id = Index((ids.get(stop, ""), stop) for stop in stops)

    def find(self, text: str) -> list[str]:
        """Names come before ids, and exact matches before loose ones."""
        exact = self.by_name.exact.get(text) or self.by_id.exact.get(text)
        return exact or self.by_name.find(text) or self.by_id.find(text)

    def require(self, text: str) -> str:
        """The stop of exactly this name, or else of this id. Raises `InputError` otherwise."""
        found = self.by_name.exact.get(text) or self.by_id.find(text)
        if len(found) == 1:
            return found[0]
        raise InputError(self.fault(text, found))

    def fault(self, text: str, found: Sequence[str] = ()) -> str:
        """Why the text names no one stop."""
        if found:
            return f"{quoted(text)} fits several stops: {some_quoted(found)}"
        return f"{quoted(text)} is not a candidate stop{self.suggestion(text)}"

    def suggestion(self, text: str) -> str:
        names = {loose(stop): stop for stop in self.stops[:_MOST_SUGGESTED_FROM]}
        close = get_close_matches(loose(text[:100]), names, n=1, cutoff=0.7)
        return f" (did you mean {quoted(names[close[0]])}?)" if close else ""
