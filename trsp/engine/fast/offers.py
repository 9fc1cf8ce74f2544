"""Searches of the tree, shared among the cores."""

from collections.abc import Callable, Sequence
from functools import partial
from math import prod
from typing import Literal, TypeAlias, TypeVar

import numpy as np

from trsp.engine.fast import kernels
from trsp.engine.fast.blocks import new_search
from trsp.engine.fast.kernels import Buyers, Question
from trsp.engine.fast.limits import LARGEST
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.scaled import Scaled
from trsp.engine.fast.threads import WORTH_SHARING, cores, for_each
from trsp.engine.fast.tree import Tree

X = TypeVar("X")
Opening: TypeAlias = tuple[int, tuple[int, ...]]
"""A radius, and one stop or two."""

Singly: TypeAlias = Literal["all", "likely"]
Found: TypeAlias = tuple[Opening | None, int]
"""With the *effort* of the search: how often it priced each buyer."""

LIKELY, LIKELY_PART = 120, 0.7
"""At most about so many stops are likely: those that singly win this part of what the best does."""

MAX_WORDS = 6_000_000
"""Past this size of `Question.linked`, a search works out the links as it goes."""


class TooHardError(Exception):
    """A search gave up, and has shown nothing."""


def shared(search: Callable[[tuple[int, int]], X], entries: int, going: Integers) -> list[X]:
    """A search takes its share and their number, and ends early once `going` is negative."""
    parts = 1 if entries < WORTH_SHARING else cores()
    shares = [(part, parts) for part in range(parts)]
    return for_each(search, shares, entries, stop=lambda: going.fill(-1))


def first_opening(
    scaled: Scaled,
    question: Question,
    low: int,
    high: int,
    most_effort: int | None = None,
    *,
    any_will_do: bool = False,
    singly: Singly | None = None,
) -> Found:
    """The first that is due from `low` to `high`. Past the most effort, raises `TooHardError`.

    A search for pairs may first weigh stops `singly`: all, or so as to try only the likely ones.
    """
    limits, leaves, weights, quota, rate, is_open = question.buyers
    unsure, latest = (limits >= 0) & (leaves > low), np.array([high])
    if question.pairs and len(question.costs):
        # Those who pay for any pair throughout need no pricing, and just lower the quota.
        sure = (question.costs <= np.minimum(limits, low // rate)) & (leaves > high)
        quota, unsure = quota - int(weights[sure].sum()), unsure & ~sure
    if weights[unsure].sum() < quota:
        return None, 0
    order = scaled.units.order
    trips = order[unsure.reshape(-1, len(order))[:, order].any(axis=0)]
    own = partial(scaled.values_for, trips)
    tree, waiting = scaled.tree_for(trips), np.flatnonzero(own(unsure))
    buyers = Buyers(own(limits), own(leaves), own(weights), quota, rate, is_open)
    question, singles = question._replace(buyers=buyers, costs=own(question.costs)), waiting[:0]
    if singly:
        question, singles = _with_singles(tree, question, high, singly)

    def search(share: tuple[int, int]) -> tuple[int, int, int, int]:
        room = new_search(tree, waiting, len(question.program.rows))._replace(singles=singles)
        budget = most_effort * len(waiting) // share[1] if most_effort else LARGEST
        extent = low, latest, any_will_do, budget, share
        found = kernels.earliest(tree, question, room, np.empty_like(waiting), *extent)
        if found[3] > budget:
            raise TooHardError
        return found

    entries = 0 if singly == "likely" else len(waiting) * tree.stops
    results = shared(search, entries * (4 if question.pairs else 1), latest)
    radius, *stops = min((x[:3] for x in results if x[0] >= 0), default=(-1,))
    effort = sum(x[3] for x in results) // max(1, len(waiting))
    return (radius, tuple(stops[: 1 + question.pairs])) if stops else None, effort


def first_due(
    scaled: Scaled,
    weights: Integers,
    quota: int,
    low: int,
    *,
    pairs: bool,
    opened: Sequence[int] = (),
) -> Opening | None:
    """As `first_opening`, if buyers of any weight never leave, and pay any finite price."""
    longest, is_open = scaled.infinite - 1, np.isin(range(len(scaled.stops)), opened)
    limits, leaves = np.where(weights > 0, longest, -1), np.full(len(weights), scaled.infinite)
    buyers = Buyers(limits, leaves, weights, quota, 1, is_open)
    return first_opening(scaled, Question(pairs, buyers), low, longest)[0]


def heaviest(
    scaled: Scaled,
    limits: Integers,
    least: int,
    *,
    pairs: bool = True,
    factor: int = 1,
    bonuses: Sequence[int] = (),
    enough: int = LARGEST,
) -> tuple[int, ...]:
    """The first pair, or stop, that brings most weight within their limits, if at least so much.

    Weights count `factor` times, and no sum counts for more than `enough`. Each of a pair adds its
    bonus, and a stop on its own adds it twice.
    """
    weights = factor * np.tile(scaled.weights, 1 if pairs else 2)
    tree, limits, weights = scaled.tree_in_order, *map(scaled.in_order, (limits, weights))
    question = Question(pairs, Buyers(limits, limits, weights, least, 1, np.zeros(0, bool)))
    waiting, reached, going = np.flatnonzero(limits >= 0), np.array([least]), np.array([0])
    most, groups = np.zeros(len(tree.children), np.int64), tree.children[tree.stops :]
    most[: len(bonuses)] = bonuses
    for _ in range(tree.height):
        most[tree.stops :] = np.where(groups < 0, 0, most[groups]).max(axis=1)

    def search(share: tuple[int, int]) -> tuple[int, int, int]:
        room = new_search(tree, waiting), np.empty_like(waiting)
        return kernels.heaviest(tree, question, *room, most, reached, enough, going, share)

    best = min(shared(search, 4 * len(waiting) * tree.stops, going))
    return best[1 : 2 + pairs] if best[0] else ()


def _with_singles(
    tree: Tree, question: Question, high: int, singly: Singly
) -> tuple[Question, Integers]:
    """Many trips need only one new stop, and no stop wins all of those that its node would."""
    ceiling, most = high // question.buyers.factor, np.zeros(len(tree.children), np.int64)
    by_cost = kernels.Program(np.array([[kernels.COST, 1, LARGEST]]), LARGEST)
    too_dear = np.minimum(question.buyers.limits, ceiling) + 1
    asked = question._replace(pairs=False, costs=too_dear, program=by_cost)
    room = new_search(tree, np.arange(len(too_dear)), 1), np.empty_like(too_dear)
    shape = len(most) - tree.stops, len(too_dear) // kernels.TRIPS_A_WORD + 1
    part = LIKELY_PART if singly == "likely" else 0.0
    linked = np.zeros((0, 0) if part or prod(shape) > MAX_WORDS else shape, np.int64)
    kernels.weigh_singly(tree, asked, *room, ceiling, most, linked, part)
    if part:
        least = max(1, part * most[-1], np.sort(most[: tree.stops])[-LIKELY:][0])
        most[most < least] = -LARGEST // 2
    return question._replace(linked=linked), most
