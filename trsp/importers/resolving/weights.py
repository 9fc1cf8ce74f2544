"""Which column counts the riders of a row, and which others might."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from trsp.files.messages import quoted, some_quoted
from trsp.importers.decoding.decimals import is_decimal
from trsp.importers.resolving import headings
from trsp.importers.resolving.profiles import Basis, Choice, Profile, Roles, flag
from trsp.importers.settings import COORDINATES, ENDS

SERIAL_ROWS = 10
"""In a shorter table, 1, 2, 3 may well be riders."""

_VAGUE = ("total", "n", "freq", "value")
_YEAR = re.compile(r"(19|20)\d\d(\.0)?")
_LONG_ID = re.compile(r"\d{8,}")
_DEGREES = re.compile(r"\d{1,3}[.,]\d{4,}")


def weight_role(table: Profile, by_id: bool = False) -> dict[str, Choice]:
    """The column of a known heading, or else the one column of numbers that speaks of riders."""
    known = table.choose("weight")
    if "weight" in table.settings.columns:
        return known
    if known and re.search(r"\d", "".join(table.samples[known["weight"].column]) or "0"):
        return known
    # Beside coordinates, a total is more often a fare.
    vague = _VAGUE if by_id else ()
    likely = [
        i for i, x in enumerate(table.titles) if headings.says_riders(x) or headings.key(x) in vague
    ]
    return table.pick("weight", list(filter(table.is_numeric, likely)))


def might_count(table: Profile, roles: Roles) -> tuple[int, ...]:
    """The columns without a role of which neither heading nor values rule out riders."""
    if "weight" in table.settings.columns:
        return ()
    taken, known = {x.column for x in roles.values()}, table.matches("weight")
    return tuple(
        i
        for i, (title, cells) in enumerate(zip(table.titles, table.samples, strict=True))
        if i not in taken
        if i in known or (headings.may_count(title) and table.is_numeric(i))
        if i in known or headings.hints_at_riders(title) or _are_counts(cells)
    )


def _are_counts(cells: Sequence[str]) -> bool:
    """Whether the numbers are anything but years, long ids, serial numbers or coordinates."""
    numbers = list(filter(is_decimal, cells[:200]))
    years, ids, signed = (
        sum(bool(fits(x)) for x in numbers) / max(len(numbers), 1)
        for fits in (_YEAR.fullmatch, _LONG_ID.fullmatch, lambda x: x.startswith("-"))
    )
    return max(years, ids, signed) < 0.9 and not _are_serial(numbers) and not _are_degrees(numbers)


def _are_serial(numbers: Sequence[str]) -> bool:
    whole = [int(x) for x in numbers if x.isdecimal() and len(x) < 20]
    return len(whole) == len(numbers) >= SERIAL_ROWS and all(y == x + 1 for x, y in pairwise(whole))


def _are_degrees(numbers: Sequence[str]) -> bool:
    """A town's coordinates have many decimals, and differ little."""
    fine = [float(x.replace(",", ".")) for x in numbers if _DEGREES.fullmatch(x)]
    return 2 * len(fine) > len(numbers) and 0 < max(fine) - min(fine) < min(1, min(fine) / 20)


def remarks(table: Profile, roles: Roles) -> Iterator[str]:
    """Doubts about the riders of a row. One that is too strong for a warning is a question."""
    if "weight" in roles:
        yield from _subtotals(table, roles)
        title, basis = table.titles[roles["weight"].column], roles["weight"].basis
        is_vague = basis is Basis.HEADING and headings.key(title) in _VAGUE
        if is_vague and any(map(headings.says_money, table.titles)):
            yield f"took {quoted(title)} for the riders: if it is money, give --weight none"
    elif titles := [table.titles[i] for i in might_count(table, roles)]:
        ends = [x for x in (*ENDS, *COORDINATES[::2]) if x in roles]
        if any(roles[x].basis is Basis.VALUES for x in ends):
            # Where no heading is understood, their silence about riders means nothing.
            told = [headings.end_order(table.titles[roles[x].column]) for x in ends] == [-1, 1]
            told = told or any(map(headings.is_understood, table.titles))
            if not told or any(map(headings.hints_at_riders, titles)):
                answers = [flag("weight", x) for x in (*titles[:8], "none")]
                doubt = f"{some_quoted(titles)} might count the riders of a row"
                raise table.question(doubt, answers)
        yield (
            f"every row counts as one rider; if one of its columns of numbers "
            f"({some_quoted(titles)}) counts them, name it with --weight, or give --weight none"
        )


def _subtotals(table: Profile, roles: Roles) -> Iterator[str]:
    """Statistical offices list a row for all modes among those for each."""
    taken = {x.column for x in roles.values()}
    for i, cells in enumerate(map(set, table.samples)):
        totals = sorted(filter(headings.is_total, cells if len(cells) < 50 else ()))
        if i not in taken and 0 < len(totals) < len(cells):
            yield (
                f"rows whose {quoted(table.titles[i])} is {quoted(totals[0])} were counted: "
                "remove them if they add up other rows"
            )
