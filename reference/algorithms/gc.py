"""Algorithm 1: Greedy Capture."""

from collections.abc import Iterator
from dataclasses import dataclass

from reference.instance import Problem
from reference.moves import State, Step
from reference.offers import (
    EndpointRetirement,
    Offer,
    StopOpening,
    closed_stops,
    reach,
    require_stop_rounds,
)
from reference.schedule import steps_to_next_opening


@dataclass(frozen=True)
class GC:
    """Grow a ball around each stop, and open a stop whose ball holds a quota of active weight.

    On trips this is GC-TrSP, which sees only their endpoints. On a clustering instance it is
    the Greedy Capture of Chen, Fain, Lyu and Munagala (2019).
    """

    def offers(self, problem: Problem, opened: tuple[str, ...]) -> Iterator[Offer]:
        yield EndpointRetirement(reach(problem, opened))  # lines 6-7
        for stop in closed_stops(problem, opened):  # lines 8-10
            yield StopOpening(stop, problem.quota, reach(problem, (stop,)))

    def steps(self, problem: Problem, state: State, /) -> list[Step]:
        require_stop_rounds(problem)
        return steps_to_next_opening(self.offers(problem, state.opened), state, "recheck")
