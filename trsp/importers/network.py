"""Node, link and demand tables, as in the benchmarks of transit network design."""

from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction

import networkx as nx

from reference.errors import InputError
from reference.instance import Instance, Trip
from reference.metrics import Graph, Scale
from reference.number_text import NumberLike
from trsp.files.messages import quoted, some
from trsp.files.text import FilePath
from trsp.importers.projection import sketch
from trsp.importers.repair import RULE, compared
from trsp.importers.report import Imported
from trsp.importers.sources import find_tables
from trsp.importers.tables import Layout, Row, Table, TableOptions
from trsp.importers.trip_tables import EAST, NORTH
from trsp.importers.zones import Edge

_ENDS = {
    "from": ("from", "from_node", "from_id", "origin", "source"),
    "to": ("to", "to_node", "to_id", "destination", "target"),
}
NODES = Layout("node", {"id": ("id", "node_id", "node", "stop_id")}, {"x": EAST, "y": NORTH})
LINKS = Layout("link", {**_ENDS, "length": ("travel_time", "time", "length", "distance", "cost")})
DEMAND = Layout("demand", {**_ENDS, "demand": ("demand", "riders", "trips", "passengers", "flow")})


def import_network(
    sources: Iterable[FilePath],
    k: int,
    transit_scale: NumberLike = 0,
    options: TableOptions | None = None,
    crs: str | None = None,
) -> Imported:
    """The instance that a node, a link and a demand table describe, given in any order.

    Every node is a candidate stop, in file order. Links are walked both ways, and of several
    between the same two nodes the shortest counts. Each row of demand is one weighted trip.
    Raises `InputError` for a negative value, or a table without a usable row.
    """
    transit = Scale(transit_scale)
    tables, notes = find_tables(sources, (NODES, LINKS, DEMAND), options)
    nodes, links, demand = tables
    stops = _stops(nodes)
    _require_rows(nodes, stops)
    edges, directed = _edges(links, stops)
    _require_rows(links, edges)
    trips = _trips(demand, stops)
    _require_rows(demand, trips)
    _note_islands(links, stops, edges)
    pairs = [(trip.origin, trip.destination) for trip in trips]
    repairs = (compared(RULE, directed, edges, pairs),) if directed else ()
    return Imported(
        Instance(k, stops, trips, Graph(edges), transit),
        tuple(table.file for table in tables),
        tuple(row for table in tables for row in sorted(table.skipped, key=lambda row: row.line)),
        (*notes, *(note for table in tables for note in table.notes)),
        sketch({row.cells["id"]: pair for row, pair in nodes.positions()}, crs),
        repairs,
    )


def _require_rows(table: Table, usable: Collection[object]) -> None:
    if not usable:
        raise table.unusable()


def _stops(nodes: Table) -> dict[str, None]:
    stops: dict[str, None] = {}
    for row in nodes.rows:
        if row.cells["id"] in stops:
            nodes.skip(row.line, "the node is listed twice", row.cells["id"])
        stops[row.cells["id"]] = None
    return stops


def _between_nodes(
    table: Table, column: str, stops: Collection[str]
) -> Iterator[tuple[Row, str, str, Fraction]]:
    for row, value in table.numbers(column):
        p, q = row.cells["from"], row.cells["to"]
        if value < 0:
            raise InputError(
                f"{table.file}: line {row.line}: the {column} is negative: "
                f"{quoted(row.cells[column])}"
            )
        if p in stops and q in stops:
            yield row, p, q, value
        else:
            table.skip(row.line, "a node is not in the node table", q if p in stops else p)


def _edges(links: Table, stops: Collection[str]) -> tuple[list[Edge], list[Edge]]:
    """The undirected edges and, if the table is directed and not symmetric, its links."""
    given: dict[tuple[str, str], list[tuple[Row, Fraction]]] = {}
    for row, p, q, length in _between_nodes(links, "length", stops):
        if p == q:
            links.skip(row.line, "the link ends where it starts", p)
        else:
            given.setdefault((q, p) if (q, p) in given else (p, q), []).append((row, length))
    unequal, one_way = [], []
    for (p, q), rows in given.items():
        name = f"{quoted(p)}–{quoted(q)}"
        if len({length for _, length in rows}) > 1:
            values = some([f"{row.cells['length']} on line {row.line}" for row, _ in rows])
            unequal.append(f"{name} ({values})")
        if len({row.cells["from"] for row, _ in rows}) == 1:
            one_way.append(f"{name} (line {rows[0][0].line})")
    if unequal:
        links.notes.append(
            f"{links.file}: where links between the same nodes disagree, the shortest counts "
            f"both ways: {some(unequal)}"
        )
    # A table that lists every link once is undirected, and needs no remark.
    if 0 < len(one_way) < len(given):
        links.notes.append(f"{links.file}: one-way links are walked both ways: {some(one_way)}")
    edges = [(p, q, min(length for _, length in rows)) for (p, q), rows in given.items()]
    if len(one_way) == len(given) or not (unequal or one_way):
        return edges, []
    return edges, [(r.cells["from"], r.cells["to"], x) for rows in given.values() for r, x in rows]


def _trips(demand: Table, stops: Collection[str]) -> list[Trip]:
    trips: list[Trip] = []
    seen: set[tuple[str, str]] = set()
    repeated, circular = [], []
    for row, p, q, riders in _between_nodes(demand, "demand", stops):
        if riders == 0:
            demand.skip(row.line, "the demand is zero")
            continue
        if (p, q) in seen:
            repeated.append(f"line {row.line}")
        if p == q:
            circular.append(f"line {row.line}")
        seen.add((p, q))
        trips.append(Trip(p, q, riders))
    if repeated:
        demand.notes.append(
            f"{demand.file}: rows that repeat a pair of nodes add to its demand: {some(repeated)}"
        )
    if circular:
        demand.notes.append(
            f"{demand.file}: trips that end where they start cost nothing, but count towards "
            f"the quota: {some(circular)}"
        )
    return trips


def _note_islands(
    links: Table, stops: Collection[str], edges: Iterable[tuple[str, str, Fraction]]
) -> None:
    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(stops)
    graph.add_edges_from((p, q) for p, q, _ in edges)
    largest = max(nx.connected_components(graph), key=len)
    if apart := [quoted(stop) for stop in stops if stop not in largest]:
        links.notes.append(
            f"{links.file}: no path leads from the largest part of the network to {some(apart)}"
        )
