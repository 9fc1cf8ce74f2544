"""An instance of a given size whose distances are unknown.

Scaling changes no run and no ratio, so finite distances are at most 1. Infinity is then a
constant, `horizon`, that is above every finite radius and every finite cost times the ratio.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations, permutations, product
from math import ceil

from counterexamples.search.formula import (
    Formula,
    Options,
    Term,
    Truth,
    at_least,
    both,
    constant,
    either,
    no,
    plus,
    times,
)
from counterexamples.search.guesses import Guess
from counterexamples.search.question import Size, Space
from reference.instance import NULL_TRANSIT, Instance, Trip
from reference.metrics import Graph, Points, Scale
from reference.numbers import INF, Number

ZERO, ONE = constant(0), constant(1)


class Unknowns:
    """Endpoint 2i is the origin of trip i, and 2i+1 its destination. Stops count from 0."""

    def __init__(self, size: Size, space: Space, stretch: Fraction, guess: Guess) -> None:
        """`stretch` is at least the ratio, and the most by which a price exceeds a length."""
        self.formula, self.size, self.space = Formula(), size, space
        self.trips, self.stops = range(size.trips), range(size.stops)
        self.guess, self.turns = guess, range(guess.period)
        self.ends = range(2 * size.trips)
        self._horizon = ceil(3 * stretch) + 2 * (size.trips + size.stops)
        self.horizon = constant(self._horizon)
        self.gap: list[list[Term]]
        self.walk: list[Term]
        self.between: dict[tuple[int, int], Term] = {}
        if space.line:
            self._on_a_line()
        else:
            self._in_any_metric()
        self.ride = self._rides() if space.transit else {}
        self.riders: list[Term] = []
        if space.weights:
            f = self.formula
            self.riders = [f.real(f"n{self._name(i)}") for i in self.trips]
            f.require(f"(= {plus(*self.riders)} 1.0)", *(f"(> {x} 0.0)" for x in self.riders))

    def stop_at_turn(self, stop: int, turns: int) -> int:
        return self.guess.turned(stop, self.size.stops, turns)

    def _name(self, trip: int | None, *stops: int, ordered: bool = False) -> str:
        """The same for all that the guess takes to be equal."""
        own = [] if trip is None else [trip]
        images = (
            [self.guess.turned(i, self.size.trips, t) for i in own]
            + (list if ordered else sorted)([self.stop_at_turn(s, t) for s in stops])
            for t in self.turns
        )
        return "_".join(map(str, min(images)))

    def _length(self, name: str) -> Term:
        f, x = self.formula, self.formula.real(name)
        infinite = self.space.islands and f.equal(x, self.horizon)
        f.require(f.at_most(ZERO, x), either(f.at_most(x, ONE), infinite))
        return x

    def _on_a_line(self) -> None:
        self.end_at = [self._length(f"e{e}") for e in self.ends]
        self.stop_at = [self._length(f"s{s}") for s in self.stops]
        apart = self.formula.apart
        self.gap = [[apart(x, y) for y in self.stop_at] for x in self.end_at]
        self.walk = [apart(self.end_at[2 * i], self.end_at[2 * i + 1]) for i in self.trips]
        if self.space.scale is not None:
            for s, t in combinations(self.stops, 2):
                self.between[s, t] = apart(self.stop_at[s], self.stop_at[t])

    def _in_any_metric(self) -> None:
        """Only the distances that a rule reads. A metric on the stops, with a triangle for each
        endpoint and two stops and for each trip and one stop, extends to all points."""
        towns, half = self.guess.towns, self.size.stops // 2
        self.gap = [
            [
                ONE
                if towns and e % 2 != (s >= half)
                else self._length(f"d{'ab'[e % 2]}{self._name(e // 2, s)}")
                for s in self.stops
            ]
            for e in self.ends
        ]
        self.walk = [ONE if towns else self._length(f"w{self._name(i)}") for i in self.trips]
        read = self.space.scale is not None
        between = self._metric_on_stops("m", self._length if read else self.formula.real)
        self.between = between if read else {}
        for row, (s, t) in product(self.gap, combinations(self.stops, 2)):
            self._triangle(row[s], row[t], between[s, t])
        for i, s in product(self.trips, self.stops):
            self._triangle(self.gap[2 * i][s], self.gap[2 * i + 1][s], self.walk[i])

    def _rides(self) -> dict[tuple[int, int], Term]:
        """From each stop to each other one."""
        f, space = self.formula, self.space
        if space.one_way:
            pairs = permutations(self.stops, 2)
            ride = {x: self._length(f"r{self._name(None, *x, ordered=True)}") for x in pairs}
            for s, t, u in permutations(self.stops, 3):
                f.require(f.at_most(ride[s, u], plus(ride[s, t], ride[t, u])))
        else:
            ride = self._metric_on_stops("r", self._length)
            ride |= {(t, s): x for (s, t), x in ride.items()}
        if space.scale is None:
            return ride
        for (s, t), x in ride.items():
            walk = self.between[min(s, t), max(s, t)]
            apart = space.islands and f.equal(walk, self.horizon)
            near = (f.equal if space.exact else f.at_most)(x, times(space.scale, walk))
            cut = both(apart, not space.exact or f.equal(x, self.horizon))
            f.require(either(cut, both(no(apart), near, f.at_most(x, ONE))))
        return ride

    def _triangle(self, x: Term, y: Term, z: Term) -> None:
        sides = (x, y, z), (y, x, z), (z, x, y)
        self.formula.require(*(self.formula.at_most(side, plus(*rest)) for side, *rest in sides))

    def _metric_on_stops(
        self, name: str, make: Callable[[str], Term]
    ) -> dict[tuple[int, int], Term]:
        metric = {
            (s, t): make(f"{name}{self._name(None, s, t)}") for s, t in combinations(self.stops, 2)
        }
        for s, t, u in combinations(self.stops, 3):
            self._triangle(metric[s, t], metric[s, u], metric[t, u])
        return metric

    def enough(self, members: Sequence[Truth], quotas: Fraction = Fraction(1)) -> Truth:
        """Whether the members, one for each trip or one for each endpoint, have so many quotas."""
        if not self.riders:
            return at_least(ceil(quotas * 2 * self.size.trips / self.size.k), members)
        each = len(members) // self.size.trips
        shares = [
            self.riders[x // each]
            if member is True
            else f"(ite {member} {self.riders[x // each]} 0.0)"
            for x, member in enumerate(members)
            if member is not False
        ]
        return bool(shares) and f"(>= {plus(*shares)} {constant(quotas * 2 / self.size.k)})"

    def route(self, trip: int, board: int, alight: int) -> Term:
        ride = [self.ride[board, alight]] if self.ride else []
        return plus(self.gap[2 * trip][board], *ride, self.gap[2 * trip + 1][alight])

    def routes(self, trip: int, opened: Sequence[Truth]) -> Options:
        """The rides between open stops. By the triangle inequality, one stop alone is no help."""
        pairs = permutations(self.stops, 2)
        return [
            (both(opened[s], opened[t]), self.route(trip, s, t))
            for s, t in pairs
            if ONE not in (self.gap[2 * trip][s], self.gap[2 * trip + 1][t])
        ]

    def near(self, end: int, opened: Sequence[Truth], *, exact: bool = True) -> Term:
        """The distance to the open stops or, unless `exact`, anything up to it."""
        least = self.formula.least if exact else self.formula.floor
        options = list(zip(opened, self.gap[end], strict=True))
        return least(options if True in opened else [*options, (True, self.horizon)])

    def cost(self, trip: int, opened: Sequence[Truth], *, exact: bool = True) -> Term:
        rides = self.routes(trip, opened)
        if not self.ride and sum(x is not False for x in opened) > 2:
            rides = [(True, plus(*(self.near(2 * trip + x, opened, exact=exact) for x in (0, 1))))]
        least = self.formula.least if exact else self.formula.floor
        return least([(True, self.walk[trip]), *rides])

    def instance(self, value: Callable[[Term], Fraction]) -> Instance:
        """The instance that a model describes."""

        def length(x: Term) -> Number:
            return Fraction(1) if x == ONE else INF if value(x) == self._horizon else value(x)

        stops = [f"s{s + 1}" for s in self.stops]
        ends = [f"{'ab'[e % 2]}{e // 2 + 1}" for e in self.ends]
        riders = list(map(value, self.riders)) or [Fraction(1)] * self.size.trips
        trips = [Trip(ends[2 * i], ends[2 * i + 1], riders[i]) for i in self.trips]
        walk: Graph | Points
        if self.space.line:
            at = zip(ends + stops, self.end_at + self.stop_at, strict=True)
            walk = Points({name: [value(x)] for name, x in at})
        else:
            edges = [(ends[e], stops[s], self.gap[e][s]) for e in self.ends for s in self.stops]
            edges += [(stops[s], stops[t], x) for (s, t), x in self.between.items()]
            edges += zip(ends[::2], ends[1::2], self.walk, strict=True)
            walk = Graph((p, q, length(x)) for p, q, x in edges)
        one_way, scale = self.space.one_way, self.space.scale
        if self.space.exact and scale is not None:
            return Instance(self.size.k, stops, trips, walk, Scale(scale))
        rides = [
            (stops[s], stops[t], length(x)) for (s, t), x in self.ride.items() if one_way or s < t
        ]
        transit = Graph(rides, one_way) if rides else NULL_TRANSIT
        return Instance(self.size.k, stops, trips, walk, transit)
