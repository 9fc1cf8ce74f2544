"""Shortest paths along directed links. They only serve a report, so their lengths are floats."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from math import inf
from typing import Any

import numpy as np

from trsp.engine.fast.paths import compiled_search, search
from trsp.importers.building.zones import Edge

COMPILED_FROM = 2_000_000
"""Origins times links, from which loading Numba takes less time than it saves."""


def path_lengths(
    links: Sequence[Edge], targets: Mapping[str, Collection[str]], zones: Collection[str] = ()
) -> Iterator[list[float]]:
    """From each origin to its targets. A path may start or end in a zone, but pass through none."""
    # Files list neighbours close together, and keeping their order spares the memory cache.
    names = chain((p for link in links for p in link[:2]), targets, *targets.values(), zones)
    index = {name: i for i, name in enumerate(dict.fromkeys(names))}
    # A zone's links leave from a second node, to which none leads and which is 0 from the zone.
    exits = index | {zone: i for i, zone in enumerate(zones, len(index))}
    links, count = [*links, *((p, p, Fraction(0)) for p in zones)], len(index) + len(zones)
    tails = np.array([exits[p] for p, _, _ in links], np.int64)
    heads = np.array([index[q] for _, q, _ in links], np.int64)
    lengths, order = np.array([_float(x) for _, _, x in links]), np.argsort(tails)
    edges: Any = np.searchsorted(tails[order], np.arange(count + 1)), heads[order], lengths[order]
    plain = len(targets) * len(links) < COMPILED_FROM
    run, edges = (search, [x.tolist() for x in edges]) if plain else (compiled_search(), edges)
    for origin, ends in targets.items():
        wanted = np.array([index[q] for q in ends], np.int64)
        run(edges, exits[origin], wanted, found := np.full(count, inf))
        yield found[wanted].tolist()


def _float(length: Fraction) -> float:
    top, bottom = length.as_integer_ratio()
    return top / bottom if top < bottom * 10**100 else 1e100
