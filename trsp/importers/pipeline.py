"""Telling which kind of data the sources are, and importing it."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace

from reference.errors import InputError
from reference.instance import Instance
from trsp.files.messages import some
from trsp.files.text import read_bytes
from trsp.importers.archives import is_archive
from trsp.importers.authors import import_authors
from trsp.importers.demand import endpoints, merged, sampled
from trsp.importers.network import import_network
from trsp.importers.orlib import import_p_median, is_p_median
from trsp.importers.records import split_lines
from trsp.importers.report import Imported
from trsp.importers.settings import Settings
from trsp.importers.sources import TABLE_SUFFIXES, folder_files
from trsp.importers.tables import has_header, table_lines
from trsp.importers.tntp import import_tntp
from trsp.importers.transit import check_transit, with_transit
from trsp.importers.trip_tables import trip_layout
from trsp.importers.trips import import_trips

_COORDINATE_FLAGS = (
    *("origin", "destination", "weight", "swap_axes", "within", "distance", "streets"),
    *("candidates_crs", "transit_unit"),
)
_TNTP_FLAGS = ("link_cost", "through_zones")
_TNTP_NAME = r"(net|trips|nodes?)\.(tntp|txt)$"
_GLANCE = 2**16
"""How many bytes of a text file tell its kind."""


def import_sources(sources: Sequence[str], settings: Settings) -> Imported:
    """The instance that files or folders describe, or `InputError` naming the cause."""
    check_transit(settings)
    if settings.candidates_crs is not None and not settings.candidates_file:
        raise InputError("--candidates-crs needs a file of --candidates")
    return with_transit(_by_kind(sources, settings), settings)


def _by_kind(sources: Sequence[str], settings: Settings) -> Imported:
    files = _files(sources, (*TABLE_SUFFIXES, ".tntp", ".npz"))
    if streets := [name for name in sources if name.lower().endswith(".graphml")]:
        raise InputError(f"{streets[0]}: a street network has no trips: give it with --streets")
    if not files:
        raise InputError(f"{some(sources)}: found no file to import")
    if any(name.lower().endswith(".npz") for name in files):
        _named_points(settings, "the authors' layout", *_TNTP_FLAGS)
        return import_authors(files, settings)
    starts = [_first_lines(name) for name in files]
    if any(name.lower().endswith(".tntp") for name in files) or any(map(_is_tntp, starts)):
        _named_points(settings, "TNTP files")
        # A published folder also holds notes and a file of equilibrium flows.
        passed = [x for x in files if x not in sources and not re.search(_TNTP_NAME, x.lower())]
        imported = import_tntp([name for name in files if name not in passed], settings)
        notes = (*imported.notes, *(f"{name}: passed over" for name in passed))
        return _selected(replace(imported, notes=notes), settings)
    if settings.origin is None and all(map(is_p_median, starts)):
        if len(files) > 1:
            raise InputError(f"{some(files)}: name one p-median file")
        _named_points(settings, "a p-median file", *_TNTP_FLAGS, "crs", "candidates", "sample")
        return import_p_median(files[0], settings)
    if len(files) == 1 or settings.origin or _has_trips(files[0], settings):
        settings.refuse(_TNTP_FLAGS, "trips with coordinates")
        return import_trips(files, settings)
    _named_points(settings, "node, link and demand tables", *_TNTP_FLAGS)
    network = import_network(sources, settings.budget, 0, settings.table, settings.crs)
    return _selected(network, settings)


def _files(sources: Sequence[str], suffixes: tuple[str, ...]) -> list[str]:
    files = [
        file
        for source in sources
        for file in (folder_files(source, suffixes) if os.path.isdir(source) else [source])
    ]
    for i, file in enumerate(files):
        if not os.path.exists(file):
            raise InputError(f"{file}: no such file")
        if any(os.path.samefile(file, other) for other in files[:i]):
            raise InputError(f"{file}: the file is given twice")
    return files


def _first_lines(path: str) -> list[str]:
    """The start of a text file. A pipe can be read only once, so it is left alone."""
    if not os.path.isfile(path):
        return []
    try:
        with open(path, "rb") as file:
            start = file.read(_GLANCE)
    except OSError:
        return []
    # Without zeros and marks, ASCII is the same bytes in every encoding that is read.
    text = start.replace(b"\0", b"").decode("ascii", "ignore")
    return [] if is_archive(start) else split_lines(text)[:50]


def _is_tntp(lines: Sequence[str]) -> bool:
    return any(line.strip().upper().startswith("<NUMBER OF") for line in lines)


def _has_trips(path: str, settings: Settings) -> bool:
    if not os.path.isfile(path):
        return False
    return has_header(table_lines(path, read_bytes(path), settings.table)[0], trip_layout(settings))


def _named_points(settings: Settings, kind: str, *more: str) -> None:
    settings.refuse((*_COORDINATE_FLAGS, *more), kind)
    if settings.candidates_file:
        raise InputError(f"with {kind}, --candidates must be 'endpoints' or 'nodes'")


def _selected(imported: Imported, settings: Settings) -> Imported:
    """A network's import, with its demand sampled and merged and its candidates chosen."""
    whole = imported.instance
    trips = merged(sampled(whole.trips, settings))
    used = set(endpoints(trips))
    stops = [stop for stop in whole.stops if stop in used or settings.candidates != "endpoints"]
    return replace(imported, instance=Instance(whole.k, stops, trips, whole.walk))
