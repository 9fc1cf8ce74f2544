"""What must hold if a group gains more than β over an outcome of a rule. It knows no algorithm.

The group wants the stops t1 and t2, and could pay for three offers: the pair, t1 and t2. For each,
take the first radius by which one member, the leaver, has met a price at which it leaves or pays.
Until then all are active and the offer has not opened, so one member, the dearest, cannot afford
it. The rest is the triangle inequality. An infinite length stands as a large enough finite one.

`lean/Trsp/Proofs/Rules/Facts.lean` states the same facts, and the files beside it prove them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations, product

import sympy
import z3

from proofs_check.prover.inequalities import BETA, Choice, Fact, Way
from proofs_check.records.forms import Rides
from proofs_check.solving import Term
from proofs_check.symbolic.closed_forms import Expr
from reference.algorithms.rules import Rule
from reference.errors import TooLargeError
from reference.numbers import INF, ONE
from reference.price_shapes import simplified
from reference.prices import Multiple, Price, fold, multiples, radius

ZERO = sympy.Integer(0)
MAX_PARTS = 64
"""Of a price, once its sums are multiplied out."""


@dataclass(frozen=True)
class Member:
    """Its walks to t1 and t2, and its ride between them."""

    name: str
    walks: tuple[Expr, Expr]
    ride: Expr

    @property
    def cost(self) -> Expr:
        return sum(self.walks) + self.ride


@dataclass(frozen=True)
class View:
    """With some stops open: how far a trip's two ends are from them, and what it costs."""

    near: tuple[Expr, Expr]
    cost: Expr


@dataclass(frozen=True)
class Offer:
    """The stop at one `side`, or with None the pair. A *hub* is a trip from t1 to t2.

    `left` and `hub` are the leaver's view and the hub's at the radius. `dear` is the dearest's
    cost with the stop, just before then.
    """

    side: int | None
    radius: Expr
    dearest: Member
    leaver: Member
    left: View
    hub: View
    dear: Expr

    @property
    def name(self) -> str:
        return "the pair" if self.side is None else f"t{self.side + 1}"

    @property
    def source(self) -> str:
        return "pair" if self.side is None else f"stop{self.side}"


def _view(names: str, suffix: str = "") -> View:
    first, second, cost = (sympy.Symbol(name + suffix) for name in names)
    return View((first, second), cost)


FINAL = _view("ghH")
"""The hub's view when the run is over."""


@dataclass(frozen=True)
class Argument:
    """About JR, or `by_endpoints` about PF, where members are ends and want t1 alone.

    With a `share` s, no ride costs more than s times its walk. In PF, an end then counts s times
    the walk from its stop to t1 too, as the core does. A parameter of the rule may be a symbol.
    """

    rule: Rule
    by_endpoints: bool = False
    rides: Rides = "free"
    share: Expr | None = ZERO

    @cached_property
    def offers(self) -> tuple[Offer, ...]:
        sides = [None] if self.rule.pair and not self.by_endpoints else []
        stops = range(1 if self.by_endpoints else 2) if self.rule.stop else ()
        return tuple(map(self.offer, [*sides, *stops]))

    def offer(self, side: int | None) -> Offer:
        def member(name: str) -> Member:
            a, b, own = (sympy.Symbol(f"{x}_{name}") for x in "abD")
            ride = {"free": ZERO, "symmetric": sympy.Symbol("D"), "any": own}[self.rides]
            return (
                Member(name, (a, ZERO), ZERO) if self.by_endpoints else Member(name, (a, b), ride)
            )

        number = "0" if side is None else str(side + 1)
        radius, dear = sympy.symbols(f"r_{number} x_{number}")
        views = _view("uvc", f"_{number}"), _view("ghH", f"_{number}")
        return Offer(side, radius, member(f"i{number}"), member(f"j{number}"), *views, dear)

    @cached_property
    def facts(self) -> tuple[Fact, ...]:
        """Those that hold in every case."""
        found = [fact for offer in self.offers for fact in self._facts(offer)]
        used = [*found, *(x for choice in self.choices for way in choice.ways for x in way.facts)]
        lengths = sorted({x for fact in used for x in fact.form}, key=str)
        return (*found, *(Fact(ZERO, x, "") for x in lengths))

    @cached_property
    def choices(self) -> tuple[Choice, ...]:
        """For each offer, how its leaver left, and then its price. Last, the offers' order."""
        orders = (self._after(*x) for x in permutations(self.offers, 2) if x[0].side is not None)
        prices = map(self._price, self.offers)
        return (*map(self._leaving, self.offers), *prices, *filter(None, orders))

    @cached_property
    def formula(self) -> Term:
        return z3.And([x.formula for x in self.facts] + [x.formula for x in self.choices])

    @property
    def _aligned(self) -> bool:
        """Whether all members can be taken to ride the same way, as the hub does."""
        return self.rides != "any" and not self.by_endpoints

    def _facts(self, offer: Offer) -> Iterator[Fact]:
        leaver, left, hub, source = offer.leaver, offer.left, offer.hub, offer.source
        yield from self._gains(offer.dearest, f"{source}.dearest")
        yield from self._gains(leaver, f"{source}.leaver")
        stay, follow = "stops stay open", f"one can walk to {leaver.name}, and go on as it does"
        for side in range(1 if self.by_endpoints else 2):
            yield Fact(FINAL.near[side], hub.near[side], stay, f"{source}.near")
            yield Fact(
                hub.near[side], leaver.walks[side] + left.near[side], follow, f"{source}.near"
            )
        if self._aligned:
            yield Fact(FINAL.cost, hub.cost, stay, f"{source}.cost")
            yield Fact(hub.cost, sum(leaver.walks) + left.cost, follow, f"{source}.cost")
        gains = f"{leaver.name} gains more than β, even over what it had when it left"
        if not self.by_endpoints:
            yield Fact(BETA * leaver.cost, left.cost, gains, f"{source}.gain", strict=True)
        for leads in product(*self._leads(offer)):
            other = sum(leads) + leaver.ride
            yield Fact(BETA * leaver.cost, other, gains, f"{source}.leads", strict=True)

    def _leads(self, offer: Offer) -> Iterator[list[Expr]]:
        """What the leaver pays to get to t1, and to t2: by its own nearest stop, or by theirs."""
        s, sides = self.share, zip(offer.leaver.walks, offer.left.near, FINAL.near, strict=True)
        for walk, own, theirs in list(sides)[: 1 if self.by_endpoints else 2]:
            yield [] if s is None else [(1 + s) * own + s * walk, walk + (1 + s) * theirs]

    def _gains(self, member: Member, source: str) -> Iterator[Fact]:
        wanted, gains = BETA * member.cost, f"{member.name} gains more than β, though it could"
        if self._aligned:
            other = sum(member.walks) + FINAL.cost
            yield Fact(wanted, other, f"{gains} travel by t1 and t2", source, strict=True)
        if self.share is not None:
            near = FINAL.near[:1] if self.by_endpoints else FINAL.near
            other = member.cost + (1 + self.share) * sum(near)
            yield Fact(wanted, other, f"{gains} use the nearest open stops", source, strict=True)

    def _price(self, offer: Offer) -> Choice:
        member, side, text = offer.dearest, offer.side, f"{offer.dearest.name} cannot pay sooner"
        if side is None:
            parts = _spread(self.rule.prices["pair"], "max", ZERO, member.cost)
        else:
            parts = _spread(self.rule.prices["stop"], "max", member.walks[side], offer.dear)
        price, ways = f"the price of {member.name} for {offer.name}", []
        for part in parts:
            facts = tuple(Fact(offer.radius, x, text) for x in part if not x.has(sympy.oo))
            ways.append(Way(f"{price} is set by {' and '.join(map(str, part))}", facts))
        return Choice(tuple(ways), f"{offer.source}.price")

    def _leaving(self, offer: Offer) -> Choice:
        prices, who, left, hub = self.rule.prices, offer.leaver.name, offer.left, offer.hub
        ways: list[Way] = []

        def leaves(text: str, key: str, near: Expr, *also: Fact) -> None:
            if key not in prices:
                return
            for part in _spread(prices[key], "min", near, left.cost):
                facts = (_within(x, offer.radius, f"{who} {text}") for x in part)
                ways.append(Way(f"{who} {text}", (*facts, *also)))

        if offer.side is None:
            lengths = [*hub.near, *([hub.cost - offer.leaver.ride] if self._aligned else [])]
            ways.append(
                Way(text := "the pair is open", tuple(Fact(x, ZERO, text) for x in lengths))
            )
        rides = []
        if {"pair", "trip_leaves"} <= prices.keys():
            leaving, paying = (radius(prices[x], cost=ONE) for x in ("trip_leaves", "pair"))
            text = f"{who} rides, as on foot it would have left first"
            rides = [Fact(paying * sum(left.near), offer.radius, text)] if leaving <= paying else []
        leaves("pays for a pair", "pair", ZERO, *rides)
        if offer.side is None or not self.rule.withdraws:
            leaves("leaves unpaid", "trip_leaves", ZERO)
        sides = (0, 1) if offer.side is None else (offer.side,)
        for side in sides:
            leaves(f"pays for a stop with its end near t{side + 1}", "stop", left.near[side])
            leaves(f"leaves unpaid with its end near t{side + 1}", "end_leaves", left.near[side])
        return Choice(_merged(ways), f"{offer.source}.ways")

    def _after(self, offer: Offer, other: Offer) -> Choice | None:
        """The stops that were open for an earlier offer lower the dearest's cost with this one."""
        assert offer.side is not None
        member, hub = offer.dearest, other.hub
        costs = [sum(member.walks) + hub.cost] if self._aligned else []
        if self.share is not None:
            costs.append(member.cost + (1 + self.share) * hub.near[1 - offer.side])
        sooner = f"the radius of {offer.name} is at most that of {other.name}"
        later = f"the radius of {offer.name} is above that of {other.name}"
        by_then = f"{member.name} can use the stops that were open for {other.name}"
        facts = Fact(other.radius, offer.radius, later, strict=True)
        ways = (
            Way(sooner, (Fact(offer.radius, other.radius, sooner),)),
            Way(later, (facts, *(Fact(offer.dear, x, by_then) for x in costs))),
        )
        matters = costs and any(x.of == "cost" for x in multiples(self.rule.prices["stop"]))
        return Choice(ways, f"after.{offer.source}.{other.source}") if matters else None


def _merged(ways: Sequence[Way]) -> tuple[Way, ...]:
    """A way that has all the facts of another needs no case of its own."""
    kept: list[Way] = []
    for way in sorted(ways, key=lambda x: len(x.facts)):
        gaps = {x.gap for x in way.facts}
        if other := next((x for x in kept if gaps >= {fact.gap for fact in x.facts}), None):
            text = other.text if way.text in other.text else f"{other.text}, or {way.text}"
            kept[kept.index(other)] = Way(text, other.facts)
        else:
            kept.append(way)
    return tuple(kept)


def _within(price: Expr, radius: Expr, reason: str) -> Fact:
    """At λ = 0, only a length of 0 has a finite price."""
    if price.has(sympy.oo):
        return Fact(sum(price.free_symbols), ZERO, reason)
    return Fact(price, radius, reason)


def _spread(price: Price, outer: str, near: Expr, cost: Expr) -> list[list[Expr]]:
    """The price as the `outer` of some parts, each the other of min and max of linear terms."""

    def multiple(x: Multiple) -> list[list[Expr]]:
        factor = sympy.oo if x.factor is INF else sympy.sympify(x.factor)
        return [[factor * (near if x.of == "near" else cost)]]

    def combine(by: str, left: list[list[Expr]], right: list[list[Expr]]) -> list[list[Expr]]:
        if by == "+":
            parts = [[u + v for u in x for v in y] for x in left for y in right]
        else:
            parts = left + right if by == outer else [x + y for x in left for y in right]
        if sum(map(len, parts)) > MAX_PARTS:
            raise TooLargeError(f"a price multiplies out to over {MAX_PARTS} terms: simplify it")
        return parts

    return fold(simplified(price), multiple, combine)
