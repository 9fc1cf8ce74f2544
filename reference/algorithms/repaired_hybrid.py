"""A λ-Hybrid for which Theorem 4, Lemma 2 and Corollary 1 are true. The paper does not have it."""

from dataclasses import dataclass
from fractions import Fraction

from reference.algorithms.hybrid import Hybrid
from reference.algorithms.rules import Rule, variant
from reference.numbers import Number

SLACK = Fraction(3, 2)

_RULE = Rule(
    trip_leaves="cost",
    withdraws=True,
    end_leaves="near/lam",
    pair="cost",
    stop="min(near/lam, max(near*(slack+lam), cost/slack))",
    parameters={"lam": "1/2", "slack": SLACK},
)


@dataclass(frozen=True, init=False)
class RepairedHybrid(Hybrid):
    """As `Hybrid`, with two changes.

    A trip that costs at most r only withdraws from paying for pairs. Its endpoints stay active
    for single stops, so none leaves without an open stop within r.

    An endpoint also pays early for a single stop within r/(3/2+λ), if its trip costs at most
    3r/2 once that stop is open. From λ = 1/2 up, λ·r reaches the stop no later.
    """

    @property
    def rule(self) -> Rule:
        return variant(_RULE, self, lam=self.lam)


def early_reach(lam: Number) -> Number:
    """How far an endpoint that pays early may be from the stop, as a multiple of r."""
    return 1 / (SLACK + lam)
