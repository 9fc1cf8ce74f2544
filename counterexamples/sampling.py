"""Small seeded instances, rich in ties, zero distances, islands and weights."""

from fractions import Fraction
from random import Random

from reference.instance import NULL_TRANSIT, Clustering, Datapoint, Instance, Trip
from reference.metrics import Graph, Points

_LENGTHS = (0, 1, 1, 1, 2, 2, 3, 5, 9)
_RIDERS = (1, 1, 1, 2, Fraction(3, 2))


def _graph(rng: Random, points: list[str], islands: bool) -> Graph:
    tree = [(p, rng.choice(points[:i])) for i, p in enumerate(points) if i]
    pairs = [pair for pair in tree if not islands or rng.random() < 0.85]
    pairs += [(rng.choice(points), rng.choice(points)) for _ in range(2)]
    return Graph((p, q, rng.choice(_LENGTHS)) for p, q in pairs)


def random_instance(
    seed: int, *, trips: int = 4, stops: int = 4, transit: bool = False, islands: bool = True
) -> Instance:
    """An instance with at most so many trips and stops."""
    rng = Random(seed)
    points = [f"p{i}" for i in range(stops + 2)]
    candidates = rng.sample(points, rng.randint(2, stops))
    journeys = [
        Trip(rng.choice(points), rng.choice(points), rng.choice(_RIDERS))
        for _ in range(rng.randint(2, trips))
    ]
    walk = _graph(rng, points, islands)
    ride = _graph(rng, candidates, islands) if transit else NULL_TRANSIT
    return Instance(rng.randint(1, 2 * trips - 1), candidates, journeys, walk, ride)


def random_clustering(seed: int, *, islands: bool = True) -> Clustering:
    rng = Random(seed)
    points = [f"p{i}" for i in range(5)]
    datapoints = [Datapoint(p, rng.choice(_RIDERS)) for p in rng.choices(points, k=3)]
    stops = rng.sample(points, rng.randint(1, 3))
    return Clustering(rng.randint(1, 2), stops, datapoints, _graph(rng, points, islands))


def random_line(seed: int, *, stop_at_each_datapoint: bool = False) -> Clustering:
    """Datapoints of whole weight on a line, in any order."""
    rng = Random(seed)
    at = rng.choices(range(9), k=rng.randint(1, 6))
    stops = set(rng.sample(range(9), rng.randint(1, 4))) | set(at if stop_at_each_datapoint else ())
    return Clustering(
        rng.randint(1, 4),
        [f"p{x}" for x in sorted(stops)],
        [Datapoint(f"p{x}", rng.choice((1, 1, 2, 3))) for x in at],
        Points({f"p{x}": [x] for x in range(9)}),
    )
