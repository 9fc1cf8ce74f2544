"""With any rides, one-way ones too, `both_ways` fits the budget and satisfies (2+√5)-JR.

It lets pairs fall due as ECA does, but prices each alone and retires only payers. Call a pair's
dearer ride its span, and let θ = (√5−1)/2. When P falls due at radius r′, the pair Q that opens has
the least span among P and the pairs that some payer can ride for θr′ or less.

If Q has no more span than P, a trip can ride Q for at most its own price of P, plus another trip's
prices of P and Q. It walks by way of P to the other's ends, and on to Q. If the two cross P in
opposite directions, it rides Q the other way, and their two rides of P pay for that. So every payer
can ride Q for (2+θ)r′.

Take a group that gains more than β = 2+√5 from T, with the largest cost r. Its first member to pay
does so at some r′ ≤ r. That member gains, so its cost with T is below (2+θ)r′/β = θr′. So T could
have opened, and Q has no more span than T. The costliest member can then ride Q for r + θr + (2+θ)r
= βr, and does not gain more than β.
"""

from itertools import product

from z3 import And, Implies, Not, Or

from proofs_check.smt.laws import model, rounds
from proofs_check.smt.laws.moves import k, n
from proofs_check.smt.laws.rounds import (
    DUE,
    NEXT,
    NOW,
    OPENED,
    ROUNDS,
    State,
    due_radius,
    finished,
    near_radius,
    pays,
    pleased,
    riding,
    span,
    sponsor,
)
from proofs_check.smt.laws.symbols import *
from proofs_check.smt.logic.formulas import Term, every, real, some
from proofs_check.smt.logic.kernel import Fact, Given, Proof, theorem
from proofs_check.smt.theorems.costs import metric, more_stops, routes
from proofs_check.smt.theorems.representation import JR, blocking_group
from proofs_check.smt.theorems.transfer import alight, board

_ABOVE = And(beta >= 1, beta * beta >= 4 * beta + 1)
"""β ≥ 2+√5."""


@theorem(
    "a point can walk to another by way of two more",
    [],
    walk(p, board) <= walk(p, s) + walk(q, s) + walk(q, board),
)
def three_walks(proof: Proof) -> Fact:
    given = model.TRIANGLE(q=board), model.TRIANGLE(p=s, s=q, q=board), model.WALKS(p=s)
    return proof.show("by the triangle inequality", three_walks.conclusion, *given)


@theorem(
    "a trip can follow another from one pair to a second, if that has no more span",
    [ROUNDS.premise],
    Implies(
        span(board, alight) <= span(p, q),
        riding(i, board, alight) <= riding(i, p, q) + riding(j, p, q) + riding(j, board, alight),
    ),
)
def following(proof: Proof) -> Fact:
    ways = product((a(i), b(i)), (p, q), (a(j), b(j)), (board, alight))
    return proof.show(
        "if they cross the first pair in opposite directions, its two rides pay for the span",
        following.conclusion,
        *(three_walks.law(p=w, s=x, q=y, board=z) for w, x, y, z in ways),
        *(rounds.RIDING.over("i", [i, j]), rounds.RIDING.over("i", [i, j], p=board, q=alight)),
        *(rounds.SPAN, rounds.SPAN(p=board, q=alight)),
        *(model.RIDES.over("p q", [p, q]), model.RIDES.over("p q", [board, alight])),
    )


def _follows(trip: Term, other: Term, pair: tuple[Term, ...]) -> Given:
    return following.law(i=trip, j=other, p=pair[0], q=pair[1], board=OPENED[0], alight=OPENED[1])


@theorem(
    "if a trip pays by radius r, then it, or one that rides T for r, is pleased after that round",
    [_ABOVE, ROUNDS.premise],
    Implies(
        And(
            T_IS_A_PAIR, Not(finished), pays(j), due_radius <= r, riding(i, t1, t2).equals(real(r))
        ),
        Or(pleased(i, NEXT.Y), pleased(j, NEXT.Y)),
    ),
)
def round_pleases(proof: Proof) -> Fact:
    bound, most = proof.premises[0], 2 * due_radius + near_radius
    positive = proof.show(
        "the radius is not negative",
        due_radius >= 0,
        *(rounds.PAYS(i=j), rounds.RIDING(i=j, p=DUE[0], q=DUE[1]), model.RIDES.over("p q", DUE)),
        *(model.WALKS.over("q", DUE, p=end) for end in (a(j), b(j))),
        case=pays(j),
    )
    sizes = proof.show(
        "2+θ is at most β·θ, and 3+2θ at most β",
        And(
            near_radius >= 0,
            Or(riding(j, t1, t2).value <= near_radius, most <= beta * riding(j, t1, t2).value),
            r + near_radius + most <= beta * riding(i, t1, t2).value,
        ),
        *(bound, rounds.THETA),
        case=And(due_radius >= 0, due_radius <= r, riding(i, t1, t2).value == r),
        tight=(bound, beta),
    )
    payer = proof.show(
        "a payer can ride the pair that opens for 2+θ times the radius, by following its sponsor",
        riding(j, *OPENED) <= most,
        *(rounds.PAYS.over("i", [j, sponsor]), rounds.CHOICE, _follows(j, sponsor, DUE)),
        case=And(pays(j), due_radius >= 0, near_radius >= 0),
    )
    opened = proof.show(
        "after the round, a trip pays no more than for riding that pair",
        And([cost(x, NEXT.Y) <= riding(x, *OPENED) for x in (i, j)]),
        rounds.OPENS.over("p", OPENED),
        rounds.RIDING.over("i", [i, j], p=OPENED[0], q=OPENED[1]),
        *(model.COST_AT_MOST.over("p q", OPENED, i=x, A=NEXT.Y) for x in (i, j)),
        case=Not(finished),
    )
    return proof.show(
        "unless the payer is pleased, T could have opened, and the other can follow the payer",
        round_pleases.conclusion,
        *(positive, sizes, payer, opened, rounds.LEAST_SPAN(i=j), _follows(i, j, (t1, t2))),
        rounds.PLEASED.over("i", [i, j], A=NEXT.Y),
    )


@theorem(
    "more stops leave a trip pleased",
    [ROUNDS.premise],
    Implies(And(inside(A, B), pleased(i, A)), pleased(i, B)),
)
def stays_pleased(proof: Proof) -> Fact:
    given = more_stops.law, rounds.PLEASED.over("A", [A, B])
    return proof.show("they never raise its cost", stays_pleased.conclusion, *given)


_RIDERS = And(
    T_IS_A_PAIR,
    group_weight(S) >= quota,
    every(Trip, lambda x: Implies(in_group(S, x), riding(x, t1, t2) <= r)),
    in_group(S, i),
    riding(i, t1, t2).equals(real(r)),
)


def _one_is_pleased(state: State) -> Term:
    return some(Trip, lambda x: And(in_group(S, x), pleased(x, state.Y)))


@theorem(
    "of a quota that can ride a pair, the outcome pleases a member",
    [_ABOVE, ROUNDS.premise],
    Implies(And(_RIDERS, finished), _one_is_pleased(NOW)),
)
def answered(proof: Proof) -> Fact:
    def holds(state: State) -> Term:
        waiting = every(Trip, lambda x: Implies(in_group(S, x), state.waiting(x)))
        return Implies(_RIDERS, Or(waiting, _one_is_pleased(state)))

    given = *proof.premises, rounds.IS_DUE, round_pleases.law.for_all("j")
    kept = rounds.OPENS.for_all("p"), stays_pleased.law.for_all("i", A=Y, B=NEXT.Y)
    text = "all members wait, or one is pleased"
    always = proof.induction(text, rounds.RUN, holds, *given, *kept)
    return proof.show("no run ends while all wait", answered.conclusion, always, rounds.IS_DUE)


@theorem(
    "a trip that gains from a pair pays what riding it costs",
    [ROUNDS.premise],
    Implies(And(pair(t1, t2) == T, cost(i, T) < cost(i, Y)), cost(i, T).equals(riding(i, t1, t2))),
)
def gainers_ride(proof: Proof) -> Fact:
    return proof.show(
        "it does not walk, and a single stop is no better than walking",
        gainers_ride.conclusion,
        *(*metric(a(i), b(i), t1), *metric(a(i), b(i), t2), model.RIDES.over("p q", [t1, t2])),
        *(rounds.RIDING(p=t1, q=t2), model.COST_AT_MOST(A=Y), model.COST_ATTAINED(A=T)),
        model.COST_AT_MOST.over("p q", [t1, t2], A=T),
        model.PAIR.over("s", [*routes(i, T), t1, t2], p=t1, q=t2),
    )


@theorem(
    "the stops of every round are at most k candidates",
    [ROUNDS.premise],
    And(NOW.spent <= k, all_candidates(Y)),
)
def feasible(proof: Proof) -> Fact:
    def paid(state: State) -> Term:
        return state.spent * quota + 2 * state.unpaid <= 2 * n

    text = "a quota for each open stop and twice the waiting weight are at most 2n together"
    always = proof.induction(text, rounds.RUN, paid, model.QUOTA, rounds.SPENDS)
    few = proof.show("2n is k quotas", NOW.spent <= k, always, model.QUOTA, rounds.SPENDS)
    text, opens = "only candidates are open", rounds.OPENS.for_all("p")
    offered = proof.induction(text, rounds.RUN, lambda state: all_candidates(state.Y), opens)
    return proof.show("so they are a placement", feasible.conclusion, few, offered)


@theorem(
    "with any rides, both_ways ends with a placement that satisfies (2+√5)-JR",
    [_ABOVE, finished, ROUNDS.premise],
    And(feasible.conclusion, JR),
)
def both_ways_jr(proof: Proof) -> Fact:
    bound, ended, _ = proof.premises
    group = blocking_group(proof, bound)
    values = {"i": group.trip, "r": group.radius}
    answer = proof.apply("the run answers the pair T", answered, bound, **values)
    member, found = proof.obtain("pleased", answer)
    content_too = proof.show(
        "a member that is pleased gains at most β",
        content(member),
        *(model.CONTENT(i=member), rounds.PLEASED(i=member, A=Y)),
        case=And(pleased(member, Y), cost(member, T).equals(riding(member, t1, t2))),
    )
    given = ended, group.facts, gainers_ride.law.for_all("i"), found, content_too, feasible.law
    return proof.show("so not all gain more than β", both_ways_jr.conclusion, *given)
