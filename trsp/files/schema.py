"""The schemas of instance, rule, solution and certificate files, and their limits.

`python -m trsp.files.schema FOLDER` writes them there as JSON Schema.
"""

import json
import re
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal, TypeAlias, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    PlainValidator,
    StringConstraints,
    WithJsonSchema,
)
from pydantic.json_schema import models_json_schema

from reference.audits import Audit
from reference.errors import InputError
from reference.instance import Trip
from reference.metrics import MAX_MATRIX_LABELS, distance
from reference.number_text import MAX_LENGTH, number, rational
from reference.numbers import ONE, Number
from trsp.files.atomic import write_text
from trsp.files.validation import describe

INSTANCE_FORMAT = "trsp-instance/1"
INSTANCE_FORMAT_2 = "trsp-instance/2"
RULE_FORMAT = "trsp-rule/1"
SOLUTION_FORMATS = "trsp-solution/1", "trsp-solution/2"
CERTIFICATE_FORMATS = "trsp-certificate/1", "trsp-certificate/2"

MAX_STOPS = 1_000_000
MAX_TRIPS = 2_000_000
MAX_EDGES = 4_000_000
MAX_POINTS = 4_000_000
MAX_DIMENSIONS = 1_000
MAX_NAME_LENGTH = 1_000
MAX_CRS_LENGTH = 10_000
MAX_K = 10**9

_SHORT_RATIONAL = re.compile(r"(-?[0-9]{1,40})(?:\.([0-9]{1,40})|/([1-9][0-9]{0,40}))?")


Value = TypeVar("Value")


def _shared(read: Callable[[object], Value]) -> Callable[[object], Value]:
    """A large file has few different numbers: each is read once, and is one object."""
    remembered = lru_cache(maxsize=2**17)(read)

    def shared(value: object) -> Value:
        return remembered(value) if type(value) is str or type(value) is int else read(value)

    return shared


@lru_cache(maxsize=4096)
def _parsed(text: str) -> Number:
    """As `number`, with a short cut for the plain numbers that fill large files."""
    if not (match := _SHORT_RATIONAL.fullmatch(text)):
        return number(text)
    whole, places, denominator = match.groups("")
    return Fraction(int(whole + places), int(denominator or 10 ** len(places)))


def _number(value: object) -> Number:
    if isinstance(value, float):
        raise InputError(f"the float {value} is not exact: give it as text, such as '0.1'")
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise InputError(f"expected a number, not {describe(value)}")
    return Fraction(value) if isinstance(value, int) else _parsed(str(value))


@_shared
def _length(value: object) -> Number:
    return distance(_number(value), "the value")


@_shared
def _rational(value: object) -> Fraction:
    return rational(_number(value), "the value")


@_shared
def _positive(value: object) -> Fraction:
    result = _rational(value)
    if result <= 0:
        raise InputError(f"the value must be positive, not {result}")
    return result


def _budget(value: object) -> int:
    k = _number(value)
    if not isinstance(k, Fraction) or k.denominator != 1 or not 1 <= k <= MAX_K:
        raise InputError(f"expected a whole number from 1 to {MAX_K:,}, not {describe(value)}")
    return k.numerator


def _index(value: object) -> int:
    index = _number(value)
    if not isinstance(index, Fraction) or index.denominator != 1:
        raise InputError(f"expected a whole number, not {describe(value)}")
    return index.numerator


def _approximate(value: object) -> Fraction:
    return _rational(repr(value) if isinstance(value, float) else value)


def _triple(value: object) -> tuple[object, ...]:
    if not isinstance(value, list) or len(value) != 3:
        raise InputError("an edge must be a list of three: [point, point, length]")
    return tuple(value)


def _written(**as_number: object) -> WithJsonSchema:
    as_text = {"type": "string", "minLength": 1, "maxLength": MAX_LENGTH}
    return WithJsonSchema({"anyOf": [{"type": "number", **as_number}, as_text]})


def _list_of(most: int, least: int | None = None) -> Any:
    return Field(min_length=least, max_length=most, fail_fast=True)


Name: TypeAlias = Annotated[str, StringConstraints(max_length=MAX_NAME_LENGTH)]
Length: TypeAlias = Annotated[Number, PlainValidator(_length), _written(minimum=0)]
Exact: TypeAlias = Annotated[Number, PlainValidator(_number), _written()]
Approximate: TypeAlias = Annotated[Fraction, PlainValidator(_approximate), _written()]
Index: TypeAlias = Annotated[int, PlainValidator(_index), _written(type="integer")]
Coordinate: TypeAlias = Annotated[Fraction, PlainValidator(_rational), _written()]
Positive: TypeAlias = Annotated[Fraction, PlainValidator(_positive), _written(exclusiveMinimum=0)]
Budget: TypeAlias = Annotated[
    int, PlainValidator(_budget), _written(type="integer", minimum=1, maximum=MAX_K)
]
Edge: TypeAlias = Annotated[tuple[Name, Name, Length], BeforeValidator(_triple)]
Stops: TypeAlias = Annotated[
    list[Name], _list_of(MAX_STOPS), Field(json_schema_extra={"uniqueItems": True})
]


class Strict(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", frozen=True)


class EdgesForm(Strict):
    """Shortest paths in an undirected graph."""

    edges: Annotated[list[Edge], _list_of(MAX_EDGES)]


class PointsForm(Strict):
    """Distances between coordinates, rounded up to multiples of the resolution if one is given."""

    points: Annotated[
        dict[Name, Annotated[list[Coordinate], _list_of(MAX_DIMENSIONS, 1)]],
        Field(max_length=MAX_POINTS),
    ]
    norm: Literal["euclidean", "manhattan"] = "euclidean"
    resolution: Positive | None = None


class MatrixForm(Strict):
    """A table of distances that is a metric or, with close, stands for its shortest paths."""

    labels: Annotated[list[Name], _list_of(MAX_MATRIX_LABELS)]
    matrix: Annotated[
        list[Annotated[list[Length], _list_of(MAX_MATRIX_LABELS)]], _list_of(MAX_MATRIX_LABELS)
    ]
    close: bool = False


class RideEdgesForm(EdgesForm):
    """As for walks. If directed, an edge's first point is where the ride starts."""

    directed: bool = False


class RideMatrixForm(MatrixForm):
    """As for walks. If directed, a row's point is where the ride starts."""

    directed: bool = False


class ScaleForm(Strict):
    """Transit that costs a multiple of the walking distance."""

    scale: Length


Form: TypeAlias = EdgesForm | PointsForm | MatrixForm | ScaleForm

WALK_FORMS: dict[str, type[Form]] = {"edges": EdgesForm, "points": PointsForm, "matrix": MatrixForm}
TRANSIT_FORMS: dict[str, type[Form]] = {**WALK_FORMS, "scale": ScaleForm}
"""Each form, under the key that tells it from the others."""
TRANSIT_FORMS_2: dict[str, type[Form]] = {
    **TRANSIT_FORMS,
    "edges": RideEdgesForm,
    "matrix": RideMatrixForm,
}


class TripEntry(Strict):
    """A journey, and the weight of those who make it."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    riders: Positive = Field(default_factory=lambda: ONE)


# Each entry becomes a trip at once, as a model takes five times the memory.
_Converted = Annotated[TripEntry, AfterValidator(lambda x: Trip(x.origin, x.destination, x.riders))]
CheckedTrip: TypeAlias = Annotated[Trip, GetPydanticSchema(lambda _, handler: handler(_Converted))]


class GeographyEntry(Strict):
    """Where points lie, for drawing only. Those that the walk places in a plane are left out."""

    crs: Annotated[str, StringConstraints(min_length=1, max_length=MAX_CRS_LENGTH)] | None = None
    positions: dict[Name, Annotated[list[Approximate], _list_of(2, 2)]] = Field(
        default_factory=dict, max_length=MAX_POINTS
    )


class InstanceFile(Strict):
    """Trips, candidate stops of which k may open, and the costs of walking and riding."""

    format: Literal["trsp-instance/1"]
    k: Budget
    stops: Stops
    trips: Annotated[list[CheckedTrip], _list_of(MAX_TRIPS, 1)]
    # These two are checked once their form is known, so that an error is about that form alone.
    walk: object
    transit: object = None
    geography: GeographyEntry | None = None


class InstanceFile2(InstanceFile):
    """As version 1, with directed transit, and the id that each point had in its source."""

    format: Literal["trsp-instance/1", "trsp-instance/2"]  # type: ignore[assignment]
    ids: dict[Name, Name] = Field(default_factory=dict, max_length=MAX_POINTS)


class SolutionFile(BaseModel):
    """The stops to open. Other keys are ignored."""

    model_config = ConfigDict(strict=True, extra="ignore", frozen=True)

    format: Literal["trsp-solution/1"] = "trsp-solution/1"
    stops: Stops


class SolutionFile2(SolutionFile):
    """As version 1. The stops come from a user's rule, which is under the key rule."""

    format: Literal["trsp-solution/1", "trsp-solution/2"] = "trsp-solution/1"  # type: ignore[assignment]


class RuleEntry(Strict):
    """A rule's prices, and the rationals that they name."""

    format: Literal["trsp-rule/1"] = "trsp-rule/1"
    name: str | None = None
    trip_leaves: str | None = None
    withdraws: bool = False
    end_leaves: str | None = None
    pair: str | None = None
    stop: str | None = None
    parameters: dict[Name, Coordinate] = Field(default_factory=dict, max_length=100)


class AlgorithmEntry(Strict):
    """An algorithm with its options, or "function" with the name of a user's own."""

    algorithm: Name
    lam: Length | None = Field(default=None, alias="lambda")
    pair_rule: Literal["joint", "alone"] | None = None
    loops: Literal["recheck", "printed"] | None = None
    ell: Budget | None = None
    name: Name | None = None


class AlgorithmEntry2(AlgorithmEntry):
    """As in version 1, or "rule" with a user's rule."""

    rule: RuleEntry | None = None


class ClaimEntry(Strict):
    """That one of the algorithms, or some placement if there are none, is within the ratio."""

    algorithms: list[AlgorithmEntry]
    property: Audit
    ratio: Exact
    alpha: Positive = Field(default_factory=lambda: Fraction(2))


class ClaimEntry2(ClaimEntry):
    algorithms: list[AlgorithmEntry2]  # type: ignore[assignment]


class SavingEntry(Strict):
    trip: Index
    endpoint: Index | None = None
    old: Exact
    new: Exact


class WitnessEntry(Strict):
    stops: list[Name]
    trips: list[Index]
    endpoints: list[Index] | None = None
    savings: list[SavingEntry] | None = None


class VerdictEntry(Strict):
    ratio: Exact
    approx: Approximate | None = None
    witness: WitnessEntry | None


class PaymentEntry(Strict):
    endpoint: Index
    weight: Coordinate


class MoveEntry(Strict):
    """A move of a trace. Its kind decides which of the other keys it has."""

    move: Literal[
        "retire-trips", "withdraw-trips", "retire-endpoints", "open-pair", "open-stop", "pick"
    ]
    radius: Exact | None = None
    trips: list[Index] | None = None
    endpoints: list[Index] | None = None
    stops: Annotated[list[Name], Field(min_length=2, max_length=2)] | None = None
    idle: list[Name] | None = None
    stop: Name | None = None
    dictator: Index | None = None
    payments: list[PaymentEntry] | None = None


class RunEntry(Strict):
    """The run of one algorithm of the claim or, if it has none, one placement."""

    stops: list[Name]
    default_tie_break: bool = True
    trace: list[MoveEntry] = Field(default_factory=list)
    verdict: VerdictEntry


class CertificateFile(Strict):
    """An instance that breaks a claim. The stops and the verdict are those of the fairest run."""

    format: Literal["trsp-certificate/1"]
    result: Literal["found"]
    claim: ClaimEntry
    instance: object
    stops: list[Name]
    verdict: VerdictEntry
    runs: Annotated[list[RunEntry], Field(min_length=1)]
    search: dict[str, object] | None = None


class CertificateFile2(CertificateFile):
    """As version 1, and the claim may be about a user's rule, or weaker than a search asked for."""

    format: Literal["trsp-certificate/1", "trsp-certificate/2"]  # type: ignore[assignment]
    result: Literal["found", "unknown"]  # type: ignore[assignment]
    claim: ClaimEntry2


def json_schemas() -> dict[str, dict[str, Any]]:
    """The JSON Schema of each kind of file, under its file name."""
    instance = _instance_schema(InstanceFile2, TRANSIT_FORMS_2)
    schemas = {
        "certificate-1": _certificate_schema(CertificateFile, instance),
        "certificate-2": _certificate_schema(CertificateFile2, instance),
        "instance-1": _instance_schema(InstanceFile, TRANSIT_FORMS),
        "instance-2": instance,
        "rule-1": RuleEntry.model_json_schema(),
        "solution-1": SolutionFile.model_json_schema(),
        "solution-2": SolutionFile2.model_json_schema(),
    }
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {f"{name}.schema.json": dialect | schema for name, schema in schemas.items()}


def _certificate_schema(version: type[CertificateFile], instance: dict[str, Any]) -> dict[str, Any]:
    certificate = version.model_json_schema()
    certificate["$defs"] |= instance["$defs"]
    certificate["properties"]["instance"] = {k: v for k, v in instance.items() if k != "$defs"}
    return certificate


def _instance_schema(version: type[InstanceFile], rides: dict[str, type[Form]]) -> dict[str, Any]:
    models = dict.fromkeys([*WALK_FORMS.values(), *rides.values()])
    references, forms = models_json_schema([(model, "validation") for model in models])
    instance = version.model_json_schema()
    instance["$defs"] |= forms["$defs"]
    walk, transit = (
        [references[model, "validation"] for model in allowed.values()]
        for allowed in (WALK_FORMS, rides)
    )
    instance["properties"]["walk"] = {"oneOf": walk}
    instance["properties"]["transit"] = {"oneOf": [*transit, {"type": "null"}]}
    return instance


if __name__ == "__main__":
    for file_name, schema in json_schemas().items():
        write_text(Path(sys.argv[1], file_name), json.dumps(schema, indent=2) + "\n")
