"""For each two clusters, the most weight of some trips that any one pair of their stops serves.

Summed over the pairs of a state, that bounds what the state serves of those trips. It counts a trip
once for each pair that serves it, so it suits the trips that few pairs serve. For those it beats
the sets of `cluster_table`, in which each trip may choose stops of its own.
"""

from typing import NamedTuple

import numpy as np

from trsp.engine.fast.compiling import in_place
from trsp.engine.fast.lengths import Table, route_cost, route_costs
from trsp.engine.fast.limits import LARGEST
from trsp.engine.fast.rulers import Integers
from trsp.engine.optimisers.core.blocking import Blocking
from trsp.engine.optimisers.core.cluster_table import Clusters, complete
from trsp.engine.optimisers.core.cover_table import Entries

WIDEST = 501
"""So many clusters have a row. Any narrower one goes by the row of a cluster that holds it."""

SAMPLED = 10_000_000
"""About so many routes are priced to tell which trips are rare."""


class Maxima(NamedTuple):
    halves: Entries
    rows: Integers
    """By cluster."""
    most: Integers


def rarest_first(
    blocking: Blocking, limits: Integers, stops: Integers, trips: Integers
) -> Integers:
    """The trips, by how many pairs serve them, of stops taken evenly from this order."""
    few = stops[:: 1 + int(len(stops) * (len(trips) / SAMPLED) ** 0.5)]
    gap, rides = blocking.scaled.gaps(few, trips), blocking.scaled.rides(few, few)
    counts = np.zeros(len(trips), np.int64)
    for to_board, ride in zip(gap[:, 0], rides, strict=True):
        counts += (route_costs(to_board, ride[:, None], gap[:, 1]) <= limits[trips]).sum(axis=0)
    return trips[counts.argsort(kind="stable")]


@in_place
def _list(
    clusters: Clusters,
    gap: Table,
    rides: Table,
    limits: Table,
    weights: Integers,
    most: Integers,
    listed: Entries,
) -> None:
    """The entries for the last of the `listed` clusters with each of them."""
    spans, births, a, narrow = clusters.spans, clusters.births, listed[-1], gap.dtype.type
    for b in listed:
        best = 0
        for x in range(spans[a, 0], spans[a, 1]):
            for y in range(spans[b, 0], x if a == b else spans[b, 1]):
                ride, ride_back, weight = rides[x, y], rides[y, x], 0
                for trip in range(len(limits)):
                    there = narrow(route_cost(gap[x, 0, trip], ride, gap[y, 1, trip]))
                    back = narrow(route_cost(gap[y, 0, trip], ride_back, gap[x, 1, trip]))
                    weight += weights[trip] & -np.int64(min(there, back) <= limits[trip])
                best = max(best, weight)
        most[births[a], births[b]] = most[births[b], births[a]] = best


def maxima(blocking: Blocking, limits: Integers, clusters: Clusters, trips: Integers) -> Maxima:
    """Raises `OutOfTimeError`."""
    scaled, (stops, halves, _, births) = blocking.scaled, clusters
    width, rides = min(len(halves), WIDEST), scaled.rides(stops, stops)
    most, rows = np.zeros((width, width), np.int64), births.copy()
    tables = scaled.gaps(stops, trips), rides, limits[trips].astype(rides.dtype)

    def list_row(listed: Entries) -> None:
        _list(clusters, *tables, scaled.weights[trips], most, listed)

    complete(clusters, most, list_row, np.maximum, blocking.deadline)
    for cluster in range(width // 2, len(stops) - 1):
        rows[halves[cluster]] = rows[cluster]
    return Maxima(halves, rows, most)


@in_place
def lower(maxima: Maxima, states: Entries, weights: Integers) -> None:
    """Bound each state's weights with each half of its first cluster and each of its second."""
    halves, rows, most = maxima
    if most[0, 0] >= LARGEST // states.shape[1] ** 2:
        return  # A sum might overflow.
    for n in range(len(states)):
        state = states[n]
        a, b = np.uint64(rows[halves[state[0], 0]]), np.uint64(rows[halves[state[0], 1]])
        c, d = np.uint64(rows[halves[state[1], 0]]), np.uint64(rows[halves[state[1], 1]])
        rest = with_a = with_b = with_c = with_d = 0
        for i in range(2, len(state)):
            row = most[np.uint64(rows[state[np.uint64(i)]])]
            for j in range(2, i):
                rest += row[np.uint64(rows[state[np.uint64(j)]])]
            with_a, with_b = with_a + row[a], with_b + row[b]
            with_c, with_d = with_c + row[c], with_d + row[d]
        weights[n, 0] = min(weights[n, 0], rest + with_a + with_c + most[a, c])
        weights[n, 1] = min(weights[n, 1], rest + with_a + with_d + most[a, d])
        weights[n, 2] = min(weights[n, 2], rest + with_b + with_c + most[b, c])
        weights[n, 3] = min(weights[n, 3], rest + with_b + with_d + most[b, d])
