"""Stops and trips apart, each as a layer and a table that convert to a shapefile.

A shapefile holds one type of geometry, and cuts the name of a field at ten characters.
"""

from collections.abc import Sequence

from trsp.files.geography import Geography
from trsp.report.exports import Record, collection, degrees, geometry, lines, table, with_degrees

FILES = ("stops.csv", "trips.csv", "stops.geojson", "trips.geojson")

_SHORT = {
    "riders_exact": "riders_ex",
    "walk_cost_exact": "walk_ex",
    "cost_exact": "cost_ex",
    "saving_exact": "saving_ex",
}
_STOP_FIELDS = ("kind", "number", "name", "deviation", "riders", "riders_ex")
"""For a placement with no stops."""
_DEGREES = {
    "stops": ("longitude", "latitude"),
    "trips": ("from_lon", "from_lat", "to_lon", "to_lat"),
}


def layers(found: Sequence[Record], geography: Geography | None) -> dict[str, str]:
    """The text of each of `FILES`. Without longitudes, there are only the tables."""
    texts = {}
    for name, count in (("stops", 1), ("trips", 2)):
        chosen = [_shortened(x) for x in found if len(x.places) == count]
        columns = list(chosen[0].properties if chosen else _STOP_FIELDS)
        if geography is not None and geography.crs is not None:
            spots = [degrees(x, geography) for x in chosen]
            shapes = map(geometry, spots) if name == "stops" else lines(spots)
            about = (x.properties for x in chosen)
            texts[f"{name}.geojson"] = collection(zip(shapes, about, strict=True))
            columns += _DEGREES[name]
        rows = (with_degrees(x, geography, _DEGREES[name]) for x in chosen)
        texts[f"{name}.csv"] = table(columns, rows)
    return texts


def _shortened(record: Record) -> Record:
    return Record(record.places, {_SHORT.get(key, key): x for key, x in record.properties.items()})
