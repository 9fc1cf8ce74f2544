"""Every claim, and the one function that checks them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from proofs_check.claims import Check, Claim, Evidence, Finding, Step, judge
from proofs_check.entries import beyond, clustering, eca, hybrid, limits, line, model
from proofs_check.entries.searches import SEARCHES
from reference.errors import InputError

_RECORDS = (
    *model.CLAIMS,
    *clustering.CLAIMS,
    *eca.CLAIMS,
    *hybrid.CLAIMS,
    *line.CLAIMS,
    *beyond.CLAIMS,
    *limits.CLAIMS,
)
_PAPER_ORDER = (
    *("prop1", "thm1", "prop2", "fn4", "fn5", "thm2", "lemma1", "fn6", "prop3", "prop4"),
    *("remark1", "thm3", "prop5", "thm4", "lemma2", "cor1", "prop6", "remark2", "prop7"),
    *("prop8", "prop9", "example1", "thm5", "new"),
)

CLAIMS: dict[str, Claim] = {
    claim.id: claim
    for claim in sorted(_RECORDS, key=lambda claim: _PAPER_ORDER.index(claim.id.split(".")[0]))
}


def select(ids: Iterable[str]) -> list[str]:
    """The named claims, or all. `thm2` stands for both of its halves."""
    chosen: list[str] = []
    for name in ids:
        matches = [x for x in CLAIMS if name.lower() in (x, x.split(".")[0])]
        if not matches:
            raise InputError(f"there is no claim {name!r}: the claims are {', '.join(CLAIMS)}")
        chosen += matches
    return list(dict.fromkeys(chosen or CLAIMS))


def _run(check: Check) -> Evidence:
    try:
        return check()
    except (ValueError, ArithmeticError, LookupError) as error:
        # The checks take no input from the user, so this is a fault in what they check.
        step = Step(f"{type(error).__name__}: {error}", "reference", passed=False)
        return Evidence("instance", "a check could not finish", (step,))


def verify(
    ids: Iterable[str] = (),
    starting: Callable[[str], object] = lambda claim: None,
    *,
    search: bool = False,
) -> tuple[Finding, ...]:
    """Run the checks of the named claims, or of all, and of the claims that they need."""
    run = cache(_run)

    @cache
    def finding(name: str) -> Finding:
        needed = [finding(other) for other in CLAIMS[name].needs]
        starting(name)
        claim, searches = CLAIMS[name], SEARCHES.get(name, []) if search else []
        return judge(replace(claim, backed_by=[*claim.backed_by, *searches]), run, needed)

    return tuple(map(finding, select(ids)))
