"""The fast engine gives the reference's stops, traces, ratios and witnesses."""

import warnings
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import trsp
from tests.strategies import random_instance, random_placement
from trsp import ECA, GC, Graph, Hybrid, Instance, Matrix, Points, Scale, Trip
from trsp.fast import offers, threads
from trsp.fast.scaled import scale

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.xdist_group("compiled")]

ALGORITHMS = [GC(), ECA(), ECA(pair_rule="alone"), Hybrid(), Hybrid(0), Hybrid(1)]
ALGORITHMS += [Hybrid("2/7"), Hybrid("1/3", pair_rule="alone")]
ALGORITHMS += [trsp.RepairedHybrid(), trsp.RepairedHybrid("1/5", pair_rule="alone")]
ALGORITHMS += [trsp.RepairedHybrid(0), trsp.RepairedHybrid("1/10")]


def assert_engines_agree(instance, algorithms, placement=()):
    opened = 0
    for algorithm in algorithms:
        slow = trsp.solve(instance, algorithm, engine="reference")
        fast = trsp.solve(instance, algorithm, engine="fast")
        assert (fast, fast.engine) == (slow, "fast")
        opened += len(slow.stops)
    for stops in (placement, slow.stops):
        for audit in (trsp.jr, trsp.pf):
            assert audit(instance, stops, engine="fast") == audit(
                instance, stops, engine="reference"
            )
    return opened


def town(rng, stops, trips, *, size=6, norm="manhattan", resolution=None, stretch=1):
    """Points on a small grid, so that ties abound, and enough stops for a tree of some height."""
    at = {
        f"p{i}": [rng.randrange(size) * stretch, rng.randrange(size) * stretch]
        for i in range(stops + 5)
    }
    journeys = [
        Trip(*rng.choices(list(at), k=2), rng.choice((1, 1, 2, "1/3"))) for _ in range(trips)
    ]
    transit = Scale(rng.choice((0, 0, "1/6", "1/2")))
    return Instance(
        rng.randint(3, 9),
        rng.sample(list(at), stops),
        journeys,
        Points(at, norm, resolution),
        transit,
    )


def test_on_ties_zero_distances_islands_and_weights():
    opened = 0
    for seed in range(130):
        rng = Random(seed)
        instance = random_instance(rng)
        if instance.stops:
            opened += assert_engines_agree(instance, ALGORITHMS, random_placement(rng, instance))
    assert opened > 600


@pytest.mark.parametrize("shared", [False, True], ids=["one thread", "threads"])
def test_on_trees_of_several_levels(monkeypatch, shared):
    for module in (offers, threads) if shared else ():
        monkeypatch.setattr(module, "WORTH_SHARING", 0)
    for seed in range(8):
        rng = Random(seed + 100 * shared)
        instance = town(rng, rng.choice((17, 18, 21)), 10, size=rng.choice((5, 40)))
        assert_engines_agree(instance, [ALGORITHMS[seed], ALGORITHMS[seed % 2 * 2 + 1]])
        assert_engines_agree(instance, [ALGORITHMS[-1 - seed % 3]])


def test_on_a_tree_that_is_searched_from_above_its_leaves():
    instance = replace(town(Random(1), 70, 8, size=30), k=4)
    assert_engines_agree(instance, [GC(), Hybrid()])


def test_on_every_form_of_metric():
    for seed in range(12):
        rng = Random(seed)
        rounded = town(
            rng,
            6,
            7,
            norm="euclidean",
            resolution=rng.choice((1, "1/10", 3)),
            stretch=Fraction(7, 3),
        )
        names = rounded.walk.labels
        rows = [[rounded.walk(p, q) for q in names] for p in names]
        ragged = [[x * rng.randint(1, 3) for x in row] for row in rows]
        own = replace(rounded, walk=Matrix(names, ragged, close=True), transit=rounded.walk)
        for instance in (rounded, replace(rounded, walk=Matrix(names, rows)), own):
            assert_engines_agree(instance, [Hybrid()])


def test_filling_is_the_references():
    filled = 0
    for seed in range(260):
        rng = Random(seed)
        instance = random_instance(rng) if seed > 5 else replace(town(rng, 18, 8, size=20), k=5)
        if instance.stops:
            slow, fast = (
                trsp.solve(instance, "eca", fill=True, engine=x) for x in ("reference", "fast")
            )
            assert fast == slow
            filled += len(slow.filled)
    assert filled > 60


@pytest.mark.parametrize("bits", [20, 21, 22, 23, 24, 25, 29, 31, 51])
def test_on_either_side_of_32_bits(bits):
    rng = Random(bits)
    instance = town(rng, 6, 6, stretch=2**bits)
    nudged = {p: [x + rng.randrange(2) for x in xs] for p, xs in instance.walk.points}
    assert_engines_agree(
        replace(instance, walk=Points(nudged, "manhattan")), [ECA(), Hybrid("2/3")]
    )


def spokes(length, riders=1):
    edges = [("a", "s", length), ("b", "t", length - 1), ("a", "u", 1), ("c", "t", 2)]
    return Instance(
        3, ["s", "t", "u"], [Trip("a", "b", riders), Trip("s", "c", riders + 1)], Graph(edges)
    )


def test_up_to_the_64_bit_boundary_and_past_it():
    warnings.simplefilter("ignore", trsp.InputWarning)
    cases = [(spokes(2**bits + 1), Hybrid("3/7")) for bits in range(55, 66)]
    cases += [(spokes(5, 2**bits), ECA()) for bits in range(57, 66)]
    cases += [(spokes(5), Hybrid(Fraction(2**bits - 1, 2**bits))) for bits in range(53, 66)]
    engines = []
    for instance, algorithm in cases:
        slow, fast = (
            trsp.solve(instance, algorithm, fill=True, engine=x) for x in ("reference", "fast")
        )
        assert fast == slow
        assert trsp.jr(instance, ["s", "t"], engine="fast") == trsp.jr(
            instance, ["s", "t"], engine="reference"
        )
        engines.append(fast.engine)
    assert min(engines.count("fast"), engines.count("reference")) >= 9


def test_a_root_that_a_float_would_round_down_is_rounded_up():
    side = 2**30 + 1
    walk = Points({"o": [0, 0], "p": [side, 1], "q": [side, 0]}, resolution=1)
    scaled = scale(Instance(1, ["o"], [Trip("p", "q")], walk))
    assert scaled.gap.ravel().tolist() == [side + 1, side]


@pytest.mark.parametrize(
    ("instance", "algorithm", "reason"),
    [
        (spokes(trsp.number("sqrt(2)")), GC(), "square roots"),
        (spokes(2**70), GC(), "overflow"),
        (spokes(2), Hybrid("sqrt(1/2)"), "λ has a square root"),
        (spokes(2), ECA(loops="printed"), "loop order"),
        (spokes(2), trsp.FractionalGC(), "only gc, eca and the hybrids"),
        (town(Random(0), 3, 2, norm="euclidean"), GC(), "resolution"),
    ],
)
def test_where_it_does_not_apply_it_says_so(instance, algorithm, reason):
    with pytest.warns(trsp.InputWarning, match=reason):
        assert trsp.solve(instance, algorithm, engine="fast").engine == "reference"


def test_auto_takes_the_fast_engine_only_where_it_pays():
    assert trsp.solve(spokes(2), "eca").engine == "reference"
    assert trsp.solve(town(Random(0), 200, 100), "eca").engine == "fast"


def test_a_witness_that_does_not_replay_is_never_shown(monkeypatch):
    from trsp.fast import audits

    monkeypatch.setattr(
        audits,
        "audit",
        lambda *_, **__: trsp.Verdict(Fraction(9), trsp.Witness(("s", "t"), (0, 1))),
    )
    with pytest.raises(RuntimeError, match="does not replay"):
        trsp.jr(spokes(2), ["s", "t"], engine="fast")
