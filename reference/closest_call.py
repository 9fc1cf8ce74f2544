"""What a ratio of 1 leaves unsaid: whether the test could fail at all, and how near it came."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import comb

from reference.audits import NOTIONS, Audit, needed
from reference.cost import cost_work, costs
from reference.errors import require_feasible
from reference.instance import Instance
from reference.numbers import ONE, ZERO


@dataclass(frozen=True)
class ClosestCall:
    """The pair from which the most riders would gain, their trips, and their share of a quota.

    If nobody would gain from any pair, there are no `stops`.
    """

    stops: tuple[str, ...]
    members: tuple[int, ...]
    share: Fraction


def why_empty(
    audit: Audit, instance: Instance, stops: Collection[str], alpha: Fraction = ONE
) -> str | None:
    """Why no placement of this size could fail the audit, or None if the test is a real one."""
    if len(set(stops)) == len(instance.stops):
        return "no candidate is closed"
    if NOTIONS[audit].by_endpoints:
        return None
    if len(instance.stops) < 2:
        return "there is no pair of candidates"
    if needed(audit, instance, 2, alpha) > instance.riders:
        return "no group could afford a pair"
    return None


def closest_call(instance: Instance, stops: Collection[str]) -> ClosestCall:
    """The first such pair in the order of the stops. JR holds just if the share is below 1."""
    require_feasible("the closest call", comb(len(instance.stops), 2) * cost_work(instance, 2))
    old, best = costs(instance, stops), ClosestCall((), (), ZERO)
    for pair in combinations(instance.stops, 2):
        members = tuple(i for i, new in enumerate(costs(instance, pair)) if new < old[i])
        share = sum((instance.trips[i].riders for i in members), ZERO) / instance.quota
        if share > best.share:
            best = ClosestCall(pair, members, share)
    return best
