"""Building an instance from the files, or the data frames, that a planner has."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence

from reference.errors import InputError
from reference.metrics import Scale
from reference.number_text import NumberLike
from reference.numbers import is_whole
from trsp.files.fields import MAX_K
from trsp.files.messages import located
from trsp.importers.report import COLUMNS, ROWS, Imported
from trsp.importers.settings import (
    METRES,
    SECONDS,
    Frame,
    Settings,
    Source,
    choice,
    minutes,
    positive,
    typed_columns,
    waiting,
)
from trsp.values.errors import InputWarning


def import_instance(
    *sources: object,
    k: int | None = None,
    origin: str | Sequence[str] | None = None,
    destination: str | Sequence[str] | None = None,
    weight: str | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    crs: str | None = None,
    swap_axes: bool = False,
    within: NumberLike | None = None,
    sample: int | None = None,
    seed: int = 0,
    candidates: object = None,
    candidates_crs: str | None = None,
    distance: str | None = None,
    streets: object = None,
    link_cost: str | None = None,
    through_zones: bool = False,
    transit_scale: NumberLike | None = None,
    transit_speed: NumberLike | None = None,
    walk_speed: NumberLike | None = None,
    transit_matrix: object = None,
    transit_unit: str | None = None,
    zero_rides: str | None = None,
    one_way: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    rider_column: str | None = None,
    as_given: bool = False,
    date: object = None,
    between: str | None = None,
    route: object = None,
    wait: NumberLike | None = None,
    transfer_penalty: NumberLike | None = None,
    spread: bool = False,
    budget: int | None = None,
) -> Imported:
    """What `trsp import` makes of the sources. Each keyword is the flag of the same name.

    A source is a path or a pandas DataFrame, and so are `streets`, `transit_matrix` and
    `candidates`. That and `route` may be lists. `columns` gives each role a heading, or several.
    Raises `InputError`, naming the cause, and warns with `InputWarning` as the command does.
    """
    from trsp.importers.pipeline import import_sources

    if budget is not None and k is not None:
        raise InputError("give --k or --budget, not both")
    size, k = ("--k", k) if budget is None else ("--budget", budget)
    for flag, value in ((size, k), ("--sample", sample), ("--seed", seed)):
        if value is not None and not is_whole(value):
            raise InputError(f"{flag} must be a whole number, not {value!r}")
    k, sample, seed = k and int(k), sample and int(sample), seed and int(seed)
    if k is not None and not 1 <= k <= MAX_K:
        raise InputError(f"{size} must be a whole number from 1 to {MAX_K:,}, not {k}")
    with located("--transit-scale"):
        scale = None if transit_scale is None else Scale(transit_scale).factor
    typed = [(role, str(x)) for role, xs in (columns or {}).items() for x in each(xs)]
    typed = [("weight", str(x)) for x in each(weight)] + typed
    typed += [("rider", str(x)) for x in each(rider_column)]
    headings = typed_columns({"origin": origin, "destination": destination}, typed)
    sides = {role: x[0] for role, x in headings.items() if x[0] in (ROWS, COLUMNS)}
    if not sides.keys() <= {"origin", "from"}:
        raise InputError(
            "of a matrix, name only the side that has the starts: with --origin for trips, or "
            "--column from= for rides"
        )
    settings = Settings(
        k=k,
        encoding=encoding,
        decimal=choice("--decimal", decimal, ("point", "comma")),
        sheet=sheet,
        columns={role: x for role, x in headings.items() if role not in sides},
        sides=sides,
        crs=crs,
        swap_axes=swap_axes,
        within=positive("--within", within),
        distance=choice("--distance", distance, ("straight", "grid")),
        streets=next(iter(_sources([streets], "the frame of streets")), None),
        candidates=tuple(dict.fromkeys(_sources(each(candidates), "the frame of candidates"))),
        candidates_crs=candidates_crs,
        link_cost=choice("--link-cost", link_cost, ("time", "length")),
        through_zones=through_zones,
        transit_scale=scale,
        transit_speed=positive("--transit-speed", transit_speed),
        walk_speed=positive("--walk-speed", walk_speed),
        transit_matrix=next(iter(_sources([transit_matrix], "the frame of rides")), None),
        transit_unit=choice("--transit-unit", transit_unit, (*SECONDS, *METRES)),
        zero_rides=choice("--zero-rides", zero_rides, ("free", "none")),
        one_way=one_way,
        as_given=as_given,
        date=None if date is None else str(date).removesuffix(" 00:00:00"),
        between=None if between is None else str(between),
        route=tuple(map(str, each(route))),
        wait=waiting(wait),
        transfer_penalty=minutes("--transfer-penalty", transfer_penalty),
        priced=budget is not None,
        spread=spread,
        sample=sample,
        seed=seed,
    )
    if not (given := _sources([x for source in sources for x in each(source)], "frame")):
        raise InputError("there is no source to import")
    imported = import_sources(given, settings)
    for warning in imported.warnings:
        warnings.warn(warning, InputWarning, stacklevel=2)
    return imported


def each(given: object) -> Sequence[object]:
    if given is None:
        return []
    return given if isinstance(given, list | tuple) else [given]


def _sources(given: Iterable[object], name: str) -> list[Source]:
    found: list[Source] = []
    for source in given:
        if isinstance(source, str | os.PathLike):
            found.append(os.fsdecode(source))
        elif hasattr(source, "itertuples") and hasattr(source, "columns"):
            number = f" {len(found) + 1}" if name == "frame" or found else ""
            found.append(Frame(name + number, source))
        elif source is not None:
            raise InputError(
                f"expected a path or a pandas DataFrame, not a {type(source).__name__}"
            )
    return found
