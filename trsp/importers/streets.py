"""Walking along an OSMnx street network, saved as GraphML."""

import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import hypot, isfinite, nan

import networkx as nx
import numpy as np

from reference.errors import InputError
from reference.instance import Trip
from reference.metrics import Graph
from trsp.files.messages import located, quoted, some
from trsp.files.text import decode, read_bytes
from trsp.importers.archives import damaged, require_no_doctype
from trsp.importers.places import Places
from trsp.importers.projection import PLANE, Plane, Position, assume_degrees, positions
from trsp.importers.repair import RULE, compared
from trsp.importers.report import Repair
from trsp.importers.zones import undirected

FAR_FROM_STREET = 500
"""Metres from the nearest junction, beyond which a point draws a warning."""


@dataclass(frozen=True)
class Streets:
    """The largest connected part of a network, with its directed links in whole metres."""

    file: str
    junctions: dict[str, Position]
    links: list[tuple[str, str, Fraction]]
    notes: list[str]


def read_streets(path: str, plane: Plane) -> Streets:
    data = read_bytes(path)
    with located(path):
        graph = _parse(data)
        given = {n: (_float(x.get("x")), _float(x.get("y"))) for n, x in graph.nodes(data=True)}
        given = {n: pair for n, pair in given.items() if isfinite(sum(pair))}
        if not given:
            raise InputError("no node has the coordinates 'x' and 'y' that OSMnx writes")
        pairs = np.array(list(given.values()))
        crs = str(graph.graph.get("crs") or ("" if plane.crs else PLANE))
        crs = crs or assume_degrees(pairs, "the graph attribute 'crs',", "exchange x and y")
        placed = zip(given, positions(plane.project(pairs, crs)), strict=True)
        junctions = {name: position for name, position in placed if position}
        links, unusable = [], []
        for p, q, attributes in graph.edges(data=True):
            length = _float(attributes.get("length"))
            if p in junctions and q in junctions and 0 <= length < 1e8:
                links.append((p, q, Fraction(round(length))))
            else:
                unusable.append(f"{quoted(p)}–{quoted(q)}")
        if not links:
            raise InputError("no edge has the 'length' in metres that OSMnx writes")
    if not graph.is_directed():
        links += [(q, p, length) for p, q, length in links]
    largest = max(nx.connected_components(nx.Graph([link[:2] for link in links])), key=len)
    left_out = {
        "edges without a length or placed ends": unusable,
        "nodes outside the largest connected part": [quoted(n) for n in graph if n not in largest],
    }
    return Streets(
        path,
        {name: position for name, position in junctions.items() if name in largest},
        [link for link in links if link[0] in largest],
        [f"{path}: left out {len(x):,} {kind}: {some(x)}" for kind, x in left_out.items() if x],
    )


def _parse(data: bytes) -> "nx.Graph[str]":
    declared = re.match(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w-]+)""", data)
    text = decode(data, declared[1].decode() if declared else "utf-8").lstrip()
    require_no_doctype(text)
    with damaged("GraphML"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        graph: nx.Graph[str] = nx.parse_graphml(text, force_multigraph=True)
    return graph


def _float(value: object) -> float:
    try:
        return float(str(value))
    except ValueError:
        return nan


def street_walk(
    streets: Streets, places: Places, trips: Iterable[Trip]
) -> tuple[Graph, list[str], Repair]:
    """The walk, the names of the junctions that it adds to `places`, and what changed.

    Each point of `places` is joined to its nearest junction by a straight line.
    """
    points = dict(places.positions)
    names = {n: places.add(f"node {n[:100]}", at) for n, at in streets.junctions.items()}
    junctions = list(names.values())
    at = np.array(list(streets.junctions.values()), np.int64)
    nearest = {p: junctions[((at - xy) ** 2).sum(axis=1).argmin()] for p, xy in points.items()}
    gaps = {p: _gap(points[p], places.positions[junction]) for p, junction in nearest.items()}
    _check_gaps(streets, list(gaps.items()))
    links = [(names[p], names[q], length) for p, q, length in streets.links if p != q]
    edges = undirected(links)
    pairs = [(nearest[trip.origin], nearest[trip.destination]) for trip in trips]
    approaches = [(p, nearest[p], gaps[p]) for p in points]
    return Graph([*edges, *approaches]), junctions, compared(RULE, links, edges, pairs)


def _gap(p: Position, q: Position) -> int:
    return round(hypot(p[0] - q[0], p[1] - q[1]))


def _check_gaps(streets: Streets, gaps: Sequence[tuple[str, int]]) -> None:
    least = min(gap for _, gap in gaps)
    if least > 10 * FAR_FROM_STREET:
        raise InputError(
            f"{streets.file}: the streets are {least // 1000:,} km from the nearest trip: if they "
            "are of the same town, check --crs, or give --swap-axes for swapped coordinates"
        )
    if far := [f"{quoted(p)} ({gap:,} m)" for p, gap in gaps if gap > FAR_FROM_STREET]:
        streets.notes.append(
            f"{streets.file}: points over {FAR_FROM_STREET} m from any junction walk there in a "
            f"straight line: {some(far)}"
        )
