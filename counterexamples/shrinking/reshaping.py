"""Instances one step plainer in shape than a given one: fewer trips, stops, points or edges.

Nothing here knows what an instance is an example of, so each is only a proposal.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import chain, combinations, count, permutations
from typing import TypeAlias, TypeVar

from reference.instance import NULL_TRANSIT, Instance, Trip, places
from reference.metrics import Graph, Matrix, Metric, Points, Scale
from reference.numbers import INF, Number

Edge: TypeAlias = tuple[str, str, Number]
Item = TypeVar("Item")


def trimmed(instance: Instance) -> Instance:
    """The same distances with no point or edge to spare, and a matrix as a graph."""
    transit = NULL_TRANSIT if instance.null_transit else instance.transit
    if not isinstance(transit, Scale):
        stops, one_way = instance.stops, instance.one_way
        transit = _naming(edges_between(transit, stops, one_way), stops, one_way)
    return replace(instance, walk=_trimmed(instance.walk, places(instance)), transit=transit)


def _trimmed(metric: Metric, used: tuple[str, ...]) -> Metric:
    if isinstance(metric, Points):
        return Points({p: metric.coordinates[p] for p in used}, metric.norm, metric.resolution)
    if isinstance(metric, Matrix):
        return _naming(edges_between(metric, used), used)
    edges = _essential(metric.edges)
    for junction in metric.labels:
        around = [(q if p == junction else p, x) for p, q, x in edges if junction in (p, q)]
        if junction not in used and len(around) <= 3:
            bypasses = [(p, q, x + y) for (p, x), (q, y) in combinations(around, 2)]
            edges = _essential([e for e in edges if junction not in e[:2]] + bypasses)
    return _naming(edges, used)


def _naming(edges: list[Edge], used: tuple[str, ...], directed: bool = False) -> Graph:
    named = {p for edge in edges for p in edge[:2]}
    # A file warns of a point that no edge names, so an island is named by an endless edge.
    islands = [(p, next((q for q in used if q != p), p), INF) for p in used if p not in named]
    return Graph(edges + islands, directed)


def edges_between(metric: Metric, points: tuple[str, ...], directed: bool = False) -> list[Edge]:
    """Finite edges whose shortest paths are the distances between these points."""
    pairs = (permutations if directed else combinations)(points, 2)
    return _essential([(p, q, metric(p, q)) for p, q in pairs], directed)


def _essential(edges: Iterable[Edge], directed: bool = False) -> list[Edge]:
    """The edges, shortest first, that shorter ones cannot stand in for."""
    kept: list[Edge] = []
    graph = Graph(kept)
    for p, q, length in sorted(edges, key=lambda edge: edge[2]):
        if length < graph(p, q):
            kept.append((p, q, length))
            graph = Graph(kept, directed)
    return kept


def smaller(instance: Instance) -> Iterator[Instance]:
    """With a trip or a stop less, or a lower budget. The quota is kept where that is possible."""
    trips = instance.trips
    budgets = [k for k in (instance.k, instance.k - 1, instance.k - 2) if k > 0]
    for k in budgets:
        yield from (replace(instance, k=k, trips=x) for x in _without_some(trips))
        for stops in _without_some(instance.stops):
            prices = tuple((stop, price) for stop, price in instance.prices if stop in stops)
            yield replace(instance, k=k, stops=stops, prices=prices)
    # The trips of one rider share their weight, so none of them can take on more alone.
    single = [rider.trips[0] for rider in instance.members if len(rider.trips) == 1]
    for gone, heir in permutations(single, 2):
        joined = list(trips)
        joined[heir] = replace(trips[heir], riders=trips[heir].riders + trips[gone].riders)
        del joined[gone]
        yield replace(instance, trips=tuple(joined))
    for k in sorted({1, 2, instance.k // 2, *budgets} - {0}):
        if k < instance.k:
            yield replace(instance, k=k)


def _without_some(items: tuple[Item, ...]) -> Iterator[tuple[Item, ...]]:
    """Long stretches go first, so that a large instance shrinks in few steps. One is left."""
    width = len(items) // 2
    while width:
        for first in range(0, len(items), width):
            yield items[:first] + items[first + width :]
        width //= 2


def plainer_transit(instance: Instance) -> Iterator[Instance]:
    if instance.transit != NULL_TRANSIT:
        yield replace(instance, transit=NULL_TRANSIT)
    if isinstance(instance.transit, Scale):
        factor = instance.transit.factor
        finest = min(factor.denominator, 11) if isinstance(factor, Fraction) else 11
        for parts in range(1, finest):
            for share in range(1, parts + 1):
                yield replace(instance, transit=Scale(Fraction(share, parts)))


def sparser(instance: Instance) -> Iterator[Instance]:
    """With one edge less, the longest first, or with coordinates of one dimension less."""
    walk, transit = instance.walk, instance.transit
    if isinstance(walk, Graph):
        yield from (replace(instance, walk=graph) for graph in _less_an_edge(walk))
    if isinstance(transit, Graph):
        yield from (replace(instance, transit=graph) for graph in _less_an_edge(transit))
    if isinstance(walk, Points):
        if walk.resolution is not None:
            yield replace(instance, walk=Points(walk.coordinates, walk.norm))
        if (axes := len(walk.points[0][1])) > 1:
            for axis in range(axes):
                flat = {p: xs[:axis] + xs[axis + 1 :] for p, xs in walk.points}
                yield replace(instance, walk=Points(flat, walk.norm, walk.resolution))


def _less_an_edge(graph: Graph) -> Iterator[Graph]:
    for i in reversed(range(len(graph.edges))):
        if graph.edges[i][2] < INF:
            yield Graph(graph.edges[:i] + graph.edges[i + 1 :], graph.directed)


def merged(instance: Instance, *, within: Number = INF) -> Iterator[Instance]:
    """With a point that is no stop laid onto another, at most `within` away, the nearest first."""
    walk = instance.walk
    points = dict.fromkeys([*places(instance), *walk.labels])
    pairs = [(p, q) for p, q in permutations(points, 2) if p not in instance.stops]
    for gone, heir in sorted(pairs, key=lambda pair: walk(*pair)):
        if walk(gone, heir) > within:
            return
        names = {gone: heir}
        moved = replace(instance, trips=_renamed_trips(instance, names))
        if isinstance(walk, Graph) and any({p, q} == {gone, heir} for p, q, _ in walk.edges):
            yield replace(moved, walk=_renamed(walk, names))
        if moved.trips != instance.trips:
            if isinstance(walk, Graph):
                moved = replace(moved, walk=Graph(e for e in walk.edges if gone not in e[:2]))
            yield moved


def with_tidy_names(instance: Instance) -> Instance:
    """Stops become s1, s2, … in their order, and other points a, b, c, … as trips reach them."""
    names = {stop: f"s{i}" for i, stop in enumerate(instance.stops, 1)}
    others = dict.fromkeys([*places(instance), *instance.walk.labels])
    if not isinstance(instance.transit, Scale):
        others |= dict.fromkeys(instance.transit.labels)
    fresh = chain("abcdefghijpqruvwxyz", (f"p{i}" for i in count(1)))
    names |= {point: next(fresh) for point in others if point not in names}
    rank = {name: i for i, name in enumerate(names.values())}

    def tidy(metric: Metric) -> Metric:
        metric = _renamed(metric, names)
        if isinstance(metric, Graph):
            edges = [
                (p, q, x) if metric.directed or rank[p] > rank[q] else (q, p, x)
                for p, q, x in metric.edges
            ]
            edges.sort(key=lambda edge: (rank[edge[0]], rank[edge[1]]))
            return Graph(edges, metric.directed)
        if isinstance(metric, Points):
            in_order = dict(sorted(metric.points, key=lambda point: point[1]))
            return Points(in_order, metric.norm, metric.resolution)
        return metric

    transit = instance.transit if isinstance(instance.transit, Scale) else tidy(instance.transit)
    stops, trips = [names[stop] for stop in instance.stops], _renamed_trips(instance, names)
    prices = {names[stop]: price for stop, price in instance.prices}
    return Instance(instance.k, stops, trips, tidy(instance.walk), transit, prices=prices)


def _renamed_trips(instance: Instance, names: Mapping[str, str]) -> tuple[Trip, ...]:
    ends = ((trip, trip.origin, trip.destination) for trip in instance.trips)
    return tuple(
        replace(x, origin=names.get(p, p), destination=names.get(q, q)) for x, p, q in ends
    )


def _renamed(metric: Metric, names: Mapping[str, str]) -> Metric:
    if isinstance(metric, Graph):
        edges = [(names.get(p, p), names.get(q, q), x) for p, q, x in metric.edges]
        return Graph(edges, metric.directed)
    if isinstance(metric, Points):
        return Points(
            {names.get(p, p): xs for p, xs in metric.points}, metric.norm, metric.resolution
        )
    return replace(metric, labels=tuple(names.get(p, p) for p in metric.labels))
