"""What a search is asked: a claim to break, and the instances to look among."""

from dataclasses import dataclass
from typing import NamedTuple

from counterexamples.target import Target
from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.line import Dictator, LineSweep
from reference.errors import InputError
from reference.numbers import Surd


class Size(NamedTuple):
    trips: int
    stops: int
    k: int


@dataclass(frozen=True)
class Space:
    """Any metric, or the `line`. Rides are free unless `transit`, each trip has one rider unless
    `weights`, and all distances are finite unless `islands`."""

    line: bool = False
    transit: bool = False
    weights: bool = False
    islands: bool = False

    def __post_init__(self) -> None:
        if self.line and self.islands:
            raise InputError("a line has no infinite distances, so it has no islands")


def has_encoding(target: Target) -> bool:
    """Whether Z3 can be asked about all of the target's algorithms."""
    for algorithm in target.algorithms:
        if not isinstance(algorithm, GC | ECA | Hybrid | Dictator | LineSweep):
            return False
        if isinstance(algorithm, ECA | Hybrid) and algorithm.loops != "recheck":
            return False
        if isinstance(algorithm, Hybrid) and isinstance(algorithm.lam, Surd):
            return False
    return True


def is_line_algorithm(algorithm: object) -> bool:
    return isinstance(algorithm, Dictator | LineSweep)
