"""`trsp audit`: how unfair a given placement is, and to whom."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Annotated, TypeAlias, get_args

import typer

from proofs_check.guarantees import guarantees
from reference.audits import Verdict
from reference.errors import InputError, TooLargeError
from reference.instance import Instance, require_placement
from reference.number_text import format_number, number
from reference.numbers import Number
from trsp.algorithms import from_name
from trsp.audits import core, jr, pf
from trsp.cli import options, running
from trsp.cli.console import echo, print_json, warn
from trsp.cli.exit_codes import CHECK_FAILED, UNDECIDED
from trsp.cli.verdict_text import PAPER_ALPHA, instance_text, verdict_lines
from trsp.cli.wording import exact, listed
from trsp.costs import total_cost
from trsp.documents import Document, verdict_document
from trsp.engines import Engine, UndecidedError, require_timeout
from trsp.files.json_text import read_json
from trsp.files.solutions import load_stops
from trsp.progress import reporting_to
from trsp.savings import Audit

AUDITS: tuple[Audit, ...] = get_args(Audit)

Verdicts: TypeAlias = Mapping[Audit, Verdict | TooLargeError]


def audit_command(
    file: options.InstanceArgument,
    solution: Annotated[
        Path | None,
        typer.Option(
            "--solution",
            metavar="FILE",
            readable=False,
            help="A JSON file with a list of stops, such as the output of solve.",
        ),
    ] = None,
    stop: Annotated[
        list[str] | None,
        typer.Option("--stop", metavar="NAME", help="An open stop. Repeat it for each."),
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option("--only", metavar="jr|core|pf", help="Run just this audit. May be repeated."),
    ] = None,
    alpha: options.AlphaOption = None,
    max_ratio: Annotated[
        str | None,
        typer.Option("--max-ratio", metavar="R", help="Exit with 1 if any ratio is above R."),
    ] = None,
    k: options.BudgetOption = None,
    engine_name: options.EngineOption = "auto",
    timeout: options.TimeoutOption = 60,
    as_json: options.JsonOption = False,
) -> None:
    """Find a placement's exact JR, core and PF ratios, with witnesses."""
    audits, factor, limit = _read_audits(only), options.read_alpha(alpha), _read_limit(max_ratio)
    engine = options.read_engine(engine_name)
    require_timeout(timeout)
    if alpha is not None and "core" not in audits:
        warn("--alpha has no effect, since --only leaves out the core")
    if (solution is None) == (not stop):
        raise InputError("give the placement either as --solution FILE or as --stop NAME, repeated")
    instance = options.read_instance(file, k)
    names = (stop or []) if solution is None else load_stops(solution)
    if solution is not None and k is None:
        _warn_of_other_budget(solution, instance)
    with options.blaming(solution or "--stop"):
        stops = require_placement(instance, names)

    with options.blaming(file), running.progress("audit") as report, reporting_to(report):
        verdicts = _run(instance, stops, audits, factor, engine, timeout)
        cost = total_cost(instance, stops, engine=engine)
    decided = {audit: v for audit, v in verdicts.items() if isinstance(v, Verdict)}
    floors = {audit: v.lower for audit, v in verdicts.items() if isinstance(v, UndecidedError)}
    floors |= {audit: v.ratio for audit, v in decided.items()}
    above = [x for x in audits if limit is not None and x in floors and floors[x] > limit]
    passed = False if above else True if len(decided) == len(verdicts) else None

    if as_json:
        document = _document(instance, stops, cost, verdicts, factor)
        if limit is not None:
            document |= {"max_ratio": format_number(limit), "passed": passed}
        print_json(document)
    else:
        lines = _report(instance, stops, cost, verdicts, factor)
        if limit is not None:
            endings = {
                True: "passed",
                False: f"failed by {', '.join(above)}",
                None: "undecided, since not every audit finished",
            }
            lines += ["", f"Limit of {exact(limit)}: {endings[passed]}"]
        echo("\n".join(lines))
    if not passed:
        raise typer.Exit(CHECK_FAILED if above else UNDECIDED)


def attempt(audit: Callable[[], Verdict], *, alone: bool = False) -> Verdict | TooLargeError:
    """The verdict, or the reason why there is none, of which the user is warned at once.

    An audit that is `alone` has no other results to save, so a refusal to start ends the command.
    """
    try:
        return audit()
    except TooLargeError as refusal:
        if alone and not isinstance(refusal, UndecidedError):
            raise
        warn(str(refusal))
        return refusal


def _run(
    instance: Instance,
    stops: tuple[str, ...],
    audits: list[Audit],
    alpha: Fraction,
    engine: Engine,
    timeout: float,
) -> Verdicts:
    # The core is the first to be too large, so it goes first: nobody waits to learn that.
    tasks: dict[Audit, Callable[[], Verdict]] = {
        "core": lambda: core(instance, stops, alpha=alpha, engine=engine, timeout=timeout),
        "jr": lambda: jr(instance, stops, engine=engine),
        "pf": lambda: pf(instance, stops, engine=engine),
    }
    verdicts = {x: attempt(tasks[x], alone=len(audits) == 1) for x in tasks if x in audits}
    return {audit: verdicts[audit] for audit in audits}


def _warn_of_other_budget(solution: Path, instance: Instance) -> None:
    """The budget sets the quota, so the same stops get other ratios under another budget."""
    # A pipe cannot be read a second time.
    document = read_json(solution) if solution.is_file() else None
    k = document.get("k") if isinstance(document, dict) else None
    if isinstance(k, int | Decimal) and k != instance.k:
        warn(f"{solution}: solved for k = {k}, but audited for k = {instance.k}; --k sets that")


def _read_audits(only: list[str] | None) -> list[Audit]:
    for name in only or []:
        if name not in AUDITS:
            raise InputError(f"--only: there is no audit {name!r}: choose from {', '.join(AUDITS)}")
    return [audit for audit in AUDITS if not only or audit in only]


def _read_limit(text: str | None) -> Number | None:
    if text is None:
        return None
    with options.blaming("--max-ratio"):
        if (limit := number(text)) < 1:
            raise InputError(f"no ratio is below 1, so a limit of {text} could never be met")
    return limit


def _document(
    instance: Instance, stops: tuple[str, ...], cost: Number, verdicts: Verdicts, alpha: Fraction
) -> Document:
    return {
        "k": instance.k,
        "stops": list(stops),
        "total_cost": format_number(cost),
        **({"alpha": format_number(alpha)} if "core" in verdicts else {}),
        **{audit: verdict_document(instance, stops, audit, v) for audit, v in verdicts.items()},
    }


def _report(
    instance: Instance, stops: tuple[str, ...], cost: Number, verdicts: Verdicts, alpha: Fraction
) -> list[str]:
    lines = [
        f"Instance: {instance_text(instance)}",
        f"Stops: {listed(stops, len(stops)) or 'none'}",
        f"Total cost: {exact(cost)}",
    ]
    for audit, verdict in verdicts.items():
        lines += ["", *verdict_lines(instance, stops, audit, verdict, alpha)]
        lines.append(f"  {_attainable(instance, audit, alpha)}")
    return lines


def _attainable(instance: Instance, audit: Audit, alpha: Fraction) -> str:
    """A placement of unknown origin has no guarantee, so show what an algorithm would promise."""
    if audit == "core" and alpha < PAPER_ALPHA:
        return "For comparison, the guarantees on the core need α ≥ 2."
    for name in ("eca", "gc"):
        for bound in guarantees(from_name(name), instance):
            if bound.audit == audit:
                promise = f"at most {exact(bound.ratio)} (claim {bound.claim})"
                return f"For comparison, {name} guarantees {promise}."
    return "No algorithm has a guarantee on this, since riding has a cost here."
