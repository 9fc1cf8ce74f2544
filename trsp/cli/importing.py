"""`trsp import`: build an instance file from published tables."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from reference.errors import InputError
from trsp.cli.console import echo, plain, print_json, warn
from trsp.files.atomic import stream_descriptor
from trsp.files.messages import located, quoted, some

if TYPE_CHECKING:
    from trsp.importers.decimals import DecimalMark
    from trsp.importers.report import Imported, SkippedRow

_MARKS: dict[str | None, "DecimalMark | None"] = {None: None, "point": "point", "comma": "comma"}


def import_command(
    sources: Annotated[
        list[str],
        typer.Argument(
            metavar="SOURCE...",
            help="Node, link and demand tables in any order, or a folder that holds them.",
        ),
    ],
    k: Annotated[int, typer.Option("--k", metavar="K", help="The most stops that may open.")],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="The instance file to write.")
    ],
    transit_scale: Annotated[
        str,
        typer.Option(
            metavar="S", help="A ride costs S times the walk, such as 1/5. At 0 it is free."
        ),
    ] = "0",
    encoding: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The code page of the tables, such as cp1250."),
    ] = None,
    decimal: Annotated[
        str | None,
        typer.Option(metavar="point|comma", help="The decimal mark, if the tables leave it open."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON document.")] = False,
) -> None:
    """Build an instance file from node, link and demand tables."""
    from reference.metrics import Scale
    from trsp.files.instances import save
    from trsp.files.schema import MAX_K
    from trsp.importers.network import import_network
    from trsp.importers.tables import TableOptions

    if not 1 <= k <= MAX_K:
        raise InputError(f"--k must be a whole number from 1 to {MAX_K:,}, not {k}")
    if decimal not in _MARKS:
        raise InputError(f"--decimal must be 'point' or 'comma', not {decimal!r}")
    with located("--transit-scale"):
        scale = Scale(transit_scale).factor
    output = "/dev/stdout" if output == "-" else output
    piped = stream_descriptor(output) == 1
    if piped and as_json:
        raise InputError("--json and the instance cannot both go to standard output")

    imported = import_network(sources, k, scale, TableOptions(encoding, _MARKS[decimal]))
    _protect(imported.sources, output)
    save(imported.instance, output)
    for warning in (*_skipped_lines(imported.skipped), *imported.notes):
        warn(warning)
    if as_json:
        print_json(_document(imported, output))
    elif not piped:
        echo(_summary(imported, output))


def _protect(sources: Sequence[str], output: str) -> None:
    for source in sources:
        if os.path.isfile(output) and os.path.exists(source) and os.path.samefile(source, output):
            raise InputError(f"{output}: this is the source {source}; choose another output file")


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
        "sources": list(imported.sources),
        "output": output,
    }


def _summary(imported: "Imported", output: str) -> str:
    from reference.number_text import format_decimal

    instance = imported.instance
    riders = f"{format_decimal(instance.riders)} rider{'' if instance.riders == 1 else 's'}"
    return (
        f"Wrote {plain(output)}: {_count(len(instance.trips), 'trip')}, {riders}, "
        f"{_count(len(instance.stops), 'candidate stop')}, k = {instance.k}; "
        f"{_count(len(imported.skipped), 'row')} skipped."
    )
