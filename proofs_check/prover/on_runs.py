"""Hold an argument's facts against real runs. This can refute a fact, but never prove one.

Each group that gains over an outcome gives a value to every length of the argument. An offer's
radius is the first at which one of its ways holds of some member.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import prod
from typing import Any, TypeAlias

import sympy

from proofs_check.evidence import Evidence, Step
from proofs_check.prover.argument import FINAL, Argument, Member, Offer, View
from proofs_check.prover.inequalities import BETA, Choice, Fact, Way
from proofs_check.symbolic.closed_forms import LAM, SHARE, Expr
from reference.cost import cost, nearest, ride_share, route
from reference.instance import Instance, Trip
from reference.moves import PairOpens, StopOpens, stops_of
from reference.numbers import INF, ONE, ZERO, Number, gain
from reference.quota import level_at_quota
from reference.runs import Run

Values: TypeAlias = dict[Expr, Any]

_MOST_GAIN, _NEARLY = Fraction(1000), Fraction(999_999, 10**6)
_FAR, _NEVER, _FARTHER = (Fraction(10**n) for n in (15, 30, 45))
"""What stands for an infinite length at the end of a run, for its last radius, and before then."""


@dataclass(frozen=True)
class Sample:
    """A whole run of the rule, and the rule's λ if it has one."""

    instance: Instance
    run: Run
    lam: Number = ONE

    @property
    def openings(self) -> list[PairOpens | StopOpens]:
        return [x for x in self.run.trace if isinstance(x, PairOpens | StopOpens)]

    def open_at(self, radius: Number, *, before: bool = False) -> list[str]:
        made = (x for x in self.openings if (x.radius < radius if before else x.radius <= radius))
        return [stop for move in made for stop in stops_of(move)]


@dataclass(frozen=True)
class _Gainer:
    """`ends` are its places at t1 and at t2, and `lengths` its two walks and its ride."""

    trip: Trip
    ends: tuple[str, str]
    lengths: tuple[Number, Number, Number]
    gain: Number


@cache
def _terms(fact: Fact) -> list[tuple[Fraction, list[Expr]]]:
    """Each product in the gap, as a number and a list of symbols."""
    symbols = list(fact.gap.free_symbols) or [BETA]
    return [
        (Fraction(str(factor)), list(Counter(dict(zip(symbols, powers, strict=True))).elements()))
        for powers, factor in sympy.Poly(fact.gap, *symbols).terms()
    ]


def _gap(fact: Fact, values: Values) -> Any:
    return sum(prod((values[x] for x in symbols), start=factor) for factor, symbols in _terms(fact))


def _holds(claim: Fact | Way | Choice, values: Values) -> bool:
    if isinstance(claim, Choice):
        return any(_holds(way, values) for way in claim.ways)
    if isinstance(claim, Way):
        return all(_holds(fact, values) for fact in claim.facts)
    return bool(_gap(claim, values) > 0 if claim.strict else _gap(claim, values) >= 0)


@dataclass(frozen=True)
class _Objection:
    """A quota of members who all gain more than β from the `wanted` stops."""

    sample: Sample
    wanted: tuple[str, str]
    members: Sequence[_Gainer]
    parameters: Values

    def values(self, argument: Argument) -> Values:
        values = self.parameters | self._hub(FINAL, self.sample.run.stops, _FAR)
        choices = {x.source: x for x in argument.choices}
        for offer in argument.offers:
            values |= self._due(offer, choices[f"{offer.source}.ways"])
            price = choices[f"{offer.source}.price"]
            payers = [values | self._payer(offer, x, values[offer.radius]) for x in self.members]
            values = next((x for x in payers if _holds(price, x)), payers[0])
        return values

    def _due(self, offer: Offer, leaving: Choice) -> Values:
        """The radius of the offer, its leaver, and the views then."""
        starts = sorted({ZERO, *(x.radius for x in self.sample.openings)})
        for start, end in zip(starts, [*starts[1:], _NEVER], strict=True):
            leavers = self._leavers(offer, self.sample.open_at(start), _FARTHER)
            met = (_soonest(offer, way, x, start) for x in leavers for way in leaving.ways)
            if found := [x for x in met if x and x[offer.radius] < end]:
                return min(found, key=lambda x: x[offer.radius])
        return self._leavers(offer, self.sample.run.stops, _FAR)[0] | {offer.radius: _NEVER}

    def _leavers(self, offer: Offer, stops: Sequence[str], most: Number) -> list[Values]:
        shared = self.parameters | self._hub(offer.hub, stops, most)
        return [
            shared | _lengths(offer.leaver, x) | self._view(offer.left, x.trip, x.ends, stops, most)
            for x in self.members
        ]

    def _payer(self, offer: Offer, member: _Gainer, radius: Number) -> Values:
        stops = [*self.sample.open_at(radius, before=True), self.wanted[offer.side or 0]]
        dear = min(cost(self.sample.instance, member.trip, stops), _FARTHER)
        return _lengths(offer.dearest, member) | {offer.dear: dear}

    def _hub(self, view: View, stops: Sequence[str], most: Number) -> Values:
        return self._view(view, Trip(*self.wanted), self.wanted, stops, most)

    def _view(
        self, view: View, trip: Trip, ends: Sequence[str], stops: Sequence[str], most: Number
    ) -> Values:
        instance = self.sample.instance
        lengths = *(nearest(instance, x, stops) for x in ends), cost(instance, trip, stops)
        return {x: min(y, most) for x, y in zip((*view.near, view.cost), lengths, strict=True)}


def _lengths(member: Member, gainer: _Gainer) -> Values:
    pairs = zip((*member.walks, member.ride), gainer.lengths, strict=True)
    return {symbol: length for symbol, length in pairs if symbol.is_Symbol}


def _soonest(offer: Offer, way: Way, values: Values, start: Number) -> Values | None:
    """The values with the least radius, from `start` on, at which the way holds."""
    radii = [start]
    for fact in way.facts:
        at_zero, at_one = (_gap(fact, values | {offer.radius: x}) for x in (ZERO, ONE))
        if at_one > at_zero:
            radii.append(at_zero / (at_zero - at_one))
    values = values | {offer.radius: max(radii)}
    return values if _holds(way, values) else None


def _trips(sample: Sample, wanted: tuple[str, str], *, aligned: bool) -> Iterator[_Gainer]:
    """If `aligned`, only those whose ride the hub could copy."""
    instance = sample.instance
    for trip in instance.trips:
        best = route(instance, trip, wanted)
        onward = best.stops == wanted
        if best.stops and (onward or not (aligned and instance.one_way)):
            ends = (trip.origin, trip.destination) if onward else (trip.destination, trip.origin)
            first, second = map(instance.walk, ends, wanted)
            factor = gain(cost(instance, trip, sample.run.stops), best.cost)
            yield _Gainer(trip, ends, (first, second, instance.ride(*best.stops)), factor)


def _ends(sample: Sample, stop: str, share: Number) -> Iterator[_Gainer]:
    walk = sample.instance.walk
    reachable = [x for x in sample.run.stops if walk(x, stop) < INF]
    for trip in sample.instance.trips:
        for end, other in permutations((trip.origin, trip.destination)):
            access = min((walk(end, x) + share * walk(x, stop) for x in reachable), default=INF)
            length = walk(end, stop)
            yield _Gainer(trip, (end, other), (length, ZERO, ZERO), gain(access, length))


def _objections(argument: Argument, sample: Sample) -> Iterator[_Objection]:
    """For each deviation, the group that gains most, with a β just below its gain."""
    instance = sample.instance
    least = ride_share(instance)
    share = least if argument.share in (SHARE, None) else Fraction(str(argument.share))
    if argument.share == SHARE and least == INF:
        return
    if argument.by_endpoints:
        groups = {(x, x): list(_ends(sample, x, share)) for x in instance.stops}
    elif least <= share and (instance.null_transit or argument.rides != "free"):
        pairs, aligned = permutations(instance.stops, 2), argument.rides != "any"
        groups = {x: list(_trips(sample, x, aligned=aligned)) for x in pairs}
    else:
        return
    for wanted, gainers in groups.items():
        weighted = ((x.gain, x.trip.riders) for x in gainers)
        level = level_at_quota(weighted, instance.quota, descending=True)
        if level is not None and level > 1:
            beta = max(ONE, min(level, _MOST_GAIN) * _NEARLY)
            members = [x for x in gainers if x.gain >= level]
            yield _Objection(sample, wanted, members, {BETA: beta, LAM: sample.lam, SHARE: share})


def on_runs(argument: Argument, samples: Iterable[Sample]) -> Evidence:
    """Samples whose rides the argument does not cover are passed over. With no group, it fails."""
    groups, runs, faults = 0, 0, dict[str, None]()
    for sample in samples:
        runs += 1
        for objection in _objections(argument, sample):
            groups += 1
            values = objection.values(argument)
            faults |= {x.source: None for x in argument.choices if not _holds(x, values)}
            faults |= {
                x.source or str(x.large): None for x in argument.facts if not _holds(x, values)
            }
    outcome = f"these are false of some: {', '.join(faults)}" if faults else "all hold of each"
    text = f"{groups} groups gain over {runs} runs, and of the facts {outcome}"
    step = Step(text, "reference", groups > 0 and not faults)
    return Evidence("property-test", "the prover's facts, on samples from the reference", (step,))
