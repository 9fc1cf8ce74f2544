"""The one function that checks claims."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial

from proofs_check.evidence import Check, Evidence, Step
from proofs_check.kernel import record
from proofs_check.kernel.auditing import audit
from proofs_check.kernel.statements import as_read
from proofs_check.ledger.entries import beyond, costs, hybrid, paper
from proofs_check.ledger.findings import Case, Entry, Finding, judge
from proofs_check.ledger.running import failure, results
from proofs_check.ledger.searches import SEARCHES
from proofs_check.records.claims import CLAIMS, select
from proofs_check.records.forms import require_sensible
from proofs_check.records.words import statement
from proofs_check.replays import definitions

ENTRIES = {x.id: x for x in (*paper.ENTRIES, *hybrid.ENTRIES, *beyond.ENTRIES, *costs.ENTRIES)}


def _cases(name: str) -> list[Case]:
    try:
        pairs = zip(ENTRIES[name].grounds, CLAIMS[name].parts, strict=True)
        return [ground(require_sensible(form)) for ground, form in pairs]
    except (ValueError, ArithmeticError, LookupError) as error:
        return [Case(backing=[partial(failure, "the evidence is not about this claim", error)])]


def _unmet(name: str, found: str) -> Evidence:
    step = Step(f"{name} is {found}", "reference", passed=False)
    return Evidence("proof", f"it rests on {name}", (step,))


def verify(
    ids: Iterable[str] = (),
    report: Callable[[str, int, int | None], None] = lambda text, done, total: None,
    *,
    search: bool = False,
    lean: bool = False,
) -> tuple[Finding, ...]:
    """Run the checks of the named claims, or of all, and of the claims that they need.

    The whole ledger also rests on the reference's agreement with a second statement of the model.
    """
    named, cases = list(ids), cache(_cases)
    chosen = select(named)

    def entry(name: str) -> Entry:
        return ENTRIES.get(name, Entry(name, ()))

    def needs(name: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(other for case in cases(name) for other in case.needs))

    involved = list(chosen)
    for name in involved:
        involved += [other for other in needs(name) if other in CLAIMS and other not in involved]
    in_kernel = audit([CLAIMS[x] for x in involved], report) if lean else {}

    @cache
    def checks(name: str) -> Sequence[Check]:
        on_record = [partial(record.look_up, CLAIMS[name])]
        return (
            *(x for case in cases(name) for x in (*case.refutes, *case.shows, *case.backing)),
            *in_kernel.get(name, on_record if any(x.by_kernel for x in cases(name)) else ()),
            *entry(name).backed_by,
            *(() if named else definitions.CHECKS),
            *(SEARCHES.get(name, ()) if search else ()),
        )

    done = results((check for name in involved for check in checks(name)), report)

    @cache
    def finding(name: str) -> Finding:
        claim, evidence = CLAIMS[name], {check: done[check] for check in checks(name)}
        for other in needs(name):
            found = finding(other).status if other in CLAIMS else "not in the ledger"
            if found != "holds":
                unmet = partial(_unmet, other, found)
                evidence[unmet] = unmet()
        status = judge(claim, cases(name), evidence)
        accepted = [done[x] for x in in_kernel[name]] if lean else [record.look_up(claim)]
        return Finding(
            id=name,
            source=claim.source,
            statement=statement(claim.parts),
            status=status,
            evidence=tuple(evidence.values()),
            as_recorded=status == claim.recorded and all(x.passed for x in evidence.values()),
            needs=needs(name),
            note=entry(name).note,
            correction=entry(name).correction,
            caveat=claim.caveat,
            in_lean="whole" if all(x.passed for x in accepted) else "none",
            as_read=as_read(claim),
        )

    return tuple(map(finding, chosen))
