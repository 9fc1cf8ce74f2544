"""A certificate: an instance that breaks a claim, with all that is needed to replay it.

`certify` makes one and `faults` replays one. Both use the reference alone.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice, permutations
from math import comb
from typing import Any

from counterexamples.certificates.function import Function
from counterexamples.certificates.target import Target
from reference import audits
from reference.audits import Verdict, Witness
from reference.cost import cost_work
from reference.errors import InputError, TooLargeError, require_feasible
from reference.instance import Instance, require_placement, require_plain
from reference.moves import start, stops_of
from reference.number_text import format_number
from reference.numbers import ZERO, Number, gain
from reference.runs import Algorithm, Run, is_valid_trace, outcomes, run

MAX_ORDERS = 5_040
"""Every order of seven stops that take part in ties."""


@dataclass(frozen=True)
class Outcome:
    """A run and the verdict on its stops. With no `algorithm`, a placement that has no moves.

    Unless it is the `default` run, the trace is the tie-break that it needs.
    """

    algorithm: Algorithm[Any] | None
    run: Run
    verdict: Verdict
    default: bool = True


@dataclass(frozen=True)
class Certificate:
    """One outcome for each algorithm of the target or, if it has none, each full placement.

    A full placement has min(k, m) stops. Closing a stop lowers no ratio, so these speak for all.
    """

    target: Target
    instance: Instance
    outcomes: tuple[Outcome, ...]

    @property
    def fairest(self) -> Outcome:
        """The first outcome of least ratio."""
        return min(self.outcomes, key=lambda outcome: outcome.verdict.ratio)

    @property
    def ratio(self) -> Number:
        return self.fairest.verdict.ratio

    @property
    def stops(self) -> tuple[str, ...]:
        return self.fairest.run.stops

    @property
    def verdict(self) -> Verdict:
        return self.fairest.verdict

    @property
    def default(self) -> bool:
        """Whether every run is the one that the order of the stops gives."""
        return all(outcome.default for outcome in self.outcomes)


def certify(instance: Instance, target: Target) -> Certificate | None:
    """The certificate that the instance breaks the claim, or `None` if no valid runs do.

    If another order of the stops lets the default tie-break do it, the certificate's instance
    has that order. Otherwise it records the runs that are needed.
    """
    certificate = certify_as_ordered(instance, target)
    if certificate is None or certificate.default:
        return certificate
    for order in _orders(certificate):
        reordered = certify_as_ordered(replace(instance, stops=order), target, any_tie_break=False)
        if reordered is not None:
            return reordered
    return certificate


def certify_as_ordered(
    instance: Instance, target: Target, *, any_tie_break: bool = True
) -> Certificate | None:
    """As `certify`, but the instance stays as it is."""
    found = []
    for algorithm, runs in _contenders(instance, target, any_tie_break):
        for position, result in enumerate(runs):
            verdict = target.audit(instance, result.stops)
            if verdict.ratio > target.ratio:
                found.append(Outcome(algorithm, result, verdict, position == 0))
                break
        else:
            return None
    return Certificate(target, instance, tuple(found))


def placements(instance: Instance) -> Iterator[tuple[str, ...]]:
    """Every full placement. Raises `TooLargeError` if they are too many to audit."""
    require_plain(instance, "the audit of every placement", riders=True)
    stops = len(instance.stops)
    size = min(instance.k, stops)
    each = cost_work(instance, size) + comb(stops, 2) * cost_work(instance, 2)
    require_feasible("the audit of every placement", comb(stops, size) * each)
    return combinations(instance.stops, size)


def _contenders(
    instance: Instance, target: Target, any_tie_break: bool
) -> Iterator[tuple[Algorithm[Any] | None, Iterator[Run]]]:
    """Each party that has to fail, with the runs that it may fail by, the default first."""
    if not target.algorithms:
        yield from ((None, iter([Run(stops, ())])) for stops in placements(instance))
    for algorithm in target.algorithms:
        runs = outcomes(algorithm, instance) if any_tie_break else iter([run(algorithm, instance)])
        yield algorithm, runs


def opening_order(certificate: Certificate) -> tuple[str, ...]:
    """The candidate stops, with those that the runs open first, in the order in which they do."""
    opened = [stop for outcome in certificate.outcomes for stop in outcome.run.stops]
    return tuple(dict.fromkeys([*opened, *certificate.instance.stops]))


def _orders(certificate: Certificate) -> Iterator[tuple[str, ...]]:
    """Orders of the stops, the likeliest first. Only the stops that meet in a tie need move."""
    instance, likely = certificate.instance, opening_order(certificate)
    yield likely
    tied = {s for a in certificate.target.algorithms for s in _tied_stops(a, instance)}
    rest = tuple(stop for stop in likely if stop not in tied)
    for order in islice(permutations(stop for stop in likely if stop in tied), MAX_ORDERS):
        yield order + rest


def _tied_stops(algorithm: Algorithm[Any], instance: Instance) -> set[str]:
    tied: set[str] = set()
    pending, seen = [start(instance)], set()
    while pending and len(tied) < len(instance.stops):
        steps = algorithm.steps(instance, pending.pop())
        for step in steps:
            if len(steps) > 1:
                tied.update(stop for move in step.moves for stop in stops_of(move))
            key = step.state.unordered()
            if key not in seen:
                seen.add(key)
                pending.append(step.state)
    return tied


def unreplayed(certificate: Certificate) -> list[str]:
    """The functions that are known by name alone, so that their stops are taken on trust."""
    algorithms = certificate.target.algorithms
    return [a.name for a in algorithms if isinstance(a, Function) and a.function is None]


def faults(certificate: Certificate) -> list[str]:
    """All that does not replay on the reference. With no fault, the claim is broken.

    Raises `TooLargeError` if the instance is too large to replay.
    """
    instance, target = certificate.instance, certificate.target
    found = list(_coverage_faults(certificate))
    for position, outcome in enumerate(certificate.outcomes):
        own: list[str] = []
        try:
            require_placement(instance, outcome.run.stops)
            own += _run_faults(instance, outcome)
            own += _verdict_faults(instance, target, outcome)
        except TooLargeError:
            raise
        except InputError as error:
            own.append(str(error))
        found += [f"{'run' if target.algorithms else 'placement'} {position}: {x}" for x in own]
    return found


def _coverage_faults(certificate: Certificate) -> Iterator[str]:
    algorithms, listed = certificate.target.algorithms, certificate.outcomes
    if algorithms:
        if tuple(outcome.algorithm for outcome in listed) != algorithms:
            yield "the runs are not one for each algorithm of the claim, in its order"
        return
    if any(x.algorithm is not None or x.run.trace or not x.default for x in listed):
        yield "the claim is about every placement, so it has no runs of an algorithm"
    covered = {frozenset(outcome.run.stops) for outcome in listed}
    missing = [stops for stops in placements(certificate.instance) if set(stops) not in covered]
    if missing:
        more = f", nor on {len(missing) - 1} more" if len(missing) > 1 else ""
        yield f"there is no verdict on the placement {list(missing[0])}{more}"


def _run_faults(instance: Instance, outcome: Outcome) -> Iterator[str]:
    algorithm, (stops, trace) = outcome.algorithm, (outcome.run.stops, outcome.run.trace)
    if isinstance(algorithm, Function):
        if trace or not outcome.default:
            yield "a function has no moves and no tie-break to record"
        if algorithm.function is not None and set(answer := algorithm.place(instance)) != {*stops}:
            yield f"the function opens {list(answer)}, not {list(stops)}"
    elif algorithm is not None:
        opened = tuple(dict.fromkeys(stop for move in trace for stop in stops_of(move)))
        if not is_valid_trace(algorithm, instance, trace):
            yield "the trace is no valid run of the algorithm"
        elif outcome.default != (run(algorithm, instance).trace == trace):
            verb = "is not" if outcome.default else "is"
            yield f"the run {verb} the default one, contrary to the record"
        if opened != stops:
            yield f"the trace opens {list(opened)}, not {list(stops)}"


def _verdict_faults(instance: Instance, target: Target, outcome: Outcome) -> Iterator[str]:
    stated, exact = outcome.verdict.ratio, target.audit(instance, outcome.run.stops).ratio
    if stated != exact:
        yield f"the ratio is {format_number(exact)}, not {format_number(stated)}"
    if exact <= target.ratio:
        claimed = format_number(target.ratio)
        yield f"the ratio {format_number(exact)} is not above the claimed {claimed}"
    if outcome.verdict.witness is None:
        yield "there is no witness"
    else:
        yield from _witness_faults(instance, target, outcome, outcome.verdict.witness)


def _witness_faults(
    instance: Instance, target: Target, outcome: Outcome, witness: Witness
) -> Iterator[str]:
    size = target.notion.size or max(1, len(witness.stops))
    if not len(witness.stops) == len(set(witness.stops) & set(instance.stops)) == size:
        yield f"the witness needs {size} of the candidate stops, not {list(witness.stops)}"
        return
    audit, both = target.property, (outcome.run.stops, witness.stops)
    noun, weights = target.notion.member, audits.weights(audit, instance)
    gains = map(gain, *(audits.prices(audit, instance, stops) for stops in both))
    members = set(witness.members)
    if len(members) < len(witness.members) or not members <= set(range(len(weights))):
        yield f"the witness names a {noun} twice, or one that the instance does not have"
        return
    weight = sum((weights[member] for member in members), ZERO)
    if weight < (needed := audits.needed(audit, instance, size, target.alpha)):
        yield f"the witness has a weight of {weight}, and needs {needed}"
    for member, factor in enumerate(gains):
        if member in members and factor < outcome.verdict.ratio:
            yield f"{noun} {member} of the witness gains only {format_number(factor)}"
        if member not in members and factor >= outcome.verdict.ratio:
            yield f"the witness leaves out {noun} {member}, which gains {format_number(factor)}"
