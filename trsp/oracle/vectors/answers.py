"""Every right answer to one case, from the reference's own offers and schedule.

Pricing the offers and finding when they are due is most of the work, so all runs share it.
"""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import cache
from types import SimpleNamespace
from typing import Any

from reference import audits, runs
from reference.algorithms.known import rule_of
from reference.algorithms.rules import Rule
from reference.cost import total_cost
from reference.instance import Instance
from reference.moves import PairOpens, State, Step, StopOpens
from reference.number_text import format_number
from reference.numbers import INF, Number, total
from reference.offers import Offer
from reference.schedule import steps_to_next_opening
from trsp.files.algorithms import algorithm_document
from trsp.files.documents import Document
from trsp.oracle.arrays.instance_arrays import Whole
from trsp.oracle.cases.matrices import denominator, with_lengths
from trsp.oracle.cases.selection import Case
from trsp.oracle.judging import default_stops, verdict_of
from trsp.oracle.openings import Steps, Stepwise, openings
from trsp.oracle.protocol import AuditTask

ALPHA = Fraction(2)

_FINER = 15
"""This keeps prices whole for λ = 1/2 and 3/10. Any unit of length gives the same outcomes."""


def results(instance: Instance, algorithms: Sequence[Stepwise]) -> list[Document]:
    """For each algorithm, every outcome on a tabulated instance, with its cost and ratios."""
    factor = _FINER * denominator(instance)
    quick = with_lengths(instance, lambda x: _quickened(x * factor))
    market = _Market()

    @cache
    def measures(stops: frozenset[str]) -> Document:
        placement = sorted(stops)
        return {
            "total_cost": format_number(total_cost(instance, placement)),
            "jr": format_number(audits.jr(instance, placement).ratio),
            "core": format_number(audits.core(instance, placement, ALPHA).ratio),
            "pf": format_number(audits.pf(instance, placement).ratio),
        }

    def outcomes(algorithm: Stepwise) -> list[Document]:
        shared = market.running(rule) if (rule := rule_of(algorithm)) else None
        return [
            {"stops": list(run.stops), "default": i == 0, **measures(frozenset(run.stops))}
            for i, run in enumerate(runs.outcomes(openings(algorithm, shared), quick))
        ]

    return [algorithm_document(x) | {"outcomes": outcomes(x)} for x in algorithms]


def default_results(instance: Instance, algorithms: Sequence[Stepwise]) -> list[Document]:
    """For a large instance: the default outcome alone, and no core ratio."""
    table = Whole(instance)

    def outcome(algorithm: Stepwise) -> Document:
        stops = default_stops(algorithm, instance)
        paid = zip(instance.trips, table.costs([table.number[x] for x in stops]), strict=True)
        measures = {
            "total_cost": total(trip.riders * table.exact(x) for trip, x in paid),
            "jr": verdict_of("jr", instance, stops).ratio,
            "pf": verdict_of("pf", instance, stops).ratio,
        }
        texts = {key: format_number(x) for key, x in measures.items()}
        return {"stops": list(stops), "default": True, **texts}

    return [algorithm_document(x) | {"partial": True, "outcomes": [outcome(x)]} for x in algorithms]


def audit_results(case: Case, tasks: Sequence[AuditTask]) -> list[Document]:
    """The ratio of each placement that `trsp conform` would ask an auditor about."""
    return [
        {
            "audit": task.audit,
            "stops": list(x.stops),
            "ratio": format_number(verdict_of(task.audit, x.instance, x.stops, ALPHA).ratio),
        }
        for task in tasks
        for x in task.questions(case)
    ]


def _quickened(x: Number) -> Any:
    """A run only adds lengths, compares them and divides them by fractions. So an `int` is as
    exact as a whole `Fraction`, and far quicker."""
    return x.numerator if type(x) is Fraction and x.denominator == 1 else x


@cache
def _parts(rule: Rule) -> list[tuple[str, Rule]]:
    """Rules whose offers add up to this one's, each with all that its offers depend on."""
    settings: dict[tuple[str, ...], dict[str, object]] = {
        ("trip_leaves",): {"withdraws": rule.withdraws},
        ("pair",): {"pair_rule": rule.pair_rule},
        # These offers serve the other loops too, in which an end that is due leaves first.
        ("end_leaves", "stop"): {"loops": "printed"},
    }
    parts = []
    for moves, setting in settings.items():
        part = copy(rule)
        vars(part).update(dict.fromkeys(rule.prices.keys() - moves), **setting)
        parts.append((repr((dict(part.prices), setting)), part))
    return parts


class _Market:
    """The offers on one instance, each priced once, and each radius at which one was due."""

    def __init__(self) -> None:
        self._offers: dict[object, list[Any]] = {}
        self._dues: dict[object, dict[object, Number]] = {}
        self._last: tuple[State | None, object] = None, None

    def running(self, rule: Rule) -> Steps:
        parts = _parts(rule)

        def steps(instance: Instance, state: State) -> list[Step]:
            offers = []
            for name, part in parts:
                if (key := (name, frozenset(state.opened))) not in self._offers:
                    fresh = part.offers(instance, state.opened)
                    self._offers[key] = list(map(self._remembering, fresh))
                # What is never due does not become so when some leave.
                offers += [x for x in self._offers[key] if x.due(state) is not INF]
            if not any(x.kind in (PairOpens, StopOpens) for x in offers):
                return []
            return steps_to_next_opening(offers, state, rule.loops)

        return Steps(steps)

    def _remembering(self, given: Offer) -> SimpleNamespace:
        """Without prices of stops, a due radius depends on the offer's kind and prices alone."""
        offer = replace(given, prices=tuple(map(_quickened, given.prices)))
        dues = self._dues.setdefault((offer.kind, offer.prices), {})

        def due(state: State) -> Number:
            if self._last[0] is not state:
                # Under a rule, an end has all its weight or none.
                self._last = state, (bytes(map(bool, state.active)), state.withdrawn)
            if (left := self._last[1]) not in dues:
                dues[left] = offer.due(state)
            return dues[left]

        return SimpleNamespace(kind=offer.kind, due=due, move=offer.move)
