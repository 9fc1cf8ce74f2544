"""Guess a blocking set by adding the stop that serves most. A miss proves nothing."""

import numpy as np

from trsp.fast.programs.blocking import Blocking
from trsp.fast.programs.deadline import Deadline
from trsp.fast.rulers import Integers

STARTS = 24


def guess(
    blocking: Blocking, limits: Integers, stops: Integers, trips: Integers, deadline: Deadline
) -> list[int] | None:
    """A blocking set, grown while each further stop pays for itself. Raises `OutOfTimeError`."""
    scaled, needs = blocking.scaled, blocking.needs.tolist()
    gap, weights = scaled.gap[stops].take(trips, axis=2), scaled.weights[trips]
    limit = limits[trips].astype(gap.dtype)
    for start in range(0, len(stops), -(-len(stops) // STARTS)):
        chosen, found, weight = [start], 0, 0
        serves, served = np.zeros((len(stops), len(trips)), bool), np.zeros(len(trips), bool)
        for size in range(2, len(needs)):
            deadline.check()
            ride = scaled.ride[stops[chosen[-1]], stops][:, None]
            for side in (0, 1):
                serves |= gap[:, side] + ride <= limit - gap[chosen[-1], 1 - side]
            serves |= served
            totals = np.einsum("st,t->s", serves, weights)
            totals[chosen] = -1
            best = int(totals.argmax())
            added = int(totals[best]) - weight
            if added < blocking.essential and (found or 2 * added < blocking.essential):
                break
            chosen.append(best)
            served, weight = serves[best].copy(), weight + added
            if weight >= needs[size]:
                found = size
        if found:
            return list(stops[chosen[:found]].tolist())
    return None
