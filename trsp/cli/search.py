"""`trsp search`: look for an instance that breaks a claim."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from itertools import groupby
from pathlib import Path
from typing import Any

import typer

from counterexamples.search.question import Size, is_line_algorithm
from reference.audits import NOTIONS, Audit
from reference.errors import InputError
from reference.number_text import format_decimal, format_number
from reference.numbers import INF
from trsp.api.search import Contender, SearchResult, search
from trsp.cli import options
from trsp.cli.certificate_text import describe
from trsp.cli.check import renderings
from trsp.cli.console import echo, json_file, print_json, warn
from trsp.cli.exit_codes import UNDECIDED
from trsp.cli.functions import read_function
from trsp.cli.options import algorithm_option, option, output_option, switch
from trsp.cli.outputs import require_outputs
from trsp.cli.progress_display import progress
from trsp.files import certificates
from trsp.files.atomic import write_files
from trsp.render.wording import columns, counted, exact


def search_command(
    algorithms: list[str] = algorithm_option(
        "An algorithm, or your own as FILE.toml or MODULE:FUNCTION; several, with commas or "
        "repeated, that must all fail; or any, for every placement.",
        default=...,
    ),
    notion: str = option("jr|core|pf", "The fairness to break.", "--property", default=...),
    ratio: str | None = option(
        "R", "Find more than this. Default: the paper's claim, or else our own, or else 1."
    ),
    trips: int | None = option("N", "Just so many, at most 24. Default: upward from 1."),
    stops: int | None = option(
        "M", "Up to so many: at most 8, or 12 for any. Default: upward from 1."
    ),
    k: int | None = option("K", "Default: every budget."),
    lam: str | None = options.LAMBDA,
    pair_rule: str | None = options.PAIR_RULE,
    loops: str | None = options.LOOPS,
    ell: int | None = options.ELL,
    alpha: str | None = options.ALPHA,
    line: bool = switch("--line", "Keep all points on a line."),
    transit: bool = switch("--transit", "Let rides have any costs."),
    weights: bool = switch("--weights", "Let trips have any weights."),
    islands: bool = switch("--islands", "Let distances be infinite."),
    maximize: bool = switch(
        "--maximize", "Bracket the worst ratio of a size, and guess its closed form."
    ),
    timeout: float = option(
        "S", "Give up after so many seconds. Shrinking may take 20 more.", default=300
    ),
    shrink: bool = typer.Option(True, help="Simplify the instance that is found."),
    seed: int = option("N", "For the black-box search.", default=0),
    output: Path | None = output_option("FILE", "Write the JSON here."),
    table: Path | None = option("FILE", "Write a LaTeX table.", "--latex"),
    drawing: Path | None = option("FILE", "Draw it, as .svg or .pdf."),
    workers: int | None = options.WORKERS,
    scheduler: str | None = options.SCHEDULER,
    journal: Path | None = options.JOURNAL,
    memory: int | None = options.MEMORY,
    as_json: bool = options.JSON,
    one_way: bool = switch("--one-way", "Let a ride and its return differ."),
    transit_scale: str | None = option("S", "Each ride costs S times the walk."),
    max_transit_scale: str | None = option("S", "Each ride costs at most S times the walk."),
) -> None:
    """Find a small instance that breaks a claim, or show that none of a size exists."""
    names = options.read_list(algorithms)
    functions = [x for x in names if ":" in x and not options.is_rule_file(x)]
    others = [x for x in names if x != "any" and x not in functions]
    contenders: list[Contender] = [
        *options.read_algorithms(others, lam=lam, pair_rule=pair_rule, loops=loops, ell=ell)
    ]
    # What the user's code prints must stay out of the JSON.
    with redirect_stdout(sys.stderr):
        contenders += map(read_function, functions)
    contenders += ["any"] if "any" in names else []
    audit = options.read_notion("--property", notion)
    if alpha is not None and not NOTIONS[audit].has_alpha:
        raise InputError("--alpha applies only to --property core")
    require_outputs([output, table, drawing, journal], options.rule_files(*names), as_json=as_json)
    asked: dict[str, Any] = {
        "trips": trips,
        "stops": stops,
        "k": k,
        "line": line or any(map(is_line_algorithm, contenders)),
        "transit": transit,
        "weights": weights,
        "islands": islands,
    }
    rides = {
        "one_way": one_way,
        "transit_scale": transit_scale,
        "max_transit_scale": max_transit_scale,
    }
    if rides := {name: x for name, x in rides.items() if x not in (None, False)}:
        asked |= rides | {"transit": True}
    with redirect_stdout(sys.stderr), progress("search") as report:
        result = search(
            contenders,
            audit,
            ratio=ratio,
            alpha=options.read_alpha(alpha),
            **asked,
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
    if NOTIONS[audit].has_alpha:
        asked["alpha"] = str(options.read_alpha(alpha))
    document, shown = _document(result, asked), result.certificate or result.best
    try:
        texts = renderings(shown, table, drawing) if shown else {}
        write_files(texts | ({output: json_file(document)} if output else {}))
    finally:
        # A search is long, so a file that cannot be written must not hide what it found.
        if as_json:
            print_json(document)
        else:
            echo(_text(result, audit, asked, maximize))
        for note in result.notes:
            warn(note)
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
    shown = result.certificate or result.best
    found = certificates.to_document(shown, undecided=shown is result.best) if shown else {}
    sizes = [size._asdict() for size in result.sizes]
    counts = {"cases": result.cases, "ruled_out": result.ruled_out, "sizes": sizes}
    return {**found, "result": result.result, "search": asked | details | counts}


def _scope(asked: dict[str, Any]) -> str:
    trips = counted(asked["trips"], "trip") if asked["trips"] else "any number of trips"
    stops = f"up to {counted(asked['stops'], 'stop')}" if asked["stops"] else "any number of stops"
    parts = [
        f"{trips} of {'any weight' if asked['weights'] else 'one rider each'}",
        stops,
        f"k = {asked['k']}" if asked["k"] else "any k",
        "on a line" if asked["line"] else "in any metric",
        _rides(asked),
    ]
    infinite = "So are infinite distances" if asked["islands"] else "Infinite distances are not"
    return f"Searched: {', '.join(parts)}.\nTies and zero distances are included. {infinite}."


def _rides(asked: dict[str, Any]) -> str:
    ways = "one-way " if "one_way" in asked else ""
    for key, words in (("transit_scale", "exactly"), ("max_transit_scale", "at most")):
        if key in asked:
            return f"{ways}rides that cost {words} {asked[key]} times the walk"
    return f"any {ways}transit costs" if asked["transit"] else "null transit"


def _text(result: SearchResult, audit: Audit, asked: dict[str, Any], maximized: bool) -> str:
    at = f" at α = {asked['alpha']}" if "alpha" in asked else ""
    name = f"{NOTIONS[audit].title} ratio{at}"
    # Only Z3 has cases, and only it covers ties and zeros.
    scope = _scope(asked) if result.cases else _scope(asked).split("\n")[0]
    low, high = (format_decimal(x, 7) for x in (result.lower, result.upper))
    lines = [scope]
    if maximized and result.upper == INF > result.lower:
        lines = [f"The worst {name} found is about {low}. No upper bound is known.", scope]
    elif maximized:
        lines = [f"The worst {name} is between about {low} and {high}.", scope]
        lines += [f"A guess, not proved: {exact(result.guess)}"] if result.guess else []
    if result.certificate:
        return "\n".join([*([*lines, ""] if maximized else []), describe(result.certificate)])
    above = f"{name} above {exact(result.ratio)}"
    if result.result == "none":
        lines.insert(0, f"None: no instance of this size has a {above}. Larger ones may.")
    else:
        verdict = f"Unknown: no instance with a {above} was found, and one may still exist."
        seen = [f"The worst {name} found is {exact(result.lower)}."] if result.best else []
        lines = [verdict, *seen, *lines, *_sizes(result.sizes)]
    if result.cases:
        lines += [f"Ruled out: {result.ruled_out} of {counted(result.cases, 'case')}"]
    if result.best:
        lines += ["", "A weaker claim does break.", describe(result.best)]
    return "\n".join(lines)


def _sizes(sizes: Sequence[Size]) -> list[str]:
    rows = [
        (str(trips), str(stops), ", ".join(str(size.k) for size in group))
        for (trips, stops), group in groupby(sizes, key=lambda size: size[:2])
    ]
    table = columns([("trips", "stops", "k"), *rows])
    return ["Sizes tried:", *table] if rows else ["The time ran out before any size was tried."]
