"""Property tests of claims, on seeded instances. They can refute, but never prove."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations
from random import Random

import z3

from counterexamples.constructions.copies import copied_clustering
from counterexamples.constructions.exact_cover import PLACEMENT, from_sets
from counterexamples.constructions.lower_bounds import rival_lines
from counterexamples.constructions.sampling import (
    commute,
    random_clustering,
    random_instance,
    random_lambda,
    random_line,
    random_sets,
    with_one_way_rides,
)
from counterexamples.constructions.twins import pairs_as_centres, twins
from proofs_check.evidence import Check, Evidence, Step
from proofs_check.replays.instances import Algorithm, placements
from reference import audits, runs
from reference.algorithms.bundle_eca import BundleECA
from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.line import Dictator, LineSweep
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.core_testing import core_testing, deviation_pairs
from reference.cost import costs, nearest, total_cost
from reference.instance import Instance, Problem
from reference.numbers import INF, gain, total
from reference.reductions import clustering_to_trsp, k_median_to_trsp

SEEDS = 30


def sampled(summary: str, seeds: int = SEEDS) -> Callable[[Callable[[int], bool]], Check]:
    def wrap(holds: Callable[[int], bool]) -> Check:
        def check() -> Evidence:
            failed = [seed for seed in range(seeds) if not holds(seed)]
            outcome = f"it fails at seed {failed[0]}" if failed else "it holds on each"
            step = Step(f"{seeds} seeded instances: {outcome}", "reference", not failed)
            return Evidence("property-test", summary, (step,))

        return check

    return wrap


@sampled("no outcome of any of these algorithms has more than k stops")
def budget_is_kept(seed: int) -> bool:
    instance, line, lam = _with_any_rides(seed), random_line(seed), random_lambda(Random(seed))
    cases: list[tuple[Algorithm, Problem]] = [(LineSweep(), line), (Dictator(1), line)]
    cases += [
        (x, instance) for x in (GC(), FractionalGC(), ECA(), Hybrid(lam), RepairedHybrid(lam))
    ]
    return all(len(run.stops) <= x.k for rule, x in cases for run in runs.outcomes(rule, x))


@sampled("under null transit, Bundle ECA is in the (3/2, 12)-core and the (4/3, 17)-core")
def bundles_resist_small_groups(seed: int) -> bool:
    instance = commute(Random(seed))
    return all(
        audits.core(instance, run.stops, 1 + Fraction(1, n)).ratio <= 5 * n + 2
        for run in runs.outcomes(BundleECA(), instance)
        for n in (2, 3)
    )


@sampled("with no islands, fractional GC opens k stops, or all")
def fractional_spends_all(seed: int) -> bool:
    instance = random_instance(seed, islands=False)
    most = min(instance.k, len(instance.stops))
    return all(len(run.stops) == most for run in runs.outcomes(FractionalGC(), instance))


@sampled("a copy with at most k′ stops has at most twice the JR ratio as its PF ratio", 10)
def copies_keep_fairness(seed: int) -> bool:
    clustering = random_clustering(seed)
    instance = clustering_to_trsp(clustering)
    for stops in placements(instance):
        half = min(([y[2:] for y in stops if y.startswith(side)] for side in "ab"), key=len)
        if audits.pf(clustering, half).ratio > 2 * audits.jr(instance, stops).ratio:
            return False
    return True


@sampled("the centres that open on both sides have at most the twins' JR ratio as PF ratio", 10)
def twins_keep_fairness(seed: int) -> bool:
    clustering = random_clustering(seed)
    instance = twins(clustering)
    for stops in placements(instance):
        both = [x for x in clustering.stops if {f"a:{x}", f"b:{x}"} <= set(stops)]
        if audits.pf(clustering, both).ratio > audits.jr(instance, stops).ratio:
            return False
    return True


@sampled("a clustering of two copies of the pairs of stops gives a placement that is as fair")
def pairs_keep_fairness(seed: int) -> bool:
    instance = random_instance(seed, trips=5, transit=True)
    clustering = copied_clustering(pairs_as_centres(instance), 2, instance.k)
    centres = runs.run(GC(), clustering).stops
    poorer = min(([x for x in centres if x[0] == side] for side in "01"), key=len)
    stops = {instance.stops[int(i)] for centre in poorer for i in centre.split()[1:]}
    return audits.jr(instance, stops).ratio <= audits.pf(clustering, centres).ratio


@sampled("with two hubs short of stops, four riders gain a step from rival lines", 10)
def rival_lines_tempt(seed: int) -> bool:
    instance = rival_lines(3, 4, 2, step := Fraction(7))
    towns, hubs = instance.stops[:9], instance.stops[9:]
    # The towns' stops come free, or most placements would serve nobody.
    old = costs(instance, [*towns, *Random(seed).sample(hubs, instance.k)])
    offers = (costs(instance, [*towns, *more]) for more in combinations(hubs, 2))
    return any(sum(x >= step for x in map(gain, old, new)) >= 4 for new in offers)


@sampled("the corrected reduction keeps the least total cost")
def hub_keeps_cost(seed: int) -> bool:
    clustering = random_clustering(seed, islands=False)
    instance = k_median_to_trsp(clustering)
    median = min(
        total(x.weight * nearest(clustering, x.place, stops) for x in clustering.datapoints)
        for stops in placements(clustering)
    )
    return min(total_cost(instance, stops) for stops in placements(instance)) == median < INF


@sampled("the reduction's placement is in the core just when no sets are an exact cover", 20)
def core_decides_covers(seed: int) -> bool:
    rng, p = Random(seed), 1 + seed % 3
    sets, (alpha, beta) = random_sets(rng, p), (Fraction(rng.randint(4, 9), 4) for _ in range(2))
    covers = any(len(frozenset[int]().union(*x)) == 3 * p for x in combinations(sets, p))
    instance = from_sets(sets, alpha, beta).instance()
    return (audits.core(instance, PLACEMENT, alpha).ratio > beta) == covers


def _with_any_rides(seed: int) -> Instance:
    instance = random_instance(seed, transit=seed % 2 == 0)
    return instance if seed % 3 else with_one_way_rides(seed, instance)


@sampled("counting deviation pairs agrees with the JR and core audits", 10)
def pairs_decide(seed: int) -> bool:
    instance = _with_any_rides(seed)
    for stops in placements(instance):
        helpful = [(x.riders, deviation_pairs(instance, x, stops)) for x in instance.trips]
        blocking = [
            len(deviation)
            for deviation in placements(instance)[1:]
            if sum(w for w, pairs in helpful if any(set(p) <= set(deviation) for p in pairs))
            >= len(deviation) * instance.riders / instance.k
        ]
        unfair = audits.jr(instance, stops).ratio > 1, audits.core(instance, stops, 1).ratio > 1
        if unfair != (2 in blocking, bool(blocking)):
            return False
    return True


@sampled("Z3 finds a positive objective in CORETESTING just when the core audit fails", 10)
def program_decides(seed: int) -> bool:
    instance = _with_any_rides(seed)
    for stops in placements(instance)[::3]:
        program, solver = core_testing(instance, stops), z3.Solver()
        chosen = {x: z3.If(z3.FreshBool(), 1, z3.RealVal(0)) for x in program.variables}
        objective, *rows = (
            z3.Sum([z3.RealVal(factor) * chosen[x] for x, factor in row.items()])
            for row in (program.objective, *program.constraints)
        )
        solver.add(objective > 0, *(row >= 0 for row in rows))
        if solver.check() != (z3.sat if audits.core(instance, stops, 1).ratio > 1 else z3.unsat):
            return False
    return True
