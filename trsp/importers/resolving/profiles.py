"""The evidence that one table gives by itself: the flags, its layout, its values and headings."""

import re
import shlex
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

from reference.errors import InputError
from trsp.files.messages import quoted, some_quoted
from trsp.importers.decoding import geometry
from trsp.importers.decoding.decimals import DURATION, is_decimal
from trsp.importers.decoding.sheets import Sheet
from trsp.importers.decoding.tables import DELIMITERS, Header, clean, split, top_lines
from trsp.importers.resolving.headings import bare, key, roles_of
from trsp.importers.resolving.table_layouts import LAYOUTS, Layout
from trsp.importers.settings import COORDINATES, ENDS, Settings


class Basis(Enum):
    """Why a column has its role."""

    FLAG = auto()
    LAYOUT = auto()
    VALUES = auto()
    HEADING = auto()
    """A known one, against which the values do not speak."""


@dataclass(frozen=True)
class Choice:
    """The column of a role, and the others that could have had it, best first."""

    column: int
    basis: Basis
    rivals: tuple[int, ...] = ()


Roles = Mapping[str, Choice]


def flag(role: str, title: str) -> str:
    """What to type so that this column has the role."""
    is_short = role == "weight" or (role in ENDS and "," not in title)
    return f"--{role} {shlex.quote(title)}" if is_short else f"--column {role}={shlex.quote(title)}"


@dataclass(frozen=True, eq=False)
class Profile(Header):
    settings: Settings

    @cached_property
    def layout(self) -> Layout | None:
        keys = set(map(key, self.titles))
        return next((x for x in LAYOUTS if keys.issuperset(map(key, x.marks.split()))), None)

    def typed(self, role: str) -> list[int]:
        """The columns that a flag gives this role: by the very heading, or else by one like it."""
        return self._headed(self.settings.columns.get(role, ()))

    def _headed(self, texts: Sequence[str]) -> list[int]:
        for form in (clean, key, bare):
            for text in filter(None, map(form, texts)):
                if found := [i for i, title in enumerate(self.titles) if form(title) == text]:
                    return found
        return []

    def _options(self, role: str) -> tuple[list[int], Basis]:
        if (typed := self.typed(role)) or self.settings.omits(role):
            return typed, Basis.FLAG
        if self.layout and (known := self._headed(self.layout.roles.get(role, "").split())):
            return known, Basis.LAYOUT
        ranks = {i: roles_of(x)[role] for i, x in enumerate(self.titles) if role in roles_of(x)}
        return sorted(ranks, key=ranks.__getitem__), Basis.HEADING

    def matches(self, role: str) -> list[int]:
        """The columns that could have this role, best first."""
        return self._options(role)[0]

    def has(self, *roles: str) -> bool:
        return all(map(self.matches, roles))

    def choose(
        self, *roles: str, needed: bool = True, vetoed: Collection[int] = ()
    ) -> dict[str, Choice]:
        """Those of the roles that have a best column. A tie is an error if they are `needed`."""
        chosen: dict[str, Choice] = {}
        for role in roles:
            found, basis = self._options(role)
            found = [i for i in found if basis is Basis.FLAG or i not in vetoed]
            if needed or basis is Basis.FLAG or len(self._tied(role, found, basis)) == 1:
                chosen |= self.pick(role, found, basis)
        return chosen

    def pick(
        self, role: str, columns: Sequence[int], basis: Basis = Basis.HEADING
    ) -> dict[str, Choice]:
        """The role for the first of the columns, if there are any. A tie is an error."""
        if len(tied := self._tied(role, columns, basis)) > 1:
            raise self.undecided(role, tied)
        return {role: Choice(columns[0], basis, tuple(columns[1:]))} if columns else {}

    def _tied(self, role: str, columns: Sequence[int], basis: Basis) -> list[int]:
        """Those that are as good as the first. Only known headings have an order."""
        ranks = {i: basis is Basis.HEADING and roles_of(self.titles[i]).get(role) for i in columns}
        return [i for i in columns if ranks[i] == ranks[columns[0]]]

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.sheet.name}: {cause}")

    def question(self, doubt: str, answers: Iterable[str]) -> InputError:
        """The refusal of a table that has several readings. Each answer is the flags for one."""
        return self.fault(f"{doubt}: choose with {' or '.join(answers)}")

    def undecided(self, role: str, columns: Iterable[int]) -> InputError:
        titles, line = list(dict.fromkeys(self.titles[i] for i in columns)), f"line {self.line}"
        if len(titles) == 1:
            return self.fault(f"{line}: two columns are headed {quoted(titles[0])}: rename one")
        doubt = f"{line}: any of {some_quoted(titles)} could be the {role}"
        return self.question(doubt, (flag(role, x) for x in titles[:5]))

    def lacks(self, text: str) -> InputError:
        close = get_close_matches(text[:100], self.titles, n=1)
        hint = f"did you mean {quoted(close[0])}?" if close else self.listing
        return self.fault(f"no column is headed {quoted(text)}; {hint}")

    @property
    def listing(self) -> str:
        return f"its headings are {some_quoted(filter(None, self.titles), 12)}"

    def is_numeric(self, column: int) -> bool:
        return most(is_decimal, self.samples[column])

    def is_clock(self, column: int) -> bool:
        return most(DURATION.fullmatch, self.samples[column])

    @cached_property
    def fractional(self) -> list[int]:
        """The columns of numbers that are not all whole."""
        numeric = filter(self.is_numeric, range(len(self.titles)))
        return [i for i in numeric if any(re.search(r"[.,]0*[1-9]", x) for x in self.samples[i])]

    def shape(self, column: int) -> str | None:
        """`point`, `linestring` or `polygon`, if the column holds geometries."""
        cells = self.samples[column]
        return geometry.kind_of(cells if column == self.shapes else cells[:20])

    @cached_property
    def shapes(self) -> int | None:
        """The column of a layer's geometry, or the first that holds WKT."""
        if self.typed("geometry") or self.settings.omits("geometry"):
            return next((x.column for x in self.choose("geometry").values()), None)
        if self.sheet.contents.form == "layer":
            return len(self.titles) - 1
        return next((i for i, x in enumerate(self.samples) if geometry.kind_of(x[:20])), None)

    @cached_property
    def has_positions(self) -> bool:
        return self.has("x", "y") or (
            self.shapes is not None and self.shape(self.shapes) != "linestring"
        )

    @property
    def lists_places(self) -> bool:
        return self.has("id") or self.has("name") or self.has_positions

    @cached_property
    def fit(self) -> int:
        """How many columns of some kind of table it has."""
        if self.has(*COORDINATES) or (self.layout and self.layout.kind):
            return 4
        if all(self.has(end) or self.has(f"{end}-name") for end in ENDS) or self.has("from", "to"):
            return 2 + (self.has("weight") or self.has("cost"))
        return 2 if self.has("x", "y") else int(any(map(self.has, ("id", "name", "geometry"))))


def most(fits: Callable[[str], object], cells: Sequence[str]) -> bool:
    """Judged from up to 200 of the cells, evenly spread."""
    cells = cells[:: len(cells) // 200 + 1]
    return 2 * sum(bool(fits(cell)) for cell in cells) > len(cells)


def profile_of(sheet: Sheet, settings: Settings) -> Profile:
    """The header is the line that fits a table best or, if none does, the first of the widest."""
    if not (top := top_lines(sheet)):
        raise InputError(f"{sheet.name}: the file is empty")
    lines, marks = (top, DELIMITERS) if sheet.contents.form == "text" else (top[:1], ",")
    found = [
        Profile(sheet, n, mark, split(line, mark), settings)
        for n, line in lines
        for mark in marks
        if mark in line or mark == ","
    ]
    full = {(x.delimiter, len(x.titles)): x.line for x in reversed(found) if all(x.titles)}
    below = [x for x in found if full.get((x.delimiter, len(x.titles)), x.line) < x.line]
    marked = [x for x in found if x.delimiter != " " and (x not in below or _outranks(x))]
    best = max(marked, key=lambda x: (x.fit, len(x.titles)))
    # Any title splits at spaces, so they count only as a last resort, and above an equal row.
    widths = {n: len(split(below, " ")) for (n, _), (_, below) in pairwise(top)}
    spaced = [x for x in found if x.delimiter == " " and widths.get(x.line) == len(x.titles)]
    rivals = [x for x in spaced if best.fit < 2 and x.fit > best.fit - (len(best.titles) == 1)]
    # One known word, as `#` is in a comment, does not outweigh a line of unknown headings.
    least = 2 if best.titles[1:] and not any(x[:1].isdigit() for x in best.titles) else 1
    fitting = (x for x in rivals if x.fit >= least)
    return max(fitting, key=lambda x: (x.fit, len(x.titles)), default=best)


def _outranks(line: Profile) -> bool:
    """Whether it may be the header below a full line. In a row, `H` or `no` is only a value."""
    words = any(len(title) > 1 and roles_of(title) for title in line.titles)
    told = line.layout or any(map(line.typed, line.settings.columns))
    return bool(told) or (words and (line.fit > 1 or not any(map(is_decimal, line.titles))))


class Unheaded(Profile):
    """A table whose columns were given by number. Any line above its first row is a title."""


def numbered(settings: Settings) -> dict[str, int]:
    """The position of each role, if the ends are given by number."""
    given = {x: texts[0] for x in (*ENDS, *COORDINATES, "weight") if (texts := settings.typed(x))}
    ends = given.keys() - {"weight"}
    if not any(given[end].isdecimal() for end in ends):
        return {}
    whole = ends in (set(ENDS), set(COORDINATES))
    if not whole or not all(x.isdecimal() and len(x) < 10 and int(x) for x in given.values()):
        raise InputError(
            "give --origin, --destination and --weight all by heading, or all by number from 1"
        )
    return {role: int(text) - 1 for role, text in given.items()}


def unheaded(sheet: Sheet, settings: Settings) -> Unheaded:
    """The table from the first row that has numbers where they belong."""
    columns, top = numbered(settings), top_lines(sheet)

    def fits(cells: list[str]) -> bool:
        pairs = columns.items()
        return all(i < len(cells) and (role in ENDS or is_decimal(cells[i])) for role, i in pairs)

    # Line 0 is the header of a frame or a layer, whose headings may well be numbers.
    rows = {mark: [(n, x) for n, x in top if n and fits(split(x, mark))] for mark in ";\t|, "}
    if not rows[mark := max(rows, key=lambda x: len(rows[x]))]:
        wanted = ", ".join(str(i + 1) for i in columns.values())
        raise InputError(
            f"{sheet.name}: none of the first rows has numbers in the columns {wanted}: "
            "check --origin, --destination and --weight, which count from 1"
        )
    first, line = rows[mark][0]
    ((width, _),) = Counter(len(split(x, mark)) for _, x in rows[mark]).most_common(1)
    # Empty cells at the end of the first row count too.
    width = (
        width if mark == " " else max(width, len(split(f"{line.rstrip(chr(10))}{mark}.", mark)) - 1)
    )
    above = next((split(x, mark) for n, x in reversed(top) if n < first), [])
    titles = [above[i] if i < len(above) else str(i + 1) for i in range(width)]
    return Unheaded(sheet, first - 1, mark, titles, settings)
