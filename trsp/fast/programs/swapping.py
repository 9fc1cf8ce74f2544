"""Cheap placements, by greedy choice and by swapping one stop at a time. None is proved best."""

import numpy as np
from numba import njit

from trsp.fast.programs.deadline import Deadline
from trsp.fast.programs.pricing import Prices
from trsp.fast.rulers import Integers
from trsp.fast.scaled import Table
from trsp.progress import report


@njit(cache=True, nogil=True)
def _totals(
    gap: Table, ride: Table, infinite: int, weights: Integers, costs: Integers, nearest: Integers
) -> Integers:
    """The total with each further stop, if its partner is the nearest to a trip's other end."""
    totals, rest = np.zeros(len(gap), np.int64), np.empty_like(gap[0])
    for side in range(2):
        for trip in range(len(costs)):
            rest[side, trip] = gap[nearest[side, trip], side, trip]
    for stop in range(len(gap)):
        total = 0
        for trip in range(len(costs)):
            out = gap[stop, 0, trip] + ride[stop, nearest[1, trip]] + rest[1, trip]
            back = gap[stop, 1, trip] + ride[stop, nearest[0, trip]] + rest[0, trip]
            route = min(out, back)
            total += weights[trip] * (min(route, costs[trip]) if route < infinite else costs[trip])
        totals[stop] = total
    return totals


def _best_addition(prices: Prices, stops: list[int], costs: Integers) -> int:
    scaled = prices.scaled
    nearest = np.array(stops)[scaled.gap[stops].argmin(axis=0)]
    totals = _totals(scaled.gap, scaled.ride, scaled.infinite, scaled.weights, costs, nearest)
    totals[stops] = prices.most
    return int(totals.argmin())


def _with(prices: Prices, stops: list[int], costs: Integers, stop: int) -> Integers:
    rides = prices.scaled.rides_with(stop, stops)
    return np.where(rides < prices.scaled.infinite, np.minimum(rides, costs), costs)


def greedy(prices: Prices, size: int, deadline: Deadline) -> list[int]:
    """Add the best stop. If none helps, or time is up, add one for a trip with much to gain."""
    scaled, costs, stops = prices.scaled, prices.walk, list[int]()
    ideal = np.zeros((2, len(costs)), np.int64)
    shortest = scaled.gap[0].copy()
    for stop, gap in enumerate(scaled.gap):
        ideal[gap < shortest] = stop
        np.minimum(shortest, gap, out=shortest)
    least = shortest.sum(axis=0) + scaled.ride[ideal[0], ideal[1]]
    while len(stops) < size:
        report("least cost: choosing stops", len(stops), size)
        lower = costs
        if stops and not deadline.passed:
            stop = _best_addition(prices, stops, costs)
            lower = _with(prices, stops, costs, stop)
        if (lower == costs).all():
            hopes = np.where(least < scaled.infinite, (costs - least) * scaled.weights, 0)
            wanted = [*ideal[:, hopes.argmax()].tolist(), *range(size)]
            stop = next(x for x in wanted if x not in stops)
            lower = _with(prices, stops, costs, stop)
        stops, costs = [*stops, stop], lower
    return stops


def improve(prices: Prices, stops: list[int], deadline: Deadline) -> list[int]:
    """Replace each stop in turn, until a whole round has saved nothing."""
    total, idle = prices.total(stops), 0
    while idle < len(stops) and not deadline.passed:
        report("least cost: swapping stops", idle, len(stops))
        rest = stops[1:]
        costs = prices.costs(rest)
        stop = _best_addition(prices, rest, costs)
        after = int(_with(prices, rest, costs, stop) @ prices.scaled.weights)
        if after < total:
            stops, total, idle = [*rest, stop], after, 0
        else:
            stops, idle = [*rest, stops[0]], idle + 1
    return stops
