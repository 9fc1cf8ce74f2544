"""`trsp.bound` on seeded random rules: how often it is tight, and whether anything exceeds it.

Each proved bound is put to `search`, and to runs on random instances with every tie-break.
"""

import argparse
import sys
from collections import Counter
from random import Random
from statistics import median
from time import process_time

from random_rules import random_rule

import trsp
from counterexamples.constructions.sampling import varied_instance
from reference.audits import Audit, verdict
from reference.runs import outcomes

AUDITS: tuple[Audit, ...] = ("jr", "pf")


def exceeded(rule: trsp.Rule, audit: Audit, upper: trsp.Number, seed: int, seconds: float) -> str:
    """`found` if some instance has more, and otherwise what the search came to."""
    for number in range(50):
        instance = varied_instance(50 * seed + number, trips=6, stops=5, free=True)
        if any(verdict(audit, instance, x.stops).ratio > upper for x in outcomes(rule, instance)):
            return "found"
    return trsp.search(
        rule, audit, ratio=upper, trips=2, stops=3, timeout=seconds, workers=1, shrink=False
    ).result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    parser.add_argument("--rules", type=int, default=200)
    parser.add_argument("--seconds", type=float, default=3, help="for each search")
    asked, tally, times = parser.parse_args(), Counter[str](), []
    for seed in range(asked.first, asked.first + asked.rules):
        rule = random_rule(Random(seed))
        for audit in AUDITS:
            start = process_time()
            found = trsp.bound(rule, audit, shrink=False)
            times.append(process_time() - start)
            if found.upper is None:
                notes = [
                    "no bound, and above 100" if found.lower > 100 else "no bound, not above 100"
                ]
            else:
                result = exceeded(rule, audit, found.upper, seed, asked.seconds)
                notes = ["tight" if found.tight else "not tight", f"search: {result}"]
            tally.update(f"{audit}, {x}" for x in notes)
            print(seed, audit, *notes, f"{times[-1]:.1f} s", found, rule, sep="\t", flush=True)
    print(*(f"{count:5}  {name}" for name, count in sorted(tally.items())), sep="\n")
    print(f"Seconds for a bound: {median(times):.1f} in the median, and {max(times):.0f} at most")
    sys.exit(any(name.endswith("found") for name in tally))


if __name__ == "__main__":
    main()
