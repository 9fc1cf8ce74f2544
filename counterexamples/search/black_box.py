"""A search that only runs and audits, for algorithms that no formula describes.

It draws many drafts, and climbs further from those that do best, by successive halving. All its
choices follow from the seed, and none from the clock. Finding nothing proves nothing.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import cycle, islice
from random import Random
from time import monotonic

from counterexamples.certificates.certificate import Certificate, certify_as_ordered
from counterexamples.certificates.function import Function, FunctionError
from counterexamples.certificates.target import Target
from counterexamples.search.climbing import Climber, Trial
from counterexamples.search.first_drafts import Layout, scattered, towns
from counterexamples.search.question import Size, Space
from counterexamples.search.sizes import Lottery
from reference.errors import InputError, TooLargeError
from reference.numbers import INF, ONE, Number

__all__ = ["Function", "FunctionError", "black_box", "worst_found"]

STAGES = 0, 6, 18, 50, 150, 450, 1350
"""The rounds of each stage of a climb."""
RIVALS = 3
"""Of so many climbers that have come to the end of a stage, the best goes on to the next."""
REPORT_EVERY = 20


def black_box(
    target: Target,
    sizes: Sequence[tuple[int, int, int]],
    *,
    line: bool,
    transit: bool,
    weights: bool,
    seconds: float,
    seed: int = 0,
    rounds: int | None = None,
    progress: Callable[[int, Number], None] | None = None,
    one_way: bool = False,
    scale: Fraction | None = None,
    exact: bool = False,
    tried: Counter[tuple[int, int, int]] | None = None,
) -> Certificate | None:
    """A certificate of one of the sizes, not yet shrunk, or `None` if time or rounds run out.

    A size is trips, stops and k. With `transit`, rides may be `one_way`, and cost at most `scale`
    times the walk, or just that if `exact`. The rest is as in `worst_found`.
    """
    exact = exact and scale is not None
    space = Space(line, transit, weights, False, one_way and not exact, scale, exact)
    worst = worst_found(
        target, space, sizes, seconds, seed=seed, rounds=rounds, progress=progress, tried=tried
    )
    return worst if worst and worst.target == target else None


def worst_found(
    target: Target,
    space: Space,
    sizes: Sequence[tuple[int, int, int]],
    seconds: float,
    *,
    maximize: bool = False,
    seed: int = 0,
    rounds: int | None = None,
    progress: Callable[[int, Number], None] | None = None,
    tried: Counter[tuple[int, int, int]] | None = None,
) -> Certificate | None:
    """The worst instance seen, against the target or else the ratio 1. `None` if all were fair.

    It ends once the target is broken, or with `maximize` at an infinite ratio. A round runs and
    audits one instance, under the default tie-break, and the same seed gives the same rounds.
    `progress` is told the rounds and the worst ratio so far, and `tried` counts the rounds of
    each size. Raises `FunctionError` if a `Function` fails or is infeasible.
    """
    if not sizes or any(min(size) < 1 for size in sizes):
        raise InputError("the search needs sizes, each with at least one trip, one stop and k ≥ 1")
    deadline, best, tried = monotonic() + seconds, None, Counter() if tried is None else tried
    lottery, rng = Lottery(target, space, list(map(Size._make, sizes))), Random(seed)
    designed = _halving(towns, False, target, space, lottery, rng)
    plain = _halving(scattered, True, target, space, lottery, rng)
    trials = map(next, cycle((designed, plain, designed)))
    worst: Number = ONE
    for done, trial in enumerate(islice(trials, rounds), 1):
        before = worst
        if trial is not None:
            instance, ratio = trial.instance, trial.score[0]
            size = Size(len(instance.trips), len(instance.stops), instance.k)
            lottery.note(size, ratio)
            tried[size] += 1
            claim = target if ratio > target.ratio else replace(target, ratio=ONE)
            if ratio > worst and (found := certify_as_ordered(instance, claim)):
                best, worst = found, found.ratio
        if progress is not None and (worst > before or done % REPORT_EVERY == 0):
            progress(done, worst)
        if worst == INF or (worst > target.ratio and not maximize) or monotonic() >= deadline:
            break
    return best


def _halving(
    layout: Layout, restless: bool, target: Target, space: Space, lottery: Lottery, rng: Random
) -> Iterator[Trial | None]:
    """Climbs from drafts of one layout, without end.

    After each round comes the best of its climb, or `None` if the algorithm refused the instance.
    """
    waiting: list[list[Climber]] = [[] for _ in STAGES]
    while True:
        size = lottery.draw(rng)
        try:
            climber = Climber(layout(target, space, size, rng), target, rng, restless)
            yield climber.best
            for rounds, rivals in zip(STAGES, waiting, strict=True):
                yield from islice(climber.climb(), rounds)
                rivals += [] if climber.stuck else [climber]
                if len(rivals) < RIVALS:
                    break
                climber = max(rivals, key=lambda x: x.best.score)
                rivals.clear()
        except (FunctionError, TooLargeError):
            raise
        except InputError:
            # An algorithm may refuse some sizes only, as a dictator does whose ℓ is too high.
            if size not in lottery.records:
                del lottery.odds[size]
            if not lottery.odds:
                raise
            yield None
