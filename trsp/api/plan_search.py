"""From what `plan` has read to its result: the searches, with the audits that they need."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from reference.number_text import format_decimal
from trsp.api.audit import closest_call, jr, pf
from trsp.engine import clock
from trsp.importers.report import Imported
from trsp.planning.curves import building_order, leading
from trsp.planning.pool import Pool
from trsp.planning.result import Assumption, Plan
from trsp.planning.searching import search
from trsp.planning.terms import Stops, Terms

LEAST_SECONDS, MOST_SECONDS, PAIRS_A_SECOND = 15, 36, 50_000
"""By default, the search has a second for so many stops times trips."""

CURVE_FACTOR = 2
"""A range of budgets has up to so many times as long."""

TIDYING = 0.1
"""The part of a timeout for closing spare stops, and as much for the order of building."""


@dataclass(frozen=True)
class Inputs:
    """Each k of the `span` is to get a plan. Without one, that is the instance's k."""

    imported: Imported
    span: range | None
    kept: Stops
    terms: Terms
    proposals: Mapping[str, Stops]
    minutes: Fraction | None
    assumed: Sequence[Assumption]

    def assumptions(self, k: int) -> tuple[Assumption, ...]:
        held = f", of which {len(self.kept):,} are kept" if self.kept else ""
        if self.imported.instance.prices:
            most = format_decimal(k * self.terms.currency)
            return *self.assumed, Assumption(f"At most {most} is spent on stops{held}", "--budget")
        count = f"At most {k:,} stops open{held}"
        if self.terms.dwell:
            count = f"{k:,} stops open{held}, and fewer only if some would have no riders"
        return *self.assumed, Assumption(count, "--k, --keep, --add")


def planned(given: Inputs, timeout: float | None) -> Plan:
    """A plan for each budget, in shares of the time. The result is the one that leads."""
    instance, terms = given.imported.instance, given.terms
    budgets = given.span or [instance.k]
    count, size = len(budgets), len(instance.stops) * len(instance.trips)
    usual = min(max(size / PAIRS_A_SECOND, LEAST_SECONDS), MOST_SECONDS)
    if timeout:
        usual = seconds = (1 - 2 * TIDYING) * timeout / (2 if terms.max_walk else 1)
    else:
        seconds = usual * min(count, CURVE_FACTOR)
    end, plans = clock.now() + seconds, list[Plan]()
    for done, most in enumerate(budgets):
        pool = _pool(given, most, timed=timeout is not None)
        if plans:
            pool.add(plans[-1].stops)
        share = max((end - clock.now()) / max(1, (count - done) / 3), seconds / count / 4)
        plans.append(_for_budget(given, pool, share))
    lead = plans[0]
    if given.span:
        lead = leading(plans, None if terms.today is not None else pool.usage(given.kept)[0])
        order = building_order(pool, plans, lead, TIDYING * seconds)
        costs = {x.k: pool.usage(order[: x.k])[0] for x in plans}
        lead = replace(lead, curve=tuple(plans), order=order, order_costs=costs)
    pool = _pool(given, lead.k)
    if terms.max_walk:
        from trsp.planning.covering import cover

        lead = replace(lead, cover=cover(pool, terms.max_walk, usual))
    return replace(
        lead,
        today=None if terms.today is None else pool.option(terms.today),
        proposals={name: pool.option(stops) for name, stops in given.proposals.items()},
    )


def _pool(given: Inputs, k: int, *, timed: bool = False) -> Pool:
    instance = given.imported.instance
    engine = given.terms.engine
    audits = {"jr": partial(jr, engine=engine), "pf": partial(pf, engine=engine)}
    own = instance if k == instance.k else replace(instance, k=k)
    return Pool(own, given.kept, given.terms, audits, timed)


def _for_budget(given: Inputs, pool: Pool, seconds: float) -> Plan:
    terms, made = given.terms, given.imported
    stops, lower, optimal = search(pool, seconds)
    best = pool.option(pool.lean(stops, TIDYING * seconds))
    cheapest, instance = pool.by_cost()[0], terms.judged(pool.instance, best.stops)
    is_fair = best.jr.ratio == 1
    return Plan(
        **vars(best),
        kept=given.kept,
        lower_bound=lower,
        optimal=optimal,
        cheapest=best if best.total_cost == pool.costs[cheapest] else pool.option(cheapest),
        alternatives=tuple(pool.alternatives(best.stops)),
        closest_call=closest_call(instance, best.stops, engine=terms.engine) if is_fair else None,
        assumptions=given.assumptions(instance.k),
        minutes=given.minutes,
        instance=instance,
        geography=made.geography,
        ids=made.ids,
        sources=made.sources,
        terms=terms,
    )
