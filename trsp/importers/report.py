"""What an import made, and everything that it left out or had to decide."""

from dataclasses import dataclass

from reference.instance import Instance


@dataclass(frozen=True)
class SkippedRow:
    """A row that is not part of the instance. `reason` is its kind, and `value` the culprit."""

    file: str
    line: int
    reason: str
    value: str | None = None


@dataclass(frozen=True)
class Imported:
    """An instance, the files that it came from, and what a user should know about it."""

    instance: Instance
    sources: tuple[str, ...]
    skipped: tuple[SkippedRow, ...]
    notes: tuple[str, ...]
