"""Time the black-box search on functions whose worst ratios are known, as docs/search.md reports.

python benchmarks/black_box.py [SEEDS]             GC's JR ratio, which most seeds must bring to 4.2
python benchmarks/black_box.py variants [SEEDS]    other rules, to within 1% of their bounds

Each search has a minute of CPU time, so that a busy machine gives much the same figures.
"""

import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from time import process_time
from typing import Any

import trsp
from reference.audits import Audit
from trsp.values.algorithms import Algorithm

SECONDS = 60
Place = Callable[[trsp.Instance], Iterable[str]]


def hidden(algorithm: Algorithm | str) -> Place:
    return lambda instance: trsp.solve(instance, algorithm).stops


def greedy_capture(instance: trsp.Instance) -> list[str]:
    """GC as a user might write it."""
    ends, walk = instance.datapoints, instance.walk
    active, opened = set(range(len(ends))), list[str]()
    for radius in sorted({walk(stop, x.place) for stop in instance.stops for x in ends}):
        for stop in [*opened, *instance.stops]:
            ball = {i for i in active if walk(stop, ends[i].place) <= radius}
            if stop in opened or sum(ends[i].weight for i in ball) >= instance.quota:
                opened += [] if stop in opened else [stop]
                active -= ball
    return opened


SIZE = {"trips": 7, "stops": 4, "k": 4}
EARLY_GC = hidden(trsp.Rule(stop="near", end_leaves="near/2"))
EARLY_ECA = hidden(trsp.Rule(pair="cost", trip_leaves="cost/2"))
Row = tuple[str, Place, Audit, str, dict[str, Any]]
GC: list[Row] = [
    ("GC by `solve`, 7 trips, 4 stops, k = 4", hidden("gc"), "jr", "4.2", SIZE),
    ("GC written out, 7 trips, 4 stops, k = 4", greedy_capture, "jr", "4.2", SIZE),
    ("GC by `solve`", hidden("gc"), "jr", "4.2", {}),
    ("GC written out", greedy_capture, "jr", "4.2", {}),
]
VARIANTS: list[Row] = [
    ("GC", hidden("gc"), "pf", "2.39", {}),
    ("ECA", hidden("eca"), "jr", "2.39", {}),
    ("GC whose ends leave at near/2", EARLY_GC, "jr", "6.4", {}),
    ("GC whose ends leave at near/2", EARLY_GC, "pf", "3.53", {}),
    ("ECA whose trips leave at cost/2", EARLY_ECA, "jr", "3.53", {}),
    ("½-Hybrid", hidden(trsp.Hybrid("1/2")), "jr", "3.61", {}),
    ("GC with rides within 1/6", hidden("gc"), "jr", "4.83", {"max_transit_scale": "1/6"}),
]


def timed(row: Row, seed: int) -> tuple[bool, str]:
    """Whether the ratio was passed, and at what cost."""
    _, place, audit, ratio, options = row
    start, last, rounds = process_time(), "", 0

    def watch(text: str, done: int, total: int | None) -> None:
        nonlocal last, rounds
        last, rounds = text.partition(";")[0], done
        if process_time() - start > SECONDS:
            raise TimeoutError

    with suppress(TimeoutError):
        limits: dict[str, Any] = {"shrink": False, "timeout": 20 * SECONDS, "progress": watch}
        if trsp.search(place, audit, ratio=ratio, seed=seed, **limits, **options).certificate:
            return True, f"{process_time() - start:.1f} s ({rounds:,})"
    return False, f"missed, {last} ({rounds:,})"


def table(rows: Iterable[Row], seeds: int) -> bool:
    met = True
    for row in rows:
        passed, cells = zip(*(timed(row, seed) for seed in range(seeds)), strict=True)
        met &= 2 * sum(passed) > seeds
        print(f"| {row[0]} | {row[2]} above {row[3]} | {' | '.join(cells)} |", flush=True)
    return met


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["variants", *seeds]:
            sys.exit(not table(VARIANTS, int(seeds[0]) if seeds else 5))
        case seeds if all(map(str.isdigit, seeds)):
            sys.exit(not table(GC, int(seeds[0]) if seeds else 5))
        case _:
            sys.exit(__doc__)
