"""Algorithm 3: λ-Hybrid."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from reference.algorithms.readings import Reading
from reference.algorithms.rules import Rule, advance, variant
from reference.errors import InputError
from reference.instance import Instance
from reference.moves import State, Step
from reference.number_text import NumberLike, number
from reference.numbers import Number
from reference.offers import Offer, PairRule
from reference.schedule import Loops

_RULE = Rule(
    trip_leaves="cost",  # lines 5-6
    end_leaves="near/lam",  # lines 5-6
    pair="cost",  # lines 7-9
    stop="near/lam",  # lines 10-12
    parameters={"lam": "1/2"},
)


@dataclass(frozen=True, init=False)
class Hybrid(Reading):
    """Run ECA with cost radius r beside Greedy Capture with distance radius λ·r."""

    lam: Number

    def __init__(
        self,
        lam: NumberLike = Fraction(1, 2),
        *,
        pair_rule: PairRule = "joint",
        loops: Loops = "recheck",
    ) -> None:
        super().__init__(pair_rule=pair_rule, loops=loops)
        vars(self).update(lam=number(lam))
        if not 0 <= self.lam <= 1:
            raise InputError(f"λ must be between 0 and 1, not {self.lam}")

    @property
    def rule(self) -> Rule:
        return variant(_RULE, self, lam=self.lam)

    def offers(self, instance: Instance, opened: tuple[str, ...]) -> Iterator[Offer]:
        # Line 10 counts the open stops too, which changes a run only under the printed loops.
        printed = Reading(pair_rule=self.pair_rule, loops="printed")
        return variant(self.rule, printed).offers(instance, opened)

    def steps(self, instance: Instance, state: State, /) -> list[Step]:
        return advance(self.rule, self.offers(instance, state.opened), instance, state)
