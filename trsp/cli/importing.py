"""`trsp import`: build an instance file from published tables."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from reference.errors import InputError
from trsp.cli.console import echo, plain, print_json, warn
from trsp.cli.destinations import require_destinations
from trsp.files.atomic import stream_descriptor
from trsp.files.messages import located, quoted, some

if TYPE_CHECKING:
    from fractions import Fraction

    from trsp.importers.report import Imported, SkippedRow

Choice = TypeVar("Choice", bound=str)


def _option(panel: str, metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


_TRIPS, _PLACES, _TRANSIT, _FILES = "Trips", "Stops and walking", "Transit", "Reading tables"


def import_command(
    sources: Annotated[
        list[str],
        typer.Argument(
            metavar="SOURCE...",
            help="Trip tables with coordinates (CSV or xlsx); node, link and demand tables; TNTP "
            "files; the paper's CSV and npz files; an OR-Library p-median file; or their folder.",
        ),
    ],
    k: Annotated[
        int | None,
        typer.Option(
            "--k", metavar="K", help="The most stops that may open. A p-median file has its own."
        ),
    ] = None,
    output: Annotated[
        str,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="The instance file to write (required).",
            show_default=False,
        ),
    ] = "",
    origin: Annotated[
        str | None, _option(_TRIPS, "LON,LAT", "The origin's columns: headings, or numbers from 1.")
    ] = None,
    destination: Annotated[
        str | None, _option(_TRIPS, "LON,LAT", "The destination's columns.")
    ] = None,
    weight: Annotated[
        str | None, _option(_TRIPS, "COLUMN", "The column of riders, or 'none'.")
    ] = None,
    crs: Annotated[
        str | None,
        _option(_TRIPS, "SYSTEM", "The coordinate system, such as EPSG:3857, or 'plane'."),
    ] = None,
    swap_axes: Annotated[
        bool,
        typer.Option(
            "--swap-axes", help="Latitude and longitude are swapped.", rich_help_panel=_TRIPS
        ),
    ] = False,
    within: Annotated[
        str | None, _option(_TRIPS, "KM", "Skip what lies farther from the middle of the trips.")
    ] = None,
    sample: Annotated[
        int | None, _option(_TRIPS, "N", "Keep N rows of trips, drawn at random.")
    ] = None,
    seed: Annotated[int, _option(_TRIPS, "S", "The seed of --sample, 0 by default.")] = 0,
    candidates: Annotated[
        str | None,
        _option(_PLACES, "FILE", "GTFS stops, a table or GeoJSON; or 'endpoints' or 'nodes'."),
    ] = None,
    candidates_crs: Annotated[
        str | None, _option(_PLACES, "SYSTEM", "The coordinate system of --candidates.")
    ] = None,
    distance: Annotated[
        str | None,
        _option(_PLACES, "straight|grid", "Walk in straight lines (the default) or a street grid."),
    ] = None,
    streets: Annotated[
        str | None, _option(_PLACES, "FILE", "Walk along this OSMnx GraphML network.")
    ] = None,
    link_cost: Annotated[
        str | None, _option(_PLACES, "time|length", "What a TNTP link costs; its time by default.")
    ] = None,
    through_zones: Annotated[
        bool,
        typer.Option(
            "--through-zones", help="Let walks pass through TNTP zones.", rich_help_panel=_PLACES
        ),
    ] = False,
    transit_scale: Annotated[
        str | None,
        _option(_TRANSIT, "S", "A ride costs S times the walk, such as 1/5. At 0 it is free."),
    ] = None,
    transit_speed: Annotated[str | None, _option(_TRANSIT, "KM/H", "Ride at this speed.")] = None,
    walk_speed: Annotated[
        str | None, _option(_TRANSIT, "KM/H", "The speed of walking, 5 by default.")
    ] = None,
    transit_matrix: Annotated[
        str | None, _option(_TRANSIT, "FILE", "A table of the costs of rides between the stops.")
    ] = None,
    transit_unit: Annotated[
        str | None,
        _option(
            _TRANSIT,
            "seconds|minutes",
            "The matrix holds times, to be turned into metres of walking.",
        ),
    ] = None,
    encoding: Annotated[
        str | None, _option(_FILES, "NAME", "The code page of the tables, such as cp1250.")
    ] = None,
    decimal: Annotated[
        str | None, _option(_FILES, "point|comma", "The decimal mark, if the tables leave it open.")
    ] = None,
    sheet: Annotated[
        str | None, _option(_FILES, "NAME", "The sheet of a workbook; the first by default.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON document.")] = False,
) -> None:
    """Build an instance file from trips or a network."""
    from reference.metrics import Scale
    from trsp.files.instances import save
    from trsp.files.schema import MAX_K
    from trsp.importers.pipeline import import_sources
    from trsp.importers.settings import Settings
    from trsp.importers.tables import TableOptions

    if not output:
        raise InputError("--output (-o) is missing: name the instance file to write")
    if k is not None and not 1 <= k <= MAX_K:
        raise InputError(f"--k must be a whole number from 1 to {MAX_K:,}, not {k}")
    with located("--transit-scale"):
        scale = None if transit_scale is None else Scale(transit_scale).factor
    settings = Settings(
        k=k,
        table=TableOptions(encoding, _choice("--decimal", decimal, ("point", "comma")), sheet),
        origin=_columns("--origin", origin),
        destination=_columns("--destination", destination),
        weight=weight,
        crs=crs,
        swap_axes=swap_axes,
        within=_positive("--within", within),
        distance=_choice("--distance", distance, ("straight", "grid")),
        streets=streets,
        candidates=candidates,
        candidates_crs=candidates_crs,
        link_cost=_choice("--link-cost", link_cost, ("time", "length")),
        through_zones=through_zones,
        transit_scale=scale,
        transit_speed=_positive("--transit-speed", transit_speed),
        walk_speed=_positive("--walk-speed", walk_speed),
        transit_matrix=transit_matrix,
        transit_unit=_choice("--transit-unit", transit_unit, ("seconds", "minutes")),
        sample=sample,
        seed=seed,
    )
    output = "/dev/stdout" if output == "-" else output
    piped = stream_descriptor(output) == 1
    require_destinations([Path(output)], as_json=as_json)

    imported = import_sources(sources, settings)
    # Only now is it known which files of a folder were read.
    require_destinations([Path(output)], map(Path, imported.sources))
    save(imported.instance, output, geography=imported.geography)
    changes = [str(x) for x in imported.repairs if x.shortened or x.lengthened or x.connected]
    for warning in (
        *_skipped_lines(imported.skipped),
        *imported.notes,
        *changes,
    ):
        warn(warning)
    if as_json:
        print_json(_document(imported, output))
    elif not piped:
        echo(_summary(imported, output))


def _choice(flag: str, given: str | None, choices: tuple[Choice, Choice]) -> Choice | None:
    if given is not None and given not in choices:
        raise InputError(f"{flag} must be {choices[0]!r} or {choices[1]!r}, not {quoted(given)}")
    return next((choice for choice in choices if choice == given), None)


def _columns(flag: str, given: str | None) -> tuple[str, str] | None:
    if given is None:
        return None
    names = [name.strip() for name in given.split(",")]
    if len(names) != 2 or not all(names) or names[0] == names[1]:
        raise InputError(f"{flag} takes two columns, such as lon,lat or 2,3, not {quoted(given)}")
    return names[0], names[1]


def _positive(flag: str, given: str | None) -> "Fraction | None":
    from reference.number_text import rational

    if given is None:
        return None
    with located(flag):
        value = rational(given, "the value")
    if not 1e-6 <= value <= 1e6:
        raise InputError(f"{flag} must be from 0.000001 to 1,000,000, not {quoted(given)}")
    return value


def _skipped_lines(skipped: Sequence["SkippedRow"]) -> Iterator[str]:
    groups: dict[tuple[str, str], list[str]] = {}
    for row in skipped:
        value = f" ({quoted(row.value)})" if row.value else ""
        groups.setdefault((row.file, row.reason), []).append(f"line {row.line}{value}")
    for (file, reason), lines in groups.items():
        yield f"{file}: skipped {_count(len(lines), 'row')} where {reason}: {some(lines)}"


def _count(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def _document(imported: "Imported", output: str) -> dict[str, object]:
    from reference.number_text import format_number

    riders = imported.instance.riders
    return {
        "trips": len(imported.instance.trips),
        "riders": riders.numerator if riders.denominator == 1 else format_number(riders),
        "stops": len(imported.instance.stops),
        "skipped": len(imported.skipped),
        "skipped_rows": [asdict(row) for row in imported.skipped],
        "notes": list(imported.notes),
        "repairs": [asdict(repair) for repair in imported.repairs],
        "centre": imported.centre and list(imported.centre),
        "sources": list(imported.sources),
        "output": output,
    }


def _summary(imported: "Imported", output: str) -> str:
    from reference.number_text import format_decimal

    instance = imported.instance
    riders = f"{format_decimal(instance.riders)} rider{'' if instance.riders == 1 else 's'}"
    place = ""
    if imported.centre:
        lon, lat = imported.centre
        place = f"\nThe trips lie around {abs(lat)}°{'NS'[lat < 0]} {abs(lon)}°{'EW'[lon < 0]}."
    return (
        f"Wrote {plain(output)}: {_count(len(instance.trips), 'trip')}, {riders}, "
        f"{_count(len(instance.stops), 'candidate stop')}, k = {instance.k}; "
        f"{_count(len(imported.skipped), 'row')} skipped.{place}"
    )
