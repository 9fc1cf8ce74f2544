"""The docs' table of claims. `python -m proofs_check.pages > docs/claims.md` renews it."""

from collections.abc import Sequence

from proofs_check.claims import FORMULAS, Finding
from proofs_check.ledger import verify

_INTRODUCTION = """\
# Claims

Every claim of arXiv 2602.06776v1, and the results that it lacks (`new.`), as `trsp verify` finds
them. `trsp verify CLAIM` lists the steps of one. [Proofs](proofs.md) says what a status rests on,
and [Errata](errata.md) explains the faults. `python -m proofs_check.pages` writes this page.
"""


def claims_page(findings: Sequence[Finding]) -> str:
    lines = [_INTRODUCTION, *(f"- {formula}" for formula in FORMULAS), ""]
    lines += ["| Claim | Source | Statement | Status | By |", "| --- | --- | --- | --- | --- |"]
    for x in findings:
        prose = sum(step.by == "prose" for item in x.evidence for step in item.steps)
        basis = x.decided_by + (f", with {prose} step in prose" if prose else "")
        statement = x.statement + (f" **Corrected:** {x.correction}" if x.correction else "")
        lines.append(f"| `{x.id}` | {x.source} | {statement} | {x.status} | {basis} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(claims_page(verify()), end="")
