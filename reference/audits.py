"""Definitions 1 to 3: the exact ratio by which a placement is unfair, with a witness.

A ratio is the least β ≥ 1 for which the property holds. For a fixed deviation T, the group
that gains most is the one that takes members by falling gain until it meets its quota. So the
ratio is the largest gain, over all T, of the member who completes that group.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations
from math import comb, floor

from reference.cost import cost_work, costs, nearest
from reference.errors import InputError, require_feasible
from reference.instance import Instance, Problem, require_placement
from reference.number_text import NumberLike, rational
from reference.numbers import ONE, Number, gain
from reference.quota import level_at_quota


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


def _worst(
    placement: tuple[str, ...],
    deviations: Iterable[tuple[str, ...]],
    costs_of: Callable[[tuple[str, ...]], Sequence[Number]],
    weights: Sequence[Fraction],
    quota_per_stop: Fraction,
) -> Verdict:
    worst, old = Verdict(ONE, None), costs_of(placement)
    for stops in deviations:
        gains = list(map(gain, old, costs_of(stops)))
        better = [(x, weight) for x, weight in zip(gains, weights, strict=True) if x > worst.ratio]
        ratio = level_at_quota(better, quota_per_stop * len(stops), descending=True)
        if ratio is not None:
            members = tuple(i for i, x in enumerate(gains) if x >= ratio)
            worst = Verdict(ratio, Witness(stops, members))
    return worst


def _worst_for_trips(
    instance: Instance, stops: Iterable[str], sizes: range, alpha: Fraction, task: str
) -> Verdict:
    placement, work = require_placement(instance, stops), 0
    for size in sizes:
        work += comb(len(instance.stops), size) * cost_work(instance, size)
        require_feasible(task, work)
    return _worst(
        placement,
        chain.from_iterable(combinations(instance.stops, size) for size in sizes),
        lambda deviation: costs(instance, deviation),
        [trip.riders for trip in instance.trips],
        alpha * instance.riders / instance.k,
    )


def jr(instance: Instance, stops: Iterable[str]) -> Verdict:
    """The least β for which the stops give β-JR (Definition 1).

    No group of weight 2n/k then gains more than β, each, from a pair of stops. Takes time in
    proportion to pairs times trips. Raises `InputError` if the stops are no feasible placement.
    """
    return _worst_for_trips(instance, stops, range(2, 3), ONE, "the JR audit")


def require_alpha(alpha: NumberLike) -> Fraction:
    value = rational(alpha, "α")
    if value < 1:
        raise InputError(f"α must be at least 1, not {value}")
    return value


def core(instance: Instance, stops: Iterable[str], alpha: NumberLike = 2) -> Verdict:
    """The least β for which the stops are in the (α, β)-core (Definition 2).

    No group of weight α·|T|·n/k then gains more than β, each, from a set T of stops. Tries
    every T that all riders together could afford, and raises `TooLargeError` at once if those
    are too many. A single stop helps nobody, by the triangle inequality.
    """
    factor = require_alpha(alpha)
    sizes = range(2, min(len(instance.stops), floor(instance.k / factor)) + 1)
    return _worst_for_trips(instance, stops, sizes, factor, "the core audit")


def pf(problem: Problem, stops: Iterable[str]) -> Verdict:
    """The least ρ for which the stops are ρ-proportionally fair (Definition 3).

    No quota of datapoints is then more than ρ times nearer, each, to one other stop. Trips are
    audited in their induced clustering instance. Takes time in proportion to stops times
    datapoints. Raises `InputError` if the stops are no feasible placement.
    """
    require_feasible("the PF audit", len(problem.stops) * len(problem.datapoints))
    return _worst(
        require_placement(problem, stops),
        combinations(problem.stops, 1),
        lambda deviation: [nearest(problem, x.place, deviation) for x in problem.datapoints],
        [x.weight for x in problem.datapoints],
        problem.quota,
    )
