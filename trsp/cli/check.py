"""`trsp check`: replay a certificate on the reference, with no solver."""

from pathlib import Path
from typing import Annotated

import typer

from reference.errors import InputError
from reference.number_text import format_number
from trsp.certificates import Check, check
from trsp.cli import options
from trsp.cli.certificate_text import describe
from trsp.cli.console import echo, plain, print_json, warn
from trsp.cli.destinations import require_destinations
from trsp.cli.exit_codes import CHECK_FAILED
from trsp.cli.wording import LONGEST_LIST, listed
from trsp.documents import Document
from trsp.files.atomic import write_text
from trsp.files.certificates import claim_document
from trsp.render.latex import latex


def check_command(
    file: Annotated[
        Path,
        typer.Argument(metavar="CERTIFICATE", help="The JSON output of a search.", readable=False),
    ],
    latex_file: Annotated[
        Path | None,
        typer.Option("--latex", metavar="FILE", readable=False, help="Write it as a LaTeX table."),
    ] = None,
    drawing: Annotated[
        Path | None,
        typer.Option("--drawing", metavar="FILE.svg", readable=False, help="Draw it as SVG."),
    ] = None,
    as_json: options.JsonOption = False,
) -> None:
    """Replay a certificate's runs, witnesses and ratios, with no solver."""
    if drawing is not None and drawing.suffix.lower() not in (".svg", ""):
        raise InputError(f"--drawing: the drawing is SVG, so name it .svg, not {drawing.suffix}")
    require_destinations([latex_file, drawing], [file], as_json=as_json)
    result = check(file)
    from trsp.render.drawing import svg

    for path, render in ((latex_file, latex), (drawing, svg)):
        if path is not None and result.valid:
            write_text(path, render(result.certificate))
        elif path is not None:
            warn(f"{path}: not written, since the certificate is not valid")
    if as_json:
        print_json(_document(result))
    else:
        echo(_report(result))
    if not result.valid:
        raise typer.Exit(CHECK_FAILED)


def _document(result: Check) -> Document:
    return {
        "valid": result.valid,
        "faults": list(result.faults),
        "unreplayed": list(result.unreplayed),
        "claim": claim_document(result.certificate.target),
        "ratio": format_number(result.certificate.ratio) if result.valid else None,
    }


def _report(result: Check) -> str:
    if not result.valid:
        lines = [plain(fault) for fault in result.faults[:LONGEST_LIST]]
        if len(result.faults) > LONGEST_LIST:
            lines.append(f"and {len(result.faults) - LONGEST_LIST} more (--json lists all)")
        return "\n  ".join(["Not valid:", *lines])
    ending = "Valid: every run, witness and ratio replays on the reference."
    if result.unreplayed:
        ending = (
            "Valid: every witness and ratio replays on the reference.\n"
            f"The run of {listed(result.unreplayed)} was not replayed: "
            "a certificate holds only a function's name and its stops."
        )
    return f"{describe(result.certificate)}\n\n{ending}"
