"""Running checks, and all that they rest on, on every core."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace

from counterexamples.jobs.local import usable_cores
from proofs_check.evidence import CITABLE, Check, Evidence, Step

_known: list[Check] = []
"""In a worker, the checks by number. They hold Z3 terms, so only their numbers pickle."""


def failure(summary: str, error: Exception) -> Evidence:
    step = Step(f"{type(error).__name__}: {error}", "reference", passed=False)
    return Evidence("instance", summary, (step,))


def _run(check: Check) -> Evidence:
    try:
        return check()
    except (ValueError, ArithmeticError, LookupError) as error:
        # The checks take no input from the user, so this is a fault in what they check.
        return failure("a check could not finish", error)


def _start_worker(known: list[Check]) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    _known.extend(known)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=end_with_parent, daemon=True).start()


def _in_worker(number: int) -> tuple[Evidence, list[int]] | None:
    """The evidence and the numbers of what it rests on, unless some of that has no number."""
    evidence = _run(_known[number])
    if any(check not in _known for check in evidence.rests_on):
        return None
    return replace(evidence, rests_on=()), list(map(_known.index, evidence.rests_on))


class Results:
    """The evidence of each check, which is run once. Call it for one."""

    def __init__(self, report: Callable[[str, int, int | None], None]) -> None:
        self._report, self._done = report, dict[Check, Evidence]()
        self._wanted: set[Check] = set()

    def __call__(self, check: Check) -> Evidence:
        if check not in self._done:
            self._keep(check, _run(check))
        return self._done[check]

    def _keep(self, check: Check, evidence: Evidence) -> None:
        self._done[check] = evidence
        self._wanted.update((check, *evidence.rests_on))
        self._report("checks", len(self._done), len(self._wanted))

    def prepare(self, checks: Iterable[Check]) -> None:
        """Run these ahead, where a process can fork. What is left is run when it is asked for."""
        pending, cores = list(dict.fromkeys(checks))[::-1], usable_cores()
        self._wanted.update(pending)
        if cores < 2 or sys.platform != "linux" or multiprocessing.current_process().daemon:
            return
        known, seen, workers = [*pending, *CITABLE], set(pending), min(cores, 8)
        running: dict[Future[tuple[Evidence, list[int]] | None], Check] = {}
        context = multiprocessing.get_context("fork")
        with (
            suppress(BrokenExecutor, OSError),
            ProcessPoolExecutor(workers, context, _start_worker, (known,)) as pool,
        ):
            while pending or running:
                while pending and len(running) <= workers:
                    check = pending.pop()
                    running[pool.submit(_in_worker, known.index(check))] = check
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    check = running.pop(future)
                    if result := future.result():
                        evidence, numbers = result
                        rests_on = tuple(known[number] for number in numbers)
                        self._keep(check, replace(evidence, rests_on=rests_on))
                        pending += [x for x in rests_on if x not in seen]
                        seen.update(rests_on)
