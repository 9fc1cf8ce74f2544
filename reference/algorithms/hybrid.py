"""Algorithm 3: λ-Hybrid."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from reference.algorithms.readings import Reading
from reference.cost import costs
from reference.errors import InputError
from reference.instance import Instance
from reference.moves import State, Step
from reference.number_text import NumberLike, number
from reference.numbers import Number
from reference.offers import (
    EndpointRetirement,
    Offer,
    PairRule,
    StopOpening,
    TripRetirement,
    closed_stops,
    pair_openings,
    reach,
    require_pair_rounds,
)
from reference.schedule import Loops, steps_to_next_opening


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

    def offers(self, instance: Instance, opened: tuple[str, ...]) -> Iterator[Offer]:
        yield TripRetirement(costs(instance, opened))  # lines 5-6
        yield EndpointRetirement(reach(instance, opened, self.lam))  # lines 5-6
        yield from pair_openings(instance, opened, self.pair_rule)  # lines 7-9
        for stop in closed_stops(instance, opened):  # lines 10-12
            yield StopOpening(stop, instance.quota, reach(instance, (*opened, stop), self.lam))

    def steps(self, instance: Instance, state: State, /) -> list[Step]:
        require_pair_rounds(instance, self.pair_rule)
        return steps_to_next_opening(self.offers(instance, state.opened), state, self.loops)
