"""What is true of every outcome, by induction on the moves.

A quota that could open a pair or a stop at radius r holds the radius back until one of its
members leaves, and that member is then served within r.
"""

from collections.abc import Callable

from z3 import And, Implies, Not, Or

from proofs_check.laws import model, moves
from proofs_check.laws.moves import NEXT, NOW, State, by_cost, by_distance, ended, lam
from proofs_check.laws.symbols import *
from proofs_check.laws.traces import outcome_cases
from proofs_check.logic.formulas import Term, every, some
from proofs_check.logic.kernel import Fact, Proof, theorem
from proofs_check.logic.meaning import World
from proofs_check.proofs.costs import more_stops

RADIUS = And(lam >= 0, r >= 0, ball == lam * r)


def served(end: Term, stops: Term) -> Term:
    """The endpoint's trip costs at most r, or a stop is within λ·r of it."""
    return Or(
        And(by_cost, cost(owner(end), stops) <= r),
        And(by_distance, near(place(end), stops) <= ball),
    )


@theorem(
    "who is served stays served, and who leaves by radius r is served",
    [RADIUS],
    Implies(
        And(Or(by_cost, by_distance), Not(ended)),
        And(
            Implies(served(e, Y), served(e, NEXT.Y)),
            Implies(And(NOW.active(e), Not(NEXT.active(e)), NEXT.radius <= r), served(e, NEXT.Y)),
        ),
    ),
)
def leaving(proof: Proof) -> Fact:
    grows = Implies(NEXT.radius <= r, moves.ball_next <= ball)
    within = proof.show(
        "the distance radius is then at most λ·r", grows, *proof.premises, moves.BALL
    )
    priced = (Y, moves.bought, joined(Y, moves.bought))
    opened = proof.show(
        "the stops that a move is priced at are open after it",
        And([inside(stops, NEXT.Y) for stops in priced]),
        moves.OPENS.for_all("p"),
        model.JOINED.for_all("p", A=Y, B=moves.bought),
    )
    return proof.show(
        "each of the four kinds of move serves those who leave",
        leaving.conclusion,
        within,
        opened,
        moves.KINDS,
        moves.LEAVES,
        more_stops.law.over("A", priced, B=NEXT.Y, i=owner(e), p=place(e)),
    )


def _until_served(
    proof: Proof, condition: Term, watched: Callable[[Term], Term], due: Fact
) -> Fact:
    def holds(state: State) -> Term:
        waiting = every(End, lambda x: Implies(watched(x), state.active(x)))
        done = some(End, lambda x: And(watched(x), served(x, state.Y)))
        return Implies(condition, Or(And(waiting, state.radius <= r), done))

    text = "all members are active and the radius is at most r, or one is served"
    always = proof.induction(text, moves.RUN, holds, *proof.premises, due, leaving.law.for_all("e"))
    goal = Implies(And(condition, ended), some(End, lambda x: And(watched(x), served(x, Y))))
    return proof.show("a run does not end while all members wait", goal, always, due)


def _in_time(waiting: Term) -> Term:
    return Implies(And(waiting, NOW.radius <= r), And(Not(ended), NEXT.radius <= r))


_GROUP = And(
    by_cost,
    T_IS_A_PAIR,
    group_weight(S) >= quota,
    every(Trip, lambda x: Implies(in_group(S, x), cost(x, T) <= r)),
)
_CROWD = And(
    by_distance,
    candidate(s),
    crowd_weight(E) >= quota,
    all_within(E, s, ball),
)


def _of_group(end: Term) -> Term:
    return in_group(S, owner(end))


@theorem(
    "if a pair brings a quota of trips within r, the outcome serves an endpoint of one within r",
    [RADIUS],
    Implies(And(_GROUP, ended), some(End, lambda x: And(_of_group(x), served(x, Y)))),
)
def pair_is_answered(proof: Proof) -> Fact:
    due = proof.show(
        "while all are active, a member retires by r if the pair is open, or else the pair is due",
        _in_time(every(End, lambda x: Implies(_of_group(x), NOW.active(x)))),
        model.QUOTA,
        model.WEIGHED,
        model.ENDS.for_all("i"),
        model.JOINED.for_all("p", A=Y, B=T),
        more_stops.law.for_all("i", A=T, B=Y),
        more_stops.law.for_all("i", A=T, B=joined(Y, T)),
        moves.TRIP_DUE.for_all("i"),
        moves.PAIR_DUE,
        case=_GROUP,
    )
    return _until_served(proof, _GROUP, _of_group, due)


@theorem(
    "if a stop is within λ·r of a quota of endpoints, the outcome serves one of them within r",
    [RADIUS],
    Implies(And(_CROWD, ended), some(End, lambda x: And(in_crowd(E, x), served(x, Y)))),
)
def stop_is_answered(proof: Proof) -> Fact:
    member = farthest(E, s)
    due = proof.show(
        "while all are active, a member retires by r if the stop is open, or else the stop is due",
        _in_time(every(End, lambda x: Implies(in_crowd(E, x), NOW.active(x)))),
        *proof.premises,
        model.QUOTA,
        model.FARTHEST(p=s),
        model.NEAR_AT_MOST(A=Y, p=place(member), q=s),
        moves.END_DUE(e=member),
        moves.STOP_DUE,
        case=_CROWD,
    )
    return _until_served(proof, _CROWD, lambda x: in_crowd(E, x), due)


OUTCOMES = World("an outcome", outcome_cases, 1500)
for _fact in (pair_is_answered, stop_is_answered):
    OUTCOMES.law(_fact.text, _fact.conclusion)
