"""Telling which kind of data the sources are, and importing it."""

from collections.abc import Sequence
from dataclasses import replace

from reference.instance import Instance
from reference.metrics import Scale
from trsp.importers.network import import_network
from trsp.importers.report import Imported
from trsp.importers.settings import Settings
from trsp.importers.trips import import_trips


def import_sources(sources: Sequence[str], settings: Settings) -> Imported:
    import os

    if len(sources) > 1 or os.path.isdir(sources[0]):
        return import_network(sources, settings.budget, settings.transit_scale or 0, settings.table)
    made = import_trips(sources, settings)
    x = made.instance
    return replace(
        made, instance=Instance(x.k, x.stops, x.trips, x.walk, Scale(settings.transit_scale or 0))
    )
