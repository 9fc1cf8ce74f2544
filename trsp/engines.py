"""Which engine does a task. The fast one is loaded only when it is used."""

import warnings
import weakref
from collections.abc import Callable
from functools import cached_property
from math import isfinite
from typing import TYPE_CHECKING, Literal, TypeAlias, TypeVar, get_args

from reference.audits import Witness
from reference.errors import InputError, TooLargeError
from reference.instance import Clustering, Instance
from reference.numbers import Number
from trsp.fast.limits import NotApplicableError
from trsp.files.messages import InputWarning

if TYPE_CHECKING:
    from trsp.fast.scaled import Scaled
    from trsp.fast.tree import Tree

X = TypeVar("X")
Engine: TypeAlias = Literal["auto", "reference", "fast"]

SMALL = 500_000
"""The reference does this many look-ups in about the time that the fast engine takes to load."""


class UndecidedError(TooLargeError):
    """An audit ran out of time. Its ratio is from `lower`, which `witness` attains, to `upper`."""

    def __init__(self, message: str, lower: Number, upper: Number, witness: Witness | None) -> None:
        super().__init__(message, lower, upper, witness)
        self.lower, self.upper, self.witness = lower, upper, witness

    def __str__(self) -> str:
        return str(self.args[0])


class Tables:
    """An instance's whole numbers and its tree of stops, each made when it is first needed."""

    def __init__(self, instance: Instance) -> None:
        from trsp.fast.scaled import scale

        self.parts = instance.stops, instance.trips, instance.walk, instance.transit
        self.scaled: Scaled = scale(instance)

    @cached_property
    def tree(self) -> "Tree":
        from trsp.fast.tree import build

        return build(self.scaled)


_latest: list[Tables] = []
"""The tables of the latest instance, while it lives. They serve for any budget."""


def _tables(instance: Instance | Clustering) -> Tables:
    if not isinstance(instance, Instance):
        raise NotApplicableError("it takes trips, and a clustering instance has none")
    if not instance.stops:
        raise NotApplicableError("there are no candidate stops")
    parts = instance.stops, instance.trips, instance.walk, instance.transit
    for tables in _latest:
        if tables.parts == parts:
            return tables
    _latest.clear()
    _latest.append(tables := Tables(instance))
    weakref.finalize(instance, _forget, weakref.ref(tables))
    return tables


def _forget(reference: "weakref.ref[Tables]") -> None:
    _latest[:] = [tables for tables in _latest if tables is not reference()]


def require_timeout(seconds: float | None) -> None:
    if seconds is not None and not (isfinite(seconds) and seconds > 0):
        raise InputError(f"the timeout must be a positive number of seconds, not {seconds}")


def on_engine(
    instance: Instance | Clustering,
    engine: str,
    work: int,
    fast: Callable[[Tables], X],
    reference: Callable[[], X],
) -> tuple[X, Literal["reference", "fast"]]:
    """The result, and the engine that gave it. `work` is about what the reference would need."""
    if engine not in get_args(Engine):
        raise InputError(f"the engine must be auto, reference or fast, not {engine!r}")
    if engine == "reference" or (engine == "auto" and work <= SMALL):
        return reference(), "reference"
    try:
        return fast(_tables(instance)), "fast"
    except NotApplicableError as reason:
        message = f"using the reference, as the fast engine does not apply: {reason}"
    warnings.warn(message, InputWarning, stacklevel=3)
    return reference(), "reference"
