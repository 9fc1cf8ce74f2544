"""`trsp check`: replay a certificate on the reference, with no solver."""

from pathlib import Path

import typer

from counterexamples.certificates.certificate import Certificate
from reference.errors import InputError
from reference.number_text import format_number
from trsp.api.check import Check, check
from trsp.cli import options
from trsp.cli.certificate_text import describe
from trsp.cli.console import echo, print_json, warn
from trsp.cli.exit_codes import CHECK_FAILED
from trsp.cli.options import option
from trsp.cli.outputs import require_outputs
from trsp.files.atomic import write_files
from trsp.files.certificates import claim_document
from trsp.files.documents import Document
from trsp.render.latex import NOT_IN_A_LABEL, latex
from trsp.render.wording import LONGEST_LIST, listed, plain

_DRAWINGS = (".svg", ".pdf", "")


def check_command(
    file: Path = typer.Argument(
        metavar="CERTIFICATE", help="The JSON output of a search.", readable=False
    ),
    latex_file: Path | None = option(
        "FILE", "Write it as a LaTeX table.", "--latex", readable=False
    ),
    drawing: Path | None = option("FILE", "Draw it, as .svg or .pdf.", readable=False),
    as_json: bool = options.JSON,
) -> None:
    """Replay a certificate's runs, witnesses and ratios, with no solver."""
    if drawing is not None and drawing.suffix.lower() not in _DRAWINGS:
        raise InputError(f"--drawing: name it .svg or .pdf, not {drawing.suffix}")
    require_outputs([latex_file, drawing], [file], as_json=as_json)
    result = check(file)
    if result.valid:
        write_files(renderings(result.certificate, latex_file, drawing))
    else:
        for path in filter(None, (latex_file, drawing)):
            warn(f"{path}: not written, since the certificate is not valid")
    if as_json:
        print_json(_document(result))
    else:
        echo(_report(result))
    if not result.valid:
        raise typer.Exit(CHECK_FAILED)


def renderings(
    certificate: Certificate, table: Path | None, drawing: Path | None
) -> dict[Path, str | bytes]:
    from trsp.render.drawing import drawn

    texts: dict[Path, str | bytes] = {}
    if table:
        texts[table] = latex(certificate, label=f"tab:{NOT_IN_A_LABEL.sub('-', table.stem)}")
    if drawing:
        if drawing.suffix.lower() not in _DRAWINGS:
            warn(f"{drawing} holds SVG, whatever its name says: name a drawing .svg or .pdf")
        texts[drawing] = drawn(certificate, drawing.suffix)
    return texts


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
