"""What an import made, and everything that it left out or had to decide."""

from dataclasses import dataclass

from reference.instance import Instance
from trsp.files.geography import Geography


@dataclass(frozen=True)
class SkippedRow:
    """A row that is not part of the instance. `reason` is its kind, and `value` the culprit."""

    file: str
    line: int
    reason: str
    value: str | None = None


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
    sources: tuple[str, ...]
    skipped: tuple[SkippedRow, ...]
    notes: tuple[str, ...]
    geography: Geography | None = None
    repairs: tuple[Repair, ...] = ()
    centre: tuple[float, float] | None = None
    """The longitude and latitude of the middle of the trips."""
