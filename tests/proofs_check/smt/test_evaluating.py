"""The search for values agrees with Z3's own arithmetic, and finds what no sample holds."""

from fractions import Fraction
from itertools import product

import pytest
import z3
from z3 import And, If, Implies, Not, Or

from proofs_check.smt.laws.symbols import E, End, crowd_weight, in_crowd, r
from proofs_check.smt.logic.evaluating import Search, is_true
from proofs_check.smt.logic.formulas import every, variables
from tests.proofs_check.smt.mutating import mutants

(ball,) = variables("ball", z3.RealSort())
VALUES = [Fraction(x, 2) for x in range(-2, 4)]
_SHARED = r * r - ball / 3 + z3.Q(-1, 2)
FORMULA = Implies(
    And(r != ball, Or(_SHARED <= 1, -r > ball)),
    And(If(r < 0, _SHARED, 2 - ball - r) >= 0, Implies(r == 1, z3.Xor(_SHARED > 0, ball < 1))),
)


def by_z3(formula, values):
    pins = [(z3.Real(name), z3.RealVal(value)) for name, value in values.items()]
    return z3.is_true(z3.simplify(z3.substitute(formula, *pins)))


@pytest.mark.parametrize("sign", [And, Not])
def test_a_formula_means_what_it_means_to_z3(sign):
    grid = [{"r": x, "ball": y} for x, y in product(VALUES, repeat=2)]
    for formula in (sign(x) for _, x in mutants(FORMULA)):
        expected = [by_z3(formula, values) for values in grid]
        assert list(map(is_true(formula), grid)) == expected
        found = Search(formula)({"any Real": VALUES})
        assert not any(expected) if found is None else by_z3(formula, found)


def test_the_root_of_an_equation_is_tried():
    found = Search(And(r > 0, 7 * ball == r + 1))({"any Real": [1]})
    assert found == {"r": 1, "ball": Fraction(2, 7)}


def test_the_largest_set_that_is_allowed_is_tried():
    even = z3.Function("even", End, z3.BoolSort())
    wanted = And(crowd_weight(E) >= 10, every(End, lambda x: Implies(in_crowd(E, x), even(x))))
    case = {"End": range(20), "any Crowd": [], "even": lambda x: x % 2 == 0, "crowd_weight": len}
    assert Search(wanted)(case | {"in_crowd": frozenset.__contains__}) == {
        "E": set(range(0, 20, 2))
    }
