"""Real moves as cases: every state of every run, under all tie-breaks and readings."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count
from random import Random
from typing import Any

from counterexamples.beyond import late_payer
from counterexamples.sampling import random_instance
from proofs_check.laws.cases import audit_case, finite, instance_case
from proofs_check.replays import Algorithm
from reference import moves
from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.readings import READINGS
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.instance import Instance, Problem, Trip
from reference.metrics import Graph
from reference.moves import Move, State
from reference.numbers import INF, ONE, ZERO
from reference.quota import level_at_quota

_LAMBDAS = (0, Fraction(1, 10), Fraction(1, 3), Fraction(1, 2), 1)
_SLACK = Fraction(3, 2)


def transitions(
    algorithm: Algorithm, problem: Problem
) -> Iterator[tuple[State, Move | None, State]]:
    """Each move of each valid run, between its two states. None stands for the end of a run."""
    pending, seen = [moves.start(problem)], set()
    while pending:
        state = pending.pop()
        steps = algorithm.steps(problem, state)
        if not steps:
            yield state, None, state
        for step in steps:
            before = state
            for move in step.moves:
                after = moves.apply(before, move)
                if (before, move) not in seen:
                    seen.add((before, move))
                    yield before, move, after
                    pending += [after] if move is step.moves[-1] else []
                before = after


def move_case(
    algorithm: Algorithm, instance: Instance, before: State, move: Move | None, after: State
) -> dict[str, Any]:
    lam = algorithm.lam if isinstance(algorithm, Hybrid) else ONE
    places = [x.place for x in instance.datapoints]
    return {
        "by_cost": isinstance(algorithm, ECA | Hybrid),
        "by_distance": isinstance(algorithm, GC | Hybrid),
        "fractional": isinstance(algorithm, FractionalGC),
        "joint": getattr(algorithm, "pair_rule", "") == "joint",
        "lam": lam,
        "initial": before == moves.start(instance),
        "ended": move is None,
        "trips_retire": isinstance(move, moves.TripsRetire),
        "ends_retire": isinstance(move, moves.EndpointsRetire),
        "pair_opens": isinstance(move, moves.PairOpens),
        "stop_opens": isinstance(move, moves.StopOpens),
        "bought": frozenset(moves.stops_of(move) if move else ()),
        "payers": frozenset(move.trips if isinstance(move, moves.PairOpens) else ()),
        "paid": sum(w for _, w in move.payments) if isinstance(move, moves.StopOpens) else 0,
        **{"Y_next": frozenset(after.opened), "ball_next": after.radius * lam if lam else ZERO},
        "early_next": after.radius / (_SLACK + lam),
        **{"radius": before.radius, "radius_next": after.radius},
        "repaired": isinstance(algorithm, RepairedHybrid),
        "present": lambda end: before.active[end] > 0,
        "present_next": lambda end: after.active[end] > 0,
        "active": lambda end: before.active[end] > 0 and end // 2 not in before.withdrawn,
        "active_next": lambda end: after.active[end] > 0 and end // 2 not in after.withdrawn,
        **{"opened": len(before.opened), "opened_next": len(after.opened)},
        **{"left": sum(before.active), "left_next": sum(after.active)},
        **{"k": instance.k, "n": instance.riders, "stops": len(instance.stops)},
        "connected": all(instance.walk(p, q) < INF for p in instance.stops for q in places),
    }


def _watching(rng: Random, case: dict[str, Any], among: Callable[[int], bool]) -> dict[str, Any]:
    """Choose a stop and a radius, and let S and E be all of `among` that they reach."""
    stop, lam = case["t1"], case["lam"]
    costs = {i: case["cost"](i, case["T"]) for i in case["Trip"]}
    distances = {e: case["walk"](case["place"](e), stop) for e in case["End"]}
    radii = finite(costs.values()) + [d / lam for d in finite(distances.values()) if lam]
    radius = rng.choice([*radii, case["radius"]])
    group = frozenset(
        i for i, x in costs.items() if x <= radius and among(2 * i) and among(2 * i + 1)
    )
    crowd = frozenset(e for e, x in distances.items() if x <= lam * radius and among(e))
    return case | {"s": stop, "r": radius, "ball": lam * radius, "S": group, "E": crowd}


def _watching_early(case: dict[str, Any], instance: Instance) -> Iterator[dict[str, Any]]:
    """For each closed stop, the least radius at which a quota E could pay early for it."""
    stretch, present = _SLACK + case["lam"], list(filter(case["present"], case["End"]))
    for stop in (x for x in instance.stops if x not in case["Y"]):
        prices = {
            e: max(
                stretch * case["walk"](case["place"](e), stop),
                case["cost"](e // 2, case["Y"] | {stop}) / _SLACK,
            )
            for e in present
        }
        weighted = [(x, instance.datapoints[e].weight) for e, x in prices.items()]
        radius = level_at_quota(weighted, instance.quota)
        if radius is not None and radius < INF:
            crowd = frozenset(e for e, x in prices.items() if x <= radius)
            yield case | {"s": stop, "r": radius, "ball": radius / stretch, "E": crowd}


def run_cases(
    rng: Random, algorithm: Algorithm, instance: Instance, *, outcomes_only: bool = False
) -> Iterator[dict[str, Any]]:
    base = instance_case(instance)
    for before, move, after in transitions(algorithm, instance):
        if move is None or not outcomes_only:
            here = base | move_case(algorithm, instance, before, move, after)
            for _ in range(6 if outcomes_only else 2):
                case = audit_case(rng, here, before.opened, rng.sample(instance.stops, 2))
                yield _watching(rng, case, (lambda _: True) if outcomes_only else case["present"])
            if case["repaired"] and not outcomes_only:
                yield from _watching_early(case, instance)


def _runs(rng: Random) -> Iterator[tuple[Algorithm, Instance]]:
    # Random instances seldom make a trip's cost, and not its distance, hold an early payer back.
    waiting = Graph([("a", "x", 4), ("a", "t", 3), ("t", "s", 6), ("s", "b", 14)])
    for instance in (Instance(4, ["x", "s", "t"], [Trip("a", "b")], waiting), late_payer()):
        yield RepairedHybrid(Fraction(1, 10)), instance
    for turn in count():
        how = vars(rng.choice(READINGS))
        hybrids = [kind(rng.choice(_LAMBDAS), **how) for kind in (Hybrid, RepairedHybrid, Hybrid)]
        algorithms: list[Algorithm] = [GC(), FractionalGC(), ECA(**how), *hybrids]
        transit = rng.random() < 0.3
        yield algorithms[turn % 6], random_instance(rng.getrandbits(32), transit=transit)


def move_cases(rng: Random) -> Iterator[dict[str, Any]]:
    for algorithm, instance in _runs(rng):
        yield from run_cases(rng, algorithm, instance)


def outcome_cases(rng: Random) -> Iterator[dict[str, Any]]:
    for algorithm, instance in _runs(rng):
        yield from run_cases(rng, algorithm, instance, outcomes_only=True)
