"""The routes of `reference.cost.route`: walking wins ties, and then the order of the stops."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from trsp.engine.fast.compiling import in_place
from trsp.engine.fast.lengths import Table, length, route_cost, route_costs
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.tree import Tree

if TYPE_CHECKING:
    from trsp.engine.fast.scaled import Scaled


def cheapest_routes(
    scaled: "Scaled", stops: Sequence[int], trips: Integers
) -> tuple[Integers, Integers]:
    """For each of the trips, its cost, and where it boards and alights. -1s mean walking."""
    costs, pairs = scaled.walk[trips], np.full((len(trips), 2), -1)
    if len(stops) and scaled.is_small:
        (to, fro), rides = scaled.gaps(stops, trips).swapaxes(0, 1), scaled.rides(stops, stops)
        rows = rides if rides.any() else rides[:1]  # Free rides are the same from every stop.
        prices = to + [(row[:, None] + fro).min(axis=0) for row in rows]
        riders = np.flatnonzero((least := prices.min(axis=0)) < costs)
        boards = prices[:, riders].argmin(axis=0)
        alights = (rides[boards] + fro.T[riders]).argmin(axis=1)
        costs[riders], pairs[riders] = least[riders], np.take(stops, (boards, alights)).T
    elif len(stops):
        room = np.empty((2, len(stops)), np.int64)
        _route(scaled.tree, np.array(stops, np.int64), trips, costs, pairs, *room)
    return costs, pairs


def riding(scaled: "Scaled", stop: int, others: Integers | Sequence[int], gaps: Table) -> Table:
    """By other stop and trip, the route between it and this stop in the cheaper direction.

    `gaps` has the row of this stop, and then those of the others.
    """
    there: Table = route_costs(gaps[0, 0], scaled.rides([stop], others).T, gaps[1:, 1])
    back = route_costs(gaps[1:, 0], scaled.backs([stop], others).T, gaps[0, 1])
    np.minimum(there, back, out=there)
    return there


@in_place
def _route(
    tree: Tree,
    stops: Integers,
    trips: Integers,
    costs: Integers,
    pairs: Integers,
    to: Integers,
    fro: Integers,
) -> None:
    """The ride between the nearest two stops bounds a cost. Few are near enough to match it."""
    for i in range(len(trips)):
        board, alight = 0, 0
        for n in range(len(stops)):
            to[n] = length(tree.walks, stops[n], tree.ends[0, trips[i]])
            fro[n] = length(tree.walks, stops[n], tree.ends[1, trips[i]])
            board, alight = n if to[n] < to[board] else board, n if fro[n] < fro[alight] else alight
        bound = route_cost(to[board], length(tree.rides, stops[board], stops[alight]), fro[alight])
        best = min(costs[i], bound + 1)
        for a in range(len(stops)):
            for b in range(len(stops) if to[a] + fro[alight] < best else 0):
                if to[a] + fro[b] < best:
                    price = route_cost(to[a], length(tree.rides, stops[a], stops[b]), fro[b])
                    if price < best:
                        costs[i], pairs[i, 0], pairs[i, 1], best = price, stops[a], stops[b], price
