"""The network, trips and node files of Transportation Networks for Research (TNTP)."""

import os
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from reference.errors import InputError
from reference.instance import Instance, Trip
from reference.metrics import Graph
from trsp.files.geography import Geography
from trsp.files.messages import located, quoted, some
from trsp.importers.building.projection import sketch
from trsp.importers.building.repair import RULE, compared
from trsp.importers.building.zones import undirected, without_short_cuts
from trsp.importers.decoding.columns import NO_RIDERS, Table
from trsp.importers.decoding.decimals import DecimalMark, evident_marks, read_decimal
from trsp.importers.decoding.records import clean, read_lines
from trsp.importers.report import Imported
from trsp.importers.settings import Settings

_TAG = re.compile(r"<([^<>]*)>(.*)")
_COST_COLUMNS = {"length": 3, "time": 4}
_NO_COST = "the cost is no number"


@dataclass(frozen=True)
class _File:
    """The metadata, and the numbered lines that are neither metadata nor comments."""

    table: Table
    tags: dict[str, str]
    lines: list[tuple[int, str]]
    mark: DecimalMark

    def number(self, line: int, cell: str) -> Fraction | None:
        with located(f"{self.table.file}: line {line}"):
            return read_decimal(cell, self.mark)


def import_tntp(sources: Sequence[str], settings: Settings) -> Imported:
    """Every node is a stop, zones first. No walk gains by passing through a zone."""
    files = [_read(source, settings) for source in sources]
    net, demand = (_only(kind, files) for kind in ("network", "trips"))
    measure = settings.link_cost or "time"
    links = list(_links(net, _COST_COLUMNS[measure]))
    if any(row.reason == _NO_COST for row in net.table.skipped):
        other = "length" if measure == "time" else "time"
        net.table.note(
            f"links whose {measure} is no number are left out, with the trips "
            f"that need them; --link-cost {other} reads the other column"
        )
    if not links:
        raise net.table.unusable()
    nodes = dict.fromkeys(sorted({p for link in links for p in link[:2]}, key=int))
    trips = list(_trips(demand, nodes))
    if not trips:
        raise demand.table.unusable()
    first = _node(net.tags.get("FIRST THRU NODE", "1"))
    if first is None:
        raise InputError(f"{net.table.file}: <FIRST THRU NODE> is no whole number")
    zones = frozenset(p for p in nodes if int(p) < int(first))
    barred = frozenset[str]() if settings.through_zones else zones
    edges, lengthened, bridges = without_short_cuts(undirected(links), barred)
    rule = RULE
    if lengthened:
        rule += (
            f"; the links of {len(lengthened):,} zones lengthened, so that none is a short cut, "
            "which --through-zones would allow"
        )
    if bridges:
        net.table.note(
            f"walks pass through zones that are the only way between their "
            f"neighbours: {some(bridges)}"
        )
    geography = None
    if any(file.table.kind == "node" for file in files):
        geography = _geography(_only("node", files), nodes, settings)
    pairs = [(trip.origin, trip.destination) for trip in trips]
    return Imported(
        Instance(settings.budget, nodes, trips, Graph(edges)),
        tuple(sources),
        tuple(row for file in files for row in file.table.skipped),
        tuple(note for file in files for note in file.table.notes),
        geography,
        (compared(rule, links, edges, pairs, zones),),
        walking=f"along the links, in their {measure}",
    )


def _read(path: str, settings: Settings) -> _File:
    tags, lines = {}, []
    for n, line in enumerate(map(clean, read_lines(path, settings.table.encoding)), 1):
        if tag := _TAG.match(line):
            tags[" ".join(tag[1].upper().split())] = tag[2].strip()
        elif text := line.partition("~")[0].strip("; \t"):
            lines.append((n, text))
    if any(text.lower().startswith("origin") for _, text in lines):
        kind = "trips"
    elif "NUMBER OF LINKS" in tags or "FIRST THRU NODE" in tags:
        kind = "network"
    elif "node" in os.path.basename(path).lower() or any(
        text.lower().split()[1:3] == ["x", "y"] for _, text in lines[:5]
    ):
        kind = "node"
    else:
        raise InputError(f"{path}: this is no TNTP network, trips or node file")
    marks = evident_marks(cell for _, text in lines for cell in re.split(r"[\s:;]+", text))
    mark = settings.table.decimal or ("comma" if marks == {"comma"} else "point")
    return _File(Table(path, kind), tags, lines, mark)


def _only(kind: str, files: Sequence[_File]) -> _File:
    found = [file for file in files if file.table.kind == kind]
    if len(found) != 1:
        raise InputError(
            f"{some([file.table.file for file in files])}: expected one TNTP {kind} file, not "
            f"{len(found)}: name the _net and _trips files of one network"
        )
    return found[0]


def _node(cell: str) -> str | None:
    return str(int(cell)) if cell.isdecimal() and len(cell) < 20 else None


def _links(net: _File, column: int) -> Iterator[tuple[str, str, Fraction]]:
    count = 0
    for n, text in net.lines:
        cells = text.replace(";", " ").split()
        if len(cells) <= column or not (p := _node(cells[0])) or not (q := _node(cells[1])):
            net.table.skip(n, "the line is no link", text)
            continue
        count += 1
        if (cost := net.number(n, cells[column])) is None:
            net.table.skip(n, _NO_COST, cells[column])
        elif not 0 <= cost < 10**15:
            raise InputError(f"{net.table.file}: line {n}: the cost is negative or past 10^15")
        elif p == q:
            net.table.skip(n, "the link ends where it starts", p)
        else:
            yield p, q, cost
    if (declared := net.tags.get("NUMBER OF LINKS", str(count))) != str(count):
        net.table.note(f"<NUMBER OF LINKS> is {quoted(declared)}, but there are {count:,}")


def _trips(demand: _File, nodes: Collection[str]) -> Iterator[Trip]:
    table, origin, total = demand.table, None, Fraction(0)
    for n, text in demand.lines:
        if text.lower().startswith("origin"):
            number, text = [*text[len("origin") :].split(maxsplit=1), "", ""][:2]
            origin = _node(number)
        for entry in filter(None, map(str.strip, text.split(";"))):
            target, _, flow = map(str.strip, entry.partition(":"))
            destination, riders = _node(target), demand.number(n, flow)
            if origin is None or destination is None or riders is None:
                lost = riders if riders and riders > 0 else None
                table.skip(n, "the entry is no 'zone : demand' below an 'Origin'", entry, lost)
                continue
            total += riders
            if riders < 0:
                raise InputError(f"{table.file}: line {n}: the demand is negative: {quoted(flow)}")
            if riders == 0:
                table.skip(n, NO_RIDERS, f"{origin} to {destination}")
            elif origin in nodes and destination in nodes:
                yield Trip(origin, destination, riders)
            else:
                table.skip(n, "a zone has no link", f"{origin} to {destination}", riders)
    with suppress(InputError):
        declared = read_decimal(demand.tags.get("TOTAL OD FLOW", ""), demand.mark)
        if declared is not None and abs(declared - total) > declared / 1000:
            table.note("the entries do not add up to <TOTAL OD FLOW>: is the file whole?")


def _geography(file: _File, nodes: Collection[str], settings: Settings) -> Geography | None:
    coordinates = {}
    for n, text in file.lines:
        name, *cells = [*text.split(), "", ""][:3]
        x, y = (file.number(n, cell) for cell in cells)
        node = _node(name)
        if node and node in nodes and x is not None and y is not None and abs(x) + abs(y) < 1e15:
            coordinates[node] = float(x), float(y)
        elif not name.lower().startswith("node"):
            file.table.skip(n, "the line places no node of the network", text)
    return sketch(coordinates, settings.crs)
