"""Where each point of an instance is drawn. The floats here decide only how it looks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import cos, radians
from statistics import median_low
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from reference.instance import Instance, places
from reference.metrics import Graph, Points
from reference.numbers import INF, ONE
from trsp.engine.choice import Engine, on_engine
from trsp.files.documents import approx
from trsp.files.geography import Geography, in_degrees
from trsp.render.captions import edges

if TYPE_CHECKING:
    from trsp.engine.fast.scaled import Scaled

_ISLAND = 1.5
_METRES_A_DEGREE = 111_195
_SMALL_GRAPH = 60
_LANDMARKS = 24


@dataclass(frozen=True)
class Positions:
    """Points with y upwards. A step of 1 is `scale` long: in metres on the `earth`."""

    kind: Literal["earth", "plane", "line", "diagram"]
    at: Mapping[str, complex]
    scale: Fraction | None = None


def links(instance: Instance) -> list[tuple[str, str]]:
    """The edges of the walking network, if there is one."""
    edges = instance.walk.edges if isinstance(instance.walk, Graph) else ()
    return [(p, q) for p, q, length in edges if p != q and length is not INF]


def positions(
    instance: Instance, geography: Geography | None, engine: Engine = "auto"
) -> Positions:
    """A map if every place has a position, and otherwise a diagram of the walking distances."""
    walk, needed = instance.walk, places(instance)
    if geography is not None and all(name in geography.positions for name in needed):
        if geography.crs is not None:
            return _earth(geography, needed)
        if not isinstance(walk, Points):
            spots = {p: [Fraction(x) for x in xs] for p, xs in geography.positions.items()}
            return Positions("diagram", _plane(spots).at)
    if isinstance(walk, Points) and len(walk.points[0][1]) <= 2:
        return _plane(walk.coordinates)
    points = list(dict.fromkeys([*needed, *walk.labels]))
    if not isinstance(walk, Points) and len(points) <= _SMALL_GRAPH:
        direct = [(p, q) for p, q, _ in edges(walk) if p != q]
        if len(direct) <= 3 * len(points):
            from trsp.render.graph_layout import layout

            return Positions("diagram", layout(points, direct))
    return Positions("diagram", _embedded(instance, points, engine))


def _earth(geography: Geography, needed: Sequence[str]) -> Positions:
    """North is up, and the scale is true around the middle of the places."""
    degrees = in_degrees(geography, geography.positions)
    east, north = (median_low(degrees[name][axis] for name in needed) for axis in (0, 1))
    at = {
        name: complex(((lon - east + 180) % 360 - 180) * cos(radians(north)), lat - north)
        for name, (lon, lat) in degrees.items()
    }
    return Positions("earth", at, Fraction(_METRES_A_DEGREE))


def _plane(points: Mapping[str, Sequence[Fraction]]) -> Positions:
    """Shifted and scaled exactly, since the coordinates may be past what a float holds."""
    middle = [median_low(axis) for axis in zip(*points.values(), strict=True)]
    offsets = {p: [x - m for x, m in zip(xs, middle, strict=True)] for p, xs in points.items()}
    scale = max(abs(x) for xs in offsets.values() for x in xs) or ONE
    at = {p: complex(*(float(x / scale) for x in xs)) for p, xs in offsets.items()}
    return Positions("plane" if any(z.imag for z in at.values()) else "line", at, scale)


def _embedded(instance: Instance, points: Sequence[str], engine: Engine) -> dict[str, complex]:
    """Multidimensional scaling from a few landmarks, with islands a little apart."""
    landmarks = points[:: -(-len(points) // _LANDMARKS)]

    def fast(scaled: "Scaled") -> NDArray[np.float64]:
        ruler = scaled.units.walking.ruler
        rows = ruler.towards(ruler.numbers(points))(ruler.numbers(landmarks))
        return np.where(rows < 0, _ISLAND, rows / max(rows.max(), 1))

    def reference() -> NDArray[np.float64]:
        rows = [[instance.walk(p, q) for q in points] for p in landmarks]
        longest = max(x for row in rows for x in row if x < INF)
        unit = ONE if longest == 0 else longest
        return np.array([[approx(x / unit) if x < INF else _ISLAND for x in row] for row in rows])

    squares = (
        on_engine(instance, engine, 20 * len(landmarks) * len(points), fast, reference)[0] ** 2
    )
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, sizes, axes = np.linalg.svd(squares, full_matrices=False)
    spots = (axes[:2] * np.sqrt(sizes[:2, None])).T.tolist()
    return {p: complex(*xs) for p, xs in zip(points, spots, strict=True)}
