"""Looking for the next opening in one window of radii after another.

A search's bounds count everyone who could pay at any radius of its window. So it is quick only if
few trips come or go in the window, and if that ends soon after the opening. The windows affect
speed, and never a result.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from trsp.engine.fast.kernels import Question
from trsp.engine.fast.limits import LARGEST
from trsp.engine.fast.offers import Found, TooHardError, first_opening
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.scaled import Scaled

EASY, HARD, TOO_HARD = 8, 50, 1000
"""Efforts. Below the first, a window doubles the radius. Above the second, the next is searched
with more care. At the third, or at three times the last, a search gives up for half its window."""


def next_opening(
    scaled: Scaled, questions: Sequence[Question], low: int, last: int, effort: int
) -> Found:
    """The first that is due from `low` to `last`. It takes and gives the latest search's effort.

    Single stops go first, as they are cheap to search and narrow the window. A pair wins a tie.
    """
    easy, width, final = False, LARGEST, questions[-1]
    while low <= last:
        high = min(last, low + width, max(last >> 16, low + (low if easy else low // 6)))
        if hard := final.pairs and (effort > HARD or len(final.costs) > 0):
            high = _while_few_change(final, low, high)
        best, easy, most = None, True, max(TOO_HARD, 3 * effort)
        try:
            for question in questions:
                linking = hard and question.pairs and len(question.access.entries)
                search = _first_pair if linking else first_opening
                found, effort = search(scaled, question, low, best[0] if best else high, most)
                best, easy = found or best, easy and effort < EASY
        except TooHardError:
            easy, width, effort = False, (high - low) // 2, 1 + most // 2
            continue
        if best:
            return best, effort
        low, width = high + 1, 2 * width + 1
    return None, effort


def _first_pair(scaled: Scaled, question: Question, low: int, high: int, most: int) -> Found:
    """As `first_opening`, where that is hard. A pair of likely stops may end the window early."""
    search = partial(first_opening, scaled, most_effort=most, singly="all")
    if likely := search(question, low, high, singly="likely")[0]:
        high = likely[0]
    _, leaves, weights, quota, *_ = buyers = question.buyers
    late = -_passing(-_joins(question, low), weights, -high - 1, -low, quota // 10)
    if late > low:
        # If nobody leaves until `late`, whatever is due earlier is still due then.
        staying = buyers._replace(leaves=np.where(leaves > low, leaves.clip(late + 1), leaves))
        found, effort = search(question._replace(buyers=staying), late, high)
        if not found or found[0] > late:
            return found, effort
    return search(question, low, high)


def _joins(question: Question, low: int) -> Integers:
    """The radius from which each trip pays for any pair at all, if it stays so long."""
    limits, leaves, _, _, rate, _ = question.buyers
    costs = question.costs if len(question.costs) else limits + 1
    return np.where((costs <= limits) & (leaves > low), costs * rate, LARGEST)


def _while_few_change(question: Question, low: int, high: int) -> int:
    """The end of a window in which only parts of the weight that pairs still lack join or leave."""
    (_, leaves, weights, quota, *_), joins = question.buyers, _joins(question, low)
    if (lacking := quota - int(weights[joins <= low].sum())) <= 0:
        return low
    end = _passing(joins, weights, low, high + 1, 3 * lacking // 4)
    return _passing(leaves, weights, low, end, lacking // 2) - 1


def _passing(radii: Integers, weights: Integers, low: int, high: int, most: int) -> int:
    """Where the radii strictly between `low` and `high` come to weigh more, or else `high`."""
    soon = np.flatnonzero((low < radii) & (radii < high))
    soon = soon[np.argsort(radii[soon])]
    many = soon[np.cumsum(weights[soon]) > most]
    return int(radii[many[0]]) if len(many) else high
