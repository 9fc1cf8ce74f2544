"""Real cases from the reference, on which laws are tested."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import islice, pairwise
from random import Random
from typing import Any

import z3

from proofs_check.evidence import CITABLE, Evidence, Step
from proofs_check.smt.logic.evaluating import Case, Search, is_true
from proofs_check.smt.logic.facts import Law, Order, X
from proofs_check.smt.logic.formulas import Term

WORLDS: dict[str, World] = {}
"""The worlds that have a premise, by its name."""

CHAINS = 40
"""How many chains of real states an order is tested on."""


def _condition(formula: Term) -> Term:
    """What has to be so for a formula to say anything."""
    if z3.is_implies(formula):
        return z3.And(formula.arg(0), _condition(formula.arg(1)))
    return z3.BoolVal(True)


def trial(law: Law, cases: Iterable[Case]) -> tuple[bool, bool]:
    """Whether some case meets the law's condition, and whether the law fails in some case."""
    meets, breaks, met = Search(_condition(law.formula)), Search(z3.Not(law.formula)), False
    for case in cases:
        if breaks(case) is not None:
            return True, True
        met = met or meets(case) is not None
    return met, False


@dataclass(eq=False)
class World:
    """Real cases drawn from the reference, and the laws that must be true in them.

    Call it to test those laws. One whose condition no case meets has not been tested, and fails.

    Unless the laws hold `everywhere`, each is made conditional on `premise`, which says that we
    are in this world. A theorem has that premise if it lists it, or uses one of the `words` that
    mean nothing elsewhere. The cases also meet the premises of the worlds that they lie `within`.
    """

    text: str
    source: Callable[[Random], Iterator[Case]]
    size: int
    _: KW_ONLY
    everywhere: bool = False
    words: Sequence[str] = ()
    within: Sequence[World] = ()
    premise: Term = field(init=False)
    laws: list[Law] = field(init=False, default_factory=list)
    orders: list[Order[Any]] = field(init=False, default_factory=list)

    def __post_init__(self) -> None:
        name = "in_" + re.sub("[^A-Za-z0-9]", "_", self.text)
        while name in WORLDS:
            name += "_"
        self.premise = z3.BoolVal(True) if self.everywhere else z3.Bool(name)
        if not self.everywhere:
            WORLDS[name] = self
        CITABLE.add(self)

    def law(self, text: str, formula: Term) -> Law:
        guarded = formula if self.everywhere else z3.Implies(self.premise, formula)
        self.laws.append(Law(text, guarded, self))
        return self.laws[-1]

    def order(self, text: str, now: X, then: X, **rest: Any) -> Order[X]:
        order = Order(text, now, then, check=self, **rest)
        self.orders.append(order)
        return order

    @property
    def premises(self) -> dict[str, bool]:
        """Whether each world's premise is true in the cases of this one."""
        return {name: world is self or world in self.within for name, world in WORLDS.items()}

    def cases(self, seed: int = 0) -> Iterator[Case]:
        premises = self.premises
        return ({**case, **premises} for case in islice(self.source(Random(seed)), self.size))

    def __call__(self, seed: int = 0) -> Evidence:
        cases, steps = list(self.cases(seed)), []
        for law in self.laws:
            met, failed = trial(law, cases)
            outcome = " (false in some case)" if failed else "" if met else " (no case meets it)"
            steps.append(Step(law.text + outcome, "reference", met and not failed))
        for order in self.orders:
            fault = _fault(order, list(islice(order.chains(Random(seed)), CHAINS)))
            steps.append(Step(order.text + (fault and f" ({fault})"), "reference", not fault))
        summary = f"the laws of {self.text} are true in {len(cases)} cases from the reference"
        return Evidence("property-test", summary, tuple(steps))


def _fault(order: Order[Any], chains: Sequence[Sequence[Case]]) -> str:
    """How real states in a row differ from what the order says of them, if they do."""
    starts, goes_on = is_true(order.starts), is_true(order.goes_on)
    steps = [step for chain in chains for step in pairwise(chain)]
    if not steps:
        return "no case meets it"
    if not all(starts(chain[0]) for chain in chains) or not all(goes_on(x) for x, _ in steps):
        return "false in some case"
    for before, after in steps:
        for now, then in zip(order.now, order.next, strict=True):
            if _value(then, before) != _value(now, after):
                return f"{then} is not the next {now}"
        for name in order.fixed:
            # A function that is made anew for a state counts as another.
            if before[name] != after[name]:
                return f"{name} changes"
    return ""


def _value(symbol: Term, case: Case) -> object:
    if z3.is_func_decl(symbol):
        return [case[symbol.name()](x) for x in case[symbol.domain(0).name()]]
    return case[symbol.decl().name()]
