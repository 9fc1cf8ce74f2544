"""What `trsp` raises and warns of, besides `reference.errors`."""

from typing import TYPE_CHECKING

from reference.audits import Witness
from reference.errors import TooLargeError
from reference.numbers import Number

if TYPE_CHECKING:
    from trsp.values.solution import Solution


class InputWarning(UserWarning):
    """The input is valid, but probably not what was meant."""


class UndecidedError(TooLargeError):
    """An audit ran out of time. Its ratio is from `lower`, which `witness` attains, to `upper`."""

    def __init__(self, message: str, lower: Number, upper: Number, witness: Witness | None) -> None:
        super().__init__(message, lower, upper, witness)
        self.lower, self.upper, self.witness = lower, upper, witness

    def __str__(self) -> str:
        return str(self.args[0])


class UnfinishedError(TooLargeError):
    """A run ran out of time. Its `solution` has the moves made by then, and no guarantees."""

    def __init__(self, message: str, solution: "Solution") -> None:
        super().__init__(message, solution)
        self.solution = solution

    def __str__(self) -> str:
        return str(self.args[0])
