"""Split a size into independent cases, each one Z3 query.

A case fixes the first algorithm's openings and the deviation. Stops are numbered in the order
in which those name them. A stop that neither names can be dropped without changing the run or
the violation, so a case has only the stops that it names, and serves every larger size too.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import ceil
from typing import Any

from counterexamples.certificates.target import Target
from counterexamples.search import line_runs, radius_runs
from counterexamples.search.formula import Truth
from counterexamples.search.guesses import NO_GUESS, Guess, guesses
from counterexamples.search.question import Size, Space
from counterexamples.search.radius_runs import Opening
from counterexamples.search.unknowns import Unknowns
from counterexamples.search.violations import any_violation, require_violation
from reference.algorithms.known import rule_of
from reference.algorithms.line import Dictator, LineSweep
from reference.algorithms.rules import Rule
from reference.errors import TooLargeError
from reference.runs import Algorithm

MAX_CASES = 20_000


@dataclass(frozen=True)
class Case:
    """With no `plan`, the openings are free. With no `deviation`, so is that."""

    size: Size
    plan: tuple[Opening, ...] | None = None
    deviation: tuple[int, ...] | None = None
    guess: Guess = NO_GUESS

    def __str__(self) -> str:
        return f"{tuple(self.size)} opens {self.plan} deviates {self.deviation} {self.guess}"


def cases(target: Target, space: Space, size: Size) -> list[Case]:
    """Cases that cover the size between them, the smallest first."""
    if not all(line_runs.applies(algorithm, size) for algorithm in target.algorithms):
        return []
    sizes = [x for x in target.sizes(size.stops, size.k) if target.affordable(x, size.k)]
    if not target.algorithms:
        shapes = [NO_GUESS] if space.line else [*guesses(size), NO_GUESS]
        return [Case(size, guess=x) for x in shapes if sizes and size.k < size.stops]
    if (rule := rule_of(target.algorithms[0])) is None:
        return [Case(size, None, tuple(range(count))) for count in sizes]
    spendable = (
        size.k if space.weights else 2 * size.trips // ceil(Fraction(2 * size.trips, size.k))
    )
    found: list[Case] = []
    for plan, opened in _plans(rule, size.stops, spendable):
        if len(found) > MAX_CASES:
            raise TooLargeError(
                f"{size.stops} stops and k = {size.k} have over {MAX_CASES:,} cases"
            )
        for count in sizes:
            for new in range(1, min(count, size.stops - opened) + 1):
                used = size if len(target.algorithms) > 1 else size._replace(stops=opened + new)
                for old in combinations(range(opened), count - new):
                    found.append(Case(used, plan, (*old, *range(opened, opened + new))))
    return sorted(found, key=lambda case: (case.size.stops, len(case.plan or ())))


def _plans(rule: Rule, stops: int, spendable: int) -> Iterator[tuple[tuple[Opening, ...], int]]:
    """Each order of openings, with its count of stops. An opening spends a quota for each stop."""
    pending: list[tuple[tuple[Opening, ...], int]] = [((), 0)]
    for plan, opened in pending:
        yield plan, opened
        offers: list[Opening] = [(opened,)] if rule.stop else []
        if rule.pair:
            offers += [(opened, opened + 1), *((old, opened) for old in range(opened))]
        spent = sum(map(len, plan))
        pending += [
            ((*plan, offer), offer[-1] + 1)
            for offer in offers
            if offer[-1] < stops - 1 and spent + len(offer) <= spendable
        ]


def unknowns(target: Target, space: Space, case: Case, ratio: Fraction) -> Unknowns:
    rules = filter(None, map(rule_of, target.algorithms))
    stretch = max([ratio + 1, *map(radius_runs.stretch, rules)])
    return Unknowns(case.size, space, stretch, case.guess)


def encode_run(
    x: Unknowns, algorithm: Algorithm[Any], plan: tuple[Opening, ...] | None
) -> list[Truth]:
    if rule := rule_of(algorithm):
        return radius_runs.encode(x, rule, plan)
    assert isinstance(algorithm, Dictator | LineSweep)
    return line_runs.encode(x, algorithm)


def encode(target: Target, space: Space, case: Case, ratio: Fraction) -> Unknowns:
    """The instances of the case that break the claim at `beta`, which is about `ratio`."""
    x = unknowns(target, space, case, ratio)
    for number, algorithm in enumerate(target.algorithms):
        opened = encode_run(x, algorithm, None if number else case.plan)
        if number or case.deviation is None:
            x.formula.require(any_violation(x, target, opened))
        else:
            require_violation(x, target, opened, case.deviation)
    if not target.algorithms:
        for placement in combinations(x.stops, min(case.size.k, case.size.stops)):
            if list(placement) == min(
                sorted(x.stop_at_turn(s, t) for s in placement) for t in x.turns
            ):
                x.formula.require(any_violation(x, target, [s in placement for s in x.stops]))
    return x
