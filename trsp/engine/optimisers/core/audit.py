"""The (α, β)-core audit: raise the ratio from witness to witness until none is left.

Three jobs take turns. One guesses witnesses. One searches for any stops that beat the best
witness, which settles the ratio. One searches at a ratio a little below the upper bound, which is
far quicker, and lowers that bound. Turns go by counted work, so the clock only ends the audit.

Where those are slow, a search by clusters may settle the ratio sooner. Its work can be forecast,
and it takes over once they have used a part of that.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import exp, inf, log
from typing import TYPE_CHECKING

import numpy as np

from reference.number_text import format_decimal
from reference.numbers import INF, ONE, Number
from trsp.engine.clock import Deadline, OutOfTimeError, paused
from trsp.engine.fast import compiling, gains
from trsp.engine.fast.scaled import Scaled
from trsp.engine.optimisers.core import branches
from trsp.engine.optimisers.core.blocking import Blocking
from trsp.engine.optimisers.core.load_bound import Screen, screen
from trsp.engine.optimisers.core.tabu_search import Guesser
from trsp.engine.progress import report

if TYPE_CHECKING:
    from trsp.engine.optimisers.core.cluster_search import ClusterSearch

TURN = 30_000_000
"""The work in one turn, in about nanoseconds."""

GUESSING = 0.125
"""The work of guessing, as a part of that of the searches."""

GUESSES, MAX_GUESSES = 3000, 10**9
"""The work of guessing before any search: for each stop and trip, and at most."""

NEAR = 0.075
"""The logarithm of upper/lower at which settling gets as many turns as lowering."""

PATIENCE = 8
"""The search by clusters waits until the others have had one part in so many of its work."""


@dataclass(frozen=True)
class CoreResult:
    """Proven bounds on the ratio, which are equal if it is exact, and the witness of `lower`."""

    lower: Number
    upper: Number
    stops: tuple[int, ...]
    members: tuple[int, ...]


def core(
    scaled: Scaled,
    k: int,
    placement: Sequence[int],
    alpha: Fraction,
    seconds: float | None,
    ceiling: Callable[[], Number] = lambda: INF,
) -> CoreResult:
    """The least β for which the placement is in the (α, β)-core, or bounds on it.

    `ceiling` gives an upper bound that is proved in some other way.

    The witness is the same on every run that the time limit does not cut short. The bounds can
    differ even with no limit, if the instance is too large to search.
    """
    deadline, quota = Deadline.after(seconds), Fraction(alpha) * scaled.total_weight / k
    if len(scaled.stops) < 2 or 2 * quota > scaled.total_weight:
        return CoreResult(ONE, ONE, (), ())
    # Weights are whole, so with any lower quota just the same sets block.
    quota = max(quota, Fraction(1, len(scaled.stops)))
    report("core audit: pricing the placement", 0, None)
    audit = _Audit(Blocking(scaled, scaled.costs(list(placement)), quota, deadline), ceiling())
    with suppress(OutOfTimeError):
        audit.run()
    return audit.best


@dataclass(frozen=True)
class _Attempt:
    ratio: Fraction
    search: branches.Search


class _Audit:
    def __init__(self, blocking: Blocking, upper: Number) -> None:
        self.blocking, self.guesser = blocking, Guesser(blocking)
        self.best = CoreResult(ONE, upper, (), ())
        self.too_large = Fraction(0)
        """The highest ratio at which a search has given up."""
        self.searched = 0
        self.guesses = min(GUESSES * len(blocking.old) * len(blocking.scaled.stops), MAX_GUESSES)
        self.clusters: dict[Fraction, ClusterSearch | None] = {}
        """The search by clusters, for the latest ratio at which it was prepared."""
        self.preparing = max(len(blocking.scaled.stops) ** 2 * len(blocking.old) // 5, 20 * TURN)
        self.due = inf if compiling.IS_OFF else self.preparing
        """The work after which it is worth preparing. Its sets exist only in compiled loops."""

    @property
    def undecided(self) -> bool:
        return self.best.lower != self.best.upper

    def run(self) -> None:
        """Improve `best` until it is exact or can be no better. Raises `OutOfTimeError`."""
        self._guess(self.guesses // 4)
        if self.best.stops:  # Otherwise the ratio is likely 1, which only a search can show.
            self._guess(self.guesses)
        if self.undecided:
            screened = screen(self.blocking)
            self.best = replace(self.best, upper=min(self.best.upper, screened.upper))
            self._search(screened)
            self._guess(4 * self.guesses)  # If the searches were too large, only guesses are left.

    def _search(self, screened: Screen) -> None:
        settling: _Attempt | None = None
        lowering: _Attempt | None = None
        owed = 1.0  # To settling, in turns.
        while self.undecided:
            lower = self.best.lower
            assert isinstance(lower, Fraction)
            self._report()
            if self.searched >= self.due:
                self._by_clusters(screened, lower)
                continue
            if lower <= self.too_large:
                settling = None
            elif not settling or settling.ratio != lower:
                settling = _Attempt(lower, branches.search(screened, lower))
            if not lowering or lowering.ratio <= max(lower, self.too_large):
                ratio = self._between(max(lower, self.too_large))
                lowering = _Attempt(ratio, branches.search(screened, ratio)) if ratio else None
            if settling and (owed > 0 or not lowering):
                settling, owed = self._turn(settling), max(owed - 1, -1)
            elif lowering:
                lowering, owed = self._turn(lowering), owed + (NEAR / self._gap(lower)) ** 4
            else:
                return
            self._guess(int(GUESSING * self.searched))

    def _gap(self, low: Fraction) -> float:
        upper = self.best.upper
        return max(log(upper / low), 1e-9) if isinstance(upper, Fraction) else inf

    def _between(self, low: Fraction) -> Fraction | None:
        """The next upper bound to try for, in thousandths, unless the bound is close to `low`."""
        if self.best.upper == INF:
            # No finite gain is as large as this.
            beyond = Fraction(self.blocking.scaled.infinite)
            return beyond if beyond > low else None
        gap = self._gap(low)
        if gap < 0.01:
            return None
        # The work grows steeply as the gap closes, so the steps shrink.
        return Fraction(round(1000 * low * exp(gap * min(max(1 - gap, 0.5), 0.8))), 1000)

    def _turn(self, attempt: _Attempt) -> _Attempt | None:
        """Go on with the attempt, and return it if it is still open."""
        try:
            # Posing the question may take longer than a turn, and a few steps then settle it.
            self.searched += next(attempt.search)
            end = self.searched + TURN
            while self.searched < end:
                self.searched += next(attempt.search)
            return attempt
        except OutOfTimeError:
            self.blocking.deadline.check()
            self.too_large = attempt.ratio
        except StopIteration as finished:
            self._conclude(attempt.ratio, finished.value)
        return None

    def _by_clusters(self, screened: Screen, ratio: Fraction) -> None:
        with paused():  # It loads Numba, which the other searches do without once cached.
            from trsp.engine.optimisers.core.cluster_search import prepare

        if ratio not in self.clusters:
            self.clusters.clear()
            self.clusters[ratio] = prepare(screened, ratio)
        due = search.work / PATIENCE if (search := self.clusters[ratio]) else inf
        if search and due <= self.searched:
            self._conclude(ratio, search.run(self.preparing))
        else:
            self.due = min(due, 4 * self.searched + 1)  # A better witness may make it quicker.

    def _conclude(self, ratio: Fraction, stops: list[int] | None) -> None:
        """Take in what a search has found."""
        if stops is None:
            self.best = replace(self.best, upper=ratio)
            return
        self._offer(stops)
        if self.best.lower <= ratio:
            raise AssertionError(f"{stops} do not beat {ratio}")
        self.guesser.follow(stops)
        self._guess(self.guesser.work + min(TURN, self.guesses // 10))

    def _guess(self, total: int) -> None:
        """Guess until that has had so much work in all."""
        while self.undecided and self.guesser.work < total:
            self._report()
            if stops := self.guesser.guess(min(total - self.guesser.work, 5 * TURN)):
                self._offer(stops)

    def _offer(self, stops: list[int]) -> None:
        scaled, old = self.blocking.scaled, self.blocking.old
        new, need = scaled.costs(stops), int(self.blocking.needs[len(stops)])
        ratio = gains.level(scaled, old, new, scaled.weights, need)
        if ratio > self.best.upper:
            raise AssertionError(f"the stops {stops} beat the upper bound {self.best.upper}")
        if ratio > self.best.lower:
            members = np.flatnonzero(new <= gains.limits(scaled, old, ratio, strictly=False))
            witness = tuple(sorted(stops)), tuple(members.tolist())
            self.best = CoreResult(ratio, self.best.upper, *witness)

    def _report(self) -> None:
        lower, upper = format_decimal(self.best.lower), format_decimal(self.best.upper)
        report(f"core audit: the ratio is from about {lower} to {upper}", 0, None)
