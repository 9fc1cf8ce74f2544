"""A λ-Hybrid for which Lemma 2 and Corollary 1 are true. The paper does not have it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from reference.algorithms.hybrid import Hybrid
from reference.instance import Instance
from reference.offers import Offer, TripRetirement


@dataclass(frozen=True, init=False)
class RepairedHybrid(Hybrid):
    """As `Hybrid`, but a trip that costs at most r only withdraws from paying for pairs.

    Its endpoints stay active for single stops, so none leaves without an open stop within r.
    """

    def offers(self, instance: Instance, opened: tuple[str, ...]) -> Iterator[Offer]:
        for offer in super().offers(instance, opened):
            yield replace(offer, withdraws=True) if isinstance(offer, TripRetirement) else offer
