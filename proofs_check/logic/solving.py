"""Put a query to Z3. It is read back from its SMT-LIB text, so an export is just what was run."""

from collections.abc import Sequence

import z3

from proofs_check.logic.formulas import Term

TIME_LIMIT_MS = 30_000
"""Far above what any query needs. Past it the answer is `unknown`, which fails the step."""


def smtlib(assertions: Sequence[Term]) -> str:
    solver = z3.SimpleSolver()
    solver.add(*assertions)
    return f"(set-logic ALL)\n{solver.sexpr()}(check-sat)\n"


def answer(text: str) -> str:
    """`sat`, `unsat` or `unknown`. A context of its own keeps earlier queries from having a say."""
    context = z3.Context()
    assertions = z3.parse_smt2_string(text, ctx=context)
    goal = z3.Goal(ctx=context)
    goal.add(assertions)
    algebraic = z3.Probe("is-qfnra", context)(goal)
    solver = z3.Tactic("qfnra-nlsat", context).solver() if algebraic else z3.SimpleSolver(context)
    solver.set("timeout", TIME_LIMIT_MS)
    solver.add(assertions)
    result = str(solver.check())
    if result == "unknown" and solver.reason_unknown() == "interrupted from keyboard":
        raise KeyboardInterrupt
    return result
