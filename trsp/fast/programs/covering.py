"""Find a blocking set with CP-SAT, from covering clauses.

Take any set A of the stops where a trip can board. If the trip is served, then a stop of A is
open, or one where it can alight after boarding outside A. Under null transit, the sets A of
stops nearest to its origin say all there is to say. With transit they are only implied, and a
variable for each boarding stop makes the model exact.
"""

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from trsp.fast.limits import require_fits
from trsp.fast.programs.blocking import Blocking
from trsp.fast.programs.deadline import Deadline, OutOfTimeError
from trsp.fast.programs.solver import solve
from trsp.fast.rulers import Integers

MAX_LITERALS = 10_000_000
"""A larger model is not built: it would fill the memory long before it was solved."""


def _covers(
    boards: Integers, alights: Integers, within: NDArray[np.bool_]
) -> tuple[set[tuple[int, ...]], bool]:
    """Sets of stops that each meet every route, and whether meeting them all gives a route."""
    order = np.argsort(-within.sum(axis=1), kind="stable")
    boards, within = boards[order], within[order]
    later = np.logical_or.accumulate(within[::-1])[::-1]
    steps = np.flatnonzero(np.diff(later.sum(axis=1), prepend=-1))
    covers = [boards.tolist()] + [boards[:j].tolist() + alights[later[j]].tolist() for j in steps]
    return {tuple(sorted(set(x))) for x in covers}, bool((later == within).all())


def find(
    blocking: Blocking, limits: Integers, stops: Integers, trips: Integers, deadline: Deadline
) -> list[int] | None:
    """A blocking set among the stops, or None if there is none. Raises `OutOfTimeError`."""
    scaled, needs = blocking.scaled, blocking.needs[: len(stops) + 1].tolist()
    require_fits(scaled.total_weight + sum(needs), "the riders in the core audit")
    model, literals = CpModel(), 0
    opened = {stop: model.new_bool_var("") for stop in stops.tolist()}
    served: list[IntVar] = []
    for trip in trips.tolist():
        deadline.check()
        if literals > MAX_LITERALS:
            raise OutOfTimeError
        served.append(model.new_bool_var(""))
        boards, alights, within = blocking.routes(trip, int(limits[trip]), stops)
        covers, exact = _covers(boards, alights, within)
        if not exact:
            covers |= _covers(alights, boards, within.T)[0]
            boarded = [model.new_bool_var("") for _ in boards]
            model.add_bool_or([~served[-1], *boarded])
            for board, here, row in zip(boards.tolist(), boarded, within, strict=True):
                model.add_implication(here, opened[board])
                model.add_bool_or([~here, *(opened[x] for x in alights[row].tolist())])
            literals += int(within.sum())
        for cover in sorted(covers):
            model.add_bool_or([~served[-1], *(opened[x] for x in cover)])
            literals += len(cover)
    sizes = [model.new_bool_var("") for _ in needs[2:]]
    model.add_exactly_one(sizes)
    size = LinearExpr.weighted_sum(sizes, list(range(2, len(needs))))
    model.add(LinearExpr.sum(list(opened.values())) == size)
    weight = LinearExpr.weighted_sum(served, scaled.weights[trips].tolist())
    model.add(weight >= LinearExpr.weighted_sum(sizes, needs[2:]))
    answer = solve(model, deadline, "core audit: searching for a deviation")
    if answer.infeasible:
        return None
    if answer.values is None:
        raise OutOfTimeError
    return [stop for stop, x in opened.items() if answer.values[x.index]]
