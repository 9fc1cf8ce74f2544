"""Evaluate a Z3 formula on a real case, in exact numbers and with no solver."""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import reduce
from itertools import islice
from random import Random
from typing import Any, TypeAlias

import z3

from proofs_check.claims import Evidence, Step
from proofs_check.logic.formulas import Term, is_symbol
from proofs_check.logic.kernel import Law
from reference.numbers import INF, ZERO

Case: TypeAlias = Mapping[str, Any]
"""A value or a function for each symbol, and under each sort's name all its elements."""

_Evaluator: TypeAlias = Callable[[Case, tuple[Any, ...]], Any]

_OPERATORS: dict[int, Callable[..., Any]] = {
    z3.Z3_OP_TRUE: lambda: True,
    z3.Z3_OP_FALSE: lambda: False,
    z3.Z3_OP_NOT: operator.not_,
    z3.Z3_OP_EQ: operator.eq,
    z3.Z3_OP_DISTINCT: lambda *xs: len(set(xs)) == len(xs),
    z3.Z3_OP_LE: operator.le,
    z3.Z3_OP_LT: operator.lt,
    z3.Z3_OP_GE: operator.ge,
    z3.Z3_OP_GT: operator.gt,
    z3.Z3_OP_ADD: lambda *xs: sum(xs),
    z3.Z3_OP_SUB: operator.sub,
    z3.Z3_OP_UMINUS: operator.neg,
    z3.Z3_OP_MUL: lambda *xs: reduce(operator.mul, xs),
    z3.Z3_OP_TO_REAL: lambda x: x,
}


def _compile(term: Term) -> _Evaluator:
    if z3.is_var(term):
        index = z3.get_var_index(term)
        return lambda case, bound: bound[index]
    if z3.is_quantifier(term):
        body, sort = _compile(term.body()), term.var_sort(0).name()
        combine = all if term.is_forall() else any
        return lambda case, bound: combine(body(case, (x, *bound)) for x in case[sort])
    if z3.is_int_value(term) or z3.is_rational_value(term):
        value = term.as_long() if z3.is_int_value(term) else term.as_fraction()
        return lambda case, bound: value
    args = [_compile(child) for child in term.children()]
    if is_symbol(term):
        return _symbol(term.decl().name(), args)
    if z3.is_and(term) or z3.is_or(term):
        join = all if z3.is_and(term) else any
        return lambda case, bound: join(arg(case, bound) for arg in args)
    if z3.is_implies(term):
        return lambda case, bound: not args[0](case, bound) or args[1](case, bound)
    if z3.is_app_of(term, z3.Z3_OP_ITE):
        return lambda case, bound: args[1 if args[0](case, bound) else 2](case, bound)
    apply = _OPERATORS[term.decl().kind()]
    return lambda case, bound: apply(*[arg(case, bound) for arg in args])


def _symbol(full_name: str, args: list[_Evaluator]) -> _Evaluator:
    name, _, part = full_name.partition(".")

    def evaluate(case: Case, bound: tuple[Any, ...]) -> Any:
        value = case[name](*[arg(case, bound) for arg in args]) if args else case[name]
        if part == "infinite":
            return value is INF
        return ZERO if value is INF else value

    return evaluate


def _condition_and_goal(law: Law) -> tuple[_Evaluator, _Evaluator]:
    sides = (
        law.formula.children() if z3.is_implies(law.formula) else (z3.BoolVal(True), law.formula)
    )
    return _compile(sides[0]), _compile(sides[1])


def trial(law: Law, cases: Iterable[Case]) -> tuple[int, int]:
    """In how many cases the law's condition is met, and in how many of those the law fails."""
    condition, goal = _condition_and_goal(law)
    results = [goal(case, ()) for case in cases if condition(case, ())]
    return len(results), results.count(False)


@dataclass(eq=False)
class World:
    """Real cases drawn from the reference, and the laws that must be true in them.

    Call it to test those laws. One whose condition no case meets has not been tested, and fails.
    """

    text: str
    source: Callable[[Random], Iterator[Case]]
    size: int
    laws: list[Law] = field(default_factory=list)

    def law(self, text: str, formula: Term) -> Law:
        self.laws.append(Law(text, formula, self))
        return self.laws[-1]

    def cases(self, seed: int = 0) -> list[Case]:
        return list(islice(self.source(Random(seed)), self.size))

    def __call__(self, seed: int = 0) -> Evidence:
        cases, steps = self.cases(seed), []
        for law in self.laws:
            met, failed = trial(law, cases)
            outcome = f"false in {failed} of {met} cases" if failed else f"{met} cases"
            steps.append(Step(f"{law.text} ({outcome})", "reference", met > 0 and not failed))
        return Evidence(
            "property-test", f"the laws of {self.text} are true on the reference", tuple(steps)
        )
