"""`trsp solve`: place stops, and say how fair they are."""

from pathlib import Path
from typing import Annotated

import typer

from reference.algorithms.hybrid import Hybrid
from reference.algorithms.line import LineSweep
from reference.audits import Verdict
from reference.errors import InputError, TooLargeError
from reference.instance import Instance
from trsp.algorithms import Algorithm, MinCost, name_of, options_of
from trsp.audits import jr
from trsp.cli import options, running
from trsp.cli.audit import attempt
from trsp.cli.console import echo, json_text, print_json
from trsp.cli.destinations import require_destinations
from trsp.cli.exit_codes import UNDECIDED
from trsp.cli.trace_text import trace_lines
from trsp.cli.verdict_text import guarantee_text, instance_text, verdict_lines
from trsp.cli.wording import counted, exact, listed
from trsp.documents import solution_document, trace_document, verdict_document
from trsp.engines import require_timeout
from trsp.files.atomic import write_text
from trsp.files.geography import Geography, load_geography
from trsp.progress import reporting_to
from trsp.report import exports
from trsp.report.routes import routes
from trsp.solving import Solution, solve


def solve_command(
    file: options.InstanceArgument,
    name: options.AlgorithmOption,
    lam: options.LambdaOption = None,
    pair_rule: options.PairRuleOption = None,
    loops: options.LoopsOption = None,
    ell: options.EllOption = None,
    k: options.BudgetOption = None,
    fill: Annotated[
        bool, typer.Option("--fill", help="Spend the rest of the budget greedily on total cost.")
    ] = False,
    trace: Annotated[bool, typer.Option("--trace", help="Explain the run step by step.")] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Also write the solution as JSON."),
    ] = None,
    geojson: Annotated[
        Path | None,
        typer.Option("--geojson", metavar="FILE", help="Also write the stops and trips for a map."),
    ] = None,
    csv: Annotated[
        Path | None,
        typer.Option("--csv", metavar="FILE", help="Also write the stops and trips as a table."),
    ] = None,
    engine_name: options.EngineOption = "auto",
    timeout: options.TimeoutOption = 60,
    as_json: options.JsonOption = False,
) -> None:
    """Place stops, and audit them for justified representation (JR)."""
    algorithm = options.read_algorithm(name, lam, pair_rule, loops, ell)
    engine = options.read_engine(engine_name)
    require_timeout(timeout)
    instance = options.read_instance(file, k)
    require_destinations([output, geojson, csv], [file], as_json=as_json)
    geography = _read_geography(file, required=bool(geojson)) if geojson or csv else None
    with options.blaming(file), running.progress("solve") as report, reporting_to(report):
        solution = solve(instance, algorithm, fill=fill, engine=engine, timeout=timeout)
        verdict = attempt(lambda: jr(instance, solution.stops, engine=engine))

    document = solution_document(instance, algorithm, solution)
    document["jr"] = verdict_document(instance, solution.stops, "jr", verdict)
    if trace:
        document["trace"] = trace_document(solution.trace)
    if output is not None:
        write_text(output, json_text(document) + "\n")
    if geojson or csv:
        witness = verdict.witness if isinstance(verdict, Verdict) else None
        taken = routes(instance, solution.stops, engine)
        records = exports.records(instance, solution.stops, taken, witness)
        if geojson and geography:
            write_text(geojson, exports.geojson(records, geography))
        if csv:
            write_text(csv, exports.spreadsheet(records, geography))
    if as_json:
        print_json(document)
    else:
        lines = _report(instance, algorithm, solution, verdict, fill)
        if trace:
            lines += ["", *trace_lines(instance, algorithm, solution.trace)]
        echo("\n".join(lines))
    if isinstance(verdict, TooLargeError) or document.get("optimal") is False:
        raise typer.Exit(UNDECIDED)


def _read_geography(file: Path, *, required: bool) -> Geography | None:
    # A pipe cannot be read a second time.
    geography = load_geography(file) if file.is_file() else None
    if required and (geography is None or geography.crs is None):
        raise InputError(
            f"--geojson needs longitudes and latitudes, and {file} has no geography that gives "
            "them: trsp import records it from a file with coordinates, and --csv needs none"
        )
    if geography is not None and geography.crs is not None:
        # A faulty coordinate system should end the command before it solves.
        with options.blaming(file):
            for name in geography.positions:
                geography.lon_lat(name)
    return geography


def _report(
    instance: Instance,
    algorithm: Algorithm,
    solution: Solution,
    verdict: Verdict | TooLargeError,
    fill: bool,
) -> list[str]:
    settings = ", ".join(f"{key.replace('_', ' ')} {x}" for key, x in options_of(algorithm).items())
    stops = solution.stops
    lines = [
        f"Instance: {instance_text(instance)}",
        f"Algorithm: {name_of(algorithm)}" + (f" ({settings})" if settings else ""),
        f"Stops: {listed(stops, len(stops)) or 'none'}",
    ]
    if solution.filled:
        lines.append(f"Filled: the last {len(solution.filled)} of them, to lower the total cost")
    if unspent := instance.k - len(stops):
        spare = len(stops) < len(instance.stops)
        why = "; no further stop would save anything" if fill else "; --fill spends the rest"
        lines.append(
            f"Unspent: {unspent} of the budget of {counted(instance.k, 'stop')}{why * spare}"
        )
    lines.append(f"Total cost: {exact(solution.total_cost)}")
    if (bound := solution.lower_bound) is not None:
        gap = f"not proved in the time given; no placement costs less than {exact(bound)}"
        lines.append(f"Optimal: {'yes, proved' if bound == solution.total_cost else gap}")
    lines += verdict_lines(instance, stops, "jr", verdict)
    promised = [guarantee_text(bound) for bound in solution.guarantees]
    return lines + [f"Guarantee: {text}" for text in promised or [_why_none(instance, algorithm)]]


def _why_none(instance: Instance, algorithm: Algorithm) -> str:
    if isinstance(algorithm, MinCost):
        return "none on fairness, since min-cost looks only at the total cost"
    if not instance.null_transit:
        return "none, since riding has a cost here, and then only eca has one"
    if isinstance(algorithm, Hybrid):
        return "none for hybrid at λ = 0"
    if isinstance(algorithm, LineSweep):
        return "none, since line-sweep has one only with a candidate stop at every endpoint"
    return f"none for {name_of(algorithm)}"
