"""The one way in which compiled loops get a distance: from a table, or from boxes in a plane."""

from collections.abc import Callable
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from trsp.engine.fast.compiling import in_place, inlined
from trsp.engine.fast.rulers import Integers

Table = NDArray[np.signedinteger[Any]]
"""32 bits an entry where a sum of three entries fits in those, and otherwise 64."""


LOW = 2**32 - 1


class Lengths(NamedTuple):
    """The least distance from each group of points, a row, to each other group, a column.

    Without a `table`, a group is a box: its least x and y, and then its greatest. For a single
    point the first two are enough. With a `factor` of 0, every length is 0.
    """

    table: Table
    rows: Integers
    columns: Integers
    euclidean: bool
    step: int
    factor: int


def route_costs(to_board: Any, ride: Any, from_alight: Any) -> Any:
    """What a rider pays on a route: of numbers, or of tables that broadcast."""
    return to_board + (ride + from_alight)


route_cost: Callable[[Any, Any, Any], int] = inlined(route_costs)
"""The same in a compiled loop."""


@inlined
def _hypotenuse(a: int, b: int) -> int:
    """Rounded up. The float is off by far less than 1, and whole numbers settle the rest.

    Sides fit 31 bits, and saying so lets vector instructions convert and multiply them.
    """
    x, y, square = (
        float(np.int32(a)),
        float(np.int32(b)),
        (a & LOW) * (a & LOW) + (b & LOW) * (b & LOW),
    )
    root = np.int64(np.int32(min(sqrt(x * x + y * y), 2.0**31 - 1))) & LOW
    squared = root * root
    return int(root + (squared < square) + (squared + 2 * root + 1 < square))


@inlined
def length(lengths: Lengths, row: int, column: int) -> int:
    if len(lengths.table):
        return int(lengths.table[row, column])
    if lengths.factor == 0:
        return 0
    here, there = lengths.rows, lengths.columns
    a = max(0, here[row, 0] - there[column, -2]) + max(0, there[column, 0] - here[row, 2])
    b = max(0, here[row, 1] - there[column, -1]) + max(0, there[column, 1] - here[row, 3])
    found = _hypotenuse(a, b) if lengths.euclidean else max(a, b)
    return int((found if lengths.step == 1 else -(-found // lengths.step)) * lengths.factor)


@inlined
def gather(lengths: Lengths, column: int, gathered: Integers, i: int) -> None:
    """Put a single point into a row of three: its column, and its x and y if it has any."""
    # Numba tests each signed index for counting from the end.
    at, point = np.uint64(i), np.uint64(column)
    gathered[0, at] = column
    if len(lengths.columns):
        gathered[1, at], gathered[2, at] = lengths.columns[point, 0], lengths.columns[point, 1]


@inlined
def measure(lengths: Lengths, row: int, gathered: Integers, count: int, found: Integers) -> None:
    """As `length`, for so many gathered points."""
    if len(lengths.table):
        own, columns = lengths.table[row], gathered[0]
        for i in range(count):
            found[i] = own[np.uint64(columns[i])]
    elif lengths.factor == 0:
        for i in range(count):
            found[i] = 0
    else:
        box, xs, ys, euclidean = lengths.rows[row], gathered[1], gathered[2], lengths.euclidean
        left, bottom, right, top = box[0], box[1], box[2], box[3]
        for i in range(count if euclidean else 0):
            found[i] = _hypotenuse(_outside(xs[i], left, right), _outside(ys[i], bottom, top))
        for i in range(0 if euclidean else count):
            found[i] = max(_outside(xs[i], left, right), _outside(ys[i], bottom, top))
        for i in range(count if lengths.step > 1 else 0):
            found[i] = -(-found[i] // lengths.step)
        for i in range(count if lengths.factor > 1 else 0):
            found[i] *= lengths.factor


@inlined
def _outside(x: int, low: int, high: int) -> int:
    return max(0, low - x, x - high)


@in_place
def tabulate(
    lengths: Lengths, rows: Integers, columns: Integers, gathered: Integers, table: Table
) -> None:
    """The columns are single points. `gathered` is room for four rows."""
    found = gathered[3]
    for j in range(len(columns)):
        gather(lengths, columns[j], gathered, j)
    for i in range(len(rows)):
        measure(lengths, rows[i], gathered, len(columns), found)
        for j in range(len(columns)):
            table[i, j] = found[j]
