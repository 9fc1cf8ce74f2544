"""A Lagrangian lower bound on the total cost, in whole numbers.

Split each route's cost into two legs, one for each stop, whose sum is at most that cost. Give
each end of each trip any *offer*. A stop *earns* what the offers exceed its legs by, over all
riders. A rider pays at least the lesser of the walk and both offers, less what the open stops
earn from that rider. So no placement costs less than those payments less the k best earnings.
Floats only steer the offers: the bound holds whatever they are.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numba import njit

from trsp.fast.limits import LARGEST
from trsp.fast.programs.deadline import Deadline
from trsp.fast.programs.pricing import Prices
from trsp.fast.rulers import Integers
from trsp.fast.scaled import Scaled, Table
from trsp.progress import report

FINEST = 1024
"""Offers count in this fraction of a unit, where 64 bits allow."""

PATIENCE, HALVINGS, MAX_STEPS = 30, 12, 4_000
"""The step is halved after so many steps without a better bound, and so many times."""


@dataclass(frozen=True, eq=False)
class Bound:
    """All but `legs` count in 1/`fine` of a unit."""

    legs: Table
    fine: int
    offers: Integers
    paid: Integers
    earnings: Integers
    stops: list[int]
    """Those that earn most, by falling earnings."""
    value: int

    @property
    def total(self) -> int:
        return max(0, -(-self.value // self.fine))


def _legs(scaled: Scaled) -> Table:
    """For a stop a near the origin, ride(s, t) ≥ ride(a, t) − ride(a, s).

    Lengths that are cut off at `infinite` still obey the triangle inequality.
    """
    if not scaled.ride.any():
        return scaled.gap
    legs, anchors = scaled.gap.copy(), scaled.gap[:, 0].argmin(axis=0)
    for stop, rides in enumerate(scaled.ride):
        legs[stop, 0] -= rides[anchors]
        legs[stop, 1] += rides[anchors]
    return legs


@njit(cache=True, nogil=True)
def _earnings(legs: Table, fine: int, offers: Integers, weights: Integers) -> Integers:
    earnings = np.zeros(len(legs), np.int64)
    for stop in range(len(legs)):
        earned = 0
        for side in range(2):
            for trip in range(len(weights)):
                earned += weights[trip] * max(0, offers[side, trip] - fine * legs[stop, side, trip])
        earnings[stop] = earned
    return earnings


def bounds(prices: Prices, stops: list[int], deadline: Deadline) -> Iterator[Bound]:
    """The best bound so far, at each halving of a subgradient step. Starts from a placement."""
    scaled, size, target = prices.scaled, len(stops), prices.total(stops)
    legs, weights = _legs(scaled), scaled.weights
    fine = min(FINEST, (LARGEST - 1) // (4 * (size + 4) * prices.most))
    walk, least = fine * prices.walk, fine * legs.min(axis=0).astype(np.int64)
    # Higher offers raise no payment. Within these, `Prices.most` bounds every sum.
    most = np.maximum(least, walk - least[::-1])

    def bound(offers: Integers) -> Bound:
        paid, earned = np.minimum(walk, offers.sum(axis=0)), _earnings(legs, fine, offers, weights)
        top = np.argsort(-earned, kind="stable")[:size]
        value = int(paid @ weights) - int(earned[top].sum())
        return Bound(legs, fine, offers, paid, earned, top.tolist(), value)

    best = now = bound(least)
    wish, heading = least.astype(float), np.zeros(least.shape)
    halvings, idle = 0, 0
    for step in range(MAX_STEPS):
        if deadline.passed or halvings == HALVINGS or best.total >= target:
            break
        report("least cost: raising the lower bound", step, None)
        takers = (fine * legs[now.stops].astype(np.int64) < now.offers).sum(axis=0)
        heading = (now.paid < walk) - takers + 0.7 * heading
        norm = float((heading * heading).sum(axis=0) @ weights)
        wish += heading * ((fine * target - now.value) / max(norm, 1) / 2**halvings)
        wish -= np.maximum(wish.sum(axis=0) - walk - 1, 0) / 2
        wish = wish.clip(least, most)
        now, idle = bound(np.rint(wish).astype(np.int64).clip(least, most)), idle + 1
        if now.value > best.value:
            best, idle = now, 0
        if idle == PATIENCE:
            halvings, idle = halvings + 1, 0
            yield best
    yield best
