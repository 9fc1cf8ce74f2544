"""A loop's machine code, from Numba or from a cache. No result may depend on having a cache.

Numba's own cache needs Numba, which takes longer to load than a small command does to run.
"""

import marshal
import os
import sys
import zlib
from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from llvmlite import binding as llvm

_HERE, _VERSIONS = Path(__file__).parent, (sys.version, version("numba"))

_ENGINES: list[object] = []
"""Code stays in memory as long as the engine that loaded it."""


class Code(NamedTuple):
    """`result` is a format of `struct`. Code that makes arrays or lists `needs_numba` to run."""

    object_file: bytes
    symbol: str
    result: str
    needs_numba: bool


def translated(dispatcher: Any, arguments: tuple[Any, ...], words: int) -> Code:
    """For arguments of these types, which come to so many numbers."""
    from numba import typeof, types
    from numba.np.numpy_support import as_dtype

    dispatcher.compile(signature := tuple(map(typeof, arguments)))
    found = dispatcher.overloads[signature]
    library, symbol, result = found.library, found.fndesc.mangled_name, found.signature.return_type
    if library.has_dynamic_globals or len([*library.get_function(symbol).arguments]) != words + 2:
        raise RuntimeError("this version of Numba calls its loops in a way that trsp does not know")
    parts = getattr(result, "types", [result])
    layout = "".join(as_dtype(x).char for x in parts if x != types.none)
    outside = (x.name for x in library._final_module.functions if x.is_declaration)
    needs_numba = not all(name.startswith("llvm.") for name in outside)
    return Code(library._get_compiled_object(), symbol, layout, needs_numba)


def address(code: Code) -> int:
    """Load it into memory."""
    if code.needs_numba:
        from numba.core.registry import cpu_target
        from numba.core.runtime.nrt import rtsys

        rtsys.initialize(cpu_target.target_context)
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    machine = llvm.Target.from_default_triple().create_target_machine(jit=True)
    _ENGINES.append(engine := llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine))
    engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
    engine.finalize_object()
    return int(engine.get_function_address(code.symbol))


def recalled(name: str) -> Code | None:
    """A damaged file fails the checksum of `zlib`."""
    for folder in _folders():
        with suppress(OSError, zlib.error):
            return Code(*marshal.loads(zlib.decompress((folder / name).read_bytes())))
    return None


def keep(name: str, code: Code) -> None:
    for folder in _folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            draft = folder / f"{name}.{os.getpid()}"
            draft.write_bytes(zlib.compress(marshal.dumps(tuple(code)), 1))
            draft.replace(folder / name)
            return


def _folders() -> list[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen)]
    users = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return [_HERE / "__pycache__", Path(users, "trsp")]


def file_name(loop: Any, kinds: object) -> str:
    """It changes with all that the code depends on. A loop calls only those beside it, or here."""
    sources = _sources(_HERE), _sources(Path(loop.__code__.co_filename).parent)
    processor = llvm.get_process_triple(), llvm.get_host_cpu_features().flatten()
    settings = [os.environ.get(f"NUMBA_{x}") for x in ("BOUNDSCHECK", "CPU_NAME", "CPU_FEATURES")]
    key = loop.__module__, kinds, sources, processor, settings, _VERSIONS
    return f"{loop.__name__}.{sha256(repr(key).encode()).hexdigest()[:24]}.code"


@cache
def _sources(folder: Path) -> str:
    return sha256(b"".join(map(Path.read_bytes, sorted(folder.glob("*.py"))))).hexdigest()
