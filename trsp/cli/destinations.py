"""Checking the files that a command will write: before a long run, rather than after it."""

import os
from collections.abc import Iterable
from pathlib import Path

from reference.errors import InputError
from trsp.files.atomic import stream_descriptor


def require_destinations(
    outputs: Iterable[Path | None], inputs: Iterable[Path | None] = (), *, as_json: bool = False
) -> None:
    """Raises `InputError` for an output that cannot be written, or would replace another file."""
    sources, taken = [path for path in inputs if path and os.path.exists(path)], set[str]()
    for output in filter(None, outputs):
        if as_json and stream_descriptor(output) == 1:
            raise InputError(f"{output}: with --json, standard output holds the JSON alone")
        try:
            if not output.parent.is_dir():
                raise InputError(f"{output}: the folder {output.parent} does not exist")
            if output.is_dir():
                raise InputError(f"{output}: this is a folder; give the name of a file")
            if output.is_file() and any(map(output.samefile, sources)):
                raise InputError(f"{output}: the output would overwrite an input")
        except OSError as error:
            raise InputError(f"{output}: cannot write it: {error.strerror}") from None
        if (target := os.path.realpath(output)) in taken:
            raise InputError(f"{output}: two outputs cannot go to the same file")
        taken.add(target)
