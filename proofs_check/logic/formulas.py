"""Building blocks for formulas: quantifiers, variables, and lengths that may be infinite."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any, TypeAlias

import z3

Term: TypeAlias = Any
"""A Z3 expression or sort."""

VARIABLES: dict[str, Term] = {}
"""The constants that a law holds for at every value. No symbol's meaning depends on them."""

_bound_names = count()


def variables(names: str, sort: Term) -> list[Term]:
    return [VARIABLES.setdefault(name, z3.Const(name, sort)) for name in names.split()]


def _bound(sort: Term) -> Term:
    return z3.Const(f"x!{next(_bound_names)}", sort)


def every(sort: Term, body: Callable[[Term], Term]) -> Term:
    x = _bound(sort)
    return z3.ForAll([x], body(x))


def some(sort: Term, body: Callable[[Term], Term]) -> Term:
    x = _bound(sort)
    return z3.Exists([x], body(x))


def parts(formula: Term) -> Iterator[Term]:
    """Every subterm once, in a fixed order."""
    pending, seen = [formula], set()
    while pending:
        term = pending.pop()
        if term.get_id() not in seen:
            seen.add(term.get_id())
            yield term
            pending += term.children()


def is_symbol(term: Term) -> bool:
    """Whether the term is a named constant, or a named function at some arguments."""
    return bool(z3.is_app(term) and term.decl().kind() == z3.Z3_OP_UNINTERPRETED)


@dataclass(frozen=True, eq=False)
class Length:
    """A distance or a cost. When it is `infinite`, its `value` means nothing."""

    infinite: Term
    value: Term

    @property
    def finite(self) -> Term:
        return z3.Not(self.infinite)

    def __add__(self, other: Length) -> Length:
        return Length(z3.Or(self.infinite, other.infinite), self.value + other.value)

    def times(self, positive: Term) -> Length:
        return Length(self.infinite, positive * self.value)

    def __le__(self, other: Length | Term) -> Term:
        if not isinstance(other, Length):
            return z3.And(self.finite, self.value <= other)
        return z3.Or(other.infinite, z3.And(self.finite, self.value <= other.value))

    def __lt__(self, other: Length) -> Term:
        return z3.Not(other <= self)

    def equals(self, other: Length) -> Term:
        return z3.And(self <= other, other <= self)


def real(value: Term) -> Length:
    return Length(z3.BoolVal(False), value)


def length_function(name: str, *sorts: Term) -> Callable[..., Length]:
    infinite = z3.Function(f"{name}.infinite", *sorts, z3.BoolSort())
    value = z3.Function(f"{name}.value", *sorts, z3.RealSort())
    return lambda *arguments: Length(infinite(*arguments), value(*arguments))
