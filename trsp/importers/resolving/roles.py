"""The roles of the columns in a table of trips, of places, or of costs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from trsp.files.messages import quoted
from trsp.importers.decoding import geometry
from trsp.importers.resolving import headings, weights
from trsp.importers.resolving.headings import axis_of, key, measure_of, unit_of
from trsp.importers.resolving.profiles import (
    Basis,
    Choice,
    Profile,
    Roles,
    flag,
    most,
    numbered,
    unheaded,
)
from trsp.importers.resolving.reading import TableReading
from trsp.importers.resolving.table_layouts import Kind
from trsp.importers.settings import ENDS, NAMES

_OF_A_POINT = re.compile(r"(?!.*(zone|taz|tract|area|location|geo|soa)).*(station|stop|id|code)")
_MOMENT = re.compile(r"\d\d?:\d\d|\d+[-/.]\d\d?[-/.]\d\d")
_PRICE = re.compile(r"\b(prices?|costs?|capex)\b")
_NO_NAME = re.compile(r"[^a-zA-Z\u00aa-\U0010ffff]*$|https?:|\d{4}-\d\d|.{100}")


def positions_of_ends(table: Profile) -> dict[str, Choice]:
    """The coordinates or the points of both ends of a trip, or nothing."""
    roles: dict[str, Choice] = {}
    for end in ENDS:
        points, axes = [i for i in table.matches(end) if table.shape(i)], (f"{end}-x", f"{end}-y")
        if table.has(*axes) and not (points and table.typed(end) and not table.typed(axes[0])):
            roles |= table.choose(*axes)
        elif points:
            roles[f"{end}-point"] = Choice(points[0], Basis.HEADING)
        else:
            return {}
    return roles


def end_roles(table: Profile) -> dict[str, Choice]:
    """All that says where trips start and end. Empty unless both are known."""
    positions = positions_of_ends(table)
    # `start` and `from` may be times.
    columns = [
        i for end in ENDS for i in table.matches(end) if not _OF_A_POINT.match(key(table.titles[i]))
    ]
    moments = [i for i in columns if most(_MOMENT.match, table.samples[i])]
    labels = table.choose(*ENDS, *NAMES, needed=not positions, vetoed=moments)
    labels = {role: x for role, x in labels.items() if not table.shape(x.column)}
    if not positions and table.shapes is not None and table.shape(table.shapes) == "linestring":
        positions = {"geometry": Choice(table.shapes, Basis.VALUES)}
    return positions | labels if positions or lookups(labels) else {}


def lookups(roles: Roles) -> Sequence[tuple[str, ...]]:
    """The pairs of roles by which the ends could be looked up, best first."""
    pairs = [ENDS, NAMES, (ENDS[0], NAMES[1]), (NAMES[0], ENDS[1])]
    return [pair for pair in pairs if all(role in roles for role in pair)][:2]


def trip_reading(table: Profile, ends: Roles, listed: bool, network: bool) -> TableReading:
    """If places are `listed`, ids come before coordinates. On a `network`, only ids count."""
    settings, labels = table.settings, {x: ends[x] for x in (*ENDS, *NAMES) if x in ends}
    if network and lookups(labels):
        ends = labels
    by_id = ends == labels
    lookup = next(iter(lookups(labels)), ()) if listed or by_id else ()
    roles = {x: ends[x] for x in ends if lookup or x not in ENDS or _names_points(table, x, ends)}
    roles |= weights.weight_role(table, by_id)
    for role in ("weight", "segment", "rider"):
        # Of several months, each may have its own heading for the riders.
        is_found = role in roles or table.typed(role) or settings.omits(role)
        if settings.typed(role) and not is_found:
            raise table.lacks(settings.typed(role)[0])
    roles |= _rider_role(table, roles) | table.choose("segment")
    remarks = list(weights.remarks(table, roles))
    if "weight" in roles:
        roles["weight"] = replace(roles["weight"], rivals=weights.might_count(table, roles))
    return _with_axes(TableReading(table, Kind.TRIP, roles, ends=lookup), remarks)


def numbered_reading(table: Profile) -> TableReading:
    table = unheaded(table.sheet, table.settings)
    roles = {role: Choice(i, Basis.FLAG) for role, i in numbered(table.settings).items()}
    reading = TableReading(table, Kind.TRIP, roles, ends=next(iter(lookups(roles)), ()))
    return _with_axes(reading, list(weights.remarks(table, roles)))


def _with_axes(reading: TableReading, remarks: list[str]) -> TableReading:
    """Headings that say latitude and longitude overrule the order in which they were typed."""
    table, roles = reading.header, dict(reading.roles)
    for end in (x for x in ENDS if f"{x}-x" in roles and not table.settings.swap_axes):
        x, y = reading.title(f"{end}-x"), reading.title(f"{end}-y")
        if (axis_of(x), axis_of(y)) == ("y", "x"):
            roles[f"{end}-x"], roles[f"{end}-y"] = roles[f"{end}-y"], roles[f"{end}-x"]
            remarks.append(
                f"--{end} puts the longitude first, but the headings say that it is {quoted(y)}, "
                "and they were followed; if they are wrong, give the longitude first as they name "
                "it, with --swap-axes"
            )
        elif (key(x)[-1:], key(y)[-1:]) == ("y", "x"):
            remarks.append(
                f"--{end} puts east first, so {quoted(x)} was taken for east: if it is north, "
                "exchange the two"
            )
    return replace(reading, roles=roles, remarks=(*remarks, *_pair_remarks(table, roles)))


def _pair_remarks(table: Profile, roles: Roles) -> Iterator[str]:
    columns = [x.column for role, x in roles.items() if role.endswith(("-point", "geometry"))]
    pair = next((x for i in columns for x in table.samples[i][:20] if geometry.PAIR.match(x)), None)
    if pair and not table.settings.swap_axes:
        yield f"in points such as {quoted(pair)}, took the latitude first; --swap-axes turns it"


def _names_points(table: Profile, end: str, roles: Roles) -> bool:
    """Beside coordinates, `pickup_zone` is no point."""
    title = key(table.titles[roles[end].column])
    is_plain = title in (*ENDS, "from", "to")
    return roles[end].basis is Basis.FLAG or is_plain or bool(_OF_A_POINT.match(title))


def _rider_role(table: Profile, roles: Roles) -> dict[str, Choice]:
    if table.typed("rider") and "weight" in roles and roles["weight"].basis is not Basis.FLAG:
        title = table.titles[roles["weight"].column]
        doubt = f"a row is one rider's, and {quoted(title)} may say how often that rider travels"
        raise table.question(doubt, [flag("weight", title), "--weight none"])
    return table.choose("rider")


def place_reading(table: Profile, kind: Kind, axes: Roles | None = None) -> TableReading:
    roles = table.choose("id", "centroid") | dict(axes or _position_roles(table))
    if kind is not Kind.NODE:
        roles |= table.choose("name")
        # Outside GTFS, a location_type may be any word.
        types = [row[i].partition(".")[0] for i in table.matches("type") for row in table.rows]
        if any(x.isdecimal() or not x for x in types):
            roles |= table.choose("type", "parent")
    remarks = list(_pair_remarks(table, roles))
    x, y = (table.titles[roles[axis].column] if axis in roles else "" for axis in "xy")
    if (axis_of(x), axis_of(y)) == ("y", "x"):
        remarks.append(f"x is east, but --column gives it {quoted(x)}: check the order of x and y")
    return TableReading(table, kind, roles, remarks=tuple(remarks))


def _position_roles(table: Profile) -> dict[str, Choice]:
    first = table.sheet.contents.form == "layer" or table.typed("geometry")
    if table.has("x", "y") and (table.shapes is None or table.typed("x") or not first):
        return table.choose("x", "y")
    if table.shapes is None or not table.has_positions:
        return {}
    return {"geometry": Choice(table.shapes, Basis.VALUES)}


def foreign_axes(table: Profile, *ends: str) -> dict[str, Choice]:
    """Fractions under headings such as `latitud`: those of a place, or of the `ends` of a trip."""
    prefixes = [f"{end}-" for end in ends] or [""]
    roles: dict[str, Choice] = {}
    for axis, stem in (("x", "lon|lng|länge|laengengrad"), ("y", "lat|breite")):
        columns = [i for i in table.fractional if re.search(stem, key(table.titles[i]))]
        ordered = sorted({headings.end_order(table.titles[i]): i for i in columns}.items())
        if len(columns) == len(ordered) == len(prefixes):
            named = zip(prefixes, ordered, strict=True)
            roles |= {prefix + axis: Choice(i, Basis.VALUES) for prefix, (_, i) in named}
    return roles if len(set(roles.values())) == 2 * len(prefixes) else {}


def axes_by_values(table: Profile) -> dict[str, Choice]:
    """Those of a table of places. Values alone cannot tell east from north."""
    if axes := foreign_axes(table):
        return axes
    if not 1 < len(titles := [table.titles[i] for i in table.fractional]) < 4:
        raise table.fault(
            f"found no header of trips or places with coordinates; {table.listing}. Name its east "
            "and north with --column x=COLUMN --column y=COLUMN"
        )
    answers = (f"{flag('x', x)} {flag('y', y)}" for x, y in permutations(titles, 2))
    raise table.question("no heading says which column is east (x) and which north (y)", answers)


def with_names(reading: TableReading) -> TableReading:
    """Under unknown headings, the first column of short texts that mostly differ has names."""
    table = reading.header
    if table.layout and "name" in table.layout.roles:
        return reading
    if "name" in reading.roles or table.settings.omits("name") or reading.kind is Kind.NODE:
        return reading
    taken = {x.column for role, x in reading.roles.items() if not role.startswith("zone")}
    free = {i: headings.words(x) for i, x in enumerate(table.titles) if i not in taken}
    for i in sorted(free, key=lambda i: not re.search(r"\bn(a|o)m", free[i])):
        names = {x for x in table.samples[i] if not _NO_NAME.match(x)}
        if 5 * len(names) > 3 * len(set(map(tuple, table.rows))):
            return reading.with_roles({"name": Choice(i, Basis.VALUES)})
    return reading


def price_columns(table: Profile) -> list[int]:
    """Those that may have what it costs to open a stop."""
    if "price" in table.settings.columns:
        return table.typed("price")
    return [i for i, title in enumerate(table.titles) if _PRICE.search(headings.words(title))]


def with_price(reading: TableReading) -> TableReading:
    return reading.with_roles(reading.header.pick("price", price_columns(reading.header)))


def cost_columns(table: Profile) -> list[int]:
    """Those with a known heading, best first, and then other amounts that speak of a cost."""
    if table.typed("cost"):
        return table.matches("cost")
    likely = [i for i, x in enumerate(table.titles) if headings.says_cost(x)]
    amounts = [i for i in likely if table.is_numeric(i) or table.is_clock(i)]
    return list(dict.fromkeys([*table.matches("cost"), *amounts]))


def cost_reading(table: Profile, kind: Kind, measure: str | None) -> TableReading | None:
    """Links or rides. Of several costs, only those that could be of this `measure` count."""
    ends = table.choose(*(("from", "to") if table.has("from", "to") else NAMES))
    columns = cost_columns(table)
    clocks = [i for i in columns if table.is_clock(i)]
    if measure and not table.typed("cost"):
        said = {i: "time" if i in clocks else measure_of(table.titles[i]) for i in columns}
        fitting = [i for i in columns if said[i] in (measure, None)]
        columns = fitting or columns if kind is Kind.RIDE else [i for i in fitting if said[i]]
    if len(ends) < 2 or not columns:
        return None
    roles = dict(zip(("from", "to"), ends.values(), strict=True))
    roles |= table.pick("cost", columns, Basis.FLAG if table.typed("cost") else Basis.HEADING)
    clock = columns[0] in clocks
    unit = "seconds" if clock else unit_of(table.titles[columns[0]])
    return TableReading(table, kind, roles, ends=("from", "to"), unit=unit, clock=clock)
