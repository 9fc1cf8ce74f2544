"""Who gains how much from a placement, against walking all the way or against other stops."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from heapq import nlargest
from typing import TypeAlias

from reference.cost import Route
from reference.instance import Instance
from reference.numbers import INF, ZERO, Number
from trsp.values.savings import Saving

Banding: TypeAlias = Callable[[Number, Number], str]

BANDS = {
    "linked": "Can travel only thanks to the stops",
    "most": "Save three quarters or more",
    "half": "Save a half to three quarters",
    "quarter": "Save a quarter to a half",
    "little": "Save less than a quarter",
    "nothing": "Save nothing",
    "worse": "Are worse off",
    "still": "End where they began",
    "stranded": "Have no route at all",
}
_RARE = ("linked", "worse", "still", "stranded")

MUCH_MINUTES, MUCH_SHARE = 2, Fraction(1, 10)
"""Against today, a large change is so many minutes or, where those are not known, this share."""


@dataclass(frozen=True)
class Gains:
    """The riders in each band, those who save anything, and a few trips.

    The `leaders` save most in all, and the riders of the `losers` each lose most.
    """

    bands: defaultdict[str, Fraction]
    gainers: Fraction
    leaders: list[Saving]
    losers: list[Saving]


def band(walk: Number, cost: Number) -> str:
    """The key in `BANDS` for a trip. A saving on a boundary counts in the higher band."""
    if walk == INF:
        return "stranded" if cost == INF else "linked"
    if cost >= walk:
        return "worse" if cost > walk else "still" if walk == 0 else "nothing"
    for quarters, key in enumerate(("most", "half", "quarter"), 1):
        if 4 * cost <= quarters * walk:
            return key
    return "little"


def against_today(minutes: Fraction | None) -> tuple[Banding, dict[str, str]]:
    """Bands for changes that are small beside a journey, and that go either way."""
    much = f"{MUCH_MINUTES} min" if minutes else f"{100 * MUCH_SHARE}%"

    def banding(old: Number, new: Number) -> str:
        if old == new:
            return "nothing"
        enough = MUCH_MINUTES / minutes if minutes else MUCH_SHARE * old
        if new < old:
            return "half" if new + enough <= old else "little"
        return "much-worse" if old + enough <= new else "worse"

    return banding, {
        "half": f"Gain {much} or more",
        "little": f"Gain less than {much}",
        "nothing": "See no change",
        "worse": f"Lose less than {much}",
        "much-worse": f"Lose {much} or more",
    }


def gains(
    instance: Instance, before: Sequence[Number], taken: Sequence[Route], banding: Banding = band
) -> Gains:
    bands, better, worse = defaultdict[str, Fraction](Fraction), [], []
    for i, (trip, old, way) in enumerate(zip(instance.trips, before, taken, strict=True)):
        bands[banding(old, way.cost)] += trip.riders
        if way.cost < old:
            better.append(Saving(i, None, trip.riders, old, way.cost))
        elif way.cost > old:
            worse.append(Saving(i, None, trip.riders, old, way.cost))
    leaders = nlargest(5, better, key=lambda x: (x.old - x.new) * x.riders)
    losers = nlargest(5, worse, key=lambda x: x.new - x.old)
    return Gains(bands, sum((x.riders for x in better), ZERO), leaders, losers)


def bands_shown(compared: Sequence[Gains]) -> dict[str, str]:
    """The usual bands, and any other that has riders."""
    return {
        key: label
        for key, label in BANDS.items()
        if key not in _RARE or any(x.bands[key] for x in compared)
    }
