"""A user's own function, named on the command line as `module:function`."""

import os
import sys
from importlib import import_module, invalidate_caches
from operator import attrgetter
from types import ModuleType

from counterexamples.certificates.function import Function
from reference.errors import InputError


def read_function(text: str) -> Function:
    """Import the module, from the working directory or else as Python would."""
    module, _, name = text.partition(":")
    parts = f"{module}.{name}".split(".")
    if module.endswith(".py") or not all(map(str.isidentifier, parts)):
        raise InputError(f"{text}: expected MODULE:FUNCTION, such as mine:place for a file mine.py")
    found = _imported(module)
    try:
        function = attrgetter(name)(found)
    except AttributeError:
        place = getattr(found, "__file__", None) or f"the module {module}"
        raise InputError(f"{text}: {place} has no {name!r}") from None
    if not callable(function) or isinstance(function, type):
        raise InputError(f"{text}: this is no function from an instance to stops")
    return Function(function, text)


def _imported(module: str) -> ModuleType:
    sys.path.insert(0, folder := os.getcwd())
    invalidate_caches()
    try:
        return import_module(module)
    except (Exception, SystemExit) as error:
        if isinstance(error, ModuleNotFoundError) and f"{module}.".startswith(f"{error.name}."):
            raise InputError(f"there is no module {module!r} in {folder}, nor installed") from None
        raise InputError(f"importing {module} raised {type(error).__name__}: {error}") from None
    finally:
        # The function may import its neighbours later, but they must not hide our libraries.
        sys.path.remove(folder)
        sys.path.append(folder)
