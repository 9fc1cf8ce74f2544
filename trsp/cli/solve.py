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
from trsp.cli import options
from trsp.cli.audit import attempt
from trsp.cli.console import echo, json_text, print_json
from trsp.cli.exit_codes import UNDECIDED
from trsp.cli.trace_text import trace_lines
from trsp.cli.verdict_text import guarantee_text, instance_text, verdict_lines
from trsp.cli.wording import counted, exact, listed
from trsp.documents import solution_document, trace_document, verdict_document
from trsp.files.atomic import write_text
from trsp.solving import Solution, solve


def solve_command(
    file: options.InstanceArgument,
    name: options.AlgorithmOption,
    lam: options.LambdaOption = None,
    pair_rule: options.PairRuleOption = None,
    loops: options.LoopsOption = None,
    ell: options.EllOption = None,
    k: options.BudgetOption = None,
    trace: Annotated[bool, typer.Option("--trace", help="Explain the run step by step.")] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Also write the solution as JSON."),
    ] = None,
    as_json: options.JsonOption = False,
) -> None:
    """Place stops, and audit them for justified representation (JR)."""
    algorithm = options.read_algorithm(name, lam, pair_rule, loops, ell)
    instance = options.read_instance(file, k)
    if output is not None:
        _require_destination(output, file)
    with options.blaming(file):
        solution = solve(instance, algorithm)
    verdict = attempt(instance, solution.stops, "jr")

    document = solution_document(instance, algorithm, solution)
    document["jr"] = verdict_document(instance, solution.stops, "jr", verdict)
    if trace:
        document["trace"] = trace_document(solution.trace)
    if output is not None:
        write_text(output, json_text(document) + "\n")
    if as_json:
        print_json(document)
    else:
        lines = _report(instance, algorithm, solution, verdict)
        if trace:
            lines += ["", *trace_lines(instance, algorithm, solution.trace)]
        echo("\n".join(lines))
    if isinstance(verdict, TooLargeError):
        raise typer.Exit(UNDECIDED)


def _require_destination(output: Path, file: Path) -> None:
    """Refuse before a long run, rather than after it."""
    try:
        if not output.parent.is_dir():
            raise InputError(f"{output}: the folder {output.parent} does not exist")
        if output.exists() and output.samefile(file):
            raise InputError(f"{output}: the solution would overwrite its own instance")
    except OSError as error:
        raise InputError(f"{output}: cannot write it: {error.strerror}") from None


def _report(
    instance: Instance, algorithm: Algorithm, solution: Solution, verdict: Verdict | TooLargeError
) -> list[str]:
    settings = ", ".join(f"{key.replace('_', ' ')} {x}" for key, x in options_of(algorithm).items())
    stops = solution.stops
    lines = [
        f"Instance: {instance_text(instance)}",
        f"Algorithm: {name_of(algorithm)}" + (f" ({settings})" if settings else ""),
        f"Stops: {listed(stops, len(stops)) or 'none'}",
    ]
    if unspent := instance.k - len(stops):
        lines.append(f"Unspent: {unspent} of the budget of {counted(instance.k, 'stop')}")
    lines.append(f"Total cost: {exact(solution.total_cost)}")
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
