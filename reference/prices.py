"""A price: the radius at which a trip or an end would make a move.

It is built from `near` and `cost` by positive multiples, sums, `min` and `max`. So it falls as
stops open, and scaling an instance scales it.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial, reduce
from operator import add
from typing import Any, Literal, TypeAlias, TypeVar

from reference import number_text
from reference.errors import InputError
from reference.numbers import INF, ONE, ZERO, Number

X = TypeVar("X")

_MAX_LENGTH = 1_000
_NAME = r"[^\W\d]\w*"
_WORDS = ("near", "cost", "min", "max", "sqrt")


@dataclass(frozen=True)
class Multiple:
    factor: Number
    of: Literal["near", "cost"]


@dataclass(frozen=True)
class Combined:
    by: Literal["+", "min", "max"]
    left: "Price"
    right: "Price"


Price: TypeAlias = Multiple | Combined


def fold(price: Price, multiple: Callable[[Multiple], X], combine: Callable[[str, X, X], X]) -> X:
    """The price in any arithmetic: of numbers, of arrays, of formulas or of text."""
    if isinstance(price, Multiple):
        return multiple(price)
    left, right = (fold(x, multiple, combine) for x in (price.left, price.right))
    return combine(price.by, left, right)


def multiples(price: Price) -> list[Multiple]:
    return fold(price, lambda x: [x], lambda _, left, right: left + right)


_EXACTLY: dict[str, Callable[[Number, Number], Number]] = {"+": add, "min": min, "max": max}


def radius(price: Price, near: Number = INF, cost: Number = INF) -> Number:
    """The price's value. An infinite factor comes from λ = 0, where d ≤ λ·r needs d = 0."""
    if isinstance(price, Combined):
        return _EXACTLY[price.by](radius(price.left, near, cost), radius(price.right, near, cost))
    length = near if price.of == "near" else cost
    return length if price.factor is ONE or length == 0 else price.factor * length


def parse(text: str, parameters: Mapping[str, Number]) -> Price:
    """Raises `InputError` if the text is no price. Its multiples may still be any numbers."""
    for name in parameters:
        if not re.fullmatch(_NAME, name) or name in _WORDS:
            raise InputError(f"{name!r} cannot be the name of a parameter")
    try:
        if len(text) > _MAX_LENGTH:
            raise ArithmeticError(f"it is too long, with more than {_MAX_LENGTH:,} characters")
        return _price(_Parser(text, parameters).parse())
    except ArithmeticError as error:
        cause = "it divides by zero" if isinstance(error, ZeroDivisionError) else error
        shown = text if len(text) <= 60 else text[:57] + "..."
        raise InputError(f"cannot read {shown!r} as a price: {cause}") from None


def _price(value: Price | Number) -> Price:
    if not isinstance(value, Price):
        raise ArithmeticError(f"the number {value} stands alone, and must multiply cost or near")
    return value


def _times(factor: Number, price: Price) -> Price:
    def multiple(x: Multiple) -> Price:
        product = number_text._bounded(factor * x.factor)
        return replace(x, factor=ONE if product == 1 else product)

    if factor <= 0:
        raise ArithmeticError(f"a multiple must be positive, and {factor} is not")
    return fold(price, multiple, Combined)  # type: ignore[arg-type]


class _Parser(number_text._Parser):
    """The grammar of numbers, with names, `min` and `max`. A value is a number or a price."""

    TOKEN = re.compile(rf"{number_text._DECIMAL}|{_NAME}|\S")

    def __init__(self, text: str, parameters: Mapping[str, Number]) -> None:
        super().__init__(text)
        self.names = {"near": Multiple(ONE, "near"), "cost": Multiple(ONE, "cost"), **parameters}

    def literal(self, depth: int) -> Any:
        if by := self.take("min", "max"):
            operands = [_price(self.sum(depth + 1))] if self.take("(") else []
            while operands and self.take(","):
                operands.append(_price(self.sum(depth + 1)))
            if not (operands and self.take(")")):
                raise ArithmeticError(f"{by} needs its prices in brackets, with commas between")
            return reduce(partial(Combined, by), operands)  # type: ignore[arg-type]
        if not self.tokens or not re.fullmatch(_NAME, name := self.tokens[-1]):
            return super().literal(depth)
        if name not in self.names:
            raise ArithmeticError(f"the name {name!r} is unknown: use {', '.join(self.names)}")
        return self.names[self.tokens.pop()]

    def combine(self, x: Any, symbol: str, y: Any) -> Any:
        if not isinstance(x, Price) and not isinstance(y, Price):
            return super().combine(x, symbol, y)
        if symbol == "-" and isinstance(y, Price):
            raise ArithmeticError("a multiple must be positive, and a minus makes it negative")
        if symbol in "+-":
            return y if x is ZERO else Combined("+", _price(x), _price(y))
        if isinstance(y, Price) and (symbol == "/" or isinstance(x, Price)):
            raise ArithmeticError("a price can be multiplied or divided only by a number")
        if symbol == "/":
            return _times(1 / y if y else INF, x)
        return _times(y, x) if isinstance(x, Price) else _times(x, y)
