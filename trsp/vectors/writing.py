"""Working out the right answers to each case on the reference, and writing them."""

import json
from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import cache
from pathlib import Path

from counterexamples.conformance.cases import Case, cases
from counterexamples.conformance.features import FLAGS, Numbers, numbers_of
from reference import audits, runs
from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.readings import READINGS
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.cost import total_cost
from reference.errors import InputError
from reference.instance import Instance
from reference.number_text import format_number
from trsp.documents import Document, algorithm_document
from trsp.files.atomic import make_folder, write_text
from trsp.files.instances import to_document
from trsp.vectors.schema import VECTORS_FORMAT, json_schema

VECTORS_FILE = "vectors-1.json"
SCHEMA_FILE = "vectors-1.schema.json"

MAX_STOPS = 9
"""With more candidates, listing every outcome with its core ratio takes too long."""

ALPHA = Fraction(2)
ALGORITHMS: tuple[GC | FractionalGC | ECA | Hybrid, ...] = (
    GC(),
    FractionalGC(),
    *(ECA(pair_rule=x.pair_rule, loops=x.loops) for x in READINGS),
    # No binary float holds 3/10.
    *(
        kind(lam, pair_rule=x.pair_rule, loops=x.loops)
        for kind in (Hybrid, RepairedHybrid)
        for lam in ("1/2", "3/10")
        for x in READINGS
    ),
)
"""Each case has one result for each of these, in this order."""


def vector_cases(*, numbers: Numbers, without: Collection[str] = (), seed: int = 0) -> list[Case]:
    """The conformance cases that are small enough. Raises `InputError` if there are none."""
    offered = cases(numbers=numbers, without=without, seed=seed)
    if selected := [case for case in offered if len(case.instance.stops) <= MAX_STOPS]:
        return selected
    raise InputError("no case is left without these flags")


def case_document(case: Case) -> Document:
    instance = case.instance

    @cache
    def measures(stops: frozenset[str]) -> Document:
        placement = sorted(stops)
        return {
            "total_cost": format_number(total_cost(instance, placement)),
            "jr": format_number(audits.jr(instance, placement).ratio),
            "core": format_number(audits.core(instance, placement, ALPHA).ratio),
            "pf": format_number(audits.pf(instance, placement).ratio),
        }

    def outcomes(algorithm: runs.Algorithm[Instance]) -> list[Document]:
        return [
            {"stops": list(run.stops), "default": i == 0, **measures(frozenset(run.stops))}
            for i, run in enumerate(runs.outcomes(algorithm, instance))
        ]

    document = to_document(instance)
    document["k"] = str(instance.k)
    for entry, trip in zip(document["trips"], instance.trips, strict=True):
        entry["riders"] = format_number(trip.riders)
    return {
        "id": case.id,
        "reason": case.reason,
        "numbers": numbers_of(instance),
        "flags": sorted(case.flags),
        "instance": document,
        "results": [algorithm_document(x) | {"outcomes": outcomes(x)} for x in ALGORITHMS],
    }


def write_vectors(folder: Path, selected: Iterable[Case]) -> tuple[Path, Path]:
    """Write the vectors and their schema, making the folder if need be, and return both paths."""
    make_folder(folder)
    header = {"format": VECTORS_FORMAT, "alpha": format_number(ALPHA), "flags": dict(FLAGS)}
    # One case to a line, so that a diff names the cases that changed.
    lines = ",\n".join(json.dumps(case_document(x), separators=(",", ":")) for x in selected)
    opening = json.dumps(header, indent=2).removesuffix("\n}")
    write_text(folder / SCHEMA_FILE, json.dumps(json_schema(), indent=2) + "\n")
    write_text(folder / VECTORS_FILE, f'{opening},\n  "cases": [\n{lines}\n  ]\n}}\n')
    return folder / VECTORS_FILE, folder / SCHEMA_FILE
