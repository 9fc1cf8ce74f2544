"""The least total cost with CP-SAT: a variable for each route that the lower bound leaves."""

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from trsp.fast.limits import require_fits
from trsp.fast.programs.deadline import Deadline, OutOfTimeError
from trsp.fast.programs.pricing import Prices
from trsp.fast.programs.relaxation import Bound
from trsp.fast.programs.solver import solve
from trsp.progress import report

MAX_ROUTES = 200_000
"""A larger model is not built: it would fill the memory long before it was solved."""

Route = tuple[int, tuple[int, ...]]
"""A rider's cost, and the stops that must be open: two, or none to walk."""


def _routes(prices: Prices, bound: Bound, target: int, deadline: Deadline) -> list[list[Route]]:
    """For each trip, the routes that it could take in a placement cheaper than the target.

    Fixing a route raises the bound by what its riders then pay beyond their share of the bound,
    and by what its stops earn less than the last of the best.
    """
    scaled, fine = prices.scaled, bound.fine
    slack = fine * (target - 1) - bound.value
    entry = np.maximum(bound.earnings[bound.stops[-1]] - bound.earnings, 0)
    stops, found, count = np.flatnonzero(entry <= slack), [], 0
    for trip, weight in enumerate(scaled.weights.tolist()):
        report("least cost: listing routes", trip, len(scaled.weights))
        deadline.check()
        gap, walk = scaled.gap[:, :, trip].astype(np.int64), int(scaled.walk[trip])
        boards, alights = (stops[gap[stops, side] < walk] for side in (0, 1))
        costs = gap[boards, 0, None] + scaled.ride[np.ix_(boards, alights)] + gap[alights, 1]
        legs = fine * bound.legs[:, :, trip].astype(np.int64)
        extra = weight * np.maximum(bound.offers[:, trip] - legs, 0) + entry[:, None]
        rise = weight * (fine * costs - bound.paid[trip]) + extra[boards, 0, None]
        rows, columns = np.nonzero((costs < walk) & (rise + extra[alights, 1] <= slack))
        count += len(rows)
        if count > MAX_ROUTES:
            raise OutOfTimeError
        pairs = zip(boards[rows].tolist(), alights[columns].tolist(), strict=True)
        found.append(list[Route](zip(costs[rows, columns].tolist(), pairs, strict=True)))
        if walk < scaled.infinite and weight * (fine * walk - int(bound.paid[trip])) <= slack:
            found[-1].append((walk, ()))
    return found


def cheaper(
    prices: Prices, bound: Bound, target: int, deadline: Deadline
) -> tuple[list[int] | None, int]:
    """The best stops found below the target, and a proven bound. Raises `OutOfTimeError`."""
    routes, model = _routes(prices, bound, target, deadline), CpModel()
    opened = [model.new_bool_var("") for _ in prices.scaled.stops]
    model.add(LinearExpr.sum(opened) == len(bound.stops))
    choices, costs = list[IntVar](), list[int]()
    for own, weight in zip(routes, prices.scaled.weights.tolist(), strict=True):
        deadline.check()
        taken, users = [model.new_bool_var("") for _ in own], dict[int, list[IntVar]]()
        model.add_exactly_one(taken)
        for choice, (cost, stops) in zip(taken, own, strict=True):
            choices.append(choice)
            costs.append(weight * cost)
            for stop in stops:
                users.setdefault(stop, []).append(choice)
        for stop, using in users.items():
            model.add_at_most_one([~opened[stop], *using])
    require_fits(sum(costs), "the costs of all routes")
    total = LinearExpr.weighted_sum(choices, costs)
    model.add(total <= target - 1)
    model.minimize(total)
    answer = solve(model, deadline, "least cost: closing the gap")
    if answer.infeasible:
        return None, target
    found = answer.values and [stop for stop, x in enumerate(opened) if answer.values[x.index]]
    return found, min(target, answer.bound)
