"""Distances and costs of a family under null transit.

A price is the least of some expressions, none of which is surely the least. No expression at
all means infinity.
"""

from collections.abc import Collection, Iterable
from functools import cache
from typing import TypeAlias

import sympy

from counterexamples.construction import Sketch
from proofs_check.closed_forms import Expr
from proofs_check.families.ranges import Range

Price: TypeAlias = tuple[Expr, ...]

ZERO = sympy.Integer(0)


class Prices:
    def __init__(self, sketch: Sketch, within: Range) -> None:
        self.sketch, self.within = sketch, within
        self.places = [place for *ends, _ in sketch.trips for place in ends]
        self.riders = [sympy.expand(riders) for *_, riders in sketch.trips]
        self.quota = sympy.expand(2 * sum(self.riders) / sketch.k)
        self._edges: dict[str, list[tuple[str, Expr]]] = {}
        for p, q, given in sketch.edges:
            if given != "inf":
                length = sympy.expand(given)
                if not within.surely(ZERO, length):
                    raise ValueError(f"the length of {p}–{q} may be negative")
                self._edges.setdefault(p, []).append((q, length))
                self._edges.setdefault(q, []).append((p, length))
        if (
            sketch.line
            or sketch.rides
            or not all(within.surely(ZERO, x, True) for x in self.riders)
        ):
            raise ValueError("a family needs edges, null transit and positive weights")
        self._paths, self._least = cache(self._shortest_paths), cache(self._prune)

    def _prune(self, terms: Price) -> Price:
        kept: list[Expr] = []
        for term in terms:
            if not any(self.within.surely(other, term) for other in kept):
                kept = [other for other in kept if not self.within.surely(term, other)] + [term]
        return tuple(kept)

    def least(self, terms: Iterable[Expr]) -> Price:
        return self._least(tuple(dict.fromkeys(terms)))

    def _shortest_paths(self, source: str) -> dict[str, Price]:
        best, pending = {source: (ZERO,)}, [source]
        for p in pending:
            for q, length in self._edges.get(p, ()):
                old = best.get(q, ())
                best[q] = self.least([*old, *(x + length for x in best[p])])
                pending += [q] if best[q] != old else []
        return best

    def near(self, end: int, stops: Collection[str]) -> Price:
        return self.least(x for stop in stops for x in self._paths(stop).get(self.places[end], ()))

    def cost(self, trip: int, stops: Collection[str]) -> Price:
        walk = self._paths(self.places[2 * trip]).get(self.places[2 * trip + 1], ())
        boarding, alighting = self.near(2 * trip, stops), self.near(2 * trip + 1, stops)
        return self.least([*walk, *(x + y for x in boarding for y in alighting)])
