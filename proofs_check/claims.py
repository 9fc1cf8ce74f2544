"""What a claim is, and how its evidence decides its status. Loads no solver."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import Literal, TypeAlias

Status: TypeAlias = Literal["holds", "refuted", "unsettled"]
Kind: TypeAlias = Literal["proof", "instance", "closed-form", "bounded-search", "property-test"]

FORMULAS = (
    "f(λ) = (λ+3+√(λ²+10λ+9))/2",
    "g(λ) = (λ+1+√(λ²+6λ+1))/(2λ)",
    "h(λ) = (2λ+1+√(4λ²+12λ+1))/(4λ)",
)
"""The functions that the statements name."""


@dataclass(frozen=True)
class Step:
    """One line of a piece of evidence.

    `by` names what checked it. A `law` or `lemma` is cited, and checked elsewhere. Nothing
    checks `prose`.
    """

    text: str
    by: Literal["z3", "sympy", "reference", "symbolic", "law", "lemma", "prose"]
    passed: bool = True


@dataclass(frozen=True)
class Query:
    """A question that was put to Z3, with the answer that it has to have."""

    expected: str
    about: str
    smtlib: str


@dataclass(frozen=True)
class Evidence:
    """Something that was really run, and how it came out. It counts only if `rests_on` pass."""

    kind: Kind
    summary: str
    steps: tuple[Step, ...]
    queries: tuple[Query, ...] = field(default=(), repr=False, compare=False)
    rests_on: tuple["Check", ...] = field(default=(), repr=False, compare=False)

    @property
    def passed(self) -> bool:
        checked = any(step.by in ("z3", "sympy", "reference") for step in self.steps)
        return checked and all(step.passed for step in self.steps)


Check: TypeAlias = Callable[[], Evidence]


@dataclass(frozen=True)
class Claim:
    """A statement, the status that the ledger records for it, and the checks behind that.

    The checks in `shown_by` establish it together, and those in `refuted_by` are
    counterexamples. Those in `backed_by` decide nothing, but must pass. `needs` names the
    claims that the argument rests on. A claim is `general` unless finitely many instances
    settle it.
    """

    id: str
    source: str
    statement: str
    recorded: Status
    shown_by: Sequence[Check] = ()
    refuted_by: Sequence[Check] = ()
    backed_by: Sequence[Check] = ()
    needs: Sequence[str] = ()
    general: bool = True
    note: str = ""
    correction: str = ""


@dataclass(frozen=True)
class Finding:
    """A claim after its checks have run. `as_recorded` is false if any came out otherwise."""

    id: str
    source: str
    statement: str
    status: Status
    evidence: tuple[Evidence, ...]
    as_recorded: bool
    needs: tuple[str, ...]
    note: str
    correction: str

    @property
    def decided_by(self) -> str:
        """The kind of evidence that settles the claim, if any does."""
        if self.status == "unsettled":
            return ""
        proved = self.status == "holds" and any(x.kind == "proof" for x in self.evidence)
        return "proof" if proved else "instance"


def judge(claim: Claim, run: Callable[[Check], Evidence], needed: Sequence[Finding]) -> Finding:
    """A claim holds only if every check passes, and a general one only with a proof."""
    shown, against = list(map(run, claim.shown_by)), list(map(run, claim.refuted_by))
    checks = list(dict.fromkeys([*claim.refuted_by, *claim.shown_by, *claim.backed_by]))
    for check in checks:
        checks += [other for other in run(check).rests_on if other not in checks]
    evidence = tuple(map(run, checks))
    # A theorem that rests on itself, however indirectly, raises an error here.
    TopologicalSorter({check: run(check).rests_on for check in checks}).prepare()
    sound = all(item.passed for item in evidence) and all(f.status == "holds" for f in needed)
    deciding = {"proof"} if claim.general else {"proof", "instance"}
    status: Status = "unsettled"
    if any(item.passed and item.kind == "instance" for item in against):
        status = "refuted"
    elif sound and any(item.kind in deciding for item in shown):
        status = "holds"
    return Finding(
        id=claim.id,
        source=claim.source,
        statement=claim.statement,
        status=status,
        evidence=evidence,
        as_recorded=sound and status == claim.recorded,
        needs=tuple(claim.needs),
        note=claim.note,
        correction=claim.correction,
    )
