"""Spend the rest of the budget greedily on total cost.

A further stop never raises a rider's cost, so this keeps every guarantee.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import comb

from reference.cost import cost_work, costs
from reference.errors import require_feasible
from reference.instance import Instance, require_placement
from reference.numbers import INF, ZERO, Number, total


def _burden(instance: Instance, stops: Sequence[str]) -> tuple[Fraction, Number]:
    """The riders whose cost is infinite, and the total cost of the others."""
    paid = list(zip(instance.trips, costs(instance, stops), strict=True))
    stranded = sum((trip.riders for trip, cost in paid if cost == INF), ZERO)
    return stranded, total(trip.riders * cost for trip, cost in paid if cost < INF)


def fill(instance: Instance, stops: Sequence[str]) -> tuple[str, ...]:
    """The stops, and after them those that are added, one or two at a time.

    Each step adds what lowers the burden most for each stop that it takes, and stranded riders
    count before any cost. Single stops win ties, and then the order of the stops decides. It
    ends when the budget is spent, or when no stop would save anything.
    """
    placed = require_placement(instance, stops)
    sizes = range(len(placed), min(instance.k, len(instance.stops)))
    work = comb(len(instance.stops) + 1, 2) * sum(cost_work(instance, size + 2) for size in sizes)
    require_feasible("filling the budget", work)
    while len(placed) < instance.k:
        closed = [stop for stop in instance.stops if stop not in placed]
        offers: list[tuple[str, ...]] = [*combinations(closed, 1)]
        offers += combinations(closed, 2) if len(placed) + 2 <= instance.k else []
        now = _burden(instance, placed)
        best: tuple[str, ...] = ()
        most: tuple[Fraction, Number] = ZERO, ZERO
        for offer in offers:
            after = _burden(instance, placed + offer)
            saving = (now[0] - after[0]) / len(offer), (now[1] - after[1]) / len(offer)
            if saving > most:
                best, most = offer, saving
        if not best:
            break
        placed += best
    return placed
