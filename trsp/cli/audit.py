"""`trsp audit`: how unfair a given placement is, and to whom."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import TypeAlias, get_args

import typer

from reference.audits import NOTIONS, Audit, Verdict, require_defined
from reference.closest_call import ClosestCall, why_empty
from reference.errors import InputError, TooLargeError
from reference.instance import Instance, require_placement
from reference.number_text import format_number, number
from reference.numbers import INF, ONE, Number
from trsp.api.audit import attempt, closest_call, core, jr, pf
from trsp.api.cost import total_cost
from trsp.cli import options
from trsp.cli.console import echo, print_json, warn
from trsp.cli.exit_codes import CHECK_FAILED, UNDECIDED
from trsp.cli.options import option
from trsp.cli.progress_display import watched
from trsp.cli.verdict_text import PAPER_ALPHA, closest_call_lines, instance_lines, verdict_lines
from trsp.engine.choice import Engine
from trsp.engine.limit import LateError, Limit
from trsp.engine.rides import promises
from trsp.files.documents import Document, closest_call_document, unspent_document, verdict_document
from trsp.files.json_text import read_json
from trsp.files.messages import located
from trsp.files.names import Directory
from trsp.render.wording import counted, exact, listed
from trsp.values.algorithms import from_name
from trsp.values.errors import UndecidedError

AUDITS: tuple[Audit, ...] = get_args(Audit)

Verdicts: TypeAlias = Mapping[Audit, Verdict | TooLargeError]


def audit_command(
    context: typer.Context,
    file: Path = options.INSTANCE,
    solution: Path | None = option(
        "FILE",
        "The open stops: the output of solve, a list of names or ids, or a file of stops.",
        readable=False,
    ),
    stop: list[str] | None = option("NAME", "An open stop, by name or id. Repeat it for each."),
    only: list[str] | None = option("jr|core|pf", "Run just this audit. May be repeated."),
    alpha: str | None = options.ALPHA,
    max_ratio: str | None = option("R", "Exit with 1 if any ratio is above R."),
    k: int | None = options.BUDGET,
    engine_name: str = options.ENGINE,
    timeout: float = options.timeout(60),
    as_json: bool = options.JSON,
) -> None:
    """Find a placement's exact JR, core and PF ratios, with witnesses."""
    audits, factor, limit = _read_audits(only), options.read_alpha(alpha), _read_limit(max_ratio)
    engine = options.read_engine(engine_name)
    if alpha is not None and "core" not in audits:
        warn("--alpha has no effect, since --only leaves out the core")
    if (solution is None) == (not stop):
        raise InputError("give the placement either as --solution FILE or as --stop NAME, repeated")
    with watched("audit"):
        stored = options.read_stored(file, k)
        instance = stored.instance
        if instance.by_rider and not only:
            audits.remove("pf")
            warn("PF is left out: it takes each trip for a rider, and cannot honour rider_id")
        with located(file):
            for audit in audits:
                require_defined(audit, instance)
        if solution is None:
            with located("--stop"):
                names = map(Directory(instance.stops, stored.ids).require, stop or [])
                stops = require_placement(instance, names)
        else:
            stops = options.read_solution(solution, stored)
            if k is None:
                _warn_of_other_budget(solution, instance)
        time = options.read_limit(context, timeout)
        with located(file):
            verdicts, cost, call = _run(instance, stops, audits, factor, engine, time)
    decided = {audit: v for audit, v in verdicts.items() if isinstance(v, Verdict)}
    floors = {audit: v.lower for audit, v in verdicts.items() if isinstance(v, UndecidedError)}
    floors |= {audit: v.ratio for audit, v in decided.items()}
    above = [x for x in audits if limit is not None and x in floors and floors[x] > limit]
    passed = False if above else True if len(decided) == len(verdicts) else None

    if as_json:
        document = _document(instance, stops, cost, verdicts, factor)
        if "jr" in verdicts:
            document["closest_call"] = closest_call_document(instance, call)
        if limit is not None:
            document |= {"max_ratio": format_number(limit), "passed": passed}
        print_json(document)
    else:
        lines = _report(instance, stops, cost, verdicts, factor, call)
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


def attempt_aloud(
    name: Audit, audit: Callable[[], Verdict], limit: Limit, *, alone: bool = False
) -> Verdict | TooLargeError:
    """The verdict, or the reason why there is none, of which the user is warned at once.

    An audit that is `alone` has no other results to save, so a refusal to start ends the command.
    """
    if isinstance(verdict := attempt(name, audit, limit), TooLargeError):
        if alone and not isinstance(verdict, UndecidedError):
            raise verdict
        warn(str(verdict))
    return verdict


def _run(
    instance: Instance,
    stops: tuple[str, ...],
    audits: list[Audit],
    alpha: Fraction,
    engine: Engine,
    limit: Limit,
) -> tuple[Verdicts, Number, ClosestCall | None]:
    """The core goes last, since it would use up any time that it is given."""
    cost = limit.run("pricing the stops", lambda: total_cost(instance, stops, engine=engine))
    tasks: dict[Audit, Callable[[], Verdict]] = {
        "jr": lambda: jr(instance, stops, engine=engine),
        "pf": lambda: pf(instance, stops, engine=engine),
        "core": lambda: core(
            instance, stops, alpha=alpha, engine=engine, timeout=limit.for_search()
        ),
    }
    alone = len(audits) == 1
    verdicts, call = dict[Audit, Verdict | TooLargeError](), None
    for audit in (x for x in tasks if x in audits):
        verdicts[audit] = attempt_aloud(audit, tasks[audit], limit, alone=alone)
        if audit == "jr" and verdicts[audit] == Verdict(ONE, None):
            call = _closest_call(instance, stops, engine, limit)
    return {audit: verdicts[audit] for audit in audits}, cost, call


def _closest_call(
    instance: Instance, stops: tuple[str, ...], engine: Engine, limit: Limit
) -> ClosestCall | None:
    """It only adds to a verdict, so it leaves most of the time to the other audits."""
    try:
        return limit.part(1 / 3).run("", lambda: closest_call(instance, stops, engine=engine))
    except LateError:
        warn("there was no time to find the closest call")
        return None


def _warn_of_other_budget(solution: Path, instance: Instance) -> None:
    """The budget sets the quota, so the same stops get other ratios under another budget."""
    document = None
    # A pipe cannot be read a second time, and only JSON records a budget.
    with suppress(InputError):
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
    with located("--max-ratio"):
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
        "unspent": unspent_document(instance, stops),
        "empty": [audit for audit in verdicts if why_empty(audit, instance, stops, alpha)],
        **({"alpha": format_number(alpha)} if "core" in verdicts else {}),
        **{audit: verdict_document(instance, stops, audit, v) for audit, v in verdicts.items()},
    }


def _report(
    instance: Instance,
    stops: tuple[str, ...],
    cost: Number,
    verdicts: Verdicts,
    alpha: Fraction,
    call: ClosestCall | None,
) -> list[str]:
    lines = [
        *instance_lines(instance),
        f"Stops: {listed(stops, len(stops)) or 'none'}",
        f"Total cost: {exact(cost)}",
    ]
    unspent = instance.k - instance.price(stops)
    if instance.prices:
        lines.append(f"Price: {exact(instance.price(stops))} of the budget of {instance.k}")
    elif unspent and len(stops) < len(instance.stops):
        budget = counted(instance.k, "stop")
        lines.append(f"Unspent: {unspent} of the budget of {budget}; solve --fill spends the rest")
    for audit, verdict in verdicts.items():
        lines += ["", *verdict_lines(instance, stops, audit, verdict, alpha)]
        lines += closest_call_lines(instance, stops, call if audit == "jr" else None)
        lines.append(f"  {_attainable(instance, audit, alpha)}")
    return lines


def _attainable(instance: Instance, audit: Audit, alpha: Fraction) -> str:
    """A placement of unknown origin has no guarantee, so show what an algorithm would promise."""
    if NOTIONS[audit].has_alpha and alpha < PAPER_ALPHA:
        return "For comparison, the guarantees on the core need α ≥ 2."
    shares = instance.by_rider and total_cost(instance, ()) < INF
    names = ("share-eca",) if shares else ("eca", "gc", "both-ways")
    for name in names:
        for bound in promises(from_name(name), instance, "auto"):
            if bound.audit == audit:
                promise = f"at most {exact(bound.ratio)} (claim {bound.claim})"
                return f"For comparison, {name} guarantees {promise}."
    if not (instance.by_rider or instance.prices):
        return "No algorithm has a guarantee on this, with the rides that there are here."
    model = "riders who make several trips" if instance.by_rider else "stops that have prices"
    rides = "one-way rides and " if instance.one_way else ""
    return f"No algorithm has a guarantee on this, with {rides}{model}."
