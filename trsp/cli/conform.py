"""`trsp conform`: test another implementation against the reference."""

import shlex
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, NoReturn, cast

import typer

from counterexamples.conformance.features import FLAGS, Numbers, require_selection
from counterexamples.conformance.judging import Audit
from reference.errors import InputError
from reference.number_text import rational
from trsp.cli import options, running
from trsp.cli.console import echo, print_json, warn
from trsp.cli.destinations import require_destinations
from trsp.cli.exit_codes import CHECK_FAILED
from trsp.conformance.replays import load_replay, save_replay
from trsp.conformance.reports import junit_xml, report_document, report_text
from trsp.conformance.suite import MAX_FAILURES, SHRINK_SECONDS, Report, run_again, run_suite
from trsp.conformance.tasks import AlgorithmTask, AuditTask, Mode, Task
from trsp.files.atomic import write_text

DEFAULT_SAVE = Path("trsp-conform-failures.json")


def _option(name: str, metavar: str | None, about: str, *more: str, **limits: Any) -> Any:
    return typer.Option(name, *more, metavar=metavar, help=about, **limits)


def conform_command(
    command: Annotated[
        list[str],
        typer.Argument(metavar="-- COMMAND...", help="The program to test, and its arguments."),
    ],
    algorithm: Annotated[
        str | None, _option("--algorithm", "NAME", "Test an algorithm, such as eca.", "-a")
    ] = None,
    lam: options.LambdaOption = None,
    pair_rule: options.PairRuleOption = None,
    loops: options.LoopsOption = None,
    strict: Annotated[
        bool, _option("--strict", None, "Demand the reference's tie-break and opening order.")
    ] = False,
    guarantees: Annotated[
        bool, _option("--guarantees", None, "Demand only the budget and the proved ratios.")
    ] = False,
    audit: Annotated[str | None, _option("--audit", "jr|core|pf", "Test an auditor.")] = None,
    alpha: options.AlphaOption = None,
    tolerance: Annotated[
        str | None, _option("--tolerance", "T", "An auditor's relative error. Default: 0.")
    ] = None,
    numbers: Annotated[
        str, _option("--numbers", "integer|rational|surd", "The numbers that the program reads.")
    ] = "rational",
    without: Annotated[
        list[str] | None,
        _option("--without", "FLAG", f"Leave out cases, by any of: {', '.join(FLAGS)}."),
    ] = None,
    seed: Annotated[int, _option("--seed", "N", "For the seeded families.")] = 0,
    timeout: Annotated[
        float, _option("--timeout", "S", "Seconds for each reply, starting up included.")
    ] = 10,
    max_failures: Annotated[
        int, _option("--max-failures", "N", "Stop after so many failures.", min=1)
    ] = MAX_FAILURES,
    shrink: Annotated[bool, typer.Option(help="Simplify each failing case.")] = True,
    save: Annotated[
        Path | None, _option("--save", "FILE", f"Write failures here. Default: {DEFAULT_SAVE}.")
    ] = None,
    replay: Annotated[
        Path | None, _option("--replay", "FILE", "Run just the failures saved in FILE.")
    ] = None,
    junit: Annotated[Path | None, _option("--junit", "FILE", "Write JUnit XML.")] = None,
    as_json: options.JsonOption = False,
) -> None:
    """Test a program that implements an algorithm or an audit, in any language."""
    from trsp.conformance.program import Program

    flags = [flag.strip() for item in without or () for flag in item.split(",")]
    require_selection(numbers, flags)
    save = save or (None if replay else DEFAULT_SAVE)
    require_destinations([save, junit], as_json=as_json)
    # The failures that remain may replace those that were replayed, but a report may not.
    require_destinations([junit], [replay])
    if strict and guarantees:
        raise InputError("give --strict or --guarantees, not both")
    mode: Mode = "strict" if strict else "guarantees" if guarantees else "valid"
    task = _read_task(algorithm, (lam, pair_rule, loops), mode, audit, alpha, tolerance)
    with _ending_in_order(), Program(command, timeout) as program:
        if replay:
            saved, questions = load_replay(replay)
            if task and task.header() != saved.header():
                raise InputError(f"{replay} was saved with other options: leave them out")
            report = run_again(task or saved, program, questions)
        elif task:
            with running.progress("conform") as progress:
                report = run_suite(
                    task,
                    program,
                    numbers=cast(Numbers, numbers),
                    without=flags,
                    seed=seed,
                    max_failures=max_failures,
                    shrink_seconds=SHRINK_SECONDS if shrink else 0,
                    progress=progress,
                )
        else:
            raise InputError("give --algorithm, --audit or --replay")
    kept = _saved(report, save)
    if junit:
        write_text(junit, junit_xml(report))
    if as_json:
        print_json(report_document(report) | {"saved": kept})
    else:
        echo(report_text(report))
        if kept:
            echo(f"Replay: {shlex.join(['trsp', 'conform', '--replay', kept, '--', *command])}")
    if not report.passed:
        raise typer.Exit(CHECK_FAILED)


def _read_task(
    algorithm: str | None,
    reading: tuple[str | None, str | None, str | None],
    mode: Mode,
    audit: str | None,
    alpha: str | None,
    tolerance: str | None,
) -> Task | None:
    if algorithm is not None and audit is not None:
        raise InputError("give --algorithm or --audit, not both")
    if alpha is not None and audit != "core":
        raise InputError("--alpha applies only to --audit core")
    if tolerance is not None and audit is None:
        raise InputError("--tolerance applies only to --audit")
    if algorithm is not None:
        return AlgorithmTask(options.read_algorithm(algorithm, *reading, None), mode)
    given = zip(("lambda", "pair-rule", "loops"), reading, strict=True)
    stray = [name for name, value in given if value is not None] + [mode] * (mode != "valid")
    if stray:
        raise InputError(f"--{stray[0]} applies only to --algorithm")
    if audit is None:
        return None
    with options.blaming("--tolerance"):
        error = rational(0 if tolerance is None else tolerance, "the tolerance")
    return AuditTask(cast(Audit, audit), options.read_alpha(alpha), error)


def _saved(report: Report, path: Path | None) -> str | None:
    """Where the failures now are. Being unable to save them must not hide them."""
    if report.passed or path is None:
        return None
    try:
        save_replay(report, path)
    except InputError as error:
        warn(f"the failures were not saved: {error}")
        return None
    return str(path)


@contextmanager
def _ending_in_order() -> Iterator[None]:
    """Unwind on a signal to end, which the program in its own group would not receive."""

    def leave(number: int, _: object) -> NoReturn:
        raise SystemExit(128 + number)

    in_main = threading.current_thread() is threading.main_thread()
    ends = [x for x in signal.Signals if in_main and x.name in ("SIGTERM", "SIGHUP")]
    usual = {x: signal.signal(x, leave) for x in ends if signal.getsignal(x) == signal.SIG_DFL}
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
