"""Property tests of whole claims, on seeded instances. They can refute, but never prove."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import floor

import z3

from counterexamples import bounds
from counterexamples.sampling import random_clustering, random_instance, random_line
from proofs_check.claims import Check, Evidence, Step
from proofs_check.replays import JR, PF, Algorithm, Measure, core, placements, readings_of
from reference import audits, runs
from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.line import Dictator, LineSweep
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.core_testing import core_testing, deviation_pairs
from reference.cost import nearest, total_cost
from reference.instance import Instance
from reference.numbers import INF, Number, total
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


def _outcomes(algorithm: Algorithm, instance: Instance) -> Iterable[tuple[str, ...]]:
    variants = readings_of(algorithm)
    return {tuple(sorted(x.stops)) for each in variants for x in runs.outcomes(each, instance)}


def _within(algorithm: Algorithm, instance: Instance, measure: Measure, bound: Number) -> bool:
    return all(measure.ratio(instance, y) <= bound for y in _outcomes(algorithm, instance))


def _some_lambda(seed: int) -> Fraction:
    return Fraction((1, 3, 5, 7, 10)[seed % 5], 10)


@sampled("every placement's core ratio at α = 2 is at most its PF ratio")
def pf_bounds_core(seed: int) -> bool:
    instance = random_instance(seed)
    return all(core("2").ratio(instance, y) <= PF.ratio(instance, y) for y in placements(instance))


@sampled("every run of GC has a PF ratio of at most 1+√2")
def gc_pf(seed: int) -> bool:
    return _within(GC(), random_instance(seed), PF, bounds.SILVER)


@sampled("every run of GC has a JR ratio of at most 2+√5")
def gc_jr(seed: int) -> bool:
    return _within(GC(), random_instance(seed), JR, bounds.GC_JR)


@sampled("with transit costs, every run of ECA has a JR ratio of at most 1+√2")
def eca_jr(seed: int) -> bool:
    return _within(ECA(), random_instance(seed, transit=True), JR, bounds.SILVER)


@sampled("every run of Hybrid has a JR ratio of at most max(f, g)")
def hybrid_jr(seed: int) -> bool:
    lam = _some_lambda(seed)
    return _within(Hybrid(lam), random_instance(seed), JR, max(bounds.f(lam), bounds.g(lam)))


@sampled(
    "every run of the repaired Hybrid has a PF ratio of at most g, and a JR ratio of at most f"
)
def repaired_hybrid(seed: int) -> bool:
    lam, instance = _some_lambda(seed), random_instance(seed)
    limits = (PF, bounds.g(lam)), (JR, bounds.f(lam))
    return all(_within(RepairedHybrid(lam), instance, *limit) for limit in limits)


@sampled("no run of GC, fractional GC, ECA or Hybrid opens more than k stops", 15)
def budget(seed: int) -> bool:
    instance = random_instance(seed, transit=seed % 2 == 0)
    algorithms: list[Algorithm] = [GC(), FractionalGC(), ECA(), Hybrid(_some_lambda(seed))]
    return all(len(y) <= instance.k for each in algorithms for y in _outcomes(each, instance))


@sampled("with no islands, fractional GC opens k stops, or all")
def fractional_spends_all(seed: int) -> bool:
    instance = random_instance(seed, islands=False)
    most = min(instance.k, len(instance.stops))
    return all(len(y) == most for y in _outcomes(FractionalGC(), instance))


@sampled("a copy with at most k′ stops has at most twice the JR ratio as its PF ratio", 10)
def copies_keep_fairness(seed: int) -> bool:
    clustering = random_clustering(seed)
    instance = clustering_to_trsp(clustering)
    for stops in placements(instance):
        half = min(([y[2:] for y in stops if y.startswith(side)] for side in "ab"), key=len)
        if audits.pf(clustering, half).ratio > 2 * JR.ratio(instance, stops):
            return False
    return True


@sampled("the corrected reduction keeps the least total cost")
def hub_keeps_cost(seed: int) -> bool:
    clustering = random_clustering(seed, islands=False)
    instance = k_median_to_trsp(clustering)
    median = min(
        total(x.weight * nearest(clustering, x.place, stops) for x in clustering.datapoints)
        for stops in placements(clustering)
    )
    return min(total_cost(instance, stops) for stops in placements(instance)) == median < INF


@sampled("counting deviation pairs agrees with the JR and core audits", 10)
def pairs_decide(seed: int) -> bool:
    instance = random_instance(seed, transit=seed % 2 == 0)
    for stops in placements(instance):
        helpful = [(x.riders, deviation_pairs(instance, x, stops)) for x in instance.trips]
        blocking = [
            len(deviation)
            for deviation in placements(instance)[1:]
            if sum(w for w, pairs in helpful if any(set(p) <= set(deviation) for p in pairs))
            >= len(deviation) * instance.riders / instance.k
        ]
        unfair = JR.ratio(instance, stops) > 1, core("1").ratio(instance, stops) > 1
        if unfair != (2 in blocking, bool(blocking)):
            return False
    return True


@sampled("with a stop at each datapoint, every run of the sweep is 1-PF")
def sweep_pf(seed: int) -> bool:
    line = random_line(seed, stop_at_each_datapoint=True)
    return all(audits.pf(line, x.stops).ratio == 1 for x in runs.outcomes(LineSweep(), line))


@sampled("for every ℓ, every run of the dictator partition is 1-PF")
def dictator_pf(seed: int) -> bool:
    line = random_line(seed)
    ells = range(1, max(1, floor(line.quota)) + 1)
    results = [x for ell in ells for x in runs.outcomes(Dictator(ell), line)]
    return all(audits.pf(line, x.stops).ratio == 1 for x in results)


@sampled("Z3 finds a positive objective in CORETESTING just when the core audit fails", 10)
def program_decides(seed: int) -> bool:
    instance = random_instance(seed, transit=seed % 2 == 0)
    for stops in placements(instance)[::3]:
        program, solver = core_testing(instance, stops), z3.Solver()
        chosen = {x: z3.If(z3.FreshBool(), 1, z3.RealVal(0)) for x in program.variables}
        objective, *rows = (
            z3.Sum([z3.RealVal(factor) * chosen[x] for x, factor in row.items()])
            for row in (program.objective, *program.constraints)
        )
        solver.add(objective > 0, *(row >= 0 for row in rows))
        if solver.check() != (z3.sat if core("1").ratio(instance, stops) > 1 else z3.unsat):
            return False
    return True
