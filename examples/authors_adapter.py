"""Put the paper authors' code behind the protocol of `trsp conform`. None of it is kept here.

    trsp conform --algorithm gc --numbers integer -- python examples/authors_adapter.py CHECKOUT

It answers for GC, ECA, Hybrid and the JR audit. See docs/authors-code.md.
"""

import importlib
import json
import sys
from fractions import Fraction
from pathlib import Path
from types import ModuleType
from typing import Any
from unittest.mock import MagicMock

import numpy as np
from numpy.typing import NDArray


def load(checkout: str) -> tuple[ModuleType, ModuleType]:
    """Its algorithms and its audits. Nothing that is called here needs Gurobi or pandas."""
    if not all(Path(checkout, name).is_file() for name in ("model.py", "func.py")):
        sys.exit(f"{checkout} is no checkout of Yohager/Fair-Transit-Stop-Placement")
    sys.modules.update(gurobipy=MagicMock(), pandas=MagicMock())
    sys.path.insert(0, checkout)
    sys.dont_write_bytecode = True
    return importlib.import_module("model"), importlib.import_module("func")


def to_float(text: str) -> float:
    return float(text if text == "inf" else Fraction(text))


def table(metric: dict[str, Any] | None, index: dict[str, int]) -> NDArray[np.float64]:
    """The distances between all points, and 0 where the metric gives none."""
    distances = np.zeros((len(index), len(index)))
    if metric and metric["labels"]:
        at = [index[label] for label in metric["labels"]]
        distances[np.ix_(at, at)] = [[to_float(x) for x in row] for row in metric["matrix"]]
    return distances


def answer(model: ModuleType, func: ModuleType, request: dict[str, Any]) -> dict[str, object]:
    given = request["instance"]
    # Its GC breaks ties by number, so the stops are numbered first, in their own order.
    names = list(dict.fromkeys([*given["stops"], *given["walk"]["labels"]]))
    index = {name: number for number, name in enumerate(names)}
    if any(Fraction(trip.get("riders", 1)) != 1 for trip in given["trips"]):
        raise ValueError("this code has no weights: pass --without weights")
    instance = func.Initialize_Instance(
        [(index[trip["from"]], index[trip["to"]]) for trip in given["trips"]],
        [index[stop] for stop in given["stops"]],
        int(given["k"]),
        table(given["walk"], index),
        table(given.get("transit"), index),
    )
    match request.get("algorithm") or request.get("audit"):
        case "gc":
            opened = model.GC_TrSP(instance)
        case "eca":
            opened = model.ECA(instance)
        case "hybrid":
            opened = model.Lambda_Hybrid(instance, to_float(request["lambda"]))
        case "jr":
            placement = {index[stop] for stop in request["stops"]}
            return {"ratio": repr(func.compute_JR_approximation(instance, placement))}
        case other:
            raise ValueError(f"this adapter does not answer for {other}")
    return {"stops": [names[number] for number in sorted(opened)]}


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: authors_adapter.py CHECKOUT")
    model, func = load(sys.argv[1])
    for line in sys.stdin:
        print(json.dumps(answer(model, func, json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
