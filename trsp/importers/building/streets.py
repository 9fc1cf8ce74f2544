"""Walking between points: directly, or along an OSMnx network or a layer of lines."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import dist, isfinite, nan
from typing import TypeAlias

import numpy as np
import shapely

from reference.errors import InputError
from reference.instance import Trip
from reference.metrics import Graph, Metric, Points
from trsp.engine.progress import report
from trsp.files.messages import located, quoted, some
from trsp.files.text import read_bytes
from trsp.importers.building.places import Names
from trsp.importers.building.projection import Plane, Position, positions
from trsp.importers.building.repair import RULE, Edge, compared, largest_part, undirected
from trsp.importers.building.rows import Table
from trsp.importers.decoding import geometry
from trsp.importers.decoding.archives import unpacked
from trsp.importers.decoding.formats import sheets_of
from trsp.importers.decoding.glances import glance
from trsp.importers.decoding.graphml import parse_graph
from trsp.importers.report import Repair
from trsp.importers.resolving.inventory import street_reading
from trsp.importers.settings import Settings

FAR_FROM_STREET = 500
"""Metres from the nearest junction, beyond which a point draws a warning."""

_Streets: TypeAlias = defaultdict[str, set[str]]
_Network: TypeAlias = tuple[dict[str, Position], list[Edge], _Streets, dict[str, list[str]]]
"""Junctions, directed links in whole metres, streets by junction, and what was left out."""


@dataclass(frozen=True)
class Walk:
    metric: Metric
    words: str
    junctions: Sequence[str] = ()
    repairs: tuple[Repair, ...] = ()
    notes: Sequence[str] = ()


def walk_between(names: Names, trips: Iterable[Trip], plane: Plane, settings: Settings) -> Walk:
    """Each point walks straight to its nearest junction, if there are streets. Those of the
    largest connected part are added to `names`."""
    if (source := settings.streets) is None:
        report("building the instance", 0, None)
        exact = cache(Fraction)
        coordinates = {name: (exact(x), exact(y)) for name, (x, y) in names.positions.items()}
        if settings.distance == "grid":
            return Walk(Points(coordinates, "manhattan", 1), "on a street grid")
        return Walk(Points(coordinates, "euclidean", 1), "in straight lines")
    settings.refuse(("distance",), "a street network")
    file, saved = (source, read_bytes(source)) if isinstance(source, str) else (source.name, b"")
    with located(file):
        start = glance((data := unpacked(saved))[:2000])
        is_graph = re.match(r"\s*<", start) and not re.search("<(osm|kml|gpx)", start)
        network = _from_graphml(data, plane) if is_graph else None
    if network is None:
        reading = street_reading(sheets_of(source, settings, saved), settings)
        network = _from_lines(Table.read(reading, ["geometry"]), plane)
    (spots, links, streets, left_out), points = network, dict(names.positions)
    largest = largest_part(link[:2] for link in links)
    left_out["nodes outside the largest connected part"] = [
        quoted(n) for n in spots if n not in largest
    ]
    notes = [f"{file}: left out {len(x):,} {kind}: {some(x)}" for kind, x in left_out.items() if x]
    named = {}
    for n in (n for n in spots if n in largest):
        key, meeting = f"node {n[:100]}", sorted(streets[n] - {""})[:2]
        is_named = meeting and "nodes" in settings.candidates
        named[n] = names.add(" / ".join(meeting) if is_named else key, spots[n])
        if is_named:
            names.ids[named[n]] = key
    junctions = list(named.values())
    found = _nearest(list(points.values()), [spots[n] for n in named])
    nearest = {p: junctions[i] for p, i in zip(points, found, strict=True)}
    gaps = {p: round(dist(points[p], names.positions[nearest[p]])) for p in points}
    if (least := min(gaps.values())) > 10 * FAR_FROM_STREET:
        raise InputError(
            f"{file}: the streets are {least // 1000:,} km from the nearest trip: if they are of "
            "the same town, check --crs, or give --swap-axes for swapped coordinates"
        )
    if far := [f"{quoted(p)} ({gap:,} m)" for p, gap in gaps.items() if gap > FAR_FROM_STREET]:
        notes.append(
            f"{file}: points over {FAR_FROM_STREET} m from any junction walk there in a straight "
            f"line: {some(far)}"
        )
    links = [(named[p], named[q], length) for p, q, length in links if p != q and p in largest]
    edges, pairs = undirected(links), [(nearest[x.origin], nearest[x.destination]) for x in trips]
    walk = Graph([*edges, *((p, nearest[p], gaps[p]) for p in points)])
    repair = compared(RULE, links, edges, pairs)
    return Walk(walk, f"along the streets of {file}", junctions, (repair,), notes)


def _nearest(points: Sequence[Position], junctions: Sequence[Position]) -> list[int]:
    """For each point, the number of the first junction that is nearest to it."""
    report("joining the points to the streets", 0, None)
    owners, ties = shapely.STRtree(shapely.points(junctions)).query_nearest(shapely.points(points))
    np.minimum.at(found := np.full(len(points), len(junctions)), owners, ties)
    return list(found.tolist())


def _from_graphml(data: bytes, plane: Plane) -> _Network:
    graph = parse_graph(data, ("x", "y", "length", "name", "crs"))
    given = {n: (_float(x.get("x")), _float(x.get("y"))) for n, x in graph.nodes.items()}
    given = {n: pair for n, pair in given.items() if isfinite(sum(pair))}
    if not given:
        raise InputError("no node has the coordinates 'x' and 'y' that OSMnx writes")
    pairs = np.array(list(given.values()))
    crs = graph.values.get("crs")
    crs = crs or plane.assumed(pairs, "the graph attribute 'crs',", "exchange x and y")
    placed = zip(given, positions(plane.project(pairs, crs)), strict=True)
    junctions = {name: position for name, position in placed if position}
    links, unusable, exact, streets = [], [], cache(Fraction), _Streets(set)
    for p, q, attributes in graph.edges:
        # Where OSMnx has joined two streets, it writes a list of their names.
        if not (street := attributes.get("name") or "").startswith("["):
            streets[p].add(street)
            streets[q].add(street)
        length = _float(attributes.get("length"))
        if p in junctions and q in junctions and 0 <= length < 1e8:
            links.append((p, q, exact(round(length))))
        else:
            unusable.append(f"{quoted(p)}–{quoted(q)}")
    if not links:
        raise InputError("no edge has the 'length' in metres that OSMnx writes")
    if not graph.directed:
        links += [(q, p, length) for p, q, length in links]
    unplaced = [quoted(n) for n in graph.nodes if n not in junctions]
    left_out = {"edges without a length or placed ends": unusable}
    return junctions, links, streets, left_out | {"nodes without a position": unplaced}


def _from_lines(table: Table, plane: Plane) -> _Network:
    """Lines meet where they share a vertex, to the metre, and not where they only cross."""
    shapes = geometry.shapes_of(table.columns["geometry"])
    are_lines = shapely.get_dimensions(shapes) == 1
    parts, rows = shapely.get_parts(shapes[are_lines], return_index=True)
    pairs, owners = shapely.get_coordinates(parts, return_index=True)
    called, streets = np.array(table.cells("name"), object)[are_lines][rows][owners], _Streets(set)
    with located(table.file):
        crs = table.crs or plane.assumed(pairs, "the file's own crs,", "exchange them")
        metres = plane.metres(pairs, crs)
        spots = positions(np.rint(metres))
        # The ends of a line count twice, and so are junctions.
        starts = np.diff(owners, prepend=-1) != 0
        ends = starts | np.roll(starts, -1)
        uses = Counter([*spots, *(spots[i] for i in np.flatnonzero(ends))])
        steps = np.hypot(*np.diff(metres, axis=0, prepend=np.nan).T).tolist()
        names: dict[Position, str] = {}
        links, last, length, exact = [], None, 0.0, cache(Fraction)
        for spot, step, start, street in zip(spots, steps, starts.tolist(), called, strict=True):
            last, length = (None, 0.0) if start or spot is None else (last, length + step)
            if spot and uses[spot] > 1:
                name = names.setdefault(spot, str(len(names) + 1))
                streets[name].add(street)
                if last and last != name:
                    links += [(p, q, exact(round(length))) for p, q in ((last, name), (name, last))]
                last, length = name, 0.0
        if not links:
            raise InputError("no line joins two different points")
    lines = [*(row.line for row in table.skipped), *np.array(table.lines)[~are_lines]]
    left_out = {"rows that are no lines": [f"line {n}" for n in sorted(lines)]}
    return {name: spot for spot, name in names.items()}, links, streets, left_out


def _float(value: object) -> float:
    try:
        return float(str(value))
    except ValueError:
        return nan
