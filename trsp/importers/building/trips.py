"""An instance from trips whose ends have coordinates, their own or those of listed places."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, repeat
from math import dist
from typing import Any

import numpy as np

from reference.errors import InputError
from reference.instance import Instance, Trip
from trsp.engine.progress import report
from trsp.files import fields
from trsp.files.collector import collector_paused
from trsp.files.geography import Geography
from trsp.files.messages import some
from trsp.files.names import Directory, loose
from trsp.files.text import MAX_FILE_BYTES
from trsp.importers.building import demand
from trsp.importers.building.candidates import (
    SAME_PLACE,
    chosen,
    locate_sites,
    namesakes,
    nearest,
    read_candidates,
)
from trsp.importers.building.demand import endpoints, require_at_most
from trsp.importers.building.places import Names, Places, Site, joined, read_places
from trsp.importers.building.projection import Position
from trsp.importers.building.rows import with_tables
from trsp.importers.building.streets import walk_between
from trsp.importers.building.trip_ends import Integers, Journeys, locate
from trsp.importers.building.zones import at_centroids, outline, spread
from trsp.importers.report import Imported
from trsp.importers.resolving.inventory import passing_over
from trsp.importers.resolving.reading import Reading
from trsp.importers.resolving.table_layouts import Kind
from trsp.importers.settings import ENDS, NAMES, Settings
from trsp.values.sums import headcount

# The shortest lines that a file has for them, without the names.
_TRIP_BYTES, _POINT_BYTES = len('    {"from": "", "to": ""}\n'), len('      "": [0, 0]\n')


@collector_paused()
def import_trips(reading: Reading, settings: Settings) -> Imported:
    """Distances are whole metres, and transit is free."""
    k, notes, names = settings.budget, list(reading.notes), Names()
    offered = read_candidates(reading.candidates, settings)
    listed, journeys = _journeys(reading, offered, settings, notes)
    own = [x for x in listed if x.used and x not in offered]
    placed = [x for x in offered if x.pairs is not None]
    lists = [x for x in offered if x.pairs is None]
    for places in (*placed, *own):
        locate_sites(places, journeys, settings)
    placements = [x for x in placed if x.sheet and x.sheet.file in settings.placement_files]
    placed = [x for x in placed if x not in placements]
    for site in chain.from_iterable(x.sites for x in (*placed, *own)):
        if site.at and not site.fault:
            names.reserve(site.label, site.at)
    known = [site for x in listed for site in x.sites or repeat(None, len(x.lines))]
    rows, segments = _trips(journeys, known, settings, names)
    zones, zoning = _zones(listed, journeys, names), ""
    if settings.spread:
        if not zones:
            raise InputError("--spread needs trips between zones, and a file of their polygons")
        numbers, rows = zip(*spread(list(rows), zones, names, settings.seed), strict=True)
        segments = [segments[i] for i in numbers] if segments else []
        zoning = "trips start and end at random points of their zones"
    rows = list(rows) if segments else rows
    trips, stops = demand.merged(rows), _stops(placed, names)
    if zones and not zoning:
        zoning = at_centroids(trips, zones)
        notes.append(f"{zoning}: --spread places them over the polygons")
    nodes = "nodes" in settings.candidates
    if nodes and not own and settings.streets is None:
        raise InputError("--candidates nodes needs a network: give one with --streets")
    if settings.usual_candidates or (nodes and settings.streets is None):
        stops += [*_stops(own, names), *endpoints(trips)]
    elif lists:
        # A list may name a place that no trip uses, so all become points.
        _stops(own, names)
    stops += endpoints(trips) if "endpoints" in settings.candidates else []
    stops = [*_joining(placements, stops, names), *stops]
    size = sum(_TRIP_BYTES + len(trip.origin) + len(trip.destination) for trip in trips)
    size += sum(_POINT_BYTES + len(name) for name in names.positions)
    require_at_most(size, MAX_FILE_BYTES, "bytes of trips and points")
    require_at_most(len(names.positions), fields.MAX_POINTS, "points")
    walk = walk_between(names, trips, journeys.plane, settings)
    geography = Geography(journeys.plane.crs, names.positions)
    stops += walk.junctions if nodes else []
    stops = list(dict.fromkeys([*stops, *chosen(lists, names.positions, names.ids, geography)]))
    require_at_most(len(stops), fields.MAX_STOPS, "candidate stops", "name fewer with --candidates")
    weights = (x for rows in journeys.by_table(journeys.usable) for x in demand.weights(*rows))
    made = Imported(
        Instance(k, stops, trips, walk.metric),
        notes=tuple(notes),
        geography=geography,
        repairs=walk.repairs,
        centre=journeys.plane.centre,
        ids=names.ids if any(name != key for name, key in names.ids.items()) else {},
        unit="metres",
        walking=f"{walk.words}, in metres",
        usable_riders=headcount(weights) if settings.sample else None,
        zoning=zoning,
        groups=demand.grouped(zip(rows, segments, strict=False)),
    )
    streets = settings.streets if isinstance(settings.streets, str) else None
    made = with_tables(made, [*journeys.tables, *own, *offered], streets)
    return replace(made, notes=(*made.notes, *walk.notes))


def _journeys(
    reading: Reading, offered: Sequence[Places], settings: Settings, notes: list[str]
) -> tuple[list[Places], Journeys]:
    """The places that the trips may refer to, and where the ends lie."""
    listed = {}
    for x in reading.places:
        with passing_over(notes, unless=x.sheet.named):
            listed[x.header] = read_places(x)
    if not listed and any(x.ends for x in reading.trips):
        pairs = zip(reading.candidates, offered, strict=True)
        listed = {x.header: places for x, places in pairs if places.pairs is not None}
    tables, joins = list(map(demand.read_trips, reading.trips)), []
    for x, table in zip(reading.trips, tables, strict=True):
        if table.pairs is None and not listed:
            raise InputError(f"{table.file}: the trips' ids have no places: {some(notes)}")
        keys = {places: x.joins.get(header, "id") for header, places in listed.items()}
        joins.append(joined(table, x.ends, keys))
    for header, places in listed.items():
        if not places.used and places not in offered and len(header.sheet.titles) < 2:
            notes.append(f"{places.file}: passed over, as no other table refers to its places")
    found = list(listed.values())
    return found, locate(tables, np.concatenate(joins), found, settings)


def _trips(
    journeys: Journeys, known: Sequence[Site | None], settings: Settings, names: Names
) -> tuple[Iterable[Trip], list[str]]:
    """The sampled rows, and their segments. A point is a listed place, or else a position."""
    rows = journeys.usable
    if settings.sample is not None:
        rows = rows[demand.sampled(range(len(rows)), settings)]
    ends = np.column_stack([2 * rows, 2 * rows + 1]).ravel()
    keys, places = journeys.metres[ends].astype(np.int64) @ (2**32, 1), journeys.places[ends]
    keys[places >= 0] = 2**62 + places[places >= 0]
    _, firsts, points = np.unique(keys, return_index=True, return_inverse=True)
    if settings.usual_candidates or "endpoints" in settings.candidates:
        advice = "name the stops with --candidates FILE, or take fewer trips with --sample"
        require_at_most(len(firsts), fields.MAX_STOPS, "endpoints, as candidate stops,", advice)
    routes = np.sort(points[::2] * len(firsts) + points[1::2])
    require_at_most(1 + int(np.count_nonzero(np.diff(routes))), fields.MAX_TRIPS, "different trips")
    order, named = np.argsort(firsts), np.empty(len(firsts), object)
    named[order] = np.fromiter(
        _named(journeys, ends[firsts[order]], known, names), object, len(order)
    )
    shares = list(journeys.by_table(rows))
    parts = np.split(named[points], np.cumsum([2 * len(own) for _, own in shares]))
    trips = (demand.trips_of(*share, x.tolist()) for share, x in zip(shares, parts, strict=False))
    return chain.from_iterable(trips), [x for share in shares for x in demand.segments(*share)]


def _zones(listed: Sequence[Places], journeys: Journeys, names: Names) -> dict[str, Any]:
    """The polygons at which trips start or end, by the names of their centroids."""
    rows = [(places, i) for places in listed for i in range(len(places.lines))]
    used = np.unique(journeys.places.reshape(-1, 2)[journeys.usable]).tolist()
    return {
        name: outline(places, i, journeys.plane)
        for places, i in (rows[x] for x in used if x >= 0)
        if places.areas[i] and (site := places.sites[i]).at
        if (name := names.find(site.label, site.at))
    }


def _named(
    journeys: Journeys, ends: Integers, known: Sequence[Site | None], names: Names
) -> Iterator[str]:
    """The names of some ascending ends: by their listed place, or as their table calls them."""

    def cells(*pairs: Sequence[str]) -> Iterator[str]:
        """Of each end, from the first of these pairs of roles that has a column for its side."""
        for table, own in journeys.by_table(ends, 2):
            sides = [[table.columns[x[i]] for x in pairs if x[i] in table.columns] for i in (0, 1)]
            yield from (side[0][i // 2] if (side := sides[i % 2]) else "" for i in own)

    # Equal coordinates share one object.
    whole = cache(int)
    xs, ys = (map(whole, x) for x in journeys.metres[ends].astype(np.int64).T.tolist())
    spotted = zip(
        cells(NAMES, ENDS), cells(ENDS), xs, ys, journeys.places[ends].tolist(), strict=True
    )
    for done, (label, key, x, y, place) in enumerate(spotted):
        if done % 2**14 == 0:
            report("naming the endpoints", done, len(ends))
        if place >= 0 and (site := known[place]):
            label, key = site.label, site.key
        elif key and loose(key) in demand.MISSING:
            key = ""
        yield names.name(label, (x, y), key)


def _joining(tables: Sequence[Places], stops: Sequence[str], names: Names) -> Iterator[str]:
    """The stops of placements. One with a candidate's id or name, and near it, is that one."""
    known = dict.fromkeys(stops)
    for table in tables:
        # Reading the placement itself settles the rows that have no position.
        table.skipped.clear()
        directory = Directory(list(known), names.ids)
        for site in table.sites:
            if site.fault or site.at is None:
                table.skip(site.line, site.fault or "it has no position", site.label)
                continue
            options = [*directory.by_id.find(site.key), *namesakes(directory, site.label)]
            same = nearest(options, site.at, names.positions)
            stop = same[0] if same else names.name(site.label, site.at, site.key)
            known[stop] = None
            yield stop


def _stops(tables: Sequence[Places], names: Names) -> list[str]:
    """A place's id is its own everywhere. Files of stops may each number theirs from 1, so a stop
    is one of an earlier file only if it also lies there."""
    stops, earlier = dict[str, Places](), set[str]()
    lying = defaultdict[str, list[Position]](list)
    for table in tables:
        for site in table.sites:
            is_there = site.at and any(dist(site.at, x) <= SAME_PLACE for x in lying[site.key])
            if site.fault or site.at is None or site.key in earlier or is_there:
                table.skip(site.line, site.fault or "an earlier file has the same id", site.label)
            elif stops.get(name := names.name(site.label, site.at, site.key)) is table:
                table.skip(site.line, "the stop is listed twice", site.label)
            else:
                stops[name] = table
        if not (sound := [x for x in table.sites if not x.fault]):
            raise table.unusable()
        earlier |= {x.key for x in sound if x.key and table.kind is Kind.PLACE}
        for site in sound:
            if site.key and site.at:
                lying[site.key].append(site.at)
    return list(stops)
