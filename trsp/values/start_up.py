"""Importing this, as the `trsp` command starts, makes Ctrl-C end it with one line.

The libraries take a second to load, and no handler of the command line is in place until then.
"""

import gc
import os
import signal
import sys


def _leave(*_: object) -> None:
    os.write(2, b"error: interrupted\n")
    os._exit(128 + signal.SIGINT)


def _is_command() -> bool:
    # While Python looks for the module that -m names, that flag stands in for the program.
    program = sys.orig_argv[-len(sys.argv)] if sys.argv[:1] == ["-m"] else "".join(sys.argv[:1])
    return os.path.basename(program) in ("trsp", "trsp.exe")


def finish() -> None:
    """From here on, Ctrl-C raises `KeyboardInterrupt`."""
    if signal.getsignal(signal.SIGINT) is _leave:
        signal.signal(signal.SIGINT, signal.default_int_handler)


if _is_command():
    # Looking for cycles among the objects of the libraries takes a fifth of a short command.
    gc.set_threshold(500_000)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _leave)
