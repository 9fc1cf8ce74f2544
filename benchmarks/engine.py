"""Measure the fast engine on the work that docs/speed.md reports, all in one run.

TRSP_DATA=FOLDER python benchmarks/engine.py [--peer CHECKOUT] [--only PART]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from taxis import taxi_instance

import trsp


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    finished: bool
    cpu_seconds: float

    def __str__(self) -> str:
        return f"{'' if self.finished else 'over '}{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def measure(command: Sequence[str], limit: float, env: Mapping[str, str] = os.environ) -> Usage:
    """The wall time and the peak memory of a whole command, which is ended at the limit."""
    start = time.monotonic()
    with subprocess.Popen(
        [sys.executable, *command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=env
    ) as process:
        finished = True
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            time.sleep(0.005)
            if time.monotonic() - start > limit:
                os.kill(process.pid, 9)
                finished = False
    if finished and ended[1]:
        sys.exit(f"{' '.join(command)} failed")
    return Usage(
        time.monotonic() - start,
        ended[2].ru_maxrss / 1024,
        finished,
        ended[2].ru_utime + ended[2].ru_stime,
    )


def solving(path: Path, algorithm: str, *more: str) -> list[str]:
    return ["-m", "trsp", "solve", str(path), "--algorithm", algorithm, "--json", *more]


def warm(path: Path, algorithm: str) -> float:
    """Loading, building the distances, solving and auditing. Only compiled code is kept."""
    start = time.monotonic()
    instance = trsp.load(path)
    trsp.jr(instance, trsp.solve(instance, algorithm).stops)
    return time.monotonic() - start


def paper_size(folder: Path, peer: str | None, limit: float) -> None:
    trsp.save(taxi_instance(400, 60), path := folder / "400.json")
    first = measure(solving(path, "eca"), 600, os.environ | {"NUMBA_CACHE_DIR": str(folder)})
    print(f"| 400 trips, first run, with compiling | {first} |", flush=True)
    for algorithm in ("eca", "hybrid"):
        inside = median(warm(path, algorithm) for _ in range(5))
        whole = sorted(measure(solving(path, algorithm), 600) for _ in range(5))[2]
        row = f"| 400 trips, {algorithm} | {whole} | warm {inside:.3f} s |"
        if peer:
            script = str(Path(__file__).with_name("peer.py"))
            theirs = measure([script, peer, str(path), algorithm], limit)
            # It uses one core, so other work on the machine must not count against it.
            theirs = theirs._replace(seconds=min(theirs.seconds, theirs.cpu_seconds))
            ratios = (
                f"{theirs.seconds / whole.seconds:.0f} times, warm {theirs.seconds / inside:.0f}"
            )
            row += f" peer {theirs} | {ratios} |"
        print(row, flush=True)


def city_size(folder: Path) -> None:
    for trips in (7_770, 77_700):
        trsp.save(taxi_instance(trips, 100, stops=3000), folder / f"{trips}.json")
    for algorithm in ("gc", "eca", "hybrid"):
        one, ten = (
            measure(solving(folder / f"{x}.json", algorithm), 1200) for x in (7_770, 77_700)
        )
        growth = f"{ten.seconds / one.seconds:.1f} and {ten.megabytes / one.megabytes:.1f} times"
        print(f"| {algorithm} | 7,770 trips: {one} | 77,700 trips: {ten} | {growth} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", help="a checkout of the authors' code")
    parser.add_argument("--peer-limit", type=float, default=300, help="seconds")
    parser.add_argument("--only", choices=("paper", "city", "programs"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.only in (None, "paper"):
            paper_size(Path(folder), options.peer, options.peer_limit)
        if options.only in (None, "city"):
            city_size(Path(folder))
    if options.only in (None, "programs"):
        import programs

        programs.core_rows()
        programs.median_rows()


if __name__ == "__main__":
    main()
