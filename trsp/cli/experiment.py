"""`trsp experiment`: the paper's study, on any instance."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from reference.errors import InputError
from reference.instance import NULL_TRANSIT
from reference.number_text import rational
from trsp.cli import options
from trsp.cli.console import echo, print_json, warn
from trsp.cli.exit_codes import UNDECIDED
from trsp.cli.options import algorithm_option, option, output_option
from trsp.cli.progress_display import progress
from trsp.engine.choice import require_timeout
from trsp.engine.progress import reporting_to
from trsp.files.atomic import make_folder, write_files
from trsp.files.instances import load
from trsp.files.messages import located
from trsp.render.wording import plain
from trsp.study.protocol import PAPER, QUICK, Protocol
from trsp.study.town import town

if TYPE_CHECKING:
    from trsp.study.measuring import Row

QUICK_ROUNDS = 5
_FIGURES = {"jr": "figure6.png", "small-core": "figure9.png", "core": "core.png"}


def experiment_command(
    file: Path | None = typer.Argument(
        None,
        metavar="[FILE]",
        readable=False,
        help="An instance. Default: a quick study of a synthetic town.",
    ),
    output: Path = output_option("DIR", "The folder for the results.", default=Path("trsp-study")),
    parts: list[str] | None = option(
        "jr|core|small-core", "Run just this part. May be repeated.", "--part"
    ),
    rounds: int | None = option(
        "N", "Samples of each size. Default: 50, or 5 with no FILE.", min=1, max=100_000
    ),
    riders: int | None = option(
        "N", "Riders in a sample, in place of each part's.", min=1, max=10_000
    ),
    budgets: list[int] | None = option(
        "K", "A budget, in place of each part's. May be repeated.", "--k"
    ),
    scales: list[str] | None = option(
        "S", "A factor on the transit costs. Default: 0, 1, 5 and 10. May be repeated.", "--scale"
    ),
    alphas: list[str] | None = option("A", "For the core. Default: 2. May be repeated.", "--alpha"),
    names: list[str] | None = algorithm_option(
        "Or a FILE.toml. Default: gc, eca and hybrid. May be repeated."
    ),
    lam: str | None = options.LAMBDA,
    seed: int = option("N", "Another seed gives other samples.", default=0),
    timeout: float = option("S", "Seconds for each core audit, and run of bundle-eca.", default=60),
    workers: int | None = options.WORKERS,
    scheduler: str | None = options.SCHEDULER,
    memory: int | None = options.MEMORY,
    as_json: bool = options.JSON,
) -> None:
    """Run the paper's experiments. Run it again to resume."""
    from counterexamples.jobs import Runner
    from trsp.study import rounds as study

    require_timeout(timeout)
    known = {part.name: part for part in (PAPER if file else QUICK)}
    if unknown := [name for name in parts or () if name not in known]:
        raise InputError(f"there is no part {unknown[0]!r}: choose from {', '.join(known)}")
    if min(budgets or [1]) < 1:
        raise InputError("--k must be a whole number from 1 up")
    protocol = Protocol(
        parts=tuple(
            replace(x, riders=riders or x.riders, budgets=tuple(sorted(set(budgets or x.budgets))))
            for x in known.values()
            if not parts or x.name in parts
        ),
        rounds=rounds or (Protocol.rounds if file else QUICK_ROUNDS),
        scales=tuple(sorted(set(map(_read_scale, scales or ())))) or Protocol.scales,
        alphas=tuple(sorted(set(map(options.read_alpha, alphas or ["2"])))),
        algorithms=tuple(options.read_algorithms(names or ["gc", "eca", "hybrid"], lam=lam)),
        seed=seed,
        seconds=timeout,
    )
    instance = load(file) if file else town()
    if instance.transit == NULL_TRANSIT and not scales:
        warn("riding is free here, so no scale changes it: import with --transit-scale to vary it")
        protocol = replace(protocol, scales=(Fraction(0),))
    make_folder(output)
    with (
        Runner(
            workers=workers,
            scheduler=scheduler,
            journal=output / "journal.jsonl",
            identity=study.identity(instance),
            memory_mb=memory,
        ) as runner,
        progress("experiment") as report,
        reporting_to(report),
        located(file or "the synthetic town"),
    ):
        rows = study.run(instance, protocol, runner)
    written = _write(rows, protocol, output)
    undecided = sum(row["status"] != "exact" for row in rows)
    if as_json:
        files = [str(output / name) for name in written]
        print_json({"audits": len(rows), "undecided": undecided, "files": files})
    else:
        echo(f"{len(rows):,} audits, of which {undecided} are undecided.")
        echo(f"Wrote to {plain(str(output))}: {', '.join(written)}")
    if undecided:
        raise typer.Exit(UNDECIDED)


def _read_scale(text: str) -> Fraction:
    with located("--scale"):
        if (scale := rational(text, "a scale")) < 0:
            raise InputError(f"a scale cannot be negative, as {scale} is")
    return scale


def _write(rows: list["Row"], protocol: Protocol, folder: Path) -> list[str]:
    from trsp.study import plots, summary, theory

    cells = summary.summarize(rows)
    texts = {
        "results.csv": summary.csv_text(rows),
        "summary.csv": summary.csv_text(summary.summary_rows(cells)),
    }
    if any(part.name == "core" for part in protocol.parts):
        texts["table3.md"] = summary.table(cells, "core")
    write_files({folder / name: text for name, text in texts.items()})
    charts = {_FIGURES[part.name]: plots.ratios(cells, part.name) for part in protocol.parts}
    charts |= {"figure2.png": theory.jr_overview(), "figure5.png": theory.by_lambda()}
    write_files({folder / name: plots.png(chart) for name, chart in charts.items()})
    for name in {"table3.md", *_FIGURES.values()} - {*texts, *charts}:
        if (folder / name).exists():
            warn(f"{folder / name} is from an earlier run with other parts, and is not renewed")
    return [*texts, *charts]
