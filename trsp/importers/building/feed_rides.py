"""The rides among an import's candidates, from a feed and the flags that choose its service."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain

import numpy as np

from reference.errors import InputError
from reference.metrics import Graph, Metric
from trsp.files.messages import counted, located, some_quoted
from trsp.files.names import Directory, Index
from trsp.importers.building.candidates import recognised
from trsp.importers.building.doubts import ride_doubts
from trsp.importers.building.given import as_given, in_minutes, require_room, ride_step
from trsp.importers.building.gtfs import read_feed
from trsp.importers.building.places import Places, read_places
from trsp.importers.building.projection import on_earth
from trsp.importers.building.repair import undirected
from trsp.importers.building.rows import Table, with_tables
from trsp.importers.report import Imported
from trsp.importers.resolving.reading import TableReading
from trsp.importers.settings import ROUTE, TIMETABLE, WALK_SPEED, Settings, in_walks
from trsp.timetable.day import Day
from trsp.timetable.feed import Stops
from trsp.timetable.service import Service, window

MAX_TABLE = 5_000
"""About the most candidates whose table of rides an instance file holds."""


class Timetable:
    """The tables of a feed, and the service that the flags choose."""

    def __init__(self, readings: Mapping[str, TableReading], settings: Settings) -> None:
        settings.refuse(("transit_unit", "zero_rides"), "a GTFS feed")
        between, self.settings = window(settings.between), settings
        self.places = read_places(readings["stops.txt"])
        self.tables = {
            file: Table.read(reading, ("trip", "sequence"))
            for file, reading in readings.items()
            if file != "stops.txt"
        }
        self.feed = read_feed(_stops(self.places), self.tables)
        self.calls = self.tables["stop_times.txt"]
        with located(self.calls.file):
            self.service = Service(self.feed, settings.route, settings.date, between)
        self.calls.note(*self.service.notes)

    @property
    def served(self) -> frozenset[str]:
        """The ids of the stops on the service's lines, and of their stations."""
        with located(self.calls.file):
            stops, called = self.feed.stops, set(chain.from_iterable(self.service.lines))
        return frozenset(x for i in called for x in (stops.ids[i], stops.stations[i]))

    def rides(self, made: Imported) -> tuple[Imported, Metric, str]:
        """The import with the feed in its account, the rides, and those in words."""
        feed, places, calls, settings = self.feed, self.places, self.calls, self.settings
        if made.unit is None:
            raise InputError(f"{calls.file}: ride times need walks in a known unit, such as metres")
        members = _members(made, places, feed.stops)
        if not np.isin([x for own in members for x in own], feed.calls["stop"]).any():
            raise InputError(
                f"{places.file}: no stop that the feed serves is a candidate: give the feed with "
                "--candidates too"
            )
        names = {i: x for x, own in zip(made.instance.stops, members, strict=True) for i in own}
        needs_table = settings.as_given or settings.wait or settings.transfer_penalty
        if needs_table or len(members) <= MAX_TABLE:
            rides, words = self._journeys(made, made.unit, members)
        else:
            rides, words = self._hops(made.instance.stops, made.unit, names)
        if ROUTE in settings.candidates:
            lines = (tuple(names[i] for i in line if i in names) for line in self.service.lines)
            made = replace(made, lines=tuple(dict.fromkeys(x for x in lines if x)))
        stops_file = places.sheet.file if places.sheet else None
        accounted = with_tables(made, list(self.tables.values()), stops_file)
        return replace(accounted, tables=(*made.tables, calls.summary)), rides, words

    def _journeys(self, made: Imported, unit: str, members: list[list[int]]) -> tuple[Metric, str]:
        require_room(members)
        calls, settings = self.calls, self.settings
        penalty, waits = round(60 * (settings.transfer_penalty or 0)), settings.wait == TIMETABLE
        speed = float(settings.walk_speed or WALK_SPEED) / 3.6
        with located(calls.file):
            day, seconds = self.service.rides(members, speed, penalty, waits)
        if instant := np.count_nonzero(seconds == 0) - len(seconds):
            calls.note(f"the timetable gives {counted(instant, 'ride')} no time at all")

        factor, meaning = in_walks("seconds", unit, settings.walk_speed)
        costs = seconds * float(factor)
        extra = f", and {in_minutes(Fraction(penalty, 60))} more for each change" if penalty else ""
        source = (
            f"the {'mean' if waits else 'median'} journeys of the timetable for "
            f"{self._described(day)}, with the time spent changing{extra}, {meaning}"
        )
        calls.note(*ride_doubts(made, costs, settings))
        rides = as_given(made, calls, costs, ride_step(unit), settings, source)
        return rides, rides.note

    def _hops(self, stops: Sequence[str], unit: str, names: dict[int, str]) -> tuple[Metric, str]:
        """A network of the feed's stops, which go by their candidates' `names` or stations."""
        calls, settings, prefix = self.calls, self.settings, "feed stop "
        while any(stop.startswith(prefix) for stop in stops):
            prefix = f"'{prefix}"
        points = [names.get(i, prefix + x[:100]) for i, x in enumerate(self.feed.stops.stations)]
        with located(calls.file):
            hops = self.service.hops(points)
        factor, meaning = in_walks("seconds", unit, settings.walk_speed)
        step = ride_step(unit)
        links = [(p, q, round(Fraction(x) * factor / step) * step) for (p, q), x in hops.items()]
        calls.note(
            f"with over {MAX_TABLE:,} candidates, a ride is a sum of hops: a change takes no time "
            "and no walk, and every call allows boarding; for the timetable's own journeys, name "
            "fewer with --candidates, or give --as-given"
        )
        served = set(chain.from_iterable(hops))
        if unserved := [stop for stop in stops if stop not in served]:
            calls.note(f"no ride serves {some_quoted(unserved)}")
        day = self._described(self.service.day)
        words = f"sums of the median hops of the timetable for {day}, with free changes, {meaning}"
        if not settings.one_way:
            links, words = undirected(links), f"{words}; the shorter direction counts both ways"
        return Graph([*links, *((p, p, 0) for p in unserved)], settings.one_way), words

    def _described(self, day: Day) -> str:
        return f"{day}, on {some_quoted(self.settings.route)}" if self.settings.route else str(day)


def _stops(places: Places) -> Stops:
    """Of rows with the same id, the first counts."""
    assert places.pairs is not None
    first = Index((key, i) for i, key in enumerate(places.cells("id"))).exact
    places.drop(set(range(len(places.lines))) - {rows[0] for rows in first.values()})
    ids, known = places.cells("id"), Index((key, key) for key in first)
    parents = zip(ids, places.cells("parent"), strict=True)
    stations = [next(iter(known.find(parent)), parent or key) for key, parent in parents]
    return Stops(ids, stations, on_earth(np.clip(places.pairs, -360, 360)))


def _members(made: Imported, places: Places, stops: Stops) -> list[list[int]]:
    """The stops of the feed that each candidate stands for, by being them or their station."""
    directory = Directory(made.instance.stops, made.ids)
    found = zip(stops.ids, recognised(places, directory, made.geography), strict=True)
    known = {key: candidate for key, candidate in found if isinstance(candidate, str)}
    members: dict[str, list[int]] = {candidate: [] for candidate in made.instance.stops}
    for i, keys in enumerate(zip(stops.ids, stops.stations, strict=True)):
        options = [(key, known[key]) for key in keys if key in known]
        by_id = [(key, x) for key, x in options if key in (x, made.ids.get(x))]
        for _, candidate in by_id or options[:1]:
            members[candidate].append(i)
    return list(members.values())
