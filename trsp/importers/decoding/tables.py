"""Finding the header of a table, as people and spreadsheets save it, and reading its rows."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from itertools import chain, islice, pairwise, zip_longest

from reference.errors import InputError
from trsp.engine.progress import report
from trsp.files.messages import located, quoted, some, some_quoted
from trsp.importers.decoding.columns import Table
from trsp.importers.decoding.decimals import TRUE_POINT, DecimalMark, is_decimal
from trsp.importers.decoding.headings import ENDS, bare, is_total, key, roles_of
from trsp.importers.decoding.records import DELIMITERS, clean, raw_records, records, trimmed
from trsp.importers.decoding.sheets import Sheet, require_rows
from trsp.importers.decoding.texts import SEPARATOR

HEADER_LINES = 50
"""The header must be among this many first lines that are not empty."""
SAMPLE_ROWS = 1_000
"""What a column holds is judged from this many rows."""
REPEATED_HEADER, COMMENT = "the header is repeated", "it is a comment"

NONE = "none"
"""In place of a heading: no column has the role."""

COORDINATES = tuple(f"{end}-{axis}" for end in ENDS for axis in "xy")


@dataclass(frozen=True)
class TableOptions:
    """What a file cannot always tell about itself. `columns` has the headings typed for a role."""

    encoding: str | None = None
    decimal: DecimalMark | None = None
    sheet: str | None = None
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    sides: Mapping[str, str] = field(default_factory=dict)
    """The side of a matrix that was typed for `origin`, or for `from`."""


def flag_of(role: str) -> str:
    """How to give a column this role."""
    return f"--{role} COLUMN" if role in (*ENDS, "weight") else f"--column {role}=COLUMN"


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    line: int
    delimiter: str
    titles: list[str]
    options: TableOptions

    def typed(self, role: str) -> list[int]:
        """The columns that a flag gives this role: by the very heading, or else by one like it."""
        for text in self.options.columns.get(role, ()):
            for form in (clean, key, bare):
                titles = enumerate(self.titles)
                if form(text) and (found := [i for i, x in titles if form(x) == form(text)]):
                    return found
        return []

    def matches(self, role: str) -> list[int]:
        """The columns that could have this role, best first."""
        if (typed := self.typed(role)) or NONE in self.options.columns.get(role, ()):
            return typed
        ranks = {i: roles_of(x)[role] for i, x in enumerate(self.titles) if role in roles_of(x)}
        return sorted(ranks, key=ranks.__getitem__)

    def has(self, *roles: str) -> bool:
        return all(map(self.matches, roles))

    def find(self, role: str) -> int | None:
        """The column of this role. Raises `InputError` if two are equally good."""
        found = self.matches(role)
        if len(found) > 1:
            first, second = (self.titles[i] for i in found[:2])
            if self.typed(role) or roles_of(first)[role] == roles_of(second)[role]:
                raise self.undecided(role, found[:2])
        return found[0] if found else None

    def undecided(self, role: str, columns: Iterable[int]) -> InputError:
        titles = [quoted(self.titles[i]) for i in columns]
        if len(set(titles)) == 1:
            cause = f"two columns are headed {titles[0]}: rename one"
        else:
            cause = f"any of {some(titles)} could be the {role}: choose with {flag_of(role)}"
        return InputError(f"{self.sheet.name}: line {self.line}: {cause}")

    def lacks(self, text: str) -> str:
        """That a typed heading is not here."""
        close = get_close_matches(text[:100], self.titles, n=1)
        hint = f"did you mean {quoted(close[0])}?" if close else self.listing
        return f"{self.sheet.name}: no column is headed {quoted(text)}; {hint}"

    @property
    def listing(self) -> str:
        return f"its headings are {some_quoted(filter(None, self.titles), 12)}"

    @cached_property
    def samples(self) -> list[list[str]]:
        """Each column's first cells that are not empty."""
        rows: list[list[str]] = []
        with suppress(InputError):
            below = lines_below(self.sheet, self.line)
            rows.extend(x for _, x in islice(records(below, self.delimiter, 0), SAMPLE_ROWS))
        columns = zip_longest(self.titles, *(x for x in rows if x != self.titles), fillvalue="")
        return [[x for x in cells if x] for _, *cells in islice(columns, len(self.titles))]

    def is_numeric(self, column: int) -> bool:
        cells = self.samples[column]
        return 2 * sum(map(is_decimal, cells)) > len(cells)

    @cached_property
    def fit(self) -> int:
        """How many columns of some kind of table it has."""
        if self.has(*COORDINATES):
            return 4
        if all(self.has(end) or self.has(f"{end}-name") for end in ENDS) or self.has("from", "to"):
            return 2 + (self.has("weight") or self.has("cost"))
        return 2 if self.has("x", "y") else int(any(map(self.has, ("id", "name", "geometry"))))


def top_lines(sheet: Sheet) -> list[tuple[int, str]]:
    numbered = enumerate(sheet.contents.lines, sheet.contents.first)
    return list(islice((x for x in numbered if x[1].strip(DELIMITERS + "\n")), HEADER_LINES))


def split(line: str, delimiter: str) -> list[str]:
    """The cells of one line, or none if its quotation marks are not closed."""
    try:
        return [cell for _, cells in records([line], delimiter, 1) for cell in cells]
    except InputError:
        return []


def lines_below(sheet: Sheet, line: int) -> Iterator[str]:
    """With reports of how far reading has come."""
    lines = sheet.contents.lines

    def blocks() -> Iterator[list[str]]:
        done = 0
        for block in lines.blocks:
            report(f"reading {sheet.name}", done, len(lines))
            yield (texts := block.split(SEPARATOR))
            done += len(texts)

    return islice(chain.from_iterable(blocks()), line + 1 - sheet.contents.first, None)


def find_header(sheet: Sheet, options: TableOptions) -> Header:
    """The line that fits a table best or, if none does, the first of the widest."""
    top = top_lines(sheet)
    if not top:
        raise InputError(f"{sheet.name}: the file is empty")
    is_text = sheet.contents.form == "text"
    found = [
        Header(sheet, n, mark, [x.replace(TRUE_POINT, ".") for x in split(line, mark)], options)
        for n, line in (top if is_text else top[:1])
        for mark in (DELIMITERS if is_text else ",")
        if mark in line or mark == ","
    ]
    marked = [header for header in found if header.delimiter != " "]
    best = max(marked, key=lambda x: (x.fit, len(x.titles)))
    # Any title splits at spaces, so they count only as a last resort, and above an equal row.
    widths = {n: len(split(below, " ")) for (n, _), (_, below) in pairwise(top)}
    spaced = [x for x in found if x.delimiter == " " and widths.get(x.line) == len(x.titles)]
    rivals = [x for x in spaced if best.fit < 2 and x.fit > best.fit - (len(best.titles) == 1)]
    return max((x for x in rivals if x.fit), key=lambda x: (x.fit, len(x.titles)), default=best)


def read_rows(
    header: Header, kind: str, required: Mapping[str, int], optional: Mapping[str, int]
) -> Table:
    """The columns at these positions, under their roles. Every row is accounted for."""
    sheet, positions = header.sheet, {**optional, **required}
    table = Table(sheet.name, kind, delimiter=header.delimiter, decimal=header.options.decimal)
    table.titles = header.titles
    table.headings = {role: header.titles[i] for role, i in positions.items()}
    for role, i in required.items():
        if not header.typed(role) and role not in ("weight", "id"):
            for other in [j for j in header.matches(role) if j != i][:1]:
                table.note(
                    f"used the column {quoted(header.titles[i])}, not "
                    f"{quoted(header.titles[other])}; {flag_of(role)} names another"
                )
    if "geometry" in positions and sheet.contents.form == "layer":
        table.crs = sheet.contents.crs
    last = max([*required.values(), *(optional.get(axis, 0) for axis in "xy")])
    with located(sheet.name):
        require_rows(len(sheet.contents.lines) - header.line)
        table.fill(_fitting_records(table, header, required.values(), last), positions)
    table.drop_empty(required)
    note_encoding(table, sheet)
    return table


def note_encoding(table: Table, sheet: Sheet) -> None:
    blocks = (block for cells in table.columns.values() for block in cells.blocks)
    if sheet.contents.guessed and not all(map(str.isascii, blocks)):
        table.note(
            "not UTF-8, so it was read as Windows-1252; if names look wrong, give --encoding"
        )


def _fitting_records(
    table: Table, header: Header, required: Iterable[int], last: int
) -> Iterator[tuple[int, list[str]]]:
    titles, width = header.titles, len(header.titles)
    below = lines_below(header.sheet, header.line)
    for line, cells in raw_records(below, header.delimiter, header.line + 1):
        first = clean(cells[0])
        if first == titles[0] and list(map(clean, trimmed(cells[:]))) == titles:
            table.skip(line, REPEATED_HEADER)
        elif len(cells) < width and len(cells) <= max(last, 1) and first.startswith("#"):
            table.skip(line, COMMENT)
        elif len(cells) > width and len(trimmed(cells)) > width:
            table.skip(line, "there are more cells than headings", clean(cells[-1]), table.rider)
        elif "" in cells and _is_footer(first, cells, required):
            table.skip(line, "it is a total")
        else:
            yield line, cells


def _is_footer(first: str, cells: list[str], required: Iterable[int]) -> bool:
    return any(i >= len(cells) or not cells[i] for i in required) and is_total(first)
