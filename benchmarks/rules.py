"""The CPU time of the named rules beside another checkout, and of users' rules beside Hybrid.

TRSP_DATA=FOLDER python benchmarks/rules.py --against CHECKOUT [--rules N] [--seed N]
"""

import argparse
import json
import os
import sys
import tempfile
from pathlib import Path
from random import Random
from statistics import median

from random_rules import random_rule
from taxis import taxi_instance
from timing import measure

import trsp
from trsp.files.algorithms import rule_document
from trsp.render.captions import rule_text

HERE = Path(__file__).parents[1].resolve()
NAMED = ("gc", "eca", "hybrid", "repaired-hybrid --lambda 1/4")
LIMIT = 120


def seconds(checkout: Path, instance: Path, algorithm: str) -> float:
    command = [sys.executable, "-P", "-m", "trsp", "solve", str(instance), "-a", *algorithm.split()]
    usage = measure([*command, "--json"], LIMIT, os.environ | {"PYTHONPATH": str(checkout)})
    if usage.code or (usage.code == 0 and json.loads(usage.output)["engine"] != "fast"):
        sys.exit(f"{algorithm} did not run on the fast engine")
    return usage.cpu_seconds


def _beside(instance: Path, *both: tuple[Path, str]) -> tuple[float, float]:
    """The medians of the first's time, and of its ratio to the second's. They take turns."""
    runs = [[seconds(checkout, instance, name) for checkout, name in both] for _ in range(3)]
    return median(own for own, _ in runs), median(own / other for own, other in runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, help="another checkout")
    parser.add_argument("--rules", type=int, default=12, help="how many to draw")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        trsp.save(taxi_instance(7770, 60), taxis := Path(name, "taxis.json"))
        for algorithm in NAMED if options.against else ():
            new, ratio = _beside(taxis, (HERE, algorithm), (options.against, algorithm))
            print(f"| {algorithm} | {new:.1f} s | {ratio:.2f} of the other's |", flush=True)
        rng, path = Random(options.seed), Path(name, "rule.toml")
        early = trsp.load_rule(HERE / "examples" / "early-eca.toml")
        for rule in (early, *(random_rule(rng) for _ in range(options.rules))):
            path.write_text(
                "".join(f"{k} = {json.dumps(x)}\n" for k, x in rule_document(rule).items())
            )
            own, ratio = _beside(taxis, (HERE, str(path)), (HERE, "hybrid"))
            print(f"| {rule_text(rule)} | {own:.1f} s | {ratio:.2f} of Hybrid's |", flush=True)


if __name__ == "__main__":
    main()
