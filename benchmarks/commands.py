"""Time whole commands on hard inputs, beside other checkouts of trsp and spopt, in one run.

TRSP_DATA=FOLDER python benchmarks/commands.py --against CHECKOUT [--spopt PYTHON] [--only TEXT]

The rows of `least_cost.py` come last, and their name is "least cost".
"""

import argparse
import json
import sys
import tempfile
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import NamedTuple

import least_cost
from large_inputs import write_city_feed, write_stops, write_street_town, write_trips, write_zones
from taxis import data_folder
from timing import Usage, as_installed, command, measure


class Work(NamedTuple):
    """What to import, and the commands for the instance. `limit` is for each, in seconds."""

    name: str
    importing: str
    commands: tuple[str, ...] = ()
    limit: float = 60


def _tntp(name: str) -> str:
    return f"data/tntp/{name}_net.tntp data/tntp/{name}_trips.tntp --k 20 {RIDES}"


RIDES = "--transit-scale 1/6"
CYCLES = "data/edinburgh-cycle-hire/2018-10.csv"
FARES = "data/nyc-taxi/taxi-train.csv --origin 2,3 --destination 4,5"
TAXIS = f"{FARES} {RIDES} --distance grid"
CITY = f"--candidates stops.csv --k 100 {RIDES} --distance grid"
REGION = f"77700.csv --candidates few-stops.csv --k 20 {RIDES} --distance grid"
ZONES = "matrix.csv zones.csv --k 10"
RIVERA = " ".join(
    f"data/transit-network-design/rivera1_{x}.txt" for x in ("nodes", "links", "demand")
)
ECA, FILL, CHEAPEST = "solve -a eca", "solve -a hybrid --fill", "solve -a min-cost --timeout 10"
CORES = tuple(f"audit --only core --alpha {alpha} --timeout 15" for alpha in (2, 1))
EXPORT = "solve -a gc --geojson out.geojson --csv out.csv"
WORK = (
    Work("Barcelona", _tntp("Barcelona"), (FILL,)),
    Work("Eastern Massachusetts", _tntp("EMA"), (FILL,)),
    Work("Rivera", f"{RIVERA} --k 6 --transit-scale 1/4", (CHEAPEST,)),
    Work("Riders with 15 decimals", "weekdays.csv --k 10", (FILL,)),
    Work(
        "1,000 trips, 50,000 junctions",
        f"town.csv --streets town.graphml --k 20 {RIDES}",
        (ECA, EXPORT, "audit", "report -o out.html"),
        limit=40,
    ),
    *(Work(f"pmed{n}", f"data/orlib-pmed/pmed{n}.txt", (CHEAPEST,), 30) for n in (6, 10, 15)),
    Work(
        "Edinburgh",
        f"{CYCLES} --k 6",
        (CHEAPEST, *(f"plan {CYCLES} --k {k} -o out.html" for k in ("10", "2..30"))),
    ),
    Work("100 taxi trips, k = 20", f"{TAXIS} --sample 100 --seed 41 --k 20", (ECA, *CORES)),
    Work("400 taxi trips, k = 60", f"{TAXIS} --sample 400 --seed 41 --k 60", (ECA, *CORES)),
    Work("400 taxi trips, k = 800", f"{TAXIS} --sample 400 --seed 41 --k 800", (ECA,)),
    Work("2,000 taxi trips, k = 1,200", f"{TAXIS} --sample 2000 --k 1200", (CHEAPEST,), 30),
    Work(
        "7,770 taxi trips, 15,448 stops",
        f"{TAXIS} --k 60",
        (ECA, f"plan {FARES} --k 60 -o out.html"),
        120,
    ),
    *(
        Work(
            f"2,000 taxi trips, rides at {x}",
            f"{TAXIS} --sample 2000 --k 60 --transit-scale {x}",
            (FILL,),
            120,
        )
        for x in ("1/6", "5/6")
    ),
    Work("1,000 zones", ZONES, (f"plan {ZONES}", f"plan {ZONES} --timeout 2"), 120),
    Work("Filling 77,700 trips, 900 stops", REGION, ("solve -a gc --fill",), 120),
    Work("15,540 trips, all ends as stops", f"15540.csv --k 60 {RIDES} --distance grid", (ECA,)),
    Work("77,700 trips, 3,000 stops", f"77700.csv {CITY}", (ECA,), 120),
    Work(
        "A timetable of 1,000,000 calls, 500 stops",
        "riders.csv sites.csv --transit-matrix feed --k 20",
        (ECA,),
        120,
    ),
    Work("1,000,000 rows, a sample of 400", "1000000.csv --sample 400 --k 60", limit=120),
    Work("1,000,000 trips, 3,000 stops", f"1000000.csv {CITY}", (ECA,), 900),
)
OTHERS_LIMIT = 120
"""Another checkout is given no longer for any command."""


def _write_weekdays(path: Path) -> None:
    """Monthly totals between 30 places over 21 weekdays, as a spreadsheet writes them."""
    rng = Random(0)
    places = [f"{rng.uniform(-2.3, -2.1):.5f},{rng.uniform(53.35, 53.5):.5f}" for _ in range(30)]
    rows = [f"{p},{q},{rng.randint(1, 4000) / 21}" for p in places for q in places if p != q]
    path.write_text("\n".join(["lon1,lat1,lon2,lat2,riders", *rows]))


INPUTS: dict[str, Callable[[Path], None]] = {
    "weekdays.csv": _write_weekdays,
    "stops.csv": lambda path: write_stops(path, 3000),
    "few-stops.csv": lambda path: write_stops(path, 900),
    "matrix.csv": lambda path: write_zones(path.with_name("zones.csv"), path, 1000),
    "feed": lambda path: write_city_feed(path, 10**6),
    "town.csv": lambda path: write_street_town(path.with_suffix(".graphml"), path, 50_000, 1000),
    **{f"{n}.csv": lambda path: write_trips(path, int(path.stem)) for n in (15540, 77700, 10**6)},
}


def run(checkout: Path, folder: Path, line: str, limit: float) -> Usage:
    verb, *flags = line.split()
    flags += {
        "import": ["-o", "instance.json"],
        "solve": ["instance.json", "--json", "-o", "solution.json"],
        "audit": ["instance.json", "--json", "--solution", "solution.json"],
        "report": ["instance.json"],
        "plan": ["--json"],
    }[verb]
    return command(checkout, folder, [verb, *flags], limit)


def outcome(usage: Usage) -> str:
    """The usage, and whatever was or was not proved."""
    if usage.code not in (None, 0, 3):
        return f"{'refused' if usage.code == 2 else 'crashed'} after {usage}"
    found = json.loads(usage.output) if usage.code is not None and usage.output[:1] == "{" else {}
    if found.get("optimal"):
        return f"{usage}: proved"
    if "lower_bound" in found:
        gap = 1 - Fraction(found["lower_bound"]) / Fraction(found["total_cost"])
        return f"{usage}: gap {float(gap):.2%}"
    if core := found.get("core"):
        ratios = [core["ratio"]] if core["ratio"] else [core["lower"], core["upper"]]
        shown = (x if x == "inf" else f"{float(Fraction(x)):.3f}" for x in ratios)
        return f"{usage}: core {' to '.join(shown)}"
    return f"{usage}: undecided" if usage.code == 3 else str(usage)


def rows(work: Work, checkouts: Sequence[Path], folder: Path, spopt: str | None) -> None:
    """Ours is the first checkout. One that cannot import goes on with an earlier instance."""
    for name in work.importing.split():
        if name in INPUTS and not (folder / name).exists():
            INPUTS[name](folder / name)
    lines, shorter = (f"import {work.importing}", *work.commands), min(work.limit, OTHERS_LIMIT)
    ours = [run(checkouts[0], folder, line, work.limit) for line in lines]
    others = [[run(x, folder, line, shorter) for line in lines] for x in checkouts[1:]]
    for line, *usages in zip(("import", *work.commands), ours, *others, strict=True):
        cells = work.name if line == "import" else "", f"`{line}`", *map(outcome, usages)
        print(f"| {' | '.join(cells)} |", flush=True)
    if spopt and work.name.startswith("pmed"):
        _beside_spopt(work, ours, checkouts[0], folder, spopt)


def _beside_spopt(
    work: Work, apart: Sequence[Usage], checkout: Path, folder: Path, spopt: str
) -> None:
    """Each goes from the published file to its optimum. `apart` is our import and our solve."""
    script = str(Path(__file__).with_name("p_median_peer.py").resolve())
    peer = measure([spopt, script, work.importing], 180, cwd=folder)
    direct = command(checkout, folder, [*CHEAPEST.split(), work.importing, "--json"], work.limit)
    print(f"| | spopt | {peer} |", flush=True)
    for name, ours in (("`solve` on the file", [direct]), ("`import`, then `solve`", apart)):
        found = json.loads(ours[-1].output)
        differs = peer.code is not None and peer.output.strip() != found["total_cost"]
        if differs or not found["optimal"]:
            sys.exit(f"spopt gave {peer.output!r} for {work.name}, and {name} {found}")
        seconds = sum(x.seconds for x in ours)
        cpu = peer.cpu_seconds / sum(x.cpu_seconds for x in ours)
        times = f"{peer.seconds / seconds:.1f} times as fast, {cpu:.1f} in CPU"
        print(f"| | {name} | {seconds:.2f} s: {times} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, action="append", help="another checkout")
    parser.add_argument("--spopt", help="a Python that has spopt and highspy")
    parser.add_argument("--only", action="append", help="just the rows with this in their name")
    parser.add_argument("--feed", type=Path, help="a GTFS feed")
    parser.add_argument("--route", help="one of its routes, of about 100 stops")
    parser.add_argument("--p-medians", type=Path, help="OR-Library's files, with pmedopt.txt")
    options = parser.parse_args()
    checkouts = [x.resolve() for x in (Path(__file__).parents[1], *(options.against or ()))]

    def wanted(name: str) -> bool:
        return any(text in name for text in options.only or [""])

    with tempfile.TemporaryDirectory() as name:
        (folder := Path(name)).joinpath("data").symlink_to(data_folder().resolve())
        for checkout in checkouts:
            _compile(checkout, folder, 120 if checkout is checkouts[0] else 30)
        print(f"| Input | Command | {' | '.join(x.name for x in checkouts)} |", flush=True)
        for work in WORK:
            if wanted(work.name):
                rows(work, checkouts, folder, options.spopt)
        if wanted("least cost"):
            for checkout in checkouts:
                print(f"\nThe least cost in {checkout.name}", flush=True)
                least_cost.proofs(checkout, folder, options.feed, options.route)
        if options.p_medians:
            least_cost.p_medians(checkouts[0], folder, options.p_medians.resolve())


def _compile(checkout: Path, folder: Path, limit: float) -> None:
    """Use every loop once, with narrow and with wide lengths, so that no row pays for that."""
    as_installed(checkout)
    write_street_town(folder / "small.graphml", folder / "small.csv", 5000, 600)
    streets = f"small.csv --streets small.graphml --k 20 {RIDES}"
    for importing in (f"{TAXIS} --sample 40 --k 8", f"{RIVERA} --k 4 {RIDES}", streets):
        run(checkout, folder, f"import {importing}", limit)
        for line in ("solve -a min-cost", "solve -a gc --fill", "audit --alpha 1"):
            run(checkout, folder, f"{line} --engine fast --timeout 2", limit)
        run(checkout, folder, ECA, limit)
    for line in ("report -o out.html", f"plan {CYCLES} --k 9"):
        run(checkout, folder, line, limit)


if __name__ == "__main__":
    main()
