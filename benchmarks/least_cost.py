"""For `commands.py`: the proofs of the least cost, and the first plan after an install."""

import csv
import io
import json
import tempfile
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from random import Random
from zipfile import ZipFile

from timing import Usage, command

CYCLES = "data/edinburgh-cycle-hire/2018-10.csv"
TRENSURB = "data/gtfs-trensurb/poa_trensurb.zip"
ROUTE_BUDGETS = (*range(2, 31), 40, 65, 90)
SPREAD = 0.002
"""The degrees by which a generated trip's ends lie around stops."""


def run(checkout: Path, folder: Path, line: str, **env: str) -> Usage:
    return command(checkout, folder, line.split(), 180, **env)


def write_riders(feed: Path, route: str | None, folder: Path) -> None:
    """A feed has no trips, so these are 2,000 near the route's stops. Those are written too."""
    with ZipFile(feed) as archive:
        trips, calls, stops = (
            list(csv.DictReader(io.TextIOWrapper(archive.open(f"{name}.txt"), "utf-8-sig")))
            for name in ("trips", "stop_times", "stops")
        )
    runs = {x["trip_id"] for x in trips if route in (None, x["route_id"])}
    served = {x["stop_id"] for x in calls if x["trip_id"] in runs}
    rng, own = Random(0), [x for x in stops if x["stop_id"] in served]

    def end() -> str:
        stop = rng.choice(own)
        lon, lat = (rng.gauss(float(stop[x]), SPREAD) for x in ("stop_lon", "stop_lat"))
        return f"{lon:.6f},{lat:.6f}"

    rows = [f"{end()},{end()},{rng.randint(1, 20)}" for _ in range(2000)]
    (folder / "riders.csv").write_text("\n".join(["lon1,lat1,lon2,lat2,riders", *rows]))
    rows = [f"{x['stop_id']},{x['stop_lon']},{x['stop_lat']}" for x in own]
    (folder / "route.csv").write_text("\n".join(["stop_id,stop_lon,stop_lat", *rows]))


def plans(checkout: Path, folder: Path, name: str, sources: str, budgets: Iterable[int]) -> None:
    used = {k: run(checkout, folder, f"plan {sources} --k {k} --json") for k in budgets}
    unproved = [k for k, x in used.items() if x.code != 0 or not json.loads(x.output)["optimal"]]
    slowest, slow = max(x.seconds for x in used.values()), [k for k in used if used[k].seconds > 10]
    refused = sum(x.code == 2 for x in used.values())
    print(
        f"{name}: {len(used) - len(unproved)} of {len(used)} proved, all but {unproved}. "
        f"{refused} refused. At most {slowest:.1f} s, and over 10 s for {slow}",
        flush=True,
    )


def first_plan(checkout: Path, folder: Path) -> None:
    line, cache = f"plan {CYCLES} --k 10 -o out.html", tempfile.mkdtemp(dir=folder)
    first, second = (run(checkout, folder, line, NUMBA_CACHE_DIR=cache) for _ in range(2))
    print(
        f"The first plan: {first.cpu_seconds:.1f} s of CPU, {first}. "
        f"The second: {second.cpu_seconds:.1f} s of CPU, {second}",
        flush=True,
    )


def p_medians(checkout: Path, folder: Path, files: Path) -> None:
    rows = map(str.split, (files / "pmedopt.txt").read_text().splitlines()[1:])
    for name, optimum in filter(None, rows):
        imported = run(checkout, folder, f"import {files / name}.txt -o p.json")
        solved = run(checkout, folder, "solve p.json -a min-cost --json")
        found = json.loads(solved.output)
        print(
            f"{name}: {found['lower_bound']} to {found['total_cost']}, published {optimum}, "
            f"{imported.cpu_seconds + solved.cpu_seconds:.1f} s of CPU, "
            f"{imported.seconds + solved.seconds:.1f} s",
            flush=True,
        )


def proofs(checkout: Path, folder: Path, feed: Path | None, route: str | None) -> None:
    if run(checkout, folder, "plan --help").code:
        print("It has no plan")
        return
    first_plan(checkout, folder)
    planned, riding = partial(plans, checkout, folder), "riders.csv --transit-matrix"
    planned("Edinburgh", CYCLES, range(2, 31))
    write_riders(folder / TRENSURB, None, folder)
    planned("Trensurb", f"{riding} {TRENSURB} --candidates {TRENSURB}", range(2, 25))
    if feed:
        write_riders(feed, route, folder)
        riding += f" {feed.resolve()} --route {route}"
        for flag in ("", "--one-way"):
            line = f"import {riding} --candidates route.csv {flag} --k 2 -o route.json"
            name = f"The route {flag}, after an import of {run(checkout, folder, line)}"
            planned(name, "route.json", ROUTE_BUDGETS)
        planned("The route from its feed, with its termini kept", riding, ROUTE_BUDGETS[2:])
