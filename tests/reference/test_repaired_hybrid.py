from counterexamples.beyond import chains, hexagons, lone_walker
from counterexamples.deviation import deviation_ratio
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.moves import StopOpens, TripsWithdraw
from reference.runs import is_valid_trace, run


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
