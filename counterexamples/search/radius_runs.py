"""The valid runs of GC, ECA and Hybrid as constraints, one phase for each opening.

Within a phase the open stops stay the same, so each trip and endpoint has a radius at which it
would leave. An opening is due while a quota is past its price and has not yet left. Retirements
therefore need no order of their own.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple, TypeAlias

from counterexamples.search.formula import (
    Options,
    Term,
    Truth,
    at_least,
    both,
    either,
    implies,
    no,
    times,
)
from counterexamples.search.unknowns import ZERO, Unknowns
from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.repaired_hybrid import SLACK, RepairedHybrid

Opening: TypeAlias = tuple[int, ...]
"""One stop, or a pair in rising order."""


class _Buyer(NamedTuple):
    """A trip or an endpoint, and when it would leave by retiring."""

    active: Truth
    leaves: Term


def encode(
    x: Unknowns, algorithm: GC | ECA | Hybrid, plan: Sequence[Opening] | None
) -> list[Truth]:
    """Require a valid run, with the plan's openings or with any. Gives the stops that it opens."""
    run = _Run(x, algorithm)
    offers: list[Opening] = [(s,) for s in x.stops if run.lam is not None] + [
        pair for pair in combinations(x.stops, 2) if run.by_cost
    ]
    for phase in range(min(x.size.stops, x.size.k) if plan is None else len(plan)):
        chosen = {o: x.formula.boolean() if plan is None else o == plan[phase] for o in offers}
        x.formula.require(no(at_least(2, list(chosen.values()))))
        run.phase(chosen)
    run.phase(dict.fromkeys(offers, False))
    return run.opened


class _Run:
    def __init__(self, x: Unknowns, algorithm: GC | ECA | Hybrid) -> None:
        self.x, self.f = x, x.formula
        self.by_cost = not isinstance(algorithm, GC)
        self.joint = not isinstance(algorithm, GC) and algorithm.pair_rule == "joint"
        self.lam: Fraction | None = Fraction(1) if isinstance(algorithm, GC) else None
        if isinstance(algorithm, Hybrid):
            assert isinstance(algorithm.lam, Fraction)
            self.lam = algorithm.lam
        self.repaired = isinstance(algorithm, RepairedHybrid)
        self.opened: list[Truth] = [False] * x.size.stops
        self.active: list[Truth] = [True] * len(x.ends)
        self.radius = ZERO

    def phase(self, chosen: dict[Opening, Truth]) -> None:
        """Go on to the chosen opening, or to the end of the run if none is chosen."""
        x, f = self.x, self.f
        moves = f.named(either(*chosen.values()))
        single = f.named(either(*(on for offer, on in chosen.items() if len(offer) == 1)))
        then = x.horizon if moves is False else f.real()
        f.require(implies(moves, both(f.at_most(self.radius, then), f.below(then, x.horizon))))
        f.require(implies(no(moves), f.equal(then, x.horizon)))
        trips, ends = self._buyers()
        stays = [both(end.active, f.below(then, end.leaves)) for end in ends]
        for offer, on in chosen.items():
            closed = no(both(*(self.opened[s] for s in offer)))
            f.require(implies(on, closed))
            if closed is False:
                continue
            buyers, prices = (trips if len(offer) == 2 else ends), list(self._prices(offer))
            f.require(implies(closed, self._not_due_before(then, buyers, prices)))
            yields = both(closed, single, len(offer) == 2)
            if on is False and yields is False:
                continue
            payers = [
                f.named(
                    both(
                        active,
                        f.below(then, leaves),
                        either(*(both(c, f.at_most(p, then)) for c, p in price)),
                    )
                )
                for (active, leaves), price in zip(buyers, prices, strict=True)
            ]
            f.require(implies(on, x.enough(payers)), implies(yields, no(x.enough(payers))))
            stays = [both(stays[e], no(both(on, payers[e // len(offer)]))) for e in x.ends]
        self.opened = [
            f.named(either(self.opened[s], *(on for offer, on in chosen.items() if s in offer)))
            for s in x.stops
        ]
        self.active, self.radius = list(map(f.named, stays)), then

    def _buyers(self) -> tuple[list[_Buyer], list[_Buyer]]:
        x, f = self.x, self.f
        reached = [
            x.horizon if self.lam is None else x.reach(x.near(e, self.opened), self.lam)
            for e in x.ends
        ]
        if not self.by_cost:
            return [], list(map(_Buyer, self.active, reached))
        trips, ends = [], []
        for i in x.trips:
            cost, own = x.cost(i, self.opened), reached[2 * i : 2 * i + 2]
            whole = (
                self.active[2 * i]
                if self.lam is None
                else f.named(both(*self.active[2 * i : 2 * i + 2]))
            )
            sooner = [radius for radius in own if radius != x.horizon]
            trips.append(_Buyer(whole, f.least([(True, radius) for radius in (cost, *sooner)])))
            first = either(
                f.at_most(cost, self.radius), both(*(f.at_most(cost, radius) for radius in sooner))
            )
            by_cost = True if self.lam is None else f.named(both(whole, first, not self.repaired))
            ends += [
                _Buyer(self.active[e], f.choose(by_cost, cost, reached[e]))
                for e in (2 * i, 2 * i + 1)
            ]
        return trips, ends

    def _prices(self, offer: Opening) -> Iterator[Options]:
        """Each buyer's price. What the open stops alone offer is left out: by then it has left."""
        x = self.x
        if len(offer) == 1:
            assert self.lam is not None
            for e in x.ends:
                yield [(True, x.reach(x.gap[e][offer[0]], self.lam)), *self._early(e, offer[0])]
            return
        usable = [s in offer or (self.joint and self.opened[s]) for s in x.stops]
        for i in x.trips:
            old = {term for on, term in x.routes(i, self.opened) if on is True}
            yield [
                (on, term)
                for on, term in x.routes(i, usable)
                if on is not False and term not in old
            ]

    def _early(self, end: int, stop: int) -> Options:
        """The price at which the repaired Hybrid lets an endpoint pay early, if that can matter."""
        x, f = self.x, self.f
        if not (self.repaired and self.lam is not None and self.lam * (SLACK + self.lam) < 1):
            return []
        cost = x.cost(end // 2, [s == stop or self.opened[s] for s in x.stops])
        close, cheap = times(SLACK + self.lam, x.gap[end][stop]), times(1 / SLACK, cost)
        return [(f.below(cost, x.horizon), f.choose(f.at_most(close, cheap), cheap, close))]

    def _not_due_before(self, then: Term, buyers: list[_Buyer], prices: list[Options]) -> Truth:
        """Weight within reach peaks just before someone leaves, or just before the phase ends."""
        f = self.f

        def quota_just_before(radius: Term, inclusive: bool) -> Truth:
            remains = f.at_most if inclusive else f.below
            members = [
                both(
                    active,
                    remains(radius, leaves),
                    either(*(both(c, f.below(p, radius)) for c, p in price)),
                )
                for (active, leaves), price in zip(buyers, prices, strict=True)
            ]
            return both(f.below(self.radius, radius), self.x.enough(members))

        peaks = [
            both(active, f.at_most(leaves, then), quota_just_before(leaves, True))
            for active, leaves in dict.fromkeys(buyers)
        ]
        return no(either(*peaks, quota_just_before(then, False)))
