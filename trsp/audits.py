"""How unfair a placement is: the exact ratio, and a group that could gain that much.

Each audit raises `InputError` if the stops are no feasible placement, and `TooLargeError`,
before it starts, if it could not finish.
"""

from collections.abc import Iterable

from reference import audits as reference
from reference.audits import Verdict
from reference.errors import InputError
from reference.instance import Clustering, Instance
from reference.number_text import NumberLike


def jr(instance: Instance, stops: Iterable[str]) -> Verdict:
    """The least β ≥ 1 for which the stops give β-justified representation (Definition 1).

    No group of 2n/k riders then gains more than β, each, from a pair of stops.
    """
    return reference.jr(_with_trips(instance, "JR"), stops)


def core(instance: Instance, stops: Iterable[str], *, alpha: NumberLike = 2) -> Verdict:
    """The least β ≥ 1 for which the stops are in the (α, β)-core (Definition 2).

    No group of α·|T|·n/k riders then gains more than β, each, from a set T of stops.
    """
    return reference.core(_with_trips(instance, "core"), stops, alpha)


def pf(instance: Instance | Clustering, stops: Iterable[str]) -> Verdict:
    """The least ρ ≥ 1 for which the stops are ρ-proportionally fair (Definition 3).

    No quota of endpoints is then more than ρ times nearer, each, to another stop. The witness
    numbers endpoints: 2i is the origin of trip i, and 2i+1 its destination.
    """
    return reference.pf(instance, stops)


def _with_trips(instance: object, audit: str) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(f"the {audit} audit needs an Instance, not {type(instance).__name__}")
    return instance
