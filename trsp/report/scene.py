"""What the script of a plan's page draws, as JSON values. Places go by their numbers in `at`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from heapq import nlargest
from itertools import chain
from statistics import median_low

from reference.instance import places
from reference.numbers import ZERO, Number, total
from trsp.files.documents import Document
from trsp.files.geography import in_degrees
from trsp.planning.result import Plan
from trsp.report.background import Background, Line
from trsp.report.choices import Choice, Kind
from trsp.report.figures import many
from trsp.report.gains import Banding
from trsp.report.labels import NUMBERED, coordinates, shortened
from trsp.report.leaflet import TILE_SERVER
from trsp.report.maps import framed
from trsp.report.positions import links, positions
from trsp.report.templating import printable

_MOST_LINES = 400
"""More straight lines than this hide the town."""
_MOST_NAMES = 200
"""Of more places than this, only the stops are named."""


@dataclass(frozen=True)
class _Sheet:
    """Points as (x, y), with y upwards. On the Earth, longitudes are near `meridian`."""

    kind: str
    at: Mapping[str, tuple[float, float]]
    meridian: float = 0

    def flat(self, line: Iterable[tuple[float, float]]) -> list[float]:
        turn = 360 if self.kind == "earth" else 0
        near = ((x - turn * round((x - self.meridian) / 360), y) for x, y in line)
        return [round(value, 5) for pair in near for value in pair]


def scene(
    plan: Plan, shown: Sequence[Choice], banding: Banding, background: Background | None
) -> Document:
    instance, sheet, terms = plan.instance, _sheet(plan), plan.terms
    pins = pinned(shown)
    trips_at = defaultdict[str, list[int]](list)
    for i, trip in enumerate(instance.trips):
        trips_at[trip.origin].append(i)
        trips_at[trip.destination].append(i)
    number = {name: i for i, name in enumerate(dict.fromkeys([*pins, *trips_at]))}
    trip_ends = [(number[trip.origin], number[trip.destination]) for trip in instance.trips]
    riders = [sum((instance.trips[i].riders for i in trips), ZERO) for trips in trips_at.values()]
    busiest = max(riders)

    def means(costs: Sequence[Number]) -> list[Number]:
        paid = [trip.riders * cost for trip, cost in zip(instance.trips, costs, strict=True)]
        sums = (total(paid[i] for i in trips) for trips in trips_at.values())
        return [cost / weight for cost, weight in zip(sums, riders, strict=True)]

    before = means(shown[0].effects.before)

    def drawn(choice: Choice) -> Document:
        effects, group, walkers, far = choice.effects, choice.group, defaultdict(set), set()
        for ends, way in zip(trip_ends, effects.journeys, strict=True):
            for stop, end in zip(way.stops, ends, strict=False):
                walkers[stop].add(end)
            if terms.max_walk:
                far |= {
                    x for x, walk in zip(ends, way.nearest, strict=True) if walk > terms.max_walk
                }
        is_variant = choice.kind in (Kind.CHEAPEST, Kind.ALTERNATIVE) and not plan.today
        dropped = (
            [x for x in plan.stops if x not in effects.stops] if is_variant else effects.closed
        )
        return {
            "stops": [
                {
                    "pin": number[stop],
                    "riders": many(effects.users[stop], "rider"),
                    "from": sorted(walkers[stop]),
                }
                for stop in effects.stops
            ],
            "dropped": [number[stop] for stop in dropped],
            "bands": list(map(banding, before, means(effects.costs))),
            "far": sorted(far),
            "group": group
            and {
                "wanted": [number[stop] for stop in group.stops],
                "trips": [trip_ends[i] for i in group.trips],
            },
        }

    # The way from a door to its street is no street.
    meeting, sites = Counter(chain.from_iterable(links(instance))), set(instance.stops)
    on_map = {x for x in sheet.at if meeting[x] > 1 or x in sites or x not in trips_at}
    streets: list[Line] = [
        [sheet.at[p], sheet.at[q]] for p, q in links(instance) if {p, q} <= on_map
    ]
    shapes = background if background and sheet.kind == "earth" else Background()
    route = [[sheet.at[stop] for stop in line] for line in terms.lines]
    few = len(instance.trips) <= _MOST_LINES or len(trips_at) <= _MOST_LINES
    most = 0 if streets or shapes.lines or route or not few else _MOST_LINES
    lines = nlargest(most, range(len(instance.trips)), key=lambda i: instance.trips[i].riders)
    named = number if len(trips_at) <= _MOST_NAMES else pins
    return {
        "kind": sheet.kind,
        "tiles": TILE_SERVER,
        "closes": plan.today is not None,
        "at": sheet.flat(sheet.at[name] for name in number),
        "pins": [_pin(plan, stop) for stop in pins],
        "names": ["" if NUMBERED.fullmatch(x) else shortened(printable(x), 34) for x in named],
        "ends": [number[place] for place in trips_at],
        "sizes": [round(float(x / busiest), 3) for x in riders],
        "trips": [trip_ends[i] for i in lines],
        "areas": [list(map(sheet.flat, rings)) for rings in shapes.areas],
        "lines": list(map(sheet.flat, shapes.lines or streets)),
        "route": list(map(sheet.flat, route)),
        "points": sheet.flat(shapes.points),
        "choices": list(map(drawn, shown)),
    }


def pinned(shown: Sequence[Choice]) -> dict[str, int]:
    """The number of each stop that the map may have to show."""
    wanted = (stop for x in shown if x.group for stop in x.group.stops)
    stops = dict.fromkeys([*(stop for x in shown for stop in x.option.stops), *wanted])
    return {stop: i for i, stop in enumerate(stops)}


def on_earth(plan: Plan) -> bool:
    """Whether every place has a longitude and a latitude."""
    known = plan.geography
    return bool(known and known.crs and all(x in known.positions for x in places(plan.instance)))


def _sheet(plan: Plan) -> _Sheet:
    if plan.geography and on_earth(plan):
        at = in_degrees(plan.geography, plan.geography.positions)
        return _Sheet("earth", at, median_low(at[name][0] for name in places(plan.instance)))
    drawing = framed(plan.instance, positions(plan.instance, plan.geography, plan.terms.engine))
    return _Sheet(drawing.kind, {name: (z.real, -z.imag) for name, z in drawing.at.items()})


def _pin(plan: Plan, stop: str) -> Document:
    facts = [coordinates(stop, plan.geography), f"id {plan.ids[stop]}" if stop in plan.ids else ""]
    return {
        "name": printable(stop),
        "facts": printable("\n".join(filter(None, facts))),
        "kept": stop in plan.standing,
    }
