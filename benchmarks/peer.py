"""Call the paper authors' code, from a checkout that the user has made. None of it is kept here.

python benchmarks/peer.py CHECKOUT INSTANCE ALGORITHM    solves, audits JR, and prints the stops
"""

import importlib
import json
import sys
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any
from unittest.mock import MagicMock

import numpy as np


def load(checkout: str) -> tuple[ModuleType, ModuleType]:
    """Its algorithms and its audits. It imports two packages that neither GC, ECA, Hybrid nor
    the JR audit calls, so those need not be installed."""
    for unused in ("gurobipy", "pandas"):
        sys.modules[unused] = MagicMock()
    sys.path.insert(0, checkout)
    sys.dont_write_bytecode = True
    return importlib.import_module("model"), importlib.import_module("func")


def run(model: ModuleType, instance: Any, algorithm: str, lam: float) -> list[int]:
    solvers: dict[str, Callable[[], set[int]]] = {
        "gc": lambda: model.GC_TrSP(instance),
        "eca": lambda: model.ECA(instance),
        "hybrid": lambda: model.Lambda_Hybrid(instance, lam),
    }
    return sorted(map(int, solvers[algorithm]()))


def main(checkout: str, path: str, algorithm: str) -> None:
    """The instance has Manhattan points and a transit scale, as in `taxis`."""
    model, func = load(checkout)
    with open(path, encoding="utf-8") as file:
        document = json.load(file)
    points: dict[str, Sequence[str]] = document["walk"]["points"]
    index = {name: number for number, name in enumerate(points)}
    at = np.array([[float(x) for x in xs] for xs in points.values()])
    walk = np.abs(at[:, None] - at[None]).sum(axis=2)
    top, _, bottom = str(document["transit"]["scale"]).partition("/")
    trips = [(index[trip["from"]], index[trip["to"]]) for trip in document["trips"]]
    stops = [index[name] for name in document["stops"]]
    ride = walk * int(top) / int(bottom or 1)
    instance = func.Initialize_Instance(trips, stops, document["k"], walk, ride)
    opened = run(model, instance, algorithm, 0.5)
    print(opened, func.compute_JR_approximation(instance, set(opened)))


if __name__ == "__main__":
    main(*sys.argv[1:])
