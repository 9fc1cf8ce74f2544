"""Section 2 as laws: distances, costs, gains, and the weights of finite sets."""

from collections.abc import Callable

from z3 import And, Implies, Not, Or

from proofs_check.smt.laws.cases import growing_sets, model_cases
from proofs_check.smt.laws.symbols import *
from proofs_check.smt.logic.formulas import Length, Term, every, some
from proofs_check.smt.logic.meaning import World

MODEL = World("the model", model_cases, 400, everywhere=True)
law = MODEL.law

WALKS = law(
    "walks are symmetric, not negative, and 0 from a point to itself",
    And(walk(p, q).equals(walk(q, p)), walk(p, q).value >= 0, walk(p, p) <= 0),
)
TRIANGLE = law("walks obey the triangle inequality", walk(p, q) <= walk(p, s) + walk(s, q))
RIDES = law(
    "rides are not negative, and free under null transit",
    And(ride(p, q).value >= 0, Implies(null_transit, ride(p, q) <= 0)),
)
SYMMETRIC = law(
    "if rides are symmetric, as free ones are, each costs as much as the ride back",
    And(Implies(null_transit, symmetric), Implies(symmetric, ride(p, q).equals(ride(q, p)))),
)
RIDE_TRIANGLE = law("rides obey the triangle inequality", ride(p, q) <= ride(p, s) + ride(s, q))
CAPPED = law(
    "if rides are capped, none between two candidates costs more than s times the walk",
    Implies(And(capped, candidate(p), candidate(q)), ride(p, q) <= walk(p, q).times(share)),
)

COST_AT_MOST = law(
    "a trip costs no more than its walk, or than any route by two of the stops",
    And(
        cost(i, A) <= walk(a(i), b(i)),
        Implies(And(has(A, p), has(A, q)), cost(i, A) <= via(i, p, q)),
    ),
)
COST_ATTAINED = law(
    "a trip's cost is that of its walk or of one such route",
    Or(
        cost(i, A).equals(walk(a(i), b(i))),
        And(
            has(A, boards(i, A)),
            has(A, alights(i, A)),
            cost(i, A).equals(via(i, boards(i, A), alights(i, A))),
        ),
    ),
)
_BY_STOPS = near(a(i), A) + near(b(i), A)
FREE_COST = law(
    "under null transit a trip would walk, or go by the stops nearest to its ends",
    And(
        free_cost(i, A) <= walk(a(i), b(i)),
        free_cost(i, A) <= _BY_STOPS,
        Or(walk(a(i), b(i)) <= free_cost(i, A), free_cost(i, A) >= _BY_STOPS),
    ),
)
NOT_NEGATIVE = law(
    "costs and distances are not negative", And(cost(i, A).value >= 0, near(p, A).value >= 0)
)
NEAR_AT_MOST = law(
    "a set of stops is as near as any of them", Implies(has(A, q), near(p, A) <= walk(p, q))
)
NEAR_ATTAINED = law(
    "a finite distance to a set is that to one of its stops",
    Implies(
        near(p, A).finite, And(has(A, closest(p, A)), near(p, A).equals(walk(p, closest(p, A))))
    ),
)

JOINED = law("a union has the stops of both sets", has(joined(A, B), p) == Or(has(A, p), has(B, p)))
PAIR = law("a pair has its two stops", has(pair(p, q), s) == Or(s == p, s == q))
PRICE = law(
    "a set of stops costs one quota for each",
    And(
        Implies(is_empty(B), price(B) == 0),
        Implies(adds(A, B, s), price(A) == price(B) + quota),
        Implies(Not(is_empty(A)), price(A) >= quota),
    ),
)
_RIDING = ("riding_fans", "riding_followers")
GROWING = MODEL.order(
    "a set of stops grows from the empty one, by one stop at a time",
    (B,),
    (A,),
    starts=is_empty(B),
    goes_on=adds(A, B, s),
    fixed=[*UNMOVED, "Y", "content", "drawn", "fans", "followers", "gainers", *_RIDING],
    chains=growing_sets,
)

QUOTA = law("the quota is positive", quota > 0)
COSTLIEST = law(
    "a group of positive weight has a member whose cost is largest",
    Implies(
        group_weight(S) > 0,
        And(
            in_group(S, costliest(S, A)),
            every(Trip, lambda x: Implies(in_group(S, x), cost(x, A) <= cost(costliest(S, A), A))),
        ),
    ),
)
WEIGHED = law(
    "a group has weight just when it has a member",
    And(group_weight(S) >= 0, (group_weight(S) > 0) == some(Trip, lambda x: in_group(S, x))),
)
PART = law(
    "a part of a group weighs no more than the whole",
    Implies(
        every(Trip, lambda x: Implies(in_group(S, x), in_group(R, x))),
        group_weight(S) <= group_weight(R),
    ),
)


def _touches(crowd: Term, trip: Term) -> Term:
    return Or(in_crowd(crowd, origin(trip)), in_crowd(crowd, destination(trip)))


COVER = law(
    "trips that are in a group or own one of some endpoints weigh no more than those together",
    Implies(
        every(Trip, lambda x: Implies(in_group(S, x), Or(in_group(R, x), _touches(E, x)))),
        group_weight(S) <= group_weight(R) + crowd_weight(E),
    ),
)

CONTENT = law(
    "a trip is content when it gains at most β from T",
    content(i) == (cost(i, Y) <= cost(i, T).times(beta)),
)
DRAWN = law(
    "an endpoint is drawn to a stop when it gains more than β from it",
    drawn(e, p) == (walk(place(e), p).times(beta) < near(place(e), Y)),
)
FANS = law("a stop's fans are the endpoints drawn to it", in_crowd(fans(p), e) == drawn(e, p))


def _has_one_of(crowd: Callable[[Term], Term]) -> Term:
    return some(Point, lambda x: And(has(A, x), _touches(crowd(x), i)))


def _through(stop: Term) -> Length:
    return walk(place(e), stop) + walk(stop, p).times(share)


FOLLOWERS = law(
    "a set's followers are the trips with a fan of one of its stops",
    in_group(followers(A), i) == _has_one_of(fans),
)
ACCESS_AT_MOST = law(
    "an endpoint's access to a point is at most a walk to an open stop, and s times the walk on",
    Implies(has(Y, q), access(e, p) <= _through(q)),
)
ACCESS_ATTAINED = law(
    "a finite access is that by one of the open stops",
    Implies(access(e, p).finite, And(has(Y, gate(e, p)), _through(gate(e, p)) <= access(e, p))),
)
RIDING_FANS = law(
    "a stop's riding fans are the endpoints whose access to it is more than β times their walk",
    in_crowd(riding_fans(p), e) == (walk(place(e), p).times(beta) < access(e, p)),
)
RIDING_FOLLOWERS = law(
    "a set's riding followers are the trips with a riding fan of one of its stops",
    in_group(riding_followers(A), i) == _has_one_of(riding_fans),
)
GAINERS = law(
    "a set's gainers are the trips that it makes cheaper",
    in_group(gainers(A), i) == (cost(i, A) < cost(i, Y)),
)

MAJORITY = law(
    "a part of a group that has half of its weight or more rides the pair in one direction",
    And(
        2 * group_weight(majority(S)) >= group_weight(S),
        Implies(in_group(majority(S), i), in_group(S, i)),
        Implies(And(in_group(majority(S), i), in_group(majority(S), j)), forward(i) == forward(j)),
    ),
)
