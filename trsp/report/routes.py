"""Every trip's cheapest route under a placement."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from reference.cost import Route, route
from reference.instance import Instance
from trsp.engines import Engine, Tables, on_engine


def routes(instance: Instance, stops: Sequence[str], engine: Engine = "auto") -> tuple[Route, ...]:
    """One route for each trip. On either engine, walking wins ties, and then the stops' order."""

    def fast(tables: Tables) -> tuple[Route, ...]:
        import numpy as np

        scaled = tables.scaled
        opened = scaled.numbers_of(stops)
        best, pairs = scaled.walk.copy(), np.full(len(scaled.walk), -1)
        for i, board in enumerate(opened):
            onward = scaled.gap[opened, 1] + scaled.ride[board, opened][:, None]
            price = onward.min(axis=0) + scaled.gap[board, 0]
            better = price < best
            best[better] = price[better]
            pairs[better] = i * len(stops) + onward.argmin(axis=0)[better]
        return tuple(
            Route(
                scaled.length(cost),
                () if pair < 0 else (stops[pair // len(stops)], stops[pair % len(stops)]),
            )
            for cost, pair in zip(best.tolist(), pairs.tolist(), strict=True)
        )

    def reference() -> tuple[Route, ...]:
        return tuple(route(instance, trip, stops) for trip in instance.trips)

    return on_engine(instance, engine, 12 * len(instance.trips) * len(stops) ** 2, fast, reference)[
        0
    ]


def users(instance: Instance, taken: Sequence[Route]) -> defaultdict[str, Fraction]:
    """The riders who board or alight at each stop."""
    counts = defaultdict[str, Fraction](Fraction)
    for trip, way in zip(instance.trips, taken, strict=True):
        for stop in way.stops:
            counts[stop] += trip.riders
    return counts
