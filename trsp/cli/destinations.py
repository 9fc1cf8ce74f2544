"""Checking the files that a command will write: before a long run, rather than after it."""

import os
from collections.abc import Iterable
from pathlib import Path

from reference.errors import InputError


def require_destinations(outputs: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Raises `InputError` for an output that cannot be written, or would replace another file."""
    sources, taken = [path for path in inputs if path.exists()], set[str]()
    for output in filter(None, outputs):
        try:
            if not output.parent.is_dir():
                raise InputError(f"{output}: the folder {output.parent} does not exist")
            if output.is_dir():
                raise InputError(f"{output}: this is a folder; give the name of a file")
            if output.exists() and any(map(output.samefile, sources)):
                raise InputError(f"{output}: the output would overwrite its own instance or input")
        except OSError as error:
            raise InputError(f"{output}: cannot write it: {error.strerror}") from None
        if (target := os.path.realpath(output)) in taken:
            raise InputError(f"{output}: two outputs cannot go to the same file")
        taken.add(target)
