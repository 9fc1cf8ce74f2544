"""A claim's forms in words."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from counterexamples.constructions import bounds
from counterexamples.constructions.bounds import Polynomial, Root
from proofs_check.records.forms import (
    NAMES,
    TWO,
    Floor,
    Form,
    Guarantees,
    GuaranteesTwoQuotas,
    GuaranteesWithin,
    Implies,
    InWords,
    Kind,
    Misses,
    MissesWithin,
    SomePlacement,
    Span,
    Transfers,
)
from proofs_check.records.written import Written
from reference.algorithms.line import Dictator, LineSweep
from reference.audits import NOTIONS
from reference.number_text import format_decimal

_MODELS = {
    "paper": "",
    "as given": ", also with rides as given",
    "prices": ", also with rides as given and stops with prices",
    "riders": ", also with rides as given, stops with prices and riders with several trips",
}
_MOST_TRIPS = (
    "Here m is the largest sum of one rider's frequencies, over the least frequency of any trip."
)
_RIDES = {"free": "under null transit", "symmetric": "with any symmetric transit costs", "any": ""}
_ONE_WAY = "with any transit costs, one-way ones too"
_WITHIN = "if no ride costs more than s times the walk between its stops"
_IN_S = "(1+s)"
_SIZES = {"below 2": ("2−δ", "δ > 0"), "any": ("α", "α ≥ 1")}


def _polynomial(coefficients: Polynomial, variable: str) -> str:
    powers = reversed(("", variable, f"{variable}²")[: len(coefficients)])
    terms = zip(coefficients, powers, strict=True)
    return "+".join(f"{'' if x == 1 and power else x}{power}" for x, power in terms if x) or "0"


def _bracketed(text: str) -> str:
    return text if text.replace(".", "").isdigit() or text in ("λ", "λ²", "β") else f"({text})"


def _formula(root: Root, variable: str = "λ") -> str:
    a, b, c = (_polynomial(x, variable) for x in (root.a, root.b, root.c))
    top = a if b == "0" else f"{a}+√{_bracketed(b)}"
    return top if c == "1" else f"{_bracketed(top)}/{_bracketed(c)}"


_NAMED = {bounds.f: "f(λ)", bounds.g: "g(λ)", bounds.h: "h(λ)"}
FORMULAS = tuple(f"{name} = {_formula(root)}" for root, name in _NAMED.items())
"""The functions that the statements name."""


def root_text(root: Root, variable: str = "λ") -> str:
    if root.constant and Fraction(decimal := format_decimal(root())) == root():
        return decimal
    named = _NAMED.get(replace(root, plus=Fraction(0))) if variable == "λ" else None
    text = named or _formula(root, variable)
    return text + (f"+{root.plus}" if root.plus else "")


def _bound(roots: Sequence[Root], variable: str = "λ") -> str:
    texts = ", ".join(root_text(root, variable) for root in roots)
    return texts if len(roots) == 1 else f"max({texts})"


def _span(lam: Span | None) -> str:
    return f"λ in {'[' if lam.low in lam else '('}{lam.low}, {lam.high}]" if lam else ""


def _every(*variables: str) -> str:
    *others, last = [x for x in variables if x] or [""]
    return last and f"for every {' and '.join(filter(None, (', '.join(others), last)))}"


def _notion(audit: str, ratio: str, alpha: object) -> str:
    if audit == "core":
        return f"the ({alpha}, {ratio})-core"
    whole = ratio.endswith(")") and ratio.startswith(("max(", "f(", "g(", "h("))
    return f"{ratio if whole else _bracketed(ratio)}-{audit.upper()}"


def _has(audit: str, ratio: str, alpha: object = None) -> str:
    return f"{'is in' if audit == 'core' else 'satisfies'} {_notion(audit, ratio, alpha)}"


def _sentence(conditions: Sequence[str], clause: str) -> str:
    text = ", ".join(filter(None, (" and ".join(filter(None, conditions)), clause)))
    return text[0].upper() + text[1:] + "." if text[0].isascii() else text + "."


def _on_a_line(algorithm: Kind, covered: bool = False) -> str:
    line = "on a line" if algorithm in (Dictator, LineSweep) else ""
    return f"{line} with a stop at every datapoint".strip() if covered else line


def _guarantee(form: Guarantees) -> str:
    in_trips = form.model == "riders" and not all(x.constant for x in form.bound)
    ratio = _bound(form.bound, "m" if in_trips else "λ")
    clause = f"{NAMES[form.algorithm]} {_has(form.audit, ratio, form.alpha)}{_MODELS[form.model]}"
    rides = _RIDES[form.rides] or ("" if NOTIONS[form.audit].by_endpoints else _ONE_WAY)
    where = _on_a_line(form.algorithm, form.covered)
    text = _sentence([where, rides, _every(_span(form.lam))], clause)
    return f"{text} {_MOST_TRIPS}" if in_trips else text


def words(form: Form) -> str:
    match form:
        case Guarantees():
            return _guarantee(form)
        case Misses(algorithm, audit, bound, lam, alpha, rides):
            ratio, slack = (f"{_bound(bound)}−ε", "ε > 0") if bound else ("β", "β")
            size, free = _SIZES.get(str(alpha), (alpha, ""))
            clause = f"{NAMES[algorithm]} can miss {_notion(audit, ratio, size)}"
            where = _on_a_line(algorithm) or _RIDES[rides] or "with one-way rides"
            return _sentence([where, _every(_span(lam), free, slack)], clause)
        case GuaranteesWithin(algorithm, audit, bound, alpha):
            clause = f"{NAMES[algorithm]} {_has(audit, root_text(bound, _IN_S), alpha)}"
            return _sentence([_WITHIN], clause)
        case MissesWithin(algorithm, audit, bound, alpha):
            size, free = _SIZES.get(str(alpha), (alpha, ""))
            ratio = f"{root_text(bound, _IN_S)}−ε"
            clause = f"{NAMES[algorithm]} can miss {_notion(audit, ratio, size)}"
            where = "with symmetric rides of at most s times the walk"
            return _sentence([where, _every("s ≥ 0", free, "ε > 0")], clause)
        case GuaranteesTwoQuotas(algorithm, bound, model):
            clause = f"{NAMES[algorithm]} {_has('jr', root_text(bound))} for groups of two quotas"
            return _sentence([_ONE_WAY], clause + _MODELS[model])
        case SomePlacement(audit, bound, rides):
            clause = f"every instance has a placement that {_has(audit, root_text(bound), TWO)}"
            return _sentence([_RIDES[rides] or _ONE_WAY], clause)
        case Floor(audit, bound, rides, alpha, strictly, clustering):
            size, free = _SIZES.get(str(alpha), (alpha, ""))
            ratio = f"core ratio at α = {size}" if audit == "core" else f"{audit.upper()} ratio"
            who = "some instance has no placement with"
            clause = (
                f"{'no clustering algorithm guarantees' if clustering else who} a {ratio} "
                f"{'of at most' if strictly else 'below'} {root_text(bound) if bound else 'β'}"
            )
            where = _RIDES["free"] if rides == "free" else "with transit costs"
            return _sentence([where, _every(free, "" if bound else "β")], clause)
        case Implies(given, audit, rides, alpha):
            before, after = (_has(x, "β", alpha) for x in (given, audit))
            return _sentence([_RIDES[rides]], f"a placement that {before} {after}")
        case Transfers(audit):
            ratio = form.ratio(Written("β"), Written("s")).in_print
            before, after = (_has(audit, x, "α") for x in ("β", ratio))
            return _sentence([_WITHIN], f"a placement that {before} under null transit {after}")
        case InWords(text):
            return text


def statement(parts: Sequence[Form]) -> str:
    return " ".join(map(words, parts))
