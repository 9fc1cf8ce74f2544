"""Groups that deserve a pair of stops: their costliest member, and their heavier direction."""

from dataclasses import dataclass

from z3 import And, Implies, Not, Or

from proofs_check.smt.laws import model
from proofs_check.smt.laws.symbols import *
from proofs_check.smt.logic.formulas import Term, every, real, some
from proofs_check.smt.logic.kernel import Fact, Proof, theorem

DESERVING = And(T_IS_A_PAIR, group_weight(S) >= quota)
BLOCKS = every(Trip, lambda x: Implies(in_group(S, x), Not(content(x))))
JR = Implies(DESERVING, Not(BLOCKS))
"""Definition 1: a group that deserves the pair T has a member that gains at most β from it."""


@theorem(
    "a trip that is not content pays less with T",
    [beta >= 1],
    Or(content(i), cost(i, T) < cost(i, Y)),
)
def gains(proof: Proof) -> Fact:
    given = *proof.premises, model.CONTENT(), model.NOT_NEGATIVE(A=T)
    return proof.show("β times a cost is at least that cost", gains.conclusion, *given)


@dataclass(frozen=True)
class Blocking:
    """A group's costliest trip with T, that cost, and what follows if all members gain."""

    trip: Term
    radius: Term
    facts: Fact


def blocking_group(proof: Proof, bound: Fact) -> Blocking:
    trip = costliest(S, T)
    radius, named = proof.let("r", cost(trip, T).value)
    positive = proof.show("β is at least 1", beta >= 1, bound)
    within = And(
        in_group(S, trip),
        cost(trip, T).equals(real(radius)),
        every(
            Trip,
            lambda x: Implies(in_group(S, x), And(cost(x, T) <= radius, cost(x, T) < cost(x, Y))),
        ),
    )
    text = "if all members gain more than β, their largest cost r with T is finite"
    given = named, positive, gains.law.for_all("i"), model.QUOTA, model.COSTLIEST(A=T)
    facts = proof.show(text, within, *given, case=And(DESERVING, BLOCKS))
    return Blocking(trip, radius, facts)


def _in_half(trip: Term) -> Term:
    return in_group(majority(S), trip)


_ONE_WAY = every(
    Trip,
    lambda x: every(
        Trip, lambda y: Implies(And(_in_half(x), _in_half(y)), forward(x) == forward(y))
    ),
)
ALIGNED_JR = Implies(
    And(T_IS_A_PAIR, group_weight(majority(S)) >= quota, _ONE_WAY),
    some(Trip, lambda x: And(_in_half(x), content(x))),
)
"""Definition 1 for a part of the group, if that rides the pair in one direction."""


@theorem(
    "if no quota that rides in one direction gains more than β, no group of two quotas does",
    [ALIGNED_JR],
    Implies(And(T_IS_A_PAIR, group_weight(S) >= 2 * quota), Not(BLOCKS)),
)
def two_quotas(proof: Proof) -> Fact:
    given = *proof.premises, model.MAJORITY.for_all("i j")
    return proof.show("half of the group rides in one direction", two_quotas.conclusion, *given)
