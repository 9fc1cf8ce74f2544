"""A piece of work, and what became of it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Status: TypeAlias = Literal["done", "timeout", "memory", "failed"]


@dataclass(frozen=True)
class Job:
    """The call `function(*arguments)`, ended after `seconds` of wall time.

    The function and its arguments must pickle, and its result must be fit for JSON. A journal
    knows a job by its key alone, so different work needs different keys.
    """

    key: str
    function: Callable[..., Any]
    arguments: tuple[Any, ...] = ()
    seconds: float | None = None


@dataclass(frozen=True)
class Outcome:
    """How a job ended.

    When it is done, `value` is its result after a trip through JSON, so that a fresh outcome and
    one `resumed` from a journal look alike. Otherwise `message` gives the cause.
    """

    key: str
    status: Status
    value: Any = None
    seconds: float = 0.0
    message: str = ""
    resumed: bool = False
