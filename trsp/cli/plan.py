"""`trsp plan`: from a file of trips to one recommended placement."""

from pathlib import Path
from typing import Any

import typer

from reference.errors import InputError
from trsp.api.plan import plan
from trsp.cli import options
from trsp.cli.console import echo, json_file, print_json, warn
from trsp.cli.export_flags import CSV, GEOJSON, LAYERS, Exports
from trsp.cli.importing import keywords, with_import_flags
from trsp.cli.options import option, output_option
from trsp.cli.outputs import require_page
from trsp.cli.plan_json import plan_document
from trsp.cli.plan_text import plan_lines
from trsp.cli.progress_display import watched
from trsp.report import plan_tables
from trsp.report.exports import plan_records


@with_import_flags
def plan_command(
    sources: list[str] = typer.Argument(
        metavar="SOURCE...", help="An instance file, or anything that import reads."
    ),
    k: str | None = option(
        "K|A..B",
        "The most stops that may open. A range gets a plan for each, and A..B:N for every Nth.",
    ),
    keep: str | None = option("FILE", "Stops to hold open: a file of stops, or a solution."),
    add: int | None = option("N", "Open N stops beside the kept ones. 0 audits those."),
    budget: str | None = option(
        "SUM", "In place of --k: the most to spend on stops, at the candidates' prices."
    ),
    today: str | None = option("FILE", "The stops that are open now, and may close."),
    dwell: str | None = option("SECONDS", "What a vehicle saves at each closed stop."),
    proposals: list[str] | None = option(
        "FILE", "Someone else's stops, to compare. May be repeated.", "--proposal"
    ),
    max_walk: str | None = option(
        "METRES", "Show who is farther from a stop, and what would mend that."
    ),
    group: str | None = option(
        "COLUMN", "Break gains and losses down by this column of the trips."
    ),
    output: Path | None = output_option(
        "FILE", "Write the page, or a solution if it ends in .json."
    ),
    background: Path | None = option(
        "FILE", "GeoJSON to draw behind the page's map.", readable=False
    ),
    title: str = options.TITLE,
    credit: str = options.CREDIT,
    geojson: Path | None = GEOJSON,
    csv: Path | None = CSV,
    layers: Path | None = LAYERS,
    engine_name: str = options.ENGINE,
    timeout: float | None = option("S", "Seconds for the search. Default: 15 to 36, by size."),
    as_json: bool = options.JSON,
    **flags: Any,
) -> None:
    """Recommend one placement: the fairest that can be found, and of those the cheapest."""
    engine = options.read_engine(engine_name)
    exports = Exports(geojson, csv, layers, plan_tables.FILES)
    is_page = output is not None and output.suffix.lower() != ".json"
    if output and is_page:
        from trsp.report.background import read_background
        from trsp.report.plan_page import plan_page
        from trsp.report.scene import on_earth

        require_page(output)
    if background and not is_page:
        raise InputError("--background is for the page: name one with -o, such as plan.html")
    named = [
        *sources,
        keep,
        today,
        *(proposals or ()),
        background,
        flags["streets"],
        flags["transit_matrix"],
        *(flags["candidates"] or ()),
    ]
    exports.require_paths(output, [Path(x) for x in named if x], as_json=as_json)
    with watched("plan") as report:
        shapes = read_background(background) if background else None
        found = plan(
            *sources,
            k=k,
            keep=keep,
            add=add,
            budget=budget,
            today=today,
            dwell=dwell,
            proposals=proposals or (),
            max_walk=max_walk,
            group=group,
            timeout=timeout,
            engine=engine,
            **keywords(flags),
        )
        exports.require_paths(output, map(Path, found.sources), as_json=as_json)
        exports.require_geography(sources[0], found.geography)
        report("writing the results", 0, None)
        document = plan_document(found) if as_json or (output and not is_page) else {}
        lines = [] if as_json else plan_lines(found)
        texts = exports.texts(plan_records(found), found.geography) if exports else {}
        if layers:
            texts |= {layers / name: text for name, text in plan_tables.tables(found).items()}
        if output and is_page:
            texts[output] = plan_page(found, background=shapes, title=title, credit=credit)
        elif output:
            texts[output] = json_file(document)
    exports.write(texts)
    if background and not on_earth(found):
        warn(f"{background} is not drawn, since not every place has a longitude and a latitude")
    if as_json:
        print_json(document)
    else:
        echo("\n".join(lines))
