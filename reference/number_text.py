"""The text form of exact numbers, such as `0.1`, `3/2`, `2/(sqrt(5)+1)` and `inf`."""

import operator
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from math import factorial, floor
from typing import SupportsIndex, TypeAlias

from reference.errors import InputError
from reference.numbers import (
    INF,
    MAX_CLEARED_TERMS,
    ZERO,
    Infinity,
    Number,
    Surd,
    digits,
    is_whole,
    sqrt,
    unbounded,
)
from reference.numbers import format_number as format_number

MAX_LENGTH = 2_000
MAX_EXPONENT = 400
MAX_DEPTH = 20
MAX_TERMS = 32
MAX_PRODUCTS = 128
MAX_DIGITS = 2_000

NumberLike: TypeAlias = Number | SupportsIndex | str | Decimal

_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?"
_TOO_MANY_DIGITS = 10**MAX_DIGITS
_OPERATORS: dict[str, Callable[[Number, Number], Number]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


def number(value: NumberLike) -> Number:
    """The exact number that a whole number, a fraction, a decimal or a text stands for.

    Raises `InputError` for a float, whose intended value is not known, and for text that is
    no number or is past the limits of this module.

    >>> number("sqrt(2)+sqrt(8)") == number("sqrt(18)")
    True
    """
    if isinstance(value, Fraction):
        return unbounded(value)
    if isinstance(value, Surd | Infinity):
        return value
    if type(value) is int or is_whole(value):
        return Fraction(operator.index(value))
    if not isinstance(value, str | Decimal):
        raise InputError(
            f"{value!r} is no exact number: give a whole number, a Fraction, or text such as '0.1'"
        )
    text = str(value).strip()
    try:
        return INF if text == "inf" else _Parser(text).parse()
    except ArithmeticError as error:
        cause = "it divides by zero" if isinstance(error, ZeroDivisionError) else error
        shown = text if len(text) <= 40 else text[:37] + "..."
        raise InputError(f"cannot read {shown!r} as a number: {cause}") from None


def rational(value: NumberLike, name: str) -> Fraction:
    """As `number`, for the quantity called `name`, which has to be rational."""
    result = number(value)
    if not isinstance(result, Fraction):
        raise InputError(f"{name} must be a finite rational number, not {result}")
    return result


def counting_number(value: object, name: str) -> int:
    """The quantity called `name` as an `int`, which has to be at least 1."""
    if not is_whole(value) or operator.index(value) < 1:
        raise InputError(f"{name} must be a whole number from 1 up, not {value!r}")
    return operator.index(value)


class _Parser:
    """Recursive descent over sums, products, signs, brackets and `sqrt`."""

    TOKEN = re.compile(rf"{_DECIMAL}|[a-zA-Z]+|\S")

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise ArithmeticError(f"it is longer than {MAX_LENGTH} characters")
        self.tokens = [match.group() for match in self.TOKEN.finditer(text)][::-1]

    def parse(self) -> Number:
        value = self.sum(0)
        if self.tokens:
            raise ArithmeticError(f"{self.tokens[-1]!r} is not expected")
        return value

    def take(self, *options: str) -> str:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in options else ""

    def sum(self, depth: int) -> Number:
        value = self.product(depth)
        while symbol := self.take("+", "-"):
            value = self.combine(value, symbol, self.product(depth))
        return value

    def product(self, depth: int) -> Number:
        value = self.factor(depth)
        while symbol := self.take("*", "/"):
            value = self.combine(value, symbol, self.factor(depth))
        return value

    def factor(self, depth: int) -> Number:
        if depth > MAX_DEPTH:
            raise ArithmeticError(f"it is nested more than {MAX_DEPTH} deep")
        if symbol := self.take("+", "-"):
            return self.combine(ZERO, symbol, self.factor(depth + 1))
        root = self.take("sqrt")
        if not self.take("("):
            if root:
                raise ArithmeticError("sqrt needs brackets")
            return self.literal(depth)
        value = self.sum(depth + 1)
        if not self.take(")"):
            raise ArithmeticError("a closing bracket is missing")
        if not root:
            return value
        if not isinstance(value, Fraction):
            raise ArithmeticError("only a rational can stand under a square root")
        return _bounded(sqrt(value))

    def literal(self, depth: int) -> Number:
        if not self.tokens:
            raise ArithmeticError("it ends where a number is expected")
        token = self.tokens.pop()
        match = re.fullmatch(_DECIMAL, token)
        if not match:
            raise ArithmeticError(f"{token!r} is not expected")
        if abs(int(match.group(1) or 0)) > MAX_EXPONENT:
            raise ArithmeticError(f"its exponent is past ±{MAX_EXPONENT}")
        return _bounded(Fraction(token))

    def combine(self, x: Number, symbol: str, y: Number) -> Number:
        """One operation, refused before it starts if it would multiply too many pairs of roots."""
        (a, b), (c, d) = (
            (len(v.top), len(v.bottom)) if isinstance(v, Surd) else (1, 1) for v in (x, y)
        )
        if symbol == "/":
            c, d = d, c
        top = a * c if symbol in "*/" else a * d + c * b
        # Clearing a divisor of n terms multiplies by sums of n, n-1, ..., 2 terms.
        products = top * factorial(b * d) if b * d <= MAX_CLEARED_TERMS else max(top, b * d)
        if products > MAX_PRODUCTS:
            raise ArithmeticError(f"it multiplies out to more than {MAX_PRODUCTS} terms")
        return _bounded(_OPERATORS[symbol](x, y))


def _bounded(value: Number) -> Number:
    """Refuse a value that would let a short text ask for a long computation."""
    parts: list[int] = []
    if isinstance(value, Fraction):
        parts = [value.numerator, value.denominator]
    elif isinstance(value, Surd):
        if max(len(value.top), len(value.bottom)) > MAX_TERMS:
            raise ArithmeticError(f"it has more than {MAX_TERMS} different roots")
        parts = [n for r, c in value.top + value.bottom for n in (r, c.numerator, c.denominator)]
    if any(abs(part) >= _TOO_MANY_DIGITS for part in parts):
        raise ArithmeticError(f"it has more than {MAX_DIGITS} digits")
    return value


def format_decimal(value: Number, places: int = 4) -> str:
    """The value rounded to at most `places` decimal places, for people to read."""
    shifted = value * 10**places + Fraction(1, 2)
    if isinstance(shifted, Infinity):
        return "inf"
    rounded = floor(shifted)
    whole, part = divmod(abs(rounded), 10**places)
    text = f"{digits(whole)}.{part:0{places}d}".rstrip("0").removesuffix(".")
    return "-" + text if rounded < 0 else text
