"""Putting runs and ratios to the compiled checker, whose every yes is backed by a Lean theorem.

`lean/Trsp/Checker/Statements.lean` says what a yes means, and `lean/Main.lean` gives the format.
"""

import subprocess
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import TypeAlias

from proofs_check.kernel.building import built
from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.known import rule_of
from reference.algorithms.rules import Rule
from reference.audits import Audit
from reference.errors import InputError
from reference.instance import Instance, places
from reference.moves import EndpointsRetire, Move, PairOpens, StopOpens, TripsRetire, TripsWithdraw
from reference.numbers import Number, Surd, format_number
from reference.prices import fold


@dataclass(frozen=True)
class Trace:
    """Are these moves a whole run, which opens these stops in this order?

    A pair's `idle` stops are not in the model, and go unchecked.
    """

    algorithm: GC | ECA | Hybrid | Rule
    moves: tuple[Move, ...]
    stops: tuple[str, ...]


@dataclass(frozen=True)
class Ratio:
    """Is this the exact ratio of these stops? Only the core has an α, and at most 16 candidates."""

    audit: Audit
    stops: tuple[str, ...]
    value: Number
    alpha: Fraction = Fraction(2)


@dataclass(frozen=True)
class NullTransit:
    """Is every ride free?"""


Question: TypeAlias = Trace | Ratio | NullTransit
Case: TypeAlias = tuple[Instance, Sequence[Question]]


def ask(cases: Iterable[Case]) -> list[list[bool]]:
    """For each instance, the answers to its questions.

    Raises `InputError` for what the checker has no words for, such as an irrational number, and
    for an instance that it does not find valid.
    """
    answers = []
    for i, reply in enumerate(replies([encode(*case) for case in cases])):
        status, *words = reply.split()
        if status != "valid":
            raise InputError(f"the checker finds case {i} {status}")
        answers.append([word == "yes" for word in words])
    return answers


def replies(lines: Sequence[str]) -> list[str]:
    """What the checker prints for each line."""
    given = "".join(f"{line}\n" for line in lines)
    done = subprocess.run([executable()], input=given, capture_output=True, encoding="utf-8")
    printed = done.stdout.splitlines()
    if done.returncode or len(printed) != len(lines):
        raise RuntimeError(f"the checker answered {len(printed)} of {len(lines)}: {done.stderr}")
    return printed


@cache
def executable() -> Path:
    return built("checker") / ".lake" / "build" / "bin" / "checker"


def encode(instance: Instance, questions: Sequence[Question]) -> str:
    """The checker's line for a case. The stops are the first points."""
    points, stops = places(instance), instance.stops
    index = {point: i for i, point in enumerate(points)}
    return _words(
        instance.k,
        _list(
            _words(index[trip.origin], index[trip.destination], _number(trip.riders))
            for trip in instance.trips
        ),
        _list(_list(_number(instance.walk(p, q)) for q in points) for p in points),
        _list(_list(_number(instance.ride(u, v)) for v in stops) for u in stops),
        _list(_question(question, instance, index) for question in questions),
    )


def _words(*words: object) -> str:
    return " ".join(map(str, words))


def _list(items: Iterable[object]) -> str:
    return _words("[", *items, "]")


def _number(value: Number) -> str:
    if isinstance(value, Surd):
        raise InputError(f"the checker has only rational numbers, and not {value}")
    return format_number(value)


def _question(question: Question, instance: Instance, index: Mapping[str, int]) -> str:
    if isinstance(question, NullTransit):
        return "free"
    stops = _list(index[stop] for stop in question.stops)
    if isinstance(question, Ratio):
        alpha = [_number(question.alpha)] if question.audit == "core" else []
        return _words("ratio", question.audit, *alpha, stops, _number(question.value))
    moves = (_move(move, question.algorithm, instance, index) for move in question.moves)
    return _words("trace", _algorithm(question.algorithm), _list(moves), stops)


def _algorithm(algorithm: GC | ECA | Hybrid | Rule) -> str:
    if (rule := rule_of(algorithm)) is None:
        raise InputError(f"the model has no algorithm {algorithm}")
    reading = _words(rule.pair_rule, rule.loops)
    if isinstance(algorithm, Hybrid) and not rule.rational:
        name = "repaired" if rule.withdraws else "hybrid"
        return _words(name, reading, _number(algorithm.lam))
    prices = (
        fold(rule.prices[key], lambda x: _words(x.of, _number(x.factor)), _combined)
        if key in rule.prices
        else "never"
        for key in ("trip_leaves", "end_leaves", "pair", "stop")
    )
    return _words("rule", reading, "withdraws" if rule.withdraws else "retires", *prices)


def _combined(by: str, left: str, right: str) -> str:
    return _words("add" if by == "+" else by, left, right)


def _move(
    move: Move, algorithm: GC | ECA | Hybrid | Rule, instance: Instance, index: Mapping[str, int]
) -> str:
    # In the model, the algorithm decides whether a trip only withdraws, and a payer gives its whole
    # weight. A move that says otherwise must not be sent as if it agreed.
    withdraws = (rule := rule_of(algorithm)) is not None and rule.withdraws
    match move:
        case TripsRetire() if isinstance(move, TripsWithdraw) == withdraws:
            words = _words("trips", _list(move.trips))
        case EndpointsRetire():
            words = _words("ends", _list(move.endpoints))
        case PairOpens():
            words = _words("pair", *(index[stop] for stop in move.stops), _list(move.trips))
        case StopOpens() if all(paid == instance.datapoints[e].weight for e, paid in move.payments):
            words = _words("stop", index[move.stop], _list(e for e, _ in move.payments))
        case _:
            raise InputError(f"in the model, {algorithm} has no move {move}")
    return _words(_number(move.radius), words)
