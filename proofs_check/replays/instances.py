"""Checks that replay a construction on the reference, under every tie-break."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import combinations, islice
from operator import eq, gt, le
from typing import Any, Literal, TypeAlias

from counterexamples.certificates.deviation import deviation_ratio
from counterexamples.constructions.construction import Construction
from proofs_check.evidence import Check, Evidence, Step
from reference import audits, runs
from reference.algorithms.eca import ECA
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.readings import READINGS, Reading
from reference.instance import Instance, Problem
from reference.number_text import NumberLike, format_decimal, format_number, number
from reference.numbers import INF, Number

Algorithm: TypeAlias = runs.Algorithm[Any]
Relation: TypeAlias = Literal["above", "at most", "exactly"]

_RELATIONS = {"above": gt, "at most": le, "exactly": eq}


@dataclass(frozen=True)
class Measure:
    name: str
    ratio: Callable[[Instance, tuple[str, ...]], Number]


def measure(audit: audits.Audit, alpha: Fraction | str = "2", *, large: bool = False) -> Measure:
    """On a `large` instance, only the deviation to all stops is tried against the core."""
    if audit == "core" and large:
        return core_by(str(alpha))
    name = f"the core ratio at α = {alpha}" if audit == "core" else f"the {audit.upper()} ratio"
    return Measure(name, lambda x, stops: audits.verdict(audit, x, stops, alpha).ratio)


JR, PF = measure("jr"), measure("pf")
core = partial(measure, "core")


def core_by(alpha: str, deviation: str = "") -> Measure:
    """A floor for the core ratio: the gain by the named stops, or else by all stops."""
    return Measure(
        f"at α = {alpha}, the gain by {deviation.replace(' ', ', ') or 'all stops'}",
        lambda instance, stops: deviation_ratio(
            instance, stops, deviation.split() or instance.stops, Fraction(alpha)
        ),
    )


def departure_from(names: str) -> Measure:
    return Measure(
        f"the number of stops by which the outcome differs from {names.replace(' ', ', ')}",
        lambda instance, stops: Fraction(len(set(stops) ^ set(names.split()))),
    )


def readings_of(algorithm: Algorithm, readings: Iterable[Reading]) -> list[Algorithm]:
    """The algorithm under each of the readings, if it has any."""
    if isinstance(algorithm, ECA | Hybrid):
        return [replace(algorithm, pair_rule=x.pair_rule, loops=x.loops) for x in readings]
    return [algorithm]


def label(algorithm: Algorithm) -> str:
    name = type(algorithm).__name__
    if isinstance(algorithm, Hybrid):
        name = f"{algorithm.lam}-{name}"
    if isinstance(algorithm, Reading):
        name += f" ({algorithm.pair_rule}, {algorithm.loops})"
    return name


def shown(value: Number) -> str:
    exact, decimal = format_number(value), format_decimal(value)
    if exact == decimal or value == INF:
        return exact
    sign = "=" if number(decimal) == value else "≈"
    return f"{exact} {sign} {decimal}" if len(exact) <= 40 else f"about {decimal}"


def replay(
    construction: Construction,
    algorithm: Algorithm,
    measure: Measure,
    relation: Relation,
    bound: NumberLike,
    given: Mapping[str, str] | None = None,
    *,
    readings: Sequence[Reading] = READINGS,
    default_run: bool = False,
) -> Check:
    """Check the measure of every outcome, or with `default_run` of the default one."""

    def check() -> Evidence:
        values = construction.values(**given or {})
        instance, steps = construction(**values), []
        ratios: dict[frozenset[str], Number] = {}
        for variant in readings_of(algorithm, readings):
            for result in islice(runs.outcomes(variant, instance), 1 if default_run else None):
                if (key := frozenset(result.stops)) not in ratios:
                    ratios[key] = measure.ratio(instance, result.stops)
                opens = f"{label(variant)} opens {', '.join(result.stops) or 'nothing'}"
                passed = _RELATIONS[relation](ratios[key], number(bound))
                steps.append(Step(f"{opens}: {shown(ratios[key])}", "reference", passed))
        scope = "the default run" if default_run else "every run"
        summary = f"{measure.name} is {relation} {shown(number(bound))} in {scope}"
        listed = ", ".join(f"{name}={x}" for name, x in values.items())
        title = f"{construction.name}({listed})" if listed else construction.name
        return Evidence("instance", f"{title}: {summary}", tuple(steps))

    return check


def placements(problem: Problem) -> list[tuple[str, ...]]:
    sizes = range(min(problem.k, len(problem.stops)) + 1)
    return [stops for size in sizes for stops in combinations(problem.stops, size)]


def least_ratio(
    title: str, problem: Problem, ratio: Callable[[tuple[str, ...]], Number], bound: NumberLike
) -> Evidence:
    """Check that the least ratio over all placements is just the bound."""
    ratios = [ratio(stops) for stops in placements(problem)]
    found = f"the least of all {len(ratios)} placements is {shown(min(ratios))}"
    step = Step(found, "reference", min(ratios) == number(bound))
    return Evidence("instance", f"{title} is at least {shown(number(bound))}", (step,))


def no_fairer_placement(construction: Construction, bound: NumberLike) -> Check:
    def check() -> Evidence:
        instance = construction()
        title = f"{construction.name}: every placement's JR ratio"
        return least_ratio(title, instance, lambda stops: JR.ratio(instance, stops), bound)

    return check
