"""Lemmas on what trips cost. They hold for any placement, whatever chose it."""

from z3 import And, Implies

from proofs_check.smt.laws import model
from proofs_check.smt.laws.symbols import *
from proofs_check.smt.logic.formulas import Term
from proofs_check.smt.logic.kernel import Fact, Given, Proof, theorem


def metric(*points: Term) -> tuple[Given, ...]:
    """All that is known of the distances among these points."""
    return model.WALKS.over("p q", points), model.TRIANGLE.over("p q s", points)


def routes(trip: Term, stops: Term) -> tuple[Term, Term]:
    return boards(trip, stops), alights(trip, stops)


@theorem(
    "more stops never raise a cost or a distance",
    [],
    Implies(inside(A, B), And(cost(i, B) <= cost(i, A), near(p, B) <= near(p, A))),
)
def more_stops(proof: Proof) -> Fact:
    board, alight = routes(i, A)
    return proof.show(
        "the best route and the nearest stop are still there",
        more_stops.conclusion,
        model.COST_ATTAINED,
        model.COST_AT_MOST(A=B, p=board, q=alight),
        model.NEAR_ATTAINED,
        model.NEAR_AT_MOST(A=B, q=closest(p, A)),
    )


@theorem(
    "under null transit, a trip costs at most the distances of its ends to the stops",
    [],
    Implies(null_transit, cost(i, A) <= near(a(i), A) + near(b(i), A)),
)
def two_walks(proof: Proof) -> Fact:
    board, alight = closest(a(i), A), closest(b(i), A)
    return proof.show(
        "it can ride between the two nearest stops",
        two_walks.conclusion,
        model.NEAR_ATTAINED.over("p", [a(i), b(i)]),
        model.COST_AT_MOST(p=board, q=alight),
        model.RIDES(p=board, q=alight),
    )
