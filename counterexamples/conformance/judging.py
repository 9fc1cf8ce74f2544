"""Whether one answer is right, and if it is not, why."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Literal, TypeAlias

from reference import audits, runs
from reference.cost import costs, nearest
from reference.errors import InputError
from reference.instance import Instance, require_placement
from reference.moves import State, Step, start, stops_of
from reference.number_text import format_number
from reference.numbers import INF, ZERO, Number, gain

Audit: TypeAlias = Literal["jr", "core", "pf"]
Stepwise: TypeAlias = runs.Algorithm[Instance]

_LISTED = 6


@dataclass(frozen=True)
class Failure:
    """What came back, what was allowed, and where the two part.

    `readings` names the other readings of the algorithm under which the answer is right.
    """

    kind: str
    got: str
    allowed: str
    explanation: str
    readings: tuple[str, ...] = ()


def _shown(stops: Iterable[str]) -> str:
    return "[" + ", ".join(stops) + "]"


def judge_placement(instance: Instance, stops: Sequence[str]) -> Failure | None:
    """The answer must be different candidates, and within the budget."""
    try:
        require_placement(instance, stops)
    except InputError as error:
        allowed = f"at most {instance.k} different stops of {_shown(instance.stops)}"
        return Failure("infeasible", _shown(stops)[:500], allowed, f"{error}."[:500])
    return None


def accepts(algorithm: Stepwise, instance: Instance, stops: Sequence[str], strict: bool) -> bool:
    """Whether some valid run opens this set, or with `strict`, the default run this list."""
    if strict:
        return runs.run(algorithm, instance).stops == tuple(stops)
    return runs.is_valid_outcome(algorithm, instance, stops)


def judge_run(
    algorithm: Stepwise,
    instance: Instance,
    stops: Sequence[str],
    *,
    strict: bool = False,
    readings: Mapping[str, Stepwise] | None = None,
) -> Failure | None:
    """As `accepts`, with an explanation. `readings` are the alternatives to try, by name."""
    if failure := judge_placement(instance, stops):
        return failure
    if accepts(algorithm, instance, stops, strict):
        return None
    others = (readings or {}).items()
    names = tuple(name for name, other in others if accepts(other, instance, stops, strict))
    if strict and accepts(algorithm, instance, stops, strict=False):
        kind, why = "tie-break", _other_tie_break(algorithm, instance, stops)
    else:
        kind, why = "invalid-run", _dead_end(algorithm, instance, stops)
    found = list(islice(runs.outcomes(algorithm, instance), 1 if strict else _LISTED + 1))
    allowed = " or ".join(_shown(result.stops) for result in found[:_LISTED])
    allowed += " or others" if len(found) > _LISTED else ""
    allowed += ", in this order" if strict else ", in any order"
    return Failure(kind, _shown(stops), allowed, why, names)


def _other_tie_break(algorithm: Stepwise, instance: Instance, stops: Sequence[str]) -> str:
    expected = runs.run(algorithm, instance).stops
    same = next(i for i in range(len(stops) + 1) if expected[i : i + 1] != tuple(stops[i : i + 1]))
    due = expected[same] if same < len(expected) else "nothing"
    return (
        "A valid run opens these stops, but the order of `stops` must break ties, and the answer "
        f"must be in opening order: after {_shown(stops[:same])} comes {due}."
    )


def _dead_end(algorithm: Stepwise, instance: Instance, stops: Sequence[str]) -> str:
    """Follow the valid runs as far as they stay within the answer, and describe the next step."""
    pending, seen = [(start(instance), 1)], set[object]()
    ends: list[tuple[State, int, Sequence[Step]]] = []
    while pending:
        state, number = pending.pop()
        key = state.unordered()
        if key not in seen:
            seen.add(key)
            steps = algorithm.steps(instance, state)
            within = [step.state for step in steps if set(step.state.opened) <= set(stops)]
            pending += [(s, number + (s.opened != state.opened)) for s in reversed(within)]
            ends += [] if within else [(state, number, steps)]
    state, number, steps = max(ends, key=lambda end: len(end[0].opened))
    where = f"Step {number}, with {_shown(state.opened) if state.opened else 'nothing'} open"
    if not steps:
        extra = _shown(stop for stop in stops if stop not in state.opened)
        return f"{where}: the run is over, as no opening falls due. The answer also has {extra}."
    choices = " or ".join(_shown(stops_of(step.moves[-1])) for step in steps[:_LISTED])
    choices += " or others" if len(steps) > _LISTED else ""
    lacking = dict.fromkeys(s for step in steps for s in step.state.opened if s not in stops)
    radius = format_number(steps[0].state.radius)
    return f"{where}: {choices} must open at radius {radius}. The answer lacks {_shown(lacking)}."


def verdict(
    audit: Audit, instance: Instance, stops: Sequence[str], alpha: Fraction = Fraction(2)
) -> audits.Verdict:
    if audit == "core":
        return audits.core(instance, stops, alpha)
    return audits.jr(instance, stops) if audit == "jr" else audits.pf(instance, stops)


def _grounds(audit: Audit, found: audits.Verdict) -> str:
    if found.witness is None:
        return "No group that is large enough gains from any deviation."
    who = "Endpoints" if audit == "pf" else "Trips"
    return (
        f"{who} {list(found.witness.members)} each gain at least {format_number(found.ratio)} "
        f"from {_shown(found.witness.stops)}, and no group that is large enough gains more."
    )


def judge_guarantees(
    instance: Instance, stops: Sequence[str], bounds: Iterable[tuple[Audit, Number]]
) -> Failure | None:
    """The answer must keep the budget, and each audit's bound. The core is that of α = 2."""
    if failure := judge_placement(instance, stops):
        return failure
    for audit, bound in bounds:
        found = verdict(audit, instance, stops)
        if found.ratio > bound:
            got = f"{_shown(stops)}, with a {audit} ratio of {format_number(found.ratio)}"
            allowed = f"a {audit} ratio of at most {format_number(bound)}"
            return Failure("guarantee", got, allowed, _grounds(audit, found))
    return None


def judge_audit(
    audit: Audit,
    instance: Instance,
    stops: Sequence[str],
    ratio: Number,
    witness: audits.Witness | None = None,
    *,
    alpha: Fraction = Fraction(2),
    tolerance: Fraction = ZERO,
) -> Failure | None:
    """The ratio must be the true one, within a relative `tolerance`, and a witness must show it."""
    true = verdict(audit, instance, stops, alpha)

    def close(x: Number) -> bool:
        if INF in (x, true.ratio):
            return x == true.ratio
        return true.ratio * (1 - tolerance) <= x <= true.ratio * (1 + tolerance)

    got, allowed = format_number(ratio), format_number(true.ratio)
    allowed += f", within a relative {tolerance}" if tolerance and true.ratio != INF else ""
    if not close(ratio):
        return Failure("wrong-ratio", got, allowed, _grounds(audit, true))
    if witness and (flaw := _witness_flaw(audit, instance, stops, witness, alpha, close)):
        got += f", by {list(witness.members)} with {_shown(witness.stops)}"
        return Failure("wrong-witness", got[:500], allowed, f"{flaw} {_grounds(audit, true)}")
    return None


def _witness_flaw(
    audit: Audit,
    instance: Instance,
    stops: Sequence[str],
    witness: audits.Witness,
    alpha: Fraction,
    close: Callable[[Number], bool],
) -> str | None:
    deviation, members = set(witness.stops), set(witness.members)
    most = {"jr": 2, "pf": 1, "core": len(instance.stops)}[audit]
    if not deviation <= set(instance.stops) or not 0 < len(deviation) <= most:
        return f"The witness must name from 1 to {most} candidate stops."
    if audit == "pf":
        weights = [x.weight for x in instance.datapoints]
        old, new = (
            tuple(nearest(instance, x.place, group) for x in instance.datapoints)
            for group in (stops, deviation)
        )
    else:
        weights = [trip.riders for trip in instance.trips]
        old, new = costs(instance, stops), costs(instance, deviation)
    if not members <= set(range(len(weights))):
        return f"The witness must number its members from 0 to {len(weights) - 1}."
    needed = instance.quota * (alpha * len(deviation) / 2 if audit == "core" else 1)
    if (weight := sum(weights[i] for i in members)) < needed:
        return f"The witness weighs {weight}, and needs {needed}."
    least = min(gain(old[i], new[i]) for i in members)
    return None if close(least) else f"A member of the witness gains only {format_number(least)}."
