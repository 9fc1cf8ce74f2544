"""What a check gives back. Loads no solver."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias
from weakref import WeakSet

from counterexamples.certificates.certificate import Certificate

Kind: TypeAlias = Literal[
    "kernel-proof", "proof", "instance", "closed-form", "bounded-search", "property-test"
]


@dataclass(frozen=True)
class Step:
    """One line of a piece of evidence.

    `by` names what checked it. A `law` or `lemma` is cited, and checked elsewhere. Nothing
    checks `prose`.
    """

    text: str
    by: Literal["lean", "z3", "sympy", "reference", "symbolic", "law", "lemma", "prose"]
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
    certificate: Certificate | None = field(default=None, repr=False, compare=False)

    @property
    def passed(self) -> bool:
        checked = any(step.by in ("lean", "z3", "sympy", "reference") for step in self.steps)
        return checked and all(step.passed for step in self.steps)


Check: TypeAlias = Callable[[], Evidence]

CITABLE: WeakSet[Check] = WeakSet()
"""The checks on which others may rest. A check that rests on any other is not run in parallel."""
