"""The words that laws and theorems are written in. `cases` gives each its meaning."""

import z3
from z3 import And, BoolSort, Const, Function, Implies, Or, RealSort

from proofs_check.smt.logic.formulas import Length, Term, every, length_function, variables

Point, Trip, End = (z3.DeclareSort(name) for name in ("Point", "Trip", "End"))
Stops, Group, Crowd = (z3.DeclareSort(name) for name in ("Stops", "Group", "Crowd"))
"""Sets of points, of trips, and of endpoints."""

p, q, s = variables("p q s", Point)
i, j = variables("i j", Trip)
(e,) = variables("e", End)
A, B = variables("A B", Stops)
S, R = variables("S R", Group)
(E,) = variables("E", Crowd)
(r,) = variables("r", RealSort())

# The instance.
walk = length_function("walk", Point, Point)
ride = length_function("ride", Point, Point)
null_transit, symmetric = z3.Bools("null_transit symmetric")
share, capped = z3.Real("share"), z3.Bool("capped")
"""If rides are `capped`, none costs more than `share` times the walk between its stops."""
candidate = Function("candidate", Point, BoolSort())
origin, destination = (Function(name, Trip, End) for name in ("origin", "destination"))
place = Function("place", End, Point)
quota = z3.Real("quota")

# Sets. `price` is one quota for each stop.
has = Function("has", Stops, Point, BoolSort())
joined = Function("joined", Stops, Stops, Stops)
pair = Function("pair", Point, Point, Stops)
price = Function("price", Stops, RealSort())
in_group, group_weight = (
    Function("in_group", Group, Trip, BoolSort()),
    Function("group_weight", Group, RealSort()),
)
in_crowd, crowd_weight = (
    Function("in_crowd", Crowd, End, BoolSort()),
    Function("crowd_weight", Crowd, RealSort()),
)

# c_i(A) and d(p, A), the stops that attain them, and the member whose cost is largest.
cost = length_function("cost", Trip, Stops)
free_cost = length_function("free_cost", Trip, Stops)
"""What the cost would be under null transit."""
near = length_function("near", Point, Stops)
boards, alights = (Function(name, Trip, Stops, Point) for name in ("boards", "alights"))
closest = Function("closest", Point, Stops, Point)
costliest = Function("costliest", Group, Stops, Trip)

# The placement Y, the deviation T, and the ratio at stake.
Y, T = Const("Y", Stops), Const("T", Stops)
beta = z3.Real("beta")
content = Function("content", Trip, BoolSort())
"""The trip gains at most β from T."""
drawn = Function("drawn", End, Point, BoolSort())
"""The endpoint gains more than β from the stop."""
fans = Function("fans", Point, Crowd)
followers = Function("followers", Stops, Group)
gainers = Function("gainers", Stops, Group)

# Fans and followers again, where an endpoint also pays for the ride on to the stop that it wants.
access, gate = length_function("access", End, Point), Function("gate", End, Point, Point)
riding_fans = Function("riding_fans", Point, Crowd)
riding_followers = Function("riding_followers", Stops, Group)

# When T is the pair {t1, t2}: which way trips ride it.
t1, t2 = Const("t1", Point), Const("t2", Point)
forward = Function("forward", Trip, BoolSort())
"""Riding from t1 to t2 costs the trip no more than riding back."""
majority = Function("majority", Group, Group)
"""The members that ride the pair in the direction that more of the group does."""

UNMOVED = (
    *("walk", "ride", "null_transit", "candidate", "origin", "destination", "place"),
    *("quota", "has", "joined", "pair", "price", "in_group", "group_weight", "in_crowd"),
    *("crowd_weight", "cost", "near", "boards", "alights", "closest", "costliest"),
    *("T", "beta", "t1", "t2", "forward", "majority"),
    *("symmetric", "share", "capped", "free_cost"),
)
"""The symbols that do not depend on the placement."""

T_IS_A_PAIR = And(pair(t1, t2) == T, t1 != t2, candidate(t1), candidate(t2))


def a(trip: Term) -> Term:
    return place(origin(trip))


def b(trip: Term) -> Term:
    return place(destination(trip))


def via(trip: Term, board: Term, alight: Term) -> Length:
    return walk(a(trip), board) + ride(board, alight) + walk(b(trip), alight)


def is_empty(stops: Term) -> Term:
    return every(Point, lambda x: z3.Not(has(stops, x)))


def all_candidates(stops: Term) -> Term:
    return every(Point, lambda x: Implies(has(stops, x), candidate(x)))


def inside(smaller: Term, larger: Term) -> Term:
    return every(Point, lambda x: Implies(has(smaller, x), has(larger, x)))


def adds(larger: Term, smaller: Term, stop: Term) -> Term:
    """`larger` is `smaller` with one more stop."""
    same = every(Point, lambda x: has(larger, x) == Or(has(smaller, x), x == stop))
    return And(same, z3.Not(has(smaller, stop)))
