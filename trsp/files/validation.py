"""Checking a document against its schema, with one message for the first fault."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from reference.errors import InputError, TooLargeError
from trsp.files.messages import quoted

Model = TypeVar("Model", bound=BaseModel)

_EXPECTED = {
    "string_type": "text in quotes",
    "list_type": "a list",
    "tuple_type": "a list",
    "dict_type": "an object",
    "model_type": "an object",
    "bool_type": "true or false",
}


def describe(value: object) -> str:
    """A value of a document, briefly and in JSON's words."""
    if value is None or isinstance(value, bool):
        return "null" if value is None else str(value).lower()
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, int | float | Decimal):
        text = str(value) if isinstance(value, float) else str(Decimal(value))
        return f"the number {text}" if len(text) <= 40 else "a long number"
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    return f"a {type(value).__name__}"


def require_format(found: object, *known: str) -> None:
    """Refuse a file of another kind, or of a version past the `known` ones, which ascend."""
    if found in known:
        return
    kind, version = known[-1].split("/")
    match = re.fullmatch(rf"{kind}/([0-9]{{1,9}})", found) if isinstance(found, str) else None
    if match and int(match.group(1)) > int(version):
        raise InputError(
            f"format: {found!r} is newer than {known[-1]!r}, which this version of trsp reads; "
            "upgrade trsp"
        )
    raise InputError(f"format: expected {known[0]!r}, not {describe(found)}")


def validate(model: type[Model], document: object, *within: str) -> Model:
    """The document as a `model`. `within` is its place in a larger document."""
    try:
        return model.model_validate(document)
    except ValidationError as error:
        faults = error.errors(include_url=False)
    # A misspelt key is both unknown and missing, and the former says more.
    parent = faults[0]["loc"][:-1]
    unknown = (f for f in faults if f["type"] == "extra_forbidden" and f["loc"][:-1] == parent)
    fault = next(unknown, faults[0])
    steps = [*within, *fault["loc"]]
    if fault["type"] == "extra_forbidden":
        key = str(steps.pop())
        close = get_close_matches(key[:60].lower().strip(), _keys(model, bool(parent)), n=1)
        hint = f" (did you mean {close[0]!r}?)" if close and close[0] != key else ""
        cause = f"unknown key {quoted(key)}{hint}"
    elif fault["type"] == "missing" and isinstance(steps[-1], str):
        cause = f"the key {steps.pop()!r} is missing"
    else:
        cause = _cause(fault)
    kind = TooLargeError if fault["type"] in ("too_long", "string_too_long") else InputError
    raise kind(f"{place(steps)}: {cause}" if steps else cause)


def place(steps: Sequence[str | int]) -> str:
    """A path into a document, such as `trips[3].riders`."""
    text = ""
    for step in steps:
        if isinstance(step, int):
            text += f"[{step}]"
        elif step != "[key]":
            text += f".{step}" if step.isidentifier() and len(step) < 60 else f"[{quoted(step)}]"
    return text.removeprefix(".")


def _keys(model: type[BaseModel], nested: bool) -> list[str]:
    schema = model.model_json_schema()
    parts = schema.get("$defs", {}).values() if nested else [schema]
    return [key for part in parts for key in part.get("properties", {})]


def _cause(fault: Mapping[str, Any]) -> str:
    context = fault.get("ctx", {})
    match fault["type"]:
        case "value_error":
            return str(context["error"])
        case "too_long":
            return f"there are more entries than the limit of {context['max_length']:,}"
        case "too_short" if context["actual_length"]:
            return f"the list needs at least {context['min_length']} entries"
        case "too_short":
            return "the list is empty"
        case "string_too_short":
            return "the text is empty"
        case "string_too_long":
            return f"a name may have at most {context['max_length']:,} characters"
        case "string_unicode":
            return "the text is not valid Unicode"
    if expected := _EXPECTED.get(fault["type"], context.get("expected")):
        return f"expected {expected}, not {describe(fault['input'])}"
    return str(fault["msg"])
