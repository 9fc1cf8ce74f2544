"""One recommended placement, from an instance or from anything that `import_instance` reads.

Here its arguments become an instance, the terms of the search, and what it assumes.
"""

import os
import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from pathlib import Path
from typing import Any, TypeAlias, cast

from reference.errors import InputError
from reference.instance import Instance, require_placement, require_plain
from reference.metrics import Scale
from reference.number_text import NumberLike, format_decimal, rational
from reference.numbers import ONE, is_whole
from trsp.api.importing import each, import_instance
from trsp.api.plan_search import Inputs, planned
from trsp.engine.choice import Engine, on_engine, require_timeout
from trsp.files.fields import MAX_K
from trsp.files.messages import located, quoted
from trsp.files.names import Directory
from trsp.importers.report import CELLS, Imported
from trsp.importers.settings import (
    ENDS,
    METRES,
    OWN,
    ROUTE,
    USUAL,
    WALK_SPEED,
    Settings,
    in_walks,
    positive,
    waiting,
)
from trsp.planning.result import Assumption, Plan
from trsp.planning.terms import Stops, Terms
from trsp.values.errors import InputWarning

Placement: TypeAlias = str | os.PathLike[str] | Sequence[str]
"""A file of stops, or their names or ids."""

BUS_SPEED = 20
"""Kilometres an hour, stops included."""

MOST_BUDGETS = MOST_GROUPS = 200

_BUDGETS = re.compile(r"([-+]?\d{1,18})(?:\.\.(\d{1,18})(?::([1-9]\d{0,8}))?)?")
_RIDES = ("transit_scale", "transit_speed", "transit_matrix")
_RIDE_FLAGS = "--transit-speed, --transit-scale, --transit-matrix, --wait"
_FEED_FLAGS = "--date, --between, --route, --wait, --transfer-penalty, --one-way"


def plan(
    *sources: object,
    k: int | range | str | None = None,
    keep: Placement | None = None,
    add: int | None = None,
    budget: NumberLike | None = None,
    today: Placement | None = None,
    dwell: NumberLike | None = None,
    proposals: Mapping[str, Placement] | Sequence[Placement] = (),
    max_walk: NumberLike | None = None,
    group: str | Sequence[str] | None = None,
    timeout: float | None = None,
    engine: Engine = "auto",
    **flags: Any,
) -> Plan:
    """The placement with the least JR ratio that can be found, and of those the cheapest.

    The source is an `Instance`, or what `import_instance` reads with these `flags`. Each keyword
    is the flag of `trsp plan` with that name. `k` may be a `range`. `keep`, `today` and each of the
    `proposals` is a file of stops, or a list of their names or ids. `group` is a column of the
    trips, or a label for each trip. `timeout` limits the search, beside the audits that every plan
    needs. Trips with coordinates ride at 20 km/h, unless a flag says otherwise.

    Raises `InputError` if the arguments do not fit together.
    """
    require_timeout(timeout)
    sizes = {"--k": k, "--add": add, "--budget": budget}
    if len(named := [flag for flag, x in sizes.items() if x is not None]) > 1:
        raise InputError(f"give {named[0]} or {named[1]}, not both")
    if add is not None and not (is_whole(add) and 0 <= (add := int(add)) < MAX_K):
        raise InputError(f"--add must be a whole number from 0 up, not {add!r}")
    span, others = _span(k), _by_name(proposals)
    money, pause = _amount("--budget", budget), _amount("--dwell", dwell, zero=True)
    limit = _amount("--max-walk", max_walk)
    flags = _with_route(flags, today) if flags.get("route") else flags
    compares = today is not None or others or flags.get("route")
    follows = compares and not named and not _brings_k(sources)
    first = span[0] if isinstance(span, range) else 1 if follows or (named and k is None) else span
    if isinstance(group, str) and not _is_made(sources):
        flags["columns"] = {**(flags.get("columns") or {}), "segment": group}
    if flags.get("route") and today == flags.get("transit_matrix"):
        today = None
    made, assumed = _imported(
        sources, first, money is not None, [keep, today, *others.values()], flags
    )
    require_plain(made.instance, "a plan", prices=True)
    kept, compared = _stops("--keep", keep, made), {}
    now = None if today is None else _stops("--today", today, made)
    if made.lines:
        now = tuple(dict.fromkeys(stop for line in made.lines for stop in line))
        kept = tuple(dict.fromkeys([*(line[i] for line in made.lines for i in (0, -1)), *kept]))
        assumed.append(Assumption("The route's termini stay open", "--route"))
    for name, given in others.items():
        compared[name] = _stops(f"--proposal {name}", given, made)
    if add == 0 and not kept:
        raise InputError("--add 0 audits the stops of --keep, and there are none")
    instance, currency = _priced(made.instance, money, add is not None or isinstance(span, range))
    if add is not None:
        instance = replace(instance, k=len(kept) + add)
    elif follows:
        largest = max(compared.values(), key=len, default=())
        instance = replace(instance, k=max(1, len(now or largest)))
    with located("the termini and --keep" if made.lines else "--keep"):
        require_placement(instance, kept)
    metres, minutes, pace = _units(made, flags)
    terms = Terms(
        today=now,
        lines=made.lines,
        grouped_by=group if isinstance(group, str) else "group",
        max_walk=limit and limit / (metres or 1),
        groups=_groups(made, group),
        currency=currency,
        metres=metres,
        engine=_settled(instance, engine, len(span) if isinstance(span, range) else 1),
    )
    if pause is not None:
        terms = _with_dwell(terms, instance, pause / (60 * minutes) if minutes else pause)
        unit = " s" if minutes else ""
        assumed.append(Assumption(_DWELL.format(format_decimal(pause), unit), "--dwell"))
    for flag, amount in (("--max-walk", limit), ("--dwell", pause)):
        if amount and not minutes:
            warnings.warn(
                f"{flag} is taken in the costs' own unit, which is not known", InputWarning, 2
            )
    inputs = Inputs(
        replace(made, instance=instance),
        span if isinstance(span, range) else None,
        kept,
        terms,
        {name: terms.arranged(instance, (), stops) for name, stops in compared.items()},
        minutes,
        [*assumed, *pace],
    )
    return planned(inputs, timeout)


_DWELL = (
    "A vehicle saves {}{} at each closed stop that it passes. The fairness tests take each plan's "
    "ride times as given, and do not charge a group for the delay at its own stops"
)


def _span(k: int | range | str | None) -> int | range | None:
    if isinstance(k, str):
        if not (match := _BUDGETS.fullmatch("".join(k.split()))):
            raise InputError(f"--k takes a whole number, or a range such as 2..30, not {quoted(k)}")
        first, last, step = (int(x or 1) for x in match.groups())
        k = range(first, last + 1, step) if match[2] else first
    if isinstance(k, range) and not (k and 1 <= k[0] <= k[-1] <= MAX_K):
        raise InputError("a range for --k must rise, and start from 1 or more, as 2..30 does")
    if isinstance(k, range) and len(k) > MOST_BUDGETS:
        raise InputError(f"a range for --k may hold {MOST_BUDGETS} budgets, not {len(k):,}")
    return k


def _amount(flag: str, given: NumberLike | None, *, zero: bool = False) -> Fraction | None:
    if given is None:
        return None
    with located(flag):
        value = rational(given, "the value")
    if value < 0 or (value == 0 and not zero):
        raise InputError(f"{flag} must be {'0 or more' if zero else 'above 0'}, not {given}")
    return value


def _is_path(given: object) -> bool:
    return isinstance(given, str | os.PathLike)


def _by_name(proposals: Any) -> Mapping[str, Placement]:
    """A file goes by its name, or by as much of its path as tells it from the others."""
    if isinstance(proposals, Mapping):
        return {str(name): stops for name, stops in proposals.items()}
    files = each(proposals)
    if not all(map(_is_path, files)):
        raise InputError("proposals must be files, or lists of stops by name, as in {'A': stops}")
    paths = (Path(str(x)) for x in files)
    names = {x: (x.stem, f"{x.parent.name}/{x.name}".lstrip("/"), str(x)) for x in paths}
    bearers = Counter(name for own in names.values() for name in set(own))
    return {next((name for name in names[x] if bearers[name] == 1), str(x)): x for x in names}


def _is_made(sources: Sequence[object]) -> bool:
    return len(sources) == 1 and isinstance(sources[0], Instance | Imported)


def _brings_k(sources: Sequence[object]) -> bool:
    """Whether it is an instance, or the file of one."""
    from trsp.importers.resolving.inventory import Family, family_of

    if len(sources) == 1 and _is_path(sources[0]):
        return family_of([str(sources[0])], Settings())[0] is Family.INSTANCE
    return _is_made(sources)


def _with_route(given: Mapping[str, Any], today: Placement | None) -> dict[str, Any]:
    """The route's stops are candidates. Each serves only its own direction."""
    flags = dict(given)
    if flags.get("transit_matrix") is None and _is_path(today):
        flags["transit_matrix"] = today
    elif today is not None and today != flags.get("transit_matrix"):
        raise InputError("with --route, today's stops are the route's: leave out --today")
    more = (x for x in each(flags.get("candidates")) if x != flags.get("transit_matrix"))
    return flags | {
        "candidates": [ROUTE, *more],
        "one_way": flags.get("transit_matrix") is not None,
    }


def _imported(
    sources: Sequence[object],
    k: int | None,
    priced: bool,
    placements: Sequence[Any],
    given: Mapping[str, Any],
) -> tuple[Imported, list[Assumption]]:
    """The files among the `placements` that say where their stops are add to the candidates."""
    from trsp.importers.building.given import with_wait
    from trsp.importers.placements import has_own_stops, with_own_stops

    own = [os.fspath(x) for x in placements if _is_path(x) and has_own_stops(os.fspath(x))]
    if _is_made(sources):
        if given:
            raise InputError(f"{min(given)} applies to files and frames, not to an instance")
        made = cast(Imported, Imported(x) if isinstance(x := sources[0], Instance) else x)
        made = made if k is None else replace(made, instance=replace(made.instance, k=k))
        note = getattr(made.instance.transit, "note", "")
        assumed = [Assumption(f"Rides are {note}", "")] if note else []
        return reduce(with_own_stops, own, made), assumed
    flags = dict(given)
    later = own if own and _brings_k(sources) and not flags.get("candidates") else []
    if own and not later:
        flags["candidates"] = [*own, OWN, *(each(flags.get("candidates")) or [USUAL])]
    speed = positive("--walk-speed", flags.get("walk_speed")) or WALK_SPEED
    if flags.get("transit_speed") is None and flags.get("transit_matrix") is None:
        flags.pop("walk_speed", None)
    # A fixed wait goes on top of the usual speed, which is not known before the import.
    if isinstance(wait := waiting(flags.get("wait")), Fraction):
        del flags["wait"]
    flags["budget" if priced else "k"] = k
    made = import_instance(*sources, **flags)
    made = reduce(with_own_stops, later, made)
    riding = made.riding.partition("; --")[0]
    if made.centre or (made.tables and made.unit == "metres"):
        if all(flags.get(name) is None for name in _RIDES) and made.instance.null_transit:
            made = replace(made, instance=replace(made.instance, transit=Scale(speed / BUS_SPEED)))
        if (
            isinstance(rides := made.instance.transit, Scale)
            and isinstance(rides.factor, Fraction)
            and rides.factor
        ):
            riding = f"at {format_decimal(speed / rides.factor, 1)} km/h"
    if isinstance(wait, Fraction) and wait:
        made = with_wait(replace(made, riding=riding), wait, speed)
    riding = getattr(made.instance.transit, "note", "") or f"{riding}, with no waiting"
    is_timetable = any(x.kind == "call" for x in made.tables)
    return made, [
        *_of_tables(made),
        Assumption(
            f"Walks are {made.walking}", "--distance, --streets" if made.unit == "metres" else ""
        ),
        Assumption(f"Rides are {riding}", _FEED_FLAGS if is_timetable else _RIDE_FLAGS),
        Assumption(
            f"A stop may open at any of {len(made.instance.stops):,} candidates", "--candidates"
        ),
    ]


def _of_tables(made: Imported) -> list[Assumption]:
    weights = {x.columns.get("weight") for x in made.tables if x.kind == "trip"}
    riders = [
        "Each row is one rider" if x is None else f"A row's riders are its {x!r}"
        for x in sorted(weights, key=str)
        if x != CELLS
    ]
    found = [Assumption(text, "--weight") for text in riders]
    if made.lost_riders:
        share = f"{float(made.lost_share):.1%}"
        found.append(Assumption(f"Rows with {share} of the riders could not be used", ""))
    if made.usable_riders and made.usable_riders != made.instance.riders:
        found.append(Assumption("The trips are a random sample", "--sample"))
    if made.zoning:
        found.append(Assumption(made.zoning.capitalize(), "--spread, --seed"))
    return found


def _stops(flag: str, given: Placement | None, made: Imported) -> Stops:
    from trsp.importers.placements import read_placement

    if isinstance(given, str | os.PathLike):
        return tuple(dict.fromkeys(read_placement(os.fspath(given), made)))
    with located(flag):
        directory = Directory(made.instance.stops, made.ids) if given else None
        return tuple(dict.fromkeys(directory.require(str(x)) for x in given or () if directory))


def _priced(instance: Instance, budget: Fraction | None, counts: bool) -> tuple[Instance, Fraction]:
    """With the budget as its k, and what one of its prices then is in the user's."""
    if instance.prices and counts:
        raise InputError("--add and a range for --k count stops, and cannot honour their prices")
    if budget is None:
        return instance, ONE
    if not instance.prices:
        raise InputError("--budget needs prices: give --candidates a table with a column 'price'")
    prices = tuple((stop, price * budget.denominator) for stop, price in instance.prices)
    return replace(instance, k=budget.numerator, prices=prices), ONE / budget.denominator


def _units(
    made: Imported, flags: Mapping[str, Any]
) -> tuple[Fraction | None, Fraction | None, list[Assumption]]:
    """The metres and the minutes of walking in one unit of cost."""
    if made.unit is None:
        return None, None, []
    speed = positive("--walk-speed", flags.get("walk_speed")) or WALK_SPEED
    pace = Assumption(f"Riders walk at {format_decimal(speed)} km/h", "--walk-speed")
    metres, minutes = (in_walks(made.unit, unit, speed)[0] for unit in ("metres", "minutes"))
    return metres, minutes, [pace] if made.unit in METRES else []


def _groups(made: Imported, group: str | Sequence[str] | None) -> dict[str, dict[int, Fraction]]:
    trips, found = made.instance.trips, defaultdict[str, dict[int, Fraction]](dict)
    if isinstance(group, str) and made.groups:
        numbers = {(x.origin, x.destination): i for i, x in enumerate(trips)}
        # Where the column is that of the trips' ends, it holds the ids of places.
        of_ends = any(x.columns.get("segment", "") in map(x.columns.get, ENDS) for x in made.tables)
        names = {key: name for name, key in made.ids.items()} if of_ends else {}
        for name, riders in made.groups.items():
            found[names.get(name, name)] = {numbers[ends]: count for ends, count in riders.items()}
    elif isinstance(group, str) or (group is not None and len(group) != len(trips)):
        raise InputError(f"group needs a label for each of the {len(trips):,} trips")
    elif group is not None:
        for i, (label, trip) in enumerate(zip(group, trips, strict=True)):
            found[str(label)][i] = trip.riders
    if len(found) > MOST_GROUPS:
        raise InputError(
            f"--group may have {MOST_GROUPS} values, not {len(found):,}: put them in bands"
        )

    def order(name: str) -> list[str]:
        return [x.zfill(30) if x.isdecimal() else x for x in re.split(r"(\d+)", name.casefold())]

    return {name: found[name] for name in sorted(found, key=order)}


def _with_dwell(terms: Terms, instance: Instance, saving: Fraction) -> Terms:
    from trsp.planning.dwell import Dwell

    if not terms.today:
        raise InputError("--dwell needs a route: give --route, or its stops in order with --today")
    lines = terms.lines or (terms.today,)
    return replace(terms, lines=lines, dwell=Dwell(instance, lines, saving) if saving else None)


def _settled(instance: Instance, engine: Engine, plans: int) -> Engine:
    """A plan has many small tasks. Once any is worth the fast engine, that is quicker for all."""
    work = 20 * plans * len(instance.stops) ** 2 * len(instance.trips)
    used = on_engine(instance, engine, work, lambda _: None, lambda: None, priced=True)[1]
    return "fast" if used == "fast" else engine
