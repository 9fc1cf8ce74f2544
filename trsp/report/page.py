"""The report as one HTML page, which has no script and asks for no other file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib.metadata import version

from jinja2 import Environment, PackageLoader, StrictUndefined

from reference.audits import Verdict
from reference.instance import Instance
from reference.metrics import Points, Scale
from reference.numbers import INF, ZERO, Number, gain, total
from trsp.algorithms import name_of
from trsp.engines import UndecidedError
from trsp.report.figures import counted, figure, percent
from trsp.report.gains import Gains, bands_shown, gains
from trsp.report.maps import WIDTH, Map
from trsp.report.plans import Plan
from trsp.report.routes import users
from trsp.savings import Audit, Saving, savings

_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class Group:
    """Those who would deviate to `stops`, busiest first, and the least that any of them gains."""

    audit: Audit
    stops: tuple[str, ...]
    members: list[Saving]
    weight: Fraction
    needed: Fraction
    ratio: Number

    @property
    def trips(self) -> list[int]:
        return [x.trip for x in self.members]


@dataclass(frozen=True)
class Column:
    """A plan, with what the page shows about it."""

    letter: str
    plan: Plan
    gains: Gains
    group: Group | None
    users: dict[str, Fraction]


def page(
    drawing: Map,
    plans: Sequence[Plan],
    *,
    title: str,
    credit: str = "",
    unit: str | None = None,
) -> str:
    """The HTML that compares the plans. `unit` names the costs' unit: metres, for mapped points."""
    instance = drawing.instance
    if unit is None:
        unit = "m" if drawing.kind == "earth" and isinstance(instance.walk, Points) else ""
    walks = [instance.walk(x.origin, x.destination) for x in instance.trips]
    columns = [
        Column(
            chr(ord("A") + i) if i < 26 else str(i + 1),
            plan,
            gains(instance, walks, plan.routes),
            _group(instance, plan),
            users(instance, plan.routes),
        )
        for i, plan in enumerate(plans)
    ]
    least = min(plan.solution.total_cost for plan in plans)
    ratios = [(x, v.ratio) for x in columns if isinstance(v := x.plan.verdicts["jr"], Verdict)]
    fairest = min((ratio for _, ratio in ratios), default=None)
    html = (
        _templates()
        .get_template("report.html")
        .render(
            instance=instance,
            columns=columns,
            map=drawing,
            title=title,
            credit=credit,
            unit=unit,
            walking=total(x.riders * walk for x, walk in zip(instance.trips, walks, strict=True)),
            bands=bands_shown([x.gains for x in columns]),
            least=least,
            cheapest=[x for x in columns if x.plan.solution.total_cost == least],
            best_ratio=fairest,
            fairest=[x for x, ratio in ratios if ratio == fairest],
            all_tested=len(ratios) == len(columns),
            ride_scale=instance.transit.factor if isinstance(instance.transit, Scale) else None,
        )
    )
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", html)


def _group(instance: Instance, plan: Plan) -> Group | None:
    if plan.deviation is None:
        return None
    audit, witness = plan.deviation
    members = savings(instance, plan.solution.stops, audit, witness)
    return Group(
        audit,
        witness.stops,
        sorted(members, key=lambda x: -x.riders),
        sum((x.riders for x in members), ZERO),
        instance.quota * (len(witness.stops) if audit == "core" else 1),
        min(gain(x.old, x.new) for x in members),
    )


def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("trsp.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(
        INF=INF,
        WIDTH=WIDTH,
        counted=counted,
        figure=figure,
        name_of=name_of,
        percent=percent,
        version=version("trsp"),
    )
    templates.tests.update(
        decided=lambda verdict: isinstance(verdict, Verdict),
        bounded=lambda verdict: isinstance(verdict, UndecidedError),
    )
    templates.filters["width"] = lambda share: f"{float(100 * share):.2f}%"
    return templates
