"""Instance files, in the format `trsp-instance/1`."""

import json
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from reference.errors import InputError, TooLargeError
from reference.instance import NULL_TRANSIT, Instance, Trip
from reference.metrics import Graph, Matrix, Metric, Points, Scale, require_names
from reference.number_text import format_number
from trsp.files import schema
from trsp.files.atomic import write_text
from trsp.files.geography import Geography, geography_document
from trsp.files.json_text import read_json
from trsp.files.messages import InputWarning, located, quoted, some
from trsp.files.text import MAX_FILE_BYTES, FilePath
from trsp.files.validation import describe, require_format, validate

__all__ = ["InputWarning", "from_document", "load", "save", "to_document"]


def load(path: FilePath) -> Instance:
    """Read an instance file.

    Raises `InputError`, naming the file, the place and the cause. Warns with `InputWarning`
    of stops and endpoints that no edge names.
    """
    document = read_json(path)
    with located(os.fspath(path)):
        instance = _build(document)
    for doubt in _isolated(instance):
        warnings.warn(f"{os.fspath(path)}: {doubt}", InputWarning, stacklevel=2)
    return instance


def from_document(document: object) -> Instance:
    """As `load`, for parsed JSON. A number is text, an `int` or a `Decimal`, never a float."""
    instance = _build(document)
    for doubt in _isolated(instance):
        warnings.warn(doubt, InputWarning, stacklevel=2)
    return instance


def save(instance: Instance, path: FilePath, *, geography: Geography | None = None) -> None:
    """Write a file that `load` reads as an equal instance, or raise `InputError` and write none.

    `load_geography` reads the `geography` back.
    """
    with located(f"{os.fspath(path)}: not written, as it could not be loaded again"):
        document = to_document(instance)
        if geography is not None and (entry := geography_document(geography, instance.walk)):
            document["geography"] = entry
        _build(document)
        text = _layout(document) + "\n"
        if len(text.encode(errors="replace")) > MAX_FILE_BYTES:
            raise TooLargeError(f"it is past the limit of {MAX_FILE_BYTES:,} bytes")
    write_text(path, text)


def to_document(instance: Instance) -> dict[str, Any]:
    """The instance as plain JSON values, with its numbers as exact text."""
    document = {
        "format": schema.INSTANCE_FORMAT,
        "k": instance.k,
        "stops": list(instance.stops),
        "trips": [_trip_document(trip) for trip in instance.trips],
        "walk": _metric_document(instance.walk),
    }
    if instance.transit != NULL_TRANSIT:
        document["transit"] = _metric_document(instance.transit)
    return document


def _build(document: object) -> Instance:
    if not isinstance(document, dict):
        raise InputError(f"an instance must be a JSON object, not {describe(document)}")
    if "format" not in document:
        raise InputError(
            f'the key \'format\' is missing: an instance has "format": "{schema.INSTANCE_FORMAT}"'
        )
    require_format(document["format"], schema.INSTANCE_FORMAT)
    if document.get("trips") == []:
        raise InputError("trips: there are no trips")
    file = validate(schema.InstanceFile, document)
    with located("stops"):
        require_names(file.stops, "stop")
    walk = _metric(file.walk, "walk", schema.WALK_FORMS)
    assert not isinstance(walk, Scale)
    transit: Metric | Scale = NULL_TRANSIT
    if file.transit is not None:
        transit = _metric(file.transit, "transit", schema.TRANSIT_FORMS)
    trips = [Trip(trip.origin, trip.destination, trip.riders) for trip in file.trips]
    for name, metric, used in (("walk", walk, trips), ("transit", transit, [])):
        if isinstance(metric, Points | Matrix):
            for place, point in _unnamed(metric, file.stops, used):
                raise InputError(f"{place}: {name} gives no distances for {quoted(point)}")
    return Instance(file.k, file.stops, trips, walk, transit)


def _metric(document: object, name: str, forms: Mapping[str, type[schema.Form]]) -> Metric | Scale:
    if not isinstance(document, dict):
        raise InputError(f"{name}: expected an object, not {describe(document)}")
    keys = [key for key in forms if key in document]
    if len(keys) != 1:
        found = some([describe(key) for key in document]) or "no keys"
        raise InputError(
            f"{name}: expected exactly one of the keys {', '.join(map(repr, forms))}; found {found}"
        )
    form = validate(forms[keys[0]], document, name)
    with located(f"{name}.{keys[0]}"):
        match form:
            case schema.EdgesForm():
                return Graph(form.edges)
            case schema.PointsForm():
                return Points(form.points, form.norm, form.resolution)
            case schema.MatrixForm():
                return Matrix(form.labels, form.matrix, form.close)
            case schema.ScaleForm():
                return Scale(form.scale)


def _unnamed(
    metric: Metric, stops: Iterable[str], trips: Iterable[Trip]
) -> Iterator[tuple[str, str]]:
    """Each stop and endpoint that the metric does not name, after its place in the document."""
    known = set(metric.labels)
    yield from ((f"stops[{i}]", stop) for i, stop in enumerate(stops) if stop not in known)
    for i, trip in enumerate(trips):
        if trip.origin not in known:
            yield f"trips[{i}].from", trip.origin
        if trip.destination not in known:
            yield f"trips[{i}].to", trip.destination


def _isolated(instance: Instance) -> Iterator[str]:
    uses = (("walk", instance.walk, instance.trips), ("transit", instance.transit, ()))
    for name, metric, trips in uses:
        if isinstance(metric, Graph):
            unnamed = _unnamed(metric, instance.stops, trips)
            if points := list(dict.fromkeys(quoted(point) for _, point in unnamed)):
                subject = "it is" if len(points) == 1 else "they are"
                yield (
                    f"{name}: no edge names {some(points)}, so {subject} isolated: "
                    "infinitely far from every other point"
                )


def _trip_document(trip: Trip) -> dict[str, object]:
    document: dict[str, object] = {"from": trip.origin, "to": trip.destination}
    if trip.riders != 1:
        document["riders"] = _weight_document(trip.riders)
    return document


def _weight_document(weight: Fraction) -> int | str:
    # Many JSON readers round whole numbers past 2^53.
    return weight.numerator if weight.denominator == 1 and weight < 2**53 else format_number(weight)


def _metric_document(metric: Metric | Scale) -> dict[str, object]:
    document: dict[str, object]
    match metric:
        case Graph():
            document = {"edges": [[p, q, format_number(x)] for p, q, x in metric.edges]}
        case Points():
            points = {p: list(map(format_number, xs)) for p, xs in metric.points}
            document = {"points": points, "norm": metric.norm}
            if metric.resolution is not None:
                document["resolution"] = format_number(metric.resolution)
        case Matrix():
            rows = [list(map(format_number, row)) for row in metric.rows]
            document = {"labels": list(metric.labels), "matrix": rows}
            if metric.close:
                document["close"] = True
        case Scale():
            document = {"scale": format_number(metric.factor)}
    return document


_on_one_line = json.JSONEncoder(ensure_ascii=False).encode


def _layout(value: object, indent: str = "") -> str:
    """JSON text with one trip, edge, point or matrix row to a line."""
    inner = indent + "  "
    if isinstance(value, dict) and any(isinstance(part, list | dict) for part in value.values()):
        lines = (f"{inner}{_on_one_line(key)}: {_layout(v, inner)}" for key, v in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        return "[\n" + ",\n".join(inner + _on_one_line(part) for part in value) + f"\n{indent}]"
    return _on_one_line(value)
