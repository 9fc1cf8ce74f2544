"""The clock of every time limit. It stands still while the engine's code is loaded or compiled."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import takewhile
from math import inf
from threading import RLock
from time import monotonic
from typing import TypeVar

X = TypeVar("X")


class _Clock:
    def __init__(self) -> None:
        self._lock, self._pauses, self._lost, self._since = RLock(), 0, 0.0, 0.0

    def now(self) -> float:
        return (self._since if self._pauses else monotonic()) - self._lost

    def is_paused(self) -> bool:
        return self._pauses > 0

    @contextmanager
    def paused(self) -> Iterator[None]:
        with self._lock:
            if not self._pauses:
                self._since = monotonic()
            self._pauses += 1
        try:
            yield
        finally:
            with self._lock:
                if self._pauses == 1:
                    self._lost += monotonic() - self._since
                self._pauses -= 1


_CLOCK = _Clock()
now, is_paused, paused = _CLOCK.now, _CLOCK.is_paused, _CLOCK.paused


class OutOfTimeError(Exception):
    """A step ran out of time, or was too large to begin, and has proved nothing."""


@dataclass(frozen=True)
class Deadline:
    at: float

    @classmethod
    def after(cls, seconds: float | None) -> "Deadline":
        return cls(inf if seconds is None else now() + seconds)

    @property
    def left(self) -> float:
        return max(0.0, self.at - now())

    @property
    def passed(self) -> bool:
        return now() >= self.at

    def share(self, part: float) -> "Deadline":
        """The deadline for a step that may take this part of the time left."""
        return Deadline.after(part * self.left)

    def check(self) -> None:
        if self.passed:
            raise OutOfTimeError

    def during(self, items: Iterable[X]) -> Iterator[X]:
        """Those that come up in time."""
        return takewhile(lambda _: not self.passed, items)
