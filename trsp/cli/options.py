"""The arguments and options that several commands share, and how their text is read.

An option with no flag of its own takes its parameter's name, so `pair_rule` is `--pair-rule`.
An algorithm's options default to `None`, so that one given to the wrong algorithm is noticed.
"""

import os
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any, cast, get_args

import typer

from reference.audits import NOTIONS, Audit, require_alpha
from reference.errors import InputError
from reference.instance import require_placement
from trsp.cli.console import warn
from trsp.engine import clock
from trsp.engine.choice import Engine, require_timeout
from trsp.engine.limit import Limit
from trsp.engine.memory import BYTES_A_FILE_BYTE, require_memory
from trsp.files.algorithms import load_rule
from trsp.files.fields import MAX_K
from trsp.files.instances import Stored, load_stored
from trsp.files.json_text import NotJsonError
from trsp.files.messages import located
from trsp.report import labels
from trsp.values.algorithms import (
    NAMES,
    OPTIONS,
    Algorithm,
    configured,
    flag,
    options_of,
)


def option(metavar: str, about: str, *flags: str, default: object = None, **limits: Any) -> Any:
    """With `...` for a default, it is required."""
    return typer.Option(default, *flags, metavar=metavar, help=about, **limits)


def output_option(metavar: str, about: str, **more: Any) -> Any:
    return option(metavar, about, "--output", "-o", **more)


def algorithm_option(about: str, **more: Any) -> Any:
    return option("NAME", about, "--algorithm", "-a", **more)


def switch(flag: str, about: str) -> Any:
    return typer.Option(False, flag, help=about)


def timeout(default: float) -> Any:
    about = (
        "End S seconds after loading, with what is proved by then. The default limits only each "
        "core audit, min-cost and bundle-eca."
    )
    return option("S", about, default=default, callback=_seconds)


def _seconds(given: float) -> float:
    require_timeout(given)
    return given


INSTANCE = typer.Argument(metavar="FILE", help="An instance or a p-median file.", readable=False)
LAMBDA = option(
    "L",
    "For hybrid and repaired-hybrid: from 0 (near eca) to 1 (near gc). Default: 1/2.",
    "--lambda",
)
PAIR_RULE = option(
    "joint|alone",
    "For eca, both hybrids and rules: price a pair with the open stops, or by itself. "
    "Default: joint.",
)
LOOPS = option(
    "recheck|printed",
    "For eca, both hybrids and rules: retire after every opening, or in the order "
    "that the paper prints. Default: recheck.",
)
ELL = option("N", "For dictator: which endpoint of a block picks. Default: 1.")
ALPHA = option("A", "For the core: a group needs A times n/k riders for each stop. Default: 2.")
BUDGET = option("K", "The budget of stops, in place of FILE's.")
ENGINE = option(
    "auto|reference|fast",
    "auto takes the fast engine, unless the task is small or that does not apply.",
    "--engine",
    default="auto",
)
ONE_WAY_CASES = switch("--one-way", "Add cases in which a ride and its return differ.")
NUMBERS = option(
    "integer|double|rational|surd", "The numbers that the program holds.", default="rational"
)
SEEDS = option("N", "Draws the seeded cases. Repeatable.", "--seed", default=[0])
AUDITORS = option("jr|core|pf", "For an auditor. Repeatable.", "--audit")
SIZE = option(
    "small|large", "Large adds thousands of trips and hundreds of stops.", default="small"
)
WORKERS = option(
    "N",
    "How many jobs run at once. Default: one for each core, or each cluster thread.",
    min=1,
)
SCHEDULER = option(
    "ADDRESS",
    "Run the jobs on the Dask cluster at this address, such as tcp://HOST:8786.",
)
JOURNAL = option(
    "FILE",
    "Record finished jobs in FILE, and resume from it if it exists.",
    readable=False,
)
MEMORY = option("MB", "End a job that uses more megabytes than this.", default=2048, min=1)
TITLE = option("TEXT", "The heading of the page.", default=labels.TITLE)
CREDIT = option("TEXT", "Whose data these are, for the footer.", default="")
JSON = switch("--json", "Print one JSON document instead of text.")


def is_rule_file(name: str) -> bool:
    return name.lower().endswith(".toml")


def rule_files(*names: str | None) -> list[Path]:
    """Those that `--algorithm` names, which no output may replace."""
    return [Path(name) for name in names if name and is_rule_file(name)]


def read_algorithm(name: str, **given: Any) -> Algorithm:
    """The named one or a file's rule, with the options that were given, by their fields."""
    if not is_rule_file(name) and name not in NAMES:
        choices = f"{', '.join(NAMES)}, or a rule's file, whose name ends in .toml"
        raise InputError(f"there is no algorithm {name!r}: choose from {choices}")
    return _with_options(load_rule(name) if is_rule_file(name) else NAMES[name](), given)


def _with_options(algorithm: Algorithm, given: dict[str, Any]) -> Algorithm:
    for field, value in given.items():
        with located(flag(field)) if OPTIONS[field] in options_of(algorithm) else nullcontext():
            algorithm = configured(algorithm, **{field: value})
    return algorithm


def read_algorithms(names: Sequence[str], **given: Any) -> list[Algorithm]:
    """Each option goes to the algorithms that have it. One must."""
    algorithms, unused = [], {field for field, value in given.items() if value is not None}
    for name in dict.fromkeys(names):
        algorithm = read_algorithm(name)
        own = {x: given[x] for x in given if OPTIONS[x] in options_of(algorithm)}
        unused -= own.keys()
        algorithms.append(_with_options(algorithm, own))
    if unused:
        raise InputError(f"{flag(min(unused))} does not apply to {' or '.join(names) or 'any'}")
    return algorithms


def read_alpha(text: str | None) -> Fraction:
    with located("--alpha"):
        return require_alpha(2 if text is None else text)


def read_notion(option: str, text: str) -> Audit:
    if text not in NOTIONS:
        raise InputError(f"the {option.lstrip('-')} must be jr, core or pf, not {text!r}")
    return cast(Audit, text)


def read_engine(text: str) -> Engine:
    if text not in get_args(Engine):
        raise InputError(f"--engine must be auto, reference or fast, not {text!r}")
    return cast(Engine, text)


def read_limit(context: typer.Context, timeout: float) -> Limit:
    """A timeout that was typed counts from now, for the whole command."""
    source = context.get_parameter_source("timeout")
    return Limit(timeout, clock.now() if source and source.name == "COMMANDLINE" else None)


def read_stored(path: Path, k: int | None) -> Stored:
    if k is not None and k > MAX_K:
        raise InputError(f"--k: k may be at most {MAX_K:,}")
    with located(path):
        require_memory(BYTES_A_FILE_BYTE * path.stat().st_size if os.path.isfile(path) else 0)
    try:
        stored = load_stored(path)
    except NotJsonError as error:
        return _p_median(path, k, error)
    with located("--k"):
        return stored if k is None else replace(stored, instance=replace(stored.instance, k=k))


def _p_median(path: Path, k: int | None, error: NotJsonError) -> Stored:
    """Of all that can be imported, only such a file leaves nothing to be chosen."""
    from trsp.importers.building.orlib import import_p_median
    from trsp.importers.decoding.glances import first_lines, is_p_median
    from trsp.importers.settings import Settings

    if is_p_median(first_lines(file := os.fspath(path))):
        imported = import_p_median([file], Settings(k=k))
        for text in imported.warnings:
            warn(text)
        return Stored(imported.instance, {}, None)
    if path.suffix.lower() == ".json":
        raise error
    raise InputError(f"{error} (trsp import makes an instance from other files)")


def read_solution(path: Path, stored: Stored) -> tuple[str, ...]:
    from trsp.importers.placements import read_placement

    stops = read_placement(os.fspath(path), stored)
    with located(path):
        return require_placement(stored.instance, stops)


def read_list(given: Sequence[str] | None) -> list[str]:
    """The names of an option that may be repeated, or hold several with commas."""
    lists = ([x] if is_rule_file(x) and os.path.isfile(x) else x.split(",") for x in given or ())
    return [name.strip() for names in lists for name in names]
