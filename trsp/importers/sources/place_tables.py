"""Tables of places: stations, zones, nodes or candidate stops, with or without coordinates."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from reference.errors import InputError
from trsp.files.messages import quoted
from trsp.importers.building.projection import Pairs
from trsp.importers.decoding import geometry
from trsp.importers.decoding.columns import Table
from trsp.importers.decoding.headings import axis_of, key, roles_of, words
from trsp.importers.decoding.opening import (
    OTHER_SUFFIXES,
    PLAIN_SUFFIXES,
    Frame,
    sheets_in,
)
from trsp.importers.decoding.sheets import Sheet
from trsp.importers.decoding.tables import (
    NONE,
    Header,
    TableOptions,
    find_header,
    read_rows,
    split,
    top_lines,
)

FEED_ONLY = ("the location is no stop or station", "the platform's station stands for it")

_UNSPLIT = "\x02"
"""A delimiter that no line has."""
_NO_NAME = re.compile(r"[^a-zA-Z\u00aa-\U0010ffff]*$|https?:|\d{4}-\d\d|.{100}")


@dataclass(eq=False)
class PlaceTable:
    """Each list has one entry for each place."""

    table: Table
    lines: list[int]
    texts: dict[str, list[str]]
    """Every column that does not say where the place is, by its title."""
    pairs: Pairs | None
    areas: NDArray[np.float64]
    """Of polygons, and otherwise 0."""
    header: Header
    stations: dict[str, str] = field(default_factory=dict)
    """The id of the station that stands for each platform of a feed."""
    used: bool = False
    """Whether a trip refers to one of its places."""
    crs: str | None = None
    """The system of `pairs`, once that is settled."""
    zero: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(0, bool))
    """Which places were given as (0, 0)."""

    @property
    def ids(self) -> list[str]:
        return self.column("id")

    @property
    def labels(self) -> list[str]:
        return [name or key for name, key in zip(self.column("name"), self.ids, strict=True)]

    def column(self, role: str) -> list[str]:
        return self.texts.get(self.table.headings.get(role, ""), [""] * len(self.lines))

    def skip(self, rows: Iterable[tuple[int, str]]) -> None:
        """Leave out the places with these indices, each for its reason."""
        if not (reasons := dict(rows)):
            return
        labels = self.labels
        for i, reason in reasons.items():
            self.table.skip(self.lines[i], reason, labels[i] or None)
        self._keep([i for i in range(len(self.lines)) if i not in reasons])

    def _keep(self, rows: list[int]) -> None:
        self.lines = [self.lines[i] for i in rows]
        self.texts = {title: [cells[i] for i in rows] for title, cells in self.texts.items()}
        self.pairs, self.areas = None if self.pairs is None else self.pairs[rows], self.areas[rows]

    def use(self, title: str, is_node: bool) -> None:
        """Record that trips refer to this column, which so has the ids if none are known."""
        headings, self.used = self.table.headings, True
        if title not in headings.values():
            if is_node or is_name(title):
                headings.setdefault("zone", title)
            else:
                headings["id"] = title

    def guess_names(self) -> None:
        """Under unknown headings, the first column of short texts that mostly differ has names."""
        headings = self.table.headings
        if "name" in headings or NONE in self.header.options.columns.get("name", ()):
            return
        for title in sorted(self.texts, key=lambda x: not re.search(r"\bn(a|o)m", words(x))):
            names = {x for x in self.texts[title] if not _NO_NAME.match(x)}
            if title not in headings.values() and 5 * len(names) > 3 * len(self.lines):
                headings["name"] = title
                self.table.note(
                    f"took the names from the column {quoted(title)}; "
                    f"--column name=COLUMN names another, or {NONE!r}"
                )
                return


def shape_column(header: Header) -> int | None:
    """That of a layer's geometry, or the first that holds WKT."""
    if header.typed("geometry") or NONE in header.options.columns.get("geometry", ()):
        return header.find("geometry")
    if header.sheet.contents.form == "layer":
        return len(header.titles) - 1
    found = (i for i in range(len(header.titles)) if geometry.kind_of(header.samples[i][:20]))
    return next(found, None)


def is_place_table(header: Header) -> bool:
    return any(map(header.has, ("id", "name"))) or has_positions(header)


def has_positions(header: Header) -> bool:
    column = shape_column(header)
    shaped = column is not None and geometry.kind_of(header.samples[column]) != "linestring"
    return shaped or header.has("x", "y")


def read_places(header: Header, *, as_stops: bool, kind: str = "place") -> PlaceTable:
    """All rows or, `as_stops`, only those that have a position and, in a feed, can be boarded.

    Of the `kind` "stop", polygons count only in a table without points.
    """
    where = _position_columns(header)
    roles = {x: i for x in ("id", "name", "type", "parent") if (i := header.find(x)) is not None}
    keys = list(map(key, header.titles))
    if {"stopid", "stoplat"} <= set(keys) and not header.typed("id"):
        roles["id"] = keys.index("stopid")
    others = {f"#{i}": i for i in range(len(header.titles)) if i not in where.values()}
    required = where if as_stops else {x: roles[x] for x in ["id"] if x in roles}
    table = read_rows(header, kind, required, roles | where | others)
    texts = {header.titles[i]: list(table.columns[x]) for x, i in reversed(others.items())}
    texts = {x: texts[x] for x in header.titles if x in texts}
    texts |= {header.titles[i]: list(table.columns[role]) for role, i in roles.items()}
    table.headings = {role: header.titles[i] for role, i in (roles | where).items()}
    places = PlaceTable(table, list(table.lines), texts, None, np.zeros(len(table.lines)), header)
    if "geometry" in where:
        _place_shapes(places, points_first=kind == "stop")
    elif where:
        # A network's coordinates only serve drawing, so no doubt about them is an error.
        places.pairs = table.coordinates(("x", "y"), None if as_stops else "comma")
        x, y = table.headings["x"], table.headings["y"]
        if (axis_of(x), axis_of(y)) == ("y", "x"):
            table.note(
                f"x is east, but --column gives it {quoted(x)}: unless the headings "
                "are wrong, exchange x and y"
            )
    if as_stops:
        _keep_boarding_places(places)
        if places.pairs is not None:
            reason = "a coordinate is no number" if "x" in where else "it is no point or polygon"
            nowhere = np.flatnonzero(np.isnan(places.pairs).any(axis=1)).tolist()
            places.skip((i, reason) for i in nowhere)
    table.columns = {}
    if places.pairs is not None:
        places.zero = np.asarray(~places.pairs.any(axis=1))
    if not places.lines:
        raise table.unusable()
    return places


def _position_columns(header: Header) -> dict[str, int]:
    shapes = shape_column(header) if has_positions(header) else None
    first = header.sheet.contents.form == "layer" or header.typed("geometry")
    if shapes is not None and (not header.has("x", "y") or (first and not header.typed("x"))):
        return {"geometry": shapes}
    x, y = header.find("x"), header.find("y")
    return {} if x is None or y is None else {"x": x, "y": y}


def _place_shapes(places: PlaceTable, points_first: bool) -> None:
    """A polygon lies at its centroid, and each point of a multipoint is a place."""
    import shapely

    cells = places.table.columns["geometry"]
    places.table.crs = places.table.crs or geometry.system_of(cells)
    shapes = geometry.shapes_of(cells)
    if points_first and (geometry.dimensions(shapes) == 0).any():
        shapes[geometry.dimensions(shapes) == 2] = None
    parts = [
        (i, part)
        for i, shape in enumerate(shapes)
        for part in (shape.geoms if isinstance(shape, shapely.MultiPoint) else [shape])
    ]
    places._keep([i for i, _ in parts])
    shapes = np.array([part for _, part in parts], object)
    with np.errstate(all="ignore"):
        places.pairs, places.areas = geometry.centres(shapes), shapely.area(shapes)


def _keep_boarding_places(places: PlaceTable) -> None:
    """Keep stations (type 1), and stops (type 0 or none) that are not part of a listed station."""
    headings = places.table.headings
    kinds = [cell.split(".")[0] or "0" for cell in places.column("type")]
    # Outside GTFS, a location_type may be any word.
    if "type" not in headings or not any(kind.isdecimal() for kind in set(kinds)):
        headings.pop("type", None), headings.pop("parent", None)
        return
    ids, parents = places.ids, places.column("parent")
    stations = {x for x, kind in zip(ids, kinds, strict=True) if x and kind == "1"}
    reasons = {}
    for i, kind in enumerate(kinds):
        if kind not in ("0", "1"):
            reasons[i] = FEED_ONLY[0]
        elif kind == "0" and parents[i] in stations:
            reasons[i] = FEED_ONLY[1]
            places.stations[ids[i]] = parents[i]
    places.skip(reasons.items())


def stop_sheets(source: str | Frame, options: TableOptions) -> list[Sheet]:
    """Those of a file, a folder or an archive. Of a feed, that of its stops."""
    return sheets_in(source, (*PLAIN_SUFFIXES, *OTHER_SUFFIXES), options, only="stops.txt")


def stop_headers(
    sheets: Iterable[Sheet], options: TableOptions, knows: Callable[[str], bool] | None = None
) -> tuple[list[Header], list[InputError]]:
    """Those of the sheets that list places, but of one workbook only the first; and why not others.

    A sheet of one column needs no header, nor does one that starts with a place that one `knows`.
    """
    headers: list[Header] = []
    faults: list[InputError] = []
    for sheet in sheets:
        if sheet.later and any(x.sheet.titles is sheet.titles for x in headers):
            continue
        try:
            header = find_header(sheet, options)
        except InputError as error:
            faults.append(error)
            continue
        above = (" ".join(split(x, _UNSPLIT)) for n, x in top_lines(sheet) if n <= header.line)
        known = knows is not None and any(map(knows, above))
        bare = not is_place_table(header) and (knows is not None or len(header.titles) == 1)
        if sheet.named and sheet.contents.form == "text" and (known or bare):
            headers.append(Header(sheet, 0, _UNSPLIT, ["name"], replace(options, columns={})))
        elif is_place_table(header):
            headers.append(header)
        else:
            faults.append(no_places(header))
    if not headers:
        raise faults[0]
    return headers, faults


def read_stops(source: str | Frame, options: TableOptions) -> list[PlaceTable]:
    headers, faults = stop_headers(stop_sheets(source, options), options)
    found = [read_places(x, as_stops=True, kind="stop") for x in headers]
    found[0].table.notes += [f"{fault}; so it was passed over" for fault in faults]
    for places in found:
        places.table.notes += places.header.sheet.notes
    return found


def no_places(header: Header) -> InputError:
    return InputError(
        f"{header.sheet.name}: found no points, polygons, coordinates, ids or names of places; "
        f"{header.listing}. Name the columns with --column, as in --column x=E --column y=N"
    )


def is_name(title: str) -> bool:
    return "name" in roles_of(title) and "id" not in roles_of(title)
