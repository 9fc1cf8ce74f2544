"""`trsp vectors`: write test vectors for implementations in any language."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from trsp.cli.console import echo, print_json
from trsp.cli.options import JsonOption

if TYPE_CHECKING:
    from counterexamples.conformance.features import Numbers


def vectors_command(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Made if it does not exist.")
    ],
    numbers: Annotated[
        str,
        typer.Option(
            "--numbers", metavar="integer|rational|surd", help="The widest kind of number to use."
        ),
    ] = "rational",
    without: Annotated[
        list[str] | None,
        typer.Option("--without", metavar="FLAG", help="Leave out the cases with this flag."),
    ] = None,
    seed: Annotated[int, typer.Option("--seed", metavar="N", help="Draws other cases.")] = 0,
    as_json: JsonOption = False,
) -> None:
    """Write test cases with every valid outcome and its exact ratios, as JSON with a schema."""
    from trsp.vectors.writing import vector_cases, write_vectors

    flags = [flag.strip() for given in without or () for flag in given.split(",")]
    selected = vector_cases(numbers=cast("Numbers", numbers), without=flags, seed=seed)
    vectors, schema = write_vectors(output, selected)
    if as_json:
        print_json({"cases": len(selected), "vectors": str(vectors), "schema": str(schema)})
    else:
        echo(f"Wrote {len(selected)} cases to {vectors}, and their schema to {schema}.")
