"""What stops cost riders. The stops must be candidates, but may be more than the budget."""

from collections.abc import Iterable

from reference import cost as reference
from reference.cost import Route
from reference.errors import InputError
from reference.instance import Clustering, Instance, Trip
from reference.metrics import require_names
from reference.numbers import Number, total


def route(instance: Instance, trip: Trip, stops: Iterable[str]) -> Route:
    """A cheapest way to make the trip: its cost, and where to board and alight, or () to walk.

    The trip may be a new one, between any points that the instance knows.
    """
    if not isinstance(trip, Trip):
        raise InputError(f"expected a Trip, such as instance.trips[0], not {trip!r}")
    for place in (trip.origin, trip.destination):
        known = place in instance.walk.labels or place in instance.stops
        if not known and all(x.place != place for x in instance.datapoints):
            raise InputError(f"the instance has no point {place!r}")
    return reference.route(instance, trip, _candidates(instance, stops))


def cost(instance: Instance, trip: Trip, stops: Iterable[str]) -> Number:
    """What one rider of the trip pays: the cheaper of walking and of riding between two stops."""
    return route(instance, trip, stops).cost


def total_cost(instance: Instance | Clustering, stops: Iterable[str]) -> Number:
    """The cost summed over all riders. In a clustering, the weighted distance to the stops."""
    names = _candidates(instance, stops)
    if isinstance(instance, Instance):
        return reference.total_cost(instance, names)
    return total(
        x.weight * reference.nearest(instance, x.place, names) for x in instance.datapoints
    )


def _candidates(instance: Instance | Clustering, stops: Iterable[str]) -> tuple[str, ...]:
    names, candidates = require_names(stops, "stop"), set(instance.stops)
    for name in names:
        if name not in candidates:
            raise InputError(f"{name!r} is not a candidate stop")
    return names
