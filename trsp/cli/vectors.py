"""`trsp vectors`: write test vectors for implementations in any language."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

from trsp.cli import options, running
from trsp.cli.console import echo, print_json
from trsp.cli.options import JsonOption, option, read_list

if TYPE_CHECKING:
    from trsp.oracle.cases.catalogue import Size
    from trsp.oracle.cases.features import Numbers


def vectors_command(
    output: Annotated[Path, option("--output", "DIR", "Made if it does not exist.", "-o")],
    numbers: Annotated[
        str, option("--numbers", "integer|rational|surd", "The widest kind of number to use.")
    ] = "rational",
    without: Annotated[
        list[str] | None, option("--without", "FLAG", "Leave out the cases with this flag.")
    ] = None,
    seed: Annotated[int, option("--seed", "N", "Draws other cases.")] = 0,
    as_json: JsonOption = False,
    algorithms: Annotated[
        list[str] | None,
        option("--algorithm", "NAME", "Just this one, or a FILE.toml. Repeatable.", "-a"),
    ] = None,
    as_sent: Annotated[
        bool, option("--as-sent", None, "Write each instance just as trsp conform sends it.")
    ] = False,
    one_way: options.OneWayCasesOption = False,
    size: options.SizeOption = "small",
) -> None:
    """Write test cases with every valid outcome and its exact ratios, as JSON with a schema."""
    from trsp.oracle.vectors.writing import vector_algorithms, vector_cases, write_vectors

    wanted = vector_algorithms(options.read_algorithms(read_list(algorithms)))
    selected = vector_cases(
        numbers=cast("Numbers", numbers),
        without=read_list(without),
        seed=seed,
        one_way=one_way,
        size=cast("Size", size),
    )
    with running.progress("vectors") as progress:
        vectors, schema = write_vectors(
            output, selected, wanted, as_sent=as_sent, progress=progress
        )
    if as_json:
        print_json({"cases": len(selected), "vectors": str(vectors), "schema": str(schema)})
    else:
        echo(f"Wrote {len(selected)} cases to {vectors}, and their schema to {schema}.")
