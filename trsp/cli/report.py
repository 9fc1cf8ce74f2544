"""`trsp report`: compare placements in one HTML file."""

from pathlib import Path
from typing import Annotated

import typer

from reference.audits import Verdict
from reference.errors import InputError
from reference.instance import require_placement
from trsp.algorithms import Algorithm, from_name, options_of
from trsp.cli import options, running
from trsp.cli.console import echo, plain, warn
from trsp.cli.destinations import require_destinations
from trsp.cli.exit_codes import UNDECIDED
from trsp.cli.wording import counted
from trsp.engines import require_timeout
from trsp.files.atomic import stream_descriptor, write_text
from trsp.files.geography import load_geography
from trsp.files.solutions import load_stops
from trsp.progress import reporting_to

USUAL = ("gc", "eca", "hybrid")


def report_command(
    file: options.InstanceArgument,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The HTML file to write.")
    ],
    names: Annotated[
        list[str] | None,
        typer.Option(
            "--algorithm",
            "-a",
            metavar="NAME",
            help="An algorithm to show, as in solve. May be repeated. Default: gc, eca and hybrid.",
        ),
    ] = None,
    lambdas: Annotated[
        list[str] | None,
        typer.Option(
            "--lambda",
            metavar="L",
            help="For hybrid and repaired-hybrid. May be repeated. Default: 1/2.",
        ),
    ] = None,
    solutions: Annotated[
        list[Path] | None,
        typer.Option(
            "--solution",
            metavar="FILE",
            readable=False,
            help="A placement of your own, shown under the file's name. May be repeated.",
        ),
    ] = None,
    k: options.BudgetOption = None,
    fill: Annotated[
        bool, typer.Option("--fill", help="Let each algorithm spend the rest of its budget.")
    ] = False,
    title: Annotated[
        str, typer.Option("--title", metavar="TEXT", help="The heading of the page.")
    ] = "Where should the stops go?",
    credit: Annotated[
        str, typer.Option("--credit", metavar="TEXT", help="Whose data these are, for the footer.")
    ] = "",
    unit: Annotated[
        str | None,
        typer.Option(
            "--unit", metavar="TEXT", help="The unit of the costs. Default: m for mapped points."
        ),
    ] = None,
    engine_name: options.EngineOption = "auto",
    timeout: options.TimeoutOption = 10,
) -> None:
    """Compare placements in one HTML file: maps, fairness, cost, and who gains."""
    from trsp.report.maps import framed
    from trsp.report.page import page
    from trsp.report.plans import given, solved
    from trsp.report.positions import positions

    algorithms, engine = _read_algorithms(names, lambdas), options.read_engine(engine_name)
    require_timeout(timeout)
    instance = options.read_instance(file, k)
    # A pipe cannot be read a second time.
    geography = load_geography(file) if file.is_file() else None
    own = {}
    for path in solutions or []:
        stops = load_stops(path)
        with options.blaming(path):
            own[path] = require_placement(instance, stops)
    require_destinations([output], [file, *own])

    with options.blaming(file), running.progress("report") as report, reporting_to(report):
        drawing = framed(instance, positions(instance, geography))
        plans = [solved(instance, x, fill=fill, engine=engine, timeout=timeout) for x in algorithms]
        plans += [given(instance, x.stem, own[x], engine=engine, timeout=timeout) for x in own]
        html = page(drawing, plans, title=title, credit=credit, unit=unit)
    write_text(output, html)
    for plan in plans:
        for verdict in plan.verdicts.values():
            if not isinstance(verdict, Verdict):
                warn(f"{plan.name}: {verdict}")
        if plan.solution.lower_bound not in (None, plan.solution.total_cost):
            warn(f"{plan.name}: the total cost was not proved least in the time given")
    if stream_descriptor(output) is None:
        echo(f"Wrote {plain(str(output))}: {counted(len(plans), 'plan')}")
    if not all(plan.decided for plan in plans):
        raise typer.Exit(UNDECIDED)


def _read_algorithms(names: list[str] | None, lambdas: list[str] | None) -> list[Algorithm]:
    takers = [name for name in names or USUAL if "lambda" in options_of(from_name(name))]
    if lambdas and not takers:
        raise InputError("--lambda applies to hybrid and repaired-hybrid, and neither is chosen")
    chosen = (
        options.read_algorithm(name, lam, None, None, None)
        for name in names or USUAL
        for lam in (lambdas if lambdas and name in takers else (None,))
    )
    return list(dict.fromkeys(chosen))
