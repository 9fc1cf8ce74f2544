"""`trsp example`: write a construction as an instance file."""

from pathlib import Path
from typing import Annotated

import typer

from counterexamples.catalogue import CATALOGUE
from reference.errors import InputError
from trsp.cli.console import echo, print_json
from trsp.files.instances import save, to_document


def example_command(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Without it, all are listed.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="PARAM=VALUE", help="A parameter, such as eps=1/100."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Default: standard output."),
    ] = None,
) -> None:
    """Write a construction of the paper, or a counterexample to it, as an instance file."""
    if name is None:
        if settings or output:
            raise InputError("name the example to write: `trsp example` lists them")
        for known in CATALOGUE.values():
            defaults = "".join(f" {key}={x.default}" for key, x in known.parameters.items())
            echo(f"{known.name}{defaults}\n    {known.summary}")
        return
    if name not in CATALOGUE:
        raise InputError(f"there is no example {name!r}: the examples are {', '.join(CATALOGUE)}")
    instance = CATALOGUE[name](**_parameters(settings or []))
    if output is None:
        print_json(to_document(instance))
    else:
        save(instance, output)


def _parameters(settings: list[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        key = "lam" if key == "lambda" else key
        if not equals:
            raise InputError(f"--set needs PARAM=VALUE, not {setting!r}")
        if key in given:
            raise InputError(f"--set gives {key} twice")
        given[key] = value
    return given
