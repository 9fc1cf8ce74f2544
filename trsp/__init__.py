"""Fair transit stop placement, in exact arithmetic.

`solve` places stops on an `Instance`; `jr`, `core` and `pf` audit a placement; and `verify`
checks the paper's claims. The names in `__all__` are the stable interface.
"""

from counterexamples.certificate import Certificate
from proofs_check.claims import Finding
from proofs_check.guarantees import Guarantee
from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.line import Dictator, LineSweep
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.audits import Verdict, Witness
from reference.cost import Route
from reference.errors import InputError, TooLargeError
from reference.instance import Clustering, Datapoint, Instance, Trip
from reference.metrics import Graph, Matrix, Points, Scale
from reference.number_text import number
from reference.numbers import INF, Number
from trsp.algorithms import Algorithm, MinCost
from trsp.audits import core, jr, pf
from trsp.certificates import Check, check, load_certificate, save_certificate
from trsp.claims import verify
from trsp.costs import cost, route, total_cost
from trsp.engines import UndecidedError
from trsp.files.instances import InputWarning, load, save
from trsp.searching import SearchResult, search
from trsp.solving import Solution, is_valid_outcome, is_valid_trace, outcomes, solve

__all__ = [
    "ECA",
    "GC",
    "INF",
    "Algorithm",
    "Certificate",
    "Check",
    "Clustering",
    "Datapoint",
    "Dictator",
    "Finding",
    "FractionalGC",
    "Graph",
    "Guarantee",
    "Hybrid",
    "InputError",
    "InputWarning",
    "Instance",
    "LineSweep",
    "Matrix",
    "MinCost",
    "Number",
    "Points",
    "RepairedHybrid",
    "Route",
    "Scale",
    "SearchResult",
    "Solution",
    "TooLargeError",
    "Trip",
    "UndecidedError",
    "Verdict",
    "Witness",
    "check",
    "core",
    "cost",
    "is_valid_outcome",
    "is_valid_trace",
    "jr",
    "load",
    "load_certificate",
    "number",
    "outcomes",
    "pf",
    "route",
    "save",
    "save_certificate",
    "search",
    "solve",
    "total_cost",
    "verify",
]
