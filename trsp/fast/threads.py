"""Share large jobs among the cores. The compiled loops and NumPy let go of the interpreter."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

X = TypeVar("X")
Y = TypeVar("Y")

WORTH_SHARING = 4_000_000
"""Below about this many table entries, starting threads costs more than it saves."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def for_each(function: Callable[[X], Y], items: Sequence[X], entries: int) -> list[Y]:
    """The results in order. Ctrl-C waits only for the items that are under way."""
    if entries < WORTH_SHARING:
        return list(map(function, items))
    pool = ThreadPoolExecutor(cores())
    try:
        return list(pool.map(function, items))
    finally:
        pool.shutdown(cancel_futures=True)
