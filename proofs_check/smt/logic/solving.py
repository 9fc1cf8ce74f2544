"""Put a query to Z3. It is read back from its SMT-LIB text, so an export is just what was run."""

import re
from collections.abc import Sequence

import z3

from proofs_check.smt.logic.formulas import Term

TIME_LIMIT_MS = 30_000
"""Far above what any query needs. Past it the answer is `unknown`, which fails the step."""


def smtlib(assertions: Sequence[Term]) -> str:
    """The formulas as they are stated, in a text that no earlier work has a say in.

    Z3's usual solvers would print them rewritten, in the order of its internal numbers.
    """
    holder = z3.Tactic("skip").solver()
    holder.add(*assertions)
    bound: dict[str, int] = {}
    text = re.sub(r"\bx!\d+", lambda x: f"x!{bound.setdefault(x[0], len(bound))}", holder.sexpr())
    return f"(set-logic ALL)\n{text}(check-sat)\n"


def decide(text: str) -> tuple[str, Term]:
    """The answer and its solver. A context of its own keeps earlier queries from having a say."""
    context = z3.Context()
    assertions = z3.parse_smt2_string(text, ctx=context)
    goal = z3.Goal(ctx=context)
    goal.add(assertions)
    algebraic = z3.Probe("is-qfnra", context)(goal)
    # Short conflicts keep nlsat from projecting polynomials that have no part in them.
    nlsat = z3.With(z3.Tactic("qfnra-nlsat", context), minimize_conflicts=True, ctx=context)
    solver = nlsat.solver() if algebraic else z3.SimpleSolver(context)
    solver.set("timeout", TIME_LIMIT_MS)
    solver.add(assertions)
    result = str(solver.check())
    if result == "unknown" and solver.reason_unknown() == "interrupted from keyboard":
        raise KeyboardInterrupt
    return result, solver


def answer(text: str) -> str:
    """`sat`, `unsat` or `unknown`."""
    return decide(text)[0]


def example(assertions: Sequence[Term]) -> tuple[str, str]:
    """The answer, and a query that gets it. If it is `sat`, the query names Z3's numbers.

    Another solver then need not find them again, which under quantifiers it cannot.
    """
    text = smtlib(assertions)
    result, solver = decide(text)
    if result != "sat":
        return result, text
    model = solver.model()
    values = [(x(), model[x]) for x in sorted(model.decls(), key=str) if not x.arity()]
    pins = [x == y for x, y in values if z3.is_rational_value(y) or z3.is_int_value(y)]
    text = smtlib([*assertions, *(x.translate(z3.main_ctx()) for x in pins)])
    return answer(text), text
