"""Stops in a cycle, each of which a large share of the riders would swap for the next.

A cycle lists groups of riders, each with its weight and a pattern. A `#` in place j says that
the group is `ratio` times nearer to the stop after j than to stop j. The distances follow.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import add
from typing import TypeAlias

from counterexamples.constructions.bounds import NULL_TRANSIT_FLOOR, TRANSIT_FLOOR
from counterexamples.constructions.construction import Edge, table
from reference.instance import Clustering, Datapoint, Instance, Trip
from reference.metrics import Graph

Town: TypeAlias = tuple[list[str], dict[str, int], list[Edge]]
"""The stops, the weight at each home, and the walks between them."""

_FARTHEST = 10**6


@dataclass(frozen=True, eq=False)
class Cycle:
    ratio: Fraction
    groups: Mapping[str, int]

    @cached_property
    def distances(self) -> list[list[int]]:
        """By group and stop, the largest whole distances that fit the patterns and a metric.

        Every condition caps one distance by others, so lowering finds them. They fall to 0 if
        the ratio is too high.
        """
        rows = [[_FARTHEST] * len(pattern) for pattern in self.groups]
        while True:
            columns = list(zip(*rows, strict=True))
            apart = [[min(map(add, one, other)) for other in columns] for one in columns]
            for row, pattern in zip(rows, self.groups, strict=True):
                row[:] = (min(x, *map(add, row, way)) for x, way in zip(row, apart, strict=True))
                for stop in range(len(row)):
                    if pattern[stop - 1] == "#":
                        row[stop] = min(row[stop], row[stop - 1] // self.ratio)
            if columns == list(zip(*rows, strict=True)):
                return rows

    @property
    def movers(self) -> int:
        """The weight that would leave any one stop for the next."""
        stops, groups = range(len(self.distances[0])), self.groups.items()
        return min(sum(weight for pattern, weight in groups if pattern[j] == "#") for j in stops)

    def town(self, prefix: str = "") -> Town:
        """With a home for each group, and the prefix before every name."""
        stops = [f"{prefix}s{j}" for j in range(len(self.distances[0]))]
        homes = {f"{prefix}g{i}": weight for i, weight in enumerate(self.groups.values())}
        return stops, homes, table(stops, dict(zip(homes, self.distances, strict=True)))

    def clustering(self) -> Clustering:
        """One datapoint for each group, and one stop to open."""
        stops, homes, walks = self.town()
        return Clustering(1, stops, map(Datapoint, homes, homes.values()), Graph(walks))

    def commute(self) -> Instance:
        """Each group rides to a hub that is out of walking reach, and two stops may open."""
        town = self.clustering()
        trips = [Trip(x.place, "hub", x.weight) for x in town.datapoints]
        return Instance(2, [*town.stops, "hub"], trips, town.walk)


HALF = Cycle(
    TRANSIT_FLOOR,
    {
        "#.##..#.#.#..#.....": 1,
        "..#.#.#.#.#.##..#.#": 8,
        "..#.#.#.#.##..#.#.#": 6,
        "..#.#.#.##..#.#.#.#": 5,
        "#.#.#.#.#..#.#.##..": 13,
        "#.#.#.#..#.#.##..#.": 9,
        "##.#.#.#.#.#.#.#.#.": 53,
        "..#.#.##..#.#..#..#": 4,
        "#.#.#.#..#.##..#.#.": 4,
        "#..#.#...#.#..#.#.#": 1,
        "..#.##..#.#..#.#..#": 2,
        "..#.#.#.#..#.#.#.##": 15,
        ".#.#.#.##..#.#.#..#": 19,
        ".#.#.##..#.#.#.#..#": 4,
        ".#.##..#.#.#.#.#..#": 3,
        "#.#.#.#.#.#.#.#.##.": 48,
        "..#.#.#.#.#.#.##..#": 12,
        ".#.#.#.#.##.#.#.#.#": 48,
        ".##..#.#.#.#.#....#": 2,
    },
)
"""More than half of the weight would leave each stop."""

TWO_THIRDS = Cycle(
    NULL_TRANSIT_FLOOR,
    {
        ".##.#.#.##.#.##": 1,
        "###.#.#.##..##.": 3,
        ".###..##.##..##": 2,
        "#.###.#.#.#..#.": 1,
        "##.###..##..##.": 8,
        ".##.###.#.#.#.#": 5,
        "#.##.###.###.##": 53,
        "##.##.###.#.##.": 28,
        ".##.##.###..#.#": 7,
        "#.#.#.#.###.#.#": 1,
        ".##.##.##.###.#": 23,
        ".##.##..##.###.": 17,
        "..##.#.#.##.###": 2,
        "##.##.#.##.##.#": 21,
    },
)
"""More than two thirds would."""
