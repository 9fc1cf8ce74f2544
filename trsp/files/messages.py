"""The parts from which messages about files are built."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from reference.errors import InputError, TooLargeError


@contextmanager
def located(place: object, *kinds: type[InputError]) -> Iterator[None]:
    """Put `place` in front of the message of any `InputError` raised inside.

    It stays a `TooLargeError`, or one of the `kinds`, if it was one.
    """
    try:
        yield
    except InputError as error:
        kind = next(x for x in (*kinds, TooLargeError, InputError) if isinstance(error, x))
        raise kind(f"{place}: {error}") from None


def quoted(text: str) -> str:
    """The text in quotes, with control characters escaped, and cut short if it is long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def counted(count: object, noun: str, written: Callable[[Any], str] = "{:,}".format) -> str:
    """The count as it is `written`, and the noun in its number."""
    return f"{written(count)} {noun}" if count == 1 else f"{written(count)} {noun}s"


def some(items: Sequence[str], limit: int = 5) -> str:
    """The first few items, and a count of the rest."""
    rest = f" and {len(items) - limit:,} more" if len(items) > limit else ""
    return ", ".join(items[:limit]) + rest


def some_quoted(texts: Iterable[str], limit: int = 5) -> str:
    return some(list(map(quoted, texts)), limit)


def position(text: str, offset: int) -> str:
    """The line and column of a character, both counted from 1."""
    before = text[:offset].replace("\r\n", "\n").replace("\r", "\n")
    line, column = before.count("\n") + 1, len(before) - before.rfind("\n")
    return f"line {line}, column {column}"
