"""What the start of a file shows, in whichever encoding, before any of it is decoded."""

import os
import re
from contextlib import suppress

TRIPLE = re.compile(r"([0-9]{1,15})\s+([0-9]{1,15})\s+([0-9]{1,15})")
"""A line of a p-median file."""


def glance(start: bytes) -> str:
    """Without zeros and marks, ASCII is the same bytes in every encoding that is read."""
    return start.replace(b"\0", b"").decode("ascii", "ignore")


def first_lines(path: str) -> list[str]:
    """Those that are not empty. A pipe can be read only once, so it is left alone."""
    start = b""
    with suppress(OSError), open(path if os.path.isfile(path) else os.devnull, "rb") as file:
        start = file.read(2**16)
    lines = [] if start.startswith(b"PK\x03\x04") else glance(start).splitlines()[:50]
    return list(filter(None, map(str.strip, lines)))


def is_p_median(lines: list[str]) -> bool:
    """Whether the first lines, but for a title, are three whole numbers each."""
    fits = [bool(TRIPLE.fullmatch(line)) for line in lines]
    return fits.count(True) > max(1, len(fits) // 2) or fits == [True]
