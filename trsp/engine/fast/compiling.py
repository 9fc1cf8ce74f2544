"""Loops that Numba compiles when they are first called, and the way in which Python calls them.

That is how Numba's loops call each other: with room for a result and for an exception, and then
each argument taken apart into numbers. Other threads may run meanwhile.
"""

import ctypes
import os
import pickle
from collections.abc import Callable, Hashable
from functools import cached_property, partial
from struct import Struct
from threading import Lock
from typing import Any, TypeVar, cast

import numpy as np

from trsp.engine import clock

Function = TypeVar("Function", bound=Callable[..., Any])

IS_OFF = os.environ.get("NUMBA_DISABLE_JIT") == "1"
"""Loops then run as plain Python, which suits a debugger."""

_LOADING = Lock()
_NUMBERS: dict[type, Any] = {bool: ctypes.c_bool, int: ctypes.c_int64, float: ctypes.c_double}


class _Raised(ctypes.Structure):
    _fields_ = ("pickled", ctypes.c_void_p), ("size", ctypes.c_int32)


class _Loop:
    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        self._function, self._options = function, options
        self._entries: dict[Hashable, tuple[Callable[..., int], Struct]] = {}

    @cached_property
    def _dispatcher(self) -> Any:
        from numba import njit

        options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True} | self._options
        return cast(Any, njit)(**options)(self._function)

    @property
    def _numba_type_(self) -> Any:
        """What Numba takes this for, in a loop that calls it."""
        return self._dispatcher._numba_type_

    def __call__(self, *arguments: Any) -> Any:
        return self.prepared(arguments)()

    def prepared(self, arguments: tuple[Any, ...]) -> Callable[[], Any]:
        kinds = _take_apart(arguments, words := list[Any]())
        if kinds not in self._entries:
            with _LOADING, clock.paused():
                self._load(kinds, arguments, words)
        entry, layout = self._entries[kinds]
        result, raised = ctypes.create_string_buffer(layout.size + 8), ctypes.POINTER(_Raised)()
        given = result, ctypes.byref(raised), *words

        def call(_kept_alive: object = arguments) -> Any:
            if entry(*given) > 0:
                pickled = ctypes.string_at(raised[0].pickled, raised[0].size)
                kind, details, _ = pickle.loads(pickled)
                raise kind(*details)
            numbers = layout.unpack_from(result)
            return numbers if len(numbers) > 1 else next(iter(numbers), None)

        return call

    def _load(self, kinds: Hashable, arguments: tuple[Any, ...], words: list[Any]) -> None:
        from trsp.engine.fast import machine_code

        name = machine_code.file_name(self._function, kinds)
        if not (code := machine_code.recalled(name)):
            code = machine_code.translated(self._dispatcher, arguments, len(words))
            machine_code.keep(name, code)
        types = (ctypes.c_ssize_t if type(x) is int else type(x) for x in words)
        prototype = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, *types)
        self._entries[kinds] = prototype(machine_code.address(code)), Struct(code.result)


def _take_apart(value: Any, words: list[Any]) -> Hashable:
    """Add its numbers to the `words`. Gives all that Numba's type for it depends on."""
    if isinstance(value, np.ndarray):
        words += 0, 0, value.size, value.itemsize, value.ctypes.data  # The 0s say it has no owner.
        words += value.shape + value.strides
        flags = value.flags
        order = "C" if flags.c_contiguous else "F" if flags.f_contiguous else "any"
        return value.dtype, value.ndim, order, flags.writeable
    if isinstance(value, tuple):
        return type(value), *[_take_apart(x, words) for x in value]
    kind = _NUMBERS.get(type(value)) or np.ctypeslib.as_ctypes_type(value.dtype)
    if type(value) is int and not -(2**63) <= value < 2**63:
        raise OverflowError(f"{value} does not fit 64 bits")
    words.append(kind(value))
    return cast(Hashable, kind)


def prepared(loop: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
    """For one thread's many calls with the same arrays. Passing them can outlast a short loop."""
    return loop.prepared(arguments) if isinstance(loop, _Loop) else partial(loop, *arguments)


def compiled(loop: Function, **options: Any) -> Function:
    """A loop takes arrays, numbers and tuples of those. It returns only numbers, or nothing."""
    return loop if IS_OFF else cast(Function, _Loop(loop, options))


def in_place(loop: Function, **options: Any) -> Function:
    """For a loop that makes no array or list. It is faster, and once cached it needs no Numba."""
    return compiled(loop, _nrt=False, error_model="numpy", **options)


def inlined(part: Function) -> Function:
    return in_place(part, forceinline=True)
