"""Stations whose coordinates drift from one trip to the next."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from trsp.files.messages import quoted, some, some_quoted
from trsp.files.names import loose
from trsp.importers.building.projection import Pairs

DRIFT, FARTHEST = 100, 1_000
"""An id is a station's if half its ends lie within `DRIFT` metres of its usual position. An end
that lies past `FARTHEST` metres stays where it is."""

MISSING = frozenset(("", "na", "n/a", "nan", "null", "none", "\\n", "-", "unknown"))


def stations(cells: Sequence[str]) -> tuple[list[str], NDArray[np.int64]]:
    """The different ids among the cells, and the number of each cell's, or -1 if it has none."""
    numbers: dict[str, tuple[int, str]] = {}
    found = [
        -1 if (key := loose(cell)) in MISSING else numbers.setdefault(key, (len(numbers), cell))[0]
        for cell in cells
    ]
    return [cell for _, cell in numbers.values()], np.array(found, np.int64)


def steadied(metres: Pairs, owners: NDArray[np.int64]) -> tuple[Pairs, dict[int, int], list[int]]:
    """Each end at its station's usual position, how far each station's ends moved at most, and
    the stations of which some stayed apart."""
    ends = np.flatnonzero(owners >= 0)
    ends = ends[np.argsort(owners[ends], kind="stable")]
    keys, moved, apart = owners[ends], {}, []
    split = _changes(metres[ends, 0]) | _changes(metres[ends, 1])
    split &= ~_changes(keys)
    metres = metres.copy() if split.any() else metres
    for owner in np.unique(keys[1:][split]).tolist():
        own = ends[slice(*np.searchsorted(keys, [owner, owner + 1]))]
        usual = _usual(metres[own])
        gaps = np.hypot(*(metres[own] - usual).T)
        near = gaps <= (FARTHEST if 2 * (gaps <= DRIFT).sum() >= len(own) else 0)
        metres[own[near]] = usual
        if gaps[near].any():
            moved[owner] = round(gaps[near].max())
        apart += [owner] * (not near.all())
    return metres, moved, apart


def _changes(values: NDArray[np.float64] | NDArray[np.int64]) -> NDArray[np.bool_]:
    return np.not_equal(values[1:], values[:-1])


def _usual(metres: Pairs) -> Pairs:
    """The commonest position or, of several, the one nearest to the median."""
    _, firsts, counts = np.unique(metres @ (1, 1j), return_index=True, return_counts=True)
    commonest = metres[np.sort(firsts[counts == counts.max()])]
    usual: Pairs = commonest[np.hypot(*(commonest - np.median(metres, axis=0)).T).argmin()]
    return usual


def drift_notes(
    ids: Sequence[str], moved: dict[int, int], apart: list[int], named: bool
) -> list[str]:
    """If the stations are only `named`, nothing was moved: two stops of one street share a name."""
    farthest = sorted(moved, key=moved.__getitem__, reverse=True)
    examples = some([f"{quoted(ids[i])} ({moved[i]:,} m)" for i in farthest], 3)
    if named:
        return [
            f"ends with the same name lie apart, and are separate points: {examples}; if each name "
            "is one station, give the names' columns with --origin and --destination"
        ] * bool(moved)
    notes = [
        f"where the coordinates of a station drift, its ends were moved to its usual position: "
        f"{examples}; --column origin=none --column destination=none leaves them apart"
    ] * bool(moved)
    return notes + [
        f"ends with the same id lie too far apart for one station, and are separate points: "
        f"{some_quoted(ids[i] for i in apart)}"
    ] * bool(apart)
