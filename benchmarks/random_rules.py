"""Seeded rules, with every kind of move and of price."""

from random import Random

from trsp import Rule

_FACTORS = ("", "", "", "2*", "3*", "1/2*", "1/3*", "2/3*", "3/2*", "1/4*")


def _price(rng: Random, depth: int) -> str:
    if depth == 0:
        return rng.choice(_FACTORS) + rng.choice(("near", "near", "cost"))
    left, right = (_price(rng, rng.randrange(depth)) for _ in range(2))
    return rng.choice((f"{left} + {right}", f"min({left}, {right})", f"max({left}, {right})"))


def random_rule(rng: Random) -> Rule:
    def of_trip(chance: float) -> str | None:
        return rng.choice(_FACTORS) + "cost" if rng.random() < chance else None

    def of_end(chance: float) -> str | None:
        return _price(rng, rng.choice((0, 0, 1, 1, 2))) if rng.random() < chance else None

    pair = of_trip(0.7)
    return Rule(
        trip_leaves=(leaves := of_trip(0.7)),
        withdraws=leaves is not None and rng.random() < 0.5,
        end_leaves=of_end(0.7),
        pair=pair,
        stop=of_end(0.75 if pair else 1),
    )
