"""`trsp vectors`: write test vectors for implementations in any language."""

from pathlib import Path
from typing import cast

from trsp.cli import options
from trsp.cli.console import echo, print_json
from trsp.cli.options import JSON, algorithm_option, option, output_option, read_list, switch
from trsp.cli.progress_display import progress
from trsp.oracle.cases.demands import Numbers
from trsp.oracle.cases.selection import Selection, Size


def vectors_command(
    output: Path = output_option("DIR", "Made if it does not exist.", default=...),
    numbers: str = options.NUMBERS,
    without: list[str] | None = option("FLAG", "Leave out the cases with this flag."),
    seeds: list[int] = options.SEEDS,
    as_json: bool = JSON,
    algorithms: list[str] | None = algorithm_option("Just this one, or a FILE.toml. Repeatable."),
    as_sent: bool = switch("--as-sent", "Write each instance just as trsp conform sends it."),
    one_way: bool = options.ONE_WAY_CASES,
    size: str = options.SIZE,
    audits: list[str] | None = options.AUDITORS,
) -> None:
    """Write test cases with every valid outcome and its exact ratios, as JSON with a schema."""
    from trsp.oracle.protocol import AuditTask
    from trsp.oracle.vectors.writing import Contents, vector_algorithms, vector_cases, write_vectors

    chosen = options.read_algorithms(read_list(algorithms))
    notions = [options.read_notion("--audit", x) for x in dict.fromkeys(read_list(audits))]
    wanted = vector_algorithms(chosen) if chosen or not notions else []
    contents = Contents(wanted, list(map(AuditTask, notions)), as_sent, numbers == "double")
    selection = Selection(
        cast(Numbers, numbers), read_list(without), seeds, one_way, cast(Size, size)
    )
    selected = vector_cases(selection, contents)
    with progress("vectors") as report:
        vectors, schema = write_vectors(output, selected, contents, report)
    if as_json:
        print_json({"cases": len(selected), "vectors": str(vectors), "schema": str(schema)})
    else:
        echo(f"Wrote {len(selected)} cases to {vectors}, and their schema to {schema}.")
        if not (chosen or notions):
            echo("They test algorithms. For auditors, write others with --audit jr,core,pf.")
