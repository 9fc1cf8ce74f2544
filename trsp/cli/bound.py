"""`trsp bound`: prove a rule's ratio, and find an instance that comes near it."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from math import ceil
from pathlib import Path

import typer

from proofs_check.kernel.building import BuildError, lake
from proofs_check.kernel.emitted import require_accepted
from reference.audits import NOTIONS
from reference.errors import InputError
from reference.number_text import format_decimal
from reference.numbers import INF
from trsp.api.bound import Bound, bound
from trsp.cli import options
from trsp.cli.console import echo, json_file, print_json, report_error, warn
from trsp.cli.exit_codes import CHECK_FAILED, UNDECIDED
from trsp.cli.options import algorithm_option, option, output_option, switch
from trsp.cli.outputs import require_outputs
from trsp.cli.sweeping import numbers, read_sweep
from trsp.cli.verdict_text import instance_text
from trsp.files import certificates
from trsp.files.atomic import write_bytes, write_files
from trsp.render.captions import algorithm_name, ratio_name
from trsp.render.wording import exact, plain

_SHORT_PROOF = 80
"""A proof of more lines is printed only on request."""


def bound_command(
    name: str = algorithm_option("A named rule, or FILE.toml.", default=...),
    notion: str = option("jr|core|pf", "The fairness to prove.", "--property", default=...),
    transit: bool = switch("--transit", "Let rides have any costs. By default they are free."),
    max_transit_scale: str | None = option("S", "Each ride costs at most S times the walk."),
    lam: str | None = options.LAMBDA,
    pair_rule: str | None = options.PAIR_RULE,
    loops: str | None = options.LOOPS,
    output: Path | None = output_option("FILE", "Write the instance's certificate."),
    lean: Path | None = option("FILE", "Write the proof for Lean, and have it checked."),
    latex: Path | None = option("FILE", "Write the proof in LaTeX."),
    explain: bool = switch("--explain", "Print the proof, however long."),
    sweep: str | None = option("NAME=A..B", "Try a range of a parameter, and keep the best."),
    points: int | None = option("N", "Of the sweep. Default: 10."),
    plot: Path | None = option("FILE", "Plot the sweep: .png, .svg, .pdf."),
    shrink: bool = typer.Option(
        True, help="Simplify the instance for up to 10 s, so that it can differ between machines."
    ),
    as_json: bool = options.JSON,
    timeout: float | None = option("S", "Give up on a bound after so many seconds."),
) -> None:
    """Prove a rule's ratio for instances of every size, and find one that attains it."""
    algorithm = options.read_algorithm(name, lam=lam, pair_rule=pair_rule, loops=loops)
    audit = options.read_notion("--property", notion)
    if sweep is None and (plot or points is not None):
        raise InputError(f"{'--plot' if plot else '--points'} applies only to a --sweep")
    tried = read_sweep(sweep, points, algorithm, plot) if sweep is not None else None
    require_outputs([output, lean, latex, plot], options.rule_files(name), as_json=as_json)
    ask = partial(
        bound, property=audit, transit=transit, max_transit_scale=max_transit_scale, timeout=timeout
    )
    if tried:
        algorithm = tried.run(partial(ask, shrink=False))
        if plot:
            write_bytes(plot, tried.plotted(ratio_name(audit), plot))
    result = ask(algorithm, shrink=shrink)
    proved, texts = result.upper is not None, {}
    if output and result.certificate:
        texts[output] = json_file(certificates.to_document(result.certificate))
    if lean and proved:
        texts[lean] = result.to_lean()
    if latex and proved:
        texts[latex] = result.explain(latex=True)
    write_files(texts)
    for path in (x for x in (lean, latex, output) if x and x not in texts):
        warn(f"{path} was not written, as nothing was {'found' if path is output else 'proved'}")
    by = ["z3", "cvc5"] if proved else []
    if lean and proved and _kernel_accepts(texts[lean]):
        by.append("lean")
    if as_json:
        print_json({**numbers(result), "checked_by": by, **(tried.document() if tried else {})})
    else:
        title = f"{ratio_name(audit)} of {plain(algorithm_name(algorithm))}"
        rides = _rides(NOTIONS[audit].by_endpoints, transit, max_transit_scale)
        table = [*tried.table(), ""] if tried else []
        echo("\n".join([*table, f"The {title}, {rides}:", *_lines(result, by, explain)]))
    if not proved and result.lower < INF:
        raise typer.Exit(UNDECIDED)


def _kernel_accepts(proof: str) -> bool:
    if lake() is None:
        warn("Lean is not installed, so the proof was written but not checked")
        return False
    try:
        require_accepted(proof)
    except BuildError as error:
        report_error(f"Lean refuses the proof: {error}")
        raise typer.Exit(CHECK_FAILED) from None
    return True


def _rides(ignored: bool, transit: bool, scale: str | None) -> str:
    if ignored:
        return "whatever rides cost"
    if scale is not None:
        return f"with rides that cost the same both ways, and at most {plain(scale)} times the walk"
    return "with any rides that cost the same both ways" if transit else "with free rides"


def _lines(result: Bound, checked_by: Sequence[str], explain: bool) -> list[str]:
    lower = "No instance with a ratio above 1 was found."
    if result.certificate:
        lower = f"{exact(result.lower)}, on {instance_text(result.certificate.instance)}"
    if result.upper is None:
        known = "That instance rules out every bound." if result.lower == INF else "One may exist."
        return [f"  Lower: {lower}", f"  Upper: no bound was proved. {known}"]
    gap = format_decimal(Fraction(ceil(10_000 * (result.upper - result.lower)), 10_000))
    verdict = f"{'Tight' if result.tight else 'Not tight'}: they are within {gap} of each other."
    rests = "The proof rests on Z3, confirmed by cvc5, and on the general lemmas about rules."
    proof = result.explain().splitlines()
    return [
        f"  Upper: {exact(result.upper)}, on every instance and with every tie-break",
        f"  Lower: {lower}",
        f"  {verdict}",
        "Lean's kernel accepts the proof." if "lean" in checked_by else rests,
        *(["", *proof] if explain or len(proof) <= _SHORT_PROOF else ["--explain prints it."]),
    ]
