"""One round of a study. This is the job that a worker runs."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import TypeAlias

from reference.algorithms.rules import Rule
from reference.audits import NOTIONS
from reference.errors import TooLargeError
from reference.instance import Instance
from reference.number_text import format_decimal, format_number
from reference.numbers import INF, ONE, Number
from trsp.api.audit import core, jr
from trsp.api.cost import total_cost
from trsp.api.solve import solve
from trsp.engine import tasks
from trsp.render.captions import rule_text
from trsp.render.wording import plain
from trsp.study.protocol import Part, Protocol
from trsp.study.samples import scaled
from trsp.values.algorithms import OWN_RULE, Algorithm, name_of, options_of
from trsp.values.errors import InputWarning, UndecidedError, UnfinishedError

FORMAT = "trsp-study/1"

Row: TypeAlias = dict[str, str]
"""A line of results.csv."""

_UNKNOWN: tuple[Number, Number, str, str] = ONE, INF, "", ""


def measure(sample: Instance, part: Part, protocol: Protocol, number: int) -> list[Row]:
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return list(_rows(sample, part, protocol, number))


def _rows(sample: Instance, part: Part, protocol: Protocol, number: int) -> Iterator[Row]:
    alphas = protocol.alphas if NOTIONS[part.audit].has_alpha else (None,)
    for scale in protocol.scales:
        rescaled = replace(sample, transit=scaled(sample.transit, scale))
        # The tables of an instance are kept while it lives, so let this one own them.
        total_cost(rescaled, (), engine="fast")
        for k, algorithm in product(part.budgets, protocol.algorithms):
            instance = replace(rescaled, k=k)
            placed = _placements(instance, algorithm, protocol.seconds)
            for (fill, stops), alpha in product(placed.items(), alphas):
                lower, upper, used, cost = _UNKNOWN
                if stops is not None:
                    lower, upper = _bounds(instance, stops, alpha, protocol.seconds)
                    used = str(len(stops))
                    cost = format_number(total_cost(instance, stops, engine="fast"))
                yield {
                    "format": FORMAT,
                    "part": part.name,
                    "audit": part.audit,
                    "alpha": "" if alpha is None else str(alpha),
                    "riders": str(part.riders),
                    "seed": str(protocol.seed),
                    "round": str(number),
                    "scale": str(scale),
                    "k": str(k),
                    "algorithm": label(algorithm),
                    "fill": fill,
                    "stops_used": used,
                    "total_cost": cost,
                    "status": "exact" if lower == upper else "undecided",
                    "ratio": format_number(lower) if lower == upper else "",
                    "approx": format_decimal(lower, 6) if lower == upper else "",
                    "lower": format_number(lower),
                    "upper": format_number(upper),
                }


def _placements(
    instance: Instance, algorithm: Algorithm, seconds: float
) -> dict[str, tuple[str, ...] | None]:
    """By whether they are filled. A run that does not finish has none."""
    try:
        stops = solve(instance, algorithm, engine="fast", timeout=seconds).stops
    except UnfinishedError:
        return {"no": None, "yes": None}
    return {"no": stops, "yes": tasks.fill(instance, stops, "fast")}


def label(algorithm: Algorithm) -> str:
    """It starts with a word of ours, so a spreadsheet takes no rule's name for a formula."""
    if isinstance(algorithm, Rule) and name_of(algorithm) == OWN_RULE:
        return f"{OWN_RULE} {plain(algorithm.name or rule_text(algorithm))}"
    return f"{name_of(algorithm)} {options_of(algorithm).get('lambda', '')}".strip()


def _bounds(
    instance: Instance, stops: tuple[str, ...], alpha: Fraction | None, seconds: float
) -> tuple[Number, Number]:
    try:
        if alpha is None:
            ratio = jr(instance, stops, engine="fast").ratio
        else:
            ratio = core(instance, stops, alpha=alpha, engine="fast", timeout=seconds).ratio
    except UndecidedError as bounds:
        return bounds.lower, bounds.upper
    except TooLargeError:
        return ONE, INF
    return ratio, ratio
