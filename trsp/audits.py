"""How unfair a placement is: the exact ratio, and a group that could gain that much.

Each audit raises `InputError` if the stops are no feasible placement, and `TooLargeError`,
before it starts, if it could not finish. `engine` is as in `solve`.
"""

from collections.abc import Iterable
from math import comb, floor

from reference import audits as reference
from reference.audits import Verdict, Witness
from reference.cost import cost_work
from reference.errors import InputError
from reference.instance import Clustering, Instance, require_placement
from reference.number_text import NumberLike, format_decimal
from trsp.engines import SMALL, Engine, Tables, UndecidedError, on_engine, require_timeout
from trsp.replay import replayed


def jr(instance: Instance, stops: Iterable[str], *, engine: Engine = "auto") -> Verdict:
    """The least β ≥ 1 for which the stops give β-justified representation (Definition 1).

    No group of 2n/k riders then gains more than β, each, from a pair of stops.
    """
    placed = require_placement(_with_trips(instance, "JR"), stops)
    work = comb(len(instance.stops), 2) * cost_work(instance, 2) + cost_work(instance, len(placed))
    return on_engine(
        instance,
        engine,
        work,
        lambda tables: _searched(tables, instance, placed, pairs=True),
        lambda: reference.jr(instance, placed),
    )[0]


def core(
    instance: Instance,
    stops: Iterable[str],
    *,
    alpha: NumberLike = 2,
    engine: Engine = "auto",
    timeout: float | None = None,
) -> Verdict:
    """The least β ≥ 1 for which the stops are in the (α, β)-core (Definition 2).

    No group of α·|T|·n/k riders then gains more than β, each, from a set T of stops. After
    `timeout` seconds, the fast engine raises `UndecidedError` with the bounds that it has proved.
    """
    placed, factor = (
        require_placement(_with_trips(instance, "core"), stops),
        reference.require_alpha(alpha),
    )
    require_timeout(timeout)

    def fast(tables: Tables) -> Verdict:
        from trsp.fast.programs.core import core as solved

        found = solved(tables.scaled, instance.k, tables.scaled.numbers_of(placed), factor, timeout)
        names = tuple(instance.stops[stop] for stop in found.stops)
        verdict = Verdict(found.lower, Witness(names, found.members) if names else None)
        needed = factor * len(names) * instance.riders / instance.k
        replayed(instance, placed, verdict, needed, endpoints=False)
        if found.lower == found.upper:
            return verdict
        bounds = f"about {format_decimal(found.lower)} to {format_decimal(found.upper)}"
        message = f"the core audit ran out of time, with a ratio from {bounds}"
        raise UndecidedError(message, found.lower, found.upper, verdict.witness)

    work = 0
    for size in range(2, min(len(instance.stops), floor(instance.k / factor)) + 1):
        if (work := work + comb(len(instance.stops), size) * cost_work(instance, size)) > SMALL:
            break
    return on_engine(
        instance, engine, work, fast, lambda: reference.core(instance, placed, factor)
    )[0]


def pf(
    instance: Instance | Clustering, stops: Iterable[str], *, engine: Engine = "auto"
) -> Verdict:
    """The least ρ ≥ 1 for which the stops are ρ-proportionally fair (Definition 3).

    No quota of endpoints is then more than ρ times nearer, each, to another stop. The witness
    numbers endpoints: 2i is the origin of trip i, and 2i+1 its destination.
    """
    placed = require_placement(instance, stops)

    def fast(tables: Tables) -> Verdict:
        assert isinstance(instance, Instance)
        return _searched(tables, instance, placed, pairs=False)

    work = 4 * len(instance.stops) * len(instance.datapoints)
    return on_engine(instance, engine, work, fast, lambda: reference.pf(instance, placed))[0]


def _searched(
    tables: Tables, instance: Instance, placed: tuple[str, ...], *, pairs: bool
) -> Verdict:
    from trsp.fast.audits import audit

    verdict = audit(tables.tree, instance, tables.scaled.numbers_of(placed), pairs=pairs)
    return replayed(instance, placed, verdict, instance.quota, endpoints=not pairs)


def _with_trips(instance: object, audit: str) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(f"the {audit} audit needs an Instance, not {type(instance).__name__}")
    return instance
