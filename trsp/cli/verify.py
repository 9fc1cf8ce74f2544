"""`trsp verify`: check the paper's claims, and tell what came of it."""

import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from proofs_check.claims import FORMULAS, Evidence, Finding
from trsp.cli.console import console, print_json, report_error
from trsp.cli.exit_codes import CHECK_FAILED
from trsp.cli.options import JsonOption
from trsp.files.queries import write_queries

_COLOURS = {"holds": "green", "refuted": "red", "unsettled": "yellow"}


def verify_command(
    claims: Annotated[
        list[str] | None,
        typer.Argument(metavar="[CLAIM...]", help="Claims to explain in full, such as thm4.upper."),
    ] = None,
    export: Annotated[
        Path | None,
        typer.Option("--export", metavar="DIR", help="Also write each Z3 query as SMT-LIB 2."),
    ] = None,
    search: Annotated[
        bool, typer.Option("--search", help="Add bounded searches, which take minutes.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Check the paper's claims. A refuted claim is a finding, and no failure."""
    from proofs_check.ledger import verify

    with Console(stderr=True, quiet=not sys.stderr.isatty()).status("checking") as progress:
        findings = verify(
            claims or (), lambda name: progress.update(f"checking {name}"), search=search
        )
    if export is not None:
        write_queries(findings, export)
    if as_json:
        print_json({"claims": [_document(finding) for finding in findings]})
    elif claims:
        for finding in findings:
            _tell(finding)
    else:
        _tabulate(findings)
    if changed := [finding.id for finding in findings if not finding.as_recorded]:
        report_error(f"the checks no longer give what the ledger records: {', '.join(changed)}")
        raise typer.Exit(CHECK_FAILED)


def _document(finding: Finding) -> dict[str, object]:
    evidence = [
        {
            "kind": x.kind,
            "summary": x.summary,
            "passed": x.passed,
            "steps": list(map(asdict, x.steps)),
        }
        for x in finding.evidence
    ]
    return vars(finding) | {"evidence": evidence}


def _status(finding: Finding) -> Text:
    status = Text(finding.status, style=_COLOURS[finding.status])
    return status if finding.as_recorded else status + Text(" (CHECK FAILED)", style="bold red")


def _tabulate(findings: Sequence[Finding]) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.add_column("Claim", no_wrap=True)
    table.add_column("Status, by", min_width=10)
    table.add_column("Statement", overflow="fold")
    for finding in findings:
        basis = Text(f"\n{finding.decided_by}", style="dim")
        table.add_row(finding.id, _status(finding) + basis, finding.statement)
    counts = Counter(finding.status for finding in findings)
    out = console()
    out.print(table, "", *FORMULAS, "", sep="\n")
    out.print(
        f"{counts['holds']} hold, {counts['refuted']} are refuted and {counts['unsettled']} are "
        "unsettled, as stated in arXiv 2602.06776v1. `trsp verify CLAIM` tells the whole of one."
    )


def _tell(finding: Finding) -> None:
    out = console()
    out.print(Text(f"{finding.id} ({finding.source}): ", style="bold") + _status(finding))
    formulas = [formula for formula in FORMULAS if formula[:4] in finding.statement]
    lines = [finding.statement, *formulas]
    for heading, text in (
        ("Note", finding.note),
        ("Corrected", finding.correction),
        ("Rests on", ", ".join(finding.needs)),
    ):
        lines += ["", f"{heading}: {text}"] if text else []
    out.print(Padding("\n".join(lines), (0, 0, 1, 2), expand=False))
    for evidence in finding.evidence:
        _tell_evidence(out, evidence)


def _tell_evidence(out: Console, evidence: Evidence) -> None:
    heading = Text(f"[{evidence.kind}] ", style="cyan") + evidence.summary
    out.print(Padding(heading, (0, 0, 0, 2), expand=False))
    steps = Table.grid(padding=(0, 1))
    steps.add_column(min_width=9, no_wrap=True)
    steps.add_column(overflow="fold")
    for step in evidence.steps:
        mark = Text("PROSE", style="yellow") if step.by == "prose" else Text(step.by, style="dim")
        steps.add_row(mark if step.passed else Text("FAILED", style="bold red"), step.text)
    out.print(Padding(steps, (0, 0, 1, 4), expand=False))
