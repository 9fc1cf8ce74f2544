"""Joining the ids in one table to the places in others."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trsp.files.messages import quoted, some, some_quoted
from trsp.files.names import Index, loose
from trsp.importers.decoding.columns import Table
from trsp.importers.decoding.headings import is_total, key, roles_of
from trsp.importers.sources.place_tables import PlaceTable, is_name
from trsp.importers.sources.trip_tables import TripTable, key_roles

UNKNOWN, AMBIGUOUS = -1, -2

_TRIED = 2_000


@dataclass(frozen=True)
class Join:
    """The column of places that some cells refer to, and the row that each cell means."""

    title: str
    rows: list[int]
    notes: list[str]


def join(cells: Sequence[str], heading: str, places: PlaceTable) -> Join | None:
    """`cells` all differ, and stand under `heading`. None if no column fits them."""
    if not (ranked := _ranked(cells, heading, places)):
        return None
    (title, *rivals), notes, file = ranked, [], places.table.file
    rows, shared, respelled = _rows(cells, title, places)
    for rival in rivals:
        other = _rows(cells, rival, places)[0]
        differ = any(p != q for p, q in zip(rows, other, strict=True) if min(p, q) >= 0)
        if (differ or _found(other) > _found(rows)) and 10 * _found(other) >= 9 * _found(rows):
            if title not in places.table.headings.values() and not _hinted(title, heading):
                raise places.header.undecided("id", map(places.header.titles.index, (title, rival)))
            notes.append(
                f"{file}: {quoted(heading)} was joined to the column {quoted(title)}, though "
                f"{quoted(rival)} fits too; --column id=COLUMN chooses"
            )
            break
    if shared:
        notes.append(
            f"{file}: where several rows have the same {quoted(title)}, it means the largest or "
            f"the most central of them: {some_quoted(shared)}"
        )
    if respelled:
        notes.append(f"{file}: matched ids that are written differently: {some(respelled)}")
    return Join(title, rows, notes)


def _found(rows: Sequence[int]) -> int:
    return sum(row != UNKNOWN for row in rows)


def _hinted(title: str, heading: str) -> bool:
    """As `zone_id` is by `o_zone_id`."""
    return len(key(title)) > len("id") and key(heading).endswith(key(title))


def _ranked(cells: Sequence[str], heading: str, places: PlaceTable) -> list[str]:
    """The best column, and those that could be meant in its place."""
    tried = {loose(cell) for cell in cells[:_TRIED] if cell}
    headings, typed = places.table.headings, places.header.typed("id")
    own = [headings[role] for role in ("id", "name") if role in headings]
    counts, plain = {}, set[str]()
    for title, texts in places.texts.items():
        if typed and title not in own:
            continue
        keys = {loose(text) for text in {*texts, *(places.stations if title in own[:1] else ())}}
        count, known = len(tried & keys), title in own or _hinted(title, heading)
        # Counts and row numbers share small numbers with ids by chance.
        is_key = "id" in roles_of(title) or 2 * len(keys) > len(texts)
        if not known and (not is_key or 2 * count < len(tried)):
            continue
        if not known and "id" not in roles_of(title) and _numbers_rows(texts):
            plain.add(title)
        counts[title] = count
    most = max((n for title, n in counts.items() if title not in plain), default=0)
    fitting = [x for x, n in counts.items() if n and not (most and x in plain)]
    hinted = sorted((x for x in fitting if _hinted(x, heading)), key=len, reverse=True)
    if hinted and not typed:
        return [hinted[0], *(x for x in fitting if counts[x] > counts[hinted[0]])]
    usual = [x for x in own if x in fitting and 2 * counts[x] >= most]
    by_count = sorted(fitting, key=counts.__getitem__, reverse=True)
    return list(dict.fromkeys([*usual[:1], *by_count]))[: 1 if typed else None]


def _numbers_rows(texts: Sequence[str]) -> bool:
    return any(all(x == str(i) for i, x in enumerate(texts, start)) for start in (0, 1))


def _rows(
    cells: Sequence[str], title: str, places: PlaceTable
) -> tuple[list[int], list[str], list[str]]:
    """The row of each cell, the keys that several rows share, and the cells that fit loosely."""
    texts = places.texts[title]
    by_key = Index((text, i) for i, text in enumerate(texts))
    aliases = places.stations.items() if title == places.table.headings.get("id") else ()
    by_alias = Index((x, i) for x, station in aliases for i in by_key.exact.get(station, ()))
    rows, shared, respelled = [], [], []
    for cell in cells:
        exact = by_key.exact.get(cell) or by_alias.exact.get(cell)
        found = exact or (cell and (by_key.find(cell) or by_alias.find(cell))) or []
        keys = {texts[i] for i in found}
        if not found:
            rows.append(UNKNOWN)
        elif len(keys) > 1 or (len(found) > 1 and _are_namesakes(title, found, places)):
            rows.append(AMBIGUOUS)
        else:
            rows.append(representative(found, places))
            shared += [texts[found[0]]] * (len(found) > 1)
            respelled += [f"{quoted(cell)} to {quoted(texts[found[0]])}"] * (not exact)
    return rows, shared, respelled


def _are_namesakes(title: str, rows: list[int], places: PlaceTable) -> bool:
    """Whether different points share a name. The polygons of one zone do too."""
    if not is_name(title) or places.areas[rows].any():
        return False
    return places.pairs is None or bool(np.ptp(places.pairs[rows], axis=0).any())


def representative(rows: list[int], places: PlaceTable) -> int:
    """The largest polygon, or the point nearest to the middle of all, or else the first row."""
    if len(rows) == 1 or places.pairs is None:
        return rows[0]
    if places.areas[rows].any():
        return rows[int(np.nan_to_num(places.areas[rows]).argmax())]
    pairs: NDArray[np.float64] = np.clip(np.nan_to_num(places.pairs[rows]), -1e15, 1e15)
    spread = np.hypot(*(pairs - pairs.mean(axis=0)).T)
    return rows[0] if len(rows) == 2 else rows[int(spread.argmin())]


def joined(own: TripTable, listed: Sequence[PlaceTable], noun: str) -> NDArray[np.int64]:
    """For each end, the number of its place among all that are listed, or else a negative one.

    A row is skipped and dropped if an end has neither a place nor coordinates.
    """
    table = own.table
    tries = [(roles, *_join(table, roles, listed)) for roles in key_roles(table.columns)]
    if not tries:
        return np.full(2 * len(table.lines), UNKNOWN)
    counts = [int((x[1] >= 0).sum()) for x in tries]
    roles, found, joins = tries[2 * counts[0] < counts[-1]]
    for places, title, notes in joins:
        table.notes += notes
        places.use(title, is_node=noun == "node")
    nowhere = found < 0
    if own.pairs is not None:
        nowhere &= np.isnan(own.pairs).any(axis=1).reshape(-1, 2)
    lost = np.flatnonzero(nowhere.any(axis=1)).tolist()
    for i in lost:
        side = int(nowhere[i].argmax())
        if any(is_total(table.columns[roles[j]][i]) for j in (0, 1) if nowhere[i, j]):
            table.skip(table.lines[i], "it is a total")
        elif not (cell := table.columns[roles[side]][i]):
            table.lose(i, f"the {quoted(table.headings[roles[side]])} cell is empty")
        elif found[i, side] == AMBIGUOUS:
            table.lose(i, f"an end fits several {noun}s", cell)
        else:
            table.lose(i, f"a {noun} is not in the {noun} table", cell)
    own.drop(lost)
    if not table.lines:
        files = some([places.table.file for places in listed])
        raise table.unusable(f". --column id=COLUMN names the column of {files} that has these ids")
    return np.delete(found, lost, axis=0).ravel()


def _join(
    table: Table, roles: Sequence[str], listed: Sequence[PlaceTable]
) -> tuple[NDArray[np.int64], list[tuple[PlaceTable, str, list[str]]]]:
    """Of several tables of places, the first that has an id counts."""
    cells, codes = table.codes(roles)
    found, joins, start = np.full(len(cells), UNKNOWN), [], 0
    for places in listed:
        if result := join(cells, table.headings[roles[0]], places):
            rows = np.array(result.rows)
            new = (found == UNKNOWN) & (rows != UNKNOWN)
            found[new] = np.where(rows < 0, rows, rows + start)[new]
            joins += [(places, result.title, result.notes)] * bool(new.any())
        start += len(places.lines)
    return found[codes], joins
