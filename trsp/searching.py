"""Counterexample search, for users."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from time import monotonic
from typing import Any, Literal, TypeAlias

from counterexamples.certificate import Certificate
from counterexamples.function import Function
from counterexamples.search.claimed import claimed_ratio
from counterexamples.search.question import Space, has_encoding, is_line_algorithm
from counterexamples.target import Property, Target
from reference import runs
from reference.audits import require_alpha
from reference.errors import InputError
from reference.instance import Instance
from reference.number_text import NumberLike, format_decimal, number
from reference.numbers import INF, ONE, Number
from trsp.algorithms import Algorithm, MinCost, resolve
from trsp.engines import require_timeout
from trsp.progress import Report

Contender: TypeAlias = Algorithm | str | Callable[[Instance], Iterable[str]]


@dataclass(frozen=True)
class SearchResult:
    """What a search for a ratio above `ratio` came to.

    `none` means that Z3 ruled out all `cases`, which cover the stated sizes. After `maximize`,
    some instance has the ratio `lower`, none of those sizes has more than `upper`, and `guess`
    is a closed form in between. `notes` tell why jobs failed, or why nothing can be ruled out.
    """

    result: Literal["found", "none", "unknown"]
    ratio: Number
    certificate: Certificate | None = None
    cases: int = 0
    ruled_out: int = 0
    lower: Number = ONE
    upper: Number = INF
    guess: Number | None = None
    notes: tuple[str, ...] = ()


def _contenders(algorithm: Contender | Sequence[Contender]) -> tuple[runs.Algorithm[Any], ...]:
    listed: list[Any] = list(algorithm) if isinstance(algorithm, list | tuple) else [algorithm]
    if listed == ["any"]:
        return ()
    if not listed or "any" in listed:
        raise InputError("name one algorithm or several, or else any by itself")
    found: list[runs.Algorithm[Any]] = []
    for item in listed:
        value = Function(item) if callable(item) and not isinstance(item, type) else resolve(item)
        if isinstance(value, MinCost):
            raise InputError("min-cost has no run to search: pass a function that calls it")
        found.append(value)
    return tuple(dict.fromkeys(found))


def search(
    algorithm: Contender | Sequence[Contender],
    property: Property,
    *,
    ratio: NumberLike | None = None,
    alpha: NumberLike = 2,
    trips: int | None = None,
    stops: int | None = None,
    k: int | None = None,
    line: bool = False,
    transit: bool = False,
    weights: bool = False,
    islands: bool = False,
    maximize: bool = False,
    timeout: float = 300,
    shrink: bool = True,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    journal: str | PathLike[str] | None = None,
    memory_mb: int | None = 2048,
    progress: Report = lambda text, done, total: None,
) -> SearchResult:
    """Look for an instance on which the algorithm's ratio is above `ratio`.

    `algorithm` may also be a list, of which all must fail; `"any"`, for every placement; or a
    function from an instance to stops. `ratio` defaults to the paper's claim. A size that is left
    out ranges upward from 1. Raises `InputError` if the arguments do not fit together.
    """
    from counterexamples.jobs import Runner
    from counterexamples.search import driver, maximizing
    from counterexamples.search.sizes import Sizes

    contenders = _contenders(algorithm)
    require_timeout(timeout)
    if maximize and (ratio is not None or trips is None or stops is None):
        raise InputError("maximizing needs the numbers of trips and stops, and takes no ratio")
    goal = claimed_ratio(contenders, property) if ratio is None else number(ratio)
    target = Target(contenders, property, ONE if maximize else goal, require_alpha(alpha))
    on_a_line = any(map(is_line_algorithm, contenders))
    if on_a_line and weights:
        raise InputError("a line algorithm counts whole riders, so it takes no symbolic weights")
    space, sizes = Space(line or on_a_line, transit, weights, islands), Sizes(trips, stops, k)
    sizes.require_within_reach(target)
    deadline = monotonic() + timeout
    if not has_encoding(target):
        if maximize or islands or scheduler or journal:
            raise InputError(
                "this algorithm has no encoding for Z3, and the black-box search takes no "
                "maximize, islands, scheduler or journal"
            )
        tried = list(chain.from_iterable(islice(sizes.levels(target, space), 7)))
        result = _by_black_box(target, space, tried, timeout, seed, progress)
    else:
        identity = f"search {driver.ENCODING} {replace(target, ratio=ONE)} {space}"
        path = None if journal is None else Path(journal)
        with Runner(
            workers=workers,
            scheduler=scheduler,
            journal=path,
            identity=identity,
            memory_mb=memory_mb,
        ) as runner:
            asking = driver.Search(target, space, sizes, runner, deadline, progress)
            bracket = maximizing.maximize(asking) if maximize else None
            answer = bracket.best if bracket else asking.above(goal)
        result = SearchResult(
            answer.result,
            target.ratio,
            answer.certificate,
            answer.cases,
            answer.ruled_out,
            notes=tuple(asking.failures),
        )
        if bracket:
            guess = maximizing.closed_form(bracket.lower, bracket.upper)
            result = replace(result, lower=bracket.lower, upper=bracket.upper, guess=guess)
        elif answer.result == "none":
            result = replace(result, upper=goal)
    return _shrunk(result, shrink, maximize)


def _by_black_box(
    target: Target,
    space: Space,
    sizes: Sequence[tuple[int, int, int]],
    seconds: float,
    seed: int,
    progress: Report,
) -> SearchResult:
    from counterexamples.black_box import black_box

    def report(rounds: int, worst: Number) -> None:
        progress(f"worst ratio {format_decimal(worst)}; rounds", rounds, None)

    shape = {"line": space.line, "transit": space.transit, "weights": space.weights}
    found = black_box(target, sizes, **shape, seconds=seconds, seed=seed, progress=report)
    notes = () if found else ("a black-box search can find an instance, but cannot rule one out",)
    return SearchResult("found" if found else "unknown", target.ratio, found, notes=notes)


def _shrunk(result: SearchResult, wanted: bool, maximized: bool) -> SearchResult:
    """After maximizing, the instance keeps its size, and stays within 0.1% of the worst ratio."""
    from counterexamples.shrinking import shrink

    certificate = result.certificate
    if certificate is None:
        return result
    if maximized and certificate.ratio < INF:
        near = max(ONE, certificate.ratio * 999 / 1000)
        certificate = replace(certificate, target=replace(certificate.target, ratio=near))
    certificate = shrink(certificate, keep_size=maximized) if wanted else certificate
    lower = result.lower if maximized else certificate.ratio
    return replace(result, certificate=certificate, lower=lower)
