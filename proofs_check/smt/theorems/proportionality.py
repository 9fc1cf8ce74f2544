"""Proportional fairness bounds the core (Theorem 1)."""

from collections.abc import Callable, Sequence

from z3 import And, Implies, Not, Or

from proofs_check.smt.laws import model
from proofs_check.smt.laws.symbols import *
from proofs_check.smt.logic.formulas import Term, every, some
from proofs_check.smt.logic.kernel import Fact, Law, Proof, Theorem, theorem
from proofs_check.smt.theorems.costs import routes, two_walks


@theorem(
    "under null transit, a trip that gains more than β from T has an end drawn to a stop of T",
    [And(beta >= 1, null_transit)],
    Or(content(i), in_group(followers(T), i)),
)
def follows(proof: Proof) -> Fact:
    board, alight = routes(i, T)
    drawn_there = proof.show(
        "if it rides and neither end is drawn to its stop, it gains at most β",
        Or(
            content(i),
            And(
                has(T, board),
                has(T, alight),
                Or(drawn(origin(i), board), drawn(destination(i), alight)),
            ),
        ),
        *proof.premises,
        model.CONTENT,
        model.COST_ATTAINED(A=T),
        model.COST_AT_MOST(A=Y),
        model.NOT_NEGATIVE(A=T),
        model.RIDES(p=board, q=alight),
        model.DRAWN(e=origin(i), p=board),
        model.DRAWN(e=destination(i), p=alight),
        two_walks.law(A=Y),
    )
    given = drawn_there, model.FOLLOWERS(A=T), model.FANS.for_all("e p")
    return proof.show("so it is a follower of T", follows.conclusion, *given)


def core_at_two(
    text: str,
    premises: Sequence[Term],
    rule: Theorem,
    fans: Callable[[Term], Term],
    followers: Callable[[Term], Term],
    law: Law,
) -> Theorem:
    """The count of Theorem 1. By `rule`, who gains from T follows it, as `law` defines that."""
    few = every(Point, lambda x: Implies(candidate(x), crowd_weight(fans(x)) < quota))

    def few_followers(stops: Term) -> Term:
        weight = group_weight(followers(stops))
        fewer = And(weight <= price(stops), Or(is_empty(stops), weight < price(stops)))
        return Implies(And(few, all_candidates(stops)), fewer)

    @theorem(
        "if no stop has a quota of fans, a set's followers weigh less than a quota for each stop",
        [],
        few_followers(B),
    )
    def counted(proof: Proof) -> Fact:
        members = law.for_all("i"), law.for_all("i", A=B)
        none = proof.show(
            "no stops have no followers",
            group_weight(followers(B)) == 0,
            members[1],
            model.WEIGHED(S=followers(B)),
            case=is_empty(B),
        )
        more = proof.show(
            "one more stop adds at most its fans",
            group_weight(followers(A)) <= group_weight(followers(B)) + crowd_weight(fans(s)),
            *members,
            model.COVER(S=followers(A), R=followers(B), E=fans(s)),
            case=adds(A, B, s),
        )
        given = none, more, model.PRICE
        return proof.induction(
            "the bound holds", model.GROWING, lambda x: few_followers(*x), *given
        )

    def argument(proof: Proof) -> Fact:
        return proof.show(
            "a group that all gain more than β is part of T's followers, who cannot afford T",
            CORE,
            *proof.premises,
            rule.law.for_all("i"),
            counted.law(B=T),
            model.PART(R=followers(T)),
        )

    return Theorem(text, [*premises, few], CORE, argument)


CORE = Implies(
    And(all_candidates(T), Not(is_empty(T)), group_weight(S) >= price(T)),
    some(Trip, lambda x: And(in_group(S, x), content(x))),
)
"""Definition 2 at α = 2."""

pf_bounds_core = core_at_two(
    "under null transit, a β-PF placement is in the (2, β)-core",
    follows.premises,
    follows,
    fans,
    followers,
    model.FOLLOWERS,
)
