"""The shapes of the report's maps. All share one frame, and one layer of trips and candidates."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import sqrt

from reference.instance import Instance, places
from trsp.report.figures import figure
from trsp.report.labels import shortened
from trsp.report.positions import Positions, links

WIDTH = 800
_MARGIN, _FOOT, _TALLEST = 56, 44, 760
_FAR = 50_000
"""Browsers misdraw huge coordinates, so an outlier is pulled in to this distance."""
_FEW_ENDPOINTS, _MOST_LABELS = 50, 26
_HALF_LETTER, _LINE = 7, 23
_LAYERS = 32
"""The strokes of one path do not darken each other, so the trips are dealt into several."""


@dataclass(frozen=True)
class Mark:
    x: int
    y: int
    text: str


@dataclass(frozen=True)
class Strokes:
    path: str
    width: float
    opacity: float


@dataclass(frozen=True)
class Map:
    """An instance's points in the frame's own units, of which one is `step` long."""

    instance: Instance
    kind: str
    at: Mapping[str, complex]
    height: int
    step: Fraction | None

    def inside(self, name: str) -> bool:
        return 0 <= self.at[name].real <= WIDTH and 0 <= self.at[name].imag <= self.height

    def outside(self, names: Iterable[str]) -> int:
        return sum(not self.inside(name) for name in names)

    def trips_outside(self) -> int:
        return sum(self.outside((x.origin, x.destination)) > 0 for x in self.instance.trips)

    def dots(self, names: Iterable[str]) -> str:
        spots = (f"M{_pair(self.at[name])}h.1" for name in names if self.inside(name))
        return "".join(dict.fromkeys(spots))

    @cached_property
    def streets(self) -> str:
        at = {name: _pair(z) for name, z in self.at.items()}
        return "".join(f"M{at[p]} {at[q]}" for p, q in links(self.instance) if p in at and q in at)

    def trips(self, numbers: Sequence[int] | None = None) -> list[Strokes]:
        """These trips or all, thicker for more riders, and fainter the more there are."""
        every = self.instance.trips
        chosen = every if numbers is None else [every[i] for i in numbers]
        busiest, layers = max(x.riders for x in every), defaultdict[tuple[int, int], str](str)
        even = all(x.riders == busiest for x in every)
        for i, trip in enumerate(chosen):
            grade = 1 if even else round(3 * sqrt(trip.riders / busiest))
            layers[grade, i % _LAYERS] += self._curve(trip.origin, trip.destination)
        opacity = min(0.75, max(0.06, (4 if numbers is None else 5) / sqrt(len(chosen))))
        thickness = 1.2 if len(every) <= 60 else 0.6
        return [
            Strokes(path, round(thickness * (0.8 + grade), 2), round(opacity, 3))
            for (grade, _), path in sorted(layers.items())
        ]

    def _curve(self, origin: str, destination: str) -> str:
        a, b = sorted((self.at[origin], self.at[destination]), key=lambda z: z.real)
        if origin == destination:
            return f"M{_pair(a)}c-26-34 26-34 0 0"
        # On a line or in a diagram, a straight trip would hide behind the edges.
        if bend := {"line": 0.5, "diagram": 0.18}.get(self.kind):
            return f"M{_pair(a)}Q{_pair((a + b) / 2 - 1j * bend * (b - a))} {_pair(b)}"
        return f"M{_pair(a)} {_pair(b)}"

    def marks(self, names: Sequence[str]) -> list[tuple[int, Mark]]:
        """Those in the frame, each after its number in `names`, from 1."""
        return [
            (i, Mark(round(self.at[name].real), round(self.at[name].imag), name))
            for i, name in enumerate(names, 1)
            if self.inside(name)
        ]

    def labels(self) -> list[Mark]:
        """The names of the places if they are few, each where there is room for it."""
        names, placed = places(self.instance), list[Mark]()
        if len(names) > _MOST_LABELS:
            return []
        for _, mark in self.marks(names):
            text = shortened(mark.text, 18)
            half = _HALF_LETTER * len(text)
            x, y = min(max(mark.x, half), WIDTH - half), mark.y + 42
            near = [m.y for m in placed if abs(x - m.x) < half + _HALF_LETTER * len(m.text)]
            free = [row for row in (y, y + _LINE) if all(abs(row - v) >= _LINE for v in near)]
            if free:
                placed.append(Mark(x, free[0], text))
        return placed

    def scale_bar(self, unit: str) -> tuple[int, str] | None:
        """The width of a bar of round length, and that length in words."""
        if self.step is None:
            return None
        most = self.step * WIDTH / 4
        power = Fraction(10) ** (Decimal(most.numerator) / most.denominator).adjusted()
        length = max(x for x in (power / 2, power, 2 * power, 5 * power) if x <= most)
        shown, name = length, "m" if self.kind == "earth" else unit or "units"
        if name == "m" and length >= 1000:
            shown, name = length / 1000, "km"
        return round(length / self.step), f"{figure(shown).decimal} {name}"


def framed(instance: Instance, positions: Positions) -> Map:
    """The map whose frame holds every place but the far outliers."""
    spots = _bulk(instance, positions.at)
    low, high = _corners(spots, 0)
    size = high - low
    room = complex(WIDTH - 2 * _MARGIN, _TALLEST - 2 * _MARGIN - _FOOT)
    step = max(size.real / room.real, size.imag / room.imag)
    height = max(360, round(size.imag / (step or 1)) + 2 * _MARGIN + _FOOT)
    centre = complex(WIDTH / 2, 220 if positions.kind == "line" else (height - _FOOT) / 2)

    def place(z: complex) -> complex:
        offset = (z - (low + high) / 2).conjugate()
        return centre + offset / (max(step, abs(offset) / _FAR) or 1)

    at = {name: place(z) for name, z in positions.at.items()}
    length = Fraction(step) * positions.scale if step and positions.scale else None
    return Map(instance, positions.kind, at, height, length)


def _bulk(instance: Instance, at: Mapping[str, complex]) -> list[complex]:
    """The places near the middle 96% of the endpoints, or all if the endpoints are few."""
    ends, spots = [at[x.place] for x in instance.datapoints], [at[p] for p in places(instance)]
    low, high = _corners(ends, len(ends) // 50)
    if len(ends) < _FEW_ENDPOINTS or low == high:
        return spots
    slack = 0.25 * max((high - low).real, (high - low).imag) * (1 + 1j)
    low, high = low - slack, high + slack
    return [z for z in spots if low.real <= z.real <= high.real and low.imag <= z.imag <= high.imag]


def _corners(spots: Sequence[complex], skipped: int) -> tuple[complex, complex]:
    xs, ys = sorted(z.real for z in spots), sorted(z.imag for z in spots)
    return complex(xs[skipped], ys[skipped]), complex(xs[-1 - skipped], ys[-1 - skipped])


def _pair(z: complex) -> str:
    return f"{round(z.real)} {round(z.imag)}"
