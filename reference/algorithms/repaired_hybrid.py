"""A λ-Hybrid for which Theorem 4, Lemma 2 and Corollary 1 are true. The paper does not have it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from reference.algorithms.hybrid import Hybrid
from reference.cost import costs
from reference.instance import Instance
from reference.numbers import Number
from reference.offers import Offer, Prices, StopOpening, TripRetirement, reach

SLACK = Fraction(3, 2)


@dataclass(frozen=True, init=False)
class RepairedHybrid(Hybrid):
    """As `Hybrid`, with two changes.

    A trip that costs at most r only withdraws from paying for pairs. Its endpoints stay active
    for single stops, so none leaves without an open stop within r.

    An endpoint also pays early for a single stop within r/(3/2+λ), if its trip costs at most
    3r/2 once that stop is open. From λ = 1/2 up, λ·r reaches the stop no later.
    """

    def offers(self, instance: Instance, opened: tuple[str, ...]) -> Iterator[Offer]:
        for offer in super().offers(instance, opened):
            if isinstance(offer, TripRetirement):
                yield replace(offer, withdraws=True)
            elif isinstance(offer, StopOpening):
                early = _early_prices(instance, opened, offer.stop, self.lam)
                yield replace(offer, prices=tuple(map(min, offer.prices, early)))
            else:
                yield offer


def early_reach(lam: Number) -> Number:
    """How far an endpoint that pays early may be from the stop, as a multiple of r."""
    return 1 / (SLACK + lam)


def _early_prices(instance: Instance, opened: tuple[str, ...], stop: str, lam: Number) -> Prices:
    cost = costs(instance, (*opened, stop))
    reached = reach(instance, (stop,), early_reach(lam))
    return tuple(max(radius, cost[e // 2] / SLACK) for e, radius in enumerate(reached))
