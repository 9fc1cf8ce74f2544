"""The arguments and options that several commands share, and how their text is read.

An algorithm's options default to `None`, so that one given to the wrong algorithm is noticed.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, TypeAlias, cast, get_args

import typer

from reference.audits import require_alpha
from reference.errors import InputError
from reference.instance import Instance
from trsp.algorithms import NAMES, Algorithm, from_name, options_of
from trsp.engines import Engine
from trsp.files.instances import load
from trsp.files.schema import MAX_K

InstanceArgument: TypeAlias = Annotated[
    Path, typer.Argument(metavar="FILE", help="An instance file.", readable=False)
]
AlgorithmOption: TypeAlias = Annotated[
    str, typer.Option("--algorithm", "-a", metavar="NAME", help=f"One of {', '.join(NAMES)}.")
]
LambdaOption: TypeAlias = Annotated[
    str | None,
    typer.Option(
        "--lambda",
        metavar="L",
        help="For hybrid and repaired-hybrid: from 0 (near eca) to 1 (near gc). Default: 1/2.",
    ),
]
PairRuleOption: TypeAlias = Annotated[
    str | None,
    typer.Option(
        "--pair-rule",
        metavar="joint|alone",
        help="For eca, hybrid and repaired-hybrid: price a pair with the open stops, or by itself. "
        "Default: joint.",
    ),
]
LoopsOption: TypeAlias = Annotated[
    str | None,
    typer.Option(
        "--loops",
        metavar="recheck|printed",
        help="For eca, hybrid and repaired-hybrid: retire after every opening, or in the order "
        "that the paper prints. Default: recheck.",
    ),
]
EllOption: TypeAlias = Annotated[
    int | None,
    typer.Option(
        "--ell", metavar="N", help="For dictator: which endpoint of a block picks. Default: 1."
    ),
]
AlphaOption: TypeAlias = Annotated[
    str | None,
    typer.Option(
        "--alpha",
        metavar="A",
        help="For the core: a group needs A times n/k riders for each stop. Default: 2.",
    ),
]
BudgetOption: TypeAlias = Annotated[
    int | None, typer.Option("--k", metavar="K", help="The budget of stops, in place of FILE's.")
]
EngineOption: TypeAlias = Annotated[
    str,
    typer.Option(
        "--engine",
        metavar="auto|reference|fast",
        help="auto takes the fast engine, unless the task is small or that does not apply.",
    ),
]
TimeoutOption: TypeAlias = Annotated[
    float,
    typer.Option(
        "--timeout",
        metavar="S",
        help="For the core and min-cost: give bounds after so many seconds.",
    ),
]
JsonOption: TypeAlias = Annotated[
    bool, typer.Option("--json", help="Print one JSON document instead of text.")
]


@contextmanager
def blaming(place: object) -> Iterator[None]:
    """Name the option or the file that an `InputError` comes from."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def read_algorithm(
    name: str, lam: str | None, pair_rule: str | None, loops: str | None, ell: int | None
) -> Algorithm:
    # Each value is tried alone first, so that a fault in it is laid to its own option.
    with blaming("--lambda"):
        from_name("hybrid", lam=lam)
    with blaming("--pair-rule"):
        from_name("eca", pair_rule=pair_rule)
    with blaming("--loops"):
        from_name("eca", loops=loops)
    with blaming("--ell"):
        from_name("dictator", ell=ell)
    return from_name(name, lam=lam, pair_rule=pair_rule, loops=loops, ell=ell)


def read_algorithms(names: Sequence[str], given: Mapping[str, Any]) -> list[Algorithm]:
    """Each option, under its JSON key, goes to the algorithms that have it. One must."""
    algorithms, unused = [], {key for key, value in given.items() if value is not None}
    for name in dict.fromkeys(names):
        own = options_of(from_name(name))
        unused -= set(own)
        keys = "lambda", "pair_rule", "loops", "ell"
        values: list[Any] = [given.get(key) if key in own else None for key in keys]
        algorithms.append(read_algorithm(name, *values))
    if unused:
        flag = "--" + min(unused).replace("_", "-")
        raise InputError(f"{flag} does not apply to {' or '.join(names) or 'any'}")
    return algorithms


def read_alpha(text: str | None) -> Fraction:
    with blaming("--alpha"):
        return require_alpha(2 if text is None else text)


def read_engine(text: str) -> Engine:
    if text not in get_args(Engine):
        raise InputError(f"--engine must be auto, reference or fast, not {text!r}")
    return cast(Engine, text)


def read_instance(path: Path, k: int | None) -> Instance:
    try:
        instance = load(path)
    except InputError as error:
        if "not valid JSON" in str(error) and path.suffix.lower() != ".json":
            raise InputError(f"{error} (trsp import makes an instance from other files)") from None
        raise
    with blaming("--k"):
        if k is not None and k > MAX_K:
            raise InputError(f"k may be at most {MAX_K:,}")
        return instance if k is None else replace(instance, k=k)
