"""That the ratios which users are promised are the ones that the theorems prove."""

from collections.abc import Sequence
from fractions import Fraction

import z3

from counterexamples.paper import footnote5
from proofs_check.claims import Check, Evidence, Step
from proofs_check.closed_forms import F, G
from proofs_check.families.ranges import Interval, Range
from proofs_check.guarantees import guarantees
from proofs_check.laws.moves import lam
from proofs_check.laws.symbols import beta
from proofs_check.logic.formulas import Term
from proofs_check.logic.kernel import Law, arithmetic
from proofs_check.logic.meaning import trial
from proofs_check.proofs import proportionality, repair, representation
from proofs_check.proofs.ratios import at_least_f, at_least_g
from proofs_check.replays import shown
from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.repaired_hybrid import RepairedHybrid


def _promised(algorithms: Sequence[object], claim: str, bounds: Sequence[Term]) -> Check:
    def check() -> Evidence:
        premises = Law("the ratio meets the theorem's bounds", z3.And(*bounds), check)
        steps = []
        for algorithm in algorithms:
            for promise in (x for x in guarantees(algorithm, footnote5()) if x.claim == claim):
                ratios = promise.ratio, promise.ratio - Fraction(1, 10**15)
                cases = [{"beta": x, "lam": getattr(algorithm, "lam", 1)} for x in ratios]
                least = [trial(premises, [case])[1] for case in cases] == [0, 1]
                steps.append(Step(f"{promise.audit}: {shown(promise.ratio)}", "reference", least))
        summary = "the guarantee that solve shows is the least ratio that the theorem allows"
        return Evidence("closed-form", summary, tuple(steps))

    return check


eca = _promised([ECA()], "thm3.upper", representation.eca_jr.premises[:1])
gc_jr = _promised([GC()], "thm2.upper", representation.gc_jr.premises[:1])
gc_pf = _promised([GC()], "prop2.upper", proportionality.gc_pf.premises[:1])
hybrid = _promised(
    [Hybrid(x) for x in ("1/10", "12/25", "1/2", "1")],
    "new.hybrid-jr",
    representation.hybrid_jr.premises[:2],
)

_REPAIRED = [RepairedHybrid(x) for x in ("1/10", "1/2", "1")]
repaired_jr = _promised(
    [RepairedHybrid(0), *_REPAIRED],
    "new.repaired-hybrid-jr",
    representation.repaired_jr.premises[:1],
)
repaired_pf = _promised(_REPAIRED, "new.repaired-hybrid-core", repair.repaired_pf.premises[:1])

_LAMBDAS = Range({"lam": Interval("0", "1")})
_SAME = z3.And(
    at_least_f(lam) == (beta >= _LAMBDAS.term(F)), at_least_g(lam) == (beta >= _LAMBDAS.term(G))
)
formulas = arithmetic(
    "for all λ in (0, 1], the theorems' polynomials say just that β ≥ f(λ) and β ≥ g(λ)",
    [z3.And(_LAMBDAS.conditions)],
    _SAME,
)
