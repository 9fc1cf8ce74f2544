"""A run in words, one move to a line."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from reference.algorithms.bundle_eca import BundleECA
from reference.algorithms.known import priced_by
from reference.instance import Instance
from reference.moves import (
    BlockPicks,
    BundleOpens,
    EndpointsRetire,
    Move,
    PairChosen,
    PairOpens,
    Payments,
    State,
    StopOpens,
    TripsRetire,
    TripsWithdraw,
    apply,
    start,
)
from reference.numbers import ONE, ZERO, Number
from reference.prices import Price, radius
from trsp.render.wording import brief, counted, listed, plain
from trsp.values.algorithms import Algorithm, MinCost

LONGEST_WAIT = 6
"""More retirements than this in a row share one line."""

LONGEST_GROUP = 6


def trace_lines(
    instance: Instance, algorithm: Algorithm, trace: Sequence[Move], finished: bool = True
) -> list[str]:
    if isinstance(algorithm, MinCost):
        return ["Trace: none, since min-cost compares whole placements and makes no moves"]
    lines, state = [], start(instance)
    for _, group in groupby(trace, key=lambda x: isinstance(x, TripsRetire | EndpointsRetire)):
        moves, told = list(group), []
        for move in moves:
            told.append(_told(instance, algorithm, state, move))
            state = apply(state, move)
        retirements = [x for x in moves if isinstance(x, TripsRetire | EndpointsRetire)]
        lines += [_summary(retirements)] if len(retirements) > LONGEST_WAIT else told
    left = sum(map(bool, state.active))
    ending = f"no move is left for {counted(left, 'endpoint')}" if left else "nobody is active"
    heading, each = "Trace:", brief(instance.quota / 2)
    if instance.prices:
        heading = f"Trace (each unit of price takes a weight of {each}):"
    elif isinstance(algorithm, BundleECA):
        heading = f"Trace (each stop takes a weight of {each}):"
    elif not any(isinstance(move, BlockPicks) for move in trace):
        heading = f"Trace (an opening takes a weight of {brief(instance.quota)}):"
    return [
        heading,
        *(f"  {line}" for line in lines),
        f"  end: {ending if finished else 'out of time'}",
    ]


def _told(instance: Instance, algorithm: Algorithm, state: State, move: Move) -> str:
    if isinstance(move, BlockPicks):
        again = ", which is open already" if move.stop in state.opened else ""
        return (
            f"{_endpoint(instance, move.dictator)} picks {plain(move.stop)}{again}, "
            f"for the block of {_payers(instance, move.payments)}"
        )
    rule = priced_by(algorithm)
    prices = rule.prices if rule else {}
    match move:
        case TripsRetire():
            rate = radius(prices["trip_leaves"], cost=ONE) if prices else None
            most = "r" if rate == 1 else rate and brief(move.radius / rate)
            who = f"retire {_trips(move.trips)}"
            if isinstance(move, TripsWithdraw):
                who = f"withdraw {_trips(move.trips)} from pairs"
            text = f"{who}, already costing at most {most}" if most else who
        case EndpointsRetire():
            within = _within(prices.get("end_leaves"), move.radius)
            text = f"retire {_endpoints(instance, move.endpoints)}"
            text += f",{within} of an open stop" if within else ""
        case StopOpens():
            who, within = _payers(instance, move.payments), _within(prices.get("stop"), move.radius)
            text = f"open {plain(move.stop)}, paid for{within} by {who}"
        case PairOpens() | BundleOpens() | PairChosen():
            text = _opening(instance, state, move)
            if isinstance(move, PairOpens) and move.idle:
                text += f"; none of them uses {' or '.join(map(plain, move.idle))}"
            if isinstance(move, PairChosen) and move.due != move.stops:
                text += f", in place of {' and '.join(map(plain, move.due))}"
    return f"r = {brief(move.radius)}: {text}"


def _opening(instance: Instance, state: State, move: PairOpens | BundleOpens | PairChosen) -> str:
    payers = set(move.trips)
    weight = sum((x.weight for x in instance.members if x.trips[0] in payers), ZERO)
    *first, last = (
        plain(stop) + (" (open already)" if stop in state.opened else "") for stop in move.stops
    )
    stops = f"{', '.join(first)} and {last}" if first else last
    return f"open {stops}, paid for by {_trips(move.trips)} ({counted(weight, 'rider')})"


def _within(price: Price | None, paid: Number) -> str:
    """How far an end with that price can be, unless a low cost alone could be its reason."""
    rate = radius(price, ONE, ZERO) if price else ZERO
    return f" within {brief(paid / rate)}" if rate != 0 else ""


def _summary(moves: Sequence[TripsRetire | EndpointsRetire]) -> str:
    trips = sum(len(move.trips) for move in moves if isinstance(move, TripsRetire))
    ends = sum(len(move.endpoints) for move in moves if isinstance(move, EndpointsRetire))
    who = " and ".join(counted(n, noun) for n, noun in ((trips, "trip"), (ends, "endpoint")) if n)
    span = f"{brief(moves[0].radius)} to {brief(moves[-1].radius)}"
    verb = "withdraw or retire" if TripsWithdraw in map(type, moves) else "retire"
    return f"r = {span}: {verb} {who}, in {len(moves)} moves"


def _trips(trips: Sequence[int]) -> str:
    return f"{'trip' if len(trips) == 1 else 'trips'} {listed(trips, LONGEST_GROUP)}"


def _endpoint(instance: Instance, endpoint: int) -> str:
    return f"trip {endpoint // 2} at {plain(instance.datapoints[endpoint].place)}"


def _endpoints(instance: Instance, endpoints: Iterable[int]) -> str:
    return listed((_endpoint(instance, e) for e in endpoints), LONGEST_GROUP)


def _payers(instance: Instance, payments: Payments) -> str:
    weight = sum((share for _, share in payments), ZERO)
    return f"{_endpoints(instance, (e for e, _ in payments))} (weight {brief(weight)})"
