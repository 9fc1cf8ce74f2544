"""The report as one HTML page, which has no script and asks for no other file."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from reference.audits import Verdict
from reference.closest_call import why_empty
from reference.instance import Instance, require_plain
from reference.metrics import Points, Scale
from trsp.engine.choice import Engine
from trsp.engine.limit import LateError, Limit
from trsp.engine.progress import report
from trsp.files.geography import Geography
from trsp.importers.settings import METRES, SECONDS, in_walks
from trsp.planning import journeys
from trsp.planning.terms import Terms
from trsp.report.chance import passing_by_chance
from trsp.report.comparison import Placement, compared
from trsp.report.figures import Units
from trsp.report.gains import Gains, bands_shown, gains
from trsp.report.groups import Group, group_of
from trsp.report.maps import WIDTH, framed
from trsp.report.positions import positions
from trsp.report.templating import render
from trsp.values.algorithms import Algorithm

_SHORT = {"m": "metres", "km": "kilometres", "s": "seconds", "min": "minutes", "h": "hours"}


@dataclass(frozen=True)
class Column:
    """A plan, with what the page shows about it."""

    number: int
    plan: Placement
    gains: Gains
    group: Group | None
    users: dict[str, Fraction]


def report_page(
    instance: Instance,
    geography: Geography | None,
    algorithms: Sequence[Algorithm],
    own: Sequence[tuple[str, Sequence[str]]],
    *,
    fill: bool,
    title: str,
    credit: str,
    engine: Engine,
    limit: Limit,
    unit: str | None = None,
) -> tuple[str, list[Placement]]:
    """The HTML that compares a user's `own` placements and the algorithms', and all of those.

    `unit` names the costs' unit: metres, for mapped points.
    """
    require_plain(instance, "a report")
    report("drawing the map", 0, None)
    drawing = limit.run("the map", lambda: framed(instance, positions(instance, geography, engine)))
    chance = None
    with suppress(LateError):
        drawn = partial(passing_by_chance, instance, (), Terms(engine=engine))
        share = limit if limit.start is None else limit.part(0.2)
        chance = share.run("the random placements", drawn)
    plans = compared(instance, algorithms, own, fill=fill, engine=engine, limit=limit)
    report("writing the page", 0, None)
    if unit is None:
        unit = "m" if drawing.kind == "earth" and isinstance(instance.walk, Points) else ""
    walks = journeys.walks(instance, engine)
    columns = [
        Column(
            i + 1,
            plan,
            gains(instance, walks, plan.routes),
            plan.deviation and group_of(instance, plan.solution.stops, *plan.deviation),
            journeys.users(instance, plan.routes),
        )
        for i, plan in enumerate(plans)
    ]
    least = min(plan.solution.total_cost for plan in plans)
    ratios = [(x, v.ratio) for x in columns if isinstance(v := x.plan.verdicts["jr"], Verdict)]
    fairest = min((ratio for _, ratio in ratios), default=None)
    page = render(
        "report.html",
        geography,
        WIDTH=WIDTH,
        instance=instance,
        columns=columns,
        map=drawing,
        title=title,
        credit=credit,
        unit=unit,
        units=_units(unit),
        chance=chance,
        walking=journeys.summed(instance, walks),
        bands=bands_shown([x.gains for x in columns]),
        least=least,
        cheapest=[x for x in columns if x.plan.solution.total_cost == least],
        best_ratio=fairest,
        fairest=[x for x, ratio in ratios if ratio == fairest],
        tested=any(not why_empty("jr", instance, x.plan.solution.stops) for x in columns),
        all_tested=len(ratios) == len(columns),
        ride_note=getattr(instance.transit, "note", ""),
        ride_scale=instance.transit.factor if isinstance(instance.transit, Scale) else None,
    )
    return page, plans


def _units(unit: str) -> Units:
    if (known := _SHORT.get(unit, unit)) not in METRES | SECONDS:
        return Units()
    return Units(in_walks(known, "minutes", None)[0], METRES.get(known))
