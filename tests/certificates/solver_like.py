"""Instances as a solver would give them: dense, and with ugly lengths that keep their ties."""

from fractions import Fraction
from random import Random

from reference.instance import Instance, Trip
from reference.metrics import Graph, Points, Scale
from reference.numbers import INF

UNIT = Fraction(7919, 10007)


def densified(instance, seed=0):
    """The same instance in other units, with its own two points for each trip, and every edge."""
    rng, walk = Random(seed), instance.walk
    ends = {}
    for i, trip in enumerate(instance.trips, 1):
        ends |= {f"from{i}": trip.origin, f"to{i}": trip.destination}
    trips = [
        Trip(f"from{i}", f"to{i}", trip.riders * Fraction(13, 17))
        for i, trip in enumerate(instance.trips, 1)
    ]
    at = ends | {stop: stop for stop in instance.stops}
    if isinstance(walk, Points):
        line = Points({p: [walk.coordinates[q][0] * UNIT - Fraction(5, 7)] for p, q in at.items()})
        trips = [Trip(t.origin, t.destination, t.riders * Fraction(17, 13)) for t in trips]
        return Instance(instance.k, instance.stops, trips, line)

    def length(p, q):
        exact = walk(at[p], at[q])
        return exact * UNIT if exact < INF else 10**5 + Fraction(rng.randrange(10**6), 9973)

    links = [(end, stop) for end in ends for stop in instance.stops]
    links += [(trip.origin, trip.destination) for trip in trips]
    transit = instance.transit
    if not isinstance(transit, Scale):
        transit = Graph((p, q, x * UNIT) for p, q, x in transit.edges)
    graph = Graph((p, q, length(p, q)) for p, q in links)
    return Instance(instance.k, instance.stops, trips, graph, transit)
