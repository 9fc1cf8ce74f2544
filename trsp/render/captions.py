"""What the text, the table and the drawing of a certificate all show, in the same words."""

from fractions import Fraction
from typing import Any

from counterexamples.certificates.certificate import Certificate
from counterexamples.certificates.function import Function, name_of_black_box
from counterexamples.certificates.target import Target
from counterexamples.shrinking.reshaping import Edge, edges_between
from reference.algorithms.readings import Reading
from reference.algorithms.rules import Rule
from reference.audits import NOTIONS, Audit
from reference.instance import Instance
from reference.metrics import Graph, Metric, Points
from reference.numbers import INF, Number
from trsp.render.wording import brief
from trsp.values.algorithms import BLACK_BOX, OWN_RULE, name_of, options_of


def algorithm_name(algorithm: Any) -> str:
    """The name, with λ, ℓ, a rule's prices, and any option that is not the default."""
    if (name := name_of(algorithm)) == BLACK_BOX:
        kind = "function" if isinstance(algorithm, Function) else "subclass"
        return f"the {kind} {name_of_black_box(algorithm)}"
    usual, symbols = vars(Reading()), {"lambda": "λ =", "ell": "ℓ ="}
    details = [
        f"{symbols.get(key, key.replace('_', ' '))} {value}"
        for key, value in options_of(algorithm).items()
        if value != usual.get(key)
    ]
    if name == OWN_RULE:
        name, details = f"the rule {algorithm.name or ''}".strip(), [rule_text(algorithm), *details]
    return f"{name} ({', '.join(details)})" if details else name


def rule_text(rule: Rule) -> str:
    """Its prices and parameters, on one line."""
    parts = [f"{key} = {' '.join(getattr(rule, key).split())}" for key in rule.prices]
    parts += ["withdraws"] if rule.withdraws else []
    return "; ".join([*parts, *(f"{name} = {x}" for name, x in dict(rule.parameters).items())])


def ratio_name(audit: Audit, alpha: Number = Fraction(2)) -> str:
    notion = NOTIONS[audit]
    return f"{notion.title} ratio" + (f" (α = {brief(alpha)})" if notion.has_alpha else "")


def ratio_heading(audit: Audit, alpha: Number = Fraction(2)) -> str:
    name = ratio_name(audit, alpha)
    return name[0].upper() + name[1:]


def subject(target: Target) -> str:
    """Who is claimed to be fair."""
    names = [algorithm_name(algorithm) for algorithm in target.algorithms]
    if len(names) > 1:
        return f"the fairest of {', '.join(names[:-1])} and {names[-1]}"
    return names[0] if names else "the fairest placement"


def tie_break_note(certificate: Certificate) -> str:
    return "" if certificate.default else ", under a tie-break other than the default"


def edges(metric: Metric) -> list[Edge]:
    """Finite edges whose shortest paths are the metric."""
    if isinstance(metric, Graph):
        return [edge for edge in metric.edges if edge[2] < INF]
    return edges_between(metric, metric.labels, metric.directed)


def joint(metric: Metric) -> str:
    """What stands between the two points of an edge."""
    return "→" if metric.directed else "–"


def line_of(instance: Instance) -> dict[Fraction, list[str]] | None:
    """The points at each position from left to right, if walks are along a line."""
    walk = instance.walk
    if not isinstance(walk, Points) or len(walk.points[0][1]) > 1 or walk.resolution is not None:
        return None
    line: dict[Fraction, list[str]] = {}
    for point, (x,) in sorted(walk.points, key=lambda entry: entry[1]):
        line.setdefault(x, []).append(point)
    return line
