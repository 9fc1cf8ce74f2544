"""A ratio under null transit carries over to rides of at most s times the walk."""

from collections.abc import Sequence

import z3
from z3 import And, Implies, Or

from proofs_check.smt.laws import model
from proofs_check.smt.laws.symbols import *
from proofs_check.smt.logic.formulas import Term, some, variables
from proofs_check.smt.logic.kernel import Fact, Given, Proof, theorem
from proofs_check.smt.theorems.costs import routes

board, alight, wanted_board, wanted_alight = variables(
    "board alight wanted_board wanted_alight", Point
)
(free_beta,) = variables("free_beta", z3.RealSort())
"""The placement's ratio under null transit."""

CAPPED = And(capped, share >= 0)


@theorem(
    "a ride costs at most any other, and s times the walks from its stops to the other's",
    [capped],
    Implies(
        And(*map(candidate, (board, alight, wanted_board, wanted_alight))),
        ride(board, alight)
        <= walk(board, wanted_board).times(share)
        + ride(wanted_board, wanted_alight)
        + walk(alight, wanted_alight).times(share),
    ),
)
def rerouting(proof: Proof) -> Fact:
    return proof.show(
        "it can go by way of the other",
        rerouting.conclusion,
        *proof.premises,
        model.RIDE_TRIANGLE(p=board, s=wanted_board, q=alight),
        model.RIDE_TRIANGLE(p=wanted_board, s=wanted_alight, q=alight),
        model.CAPPED(p=board, q=wanted_board),
        model.CAPPED(p=wanted_alight, q=alight),
        same_both_ways.law(p=alight, q=wanted_alight),
    )


@theorem(
    "s times a walk is the same in both directions",
    [],
    walk(p, q).times(share).equals(walk(q, p).times(share)),
)
def same_both_ways(proof: Proof) -> Fact:
    return proof.show("walks are symmetric", same_both_ways.conclusion, model.WALKS)


@theorem(
    "s times the walk between two stops is at most s times the walks to them from any point",
    [share >= 0],
    walk(q, s).times(share) <= walk(p, q).times(share) + walk(p, s).times(share),
)
def scaled_triangle(proof: Proof) -> Fact:
    given = *proof.premises, model.WALKS, model.TRIANGLE(p=q, s=p, q=s)
    return proof.show("s is not negative", scaled_triangle.conclusion, *given)


def rerouted(trip: Term, opened: Sequence[Term], wanted: Sequence[Term]) -> tuple[Given, Given]:
    """The trip can ride between two open stops by way of two wanted ones."""
    names = "board", "alight", "wanted_board", "wanted_alight"
    dear = rerouting.law(**dict(zip(names, (*opened, *wanted), strict=True)))
    return dear, model.COST_AT_MOST(i=trip, A=Y, p=opened[0], q=opened[1])


def content_if_free(trip: Term) -> Term:
    return free_cost(trip, Y) <= free_cost(trip, T).times(free_beta)


@theorem(
    "a trip that gains at most β from T under null transit gains at most (1+s)(1+β)−1",
    [
        beta >= (1 + share) * (1 + free_beta) - 1,
        And(free_beta >= 1, CAPPED),
        And(all_candidates(Y), all_candidates(T)),
    ],
    Implies(content_if_free(i), content(i)),
)
def trip_transfers(proof: Proof) -> Fact:
    bound, signs, candidates = proof.premises
    ends, wanted, direct = (a(i), b(i)), routes(i, T), walk(a(i), b(i))
    opened = [closest(end, Y) for end in ends]
    legs, nows = (walk(ends[0], x) + walk(ends[1], y) for x, y in (wanted, opened))
    rides = And(has(T, wanted[0]), has(T, wanted[1]), cost(i, T).equals(via(i, *wanted)))
    cheaper = proof.show(
        "if it rides with T, it would pay at most its two walks under null transit",
        free_cost(i, T) <= legs,
        model.FREE_COST(A=T),
        *(model.NEAR_AT_MOST(A=T, p=end, q=x) for end, x in zip(ends, wanted, strict=True)),
        case=rides,
    )
    scaled = proof.show(
        "so it pays at most β times those with Y",
        free_cost(i, Y) <= legs.times(free_beta),
        *(signs, cheaper),
        case=And(rides, content_if_free(i)),
    )
    detour = nows + nows.times(share) + legs.times(share) + ride(*wanted)
    detoured = proof.show(
        "it can ride between its nearest open stops by way of those of T",
        cost(i, Y) <= detour,
        signs,
        proof.show(
            "all four are candidates",
            And(*map(candidate, (*opened, *wanted))),
            candidates,
            case=And(rides, *(has(Y, x) for x in opened)),
        ),
        *rerouted(i, opened, wanted),
        *(scaled_triangle.law(p=x, q=y, s=z) for x, y, z in zip(ends, opened, wanted, strict=True)),
        case=And(rides, *(has(Y, x) for x in opened)),
    )
    fare = via(i, *wanted).times(beta)
    lengths = [model.RIDES(p=wanted[0], q=wanted[1])]
    lengths += [model.WALKS(p=end, q=x) for end, x in zip(ends, wanted, strict=True)]
    walking = proof.show(
        "its direct walk, and β times its two walks, are within the bound",
        And(direct <= direct.times(beta), legs.times(free_beta) <= fare),
        *(bound, signs, *lengths, model.WALKS(p=ends[0], q=ends[1])),
    )
    near_enough = nows <= legs.times(free_beta)
    dearer = proof.show(
        "if it walks at most β times as far to its nearest stops, s times that keeps the order",
        nows.times(share) <= legs.times(free_beta).times(share),
        signs,
        case=near_enough,
    )
    most = legs.times(free_beta) + legs.times(free_beta).times(share) + legs.times(share)
    enough = proof.show(
        "the dearest such way is within the bound",
        most + ride(*wanted) <= fare,
        *(bound, signs, *lengths),
        tight=(bound, beta),
    )
    affordable = proof.show("so is its own way", detour <= fare, dearer, enough, case=near_enough)
    paid = proof.show(
        "with T it walks or it rides",
        Or(
            direct.times(beta) <= cost(i, T).times(beta), And(rides, fare <= cost(i, T).times(beta))
        ),
        model.COST_ATTAINED(A=T),
    )
    return proof.show(
        "under null transit it walks or uses its nearest open stops",
        trip_transfers.conclusion,
        *(scaled, detoured, walking, affordable, paid),
        *(model.FREE_COST(A=Y), model.NEAR_ATTAINED.over("p", ends, A=Y)),
        *(model.COST_AT_MOST(A=Y), model.CONTENT),
    )


@theorem(
    "if a member of a group gains at most β from T under null transit, one gains at most "
    "(1+s)(1+β)−1",
    [*trip_transfers.premises[:2], all_candidates(Y)],
    Implies(
        And(
            Or(T_IS_A_PAIR, all_candidates(T)),
            some(Trip, lambda x: And(in_group(S, x), content_if_free(x))),
        ),
        some(Trip, lambda x: And(in_group(S, x), content(x))),
    ),
)
def transfers(proof: Proof) -> Fact:
    given = *proof.premises, trip_transfers.law.for_all("i"), model.PAIR.for_all("s", p=t1, q=t2)
    return proof.show("it is the same member", transfers.conclusion, *given)
