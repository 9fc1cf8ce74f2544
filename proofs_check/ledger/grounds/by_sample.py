"""A form on seeded instances. This can refute it, but never prove it."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import floor
from random import Random

from counterexamples.certificates.deviation import deviation_ratio
from counterexamples.constructions.sampling import (
    commute,
    one_way_commute,
    one_way_instance,
    random_lambda,
    random_line,
    varied_instance,
    with_prices,
    with_riders,
    with_rides_as_given,
)
from proofs_check.evidence import Check
from proofs_check.ledger.guarantees import ratio_of
from proofs_check.records.forms import (
    TWO,
    Form,
    Guarantees,
    GuaranteesTwoQuotas,
    GuaranteesWithin,
    Implies,
    Model,
    Rides,
    SomePlacement,
    Transfers,
)
from proofs_check.records.words import words
from proofs_check.replays.instances import Algorithm, readings_of
from proofs_check.replays.sampled import sampled
from reference import audits, runs
from reference.algorithms.both_ways import both_ways
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.line import Dictator, LineSweep
from reference.algorithms.readings import READINGS
from reference.cost import ride_share
from reference.instance import NULL_TRANSIT, Instance, Problem
from reference.numbers import INF


def _instance(rides: Rides, seed: int, model: Model = "paper") -> Instance:
    if model != "paper":
        instance = commute(Random(seed), walkable=model == "riders")
        instance = with_rides_as_given(seed, instance, one_way=rides == "any")
        if model == "prices" or (model == "riders" and seed % 2):
            instance = with_prices(seed, instance)
        return with_riders(seed, instance) if model == "riders" else instance
    if rides == "any" and seed % 3:
        return one_way_commute(seed) if seed % 3 == 1 else one_way_instance(seed, trips=6, stops=5)
    return varied_instance(seed, trips=6, stops=5, free=rides == "free")


def _any_placement(instance: Instance, seed: int) -> list[str]:
    size = min(instance.k, len(instance.stops), 3)
    return Random(seed).sample(instance.stops, seed // 3 % (size + 1))


def _outcomes(algorithm: Algorithm, problem: Problem) -> list[tuple[str, ...]]:
    return [run.stops for run in runs.outcomes(algorithm, problem)]


def _drawn(form: Guarantees, seed: int) -> tuple[Algorithm, Problem]:
    kind, rng = form.algorithm, Random(seed)
    if kind in (Dictator, LineSweep):
        line = random_line(seed, stop_at_each_datapoint=form.covered)
        ell = rng.randint(1, max(1, floor(line.quota)))
        return Dictator(ell) if kind is Dictator else LineSweep(), line
    joint = form.model in ("prices", "riders")
    readings = [x for x in READINGS if x.pair_rule == "joint" or not joint]
    algorithm = rng.choice(readings_of(kind(), readings))
    if isinstance(algorithm, Hybrid) and form.lam:
        lam = random_lambda(rng)
        algorithm = replace(algorithm, lam=lam if lam in form.lam else form.lam.high)
    return algorithm, _instance(form.rides, seed, form.model)


def _is_kept(form: Guarantees, seed: int) -> bool:
    algorithm, problem = _drawn(form, seed)
    verdicts = (
        audits.verdict(form.audit, problem, stops, form.alpha)
        if isinstance(problem, Instance)
        else audits.pf(problem, stops)
        for stops in _outcomes(algorithm, problem)
    )
    return max(x.ratio for x in verdicts) <= ratio_of(form, algorithm, problem)


def _holds(form: Form, seed: int) -> bool:
    if isinstance(form, Guarantees):
        return _is_kept(form, seed)
    instance = _instance(getattr(form, "rides", "any"), seed, getattr(form, "model", "paper"))
    share, stops = ride_share(instance), _any_placement(instance, seed)
    match form:
        case Implies(given, audit, _, alpha):
            before, after = (audits.verdict(x, instance, stops, alpha) for x in (given, audit))
            return after.ratio <= before.ratio
        case SomePlacement(audit, bound):
            return audits.verdict(audit, instance, both_ways(instance)).ratio <= bound()
        case GuaranteesTwoQuotas(kind, bound):
            # At α = 2, a pair of stops takes two quotas.
            cases = product(_outcomes(kind(), instance), combinations(instance.stops, 2))
            gains = (deviation_ratio(instance, opened, pair, TWO) for opened, pair in cases)
            return instance.k < 2 or max(gains) <= bound()
        case GuaranteesWithin(kind, audit, _, alpha):
            found = (audits.verdict(audit, instance, x, alpha) for x in _outcomes(kind(), instance))
            most = form.ratio(share) if isinstance(share, Fraction) else INF
            return max(x.ratio for x in found) <= most
        case Transfers(audit):
            free, dear = (
                audits.verdict(audit, x, stops, Fraction(2 + seed % 4, 2)).ratio
                for x in (replace(instance, transit=NULL_TRANSIT), instance)
            )
            return share == INF or bool(dear <= form.ratio(free, share))
    raise ValueError("no sample can speak of a claim of this form")


def sampled_form(form: Form) -> Check:
    return sampled(f"on the reference: {words(form)}")(lambda seed: _holds(form, seed))
