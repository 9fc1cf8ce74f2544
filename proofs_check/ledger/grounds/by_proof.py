"""A form as a formula for Z3, which a cited theorem has to give."""

from collections.abc import Callable, Sequence
from fractions import Fraction

import z3
from z3 import And, Not

from counterexamples.constructions.bounds import Root
from proofs_check.evidence import Check
from proofs_check.ledger.findings import Case, Ground
from proofs_check.ledger.forms import (
    TWO,
    Form,
    Guarantees,
    GuaranteesTwoQuotas,
    GuaranteesWithin,
    Implies,
    Kind,
    Rides,
    SomePlacement,
    Span,
    Transfers,
    WithinBudget,
)
from proofs_check.ledger.grounds.by_sample import sampled_form
from proofs_check.ledger.words import words
from proofs_check.smt.laws import line, moves, rounds
from proofs_check.smt.laws.symbols import (
    T_IS_A_PAIR,
    Point,
    S,
    T,
    Trip,
    Y,
    all_candidates,
    beta,
    candidate,
    capped,
    content,
    crowd_weight,
    fans,
    group_weight,
    has,
    in_group,
    is_empty,
    null_transit,
    price,
    quota,
    s,
    share,
    symmetric,
)
from proofs_check.smt.logic.formulas import Term, every, some, variables
from proofs_check.smt.logic.kernel import Fact, Proof, Theorem
from proofs_check.smt.theorems.transfer import content_if_free, free_beta
from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.line import Dictator, LineSweep
from reference.algorithms.repaired_hybrid import RepairedHybrid

_LOOPS: dict[Kind, Sequence[Term]] = {
    GC: [moves.by_distance],
    FractionalGC: [moves.fractional],
    ECA: [moves.by_cost],
    Hybrid: [moves.by_cost, moves.by_distance],
    RepairedHybrid: [moves.by_cost, moves.by_distance, moves.repaired],
}
_RIDES: dict[Rides, Term] = {
    "free": And(null_transit, symmetric),
    "symmetric": symmetric,
    "any": z3.BoolVal(True),
}
_WITHIN = And(capped, share >= 0)
(_ANY_ALPHA,) = variables("alpha", z3.RealSort())


def _few_fans(stop: Term) -> Term:
    return z3.Implies(candidate(stop), crowd_weight(fans(stop)) < quota)


def _definition(
    audit: str,
    alpha: Fraction | None = TWO,
    is_content: Callable[[Term], Term] = content,
    quotas: int = 1,
) -> Term:
    """Definitions 1 to 3, for any group S, deviation T and stop s. With no α, it is any."""
    if audit == "pf":
        return _few_fans(s)
    someone = some(Trip, lambda x: And(in_group(S, x), is_content(x)))
    if audit == "jr":
        return z3.Implies(And(T_IS_A_PAIR, group_weight(S) >= quotas * quota), someone)
    half = _ANY_ALPHA / 2 if alpha is None else z3.RealVal(alpha / 2)
    affords = group_weight(S) >= half * price(T)
    return z3.Implies(And(all_candidates(T), Not(is_empty(T)), affords), someone)


def _at_least(root: Root, variable: Term = moves.lam) -> Term:
    top, radicand, bottom = root.parts(variable)
    excess = bottom * (beta - z3.RealVal(root.plus)) - top
    return And(excess >= 0, excess * excess >= radicand)


def _outcome(algorithm: Kind, span: Span | None) -> Term:
    """A run has ended. The laws give λ = 1 to an algorithm that has none."""
    own, lam = _LOOPS[algorithm], moves.lam
    every_loop = moves.by_cost, moves.by_distance, moves.repaired, moves.fractional
    loops = (x if any(map(x.eq, own)) else Not(x) for x in every_loop)
    if span is None:
        return And(*loops, moves.ended, lam == 1)
    above = lam >= span.low if span.low in span else lam > span.low
    return And(*loops, moves.ended, above, lam <= span.high)


def _formula(form: Form) -> tuple[list[Term], Term]:
    """The premises and the conclusion."""
    match form:
        case WithinBudget(algorithm) if algorithm in (Dictator, LineSweep):
            return [line.ended], line.used <= line.budget
        case WithinBudget(algorithm, lam):
            return [_outcome(algorithm, lam)], moves.NOW.opened <= moves.k
        case Guarantees(algorithm, "pf", bound) if algorithm in (Dictator, LineSweep):
            if not all(root.constant and root() >= 1 for root in bound):
                raise ValueError("no ratio is below 1")
            fair = line.fair if algorithm is Dictator or form.covered else Not(line.fair)
            group = line.is_group(line.members, line.u, line.v)
            deserves = line.members * line.budget >= line.count
            served = some(
                Point,
                lambda x: And(
                    has(Y, x),
                    z3.Or([line.gap(end, x) <= line.gap(end, s) for end in (line.u, line.v)]),
                ),
            )
            return [fair, And(group, deserves, line.ended)], z3.Implies(candidate(s), served)
        case Implies("pf", audit, rides, alpha):
            return [beta >= 1, _RIDES[rides], every(Point, _few_fans)], _definition(audit, alpha)
    return _of_dear_rides(form)


def _of_dear_rides(form: Form) -> tuple[list[Term], Term]:
    match form:
        case GuaranteesWithin(algorithm, audit, root, alpha):
            above = _at_least(root, 1 + share)
            return [above, _outcome(algorithm, None), _WITHIN], _definition(audit, alpha)
        case GuaranteesTwoQuotas(algorithm, root):
            return [_at_least(root), _outcome(algorithm, None)], _definition("jr", quotas=2)
        case SomePlacement(audit, root, rides):
            ended = [rounds.ROUNDS.premise, rounds.finished]
            placed = rounds.NOW.spent <= moves.k, all_candidates(Y)
            return [_at_least(root), _RIDES[rides], *ended], And(*placed, _definition(audit))
        case Transfers(audit):
            above = And(free_beta >= 1, beta >= form.ratio(free_beta, share))
            fair_if_free = _definition(audit, None, content_if_free)
            return [above, _WITHIN, all_candidates(Y), fair_if_free], _definition(audit, None)
    raise ValueError("Z3 has no formula for a claim of this form")


def following_from(theorem: Theorem, form: Form, *shown: Term) -> Check:
    """What is `shown` is assumed, so the caller has to check that the form's hypotheses give it."""
    premises, conclusion = _formula(form)

    def argument(proof: Proof) -> Fact:
        text = "the claim's hypotheses meet the premises of its theorem"
        return proof.apply(text, theorem, *proof.premises)

    return Theorem(f"as claimed: {words(form)}", [*premises, *shown], conclusion, argument)


def proved_by(theorem: Theorem) -> Ground:
    return lambda form: Case([following_from(theorem, form)], backing=[sampled_form(form)])
