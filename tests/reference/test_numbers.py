"""Exact numbers against SymPy and the algebraic numbers of Z3, and their text form."""

import operator
import pickle
from decimal import Decimal
from fractions import Fraction
from math import floor, isqrt, prod

import pytest
import sympy
import z3
from hypothesis import given, settings
from hypothesis import strategies as st
from z3.z3num import Numeral

from reference import roots
from reference.errors import InputError
from reference.number_text import format_decimal, format_number, number
from reference.numbers import INF, ONE, ZERO, gain, sqrt, total
from tests.strategies import seeds

TINY = Fraction(1, 10**60)
LONG = "1+sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)"
COMPARISONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]


def random_terms(rng, most, radicands=(1, 2, 3, 5, 6, 7, 8, 12, 18, 35, 50)):
    """(c, r) pairs, each for c·√r."""
    return [
        (Fraction(rng.choice((-3, -2, -1, 1, 2, 3)), rng.randint(1, 3)), rng.choice(radicands))
        for _ in range(rng.randint(1, most))
    ]


def ours(terms):
    return total(c * sqrt(r) for c, r in terms)


def in_sympy(terms):
    return sum(sympy.Rational(c.numerator, c.denominator) * sympy.sqrt(r) for c, r in terms)


def in_z3(terms):
    parts = (Numeral(z3.RealVal(str(c))) * Numeral(r).root(2) for c, r in terms)
    return sum(parts, Numeral(0))


def rival(rng, terms):
    """Terms for the same value in other words, or for one within 10^-60 of it."""
    if rng.random() < 0.5:
        return [(Fraction(int(sympy.N(in_sympy(terms) * 10**60, 100))) * TINY, 1)]
    return [(c / 3, 9 * r) for c, r in terms[::-1]] + [(TINY * rng.randint(-1, 1), 1)]


def assert_ordered(x, y, sign):
    for compare in COMPARISONS:
        assert compare(x, y) == compare(sign, 0)
        assert compare(y, x) == compare(0, sign)
    assert sign != 0 or hash(x) == hash(y)


def sympy_sign(value):
    value = sympy.expand(value)
    return 0 if value == 0 else 1 if value.evalf(30, maxn=500, strict=True) > 0 else -1


@given(seeds)
def test_sums_order_as_in_sympy(rng):
    a = random_terms(rng, 6)
    for b in (random_terms(rng, 6), rival(rng, a)):
        assert_ordered(ours(a), ours(b), sympy_sign(in_sympy(a) - in_sympy(b)))


@settings(max_examples=60)
@given(seeds)
def test_sums_order_as_in_z3(rng):
    a = random_terms(rng, 3, (1, 2, 3, 6, 8))
    for b in (random_terms(rng, 3, (1, 2, 3, 6, 8)), rival(rng, a)):
        x, y = in_z3(a), in_z3(b)
        assert_ordered(ours(a), ours(b), (x > y) - (x < y))


@settings(max_examples=60)
@given(seeds)
def test_quotients_order_as_in_sympy(rng):
    a, b = random_terms(rng, 4), random_terms(rng, 9)
    for c, d in ((random_terms(rng, 4), random_terms(rng, 9)), (rival(rng, a), rival(rng, b))):
        p, q, r, s = map(in_sympy, (a, b, c, d))
        if q != 0 and s != 0:
            sign = sympy_sign(p * s - r * q) * sympy_sign(q) * sympy_sign(s)
            assert_ordered(ours(a) / ours(b), ours(c) / ours(d), sign)


@settings(max_examples=60)
@given(seeds)
def test_arithmetic_undoes_itself_and_text_reads_back(rng):
    x, y = ours(random_terms(rng, 3)), ours(random_terms(rng, 9)) or ONE
    assert_ordered(x / y * y, x, 0)
    assert_ordered(x + 1 / y - 1 / y, x, 0)
    for value in (x, y, x / y):
        assert_ordered(number(format_number(value)), value, 0)
        assert floor(value) <= value < floor(value) + 1
        assert pickle.loads(pickle.dumps(value)) == value


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(2)+sqrt(8)", "sqrt(18)"),
        ("2/(sqrt(5)+1)", "(sqrt(5)-1)/2"),
        ("sqrt(2)*sqrt(8)", 4),
        ("sqrt(9/4)", "1.5"),
        ("1e-1", Decimal("0.1")),
        (" 1 - 2 - -3*4/2 ", 5),
        (f"3*({LONG})/({LONG})", 3),
        (f"sqrt(11)*({LONG})/({LONG})", "sqrt(11)"),
        (f"sqrt({1_000_003**2 * 999_983})", "1000003*sqrt(999983)"),
        (f"sqrt({1_000_003**2 * 999_983})*sqrt(999983)", 1_000_003 * 999_983),
    ],
)
def test_equal_values_are_equal_in_type_and_hash(left, right):
    assert_ordered(number(left), number(right), 0)
    assert type(number(left)) is type(number(right))


def test_a_root_lies_between_its_decimals_at_sixty_places():
    below = isqrt(2 * 10**120) * TINY
    assert below < sqrt(2) < below + TINY


@given(st.lists(st.sampled_from([2, 3, 7, 97, 101, 9973, 10_007]), max_size=5).map(prod))
def test_a_radicand_below_ten_to_the_twelve_is_squarefree(n):
    outside, inside = roots.split_square(n)
    assert outside**2 * inside == n
    assert inside >= 10**12 or set(sympy.factorint(inside).values()) <= {1}


@pytest.mark.parametrize("x", [ONE, sqrt(2), 10**500])
def test_infinity_is_above_and_absorbs_every_finite_value(x):
    assert_ordered(INF, x, 1)
    assert x + INF == INF + x == INF - x == x * INF == INF / x == total([x, INF]) == INF
    assert x / INF == 0
    assert number(format_number(INF)) is pickle.loads(pickle.dumps(INF)) is INF


@pytest.mark.parametrize(
    ("operation", "x", "y"),
    [
        (operator.sub, INF, INF),
        (operator.sub, sqrt(2), INF),
        (operator.mul, ZERO, INF),
        (operator.truediv, INF, INF),
        (operator.truediv, sqrt(2), ZERO),
    ],
)
def test_undefined_arithmetic_raises(operation, x, y):
    with pytest.raises(ArithmeticError):
        operation(x, y)


@pytest.mark.parametrize("operation", [operator.add, operator.mul, operator.lt])
def test_a_surd_does_not_mix_with_a_float(operation):
    with pytest.raises(TypeError):
        operation(sqrt(2), 0.5)


@pytest.mark.parametrize(
    "row", ["0 0 1", "inf inf 1", "1 2 1", "1 inf 1", "1 0 inf", "inf 1 inf", "2 sqrt(2) sqrt(2)"]
)
def test_gain_is_one_unless_the_cost_falls(row):
    old, new, expected = map(number, row.split())
    assert gain(old, new) == expected


@pytest.mark.parametrize(
    ("text", "shown"),
    [("1+sqrt(2)", "2.4142"), ("100", "100"), ("-2/3", "-0.6667"), ("-1e-9", "0"), ("inf", "inf")],
)
def test_decimals_round_to_four_places(text, shown):
    assert format_decimal(number(text)) == shown


def large_roots(first, count):
    return "+".join(f"sqrt(1e400+{i})" for i in range(first, first + count))


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (0.1, "no exact number"),
        (True, "no exact number"),
        ("", "ends where"),
        ("1 2", "not expected"),
        ("2**3", "not expected"),
        ("-inf", "not expected"),
        ("٣", "not expected"),
        (Decimal("NaN"), "not expected"),
        ("(1", "closing bracket"),
        ("sqrt 2", "needs brackets"),
        ("sqrt(-1)", "negative"),
        ("sqrt(sqrt(2))", "only a rational"),
        ("1/(sqrt(8)-2*sqrt(2))", "divides by zero"),
        ("1e401", "exponent"),
        ("1e-999999999", "exponent"),
        ("1" * 2001, "longer than"),
        ("(" * 21 + "1" + ")" * 21, "nested"),
        ("-" * 21 + "1", "nested"),
        ("*".join(["1e400"] * 5), "digits"),
        ("+".join(f"sqrt({p})" for p in sympy.primerange(140)), "different roots"),
        (f"({large_roots(1, 32)})*({large_roots(33, 32)})", "multiplies out"),
        (f"({large_roots(1, 32)})/({large_roots(33, 4)})", "multiplies out"),
        (f"1/({large_roots(1, 32)})+1/({large_roots(33, 32)})", "multiplies out"),
    ],
    ids=lambda x: str(x)[:24],
)
def test_text_that_is_no_number_or_past_a_limit_is_refused(value, cause):
    with pytest.raises(InputError, match=cause):
        number(value)


def test_text_at_the_limits_is_read():
    assert number("(" * 20 + "1e400" + ")" * 20) == 10**400
    assert number("9" * 2000) == 10**2000 - 1
    roots_32 = "+".join(f"sqrt({p})" for p in sympy.primerange(132))
    assert number(f"({roots_32})/({roots_32})") == 1


@given(st.lists(st.sampled_from(["sqrt", "inf", *"()()+-*/.e 0123"]), max_size=12).map("".join))
def test_any_text_is_read_or_refused_cleanly(text):
    try:
        value = number(text)
    except InputError:
        return
    assert number(format_number(value)) == value
