"""What a move opens and spends, as laws between one state of a run and the next.

They say nothing of the order among moves at one radius, so they cover every tie-break and
both loop orders. GC is `by_distance` with λ = 1, ECA is `by_cost`, and Hybrid is both.
"""

from typing import NamedTuple

import z3
from z3 import And, If, Implies, Not, Or

from proofs_check.smt.laws.symbols import *
from proofs_check.smt.laws.traces import move_cases, run_chains
from proofs_check.smt.logic.formulas import Term, every, some
from proofs_check.smt.logic.meaning import World

by_cost, by_distance, fractional, joint = z3.Bools("by_cost by_distance fractional joint")
connected, repaired = z3.Bools("connected repaired")
lam, n, k, stops = z3.Reals("lam n k stops")

initial, ended, pair_opens, stop_opens = z3.Bools("initial ended pair_opens stop_opens")
bought, payers = z3.Const("bought", Stops), z3.Const("payers", Group)
paid = z3.Real("paid")


class State(NamedTuple):
    """The open stops and their number, the weight of the active endpoints, and the radius."""

    Y: Term
    opened: Term
    left: Term
    radius: Term


def _state(suffix: str) -> State:
    numbers = (z3.Real(name + suffix) for name in ("opened", "left", "radius"))
    return State(z3.Const("Y" + suffix, Stops), *numbers)


NOW, NEXT = _state(""), _state("_next")


def usable(offer: Term) -> Term:
    """The stops at which a pair is priced, under either pair rule."""
    return If(joint, joined(Y, offer), offer)


_ALGORITHM = ("by_cost", "by_distance", "fractional", "repaired", "joint")
MOVES = World("a move", move_cases, 4000, words=[*_ALGORITHM, "opened"])
law = MOVES.law

START = law(
    "a run starts with no stop open and every endpoint active",
    Implies(initial, And(is_empty(Y), NOW.opened == 0, NOW.left == 2 * n)),
)
RUN = MOVES.order(
    "a run goes from its start to each of its states, move by move",
    NOW,
    NEXT,
    starts=initial,
    goes_on=Not(ended),
    fixed=[*UNMOVED, *_ALGORITHM, "lam", "n", "k", "stops", "connected"],
    chains=run_chains,
    laws=[START],
)

OPENS = law(
    "a move adds the stops that it opens, and closes none",
    And(
        has(NEXT.Y, p) == Or(has(Y, p), has(bought, p)),
        Implies(
            has(bought, p),
            Or(And(by_cost, pair_opens), And(Or(by_distance, fractional), stop_opens)),
        ),
    ),
)
CANDIDATES = law("only candidates open", Implies(has(bought, p), candidate(p)))
PAYERS = law(
    "a pair opens only for a quota of trips that it brings within the radius",
    Implies(
        pair_opens,
        And(
            group_weight(payers) >= quota,
            some(Point, lambda x: some(Point, lambda y: bought == pair(x, y))),
            every(
                Trip, lambda x: Implies(in_group(payers, x), cost(x, usable(bought)) <= NEXT.radius)
            ),
        ),
    ),
)

SHARES = law("k quotas are the weight of all endpoints", And(k * quota == 2 * n, k >= 1, n > 0))
SPENDS = law(
    "a pair is paid by both ends of a quota of trips, and a stop by a quota of endpoints",
    And(
        NOW.left >= 0,
        Or(
            And(NEXT.opened == NOW.opened, NEXT.left <= NOW.left),
            And(
                NEXT.opened <= NOW.opened + 2,
                NEXT.left == NOW.left - 2 * group_weight(payers),
                group_weight(payers) >= quota,
            ),
            And(NEXT.opened == NOW.opened + 1, NEXT.left == NOW.left - paid, paid >= quota),
        ),
    ),
)
FRACTIONAL = law(
    "fractional GC takes just one quota for a stop, and goes on while a quota can reach one",
    Implies(
        fractional,
        If(
            ended,
            Or(Not(connected), NOW.left < quota, NOW.opened == stops),
            And(NEXT.opened == NOW.opened + 1, NEXT.left == NOW.left - quota),
        ),
    ),
)
