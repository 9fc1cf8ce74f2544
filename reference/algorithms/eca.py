"""Algorithm 2: the Expanding Cost Algorithm."""

from collections.abc import Iterator
from dataclasses import dataclass

from reference.algorithms.readings import Reading
from reference.cost import costs
from reference.instance import Instance
from reference.moves import State, Step
from reference.offers import Offer, TripRetirement, pair_openings, require_pair_rounds
from reference.schedule import steps_to_next_opening


@dataclass(frozen=True, kw_only=True)
class ECA(Reading):
    """Raise a cost radius, and open a pair that brings a quota of active trips within it."""

    def offers(self, instance: Instance, opened: tuple[str, ...]) -> Iterator[Offer]:
        yield TripRetirement(costs(instance, opened))  # lines 4-5
        yield from pair_openings(instance, opened, self.pair_rule)  # lines 6-8

    def steps(self, instance: Instance, state: State, /) -> list[Step]:
        require_pair_rounds(instance, self.pair_rule)
        return steps_to_next_opening(self.offers(instance, state.opened), state, self.loops)
