"""One child process that runs jobs, held to their limits from outside.

Memory is the resident size, read at intervals. A cap on address space would also count what
thread stacks and allocators only reserve, and so break NumPy and OR-Tools far below the limit.
"""

import json
import math
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from counterexamples.jobs.job import Outcome, Status

POLL_SECONDS = 0.02
# Finding what a job has started reads the whole process table, so it is done less often.
CENSUS_SECONDS = 0.5
# Imports do not count against a job's own limit, but they may not hang for ever.
LOADING_SECONDS = 120.0
MEGABYTE = 2**20

# The guard's input closes when its parent dies, however that happens. A thread inside the child
# could not do this work, since native code can hold the interpreter lock without end.
GUARD = 'read line; kill -s KILL -- "-$0"'


@dataclass(frozen=True)
class Request:
    """A job as it travels: the pickled function and arguments, and the limits."""

    key: str
    call: bytes
    seconds: float | None
    memory_mb: int | None


class JobProcess:
    """A child in a session of its own, where the terminal's signals do not reach it."""

    def __init__(self) -> None:
        self._channel, far_end = multiprocessing.Pipe()
        program = Path(__file__).with_name("child.py")
        with far_end:
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-u", str(program), str(far_end.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=2,
                pass_fds=[far_end.fileno()],
                start_new_session=True,
            )
        self._guard = subprocess.Popen(
            ["/bin/sh", "-c", GUARD, str(self._child.pid)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._family = [psutil.Process(self._child.pid)]
        self._counted = time.monotonic()
        self._fresh_mb: float | None = None

    @property
    def alive(self) -> bool:
        return not self._channel.closed and self._child.poll() is None

    def run(self, request: Request, stopped: Callable[[], bool]) -> Outcome | None:
        """Run one job, or give None once `stopped()`. The child survives only if fit for more."""
        outcome = None
        try:
            outcome = self._watch(request, stopped)
        finally:
            if outcome is None or outcome.status in ("timeout", "memory") or self._bloated(request):
                self.end()
        return outcome

    def end(self) -> None:
        """Kill the child and whatever it started."""
        if self._channel.closed:
            return
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._child.pid, signal.SIGKILL)
        self._guard.kill()
        self._guard.communicate()
        self._child.wait()
        self._channel.close()

    def _watch(self, request: Request, stopped: Callable[[], bool]) -> Outcome | None:
        start, limit, loaded = time.monotonic(), LOADING_SECONDS, False

        def outcome(status: Status, message: str, value: object = None) -> Outcome:
            return Outcome(request.key, status, value, time.monotonic() - start, message)

        try:
            self._channel.send((sys.path, request.call))
            while not stopped():
                if self._channel.poll(POLL_SECONDS):
                    if reply := self._channel.recv_bytes():
                        status, value, message = json.loads(reply)
                        return outcome(status, message, value)
                    start, loaded = time.monotonic(), True
                    limit = math.inf if request.seconds is None else request.seconds
                    self._fresh_mb = self._fresh_mb or self._resident_mb()
                elif self._child.poll() is not None and not self._channel.poll():
                    raise EOFError
                elif request.memory_mb is not None and self._resident_mb() > request.memory_mb:
                    return outcome("memory", f"the job used more than {request.memory_mb} MB")
                elif time.monotonic() - start >= limit:
                    if loaded:
                        return outcome("timeout", f"the job ran for more than {limit:g} s")
                    self.end()
                    return outcome("failed", f"the job did not load within {limit:g} s")
        except (EOFError, OSError):
            return outcome("failed", self._cause_of_death())
        return None

    def _cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(1)
        self.end()
        code = self._child.returncode
        if code < 0:
            return f"the job's process was ended by signal {-code} ({signal.strsignal(-code)})"
        return f"the job's process exited with code {code}"

    def _bloated(self, request: Request) -> bool:
        """Whether jobs have left behind half of the room, which the next would be blamed for."""
        if request.memory_mb is None or self._fresh_mb is None:
            return False
        return self._resident_mb() > (self._fresh_mb + request.memory_mb) / 2

    def _resident_mb(self) -> float:
        if time.monotonic() - self._counted > CENSUS_SECONDS:
            self._counted = time.monotonic()
            with suppress(psutil.Error):
                self._family[1:] = self._family[0].children(recursive=True)
        size = 0
        for member in self._family:
            with suppress(psutil.Error):
                size += member.memory_info().rss
        return size / MEGABYTE
