"""The linear relaxation of the least total cost, by the primal-dual method of Chambolle and Pock.

Stops open in *shares*. Trips pay *tolls* to stops, and a stop *earns* its tolls over all riders.
Whatever the tolls, a placement costs at least what trips pay with them, less what its stops earn.
That is worked out in whole numbers. Floats only steer: a toll rises while a trip uses more of a
stop than its share, and a share rises while its stop earns more than others do.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trsp.engine.clock import Deadline
from trsp.engine.fast.compiling import prepared
from trsp.engine.fast.rulers import Integers
from trsp.engine.optimisers.cost.budget import Budget, Flags, Tolls

Floats = NDArray[np.float64]

STEPS = 40
"""Those of a round, between two exact bounds."""

FLOOR = 0.3
"""A share moves in proportion to itself plus this part of the mean share."""


class Round(NamedTuple):
    """`step` takes the shares, moves the `state` in place, and adds up what each stop earns."""

    state: Floats
    step: partial[None]
    loads: Floats
    """By stop, about how far its earnings move if each trip's tolls take a full stride."""


class Relaxation(ABC):
    """No method changes an array that it did not make, so a shallow copy serves a branch."""

    state: Floats

    @abstractmethod
    def tolls(self, live: Flags) -> Tolls:
        """If only the live stops may open."""

    @abstractmethod
    def round(self, live: Flags, paces: Floats, stride: float) -> Round:
        """Follows `tolls`. Shares move at their paces, and tolls in proportion to the stride."""

    def advance(
        self, budget: Budget, shares: Floats, stride: float, deadline: Deadline
    ) -> tuple[Floats, Floats]:
        """The new shares, and the round's loads.

        Steps circle the optimum, so a round ends at its later half's mean.
        """
        free, prices = budget.free, budget.prices[budget.free]
        shares = np.where(free, shares, budget.held)
        paces = (shares + FLOOR * budget.left / prices.sum()) * free
        state, step, loads = self.round(free | budget.held, paces, stride)
        paces /= loads + 0.01 * loads[free].mean() + 1e-9
        state_sum, (share_sum, earned) = np.zeros_like(state), np.zeros((2, len(shares)))
        take_step, own = prepared(step.func, *step.args, shares, earned), np.flatnonzero(free)
        paces, before = paces[own], None
        spent = _spending(paces * prices, prices, budget.left)
        for n in range(STEPS):
            deadline.check()
            earned.fill(0)
            take_step()
            now = earned[own]
            shares[own] = spent(shares[own] + paces * (now if before is None else 2 * now - before))
            before = now
            if n >= STEPS // 2:
                state_sum += state
                share_sum += shares
        state[:] = state_sum / (STEPS // 2)
        return share_sum / (STEPS // 2), loads


def _spending(rates: Floats, prices: Integers, left: int) -> Callable[[Floats], Floats]:
    """A function that lowers shares at their rates, by the least rent at which they fit the budget.

    What they cost is linear between the rents at which some share leaves 1 or reaches 0.
    """
    ends, excess = np.array([[1.0], [0.0]]), float(prices.sum() - left)
    bends, saved = np.append(rates * prices, -rates * prices), np.zeros(2 * len(rates))

    def spent(shares: Floats) -> Floats:
        rents = ((shares - ends) / rates).ravel()
        rents = rents[order := rents.argsort()]
        (bends[order[:-1]].cumsum() * (rents[1:] - rents[:-1])).cumsum(out=saved[1:])
        lowered = shares - rates * max(0, np.interp(excess, saved, rents))
        return np.minimum(np.maximum(lowered, 0), 1)

    return spent
