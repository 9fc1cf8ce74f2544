"""Walking along streets: an OSMnx network saved as GraphML, or a layer of lines."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import hypot, isfinite, isqrt, nan
from typing import TypeAlias

import networkx as nx
import numpy as np

from reference.errors import InputError
from reference.instance import Trip
from reference.metrics import Graph
from trsp.engine.progress import report
from trsp.files.messages import located, quoted, some
from trsp.files.text import read_bytes
from trsp.importers.building.places import Places
from trsp.importers.building.projection import PLANE, Plane, Position, assume_degrees, positions
from trsp.importers.building.repair import RULE, compared
from trsp.importers.building.zones import Edge, undirected
from trsp.importers.decoding import geometry
from trsp.importers.decoding.archives import unpacked
from trsp.importers.decoding.graphml import parse_graph
from trsp.importers.decoding.opening import Frame, sheets_of
from trsp.importers.decoding.records import glance
from trsp.importers.decoding.sheets import Sheet
from trsp.importers.decoding.tables import TableOptions, find_header, read_rows
from trsp.importers.report import Repair
from trsp.importers.sources.place_tables import shape_column

FAR_FROM_STREET = 500
"""Metres from the nearest junction, beyond which a point draws a warning."""
_TILE = 256


@dataclass(frozen=True)
class Streets:
    """The largest connected part of a network, with its directed links in whole metres."""

    name: str
    files: list[str]
    junctions: dict[str, Position]
    links: list[tuple[str, str, Fraction]]
    notes: list[str]


_Network: TypeAlias = tuple[dict[str, Position], list[Edge], dict[str, list[str]]]
"""Junctions, links, and what was left out, by kind."""


def read_streets(source: str | Frame, plane: Plane, options: TableOptions) -> Streets:
    name = source if isinstance(source, str) else source.name
    saved = read_bytes(source) if isinstance(source, str) else b""
    with located(name):
        data = unpacked(saved)
        start = glance(data[:2000])
        is_graph = re.match(r"\s*<", start) and not re.search("<(osm|kml|gpx)", start)
        network = _from_graphml(data, plane) if is_graph else None
    network = network or _from_lines(sheets_of(source, options, data=saved), plane, options)
    junctions, links, left_out = network
    largest = max(nx.connected_components(nx.Graph([link[:2] for link in links])), key=len)
    outside = left_out.setdefault("nodes outside the largest connected part", [])
    outside += [quoted(n) for n in junctions if n not in largest]
    return Streets(
        name,
        [source] if isinstance(source, str) else [],
        {n: position for n, position in junctions.items() if n in largest},
        [link for link in links if link[0] in largest],
        [f"{name}: left out {len(x):,} {kind}: {some(x)}" for kind, x in left_out.items() if x],
    )


def _from_graphml(data: bytes, plane: Plane) -> _Network:
    graph = parse_graph(data, ("x", "y", "length", "crs"))
    given = {n: (_float(x.get("x")), _float(x.get("y"))) for n, x in graph.nodes(data=True)}
    given = {n: pair for n, pair in given.items() if isfinite(sum(pair))}
    if not given:
        raise InputError("no node has the coordinates 'x' and 'y' that OSMnx writes")
    pairs = np.array(list(given.values()))
    crs = str(graph.graph.get("crs") or ("" if plane.crs else PLANE))
    crs = crs or assume_degrees(pairs, "the graph attribute 'crs',", "exchange x and y")
    placed = zip(given, positions(plane.project(pairs, crs)), strict=True)
    junctions = {name: position for name, position in placed if position}
    links, unusable, exact = [], [], cache(Fraction)
    for p, q, attributes in graph.edges(data=True):
        length = _float(attributes.get("length"))
        if p in junctions and q in junctions and 0 <= length < 1e8:
            links.append((p, q, exact(round(length))))
        else:
            unusable.append(f"{quoted(p)}–{quoted(q)}")
    if not links:
        raise InputError("no edge has the 'length' in metres that OSMnx writes")
    if not graph.is_directed():
        links += [(q, p, length) for p, q, length in links]
    return (
        junctions,
        links,
        {
            "edges without a length or placed ends": unusable,
            "nodes without a position": [quoted(n) for n in graph if n not in junctions],
        },
    )


def _from_lines(sheets: Sequence[Sheet], plane: Plane, options: TableOptions) -> _Network:
    """Lines meet where they share a vertex, to the metre, and not where they only cross."""
    import shapely

    for header in (find_header(sheet, options) for sheet in sheets):
        column = shape_column(header)
        if column is not None and geometry.kind_of(header.samples[column]) == "linestring":
            break
    else:
        raise InputError(
            f"{sheets[0].name}: --streets takes GraphML as OSMnx saves it, or lines in GeoJSON, "
            "a GeoPackage or a shapefile, and this has no lines"
        )
    table = read_rows(header, "street", {"geometry": column}, {})
    shapes = geometry.shapes_of(table.columns["geometry"])
    are_lines = geometry.dimensions(shapes) == 1
    pairs, owners = shapely.get_coordinates(shapely.get_parts(shapes[are_lines]), return_index=True)
    with located(table.file):
        crs = table.crs or geometry.system_of(table.columns["geometry"])
        crs = crs or (
            assume_degrees(pairs, "the file's own crs,", "exchange them") if plane.crs else PLANE
        )
        metres = plane.metres(pairs, crs)
        spots = positions(np.rint(metres))
        # The ends of a line count twice, and so are junctions.
        starts = np.diff(owners, prepend=-1) != 0
        ends = starts | np.roll(starts, -1)
        uses = Counter([*spots, *(spots[i] for i in np.flatnonzero(ends))])
        steps = np.hypot(*np.diff(metres, axis=0, prepend=np.nan).T).tolist()
        names: dict[Position, str] = {}
        links, last, length, exact = [], None, 0.0, cache(Fraction)
        for spot, step, start in zip(spots, steps, starts.tolist(), strict=True):
            last, length = (None, 0.0) if start or spot is None else (last, length + step)
            if spot and uses[spot] > 1:
                name = names.setdefault(spot, str(len(names) + 1))
                if last and last != name:
                    links += [(p, q, exact(round(length))) for p, q in ((last, name), (name, last))]
                last, length = name, 0.0
        if not links:
            raise InputError("no line joins two different points")
    lines = [row.line for row in table.skipped] + [
        table.lines[i] for i in np.flatnonzero(~are_lines)
    ]
    left_out = {"rows that are no lines": [f"line {n}" for n in sorted(lines)]}
    return {name: spot for spot, name in names.items()}, links, left_out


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
    found = _nearest(list(points.values()), list(streets.junctions.values()))
    nearest = {p: junctions[i] for p, i in zip(points, found, strict=True)}
    gaps = {p: _gap(points[p], places.positions[junction]) for p, junction in nearest.items()}
    _check_gaps(streets, list(gaps.items()))
    links = [(names[p], names[q], length) for p, q, length in streets.links if p != q]
    edges = undirected(links)
    pairs = [(nearest[trip.origin], nearest[trip.destination]) for trip in trips]
    approaches = [(p, nearest[p], gaps[p]) for p in points]
    return Graph([*edges, *approaches]), junctions, compared(RULE, links, edges, pairs)


def _nearest(points: Sequence[Position], junctions: Sequence[Position]) -> list[int]:
    """For each point, the number of the first junction that is nearest to it."""
    xs, ys = np.array(junctions, np.int64).T.copy()
    tiles: dict[Position, list[int]] = {}
    for i, (x, y) in enumerate(points):
        tiles.setdefault((x - x % _TILE, y - y % _TILE), []).append(i)
    found = [0] * len(points)
    for done, ((left, bottom), members) in enumerate(tiles.items()):
        report("joining the points to the streets", done, len(tiles))
        squares = (xs - left) ** 2 + (ys - bottom) ** 2
        # Seen from the corner, a point's junction is at most two diagonals past the nearest.
        near = np.flatnonzero(squares <= (isqrt(squares.min()) + 3 * _TILE) ** 2)
        near_xs, near_ys = xs[near], ys[near]
        for i in members:
            x, y = points[i]
            found[i] = int(near[((near_xs - x) ** 2 + (near_ys - y) ** 2).argmin()])
    return found


def _gap(p: Position, q: Position) -> int:
    return round(hypot(p[0] - q[0], p[1] - q[1]))


def _check_gaps(streets: Streets, gaps: Sequence[tuple[str, int]]) -> None:
    least = min(gap for _, gap in gaps)
    if least > 10 * FAR_FROM_STREET:
        raise InputError(
            f"{streets.name}: the streets are {least // 1000:,} km from the nearest trip: if they "
            "are of the same town, check --crs, or give --swap-axes for swapped coordinates"
        )
    if far := [f"{quoted(p)} ({gap:,} m)" for p, gap in gaps if gap > FAR_FROM_STREET]:
        streets.notes.append(
            f"{streets.name}: points over {FAR_FROM_STREET} m from any junction walk there in a "
            f"straight line: {some(far)}"
        )
