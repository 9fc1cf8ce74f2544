"""What an import made, and everything that it left out or had to decide."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from reference.instance import Instance
from reference.number_text import format_decimal
from trsp.files.geography import Geography
from trsp.files.instances import save
from trsp.files.messages import counted, quoted, some, some_quoted
from trsp.files.text import FilePath
from trsp.values.sums import headcount

SQUARE = ROWS, COLUMNS, CELLS = "(rows)", "(columns)", "(cells)"
"""In place of the headings of a matrix."""


@dataclass(frozen=True)
class SkippedRow:
    """A row that is not part of the instance. `reason` is its kind, and `value` the culprit."""

    file: str
    line: int
    reason: str
    value: str | None = None
    riders: Fraction | None = None
    """Those that were lost with it, if it is a trip and they are known."""


@dataclass(frozen=True)
class TableSummary:
    """What a table's rows were taken for, the column of each role, and the other columns."""

    file: str
    kind: str
    columns: Mapping[str, str]
    unused: tuple[str, ...]

    def __str__(self) -> str:
        if set(sides := list(self.columns.values())) == set(SQUARE):
            way = "row to column" if sides[0] == ROWS else "column to row"
            return f"{self.file}: a matrix of {self.kind}s, from {way}"
        roles = [f"{role} = {quoted(title)}" for role, title in self.columns.items()]
        if self.kind == "trip" and not {"weight", "rider"} & set(self.columns):
            roles.append("one rider a row")
        rest = f"; not used: {some_quoted(self.unused, 8)}" if self.unused else ""
        return f"{self.file}: {self.kind}s, with {', '.join(roles)}{rest}"


@dataclass(frozen=True)
class Repair:
    """How far some directed distances moved on becoming a metric.

    Of the pairs compared, `connected` had no distance before. `mean` and `largest` are changes
    relative to the distance given, over the pairs for which that was finite and positive.
    """

    what: str
    rule: str
    pairs: int
    shortened: int
    lengthened: int
    connected: int
    mean: float
    largest: float

    def __str__(self) -> str:
        connected = f", {self.connected:,} had no path" if self.connected else ""
        return (
            f"made {self.what} a metric ({self.rule}): of {self.pairs:,} directed distances, "
            f"{self.shortened:,} fell and {self.lengthened:,} rose{connected}; the change is "
            f"{self.mean:.2%} on average and {self.largest:.2%} at most"
        )


@dataclass(frozen=True)
class Imported:
    """An instance, the files that it came from, and what a user should know about it."""

    instance: Instance
    sources: tuple[str, ...] = ()
    skipped: tuple[SkippedRow, ...] = ()
    notes: tuple[str, ...] = ()
    geography: Geography | None = None
    repairs: tuple[Repair, ...] = ()
    centre: tuple[float, float] | None = None
    """The longitude and latitude of the middle of the trips."""
    ids: Mapping[str, str] = field(default_factory=dict)
    """The id that a point had in its source, if any point is not named by its id."""
    tables: tuple[TableSummary, ...] = ()
    unit: str | None = None
    """That of all costs, such as `metres`, if it is known."""
    walking: str = ""
    riding: str = ""
    usable_riders: Fraction | None = None
    """Those of all rows that were not skipped, if the instance holds only a sample of them."""
    zoning: str = ""
    """Where trips start and end within their zones, if they have any."""
    groups: Mapping[str, Mapping[tuple[str, str], Fraction]] = field(default_factory=dict)
    """For each value in the trips' `segment` column, its riders by origin and destination."""
    lines: tuple[tuple[str, ...], ...] = ()
    """The candidates in the orders in which the chosen routes call at them."""

    @cached_property
    def lost_riders(self) -> Fraction:
        return headcount(row.riders for row in self.skipped if row.riders)

    @property
    def lost_share(self) -> Fraction:
        kept = self.usable_riders or self.instance.riders
        if self.instance.by_rider:
            kept = headcount(trip.riders * trip.frequency for trip in self.instance.trips)
        return self.lost_riders / (self.lost_riders + kept)

    def loss(self, lost: Fraction) -> str:
        """Some of the `lost_riders` in words. Where riders have ids, rows count journeys."""
        share = lost * self.lost_share / self.lost_riders
        percent = "under 0.1%" if share < 0.001 else f"{float(share):.1%}".replace(".0%", "%")
        noun = "journey" if self.instance.by_rider else "rider"
        return f"{counted(lost, noun, format_decimal)} ({percent})"

    @property
    def warnings(self) -> list[str]:
        changed = [str(x) for x in self.repairs if x.shortened or x.lengthened or x.connected]
        return [*self._skipped_lines(), *self.notes, *changed]

    def save(self, path: FilePath) -> None:
        """Write the instance file, with its geography and ids."""
        save(self.instance, path, geography=self.geography, ids=self.ids)

    def _skipped_lines(self) -> Iterator[str]:
        groups: dict[tuple[str, str], list[SkippedRow]] = {}
        for row in self.skipped:
            groups.setdefault((row.file, row.reason), []).append(row)
        for (file, reason), rows in groups.items():
            lines = [f"line {x.line}" + (f" ({quoted(x.value)})" if x.value else "") for x in rows]
            riders = headcount(row.riders for row in rows if row.riders)
            loss = f"; that loses {self.loss(riders)}" if riders else ""
            yield f"{file}: skipped {counted(len(rows), 'row')} where {reason}: {some(lines)}{loss}"
