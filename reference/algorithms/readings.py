"""The choices that the paper's text leaves open for ECA and Hybrid."""

from dataclasses import dataclass
from typing import get_args

from reference.errors import InputError
from reference.offers import PairRule
from reference.schedule import Loops


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read Algorithms 2 and 3, or any rule.

    `pair_rule` prices a pair T at c(Y ∪ T) as the pseudocode does (`joint`), or at c(T) as the
    prose does (`alone`). `loops` checks for retirement after every opening (`recheck`), or once
    for each pass through the loops (`printed`).
    """

    pair_rule: PairRule = "joint"
    loops: Loops = "recheck"

    def __post_init__(self) -> None:
        for name, value, allowed in (
            ("pair_rule", self.pair_rule, get_args(PairRule)),
            ("loops", self.loops, get_args(Loops)),
        ):
            if value not in allowed:
                raise InputError(f"{name} must be {' or '.join(map(repr, allowed))}, not {value!r}")


READINGS = tuple(
    Reading(pair_rule=pair_rule, loops=loops)
    for loops in get_args(Loops)
    for pair_rule in get_args(PairRule)
)
