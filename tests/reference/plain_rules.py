"""Any rule, run as docs/rules.md words it. It shares no logic with `reference`.

Python evaluates the prices, the second statement of the model gives the lengths, and every
radius at which anything could happen is tried in turn.
"""

import re
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import inf

from proofs_check.replays.definitions.model import Model, ends


def as_function(text, parameters):
    if text is None:
        return lambda near, cost: inf
    exact = re.sub(r"[0-9.]+", r"Fraction('\g<0>')", text)
    return eval(f"lambda near, cost: {exact}", {"Fraction": Fraction, **dict(parameters)})


def plain_runs(rule, instance):
    """Every run, the default first, as its openings: (radius, stops, the endpoints that paid)."""
    model = Model(instance)
    trip_leaves, end_leaves, pair, stop = (
        as_function(getattr(rule, key), rule.parameters)
        for key in ("trip_leaves", "end_leaves", "pair", "stop")
    )

    @cache
    def offers(opened):
        """Each as its turn, the stops that it opens, and the endpoints at each price."""

        def by_trip(price, stops):
            return [(price(inf, x), ends([i])) for i, x in enumerate(model.costs(stops))]

        def by_end(price, near, stops):
            costs = model.costs(stops)
            return [(price(x, costs[e // 2]), [e]) for e, x in enumerate(model.dists(near))]

        leaving = by_end(end_leaves, opened, opened)
        found = [(0, (), by_trip(trip_leaves, opened)), (1, (), leaving)]
        for two in combinations(model.stops, 2):
            if not set(two) <= set(opened):
                found += [(2, two, by_trip(pair, opened * (rule.pair_rule == "joint") + two))]
        for one in (x for x in model.stops if x not in opened and rule.stop):
            also = leaving if rule.loops == "printed" else []
            found += [(3, (one,), by_end(stop, (one,), (*opened, one)) + also)]
        return found

    def due(opened, gone, withdrawn, radius):
        for turn, stops, bids in offers(opened):
            away = gone if turn in (1, 3) else gone | withdrawn
            who = {e for x, group in bids if x <= radius and away.isdisjoint(group) for e in group}
            if who and model.afford(who, len(stops)):
                yield turn, stops, frozenset(who)

    def go(opened, gone, withdrawn, now, last, history):
        prices = {x for *_, bids in offers(opened) for x, _ in bids if now < x < inf}
        for radius in sorted({now, *prices}):
            if moves := list(due(opened, gone, withdrawn, radius)):
                break
        else:
            yield history
            return
        waiting = last if rule.loops == "printed" and radius == now else 0
        first = min((turn for turn, *_ in moves), key=lambda turn: (turn < waiting, turn))
        for turn, stops, who in (move for move in moves if move[0] == first):
            out = (
                (gone, withdrawn | who) if turn == 0 and rule.withdraws else (gone | who, withdrawn)
            )
            opening = [(Fraction(radius) / model.unit, stops, who)] if stops else []
            yield from go(opened + stops, *out, radius, turn, (*history, *opening))

    return go((), frozenset(), frozenset(), 0, 0, ())
