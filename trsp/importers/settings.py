"""The choices of an import. Each field is the flag of the same name."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from reference.errors import InputError
from reference.numbers import Number
from trsp.importers.tables import TableOptions


@dataclass(frozen=True)
class Settings:
    k: int | None = None
    table: TableOptions = field(default_factory=TableOptions)
    origin: tuple[str, str] | None = None
    destination: tuple[str, str] | None = None
    weight: str | None = None
    crs: str | None = None
    swap_axes: bool = False
    within: Fraction | None = None
    distance: Literal["straight", "grid"] | None = None
    streets: str | None = None
    candidates: str | None = None
    candidates_crs: str | None = None
    link_cost: Literal["time", "length"] | None = None
    through_zones: bool = False
    transit_scale: Number | None = None
    transit_speed: Fraction | None = None
    walk_speed: Fraction | None = None
    transit_matrix: str | None = None
    transit_unit: Literal["seconds", "minutes"] | None = None
    sample: int | None = None
    seed: int = 0

    @property
    def budget(self) -> int:
        if self.k is None:
            raise InputError("--k is missing: give the most stops that may open")
        return self.k

    @property
    def candidates_file(self) -> str | None:
        return None if self.candidates in ("endpoints", "nodes") else self.candidates

    @property
    def names_transit(self) -> bool:
        return (self.transit_scale, self.transit_speed, self.transit_matrix) != (None, None, None)

    def refuse(self, fields: tuple[str, ...], kind: str) -> None:
        """Raise `InputError` if a flag was given that would have no effect on `kind`."""
        for name in fields:
            if (value := getattr(self, name)) is not None and value is not False:
                raise InputError(f"--{name.replace('_', '-')} does not apply to {kind}")
