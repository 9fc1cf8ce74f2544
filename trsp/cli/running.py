"""What the commands that run many jobs share: their options, and the display of progress."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, TypeAlias

import typer
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from trsp.cli.console import plain
from trsp.progress import Report

LINE_SECONDS = 5.0

WorkersOption: TypeAlias = Annotated[
    int | None,
    typer.Option(
        "--workers",
        metavar="N",
        min=1,
        help="How many jobs run at once. Default: one for each core, or each cluster thread.",
    ),
]
SchedulerOption: TypeAlias = Annotated[
    str | None,
    typer.Option(
        "--scheduler",
        metavar="ADDRESS",
        help="Run the jobs on the Dask cluster at this address, such as tcp://HOST:8786.",
    ),
]
JournalOption: TypeAlias = Annotated[
    Path | None,
    typer.Option(
        "--journal",
        metavar="FILE",
        readable=False,
        help="Record finished jobs in FILE, and resume from it if it exists.",
    ),
]
MemoryOption: TypeAlias = Annotated[
    int | None,
    typer.Option(
        "--memory", metavar="MB", min=1, help="End a job that uses more megabytes than this."
    ),
]


@contextmanager
def progress(label: str) -> Iterator[Report]:
    """Give a function of (text, done, total) that shows progress on standard error.

    A terminal gets a bar that vanishes at the end. Anything else gets a plain line at most every
    five seconds, and so nothing from a short run. `total` is None when it is not known.
    """
    console = Console(stderr=True)
    if not (sys.stderr.isatty() and console.is_interactive):
        yield _lines(label)
        return
    with Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(label, total=None)

        def report(text: str, done: int, total: int | None) -> None:
            # Rich reads a total of None as "unchanged", and stops its clock on a full bar.
            bar.tasks[0].total, bar.tasks[0].finished_time = total, None
            bar.update(task, description=_heading(label, text), completed=done)

        yield report


def _lines(label: str) -> Report:
    shown = time.monotonic()

    def report(text: str, done: int, total: int | None) -> None:
        nonlocal shown
        if time.monotonic() - shown >= LINE_SECONDS:
            shown = time.monotonic()
            count = f"{done:,} done" if total is None else f"{done:,} of {total:,}"
            print(f"{_heading(label, text)} ({count})", file=sys.stderr, flush=True)

    return report


def _heading(label: str, text: str) -> str:
    return plain(f"{label}: {text}" if text else label)
