"""An import from end to end: telling the family of the sources, resolving them, and building."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from reference.errors import InputError
from reference.instance import NULL_TRANSIT
from reference.metrics import Metric, Points, Scale
from reference.number_text import format_number
from trsp.engine.progress import report
from trsp.files.instances import load_stored
from trsp.files.messages import quoted
from trsp.files.names import Directory
from trsp.importers.building.authors import import_authors
from trsp.importers.building.candidates import selected
from trsp.importers.building.doubts import scale_doubts
from trsp.importers.building.given import with_wait
from trsp.importers.building.network import import_network
from trsp.importers.building.orlib import import_p_median
from trsp.importers.building.rounding import solvable
from trsp.importers.building.stop_prices import with_prices
from trsp.importers.building.table_rides import from_table
from trsp.importers.building.tntp import import_tntp
from trsp.importers.building.trips import import_trips
from trsp.importers.report import Imported
from trsp.importers.resolving.headings import bare
from trsp.importers.resolving.inventory import Family, family_of, stop_readings
from trsp.importers.resolving.profiles import Profile, numbered
from trsp.importers.resolving.resolver import resolve
from trsp.importers.resolving.ride_tables import ride_ends, ride_reading, ride_tables
from trsp.importers.resolving.roles import place_reading, with_names, with_price
from trsp.importers.resolving.table_layouts import Kind
from trsp.importers.settings import ENDS, ROUTE, TIMETABLE, WALK_SPEED, Settings, Source

if TYPE_CHECKING:
    from trsp.importers.building.feed_rides import Timetable

_OF_POINTS = ("swap_axes", "within", "distance", "streets", "spread")
_OF_TNTP = ("link_cost", "through_zones")
_OF_FEEDS = ("date", "between", "route", "transfer_penalty")


def _stored(files: Sequence[str], settings: Settings) -> Imported:
    """An instance, imported again so as to round it, sample it or change its rides."""
    stored = load_stored(files[0])
    instance, geography = stored.instance, stored.geography
    # Only an import's own projection is sure to be that of the walk.
    is_projected = geography and "+proj=aeqd" in (geography.crs or "")
    return Imported(
        instance if settings.k is None else replace(instance, k=settings.k),
        tuple(files),
        geography=geography,
        ids=stored.ids,
        unit="metres" if is_projected and isinstance(instance.walk, Points) else None,
        walking=f"as in {files[0]}",
    )


_BUILDERS: dict[Family, tuple[Callable[[Sequence[str], Settings], Imported], Sequence[str]]] = {
    Family.AUTHORS: (import_authors, _OF_TNTP),
    Family.INSTANCE: (_stored, (*_OF_TNTP, "crs")),
    Family.TNTP: (import_tntp, ()),
    Family.P_MEDIAN: (import_p_median, (*_OF_TNTP, "crs", "candidates", "sample")),
}
"""For each family with a fixed layout, its builder and the further flags that do not apply."""


def import_sources(sources: Sequence[Source], settings: Settings) -> Imported:
    """The instance that files, folders or frames describe, or `InputError` naming the cause."""
    family, files, notes = family_of(sources, settings)
    has_ways = family is Family.AUTHORS and not settings.transit_flags
    if settings.one_way and settings.transit_matrix is None and not has_ways:
        raise InputError(
            "--one-way needs --transit-matrix, or the riding times of the authors' layout"
        )
    offered = [x for file in settings.candidate_files for x in stop_readings(file, settings)]
    feed, tables = ride_tables(settings)
    timetable = None
    if feed:
        # The search loads Numba, which no other import needs.
        from trsp.importers.building.feed_rides import Timetable

        timetable = Timetable(feed, settings)
        if ROUTE in settings.candidates:
            every = place_reading(feed["stops.txt"].header, Kind.STOP)
            offered.insert(0, replace(every, only=timetable.served))
    else:
        settings.refuse(_OF_FEEDS, "rides without a GTFS feed in --transit-matrix")
        if settings.wait == TIMETABLE:
            raise InputError("--wait timetable needs a GTFS feed: give the wait in minutes")
    offered = list(map(with_price, offered)) if settings.priced else offered
    if family is Family.TABLES:
        reading = resolve(sources, settings, offered, ride_ends(tables))
        offered = list(reading.candidates)
        if reading.links:
            settings.refuse((*_OF_POINTS, "through_zones"), "node, link and demand tables")
            made = import_network(reading, reading.links, settings)
        else:
            settings.refuse(_OF_TNTP, "trips with coordinates")
            made = import_trips(reading, settings)
    else:
        build, flags = _BUILDERS[family]
        settings.refuse((*_OF_POINTS, *flags), family.value)
        made, offered = build(files, settings), list(map(with_names, offered))
        is_selected = settings.sample is not None or settings.candidates
        if family is Family.TNTP or (family is Family.INSTANCE and is_selected):
            made = selected(made, offered, settings)
    made = _with_rides(with_prices(made, offered, settings), timetable, tables, settings)
    _require_typed_used(made, settings)
    report("checking that the numbers fit", 0, None)
    instance, rounded = solvable(made.instance)
    return replace(made, instance=instance, notes=(*made.notes, *notes, *rounded))


def _with_rides(
    made: Imported, timetable: "Timetable | None", tables: Sequence[Profile], settings: Settings
) -> Imported:
    transit: Metric | Scale = made.instance.transit
    riding = getattr(transit, "note", "") or "as the sources give them"
    if settings.transit_scale is not None:
        transit = Scale(settings.transit_scale)
    elif settings.transit_speed is not None:
        transit = Scale((settings.walk_speed or WALK_SPEED) / settings.transit_speed)
    elif timetable:
        made, transit, riding = timetable.rides(made)
    elif tables:
        reading = ride_reading(tables, Directory(made.instance.stops, made.ids), made.unit)
        made, transit, riding = from_table(made, reading, settings)
    if transit == NULL_TRANSIT:
        riding = "free; --transit-speed, --transit-scale or --transit-matrix gives them a cost"
    elif isinstance(transit, Scale):
        riding = f"{format_number(transit.factor)} times the walk"
        made = replace(made, notes=(*made.notes, *scale_doubts(made, transit, settings)))
    elif transit.directed and not getattr(transit, "note", ""):
        riding += "; each in its own direction"
    if transit is not made.instance.transit:
        made = replace(made, instance=replace(made.instance, transit=transit))
    made = replace(made, riding=riding)
    if isinstance(settings.wait, Fraction) and settings.wait:
        return with_wait(made, settings.wait, settings.walk_speed)
    return made


def _require_typed_used(made: Imported, settings: Settings) -> None:
    used = {bare(x) for table in made.tables for x in table.columns.values()}
    for role in settings.columns:
        flag = role.partition("-")[0] if role.startswith((*ENDS, "weight")) else "column"
        flag = {"rider": "rider-column", "segment": "group"}.get(role, flag)
        if not made.tables:
            raise InputError(f"--{flag} does not apply to these sources, which have no headings")
        for text in settings.typed(role):
            if role not in numbered(settings) and bare(text) not in used:
                raise InputError(f"--{flag}: no table has a column {quoted(text)} for the {role}")
    for table in made.tables:
        if settings.typed("rider") and table.kind == "trip" and "rider" not in table.columns:
            raise InputError(f"{table.file}: --rider-column needs a list of trips with headings")
    for role, side in settings.sides.items():
        if not any(x.columns.get(role) == side for x in made.tables):
            raise InputError(f"{side} is a side of a matrix, and no matrix gives the {role!r}")
