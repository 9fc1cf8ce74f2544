"""Which column counts a trip's riders."""

import re
from collections.abc import Sequence

from reference.errors import InputError
from trsp.files.messages import quoted, some_quoted
from trsp.importers.decoding.columns import Table
from trsp.importers.decoding.headings import is_total, key, may_count, says_riders
from trsp.importers.decoding.tables import Header


def weight_column(header: Header, by_id: bool) -> int | None:
    """That of a known heading, or else the one column of numbers that speaks of riders."""
    if "weight" in header.options.columns:
        return header.find("weight")
    known = header.find("weight")
    if known is not None and not _has_only_words(header.samples[known]):
        return known
    likely = [
        i
        for i, title in enumerate(header.titles)
        # Beside coordinates, a total is more often a fare.
        if (says_riders(title) or (by_id and key(title) in ("total", "n", "freq", "value")))
        and header.is_numeric(i)
    ]
    if len(likely) > 1:
        raise header.undecided("weight", likely)
    return next(iter(likely), None)


def _has_only_words(cells: Sequence[str]) -> bool:
    return bool(cells) and not re.search(r"\d", "".join(cells))


def might_count(header: Header, table: Table) -> list[str]:
    """The columns of numbers that have no role, and whose headings do not rule out riders."""
    titles = [(i, x) for i, x in enumerate(header.titles) if x not in table.headings.values()]
    known = header.matches("weight")
    return [x for i, x in titles if i in known or (may_count(x) and header.is_numeric(i))]


def note_subtotals(header: Header, table: Table) -> None:
    """Statistical offices list a row for all modes among those for each."""
    for title, cells in zip(header.titles, header.samples, strict=True):
        totals = sorted(filter(is_total, set(cells)))
        if title not in table.headings.values() and 0 < len(totals) < len(set(cells)) < 50:
            table.note(
                f"rows whose {quoted(title)} is {quoted(totals[0])} were counted: "
                "remove them if they add up other rows"
            )


def require_weighted_alike(tables: Sequence[tuple[Table, Sequence[str]]]) -> None:
    """Warns of columns that might count riders. Beside a weighted table, that is an error."""
    weighted = [table for table, _ in tables if "weight" in table.headings]
    for table, counts in tables:
        columns = some_quoted(counts)
        if weighted and "weight" not in table.headings:
            title = weighted[0].headings["weight"]
            contrast = (
                f"{weighted[0].file} is weighted by {quoted(title)}, but each row of {table.file} "
                "counts as one rider"
            )
            if counts:
                raise InputError(
                    f"{contrast}, though it has {columns}: name each file's column with --column "
                    "weight=COLUMN, repeated, and add --column weight=none if some file has none"
                )
            table.notes.append(contrast)
        elif counts:
            table.note(
                f"every row counts as one rider; if one of its columns of numbers "
                f"({columns}) counts them, name it with --weight, and otherwise give --weight none"
            )
