"""Prove a ratio at its very value: a root, perhaps over a whole range of λ or of s."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import isqrt

import sympy
import z3

from proofs_check.evidence import Query
from proofs_check.prover.argument import Argument
from proofs_check.prover.cases import Case, NoProofError, Refuter, covers, sums
from proofs_check.prover.inequalities import BETA, PARAMETERS, Point, at, term
from proofs_check.smt.logic.formulas import Term
from proofs_check.smt.logic.solving import decide, smtlib
from proofs_check.symbolic.closed_forms import Expr

MAX_PIECES = 20
"""Each piece of a range has cases of its own."""

HAIR = Fraction(1, 10**12 + 39)
"""A step this small and odd leads off any boundary between pieces, and over none."""


@dataclass(frozen=True)
class Ratio:
    """(a + √b)/c, with b ≥ 0 and c > 0. Each is a polynomial in the parameters."""

    a: Expr
    b: Expr
    c: Expr

    def compared(self) -> tuple[Term, Term]:
        """That β is at least this, and that β is this."""
        excess, square = term(sympy.expand(self.c * BETA - self.a)), term(sympy.expand(self.b))
        return tuple(
            z3.And(excess >= 0, x) for x in (excess * excess >= square, excess * excess == square)
        )

    def just_above(self, point: Point) -> Fraction:
        a, b, c = (Fraction(str(x.subs(point))) for x in (self.a, self.b, self.c))
        root = Fraction(isqrt(b.numerator * b.denominator * 10**60) + 1, b.denominator * 10**30)
        return ((a + root) / c + HAIR).limit_denominator(10**20)


@dataclass(frozen=True)
class Range:
    """The values of a parameter from `low`, which is left out if it is `open`, up to any `high`."""

    symbol: Expr
    low: Fraction
    high: Fraction | None
    open: bool

    @property
    def formula(self) -> Term:
        x, low = PARAMETERS[self.symbol], z3.RealVal(self.low)
        below = [] if self.high is None else [x <= z3.RealVal(self.high)]
        return z3.And(x > low if self.open else x >= low, *below)

    def beside(self, value: Term, side: int) -> Point:
        near = (value.approx(30) if z3.is_algebraic_value(value) else value).as_fraction()
        moved = near + side * HAIR
        inside = self.low < moved and (self.high is None or moved < self.high)
        return {self.symbol: (moved if inside else near - side * HAIR).limit_denominator(10**15)}


@dataclass(frozen=True)
class Proof:
    """The argument fails at β = the largest of the `ratios`, by the cases of one of the `pieces`.

    A group that gains more than a larger β gains more than that one too.
    """

    argument: Argument
    ratios: Sequence[Ratio]
    within: Range | None = None
    pieces: tuple[Case, ...] = ()
    point: Point | None = None
    """Where the latest piece was found."""

    @cached_property
    def gap(self) -> list[Term]:
        """That β is the ratio, and yet some weight of every piece has the wrong sign."""
        at_least, equal = zip(*(x.compared() for x in self.ratios), strict=True)
        valid = (z3.And([x.signs for x in dict.fromkeys(sums(case))]) for case in self.pieces)
        inside = [self.within.formula] if self.within else []
        return [*inside, *at_least, z3.Or(equal), *map(z3.Not, valid)]

    def queries(self) -> list[Query]:
        """The proof stands if each has its answer, whoever found the cases and the weights."""
        assert self.point is not None
        found = dict.fromkeys(x for case in self.pieces for x in sums(case))
        asked = [
            *(
                ("unsat", "the cases leave nothing out", covers(self.argument, x))
                for x in self.pieces
            ),
            (
                "unsat",
                f"in each of {len(found)} weighted sums of facts, all lengths cancel",
                [z3.Not(z3.And([x.cancels for x in found]))],
            ),
            ("unsat", "at the ratio, those weights make each sum say that 0 < 0", self.gap),
            (
                "sat",
                "at a ratio of 1, the facts do not conflict",
                [at(self.argument.formula, {**self.point, BETA: Fraction(1)})],
            ),
        ]
        return [Query(expected, about, smtlib(formulas)) for expected, about, formulas in asked]


def complete(proof: Proof) -> Proof:
    """With all the pieces that it needs. Raises `NoProofError` if the argument falls short."""
    argument, ratios, within = proof.argument, proof.ratios, proof.within
    for attempt in range(MAX_PIECES if within else 3):
        answer, solver = decide(smtlib(proof.gap))
        if answer == "unsat" and proof.pieces:
            return proof
        if answer != "sat":
            break
        point: Point = {}
        if within:
            model = solver.model()
            value = model.eval(PARAMETERS[within.symbol].translate(model.ctx), True)
            point = within.beside(value, (-1) ** attempt)
        point = {**point, BETA: max(x.just_above(point) for x in ratios)}
        pieces = (*(proof.pieces if within else ()), Refuter(argument, point).refute())
        proof = Proof(argument, ratios, within, pieces, point)
    raise NoProofError
