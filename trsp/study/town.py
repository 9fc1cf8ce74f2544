"""A synthetic town, for trying things out with no data."""

from random import Random

from reference.instance import Instance, Trip
from reference.metrics import Points, Scale

_HOMES = (
    (600, 2600, 380),
    (1500, 500, 320),
    (3900, 900, 420),
    (4300, 3000, 300),
    (2300, 3500, 260),
)
_GOALS = ((2400, 1900, 240), (2400, 1900, 240), (3300, 2200, 140), (700, 1200, 160))
"""Neighbourhoods, and the places that people go to, each as its centre and spread in metres."""


def town(trips: int = 300, k: int = 12) -> Instance:
    """Always the same trips, on a street grid. Every endpoint is a candidate stop."""
    rng, points = Random(0), dict[str, tuple[int, int]]()

    def place(name: str, areas: tuple[tuple[int, int, int], ...]) -> str:
        x, y, spread = rng.choice(areas)
        east, north = (sum(rng.randint(-spread, spread) for _ in range(3)) for _ in "xy")
        points[name] = x + east, y + north
        return name

    journeys = [
        Trip(place(f"home {i}", _HOMES), place(f"goal {i}", _GOALS if i % 5 else _HOMES))
        for i in range(1, trips + 1)
    ]
    return Instance(k, points, journeys, Points(points, "manhattan"), Scale("1/6"))
