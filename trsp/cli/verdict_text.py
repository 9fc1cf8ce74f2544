"""A verdict in words: the ratio, who would deviate to which stops, and what each would save."""

from fractions import Fraction
from math import floor

from proofs_check.ledger.guarantees import Guarantee
from reference.audits import NOTIONS, Audit, Verdict, needed_for
from reference.closest_call import ClosestCall, why_empty
from reference.errors import TooLargeError
from reference.instance import Instance
from reference.numbers import ZERO, gain
from trsp.render.captions import ratio_heading
from trsp.render.wording import LONGEST_LIST, brief, columns, counted, exact, listed, plain
from trsp.values.errors import UndecidedError
from trsp.values.savings import Saving, savings, trips_of

PAPER_ALPHA = Fraction(2)


def guarantee_text(bound: Guarantee) -> str:
    since = ""
    if bound.ride_share is not None:
        since = f", as rides cost at most {exact(bound.ride_share)} times the walk"
    return f"{ratio_heading(bound.audit)} at most {exact(bound.ratio)}{since} (claim {bound.claim})"


def instance_text(instance: Instance) -> str:
    parts = (
        counted(len(instance.trips), "trip"),
        counted(instance.riders, "rider"),
        counted(len(instance.stops), "candidate stop")
        + (" with prices" if instance.prices else ""),
        *(["rides as given"] if instance.as_given else []),
    )
    return f"{', '.join(parts)}, k = {instance.k}"


def instance_lines(instance: Instance) -> list[str]:
    lines = [f"Instance: {instance_text(instance)}"]
    if note := getattr(instance.transit, "note", ""):
        lines.append(f"Rides: {plain(note)}")
    return lines


def verdict_lines(
    instance: Instance,
    stops: tuple[str, ...],
    audit: Audit,
    verdict: Verdict | TooLargeError,
    alpha: Fraction = PAPER_ALPHA,
) -> list[str]:
    heading = ratio_heading(audit, alpha)
    if isinstance(verdict, UndecidedError):
        known = verdict_lines(
            instance, stops, audit, Verdict(verdict.lower, verdict.witness), alpha
        )
        bounds = f"at least {exact(verdict.lower)}, and at most {exact(verdict.upper)}"
        return [f"{heading}: undecided in the time given: {bounds}", *known[1:]]
    if isinstance(verdict, TooLargeError):
        return [f"{heading}: unknown (too large to enumerate)"]
    if verdict.witness is None:
        empty = why_empty(audit, instance, stops, alpha)
        return [f"{heading}: 1 ({f'the test is empty: {empty}' if empty else 'exactly fair'})"]
    members = savings(instance, stops, audit, verdict.witness)
    weight = sum((member.riders for member in members), ZERO)
    quota = needed_for(audit, instance, verdict.witness.stops, alpha)
    group = counted(weight, "endpoint" if NOTIONS[audit].by_endpoints else "rider")
    numbered = zip(verdict.witness.members, members, strict=True)
    shown = sorted(numbered, key=lambda row: -row[1].riders)[:LONGEST_LIST]
    head = _HEADS["rider" if instance.by_rider else NOTIONS[audit].member]
    rows = [(*head, "then", "saves", "gain"), *(_row(instance, *row) for row in shown)]
    lines = [
        f"{heading}: {exact(verdict.ratio)}",
        f"  {group} would deviate to {listed(verdict.witness.stops)} (it takes {brief(quota)}):",
        *columns(rows, "    "),
    ]
    if (more := len(members) - LONGEST_LIST) > 0:
        lines.append(f"    and {more} more, none with more riders (--json lists all)")
    return lines


def closest_call_lines(
    instance: Instance, stops: tuple[str, ...], call: ClosestCall | None
) -> list[str]:
    if call is None or len(stops) == len(instance.stops):
        return []
    if not call.stops:
        return ["  Nobody would gain from any pair of stops."]
    riders = counted(call.share * needed_for("jr", instance, call.stops), "rider")
    share, whole = floor(100 * call.share), "what it takes" if instance.prices else "a quota"
    return [
        f"  Closest call: {riders}, {f'{share}%' if share else 'under 1%'} of {whole}, would gain "
        f"from {listed(call.stops)}."
    ]


_HEADS = {
    "trip": ("trip", "from", "to", "riders", "cost now"),
    "rider": ("rider", "trips", "riders", "summed cost now"),
    "endpoint": ("trip", "end", "at", "riders", "walk now"),
}


def _row(instance: Instance, member: int, saving: Saving) -> tuple[str, ...]:
    trip = instance.trips[saving.trip]
    who: tuple[str, ...] = str(saving.trip), trip.origin, trip.destination
    if saving.endpoint is not None:
        end = saving.endpoint % 2
        who = who[0], ("origin", "destination")[end], who[1 + end]
    elif instance.by_rider:
        who = trip.rider_id or "(no id)", listed(trips_of(instance, member), 4)
    old, new = saving.old, saving.new
    figures = saving.riders, old, new, old - new, gain(old, new)
    return *who, *map(brief, figures)
