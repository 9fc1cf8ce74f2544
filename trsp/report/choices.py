"""The placements that a plan sets side by side, for its page, its text and its tables."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from reference.audits import Witness, needed_for
from reference.closest_call import why_empty
from trsp.files.messages import counted
from trsp.planning.effects import Effects
from trsp.planning.result import Option, Plan
from trsp.report.groups import Group, group_of
from trsp.values.savings import trips_of
from trsp.values.sums import headcount


class Kind(StrEnum):
    RECOMMENDED = "recommended"
    TODAY = "today"
    PROPOSAL = "proposal"
    COVER = "cover"
    CHEAPEST = "cheapest"
    ALTERNATIVE = "alternative"
    BUDGET = "budget"


@dataclass(frozen=True, eq=False)
class Choice:
    kind: Kind
    name: str
    option: Option
    effects: Effects

    @property
    def plan(self) -> Plan | None:
        """If it is the result of a search."""
        return self.option if isinstance(self.option, Plan) else None

    @property
    def is_tested(self) -> bool:
        """Whether a placement of its size could fail the JR audit."""
        return not why_empty("jr", self.effects.instance, self.option.stops)

    @cached_property
    def share(self) -> Fraction:
        """The closest call's. From 1 up, the placement fails."""
        known = self.plan.closest_call if self.plan else None
        return (known or self.effects.closest_call).share

    @cached_property
    def witness(self) -> Witness | None:
        """Those who are served worst."""
        witness = self.option.jr.witness
        if witness is None and self.is_tested and self.share:
            call = (self.plan and self.plan.closest_call) or self.effects.closest_call
            witness = Witness(call.stops, call.members)
        return witness

    @property
    def claimants(self) -> Fraction:
        """The riders of that witness."""
        instance, members = self.effects.instance, self.witness.members if self.witness else ()
        return headcount(instance.trips[trips_of(instance, x)[0]].riders for x in members)

    @cached_property
    def group(self) -> Group | None:
        """That witness with what each member would save, which takes far longer to find."""
        if self.witness is None:
            return None
        return group_of(self.effects.instance, self.option.stops, "jr", self.witness)

    @property
    def quota(self) -> Fraction:
        """The riders that it takes to claim that group's stops."""
        return needed_for("jr", self.effects.instance, self.witness.stops if self.witness else ())


def choices(plan: Plan) -> list[Choice]:
    """The plan, those that its user asked about, others that were found, and then its curve."""
    named: list[tuple[Kind, str, Option]] = [(Kind.RECOMMENDED, "Recommended", plan)]
    if plan.today:
        named.append((Kind.TODAY, "Today", plan.today))
    named += [(Kind.PROPOSAL, name, option) for name, option in plan.proposals.items()]
    if plan.cover:
        named.append((Kind.COVER, "Short walks for all", plan.cover))
    if plan.cheapest.total_cost < plan.total_cost:
        named.append((Kind.CHEAPEST, "Cheapest found", plan.cheapest))
    shown = {frozenset(plan.stops), frozenset(plan.cheapest.stops)}
    others = (x for x in plan.alternatives if frozenset(x.stops) not in shown)
    named += [(Kind.ALTERNATIVE, f"Alternative {i}", x) for i, x in enumerate(others, 1)]
    named += [(Kind.BUDGET, f"Up to {counted(x.k, 'stop')}", x) for x in plan.curve]
    return [Choice(kind, name, option, plan.effects(option)) for kind, name, option in named]
