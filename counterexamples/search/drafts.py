"""An instance as a shape and a few lengths, which a search can change one apart from the other."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, permutations
from random import Random
from typing import NamedTuple, TypeVar

from counterexamples.search.question import Space
from reference.instance import NULL_TRANSIT, Instance, Trip
from reference.metrics import Graph, Metric, Points, Scale
from reference.numbers import Number

Item = TypeVar("Item")

UNIT = 10**5
"""The order of an ordinary length. Lengths are whole, so this sets how finely they are tuned."""
LONGEST = 1000 * UNIT
NIL, FAR = -2, -1
"""The slots of the two lengths that are not tuned: 0 and `LONGEST`."""


class Link(NamedTuple):
    """An edge with the length in a slot. On a line, `point` lies on that `side` of `anchor`."""

    point: int
    anchor: int
    slot: int
    side: int = 1


@dataclass(frozen=True)
class Draft:
    """Points are numbers, and `tree` hangs each but point 0 on an earlier one, in their order.

    So every distance is finite, and the tree can be laid out on a line, which has no `shortcuts`.
    Links and `rides` that name one slot of `lengths` stay equally long. `stops` and `ends` have
    the point of each stop and endpoint, and `rides` a slot for each of the `ride_pairs`.
    """

    space: Space
    k: int
    tree: tuple[Link, ...]
    shortcuts: tuple[Link, ...]
    stops: tuple[int, ...]
    ends: tuple[int, ...]
    riders: tuple[int, ...]
    rides: tuple[int, ...]
    lengths: tuple[int, ...]

    def instance(self) -> Instance:
        names = [f"p{i + 1}" for i in range(len(self.tree) + 1)]
        for i, point in enumerate(self.stops):
            names[point] = f"s{i + 1}"
        stops, walk = [names[x] for x in self.stops], self._walk(names)
        journeys = zip(self.ends[::2], self.ends[1::2], self.riders, strict=True)
        trips = [Trip(names[a], names[b], riders) for a, b, riders in journeys]
        return Instance(self.k, stops, trips, walk, self._transit(stops, walk))

    def length(self, slot: int) -> int:
        return self.lengths[slot] if slot >= 0 else (0, LONGEST)[slot]

    def _walk(self, names: Sequence[str]) -> Metric:
        if not self.space.line:
            links = self.tree + self.shortcuts
            return Graph((names[p], names[q], Fraction(self.length(x))) for p, q, x, _ in links)
        positions = [0]
        for link in self.tree:
            positions.append(positions[link.anchor] + link.side * self.length(link.slot))
        # On a line the norms agree, and this one takes no roots.
        return Points({name: [x] for name, x in zip(names, positions, strict=True)}, "manhattan")

    def _transit(self, stops: Sequence[str], walk: Metric) -> Metric | Scale:
        scale = self.space.scale
        if self.space.exact and scale is not None:
            return Scale(scale)
        edges: list[tuple[str, str, Number]] = []
        for (p, q), slot in zip(ride_pairs(self.space, stops), self.rides, strict=True):
            ride = Fraction(self.length(slot))
            edges.append((p, q, ride if scale is None else min(ride, scale * walk(p, q))))
        return Graph(edges, self.space.one_way) if edges else NULL_TRANSIT


def ride_pairs(space: Space, stops: Sequence[Item]) -> list[tuple[Item, Item]]:
    """The pairs of stops between which the search chooses the cost of a ride."""
    if not space.transit or space.exact:
        return []
    return list((permutations if space.one_way else combinations)(stops, 2))


def bounded(length: float) -> int:
    return min(max(round(length), 0), LONGEST)


def changed(draft: Draft, rng: Random) -> Draft:
    """With one length or one part of its shape changed, in the same size and space."""
    changes = [_move_length] * 4 + [_move_end, _rehang, _untie, _reorder]
    changes += [] if draft.space.line else [_toggle_shortcut] * 2
    changes += [_reweigh] * 2 if draft.space.weights else []
    changes += [_reprice] * 2 if draft.rides else []
    return rng.choice(changes)(draft, rng)


def _with(values: tuple[Item, ...], i: int, value: Item) -> tuple[Item, ...]:
    return (*values[:i], value, *values[i + 1 :])


def _with_slot(draft: Draft, length: int, rng: Random) -> tuple[Draft, int]:
    """A slot that nothing else uses, for a length near that one."""
    used = {x.slot for x in draft.tree + draft.shortcuts}.union(draft.rides)
    slot = min(set(range(len(draft.lengths) + 1)) - used)
    return replace(draft, lengths=_with(draft.lengths, slot, _moved(length, draft, rng))), slot


def _moved(length: int, draft: Draft, rng: Random) -> int:
    """A step of any size, or a jump to where a tie is made or just missed."""
    kind, others = rng.random(), draft.lengths
    if kind < 0.1:
        return 0
    if kind < 0.35:
        tie = rng.choice(others) + rng.choice((0, 0, rng.choice(others)))
        return bounded(tie + rng.randint(-1, 1))
    return bounded(length + rng.gauss(0, max(length, UNIT / 4) / 2 ** rng.randrange(6)))


def _move_length(draft: Draft, rng: Random) -> Draft:
    slot = rng.randrange(len(draft.lengths))
    length = _moved(draft.lengths[slot], draft, rng)
    return replace(draft, lengths=_with(draft.lengths, slot, length))


def _move_end(draft: Draft, rng: Random) -> Draft:
    """To any point, or to a new one beside where it is."""
    i, points = rng.randrange(len(draft.ends)), len(draft.tree) + 1
    if rng.random() < 0.7 or points >= len(draft.stops) + len(draft.ends):
        return replace(draft, ends=_with(draft.ends, i, rng.randrange(points)))
    draft, slot = _with_slot(draft, 0, rng)
    link = Link(points, draft.ends[i], slot, rng.choice((-1, 1)))
    return replace(draft, tree=(*draft.tree, link), ends=_with(draft.ends, i, points))


def _rehang(draft: Draft, rng: Random) -> Draft:
    i = rng.randrange(len(draft.tree))
    link = draft.tree[i]._replace(anchor=rng.randint(0, i), side=rng.choice((-1, 1)))
    return replace(draft, tree=_with(draft.tree, i, link))


def _untie(draft: Draft, rng: Random) -> Draft:
    i = rng.randrange(len(draft.tree))
    draft, slot = _with_slot(draft, draft.length(draft.tree[i].slot), rng)
    return replace(draft, tree=_with(draft.tree, i, draft.tree[i]._replace(slot=slot)))


def _reorder(draft: Draft, rng: Random) -> Draft:
    return replace(draft, stops=tuple(rng.sample(draft.stops, len(draft.stops))))


def _toggle_shortcut(draft: Draft, rng: Random) -> Draft:
    if draft.shortcuts and rng.random() < 0.5:
        kept = rng.sample(draft.shortcuts, len(draft.shortcuts) - 1)
        return replace(draft, shortcuts=tuple(kept))
    # A rule reads only the walks from an endpoint to a stop and to the trip's other end.
    i = rng.randrange(len(draft.ends))
    end, other = draft.ends[i], rng.choice((*draft.stops, draft.ends[i ^ 1]))
    if end == other:
        return draft
    draft, slot = _with_slot(draft, rng.choice(draft.lengths), rng)
    return replace(draft, shortcuts=(*draft.shortcuts, Link(end, other, slot)))


def _reweigh(draft: Draft, rng: Random) -> Draft:
    i = rng.randrange(len(draft.riders))
    riders = max(1, draft.riders[i] + rng.choice((-2, -1, 1, 2)))
    return replace(draft, riders=_with(draft.riders, i, riders))


def _reprice(draft: Draft, rng: Random) -> Draft:
    i, slot = rng.randrange(len(draft.rides)), rng.choice((NIL, FAR))
    if rng.random() < 0.5:
        draft, slot = _with_slot(draft, rng.choice(draft.lengths), rng)
    return replace(draft, rides=_with(draft.rides, i, slot))
