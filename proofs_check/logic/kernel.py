"""The rules by which Z3's answers add up to a proof.

A step can use only laws, the theorem's premises, and what earlier steps gave. Each rule below
is sound in first-order logic, so a theorem follows from the laws that its proof cites.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import Generic, TypeVar

import z3

from proofs_check.claims import Check, Evidence, Query, Step
from proofs_check.logic.formulas import VARIABLES, Term, every, is_symbol, parts
from proofs_check.logic.solving import answer, smtlib

X = TypeVar("X")

SLIGHTLY = Fraction(1, 1000)


@dataclass(frozen=True, eq=False)
class Fact:
    """Something known within a proof. `law` is the law that it is a case of, if any."""

    formula: Term
    law: Law | None = None


@dataclass(frozen=True, eq=False)
class Law:
    """A formula that is true at all values of its variables, on the strength of `check`."""

    text: str
    formula: Term
    check: Check

    def __call__(self, **values: Term) -> Fact:
        """The law, with terms in place of the named variables."""
        return Fact(_substitute(self.formula, values), self)

    def for_all(self, names: str, **values: Term) -> Fact:
        """The law with the variables in `names` under a quantifier."""

        def bind(rest: list[str], chosen: dict[str, Term]) -> Term:
            if not rest:
                return _substitute(self.formula, chosen)
            return every(VARIABLES[rest[0]].sort(), lambda x: bind(rest[1:], chosen | {rest[0]: x}))

        return Fact(bind(names.split(), values), self)

    def over(self, names: str, terms: Sequence[Term], **values: Term) -> Fact:
        """The law at every choice of `terms` for the variables in `names`."""
        keys = names.split()
        choices = (dict(zip(keys, xs, strict=True)) for xs in product(terms, repeat=len(keys)))
        return Fact(z3.And([_substitute(self.formula, values | x) for x in choices]), self)


def _substitute(formula: Term, values: dict[str, Term]) -> Term:
    return z3.substitute(formula, *((VARIABLES[name], term) for name, term in values.items()))


@dataclass(frozen=True)
class Order(Generic[X]):
    """States that follow each other, finitely often, from one that `starts`.

    `next` follows `now` if it `goes_on`. The symbols in `changing` differ from state to state,
    and `blank` is a state that uses none of them. `laws` are given to every induction.
    """

    now: X
    next: X
    blank: X
    starts: Term
    goes_on: Term
    changing: Sequence[Term]
    laws: Sequence[Law] = ()


@dataclass
class Proof:
    """A proof under way. `premises` are those of its theorem, in their order."""

    premises: Sequence[Fact]
    steps: list[Step] = field(default_factory=list)
    queries: list[Query] = field(default_factory=list)
    laws: dict[Law, None] = field(default_factory=dict)
    names: list[str] = field(default_factory=list)
    _issued: list[Fact] = field(default_factory=list)

    def show(
        self,
        text: str,
        goal: Term,
        *given: Fact | Law,
        case: Term = None,
        tight: tuple[Fact, Term] | None = None,
    ) -> Fact:
        """Show the goal from what is given. With a `case`, show that the case implies it.

        The hypotheses must be satisfiable. `tight` names a given lower bound and its variable:
        with that bound lowered slightly, the goal must no longer follow.
        """
        facts = list(map(self._admit, given))
        known = [fact.formula for fact in facts] + ([] if case is None else [case])
        asked = [("unsat", text, [*known, z3.Not(goal)]), ("sat", "its hypotheses alone", known)]
        if tight:
            bound, variable = tight
            lower = z3.substitute(bound.formula, (variable, variable + SLIGHTLY))
            weaker = [lower if x.eq(bound.formula) else x for x in known]
            asked.append(("sat", "a bound that is 1/1000 better", [*weaker, z3.Not(goal)]))
        faults = []
        for expected, about, assertions in asked:
            query = Query(expected, about, smtlib(_without_functions(assertions)))
            self.queries.append(query)
            if (found := answer(query.smtlib)) != expected:
                faults.append(f"{'it' if about == text else about} gave {found}")
        suffix = f" ({'; '.join(faults)})" if faults else " (no better bound does)" if tight else ""
        self.steps.append(Step(text + suffix, "z3", not faults))
        return self._issue(goal if case is None else z3.Implies(case, goal))

    def _fresh(self, name: str, sort: Term) -> Term:
        # No symbol outside a proof has a name with "@", so this constant is new.
        self.names.append(name)
        return z3.Const(f"{name}@{len(self.names)}", sort)

    def let(self, name: str, term: Term) -> tuple[Term, Fact]:
        """Give a term a name."""
        constant = self._fresh(name, term.sort())
        return constant, self._issue(constant == term)

    def obtain(self, name: str, fact: Fact) -> tuple[Term, Fact]:
        """Name the thing that a fact of the form `if ..., then some x has ...` speaks of."""
        condition, existence = self._admit(fact).formula.children()
        if not (
            z3.is_implies(fact.formula) and existence.is_exists() and existence.num_vars() == 1
        ):
            raise ValueError(f"the fact behind {name} does not say that something exists")
        constant = self._fresh(name, existence.var_sort(0))
        body = z3.substitute_vars(existence.body(), constant)
        return constant, self._issue(z3.Implies(condition, body))

    def apply(self, text: str, theorem: Theorem, *given: Fact | Law, **values: Term) -> Fact:
        """Show that a theorem's premises are met at these values, and take its conclusion."""
        self.show(text, _substitute(z3.And(*theorem.premises), values), *given)
        self.laws[theorem.law] = None
        return self._issue(_substitute(theorem.conclusion, values))

    def argue(self, text: str) -> None:
        """Record a step that no machine checks. It gives no fact to later steps."""
        self.steps.append(Step(text, "prose"))

    def induction(
        self, text: str, order: Order[X], holds: Callable[[X], Term], *given: Fact | Law
    ) -> Fact:
        """Show something of every state that the order reaches.

        The claim may see the state only through its argument, and nothing about one particular
        state may have been assumed or named.
        """
        fixed = z3.And(holds(order.blank), *(premise.formula for premise in self.premises))
        mentioned = {x.decl() for x in parts(fixed) if is_symbol(x)}
        if self.names or mentioned & {symbol.decl() for symbol in order.changing}:
            raise ValueError("an induction must not rest on facts about one state")
        now, known = holds(order.now), (*given, *order.laws)
        self.show(f"at the start: {text}", now, *known, case=order.starts)
        self.show(
            "every step keeps that so", holds(order.next), *known, case=z3.And(now, order.goes_on)
        )
        return self._issue(now)

    def _issue(self, formula: Term) -> Fact:
        self._issued.append(Fact(formula))
        return self._issued[-1]

    def _admit(self, given: Fact | Law) -> Fact:
        fact = given() if isinstance(given, Law) else given
        if fact.law is None:
            if fact not in (*self.premises, *self._issued):
                raise ValueError("a step uses a fact that this proof has not established")
        elif fact.law not in getattr(fact.law.check, "laws", ()):
            raise ValueError(f"nothing checks the law that {fact.law.text}")
        else:
            self.laws[fact.law] = None
        return fact


def _without_functions(assertions: list[Term]) -> list[Term]:
    """For a query in real algebra, turn each value of a function into a constant of its own.

    Z3 decides those queries. Forgetting which values are equal can only make more of them sat.
    """
    terms = list(parts(z3.And(assertions)))
    products = (x for x in terms if z3.is_mul(x) or z3.is_div(x))
    if any(map(z3.is_quantifier, terms)) or not any(
        not any(map(z3.is_rational_value, x.children())) for x in products
    ):
        return assertions
    values = [
        x for x in terms if is_symbol(x) and x.num_args() and (z3.is_real(x) or z3.is_bool(x))
    ]
    renamed = [(x, z3.Const(f"{x.decl().name()}!{n}", x.sort())) for n, x in enumerate(values)]
    return [z3.substitute(assertion, *renamed) for assertion in assertions]


@dataclass(frozen=True, eq=False)
class Theorem:
    """Premises, a conclusion, and the argument between them. Call it to check that argument."""

    text: str
    premises: Sequence[Term]
    conclusion: Term
    argument: Callable[[Proof], Fact]
    law: Law = field(init=False)

    def __post_init__(self) -> None:
        premises = self.premises
        formula = z3.Implies(z3.And(*premises), self.conclusion) if premises else self.conclusion
        vars(self).update(law=Law(self.text, formula, self))

    @property
    def laws(self) -> tuple[Law]:
        return (self.law,)

    def __call__(self) -> Evidence:
        proof = Proof([Fact(premise) for premise in self.premises])
        reached = proof._admit(self.argument(proof))
        if not reached.formula.eq(self.conclusion):
            proof.show("this is what was to be shown", self.conclusion, reached, *proof.premises)
        cited = [
            Step(law.text, "lemma" if isinstance(law.check, Theorem) else "law")
            for law in proof.laws
        ]
        checks = tuple(dict.fromkeys(law.check for law in proof.laws))
        return Evidence("proof", self.text, (*cited, *proof.steps), tuple(proof.queries), checks)


def theorem(
    text: str, premises: Sequence[Term], conclusion: Term
) -> Callable[[Callable[[Proof], Fact]], Theorem]:
    return lambda argument: Theorem(text, premises, conclusion, argument)


def arithmetic(text: str, premises: Sequence[Term], conclusion: Term) -> Theorem:
    """A theorem that follows from its premises in one step."""
    return Theorem(
        text,
        premises,
        conclusion,
        lambda proof: proof.show("in one step", conclusion, *proof.premises),
    )
