"""What each member of a witness would save by deviating."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from reference.audits import Witness
from reference.instance import Instance
from reference.numbers import Number
from trsp.replay import price

Audit: TypeAlias = Literal["jr", "core", "pf"]


@dataclass(frozen=True)
class Saving:
    """One rider's cost before and after. Under PF, one `endpoint`'s distance to a stop."""

    trip: int
    endpoint: int | None
    riders: Fraction
    old: Number
    new: Number


def savings(
    instance: Instance, stops: tuple[str, ...], audit: Audit, witness: Witness
) -> list[Saving]:
    """One saving for each member of the witness that the audit found against `stops`."""

    def saving(member: int) -> Saving:
        endpoint = audit == "pf"
        trip = member // 2 if endpoint else member
        old, new = (price(instance, member, y, endpoint=endpoint) for y in (stops, witness.stops))
        return Saving(trip, member if endpoint else None, instance.trips[trip].riders, old, new)

    return [saving(member) for member in witness.members]
