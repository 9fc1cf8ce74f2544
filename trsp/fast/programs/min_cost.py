"""The least total cost: a good placement, a lower bound, and CP-SAT for the gap between them."""

from contextlib import suppress
from dataclasses import dataclass

from reference.numbers import Number
from trsp.fast.programs.deadline import Deadline, OutOfTimeError
from trsp.fast.programs.pricing import prices
from trsp.fast.programs.relaxation import bounds
from trsp.fast.programs.swapping import greedy, improve
from trsp.fast.scaled import Scaled


@dataclass(frozen=True)
class CostResult:
    """A placement, its exact cost, and a cost that none is below. If equal, it is optimal."""

    stops: tuple[int, ...]
    cost: Number
    lower: Number


def min_cost(scaled: Scaled, k: int, seconds: float | None) -> CostResult:
    """The cheapest placement that spends the budget, or the best found in the time.

    Of several cheapest placements it need not be the reference's. A gap remains, even with no
    time limit, if too many routes are left for a model. Raises `NotApplicableError`
    if the totals would overflow 64 bits.
    """
    deadline, size = Deadline.after(seconds), min(k, len(scaled.stops))
    if size < 2 or size == len(scaled.stops):
        cost = scaled.total_cost(range(size))
        return CostResult(tuple(range(size)), cost, cost)
    priced = prices(scaled, size)
    stops = improve(priced, greedy(priced, size, deadline.share(0.6)), deadline.share(0.4))
    relaxing, tried = deadline.share(0.8), set()
    for bound in bounds(priced, stops, relaxing):
        if (start := frozenset(bound.stops)) not in tried:
            tried.add(start)
            other = improve(priced, bound.stops, relaxing.share(0.2))
            stops = min(stops, other, key=priced.total)
        target = min(priced.total(stops), priced.stranded)
        if bound.total >= target:
            break
    lower = bound.total
    if lower < target and not deadline.passed:
        from trsp.fast.programs.routing import cheaper  # OR-Tools is slow to load.

        with suppress(OutOfTimeError):
            found, proven = cheaper(priced, bound, target, deadline)
            stops, lower = found or stops, max(lower, proven)
    if lower > priced.total(stops):
        raise AssertionError(f"the stops {stops} cost less than the lower bound")
    return CostResult(tuple(sorted(stops)), scaled.total_cost(stops), priced.number(lower))
