"""The kind of each table: first what it shows by itself, and then what the others leave open."""

import re
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from itertools import product

from reference.errors import InputError
from trsp.files.messages import some
from trsp.importers.resolving.headings import key
from trsp.importers.resolving.keys import id_columns, knowing
from trsp.importers.resolving.profiles import Basis, Choice, Profile, flag, numbered
from trsp.importers.resolving.reading import TableReading
from trsp.importers.resolving.roles import cost_columns, end_roles, positions_of_ends
from trsp.importers.resolving.squares import square_reading
from trsp.importers.resolving.table_layouts import EXPORT, Kind
from trsp.importers.resolving.weights import weight_role

_OF_A_TRIP = re.compile(r"station|zone|taz|location|terminal|pickup|home|tract|area")


class Doubt(Enum):
    """A table that could be trips, or something else."""

    COSTS_AND_RIDERS = auto()
    LOG_WITH_COSTS = auto()
    """It has coordinates or durations, as a log of trips does, and no riders."""
    BARE_LINES = auto()


def kinds_of(tables: Sequence[Profile]) -> dict[Profile, Kind]:
    shown = {table: _shown(table) for table in tables}
    # A typed heading counts in every table that has it, so the values tell which was meant.
    axes = {x: [*x.typed("x"), *x.typed("y")] for x in tables if x.typed("x") and x.typed("y")}
    if meant := [x for x in axes if set(axes[x]) <= set(x.fractional) and not positions_of_ends(x)]:
        shown |= {x: Kind.UNKNOWN for x in axes if shown[x] is Kind.PLACE}
        shown |= {x: Kind.PLACE for x in meant if x.typed("origin") or shown[x] is Kind.UNKNOWN}
    return {
        x: y if isinstance(y, Kind) else _settled(x, shown) for x, y in shown.items()
    } | dict.fromkeys(_links_that_are_trips(shown), Kind.TRIP)


def _shown(table: Profile) -> Kind | Doubt:
    if table.layout and table.layout.kind:
        return table.layout.kind
    if by_number := numbered(table.settings):
        if "origin" in by_number and table.lists_places:
            return Kind.PLACE
        return Kind.LINK if "origin" in by_number and _may_link(table) else Kind.TRIP
    if positions_of_ends(table) or _is_timed(table):
        is_drawn = _may_link(table) and not table.has("weight")
        return Doubt.LOG_WITH_COSTS if is_drawn else Kind.TRIP
    ends = end_roles(table)
    if _may_link(table) and not table.typed("weight"):
        is_link = table.typed("cost") or not ends or not weight_role(table)
        return Kind.LINK if is_link else Doubt.COSTS_AND_RIDERS
    if ends:
        return Doubt.BARE_LINES if "geometry" in ends and not weight_role(table) else Kind.TRIP
    return Kind.PLACE if table.lists_places and not table.has("from", "to") else Kind.UNKNOWN


def _is_timed(table: Profile) -> bool:
    """Whether it has ends, and no cost but durations under headings such as `ride_length`."""
    costs = [] if table.has("cost") or table.typed("from") else cost_columns(table)
    return bool(costs) and all(map(table.is_clock, costs)) and bool(end_roles(table))


def _may_link(table: Profile) -> bool:
    """A cost, and ends that are not those of a trip: a ride between stations has a duration too."""
    if table.layout == EXPORT or not table.has("from", "to") or not cost_columns(table):
        return False
    ends = key(table.titles[table.matches("from")[0]])
    return bool(table.typed("cost") or table.typed("from")) or not _OF_A_TRIP.search(ends)


def _settled(table: Profile, shown: Mapping[Profile, Kind | Doubt]) -> Kind:
    present = set(shown.values())
    match shown[table]:
        case Doubt.COSTS_AND_RIDERS if Kind.LINK not in present:
            both = [x for x in shown if shown[x] is Doubt.COSTS_AND_RIDERS]
            if len({tuple(x.titles) for x in both}) > 1:
                answers = dict.fromkeys(flag("weight", _riders(x)) for x in both)
                raise InputError(
                    f"the headers of {some([x.sheet.name for x in both])} fit both links and "
                    f"trips: name the trips' riders with {' or '.join(answers)}"
                )
            return Kind.LINK if present & {Kind.TRIP, Doubt.LOG_WITH_COSTS} else Kind.TRIP
        case Doubt.LOG_WITH_COSTS if not present & {Kind.LINK, Doubt.COSTS_AND_RIDERS}:
            trips = (x for x in shown if shown[x] is Kind.TRIP and not positions_of_ends(x))
            return Kind.LINK if any(x.has("weight") for x in trips) else Kind.TRIP
        case Doubt.BARE_LINES:
            bends = any(x.count(",") > 1 for x in table.samples[table.shapes or 0])
            is_alone = len(_trips(shown)) == 1
            told = "weight" in table.settings.columns
            return Kind.TRIP if is_alone and (told or not bends) else Kind.STREET
    return Kind.TRIP


def _trips(shown: Mapping[Profile, Kind | Doubt]) -> list[Profile]:
    return [x for x, kind in shown.items() if kind is Kind.TRIP or isinstance(kind, Doubt)]


def _links_that_are_trips(shown: Mapping[Profile, Kind | Doubt]) -> list[Profile]:
    """If nothing else could be trips, and a flag speaks of some."""
    links = [] if _trips(shown) else [x for x in shown if shown[x] is Kind.LINK and end_roles(x)]
    return [x for x in links if x.settings.omits("weight") or "origin" in x.settings.columns]


def links_of_unknown_trips(
    kinds: Mapping[Profile, Kind], places: Sequence[TableReading]
) -> Iterator[Profile]:
    """A table with costs and flows has links if one of unknown headings travels on them."""
    placed = [x.header for x in places if x.is_placed]
    unread = [x for x in kinds if kinds[x] in (Kind.UNKNOWN, Kind.PLACE) and x not in placed]
    for table, other in product(kinds, unread):
        if Kind.LINK in kinds.values() or _shown(table) is not Doubt.COSTS_AND_RIDERS:
            continue
        ends = {x: Choice(table.matches(x)[0], Basis.HEADING) for x in ("from", "to")}
        links, riders = TableReading(table, Kind.LINK, ends, ends=tuple(ends)), _riders(table)
        is_load = key(riders) in ("flow", "volume") and "orig" not in key(links.title("from"))
        if is_load and refers_to(other, [links, *places]):
            # What was only found in a folder may as well describe zones or rides.
            if not other.sheet.named:
                cost = flag("cost", table.titles[cost_columns(table)[0]])
                doubt = f"its rows are links, if {other.sheet.name} has the trips, or else trips"
                raise table.question(doubt, (cost, flag("weight", riders)))
            yield table


def _riders(table: Profile) -> str:
    return table.titles[weight_role(table)["weight"].column]


def refers_to(table: Profile, known: Sequence[TableReading]) -> bool:
    """Whether two of its columns, or its two sides, hold these places or ends."""
    knows = knowing(known)
    return len(id_columns(table, knows)) > 1 or bool(square_reading(table, Kind.TRIP, knows))
