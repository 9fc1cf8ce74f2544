"""Tables with one trip to a row, and the coordinates of its two ends."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from itertools import islice

from reference.errors import InputError, TooLargeError
from trsp.files.messages import located, quoted
from trsp.files.text import read_bytes
from trsp.importers.decimals import is_decimal
from trsp.importers.records import DELIMITERS, records
from trsp.importers.settings import Settings
from trsp.importers.tables import (
    HEADER_LINES,
    MAX_ROWS,
    Layout,
    NoHeaderError,
    Row,
    Table,
    parse_table,
    table_lines,
)

EAST = ("longitude", "lon", "lng", "long", "x", "easting")
NORTH = ("latitude", "lat", "y", "northing")
COORDINATES = ("origin x", "origin y", "destination x", "destination y")

_ENDS = {
    "origin": ("origin", "start", "pickup", "from", "start_station", "from_station", "orig", "o"),
    "destination": (
        "destination",
        "end",
        "dropoff",
        "to",
        "end_station",
        "to_station",
        "dest",
        "d",
    ),
}
_WEIGHTS = ("riders", "demand", "trips", "weight", "flow", "count")


def _headings(end: str, parts: tuple[str, ...]) -> tuple[str, ...]:
    number = "1" if end == "origin" else "2"
    return tuple(
        heading
        for part in parts
        for heading in (
            *(name for word in _ENDS[end] for name in (f"{word}_{part}", f"{part}_{word}")),
            part + number,
        )
    )


def trip_layout(settings: Settings) -> Layout:
    columns, optional = {}, {}
    for end, given in (("origin", settings.origin), ("destination", settings.destination)):
        columns[f"{end} x"] = given[:1] if given else _headings(end, EAST)
        columns[f"{end} y"] = given[1:] if given else _headings(end, NORTH)
        optional[end] = _headings(end, ("name", "id"))
    if settings.weight is None:
        optional["weight"] = _WEIGHTS
    elif settings.weight != "none":
        columns["weight"] = (settings.weight,)
    return Layout("trip", columns, optional)


def read_trips(
    path: str, settings: Settings
) -> tuple[Table, list[tuple[Row, list[float], Fraction]]]:
    """The table, and each usable row with its four coordinates and its weight."""
    layout = trip_layout(settings)
    numbered = {
        column: int(name) - 1
        for column, (name, *_) in layout.columns.items()
        if name.isdecimal() and len(name) < 10
    }
    if numbered:
        if len(numbered) < len(layout.columns) or min(numbered.values()) < 0:
            raise InputError(
                "give --origin, --destination and --weight all by heading, or all by number from 1"
            )
        table = _by_number(path, layout, numbered, settings)
    else:
        table = _by_heading(path, layout, settings)
    weights = _weights(table, settings)
    table.rows = [row for row in table.rows if row.line in weights]
    rows = [(row, xs, weights[row.line]) for row, xs in table.floats(COORDINATES)]
    if not rows:
        raise table.unusable()
    return table, rows


def _by_heading(path: str, layout: Layout, settings: Settings) -> Table:
    try:
        return parse_table(path, read_bytes(path), [layout], settings.table)
    except NoHeaderError as error:
        if "the file is empty" in str(error):
            raise
        raise InputError(
            f"{error}. Name the columns with --origin LON,LAT and --destination LON,LAT: by "
            "heading or, if there is no header, by number, as in --origin 2,3 --destination 4,5. "
            "A network needs its node, link and demand tables together"
        ) from None


def _by_number(path: str, layout: Layout, columns: Mapping[str, int], settings: Settings) -> Table:
    lines, _, notes = table_lines(path, read_bytes(path), settings.table)
    if len(lines) > MAX_ROWS:
        raise TooLargeError(f"{path}: there are more lines than the limit of {MAX_ROWS:,}")
    top = list(islice(((n, x) for n, x in enumerate(lines) if x.strip()), HEADER_LINES))
    fits = {d: [(n, w) for n, x in top if (w := _width(x, d, columns))] for d in ";\t|, "}
    delimiter = max(fits, key=lambda d: len(fits[d]))
    if not fits[delimiter]:
        wanted = ", ".join(str(i + 1) for i in columns.values())
        raise InputError(
            f"{path}: none of the first rows has numbers in the columns {wanted}: "
            "check --origin, --destination and --weight, which count from 1"
        )
    first = fits[delimiter][0][0]
    width = Counter(w for _, w in fits[delimiter]).most_common(1)[0][0]
    table = Table(path, layout, notes=notes, delimiter=delimiter, decimal=settings.table.decimal)
    table.headings = {column: str(i + 1) for column, i in columns.items()}
    for n, line in enumerate(lines[:first], 1):
        if line.strip(DELIMITERS + '"\n'):
            table.skip(n, "it is a title, a header or no trip", line.strip())
    with located(path):
        for n, cells in records(lines[first:], delimiter, first + 1):
            # A decimal comma among commas, or an empty cell among spaces, shifts the columns.
            if len(cells) <= max(columns.values()) or (delimiter == " " and len(cells) < width):
                table.skip(n, "there are too few cells")
            elif (
                lines[n - 1].count(delimiter) > lines[first].count(delimiter) and len(cells) > width
            ):
                table.skip(n, "there are more cells than in the other rows")
            else:
                table.rows.append(Row(n, {column: cells[i] for column, i in columns.items()}))
    return table


def _width(line: str, delimiter: str, columns: Mapping[str, int]) -> int:
    """The number of cells in a line that has a number in each of the columns, or else 0."""
    try:
        cells = [cell for _, row in records([line], delimiter, 1) for cell in row]
    except InputError:
        return 0
    return len(cells) * all(i < len(cells) and is_decimal(cells[i]) for i in columns.values())


def _weights(table: Table, settings: Settings) -> dict[int, Fraction]:
    if "weight" not in table.headings:
        return dict.fromkeys((row.line for row in table.rows), Fraction(1))
    if settings.weight is None:
        table.notes.append(
            f"{table.file}: trips are weighted by the column {quoted(table.headings['weight'])}; "
            "--weight names another, or 'none'"
        )
    weights = {}
    for row, weight in table.numbers("weight"):
        if weight > 0:
            weights[row.line] = weight
        else:
            table.skip(row.line, "the weight is not positive", row.cells["weight"])
    return weights
