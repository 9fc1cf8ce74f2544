"""A certificate as a LaTeX table. It needs no package, and a name is never read as a command."""

import re
from collections.abc import Iterable, Sequence

from counterexamples.certificate import Certificate
from counterexamples.reshaping import places
from reference.cost import cost
from reference.instance import Instance
from reference.metrics import Scale
from reference.number_text import format_number
from reference.numbers import INF, Number
from trsp.render.captions import algorithm_name, line_of, ratio_name, subject, tie_break_note

_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    # After a line break, a star or a bracket would be taken for its argument.
    **{character: "{" + character + "}" for character in "[]*-`'"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "α": r"$\alpha$",
    "λ": r"$\lambda$",
    "ℓ": r"$\ell$",
}


def latex(certificate: Certificate) -> str:
    """A `table` with the distances, the trips, and each run's stops, ratio and witness."""
    instance, target = certificate.instance, certificate.target
    parts = [_walks(instance), _trips(certificate), _outcomes(certificate)]
    rides = "Riding is free."
    if not instance.null_transit and isinstance(instance.transit, Scale):
        rides = f"Riding costs {_number(instance.transit.factor)} times the walk."
    elif not instance.null_transit:
        rides = "Riding costs are as listed."
        rows = [
            [_text(p), *(_number(instance.ride(p, q)) for q in instance.stops)]
            for p in instance.stops
        ]
        parts.insert(1, _tabular(["ride", *map(_text, instance.stops)], rows))
    caption = (
        f"With $k = {instance.k}$, {_text(subject(target))} has a {_text(ratio_name(target))} of "
        f"{_number(certificate.ratio)}{tie_break_note(certificate)}, "
        f"above the claimed {_number(target.ratio)}. {rides}"
    )
    body = "\n\\par\\medskip\n".join(parts)
    return f"\\begin{{table}}\n\\centering\n{body}\n\\caption{{{caption}}}\n\\end{{table}}\n"


def _text(name: str) -> str:
    return "".join(_ESCAPES.get(c, c) if c.isprintable() else "?" for c in name)


def _number(value: Number) -> str:
    if value == INF:
        return r"$\infty$"
    text = re.sub(r"sqrt\((\d+)\)", r"\\sqrt{\1}", format_number(value))
    return f"${text.replace('*', '')}$"


def _set(names: Iterable[object]) -> str:
    return r"\{" + ", ".join(_text(str(name)) for name in names) + r"\}"


def _tabular(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    first, *rest = (" & ".join(row) + r" \\" for row in (head, *rows))
    opening = r"\begin{tabular}{l" + "c" * (len(head) - 1) + "}"
    return "\n".join([opening, r"\hline", first, r"\hline", *rest, r"\hline", r"\end{tabular}"])


def _walks(instance: Instance) -> str:
    if line := line_of(instance):
        names = [", ".join(map(_text, points)) for points in line.values()]
        return _tabular(["point", *names], [["position", *map(_number, line)]])
    points = places(instance)
    if not isinstance(instance.transit, Scale) or instance.null_transit:
        # Unless rides follow walks, no rule reads the walk between two stops.
        points = tuple(dict.fromkeys(x.place for x in instance.datapoints))
    rows = [[_text(p), *(_number(instance.walk(p, s)) for s in instance.stops)] for p in points]
    return _tabular(["walk", *map(_text, instance.stops)], rows)


def _trips(certificate: Certificate) -> str:
    instance, witness = certificate.instance, certificate.verdict.witness
    compared = []
    if witness is not None and certificate.target.property != "pf":
        compared = [certificate.stops, witness.stops]
    rows = []
    for i, trip in enumerate(instance.trips):
        figures = [trip.riders, *(cost(instance, trip, stops) for stops in [(), *compared])]
        rows.append([str(i), _text(trip.origin), _text(trip.destination), *map(_number, figures)])
    head = ["trip", "from", "to", "riders", "on foot", *(f"with {_set(y)}" for y in compared)]
    return _tabular(head, rows)


def _outcomes(certificate: Certificate) -> str:
    by_endpoints, rows = certificate.target.property == "pf", []
    datapoints = certificate.instance.datapoints
    for outcome in certificate.outcomes:
        row = [] if outcome.algorithm is None else [_text(algorithm_name(outcome.algorithm))]
        row += [_set(outcome.run.stops), _number(outcome.verdict.ratio)]
        if witness := outcome.verdict.witness:
            members = (datapoints[e].place if by_endpoints else e for e in witness.members)
            row += [", ".join(_text(str(member)) for member in members), _set(witness.stops)]
        rows.append(row)
    head = ["algorithm", "opens"] if certificate.target.algorithms else ["placement"]
    return _tabular([*head, "ratio", "endpoints at" if by_endpoints else "trips", "prefer"], rows)
