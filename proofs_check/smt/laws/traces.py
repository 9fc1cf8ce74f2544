"""Real moves as cases: the states of runs, under random tie-breaks and readings."""

from collections.abc import Iterator
from itertools import combinations
from random import Random
from typing import Any, TypeAlias

from counterexamples.constructions.sampling import commute, one_way_commute, random_lambda
from proofs_check.replays.instances import Algorithm
from proofs_check.smt.laws.cases import (
    any_deviation,
    deviation_case,
    instance_case,
    instances,
    sample,
    with_placement,
)
from reference import moves
from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.readings import READINGS
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.instance import Instance, Problem
from reference.moves import Move, State
from reference.numbers import INF, ONE

Transition: TypeAlias = tuple[State, Move | None, State]


def transitions(rng: Random, algorithm: Algorithm, problem: Problem) -> Iterator[Transition]:
    """Each move of a valid run, between its two states. None stands for the end of the run."""
    state = moves.start(problem)
    while steps := algorithm.steps(problem, state):
        for move in rng.choice(steps).moves:
            before, state = state, moves.apply(state, move)
            yield before, move, state
    yield state, None, state


def _algorithm_case(algorithm: Algorithm, instance: Instance) -> dict[str, Any]:
    places = [x.place for x in instance.datapoints]
    return {
        "by_cost": isinstance(algorithm, ECA | Hybrid),
        "by_distance": isinstance(algorithm, GC | Hybrid),
        "fractional": isinstance(algorithm, FractionalGC),
        "repaired": isinstance(algorithm, RepairedHybrid),
        "joint": getattr(algorithm, "pair_rule", "") == "joint",
        "lam": algorithm.lam if isinstance(algorithm, Hybrid) else ONE,
        "connected": all(instance.walk(p, q) < INF for p in instance.stops for q in places),
    }


def _state_case(state: State, suffix: str) -> dict[str, Any]:
    case = {"Y": frozenset(state.opened), "opened": len(state.opened), "radius": state.radius}
    return {name + suffix: x for name, x in {**case, "left": sum(state.active)}.items()}


def _move_case(step: Transition, first: bool) -> dict[str, Any]:
    before, move, after = step
    return {
        **_state_case(before, ""),
        **_state_case(after, "_next"),
        **{"initial": first, "ended": move is None},
        "pair_opens": isinstance(move, moves.PairOpens),
        "stop_opens": isinstance(move, moves.StopOpens),
        "bought": frozenset(moves.stops_of(move) if move else ()),
        "payers": frozenset(move.trips if isinstance(move, moves.PairOpens) else ()),
        "paid": sum(w for _, w in move.payments) if isinstance(move, moves.StopOpens) else 0,
    }


def _states(rng: Random, algorithm: Algorithm, instance: Instance) -> list[dict[str, Any]]:
    run = instance_case(rng, instance) | _algorithm_case(algorithm, instance)
    run["any Point"] = run["Point"]
    steps = enumerate(transitions(rng, algorithm, instance))
    return [run | _move_case(step, number == 0) for number, step in steps]


def _deviations(rng: Random, case: dict[str, Any], instance: Instance) -> list[dict[str, Any]]:
    pairs = sample(rng, combinations(instance.stops, 2), 6)
    # A point that need not be a candidate, on either side.
    half = rng.choice(instance.stops), rng.choice(case["Point"][len(instance.stops) - 1 :])
    pairs += [half, half[::-1]]
    return [*(deviation_case(rng, case, pair) for pair in pairs), any_deviation(rng, case)]


def run_cases(rng: Random, algorithm: Algorithm, instance: Instance) -> Iterator[dict[str, Any]]:
    """Each state of a run, with each of some deviations."""
    states = _states(rng, algorithm, instance)
    deviations = _deviations(rng, states[0], instance)
    return (with_placement(state | x, state["Y"]) for state in states for x in deviations)


def _algorithms(rng: Random) -> Iterator[Algorithm]:
    while True:
        how = vars(rng.choice(READINGS))
        yield from (kind(random_lambda(rng), **how) for kind in (RepairedHybrid, Hybrid))
        yield from (GC(), ECA(**how), FractionalGC())


def _runs(rng: Random) -> Iterator[tuple[Algorithm, Instance]]:
    algorithms = _algorithms(rng)
    for turn, instance in enumerate(instances(rng)):
        yield next(algorithms), instance
        yield next(algorithms), commute(rng) if turn % 3 else one_way_commute(turn)


def move_cases(rng: Random) -> Iterator[dict[str, Any]]:
    for algorithm, instance in _runs(rng):
        yield from run_cases(rng, algorithm, instance)


def run_chains(rng: Random) -> Iterator[list[dict[str, Any]]]:
    """The states of a run in a row, with one deviation."""
    for algorithm, instance in _runs(rng):
        states = _states(rng, algorithm, instance)
        deviation = any_deviation(rng, states[0])
        yield [with_placement(state | deviation, state["Y"]) for state in states]
