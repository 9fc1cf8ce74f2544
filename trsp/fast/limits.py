"""When the fast engine does not apply. Loads no numerical library."""

LARGEST = 2**62
"""Every whole number that the engine forms is below this, so a sum of two still fits 64 bits."""

MAX_TABLE = 2 * 10**9
"""The most distances that the engine will hold."""


class NotApplicableError(Exception):
    """The fast engine cannot do this exactly. The message says why."""


def require_fits(value: int, what: str) -> None:
    if value >= LARGEST:
        raise NotApplicableError(f"{what} would overflow 64 bits")
