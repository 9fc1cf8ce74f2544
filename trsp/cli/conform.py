"""`trsp conform`: test another implementation against the reference."""

import shlex
from collections.abc import Sequence
from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import cast

import typer

from reference.errors import InputError
from reference.number_text import rational
from trsp.cli import options
from trsp.cli.console import echo, print_json, tell, warn
from trsp.cli.exit_codes import CHECK_FAILED, UNDECIDED
from trsp.cli.options import algorithm_option, option, switch
from trsp.cli.outputs import require_outputs
from trsp.cli.progress_display import progress
from trsp.files.atomic import ending_in_order, write_bytes, write_text
from trsp.files.instances import load
from trsp.files.messages import located
from trsp.oracle.cases.demands import FLAGS, Numbers
from trsp.oracle.cases.selection import OWN_REASON, Case, Selection, Size, own_case
from trsp.oracle.protocol import AlgorithmTask, AuditTask, Mode, Question, Task
from trsp.oracle.replays import load_replay, remove_replay, save_replay
from trsp.oracle.reports import junit_xml, report_document, report_text
from trsp.oracle.suite import MAX_FAILURES, SHRINK_SECONDS, Report, run_again, run_suite
from trsp.values.algorithms import flag

DEFAULT_SAVE = Path("trsp-conform-failures.json")


def conform_command(
    command: list[str] | None = typer.Argument(
        None, metavar="-- COMMAND...", help="The program to test, and its arguments."
    ),
    algorithms: list[str] | None = algorithm_option("Such as eca, or a FILE.toml. Repeatable."),
    lam: str | None = options.LAMBDA,
    pair_rule: str | None = options.PAIR_RULE,
    loops: str | None = options.LOOPS,
    strict: bool = switch("--strict", "Demand the reference's tie-break and opening order."),
    guarantees: bool = switch("--guarantees", "Demand only the budget and the proved ratios."),
    audits: list[str] | None = options.AUDITORS,
    alpha: str | None = options.ALPHA,
    tolerance: str | None = option("T", "An auditor's relative error. Default: 0."),
    numbers: str = options.NUMBERS,
    without: list[str] | None = option("FLAG", f"Leave out cases, by any of: {', '.join(FLAGS)}."),
    seeds: list[int] = options.SEEDS,
    timeout: float = option("S", "Seconds for each reply, starting up included.", default=10),
    max_failures: int = option("N", "Stop after so many failures.", default=MAX_FAILURES, min=1),
    shrink: bool = typer.Option(True, help="Simplify each failing case."),
    save: Path | None = option("FILE", f"Write failures here. Default: {DEFAULT_SAVE}."),
    replay: Path | None = option("FILE", "Run just the failures saved in FILE."),
    junit: Path | None = option("FILE", "Write JUnit XML."),
    as_json: bool = options.JSON,
    one_way: bool = options.ONE_WAY_CASES,
    size: str = options.SIZE,
    instances: list[Path] | None = option(
        "FILE", "Add an instance of your own. Repeatable.", "--instance"
    ),
    port: Path | None = option(
        "FILE", "Just write a working program in JavaScript.", "--write-port"
    ),
) -> None:
    """Test a program that implements an algorithm or an audit, in any language."""
    from trsp.oracle.program import Program

    if port and command:
        raise InputError("--write-port just writes a file, so leave out the program")
    if port:
        _write_port(port)
        return
    if not command:
        raise InputError("name the program to test after --, as in: -a gc -- ./my-program")
    flags, names = options.read_list(without), options.read_list(algorithms)
    selection = Selection(cast(Numbers, numbers), flags, seeds, one_way, cast(Size, size))
    save = save or (None if replay else DEFAULT_SAVE)
    inputs = [*(instances or ()), *options.rule_files(*names)]
    require_outputs([save, junit], inputs, as_json=as_json)
    # The failures that remain may replace those that were replayed, but a report may not.
    require_outputs([junit], [replay])
    if replay and (instances or size != "small"):
        raise InputError("--replay runs just the saved cases, so leave out --size and --instance")
    if strict and guarantees:
        raise InputError("give --strict or --guarantees, not both")
    mode: Mode = "strict" if strict else "guarantees" if guarantees else "valid"
    reading = {"lam": lam, "pair_rule": pair_rule, "loops": loops}
    tasks = _read_tasks(names, reading, mode, options.read_list(audits), alpha, tolerance)
    if not (tasks or replay):
        raise InputError("give --algorithm, --audit or --replay")
    own = [_own(path, selection.numbers) for path in dict.fromkeys(instances or ())]
    with ending_in_order(), Program(command, timeout) as program:
        if replay:
            reports = [run_again(task, program, x) for task, x in _replayed(replay, tasks)]
        else:
            with progress("conform") as shown:
                run = partial(run_suite, own=own, max_failures=max_failures, progress=shown)
                seconds = SHRINK_SECONDS if shrink else 0
                reports = [run(x, program, selection, shrink_seconds=seconds) for x in tasks]
    try:
        kept = _saved(reports, save)
    finally:
        if junit:
            write_text(junit, junit_xml(reports))
    passed = all(report.passed for report in reports)
    if as_json:
        runs = list(map(report_document, reports))
        print_json(({"passed": passed, "runs": runs} if runs[1:] else runs[0]) | {"saved": kept})
    else:
        echo("\n".join(map(report_text, reports)))
        if kept:
            echo(f"Replay: {shlex.join(['trsp', 'conform', '--replay', kept, '--', *command])}")
    if not passed:
        wrong = any(len(report.failures) > report.undecided for report in reports)
        raise typer.Exit(CHECK_FAILED if wrong else UNDECIDED)


def _write_port(path: Path) -> None:
    require_outputs([path])
    if path.is_file():
        raise InputError(f"{path}: the file exists, and may hold your own work")
    write_bytes(path, (files("trsp.oracle") / "port.js").read_bytes())
    tell(f"Wrote {path}. Test it: trsp conform -a eca -- node {shlex.quote(str(path))}")


def _own(path: Path, numbers: Numbers) -> Case:
    instance = load(path)
    with located(str(path)):
        case = own_case(str(path), instance, numbers)
    if case.reason != OWN_REASON:
        warn(f"{path} is changed to fit --numbers {numbers}.{case.reason.removeprefix(OWN_REASON)}")
    return case


def _replayed(path: Path, tasks: Sequence[Task]) -> list[tuple[Task, list[Question]]]:
    """The saved runs. A task that was given too replaces the mode or tolerance of its own."""
    given, runs = {repr(x.header()): x for x in tasks}, load_replay(path)
    if given and given.keys() != {repr(task.header()) for task, _ in runs}:
        raise InputError(f"{path} was saved with other options: leave them out")
    return [(given.get(repr(task.header()), task), questions) for task, questions in runs]


def _read_tasks(
    algorithms: Sequence[str],
    reading: dict[str, str | None],
    mode: Mode,
    audits: Sequence[str],
    alpha: str | None,
    tolerance: str | None,
) -> list[Task]:
    if algorithms and audits:
        raise InputError("give --algorithm or --audit, not both")
    if alpha is not None and "core" not in audits:
        raise InputError("--alpha applies only to --audit core")
    if tolerance is not None and not audits:
        raise InputError("--tolerance applies only to --audit")
    if algorithms:
        return [AlgorithmTask(x, mode) for x in options.read_algorithms(algorithms, **reading)]
    stray = [flag(field) for field, value in reading.items() if value is not None]
    if stray := stray + ([] if mode == "valid" else [f"--{mode}"]):
        raise InputError(f"{stray[0]} applies only to --algorithm")
    with located("--tolerance"):
        error = rational(0 if tolerance is None else tolerance, "the tolerance")
    notions = [options.read_notion("--audit", name) for name in dict.fromkeys(audits)]
    return [AuditTask(notion, options.read_alpha(alpha), error) for notion in notions]


def _saved(reports: Sequence[Report], path: Path | None) -> str | None:
    """Where the failures now are. Being unable to save them must not hide them."""
    if path is None:
        return None
    if all(report.passed for report in reports):
        if remove_replay(path):
            tell(f"Removed {path}, which held the failures of an earlier run.")
        return None
    try:
        save_replay(reports, path)
    except InputError as error:
        warn(f"the failures were not saved: {error}")
        return None
    return str(path)
