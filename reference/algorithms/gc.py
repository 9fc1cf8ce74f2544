"""Algorithm 1: Greedy Capture."""

from collections.abc import Iterator
from dataclasses import dataclass

from reference.algorithms.rules import Rule, advance
from reference.instance import Problem
from reference.moves import State, Step
from reference.offers import Offer

_RULE = Rule(
    end_leaves="near",  # lines 6-7
    stop="near",  # lines 8-10
)


@dataclass(frozen=True)
class GC:
    """Grow a ball around each stop, and open a stop whose ball holds a quota of active weight.

    On trips this is GC-TrSP, which sees only their endpoints. On a clustering instance it is
    the Greedy Capture of Chen, Fain, Lyu and Munagala (2019).
    """

    @property
    def rule(self) -> Rule:
        return _RULE

    def offers(self, problem: Problem, opened: tuple[str, ...]) -> Iterator[Offer]:
        return self.rule.offers(problem, opened)

    def steps(self, problem: Problem, state: State, /) -> list[Step]:
        return advance(self.rule, self.offers(problem, state.opened), problem, state)
