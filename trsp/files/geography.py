"""Where the points of an instance lie. This serves drawing only: no distance depends on it."""

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from math import isfinite
from typing import TYPE_CHECKING, TypeAlias

from reference.errors import InputError
from reference.metrics import Metric, Points
from trsp.files import instance_schema as schema
from trsp.files.collector import collector_paused
from trsp.files.json_text import read_json
from trsp.files.messages import located, quoted
from trsp.files.text import FilePath
from trsp.files.validation import describe, require_format, validate

if TYPE_CHECKING:
    from pyproj import Transformer

Coordinates: TypeAlias = Iterable[tuple[str, Sequence[Fraction]]]

_FARTHEST = 10**100


@dataclass(frozen=True)
class Geography:
    """Positions in a plane, east first, and the PROJ text of that plane if it is on the Earth."""

    crs: str | None
    positions: Mapping[str, tuple[float, float]]

    def lon_lat(self, name: str) -> tuple[float, float]:
        """The WGS 84 longitude and latitude of a point, or `InputError` if it has none."""
        return in_degrees(self, [name])[name]


def in_degrees(geography: Geography, names: Collection[str]) -> dict[str, tuple[float, float]]:
    """As `lon_lat`, for many points at once."""
    if geography.crs is None:
        raise InputError("the instance names no coordinate system, so it has no longitudes")
    for name in names:
        if name not in geography.positions:
            raise InputError(f"geography: the point {quoted(name)} has no position")
    xs, ys = ([geography.positions[name][axis] for name in names] for axis in (0, 1))
    lons, lats = _to_degrees(geography.crs).transform(xs, ys)
    for name, lon, lat in zip(names, lons, lats, strict=True):
        if not (isfinite(lon) and abs(lat) <= 90):
            raise InputError(f"geography: the point {quoted(name)} is not on the Earth")
    return dict(zip(names, zip(lons, lats, strict=True), strict=True))


@collector_paused()
def load_geography(path: FilePath) -> Geography | None:
    """The geography of an instance file, or None if the file places no point in a plane."""
    document = read_json(path)
    with located(os.fspath(path)):
        if not isinstance(document, dict):
            raise InputError(f"an instance must be a JSON object, not {describe(document)}")
        require_format(document.get("format"), *schema.INSTANCE_FORMATS)
        given, walk = document.get("geography"), document.get("walk")
        entry = validate(schema.GeographyEntry, {} if given is None else given, "geography")
        points = {}
        if isinstance(walk, dict) and "points" in walk:
            points = validate(schema.PointsForm, walk, "walk").points
    del document, walk
    return geography_from(entry, points.items())


def geography_from(entry: schema.GeographyEntry, points: Coordinates) -> Geography | None:
    """The geography that a file's entry and the points of its walk give, if they place any."""
    given = chain(points, entry.positions.items())
    positions = {name: position for name, xs in given if (position := _in_plane(xs))}
    return Geography(entry.crs, positions) if positions else None


def geography_document(geography: Geography, walk: Metric) -> dict[str, object]:
    """The geography as plain JSON values, without the positions that the walk gives."""
    known = walk.coordinates if isinstance(walk, Points) else {}
    document: dict[str, object] = {} if geography.crs is None else {"crs": geography.crs}
    positions = {
        name: [int(x) if float(x).is_integer() and abs(x) < 2**53 else float(x) for x in position]
        for name, position in geography.positions.items()
        if _in_plane(known.get(name, ())) != position
    }
    return document | ({"positions": positions} if positions else {})


def _in_plane(xs: Sequence[Fraction]) -> tuple[float, float] | None:
    if len(xs) != 2:
        return None
    (a, b), (c, d) = xs[0].as_integer_ratio(), xs[1].as_integer_ratio()
    return (a / b, c / d) if abs(a) // b < _FARTHEST and abs(c) // d < _FARTHEST else None


@lru_cache(maxsize=8)
def _to_degrees(crs: str) -> "Transformer":
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        return Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except ProjError:
        raise InputError(f"geography.crs: {quoted(crs)} is no known coordinate system") from None
