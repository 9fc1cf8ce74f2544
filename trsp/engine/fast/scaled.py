"""The distances and costs of an instance, each worked out when it is first asked for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reference.instance import Instance
from reference.numbers import INF, Number
from trsp.engine.fast.access import Access, lower_costs, no_access, widened
from trsp.engine.fast.lengths import Lengths, Table, tabulate
from trsp.engine.fast.paths import close
from trsp.engine.fast.routes import cheapest_routes
from trsp.engine.fast.rulers import Integers
from trsp.engine.fast.totals import weighted
from trsp.engine.fast.tree import Tree, build
from trsp.engine.fast.units import Units, units
from trsp.engine.memory import require_memory

SMALL = 10_000_000
"""Up to so many trips times pairs of stops, plain ways cost less than compiling clever ones."""


@dataclass(frozen=True, eq=False)
class Scaled:
    """Some stops of an instance, in its whole `units`. Stops and trips count from 0."""

    units: Units
    stops: tuple[str, ...]

    @property
    def infinite(self) -> int:
        return self.units.infinite

    @property
    def weights(self) -> Integers:
        return self.units.weights

    @property
    def walk(self) -> Integers:
        return self.units.walk

    @cached_property
    def total_weight(self) -> int:
        return int(self.weights.sum())

    @property
    def is_small(self) -> bool:
        return len(self.stops) ** 2 * len(self.weights) <= SMALL

    @cached_property
    def tree(self) -> Tree:
        """Raises `TooLargeError`, before it measures anything, if the memory would not do."""
        require_memory(self.units.memory(len(self.stops)))
        return build(self.units, self.stops)

    def tree_for(self, trips: Integers) -> Tree:
        """With just these trips. In `units.order`, a search of many waits far less for memory."""
        return self.tree._replace(ends=self.units.ends.take(trips, axis=1))

    @cached_property
    def tree_in_order(self) -> Tree:
        return self.tree_for(self.units.order)

    def values_for(self, trips: Integers, values: NDArray[Any]) -> NDArray[Any]:
        """From a value for each trip, or each endpoint, to those that go with `tree_for`."""
        return values.reshape(-1, len(self.weights)).take(trips, axis=1).ravel()

    def in_order(self, values: Integers) -> Integers:
        """Those that go with `tree_in_order`."""
        return self.values_for(self.units.order, values)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.stops)}

    def numbers_of(self, stops: Iterable[str]) -> list[int]:
        return [self._numbers[name] for name in stops]

    def names_of(self, stops: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.stops[stop] for stop in stops)

    def covering(self, stops: Sequence[str]) -> "Scaled":
        """Enough to price these stops: no others are measured for that."""
        return self if "tree" in vars(self) else Scaled(self.units, tuple(stops))

    def sample(self, most: int) -> tuple[Integers, NDArray[np.float64]]:
        """The trips, drawn by weight if they are more, and the weights that they then stand for."""
        if len(self.weights) <= most:
            return np.arange(len(self.weights)), self.weights.astype(float)
        each = self.total_weight / most
        marks = (np.arange(most) + np.random.default_rng(0).random(most)) * each
        drawn = np.searchsorted(self.weights.cumsum()[:-1], marks)
        trips, counts = np.unique(drawn, return_counts=True)
        return trips, (counts * each).astype(float)

    def weight_of(self, riders: Fraction) -> int:
        """The least weight that has so many riders."""
        return ceil(riders / self.units.rider)

    def length(self, value: int) -> Number:
        top, bottom = self.units.unit.as_integer_ratio()
        return INF if value >= self.infinite else Fraction(int(value) * top, bottom)

    def gaps(self, stops: Integers | Sequence[int], trips: Integers | slice) -> Table:
        """A new table of the walks by stop, side (origin, then destination) and trip."""
        ends = self.units.ends[:, trips]
        return self.walks_to(stops, ends.ravel()).reshape(len(stops), *ends.shape)

    def walks_to(self, stops: Integers | Sequence[int], places: Integers) -> Table:
        return self._table(self.tree.walks, stops, places)

    def rides(self, boards: Integers | Sequence[int], alights: Integers | Sequence[int]) -> Table:
        """A new table of the rides from some stops to others."""
        return self._table(self.tree.rides, boards, alights)

    def backs(self, alights: Integers | Sequence[int], boards: Integers | Sequence[int]) -> Table:
        """A new table of the rides to some stops from others."""
        return self._table(self.tree.backs, alights, boards)

    def chained(self, stops: Integers, others: Integers, *, back: bool) -> Table:
        """As `rides` or `backs`, for one who may take several rides in a row.

        These are no dearer, and obey the triangle inequality, so lower bounds can rest on them.
        """
        if not self.tree.as_given:
            return (self.backs if back else self.rides)(stops, others)
        return (self._chains.T if back else self._chains)[np.ix_(stops, others)]

    @cached_property
    def _chains(self) -> Table:
        return close(self.rides(every := range(len(self.stops)), every))

    def _table(self, lengths: Lengths, *both: Integers | Sequence[int]) -> Table:
        rows, columns = (np.ascontiguousarray(x, np.int64) for x in both)
        if len(lengths.table) and (self.is_small or len(rows) == 1):
            return lengths.table.take(rows, axis=0).take(columns, axis=1)
        table = np.zeros((len(rows), len(columns)), self.units.kind)
        if lengths.factor:
            tabulate(lengths, rows, columns, np.empty((4, len(columns)), np.int64), table)
        return table

    def access(self, stops: Sequence[int], besides: Access | None = None) -> Access:
        """With these stops open, and any others."""
        access = besides or no_access(len(self.units.places))
        return widened(self.tree, access, np.array(stops, np.int64), self.units.longest_walk)

    def improving(self, access: Access, costs: Integers) -> Access:
        """Just the entries that a route below these costs could use."""
        return widened(self.tree, access, np.zeros(0, np.int64), self.units.reach(costs))

    def costs_with(self, access: Access) -> Integers:
        """Each trip's cost, which is at most `infinite`."""
        lower_costs(self.tree, access, costs := self.walk.copy())
        return costs

    def costs(self, stops: Sequence[int]) -> Integers:
        if not len(stops) or self.is_small or self.tree.as_given:
            return cheapest_routes(self, stops, np.arange(len(self.weights)))[0]
        return self.costs_with(self.access(stops))

    @cached_property
    def least_costs(self) -> Integers:
        """Each trip's cost with every stop open."""
        return self.costs(range(len(self.stops)))

    def total_cost(self, stops: Sequence[int]) -> Number:
        return self.total(self.costs(stops))

    def total(self, costs: Integers) -> Number:
        """For all riders, from each trip's cost."""
        if costs.max() >= self.infinite:
            return INF
        return weighted(self.weights, costs) * self.units.unit * self.units.rider


def scale(instance: Instance) -> Scaled:
    """Raises `NotApplicableError` for square roots, or for numbers that 64 bits cannot hold."""
    return Scaled(units(instance), instance.stops)
