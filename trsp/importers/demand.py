"""Sampling the rows of demand, and merging equal trips."""

import random
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeVar

from reference.errors import InputError
from reference.instance import Trip
from trsp.importers.settings import Settings

T = TypeVar("T")


def sampled(rows: Sequence[T], settings: Settings) -> list[T]:
    """`settings.sample` rows in file order, each as likely as any other, or all without one."""
    if settings.sample is None:
        return list(rows)
    if not 1 <= settings.sample <= len(rows):
        raise InputError(
            f"--sample must be from 1 to the {len(rows):,} usable trips, not {settings.sample}"
        )
    # Of the generator's methods, only random() is promised to be alike in every Python version.
    generator = random.Random(settings.seed)
    order = sorted(range(len(rows)), key=lambda _: generator.random())
    return [rows[i] for i in sorted(order[: settings.sample])]


def merged(trips: Iterable[Trip]) -> list[Trip]:
    """One trip for each origin and destination, with all their riders, in order of appearance."""
    riders: dict[tuple[str, str], Fraction] = {}
    for trip in trips:
        pair = trip.origin, trip.destination
        riders[pair] = riders.get(pair, 0) + trip.riders
    return [Trip(*pair, weight) for pair, weight in riders.items()]


def endpoints(trips: Iterable[Trip]) -> list[str]:
    return list(dict.fromkeys(p for trip in trips for p in (trip.origin, trip.destination)))
