"""Searches of the tree, shared among the cores."""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

import numpy as np

from trsp.engine.fast import kernels
from trsp.engine.fast.blocks import new_search
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.scaled import Scaled
from trsp.engine.fast.threads import WORTH_SHARING, cores, for_each

X = TypeVar("X")
Opening: TypeAlias = tuple[int, tuple[int, ...]]
"""A radius, and one stop or two."""


def shared(search: Callable[[tuple[int, int]], X], entries: int, going: Integers) -> list[X]:
    """A search takes its share and their number, and ends early once `going` is negative."""
    parts = 1 if entries < WORTH_SHARING else cores()
    shares = [(part, parts) for part in range(parts)]
    return for_each(search, shares, entries, stop=lambda: going.fill(-1))


def first_opening(
    scaled: Scaled, question: kernels.Question, low: int, high: int, *, any_will_do: bool = False
) -> tuple[Opening | None, int]:
    """The first that is due from `low` to `high`, and how often the search priced each buyer."""
    tree, latest = scaled.tree_in_order, np.array([high])
    limits, leaves, weights = map(scaled.in_order, question.buyers[:3])
    buyers = question.buyers._replace(limits=limits, leaves=leaves, weights=weights)
    question = question._replace(buyers=buyers, costs=scaled.in_order(question.costs))
    waiting = np.flatnonzero((limits >= 0) & (leaves > low))
    if weights[waiting].sum() < buyers.quota:
        return None, 0

    def search(share: tuple[int, int]) -> tuple[int, int, int, int]:
        room = new_search(tree, waiting, len(question.program.rows)), np.empty_like(waiting)
        return kernels.earliest(tree, question, *room, low, latest, any_will_do, share)

    results = shared(search, len(waiting) * tree.stops * (4 if question.pairs else 1), latest)
    radius, *stops = min((x[:3] for x in results if x[0] >= 0), default=(-1,))
    effort = max(x[3] for x in results) // len(waiting)
    return (radius, tuple(stops[: 1 + question.pairs])) if stops else None, effort
