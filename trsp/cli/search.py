"""`trsp search`: look for an instance that breaks a claim."""

from pathlib import Path
from typing import Annotated, Any, cast

import typer

from counterexamples.target import Property
from reference.errors import InputError
from reference.number_text import format_decimal, format_number
from reference.numbers import INF
from trsp.cli import options, running
from trsp.cli.certificate_text import describe
from trsp.cli.console import echo, json_text, print_json, warn
from trsp.cli.destinations import require_destinations
from trsp.cli.exit_codes import UNDECIDED
from trsp.cli.wording import counted, exact
from trsp.files import certificates
from trsp.files.atomic import write_text
from trsp.render.latex import latex
from trsp.searching import Contender, SearchResult, search


def _option(name: str, metavar: str | None, about: str) -> Any:
    return typer.Option(name, metavar=metavar, help=about)


def search_command(
    algorithms: Annotated[
        list[str],
        typer.Option(
            "--algorithm",
            "-a",
            metavar="NAME",
            help="An algorithm; several, with commas or repeated, that must all fail; or any, "
            "for every placement.",
        ),
    ],
    notion: Annotated[str, _option("--property", "jr|core|pf", "The fairness to break.")],
    ratio: Annotated[
        str | None, _option("--ratio", "R", "Find more than this. Default: the paper's claim.")
    ] = None,
    trips: Annotated[int | None, _option("--trips", "N", "Default: upward from 1.")] = None,
    stops: Annotated[int | None, _option("--stops", "M", "Default: upward from 1.")] = None,
    k: Annotated[int | None, _option("--k", "K", "Default: every budget.")] = None,
    lam: options.LambdaOption = None,
    pair_rule: options.PairRuleOption = None,
    loops: options.LoopsOption = None,
    ell: options.EllOption = None,
    alpha: options.AlphaOption = None,
    line: Annotated[bool, _option("--line", None, "Keep all points on a line.")] = False,
    transit: Annotated[bool, _option("--transit", None, "Let rides have any costs.")] = False,
    weights: Annotated[bool, _option("--weights", None, "Let trips have any weights.")] = False,
    islands: Annotated[bool, _option("--islands", None, "Let distances be infinite.")] = False,
    maximize: Annotated[bool, _option("--maximize", None, "Bracket the worst ratio.")] = False,
    timeout: Annotated[float, _option("--timeout", "S", "Give up after so many seconds.")] = 300,
    shrink: Annotated[bool, typer.Option(help="Simplify the instance that is found.")] = True,
    seed: Annotated[int, _option("--seed", "N", "For the black-box search.")] = 0,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the JSON here.")
    ] = None,
    table: Annotated[Path | None, _option("--latex", "FILE", "Write a LaTeX table.")] = None,
    drawing: Annotated[Path | None, _option("--drawing", "FILE", "Write an SVG drawing.")] = None,
    workers: running.WorkersOption = None,
    scheduler: running.SchedulerOption = None,
    journal: running.JournalOption = None,
    memory: running.MemoryOption = 2048,
    as_json: options.JsonOption = False,
) -> None:
    """Find a small instance that breaks a claim, or show that none of a size exists."""
    names = [name.strip() for item in algorithms for name in item.split(",")]
    given = {"lambda": lam, "pair_rule": pair_rule, "loops": loops, "ell": ell}
    contenders: list[Contender] = [
        *options.read_algorithms([x for x in names if x != "any"], given)
    ]
    contenders += ["any"] if "any" in names else []
    if alpha is not None and notion != "core":
        raise InputError("--alpha applies only to --property core")
    require_destinations([output, table, drawing, journal], as_json=as_json)
    sizes: dict[str, Any] = {"trips": trips, "stops": stops, "k": k}
    on_a_line = line or bool({"dictator", "line-sweep"} & set(names))
    space: dict[str, Any] = {
        "line": on_a_line,
        "transit": transit,
        "weights": weights,
        "islands": islands,
    }
    with running.progress("search") as report:
        result = search(
            contenders,
            cast(Property, notion),
            ratio=ratio,
            alpha=options.read_alpha(alpha),
            **sizes,
            **space,
            maximize=maximize,
            timeout=timeout,
            shrink=shrink,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            journal=journal,
            memory_mb=memory,
            progress=report,
        )
    asked = sizes | space | ({"alpha": str(options.read_alpha(alpha))} if notion == "core" else {})
    document = _document(result, asked)
    if as_json:
        print_json(document)
    else:
        echo(_text(result, notion, asked, maximize))
    for note in result.notes:
        warn(note)
    if output:
        write_text(output, json_text(document) + "\n")
    from trsp.render.drawing import svg

    for path, render in ((table, latex), (drawing, svg)):
        if path and result.certificate:
            write_text(path, render(result.certificate))
    if result.result == "unknown" or (maximize and result.upper == INF > result.lower):
        raise typer.Exit(UNDECIDED)


def _document(result: SearchResult, asked: dict[str, Any]) -> dict[str, object]:
    numbers = {
        "ratio": result.ratio,
        "lower": result.lower,
        "upper": result.upper,
        "guess": result.guess,
    }
    details = {key: None if x is None else format_number(x) for key, x in numbers.items()}
    found = certificates.to_document(result.certificate) if result.certificate else {}
    counts = {"cases": result.cases, "ruled_out": result.ruled_out}
    return {**found, "result": result.result, "search": asked | details | counts}


def _scope(asked: dict[str, Any]) -> str:
    trips = counted(asked["trips"], "trip") if asked["trips"] else "any number of trips"
    stops = f"up to {counted(asked['stops'], 'stop')}" if asked["stops"] else "any number of stops"
    parts = [
        f"{trips} of {'any weight' if asked['weights'] else 'one rider each'}",
        stops,
        f"k = {asked['k']}" if asked["k"] else "any k",
        "on a line" if asked["line"] else "in any metric",
        "any transit costs" if asked["transit"] else "null transit",
    ]
    infinite = "So are infinite distances" if asked["islands"] else "Infinite distances are not"
    return f"Searched: {', '.join(parts)}.\nTies and zero distances are included. {infinite}."


def _text(result: SearchResult, notion: str, asked: dict[str, Any], maximized: bool) -> str:
    name = f"core ratio at α = {asked['alpha']}" if notion == "core" else f"{notion.upper()} ratio"
    lines = []
    if maximized:
        low, high = (format_decimal(x, 7) for x in (result.lower, result.upper))
        lines += [f"The worst {name} is between about {low} and {high}.", _scope(asked)]
        lines += [f"A guess, not proved: {exact(result.guess)}"] if result.guess else []
    if result.certificate:
        return "\n".join([*lines, *([""] if lines else []), describe(result.certificate)])
    above = f"{name} above {exact(result.ratio)}"
    if result.result == "none":
        verdict = f"None: no instance of this size has a {above}. Larger ones may."
    else:
        verdict = f"Unknown: no instance with a {above} was found, and one may still exist."
    tally = f"Ruled out: {result.ruled_out} of {counted(result.cases, 'case')}"
    return "\n".join([verdict, *(lines or [_scope(asked)]), tally])
