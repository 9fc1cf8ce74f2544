"""The three ways to place stops, each on whichever engine is chosen."""

from math import comb
from typing import Any, Literal, TypeAlias

from reference import runs
from reference.algorithms import fill as filling
from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.min_cost import min_cost
from reference.cost import cost_work, total_cost
from reference.errors import InputError
from reference.instance import Clustering, Instance
from reference.numbers import Number
from trsp.engines import Engine, Tables, on_engine
from trsp.fast.limits import NotApplicableError

Used: TypeAlias = Literal["reference", "fast"]


def _pair_rounds(instance: Instance, rounds: int) -> int:
    """About what the reference needs to price every pair so many times."""
    most = min(instance.k, len(instance.stops))
    return rounds * comb(len(instance.stops) + 1, 2) * cost_work(instance, max(2, most // 2))


def run(
    instance: Instance | Clustering, algorithm: runs.Algorithm[Any], engine: Engine
) -> tuple[runs.Run, Used]:
    def fast(tables: Tables) -> runs.Run:
        if not isinstance(algorithm, GC | ECA | Hybrid):
            raise NotApplicableError("it has only gc, eca and the hybrids")
        if not isinstance(algorithm, GC) and algorithm.loops != "recheck":
            raise NotApplicableError("it has only the loop order recheck")
        from trsp.fast.runs import run

        assert isinstance(instance, Instance)
        return run(tables.tree, instance, algorithm)

    rounds, work = min(instance.k, len(instance.stops)), 0
    if isinstance(instance, Instance) and isinstance(algorithm, GC | ECA | Hybrid):
        work = 4 * rounds * len(instance.stops) * len(instance.datapoints)
        work += 0 if isinstance(algorithm, GC) else _pair_rounds(instance, rounds // 2 + 1)
    return on_engine(instance, engine, work, fast, lambda: runs.run(algorithm, instance))


def fill(
    instance: Instance | Clustering, stops: tuple[str, ...], engine: Engine
) -> tuple[str, ...]:
    if not isinstance(instance, Instance):
        raise InputError("filling needs trips, and a clustering instance has none")

    def fast(tables: Tables) -> tuple[str, ...]:
        from trsp.fast.filling import fill

        placed = fill(tables.tree, instance.k, tables.scaled.numbers_of(stops))
        return tuple(instance.stops[stop] for stop in placed)

    work = _pair_rounds(instance, min(instance.k, len(instance.stops)) - len(stops))
    return on_engine(instance, engine, work, fast, lambda: filling.fill(instance, stops))[0]


def least_cost(
    instance: Instance, engine: Engine, timeout: float | None
) -> tuple[tuple[tuple[str, ...], Number], Used]:
    """The cheapest stops that were found, and a total cost that no placement is below."""

    def fast(tables: Tables) -> tuple[tuple[str, ...], Number]:
        from trsp.fast.programs.min_cost import min_cost

        found = min_cost(tables.scaled, instance.k, timeout)
        return tuple(instance.stops[stop] for stop in found.stops), found.lower

    def reference() -> tuple[tuple[str, ...], Number]:
        stops = min_cost(instance)
        return stops, total_cost(instance, stops)

    size = min(instance.k, len(instance.stops))
    work = comb(len(instance.stops), size) * cost_work(instance, size)
    return on_engine(instance, engine, work, fast, reference)
