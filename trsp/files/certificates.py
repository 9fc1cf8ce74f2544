"""Certificate files, in the formats `trsp-certificate/1` and `/2`. Reading one replays nothing."""

import json
import os
from collections.abc import Iterator
from dataclasses import fields
from fractions import Fraction
from typing import Any

from counterexamples.certificates.certificate import Certificate, Outcome
from counterexamples.certificates.function import Function
from counterexamples.certificates.target import Target
from reference.audits import Verdict, Witness
from reference.errors import InputError
from reference.instance import require_paper_instance
from reference.moves import BundleOpens, Move
from reference.number_text import format_number
from reference.runs import Algorithm, Run
from trsp.files import instances, schema
from trsp.files.algorithms import algorithm_document, read_algorithm, version_for
from trsp.files.atomic import write_text
from trsp.files.documents import (
    MOVES,
    Document,
    approx,
    trace_document,
    verdict_document,
)
from trsp.files.json_text import read_json
from trsp.files.messages import located
from trsp.files.text import FilePath
from trsp.files.validation import describe, require_format, validate
from trsp.values.algorithms import BLACK_BOX, MinCost, name_of
from trsp.values.savings import savings

_APPROX_TOLERANCE = Fraction(1, 1000)


def load_certificate(path: FilePath) -> Certificate:
    """Read without replaying. Raises `InputError` if it is none, or if it contradicts itself."""
    document = read_json(path)
    with located(os.fspath(path)):
        return from_document(document)


def from_document(document: object) -> Certificate:
    """As `load_certificate`, for parsed JSON."""
    certificate, contradictions = read_document(document)
    if contradictions:
        raise InputError(contradictions[0])
    return certificate


def save_certificate(certificate: Certificate, path: FilePath) -> None:
    """Write a file that loads as an equal certificate, or raise `InputError` and write none.

    Of a function or a subclass, the file keeps only a name and the stops.
    """
    if not isinstance(certificate, Certificate):
        raise InputError(f"expected a certificate, not {type(certificate).__name__}")
    with located(f"{os.fspath(path)}: not written, as it could not be loaded again"):
        document = to_document(certificate)
        from_document(document)
    write_text(path, json.dumps(document, indent=2, ensure_ascii=False) + "\n")


def to_document(certificate: Certificate, *, undecided: bool = False) -> Document:
    """The certificate as plain JSON values, with its numbers as exact text.

    It is `undecided` if it is the best of a search that was asked to break a higher ratio.
    """
    formats = schema.CERTIFICATE_FORMATS
    instance, target = certificate.instance, certificate.target
    require_paper_instance(instance, "a certificate")

    def verdict(outcome: Outcome) -> Document:
        return verdict_document(instance, outcome.run.stops, target.property, outcome.verdict)

    def run(outcome: Outcome) -> Document:
        document: Document = {"stops": list(outcome.run.stops)}
        if outcome.algorithm is not None and name_of(outcome.algorithm) != BLACK_BOX:
            document["default_tie_break"] = outcome.default
            document["trace"] = trace_document(outcome.run.trace)
        return document | {"verdict": verdict(outcome)}

    return {
        "format": formats[1] if undecided else version_for(formats, *target.algorithms),
        "result": "unknown" if undecided else "found",
        "claim": claim_document(target),
        "instance": instances.to_document(instance),
        "stops": list(certificate.stops),
        "verdict": verdict(certificate.fairest),
        "runs": [run(outcome) for outcome in certificate.outcomes],
    }


def claim_document(target: Target) -> Document:
    with_alpha = target.notion.has_alpha or target.alpha != 2
    return {
        "algorithms": list(map(algorithm_document, target.algorithms)),
        "property": target.property,
        "ratio": format_number(target.ratio),
        **({"alpha": format_number(target.alpha)} if with_alpha else {}),
    }


def read_document(document: object) -> tuple[Certificate, list[str]]:
    """The certificate, and each place where what the document repeats or derives is wrong.

    Raises `InputError` if the document does not have the form of a certificate.
    """
    if not isinstance(document, dict):
        raise InputError(f"a certificate must be a JSON object, not {describe(document)}")
    result, version = document.get("result"), document.get("format", schema.CERTIFICATE_FORMATS[0])
    if result == "none" or (result == "unknown" and version == schema.CERTIFICATE_FORMATS[0]):
        raise InputError(f"this search ended in {result!r}, so it has no certificate")
    if "format" not in document:
        raise InputError(
            "the key 'format' is missing: "
            f'a certificate has "format": "{schema.CERTIFICATE_FORMATS[0]}"'
        )
    require_format(document["format"], *schema.CERTIFICATE_FORMATS)
    file = validate(schema.CertificateFile, document)
    with located("instance"):
        instance = instances.from_document(file.instance)
        require_paper_instance(instance, "a certificate")
    with located("claim"):
        algorithms = tuple(map(_algorithm, file.claim.algorithms))
        target = Target(algorithms, file.claim.property, file.claim.ratio, file.claim.alpha)
    outcomes = []
    for i, entry in enumerate(file.runs):
        trace = tuple(_move(move, f"runs[{i}].trace[{j}]") for j, move in enumerate(entry.trace))
        algorithm = algorithms[i] if i < len(algorithms) else None
        run, verdict = Run(tuple(entry.stops), trace), _verdict(entry.verdict, target)
        outcomes.append(Outcome(algorithm, run, verdict, entry.default_tie_break))
    certificate = Certificate(target, instance, tuple(outcomes))
    return certificate, list(_contradictions(file, certificate))


def _algorithm(entry: schema.AlgorithmEntry) -> Algorithm[Any]:
    if entry.algorithm == BLACK_BOX:
        if not entry.name or entry.model_fields_set != {"algorithm", "name"}:
            raise InputError("a function has a 'name', and no options")
        return Function(None, entry.name)
    algorithm = read_algorithm(entry)
    if isinstance(algorithm, MinCost):
        raise InputError("min-cost makes no moves, so a certificate can hold it only as a function")
    return algorithm


def _move(entry: schema.MoveEntry, place: str) -> Move:
    kind = MOVES[entry.move]
    parts: dict[str, Any] = {key: x for key, x in entry if x is not None and key != "move"}
    keys = [field.name for field in fields(kind)]
    if set(parts) != set(keys):
        raise InputError(f"{place}: the move {entry.move} has just the keys {', '.join(keys)}")
    if entry.stops and len(entry.stops) != 2 and kind is not BundleOpens:
        raise InputError(f"{place}.stops: the move {entry.move} has two stops")
    if entry.payments is not None:
        parts["payments"] = [(payment.endpoint, payment.weight) for payment in entry.payments]
    parts |= {key: tuple(x) for key, x in parts.items() if isinstance(x, list)}
    return kind(**parts)


def _verdict(entry: schema.VerdictEntry, target: Target) -> Verdict:
    if entry.witness is None:
        return Verdict(entry.ratio, None)
    members = entry.witness.endpoints if target.notion.by_endpoints else entry.witness.trips
    return Verdict(entry.ratio, Witness(tuple(entry.witness.stops), tuple(members or ())))


def _contradictions(file: schema.CertificateFile, certificate: Certificate) -> Iterator[str]:
    fairest = [x for x in certificate.outcomes if x.verdict.ratio == certificate.ratio]
    meant = [x for x in fairest if list(x.run.stops) == file.stops]
    if not meant:
        yield f"stops: the fairest run opens {list(certificate.stops)}, not {file.stops}"
    elif all(x.verdict != _verdict(file.verdict, certificate.target) for x in meant):
        yield "verdict: it is not the verdict of the fairest run"
    else:
        yield from (f"verdict.{x}" for x in _wrong_details(certificate, file.stops, file.verdict))
    for i, run in enumerate(file.runs):
        wrong = _wrong_details(certificate, run.stops, run.verdict)
        yield from (f"runs[{i}].verdict.{x}" for x in wrong)


def _wrong_details(
    certificate: Certificate, stops: list[str], entry: schema.VerdictEntry
) -> Iterator[str]:
    instance, audit = certificate.instance, certificate.target.property
    by_endpoints = certificate.target.notion.by_endpoints
    if entry.approx is not None and entry.ratio >= 1:
        decimal = approx(entry.ratio)
        if decimal is None or abs(entry.approx / Fraction(decimal) - 1) > _APPROX_TOLERANCE:
            yield "approx: it is not near the ratio"
    stated, witness = entry.witness, _verdict(entry, certificate.target).witness
    if stated is None or witness is None:
        return
    if (stated.endpoints is not None) != by_endpoints:
        yield "witness: it lists endpoints if the property is pf, and only then"
    elif by_endpoints and stated.trips != sorted({end // 2 for end in witness.members}):
        yield "witness.trips: they are not the trips of its endpoints"
    size = len(instance.datapoints if by_endpoints else instance.trips)
    if not {*stops, *witness.stops} <= set(instance.stops):
        yield "witness: it or its placement names a stop that is no candidate"
    elif not all(0 <= member < size for member in witness.members):
        yield "witness: it names a member that the instance does not have"
    elif stated.savings is not None:
        real = savings(instance, tuple(stops), audit, witness)
        listed = [(x.trip, x.endpoint, x.old, x.new) for x in stated.savings]
        if listed != [(x.trip, x.endpoint, x.old, x.new) for x in real]:
            yield "witness.savings: they are not what its members pay before and after"
