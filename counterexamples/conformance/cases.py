"""The suite: the paper's constructions and the seeded families, as tables of distances."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from random import Random

from counterexamples.catalogue import CATALOGUE
from counterexamples.conformance.families import FAMILIES, decimals, roots
from counterexamples.conformance.features import (
    FLAGS,
    Numbers,
    fits,
    flags_of,
    numbers_of,
    require_selection,
)
from counterexamples.conformance.matrices import denominator, rounded_up, tabulated
from reference.instance import Instance

__all__ = ["FLAGS", "Case", "Numbers", "cases"]

_ROUNDING = Fraction(10**5)
_CONSTRUCTIONS = (
    *("table2", "figure3", "remark1", "table4", "table5", "figure7", "figure8", "table7"),
    *("figure4", "figure10", "footnote5", "hybrid-small", "hybrid-zero", "hybrid-worst"),
    *("hybrid-no-walkers", "lone-walker", "hexagons", "clique", "transit-lower-bound"),
)
"""Named here, so that a new construction does not change the cases and vectors that users have."""

_SMALLER = {"figure4": {"z": 3}}
"""Parameters in place of a default whose ties take too long to search."""


@dataclass(frozen=True)
class Case:
    """An instance whose `walk` and `transit` are each a `Matrix`, and why it is in the suite."""

    id: str
    reason: str
    flags: frozenset[str]
    instance: Instance


def cases(*, numbers: Numbers, without: Collection[str] = (), seed: int = 0) -> list[Case]:
    """The cases within a class of numbers that have none of the flags in `without`.

    The list is the same in every process. Raises `InputError` for an unknown class or flag.
    """
    require_selection(numbers, without)
    return [case for case in _all(numbers, seed) if case.flags.isdisjoint(without)]


@lru_cache(maxsize=4)
def _all(numbers: Numbers, seed: int) -> tuple[Case, ...]:
    found = []
    for name, reason, given in _sources(numbers, seed):
        instance = tabulated(given)
        if numbers != "surd" and numbers_of(instance) == "surd":
            instance = rounded_up(instance, _ROUNDING)
            name, reason = f"{name}-rounded", f"{reason} Lengths are scaled and rounded up."
        elif numbers == "integer" and (unit := denominator(instance)) > 1:
            instance = rounded_up(instance, Fraction(unit))
            name, reason = f"{name}-scaled", f"{reason} Lengths are scaled to whole numbers."
        if fits(instance, numbers, ()):
            found.append(Case(name, reason, flags_of(instance), instance))
    return tuple(found)


def _sources(numbers: Numbers, seed: int) -> Iterator[tuple[str, str, Instance]]:
    pointless = {"integer": (decimals, roots), "rational": (roots,), "surd": ()}[numbers]
    # The families take turns, so that a fault shows early whichever of them finds it.
    for index in range(max(count for _, count in FAMILIES)):
        for family, count in FAMILIES:
            if index < count and family not in pointless:
                name = f"{family.__name__.replace('_', '-')}-{index}"
                yield name, family.__doc__ or "", family(Random(f"{seed}/{name}"))
    for name in _CONSTRUCTIONS:
        yield name, CATALOGUE[name].summary, CATALOGUE[name](**_SMALLER.get(name, {}))
