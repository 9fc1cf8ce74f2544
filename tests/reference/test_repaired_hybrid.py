from dataclasses import replace
from fractions import Fraction
from random import Random

from counterexamples.certificates.deviation import deviation_ratio
from counterexamples.constructions.beyond import (
    chains,
    hexagons,
    hybrid_zero,
    late_payer,
    lone_walker,
)
from counterexamples.constructions.bounds import f
from reference import audits
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.moves import StopOpens, TripsWithdraw
from reference.runs import is_valid_trace, outcomes, run
from tests.strategies import random_instance


def test_a_walkers_endpoints_still_pay_for_a_stop():
    # The trip walks at r = 1. Its far end is 2 from the stop, which λ·r reaches at r = 4.
    result = run(RepairedHybrid("1/2"), lone_walker())
    assert result.trace == (TripsWithdraw(1, (0,)), StopOpens(4, "s", ((0, 1), (1, 1))))
    assert not is_valid_trace(Hybrid("1/2"), lone_walker(), result.trace)


def test_it_serves_the_riders_whom_the_printed_hybrid_leaves_walking():
    for instance, lam in ((hexagons(), "1/4"), (chains(), "1/2")):
        printed, repaired = (run(kind(lam), instance).stops for kind in (Hybrid, RepairedHybrid))
        assert deviation_ratio(instance, printed, instance.stops, 2) > 3
        assert deviation_ratio(instance, repaired, instance.stops, 2) == 1


def never_early(lam):
    return replace(RepairedHybrid(lam).rule, stop="near/lam")


def test_endpoints_pay_early_for_the_one_stop_that_their_trips_lack():
    # t1 opens at once. The ends at t2 and b1 are within 1 of t2, which r/(3/2) reaches at 3/2.
    # With t2 both trips cost 1, which is below 3r/2 by then.
    result = run(RepairedHybrid(0), hybrid_zero())
    assert result.stops == ("t1", "t2")
    assert result.trace[-1] == StopOpens(Fraction(3, 2), "t2", ((1, 1), (3, 1)))


def test_withdrawing_alone_does_not_give_f():
    def ratio(algorithm):
        return audits.jr(late_payer(), run(algorithm, late_payer()).stops).ratio

    assert ratio(RepairedHybrid("1/10")) <= f(Fraction(1, 10))
    assert ratio(never_early("1/10")) > 9


def test_paying_early_changes_runs_only_below_one_half():
    def traces(algorithm):
        instances = (random_instance(Random(seed)) for seed in range(60))
        return [{x.trace for x in outcomes(algorithm, y)} for y in instances]

    assert traces(never_early("2/5")) != traces(RepairedHybrid("2/5"))
    assert traces(never_early("1/2")) == traces(RepairedHybrid("1/2"))
