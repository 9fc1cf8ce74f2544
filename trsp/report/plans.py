"""The placements that a report compares, each with its audits and its riders' routes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from reference.audits import Verdict, Witness
from reference.cost import Route
from reference.errors import TooLargeError
from reference.instance import Instance, require_placement
from trsp.algorithms import Algorithm
from trsp.audits import core, jr, pf
from trsp.costs import total_cost
from trsp.engines import Engine, UndecidedError
from trsp.render.captions import algorithm_name
from trsp.report.routes import routes
from trsp.savings import Audit
from trsp.solving import Solution, solve

_NAMES = {
    "gc": "Greedy Capture",
    "fractional-gc": "Fractional Greedy Capture",
    "eca": "Expanding Cost",
    "min-cost": "Least Cost",
}


@dataclass(frozen=True)
class Plan:
    """A placement. A user's own has no `algorithm`. An unfinished audit is its error."""

    name: str
    algorithm: Algorithm | None
    solution: Solution
    routes: tuple[Route, ...]
    verdicts: Mapping[Audit, Verdict | TooLargeError]

    @property
    def decided(self) -> bool:
        """Whether every audit, and any search for the least cost, came to an end."""
        proved = self.solution.lower_bound in (None, self.solution.total_cost)
        return proved and all(isinstance(x, Verdict) for x in self.verdicts.values())

    @property
    def deviation(self) -> tuple[Audit, Witness] | None:
        """The witness against JR, or else against the core, or else against PF."""
        for audit, verdict in self.verdicts.items():
            if isinstance(verdict, Verdict | UndecidedError) and verdict.witness is not None:
                return audit, verdict.witness
        return None


def solved(
    instance: Instance,
    algorithm: Algorithm,
    *,
    fill: bool = False,
    engine: Engine = "auto",
    timeout: float | None = None,
) -> Plan:
    """What the algorithm opens. `timeout` limits the core audit, and the least cost."""
    solution = solve(instance, algorithm, fill=fill, engine=engine, timeout=timeout)
    name, gap, settings = algorithm_name(algorithm).partition(" ")
    title = _NAMES.get(name, name.replace("-", " ").title()) + gap + settings.replace(" = ", "=")
    return _audited(instance, title, algorithm, solution, engine, timeout)


def given(
    instance: Instance,
    name: str,
    stops: Iterable[str],
    *,
    engine: Engine = "auto",
    timeout: float | None = None,
) -> Plan:
    """A user's own placement. Raises `InputError` if it is not feasible."""
    placed = require_placement(instance, stops)
    cost = total_cost(instance, placed, engine=engine)
    solution = Solution(stops=placed, total_cost=cost, trace=(), guarantees=())
    return _audited(instance, name, None, solution, engine, timeout)


def _audited(
    instance: Instance,
    name: str,
    algorithm: Algorithm | None,
    solution: Solution,
    engine: Engine,
    timeout: float | None,
) -> Plan:
    stops = solution.stops
    verdicts: dict[Audit, Verdict | TooLargeError] = {
        "jr": _outcome(lambda: jr(instance, stops, engine=engine)),
        "core": _outcome(lambda: core(instance, stops, engine=engine, timeout=timeout)),
        "pf": _outcome(lambda: pf(instance, stops, engine=engine)),
    }
    for bound in solution.guarantees:
        late = verdicts[bound.audit]
        if isinstance(late, UndecidedError) and bound.ratio < late.upper:
            verdicts[bound.audit] = UndecidedError(str(late), late.lower, bound.ratio, late.witness)
    return Plan(name, algorithm, solution, routes(instance, stops, engine), verdicts)


def _outcome(audit: Callable[[], Verdict]) -> Verdict | TooLargeError:
    try:
        return audit()
    except TooLargeError as reason:
        return reason
