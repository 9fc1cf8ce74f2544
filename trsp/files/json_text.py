"""Strict JSON: decimals stay as they were typed, and nothing is dropped or guessed."""

import json
import os
import re
from decimal import Decimal
from typing import NoReturn

from reference.errors import InputError, TooLargeError
from reference.number_text import MAX_EXPONENT, MAX_LENGTH
from trsp.files.messages import located, position, quoted
from trsp.files.text import FilePath, read_text

MAX_NESTING = 32

_STRING = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"'
_TOKEN = re.compile(rf"({_STRING})(\s*:)?|[\[\]{{}}]|NaN|-?Infinity|-?[0-9][0-9.eE+-]*")
_ALL_BUT_BRACKETS = re.compile(rf'(?:{_STRING}|[^"\[\]{{}}]++)++')
_SURROGATE = re.compile("[\ud800-\udfff]")
_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


class NotJsonError(InputError):
    """The syntax is not JSON's."""


def read_json(path: FilePath) -> object:
    """As `parse_json`, for a file, whose name then leads every message."""
    text = read_text(path)
    with located(os.fspath(path), NotJsonError):
        return parse_json(text)


def parse_json(text: str) -> object:
    """The value of a JSON text, with `Decimal` where `json.loads` would give a float.

    Raises `InputError`, with line and column, for bad syntax, a repeated key, NaN, a lone
    surrogate, an outsize number, or nesting deeper than `MAX_NESTING`.

    >>> parse_json('{"a": [1, 0.1]}')
    {'a': [1, Decimal('0.1')]}
    """
    if not text or text.isspace():
        raise InputError("it is empty, where JSON is expected")
    try:
        value: object = json.loads(
            text,
            object_pairs_hook=_object,
            parse_int=_whole,
            parse_float=_decimal,
            parse_constant=_constant,
        )
    except json.JSONDecodeError as error:
        place = position(text, error.pos)
        raise NotJsonError(f"{place}: not valid JSON: {_cause(error)}") from None
    except (InputError, RecursionError) as error:
        _raise_first_fault(text)
        raise InputError(str(error)) from None
    surrogate = not text.isascii() and _SURROGATE.search(text)
    if surrogate or _ESCAPED_SURROGATE.search(text) or _is_too_deep(text):
        _raise_first_fault(text)
    return value


def parse_published(text: str) -> object:
    """Other people's files have NaN and repeated keys. Any other fault raises `InputError`."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return parse_json(text)


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    result = dict(pairs)
    if len(result) < len(pairs):
        raise InputError("a key is given twice")
    return result


def _short(token: str) -> str:
    if len(token) > MAX_LENGTH:
        raise TooLargeError(f"a number is longer than {MAX_LENGTH:,} characters")
    return token


def _whole(token: str) -> int:
    return int(_short(token))


def _decimal(token: str) -> Decimal:
    exponent = _short(token).lower().partition("e")[2]
    if exponent and abs(int(exponent)) > MAX_EXPONENT:
        raise TooLargeError(f"the exponent of {quoted(token)} is past ±{MAX_EXPONENT}")
    return Decimal(token)


def _constant(token: str) -> NoReturn:
    hint = ': write "inf", with the quotes' if token == "Infinity" else ""
    raise InputError(f"{token} is no JSON number{hint}")


def _cause(error: json.JSONDecodeError) -> str:
    found = error.doc[error.pos : error.pos + 1]
    if not found:
        return "the text ends too early"
    if found in "]}" and error.doc[: error.pos].rstrip().endswith(","):
        return f"a comma may not stand before {found!r}"
    if found in "'‘’“”„":
        return f'text needs straight double quotes ("), not {found}'
    cause = error.msg.removesuffix(" at").removesuffix(" starting")
    hint = " (JSON has no comments, and a fraction needs quotes)" if found in "/#" else ""
    return f"{cause[0].lower()}{cause[1:]}, at {found!r}{hint}"


def _is_too_deep(text: str) -> bool:
    brackets = _ALL_BUT_BRACKETS.sub("", text).replace("{", "[").replace("}", "]")
    for _ in range(MAX_NESTING):
        brackets = brackets.replace("[]", "")
    return bool(brackets)


def _raise_first_fault(text: str) -> None:
    """Find what the parser cannot place. The syntax is valid up to the first such fault."""
    open_keys: list[set[str]] = []
    for match in _TOKEN.finditer(text):
        try:
            _check_token(match, open_keys)
        except InputError as error:
            raise type(error)(f"{position(text, match.start())}: {error}") from None


def _check_token(match: re.Match[str], open_keys: list[set[str]]) -> None:
    token, string, colon = match.group(0, 1, 2)
    if string:
        value = json.loads(string) if "\\" in string else string[1:-1]
        if _SURROGATE.search(value):
            raise InputError(f"{quoted(value)} holds a lone surrogate, which is no character")
        if colon:
            if value in open_keys[-1]:
                raise InputError(f"the key {quoted(value)} is given twice")
            open_keys[-1].add(value)
    elif token in "[{":
        open_keys.append(set())
        if len(open_keys) > MAX_NESTING:
            raise TooLargeError(f"lists and objects are nested more than {MAX_NESTING} deep")
    elif token in "]}":
        open_keys.pop()
    elif token in ("NaN", "Infinity", "-Infinity"):
        _constant(token)
    elif number := re.match(r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?", token):
        _decimal(number.group())
