"""Sets of `WIDTH` trips, which compiled loops keep in vector registers.

Numba has no such type. With loops over words in its place, the search is far slower.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import extending, types

from trsp.engine.fast.rulers import Integers

WORDS = 8
WIDTH = 64 * WORDS

_WORD = ir.IntType(64)
_VECTOR = ir.VectorType(_WORD, WORDS)


class _BitSet(types.Type):
    pass


_SET = _BitSet("bit set")
_numba = cast(Any, extending)
_numba.register_model(_BitSet)(partial(_numba.models.PrimitiveModel, be_type=_VECTOR))
intrinsic: Callable[[Any], Callable[..., Any]] = _numba.intrinsic
"""Numba passes the first argument of each, and the types of the others."""


def empty_sets(count: int) -> Integers:
    """A table whose rows straddle no more cache lines than they must."""
    room = np.zeros((count + 1) * WORDS, np.int64)
    return room[-room.ctypes.data // 8 % WORDS :][: count * WORDS].reshape(count, WORDS)


@intrinsic
def none(_: Any) -> Any:
    return _SET(), lambda *_: _VECTOR(None)


@intrinsic
def load(_: Any, table: Any, row: Any) -> Any:
    """The set in a row of a contiguous table that is `WORDS` wide."""

    def code(context: Any, builder: Any, _: Any, given: Any) -> Any:
        data = context.make_array(table)(context, builder, given[0]).data
        rows = builder.bitcast(data, _VECTOR.as_pointer())
        return builder.load(builder.gep(rows, [given[1]]), align=8)

    return _SET(table, types.int64), code


@intrinsic
def union(_: Any, one: Any, other: Any) -> Any:
    return _SET(one, other), lambda _, builder, __, given: builder.or_(*given)


@intrinsic
def shared(_: Any, one: Any, other: Any) -> Any:
    """How many trips are in both."""

    def code(_: Any, builder: Any, __: Any, given: Any) -> Any:
        bits = builder.and_(*given)
        for name, result in (("ctpop", _VECTOR), ("vector.reduce.add", _WORD)):
            kind = ir.FunctionType(result, [_VECTOR])
            function = builder.module.declare_intrinsic(f"llvm.{name}.v{WORDS}i64", fnty=kind)
            bits = builder.call(function, [bits])
        return bits

    return types.int64(one, other), code
