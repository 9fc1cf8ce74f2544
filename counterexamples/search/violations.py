"""That a placement breaks a claim, as constraints."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from counterexamples.certificates.target import Target
from counterexamples.search.formula import Term, Truth, either, implies
from counterexamples.search.unknowns import Unknowns


def _old_costs(x: Unknowns, target: Target, opened: Sequence[Truth]) -> list[Term]:
    if target.notion.by_endpoints:
        return [x.near(e, opened, exact=False) for e in x.ends]
    return [x.cost(i, opened, exact=False) for i in x.trips]


def _gains(
    x: Unknowns, old: Sequence[Term], deviation: Sequence[int], *, forward: bool = False
) -> Iterator[Truth]:
    for member, cost in enumerate(old):
        if len(deviation) == 1:
            new = [x.gap[member][deviation[0]]]
        else:
            rides = x.routes(member, [s in deviation for s in x.stops])
            new = [x.route(member, *deviation)] if forward else [ride for on, ride in rides if on]
        yield either(*(x.formula.gain(cost, term) for term in new))


def any_violation(x: Unknowns, target: Target, opened: Sequence[Truth]) -> Truth:
    old = _old_costs(x, target, opened)
    return either(
        *(
            x.enough(list(_gains(x, old, deviation)), target.quotas(size))
            for size in target.sizes(x.size.stops, x.size.k)
            for deviation in combinations(x.stops, size)
            if not all(opened[s] is True for s in deviation)
        )
    )


def require_violation(
    x: Unknowns, target: Target, opened: Sequence[Truth], deviation: Sequence[int]
) -> None:
    """A violation by these stops. Use this once in a formula.

    Trips can be renumbered, so the group comes first. Unless rides are one-way they can be
    reversed too, so its members all ride a pair the same way, or are origins if they can be.
    """
    f, old = x.formula, _old_costs(x, target, opened)
    members = [f.boolean() for _ in old]
    gains = _gains(x, old, deviation, forward=len(deviation) == 2 and not x.space.one_way)
    f.require(x.enough(members, target.quotas(len(deviation))), *map(implies, members, gains))
    rows = [members[::2], members[1::2]] if target.notion.by_endpoints else [members]
    if x.space.one_way and len(rows) > 1:
        return
    for row in rows:
        f.require(*(implies(later, earlier) for earlier, later in pairwise(row)))
    f.require(*map(implies, rows[-1], rows[0]))
