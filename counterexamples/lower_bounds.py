"""Instances on which every placement is unfair, beyond those of the paper's v1."""

from fractions import Fraction
from itertools import combinations, pairwise, product

from counterexamples.construction import Arithmetic, Edge, Sketch, construction, table
from reference.instance import Clustering, Datapoint, Instance
from reference.metrics import Graph

_CYCLE = (4, 2, 1), (2, 1, 4), (1, 4, 2)


@construction()
def transit_lower_bound(ar: Arithmetic) -> Sketch:
    """With transit costs, every placement has a JR ratio of at least 2."""
    boards, alights = ("u1", "u2", "u3"), ("v1", "v2", "v3")
    edges = table(boards, {f"a{i}": row for i, row in enumerate(_CYCLE, 1)})
    edges += table(alights, {f"b{i}": row for i, row in enumerate(_CYCLE, 1)})
    rides = [(p, q, 0 if p[1] == q[1] else 100) for p, q in combinations(boards + alights, 2)]
    trips = [(f"a{i}", f"b{i}", 1) for i in (1, 2, 3)]
    return Sketch(3, boards + alights, trips, edges, rides=rides)


@construction()
def three_towns(ar: Arithmetic) -> Sketch:
    """Under null transit, every placement has a JR ratio of at least 3/2."""
    stops: list[str] = []
    trips: list[Edge] = []
    edges: list[Edge] = []
    for town in "abc":
        own, hub = [f"{town}{i}" for i in range(4)], f"{town}-hub"
        rows = {f"{own[i]}'": [(27, 18, 12, 8)[j - i] for j in range(4)] for i in range(4)}
        stops += [*own, hub]
        trips += [(home, hub, 1) for home in rows]
        edges += [*table(own, rows), (hub, own[0], "inf")]
    return Sketch(8, stops, trips, edges)


def two_cycles() -> Clustering:
    """Footnote 6: no datapoint is at a stop, and every placement has a PF ratio of at least 2."""
    stops = [f"{side}{i}" for side in "uv" for i in (1, 2, 3)]
    edges = table(stops[:3], {f"a{i}": row for i, row in enumerate(_CYCLE, 1)})
    edges += table(stops[3:], {f"b{i}": row for i, row in enumerate(_CYCLE, 1)})
    datapoints = [Datapoint(f"{side}{i}") for side in "ab" for i in (1, 2, 3)]
    return Clustering(3, stops, datapoints, Graph(edges))


def rival_lines(towns: int, hubs: int, short: int, step: Fraction) -> Instance:
    """A trip from each town to each hub, all of them islands, and as many lines as towns.

    Each line has a stop on every island, and no ride changes lines. From town t to any hub,
    line t+j costs `step`**j, counting round. The budget is `short` hubs short of two stops each.
    """
    places = [*(f"town{t}" for t in range(towns)), *(f"hub{h}" for h in range(hubs))]
    stops = {f"{place}/{line}": place for place, line in product(places, range(towns))}
    rides: list[Edge] = []
    for line in range(towns):
        rides += [(f"{p}/{line}", f"{q}/{line}", 0) for p, q in pairwise(places[towns:])]
        rides += [
            (f"town{t}/{line}", f"hub0/{line}", step ** ((line - t) % towns)) for t in range(towns)
        ]
    trips = [(town, hub, 1) for town, hub in product(places[:towns], places[towns:])]
    edges = [(stop, place, 0) for stop, place in stops.items()]
    return Sketch(2 * (hubs - short), list(stops), trips, edges, rides=rides).instance()
