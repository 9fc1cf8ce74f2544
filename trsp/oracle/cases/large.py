"""Seeded families of large instances, which reach the limits that fast code sets itself.

Trips and stops are shuffled, and each family makes many of them decide the answer, so that a
fault shows at whatever index it lies. Each family's docstring is the reason for its cases.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from reference.instance import Instance, Trip
from reference.metrics import Matrix
from reference.numbers import INF
from trsp.oracle.cases.matrices import metric_table

Spot: TypeAlias = tuple[int, int]
Table: TypeAlias = NDArray[np.int64]

_APART = 2**60
"""Stands for an infinite length while the tables are arrays."""


@dataclass(frozen=True)
class Plan:
    """Places and stops in the plane, and trips as two places' numbers and their riders."""

    places: Sequence[Spot]
    stops: Sequence[Spot]
    trips: Sequence[tuple[int, int, int]]


@dataclass(frozen=True)
class Recipe:
    """A family with its sizes, and what is done to its plan.

    Rides are free, a third of the walk, or by `lines` that join only some stops, which may be
    `one-way`. With `islands`, no walk crosses the middle. Lengths count in `unit`, riders in
    `rider`, and with `stretch` the plane is so much wider, and then shaken by a little.
    """

    family: Callable[[Random, int, int, int, int], Plan]
    trips: int
    stops: int
    k: int
    heaviest: int = 1
    rides: Literal["free", "third", "lines", "one-way"] = "free"
    islands: bool = False
    stretch: int = 1
    unit: Fraction = Fraction(1)
    rider: Fraction = Fraction(1)

    def __call__(self, rng: Random) -> Instance:
        plan = self.family(rng, self.trips, self.stops, self.k, self.heaviest)
        stops = [f"s{i}" for i in rng.sample(range(len(plan.stops)), len(plan.stops))]
        labels = [*stops, *(f"p{i}" for i in range(len(plan.places)))]
        spots = [*rng.sample(plan.stops, len(stops)), *plan.places]
        shake = 3 if self.stretch > 1 else 0
        at = np.array([[x * self.stretch + rng.randint(0, shake) for x in spot] for spot in spots])
        walks = np.abs(at[:, None] - at).sum(axis=2)
        rides = self._rides(rng, walks[: len(stops), : len(stops)])
        if self.islands:
            west = at[:, 0] < np.sort(at[:, 0])[len(at) // 2]
            walks[west[:, None] != west] = _APART
        shuffled = rng.sample(plan.trips, len(plan.trips))
        trips = [Trip(f"p{a}", f"p{b}", riders * self.rider) for a, b, riders in shuffled]
        transit = self._matrix(stops, rides, directed=self.rides == "one-way")
        return Instance(self.k, stops, trips, self._matrix(labels, walks), transit)

    def _rides(self, rng: Random, walks: Table) -> Table:
        if self.rides in ("free", "third"):
            return -(-walks // 3) * (self.rides == "third")
        rides, count = -(-walks // 2), len(walks)
        for _ in range(2 * count):
            p, q = rng.randrange(count), rng.randrange(count)
            rides[p, q] = min(rides[p, q], walks[p, q] // rng.randint(8, 40))
        rides = rides if self.rides == "one-way" else np.minimum(rides, rides.T)
        for via in range(count):
            rides = np.minimum(rides, rides[:, via, None] + rides[via])
        return rides

    def _matrix(self, labels: Sequence[str], table: Table, directed: bool = False) -> Matrix:
        top, bottom = self.unit.as_integer_ratio()
        values = np.unique(table).tolist()
        exact = {x: INF if x == _APART else Fraction(x * top, bottom) for x in values}
        rows = (map(exact.__getitem__, row) for row in table.tolist())
        return metric_table(labels, rows, directed)


class _Ground:
    """Hands out spots that are all different."""

    def __init__(self, rng: Random) -> None:
        self._rng, self._taken = rng, set[Spot]()

    def near(self, centre: Spot, spread: int) -> Spot:
        while True:
            x, y = (at + self._rng.randint(-spread, spread) for at in centre)
            if (x, y) not in self._taken:
                self._taken.add((x, y))
                return x, y
            spread += 1


def _centres(rng: Random, count: int, gap: int) -> list[Spot]:
    side = next(side for side in range(2, count + 3) if side * side >= count)
    return [(gap * (i % side), gap * (i // side)) for i in rng.sample(range(side * side), count)]


def _parts(rng: Random, total: int, count: int) -> list[int]:
    """So many positive numbers with this sum."""
    cuts = sorted(rng.sample(range(1, total), count - 1))
    return [b - a for a, b in zip([0, *cuts], [*cuts, total], strict=True)]


def _districts(rng: Random, trips: int, stops: int, k: int, heaviest: int, spread: int) -> Plan:
    ground, centres = _Ground(rng), _centres(rng, max(3, k // 2), 4 * spread)
    places = [ground.near(centres[i % len(centres)], spread) for i in range(min(trips, 96))]
    sites = [ground.near(rng.choice(centres), spread) for _ in range(stops)]
    districts = [range(i, len(places), len(centres)) for i in range(len(centres))]
    flows = [rng.sample(districts, 2) for _ in range(k // 2 + 1)]
    journeys = []
    for _ in range(trips):
        ends = rng.choice(flows) if rng.random() < 0.85 else rng.sample(districts, 2)
        a, b = (rng.choice(district) for district in ends)
        journeys.append((a, b, rng.randint(1, heaviest)))
    return Plan(places, sites, journeys)


def town(rng: Random, trips: int, stops: int, k: int, heaviest: int) -> Plan:
    """Districts with main flows between them, in which each opening changes the next."""
    return _districts(rng, trips, stops, k, heaviest, 150)


def grid(rng: Random, trips: int, stops: int, k: int, heaviest: int) -> Plan:
    """Districts on a coarse grid, so that many openings and retirements tie."""
    return _districts(rng, trips, stops, k, heaviest, 4)


def scatter(rng: Random, trips: int, stops: int, k: int, heaviest: int) -> Plan:
    """Trips with ends of their own, spread evenly, so that many stops nearly tie."""
    ground = _Ground(rng)
    spots = [ground.near((0, 0), 500) for _ in range(2 * trips + stops)]
    journeys = [(2 * i, 2 * i + 1, rng.randint(1, heaviest)) for i in range(trips)]
    return Plan(spots[stops:], spots[:stops], journeys)


def _groups(rng: Random, trips: int, k: int, heaviest: int) -> list[tuple[int, int, int]]:
    """k/2 groups of just one quota each. Group g goes from place 4g to 4g+2, but for two
    single riders, of whom one starts at 4g+1 and the other ends at 4g+3."""
    count = k // 2
    quota, journeys = -(-trips // count) * heaviest, []
    for g in range(count):
        size = (trips + g) // count
        journeys += [(4 * g, 4 * g + 2, x) for x in _parts(rng, quota - 2, size - 2)]
        journeys += [(4 * g + 1, 4 * g + 2, 1), (4 * g, 4 * g + 3, 1)]
    return journeys


def quotas(rng: Random, trips: int, stops: int, k: int, heaviest: int) -> Plan:
    """Groups of just one quota each, so that one rider more or less changes what opens."""
    ground, centres = _Ground(rng), _centres(rng, k, 4_000)
    spreads = [rng.randint(20, 300) for _ in centres]
    places = [ground.near(centres[i // 2], spreads[i // 2]) for i in range(2 * k)]
    sites = [ground.near(centres[i % k], spreads[i % k]) for i in range(stops)]
    return Plan(places, sites, _groups(rng, trips, k, heaviest))


def pairs(rng: Random, trips: int, stops: int, k: int, heaviest: int) -> Plan:
    """Groups of just one quota with a far rider at each end, so that a Hybrid opens pairs too."""
    ground, centres = _Ground(rng), _centres(rng, k, 9_000)
    far = [rng.randint(300, 900) for _ in range(k // 2)]
    places = [
        ground.near((x + far[i // 2] * out, y), 9)
        for i, (x, y) in enumerate(centres)
        for out in (0, 1)
    ]
    sites = [ground.near(centres[i % k], 60) for i in range(stops)]
    return Plan(places, sites, _groups(rng, trips, k, heaviest))


def rounds(rng: Random, trips: int, stops: int, k: int, heaviest: int) -> Plan:
    """So many groups of just one quota that nearly every stop opens, each in a round of its own."""
    ground, centres = _Ground(rng), _centres(rng, k, 9_000)
    spreads = [rng.randint(20, 900) for _ in centres]
    places = [ground.near(*x) for x in zip(centres, spreads, strict=True)]
    sites = [ground.near(centres[i % k], spreads[i % k]) for i in range(stops)]
    journeys = [(a // 2, b // 2, riders) for a, b, riders in _groups(rng, trips, k, heaviest)]
    return Plan(places, sites, journeys)


def decoys(rng: Random, trips: int, stops: int, k: int, heaviest: int) -> Plan:
    """A group's stop lies between its two parts, beyond a crowd of stops that are nearer to one."""
    ground, places, sites = _Ground(rng), [], []
    for x, y in _centres(rng, k, 4_000):
        half = rng.randint(200, 400)
        places += [(x - half, y), (x + half, y)]
        sites.append((x, y))
    crowded = rng.choice(places)
    sites += [ground.near((crowded[0], crowded[1] + 60), 40) for _ in range(stops - k)]
    return Plan(places, sites, _groups(rng, trips, k, heaviest))


_TENTH = Fraction(1, 10)

RECIPES: Sequence[Recipe] = (
    Recipe(quotas, 33, 18, 6),
    Recipe(town, 64, 31, 8),
    Recipe(grid, 127, 32, 10),
    Recipe(scatter, 65, 33, 10),
    Recipe(decoys, 130, 40, 4),
    Recipe(pairs, 128, 64, 16, heaviest=9, rides="third"),
    Recipe(town, 255, 63, 16, rides="lines"),
    Recipe(town, 256, 48, 12, rides="one-way"),
    Recipe(grid, 257, 65, 14, heaviest=3),
    Recipe(scatter, 100, 40, 24, rides="lines"),
    Recipe(quotas, 258, 33, 12, heaviest=2**14),
    Recipe(town, 300, 40, 12, heaviest=9, unit=_TENTH, rider=_TENTH),
    Recipe(town, 511, 64, 20, islands=True),
    Recipe(quotas, 512, 8, 4),
    Recipe(pairs, 513, 66, 18, stretch=2**12),
    Recipe(rounds, 140, 80, 70),
    Recipe(grid, 600, 40, 12, rides="one-way"),
    Recipe(grid, 700, 50, 16, stretch=2**30),
    Recipe(quotas, 1023, 24, 6, heaviest=2**28),
    Recipe(town, 1024, 127, 32, heaviest=40, rides="third"),
    Recipe(quotas, 1025, 129, 40, heaviest=2),
    Recipe(scatter, 129, 128, 20),
    Recipe(town, 1100, 70, 48, rides="lines", islands=True),
    Recipe(quotas, 1200, 96, 24, rides="one-way"),
    Recipe(decoys, 1030, 270, 2),
    Recipe(grid, 2047, 8, 6, heaviest=5),
    Recipe(quotas, 2050, 257, 10),
    Recipe(town, 400, 256, 24),
    Recipe(town, 2049, 65, 24),
    Recipe(rounds, 520, 264, 260),
    Recipe(pairs, 1050, 260, 70),
    Recipe(quotas, 4100, 36, 4),
    Recipe(pairs, 4104, 32, 8, heaviest=2**20),
    Recipe(quotas, 8200, 7, 2),
)
"""From the quickest case to the slowest, roughly."""
