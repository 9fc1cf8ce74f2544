"""The rules by which Z3's answers add up to a proof.

A step can use only laws, the theorem's premises, and what earlier steps gave. Each rule below
is sound in first-order logic, so a theorem follows from the laws that its proof cites.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import z3

from proofs_check.evidence import CITABLE, Check, Evidence, Query, Step
from proofs_check.smt.logic.facts import Citation, Fact, Given, Law, Order, X, at
from proofs_check.smt.logic.formulas import VARIABLES, Term, is_symbol, parts
from proofs_check.smt.logic.meaning import WORLDS, World
from proofs_check.smt.logic.solving import answer, smtlib
from proofs_check.smt.logic.trees import names
from proofs_check.smt.logic.vacuity import satisfiable

__all__ = ["Fact", "Given", "Law", "Proof", "Theorem", "arithmetic", "theorem"]

SLIGHTLY = Fraction(1, 1000)


@dataclass
class Proof:
    """A proof under way. `premises` are those of its theorem, in their order.

    Every step knows the premises of `worlds`. Without `asks`, no step is put to Z3 or recorded.
    """

    premises: Sequence[Fact]
    worlds: Sequence[World] = ()
    asks: bool = True
    steps: list[Step] = field(default_factory=list)
    queries: list[Query] = field(default_factory=list)
    laws: dict[Law, None] = field(default_factory=dict)
    orders: list[Check] = field(default_factory=list)
    _named: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._assumed = [premise.formula for premise in self.premises]
        self._issued = list(self.premises)

    def show(
        self,
        text: str,
        goal: Term,
        *given: Given,
        case: Term = None,
        tight: tuple[Fact, Term] | None = None,
    ) -> Fact:
        """Show the goal from what is given. With a `case`, show that the case implies it.

        The hypotheses must be satisfiable. `tight` names a given lower bound and its variable:
        with that bound lowered slightly, the goal must no longer follow.
        """
        known = [*map(self._admit, given), *(world.premise for world in self.worlds)]
        if self.asks:
            self._ask(text, goal, known + ([] if case is None else [case]), tight)
        return self._issue(goal if case is None else z3.Implies(case, goal))

    def _ask(
        self, text: str, goal: Term, known: list[Term], tight: tuple[Fact, Term] | None
    ) -> None:
        asked = [("unsat", text, [*known, z3.Not(goal)]), ("sat", "its hypotheses alone", known)]
        if tight:
            bound, variable = tight
            lower = z3.substitute(bound.formula, (variable, variable + SLIGHTLY))
            weaker = [lower if x.eq(bound.formula) else x for x in known]
            asked.append(("sat", "a bound that is 1/1000 better", [*weaker, z3.Not(goal)]))
        faults = []
        for expected, about, assertions in asked:
            query = Query(expected, about, _query(assertions))
            self.queries.append(query)
            if (found := answer(query.smtlib)) != expected:
                faults.append(f"{'it' if about == text else about} gave {found}")
        suffix = f" ({'; '.join(faults)})" if faults else " (no better bound does)" if tight else ""
        self.steps.append(Step(text + suffix, "z3", not faults))

    def _fresh(self, name: str, sort: Term, about: Term) -> Term:
        """A constant of which nothing is known yet. No theorem's statement has a name with @."""
        fresh = f"{name}@{len(self._named) + 1}"
        if fresh in names(about, *(fact.formula for fact in self._issued)):
            raise ValueError(f"{fresh} is in use before it is named")
        self._named.append(fresh)
        return z3.Const(fresh, sort)

    def let(self, name: str, term: Term) -> tuple[Term, Fact]:
        """Give a term a name."""
        constant = self._fresh(name, term.sort(), term)
        return constant, self._issue(constant == term)

    def obtain(self, name: str, fact: Fact) -> tuple[Term, Fact]:
        """Name the thing that a fact of the form `if ..., then some x has ...` speaks of."""
        known = self._admit(fact)
        condition, existence = (
            known.children() if z3.is_implies(known) else (known, z3.BoolVal(True))
        )
        if not (
            z3.is_quantifier(existence) and existence.is_exists() and existence.num_vars() == 1
        ):
            raise ValueError(f"the fact behind {name} does not say that something exists")
        constant = self._fresh(name, existence.var_sort(0), known)
        body = z3.substitute_vars(existence.body(), constant)
        return constant, self._issue(z3.Implies(condition, body))

    def apply(self, text: str, theorem: Theorem, *given: Given, **values: Term) -> Fact:
        """Show that a theorem's premises are met at these values, and take its conclusion."""
        self.show(text, at(z3.And(*theorem.assumes), values), *given)
        self.laws[theorem.law] = None
        return self._issue(at(theorem.conclusion, values))

    def argue(self, text: str) -> None:
        """Record a step that no machine checks. It gives no fact to later steps."""
        self.steps.append(Step(text, "prose"))

    def induction(
        self, text: str, order: Order[X], holds: Callable[[X], Term], *given: Given
    ) -> Fact:
        """Show something of every state that the order reaches.

        Beside the state `now`, the claim may use only what the order keeps fixed. Nothing else may
        have been assumed or named.
        """
        if order not in getattr(order.check, "orders", ()):
            raise ValueError(f"nothing checks that {order.text}")
        if order.check not in self.worlds and not getattr(order.check, "everywhere", False):
            raise ValueError(f"this theorem is not about the world in which {order.text}")
        now = holds(order.now)
        state = {x.name() if z3.is_func_decl(x) else str(x) for x in order.now}
        moving = state | names(order.starts, order.goes_on) | set(map(str, order.next))
        fixed = {*order.fixed, *WORLDS, *(VARIABLES.keys() - moving)}
        if self._named or not (names(now) - state) | names(*self._assumed) <= fixed - state:
            raise ValueError("an induction must not rest on facts about one state")
        self.orders.append(order.check)
        known = (*given, *order.laws)
        self.show(f"at the start: {text}", now, *known, case=order.starts)
        self.show(
            "every step keeps that so", order.later(now), *known, case=z3.And(now, order.goes_on)
        )
        return self._issue(now)

    def _issue(self, formula: Term) -> Fact:
        self._issued.append(Fact(formula))
        return self._issued[-1]

    def _admit(self, given: Given) -> Term:
        if isinstance(given, Fact):
            if given not in self._issued:
                raise ValueError("a step uses a fact that this proof has not established")
            return given.formula
        cited = given() if isinstance(given, Law) else given
        if not isinstance(cited, Citation):
            raise TypeError(f"a step cannot cite {given}")
        law = cited.law
        if not isinstance(law.check, World | Theorem) or law not in law.check.laws:
            raise ValueError(f"nothing checks the law that {law.text}")
        self.laws[law] = None
        return cited.formula


def _query(assertions: list[Term]) -> str:
    text = smtlib(assertions)
    if "(forall" in text or "(exists" in text or not ("(* " in text or "(/ " in text):
        return text
    return smtlib(_without_functions(assertions))


def _without_functions(assertions: list[Term]) -> list[Term]:
    """For a query in real algebra, turn each value of a function into a constant of its own.

    Z3 decides those queries. Forgetting which values are equal can only make more of them sat.
    """
    terms = list(parts(z3.And(assertions)))
    products = (x for x in terms if z3.is_mul(x) or z3.is_div(x))
    if all(any(map(z3.is_rational_value, x.children())) for x in products):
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

    def __post_init__(self) -> None:
        vars(self).update(premises=tuple(self.premises))
        CITABLE.add(self)

    @cached_property
    def worlds(self) -> tuple[World, ...]:
        """Those whose premise it lists, or whose words it uses."""
        used = names(*self.premises, self.conclusion)
        if any("@" in name for name in used):
            raise ValueError("a theorem's statement uses a name from within a proof")
        return tuple(
            world
            for world in WORLDS.values()
            if used.intersection(world.words) or any(map(world.premise.eq, self.premises))
        )

    @property
    def assumes(self) -> list[Term]:
        unlisted = (x.premise for x in self.worlds if not any(map(x.premise.eq, self.premises)))
        return [*self.premises, *unlisted]

    @cached_property
    def law(self) -> Law:
        assumes = self.assumes
        formula = z3.Implies(z3.And(assumes), self.conclusion) if assumes else self.conclusion
        return Law(self.text, formula, self)

    @property
    def laws(self) -> tuple[Law]:
        return (self.law,)

    def _proof(self, *, asks: bool) -> Proof:
        proof = Proof(tuple(map(Fact, self.premises)), self.worlds, asks)
        premises, reached = proof.premises, self.argument(proof)
        if not proof._admit(reached).eq(self.conclusion):
            proof.show("this is what was to be shown", self.conclusion, reached, *premises)
        return proof

    @cached_property
    def _cited(self) -> list[Law]:
        return list(self._proof(asks=False).laws)

    def __call__(self) -> Evidence:
        proof = self._proof(asks=True)
        laws = list(proof.laws)
        for law in laws:
            if isinstance(law.check, Theorem):
                laws += [x for x in law.check._cited if x not in laws]
        basic = [law for law in laws if isinstance(law.check, World)]
        steps, queries = proof.steps, proof.queries
        if all(step.passed for step in steps):
            step, asked = satisfiable(basic, self.assumes, self.conclusion)
            steps, queries = [*steps, step], queries + asked
        cited = [Step(law.text, "law" if law in basic else "lemma") for law in proof.laws]
        checks = tuple(dict.fromkeys([*(law.check for law in proof.laws), *proof.orders]))
        return Evidence("proof", self.text, (*cited, *steps), tuple(queries), checks)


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
