"""Definitions 1 to 3: the exact ratio by which a placement is unfair, with a witness.

A ratio is the least β ≥ 1 for which the property holds. For a fixed deviation T, the group
that gains most is the one that takes members by falling gain until it meets its quota. So the
ratio is the largest gain, over all T, of the member who completes that group.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations
from math import comb, floor
from typing import Literal, TypeAlias

from reference.cost import cost_work, costs, nearest
from reference.errors import InputError, require_feasible
from reference.instance import Instance, Problem, require_placement
from reference.number_text import NumberLike, rational
from reference.numbers import ONE, Number, gain
from reference.quota import level_at_quota

Audit: TypeAlias = Literal["jr", "core", "pf"]


@dataclass(frozen=True)
class Notion:
    """Who may deviate, and to how many stops.

    Members are trips, who count their costs, or `by_endpoints` endpoints, who count their walks.
    A quota of them may pick `size` stops. With no size they pick any number, for α·n/k each.
    """

    title: str
    by_endpoints: bool
    size: int | None

    @property
    def member(self) -> str:
        return "endpoint" if self.by_endpoints else "trip"

    @property
    def has_alpha(self) -> bool:
        return self.size is None

    def sizes(self, stops: int, k: int, alpha: Fraction) -> range:
        """The sizes that matter. By the triangle inequality, one stop helps no trip."""
        most = self.size or floor(k / alpha)
        return range(self.size or 2, min(stops, most) + 1)

    def quotas(self, size: int, alpha: Fraction) -> Fraction:
        """What a deviation to so many stops costs."""
        return alpha * size / 2 if self.has_alpha else ONE


NOTIONS: Mapping[Audit, Notion] = {
    "jr": Notion("JR", by_endpoints=False, size=2),
    "core": Notion("core", by_endpoints=False, size=None),
    "pf": Notion("PF", by_endpoints=True, size=1),
}


@dataclass(frozen=True)
class Witness:
    """Stops to deviate to, and all who gain at least the ratio by them.

    `members` numbers trips for JR and the core, and datapoints (endpoints) for PF.
    """

    stops: tuple[str, ...]
    members: tuple[int, ...]


@dataclass(frozen=True)
class Verdict:
    """An exact ratio. At 1 the placement is fair, and there is no witness."""

    ratio: Number
    witness: Witness | None


def weights(audit: Audit, problem: Problem) -> list[Fraction]:
    """The weight of each member: of each datapoint for PF, and otherwise of each trip."""
    if NOTIONS[audit].by_endpoints or not isinstance(problem, Instance):
        return [x.weight for x in problem.datapoints]
    return [trip.riders for trip in problem.trips]


def prices(audit: Audit, problem: Problem, stops: Collection[str]) -> Sequence[Number]:
    """What each member pays: its distance to the stops for PF, and otherwise its cost."""
    if NOTIONS[audit].by_endpoints or not isinstance(problem, Instance):
        return [nearest(problem, x.place, stops) for x in problem.datapoints]
    return costs(problem, stops)


def needed(audit: Audit, problem: Problem, size: int, alpha: Fraction = ONE) -> Fraction:
    """The weight that may deviate to so many stops: α·|T|·n/k in the core, or else a quota."""
    return NOTIONS[audit].quotas(size, alpha) * problem.quota


def _worst(audit: Audit, problem: Problem, stops: Iterable[str], alpha: Fraction = ONE) -> Verdict:
    notion, placement, work = NOTIONS[audit], require_placement(problem, stops), 0
    for size in (sizes := notion.sizes(len(problem.stops), problem.k, alpha)):
        work += comb(len(problem.stops), size) * _price_work(audit, problem, size)
        require_feasible(f"the {notion.title} audit", work)
    worst, old = Verdict(ONE, None), prices(audit, problem, placement)
    shares = weights(audit, problem)
    for deviation in chain.from_iterable(combinations(problem.stops, size) for size in sizes):
        gains = list(map(gain, old, prices(audit, problem, deviation)))
        better = [(x, weight) for x, weight in zip(gains, shares, strict=True) if x > worst.ratio]
        ratio = level_at_quota(
            better, needed(audit, problem, len(deviation), alpha), descending=True
        )
        if ratio is not None:
            members = tuple(i for i, x in enumerate(gains) if x >= ratio)
            worst = Verdict(ratio, Witness(deviation, members))
    return worst


def _price_work(audit: Audit, problem: Problem, size: int) -> int:
    if NOTIONS[audit].by_endpoints or not isinstance(problem, Instance):
        return len(problem.datapoints)
    return cost_work(problem, size)


def jr(instance: Instance, stops: Iterable[str]) -> Verdict:
    """The least β for which the stops give β-JR (Definition 1).

    No group of weight 2n/k then gains more than β, each, from a pair of stops. Takes time in
    proportion to pairs times trips. Raises `InputError` if the stops are no feasible placement.
    """
    return _worst("jr", instance, stops)


def require_alpha(alpha: NumberLike) -> Fraction:
    value = rational(alpha, "α")
    if value < 1:
        raise InputError(f"α must be at least 1, not {value}")
    return value


def core(instance: Instance, stops: Iterable[str], alpha: NumberLike = 2) -> Verdict:
    """The least β for which the stops are in the (α, β)-core (Definition 2).

    No group of weight α·|T|·n/k then gains more than β, each, from a set T of stops. Tries
    every T that all riders together could afford, and raises `TooLargeError` at once if those
    are too many.
    """
    return _worst("core", instance, stops, require_alpha(alpha))


def pf(problem: Problem, stops: Iterable[str]) -> Verdict:
    """The least ρ for which the stops are ρ-proportionally fair (Definition 3).

    No quota of datapoints is then more than ρ times nearer, each, to one other stop. Trips are
    audited in their induced clustering instance. Takes time in proportion to stops times
    datapoints. Raises `InputError` if the stops are no feasible placement.
    """
    return _worst("pf", problem, stops)


def verdict(
    audit: Audit, instance: Instance, stops: Iterable[str], alpha: NumberLike = 2
) -> Verdict:
    """The audit of that name. Only the core has an α."""
    return _worst(audit, instance, stops, require_alpha(alpha) if NOTIONS[audit].has_alpha else ONE)
