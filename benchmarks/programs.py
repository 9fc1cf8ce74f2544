"""Time the core audit and the least total cost. Run `python benchmarks/programs.py`."""

from fractions import Fraction
from statistics import median
from time import perf_counter

from taxis import data_folder, taxi_instance

import trsp
from reference.instance import Clustering, Datapoint
from reference.metrics import Graph
from reference.reductions import k_median_to_trsp
from trsp.fast.programs.core import core
from trsp.fast.programs.min_cost import min_cost
from trsp.fast.scaled import scale

OPTIMA = {"pmed1": 5819, "pmed2": 4093, "pmed3": 4250, "pmed4": 3034, "pmed5": 1355}


def _row(work: str, target: str, measured: str, met: bool) -> None:
    print(f"| {work} | {target} | {measured} | {'yes' if met else 'no'} |", flush=True)


def core_rows() -> None:
    """The (2, β)-core of each algorithm's outcome, for 40 trips, 80 stops and k from 5 to 20."""
    for transit in ("0", "1/6"):
        times, exact = [], 0
        for k in range(5, 21):
            instance = taxi_instance(40, k, transit=transit, seed=k)
            for algorithm in ("gc", "eca", "hybrid"):
                stops = trsp.solve(instance, algorithm).stops
                start = perf_counter()
                scaled = scale(instance)
                result = core(scaled, k, scaled.numbers_of(stops), Fraction(2), 60)
                times.append(perf_counter() - start)
                exact += result.lower == result.upper
        _row(
            f"(2, β)-core, 40 trips, 80 stops, transit {transit}",
            "median under 2 s, all exact within 60 s",
            f"median {median(times):.3f} s, at most {max(times):.2f} s, "
            f"{exact} of {len(times)} exact",
            median(times) < 2 and max(times) < 60 and exact == len(times),
        )


def _p_median(name: str) -> Clustering:
    head, *lines = (data_folder() / "orlib-pmed" / f"{name}.txt").read_text().strip().splitlines()
    count, _, k = map(int, head.split())
    # Of a repeated edge, the last length counts.
    lengths = {(min(p, q), max(p, q)): x for p, q, x in map(str.split, lines)}
    points = [str(i + 1) for i in range(count)]
    walk = Graph((p, q, x) for (p, q), x in lengths.items())
    return Clustering(k, points, map(Datapoint, points), walk)


def median_rows() -> None:
    """OR-Library's p-median problems, timed from the file to the proof."""
    for name, optimum in OPTIMA.items():
        start = perf_counter()
        instance = k_median_to_trsp(_p_median(name))
        result = min_cost(scale(instance), instance.k, 30)
        seconds = perf_counter() - start
        _row(
            f"OR-Library {name}",
            f"{optimum}, proved within 30 s",
            f"{result.cost}, lower bound {result.lower}, {seconds:.2f} s",
            result.cost == result.lower == optimum and seconds < 30,
        )


if __name__ == "__main__":
    print("| Work | Target | Measured | Met |\n| --- | --- | --- | --- |")
    core_rows()
    median_rows()
