"""What a placement does for the riders, and who gains and loses by it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from reference.closest_call import ClosestCall
from reference.instance import Instance
from reference.numbers import ZERO, Number
from trsp.engine import tasks
from trsp.planning.journeys import Journey, routes, summed, trip_costs, users
from trsp.planning.terms import Stops, Terms
from trsp.values.sums import headcount, weighted


@dataclass(frozen=True)
class Change:
    """Some riders, and their total cost `before` and `after`.

    The `gainers` have `gained` so much in all, and the `losers` have `lost` so much. No rider
    loses more than the `worst_loss`.
    """

    riders: Fraction
    before: Number
    after: Number
    gainers: Fraction
    gained: Number
    losers: Fraction
    lost: Number
    worst_loss: Number


def change(
    riders: Mapping[int, Fraction], before: Sequence[Number], after: Sequence[Number]
) -> Change:
    """For those who are so many on each of some trips."""
    gains, losses, same = list[int](), list[int](), list[int]()
    for i in riders:
        (gains if after[i] < before[i] else same if after[i] == before[i] else losses).append(i)

    def paid(trips: list[int], costs: Sequence[Number]) -> Number:
        return weighted((riders[i], costs[i]) for i in trips)

    gainers, losers, others = (headcount(riders[i] for i in x) for x in (gains, losses, same))
    gainers_before, gainers_after = paid(gains, before), paid(gains, after)
    losers_before, losers_after = paid(losses, before), paid(losses, after)
    unchanged = paid(same, before)
    return Change(
        riders=gainers + losers + others,
        before=gainers_before + losers_before + unchanged,
        after=gainers_after + losers_after + unchanged,
        gainers=gainers,
        gained=gainers_before - gainers_after,
        losers=losers,
        lost=losers_after - losers_before,
        worst_loss=max((after[i] - before[i] for i in losses), default=ZERO),
    )


@dataclass(frozen=True, eq=False)
class Effects:
    """Those of the `stops`, against each trip's cost `before`. Each is worked out when asked for.

    The `instance` is the one on which the stops are audited.
    """

    instance: Instance
    stops: Stops
    before: Sequence[Number]
    terms: Terms

    @cached_property
    def journeys(self) -> list[Journey]:
        return routes(self.instance, self.stops, self.terms.engine)

    @cached_property
    def costs(self) -> list[Number]:
        return trip_costs(self.instance, self.stops, self.terms.engine)

    @cached_property
    def users(self) -> Mapping[str, Fraction]:
        return users(self.instance, self.journeys)

    @property
    def riding(self) -> Fraction:
        """The riders who use any stop."""
        return sum(self.users.values(), ZERO) / 2

    @cached_property
    def change(self) -> Change:
        every = {i: trip.riders for i, trip in enumerate(self.instance.trips)}
        return change(every, self.before, self.costs)

    @cached_property
    def groups(self) -> dict[str, Change]:
        return {name: change(x, self.before, self.costs) for name, x in self.terms.groups.items()}

    @cached_property
    def closest_call(self) -> ClosestCall:
        return tasks.closest_call(self.instance, self.stops, self.terms.engine)

    @cached_property
    def walking(self) -> Number:
        """The part of the total cost that is spent on foot."""
        first, last = [x.first_walk for x in self.journeys], [x.last_walk for x in self.journeys]
        return summed(self.instance, first) + summed(self.instance, last)

    @cached_property
    def farthest(self) -> Number:
        """No trip has an end farther than this from a stop."""
        return max(max(way.nearest) for way in self.journeys)

    @cached_property
    def far_trips(self) -> list[int]:
        """Those with an end beyond the limit on walking."""
        limit = self.terms.max_walk
        return [i for i, way in enumerate(self.journeys) if limit and max(way.nearest) > limit]

    @property
    def far_riders(self) -> Fraction:
        return headcount(self.instance.trips[i].riders for i in self.far_trips)

    @property
    def closed(self) -> Stops:
        return tuple(stop for stop in self.terms.today or () if stop not in self.stops)

    @property
    def opened(self) -> Stops:
        return tuple(stop for stop in self.stops if stop not in (self.terms.today or ()))

    @property
    def price(self) -> Fraction:
        return self.terms.price(self.instance, self.stops)
