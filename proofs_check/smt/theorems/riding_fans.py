"""From single stops to the core, where no ride costs more than s times the walk.

An endpoint's *access* to a stop τ is the least d(e, y) + s·d(y, τ) over the open y. It is a *riding
fan* of τ if that is above β times its walk there. A trip that gains more than β from T has an end
that is a riding fan of a stop of T. So if no stop has a quota of them, the count of Theorem 1
applies.
"""

from z3 import And, Implies, Not, Or

from proofs_check.smt.laws import model, moves
from proofs_check.smt.laws.symbols import *
from proofs_check.smt.logic.formulas import every
from proofs_check.smt.logic.kernel import Fact, Proof, theorem
from proofs_check.smt.theorems.costs import routes
from proofs_check.smt.theorems.proportionality import CORE, core_at_two
from proofs_check.smt.theorems.transfer import rerouted

FEW_RIDING_FANS = every(
    Point, lambda x: Implies(candidate(x), crowd_weight(riding_fans(x)) < quota)
)


@theorem("every open stop is a candidate", [moves.MOVES.premise], all_candidates(Y))
def opens_candidates(proof: Proof) -> Fact:
    given = moves.OPENS.for_all("p"), moves.CANDIDATES.for_all("p")
    return proof.induction("they are", moves.RUN, lambda state: all_candidates(state.Y), *given)


@theorem(
    "a trip that gains more than β from T has an end that is a riding fan of a stop of T",
    [And(beta >= 1, capped), all_candidates(Y)],
    Implies(And(all_candidates(T), Not(content(i))), in_group(riding_followers(T), i)),
)
def follows(proof: Proof) -> Fact:
    signs, candidates = proof.premises
    ends, wanted = (origin(i), destination(i)), routes(i, T)
    sides = list(zip(ends, wanted, strict=True))
    gates = [gate(end, stop) for end, stop in sides]
    accesses = access(*sides[0]) + ride(*wanted) + access(*sides[1])
    rides = And(has(T, wanted[0]), has(T, wanted[1]))
    stops = proof.show(
        "the stops of Y and T are candidates",
        And(*map(candidate, wanted), *(Implies(has(Y, x), candidate(x)) for x in gates)),
        candidates,
        case=And(all_candidates(T), rides),
    )
    detour = proof.show(
        "a trip pays at most a ride of T, and the access of its ends to those two stops",
        cost(i, Y) <= accesses,
        *(signs, *(model.ACCESS_ATTAINED(e=end, p=stop) for end, stop in sides)),
        *rerouted(i, gates, wanted),
        case=And(*map(candidate, wanted), *(Implies(has(Y, x), candidate(x)) for x in gates)),
    )
    is_a_fan = Or([in_crowd(riding_fans(stop), end) for end, stop in sides])
    fan = proof.show(
        "if it rides and neither end is a riding fan of its stop, it gains at most β",
        Or(content(i), And(rides, Or(is_a_fan, accesses < cost(i, Y)))),
        *(signs, model.CONTENT, model.COST_ATTAINED(A=T), model.COST_AT_MOST(A=Y)),
        *(model.NOT_NEGATIVE(A=T), model.RIDES(p=wanted[0], q=wanted[1])),
        *(model.RIDING_FANS(e=end, p=stop) for end, stop in sides),
    )
    given = stops, detour, fan, model.RIDING_FOLLOWERS(A=T)
    return proof.show("so it is a riding follower of T", follows.conclusion, *given)


_counted = core_at_two(
    "a placement that leaves no stop with a quota of riding fans is in the (2, β)-core",
    follows.premises,
    follows,
    riding_fans,
    riding_followers,
    model.RIDING_FOLLOWERS,
)


@theorem(
    "an outcome that leaves no stop with a quota of riding fans is in the (2, β)-core",
    [And(beta >= 1, capped), moves.MOVES.premise, FEW_RIDING_FANS],
    CORE,
)
def riding_core(proof: Proof) -> Fact:
    return proof.apply("its stops are candidates", _counted, *proof.premises, opens_candidates.law)
