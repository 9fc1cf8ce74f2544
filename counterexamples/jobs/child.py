"""The program of a job process: it runs one pickled call after another.

It is started as a file, so it imports neither this package nor the user's main script. A request
is the import path and a call. The replies are an empty message once the call is loaded, and then
`[status, value, message]` as JSON.
"""

import json
import pickle
import signal
import sys
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path


def describe(error: BaseException) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})"


def answer(channel: Connection, call: bytes) -> str:
    try:
        function, arguments = pickle.loads(call)
        channel.send_bytes(b"")
        return json.dumps(["done", function(*arguments), ""])
    except MemoryError:
        return json.dumps(["memory", None, "the job could not allocate memory"])
    except BaseException as error:
        return json.dumps(["failed", None, describe(error)])


def serve(channel: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, ConnectionError):
        while True:
            sys.path[:], call = channel.recv()
            channel.send_bytes(answer(channel, call).encode())


if __name__ == "__main__":
    serve(Connection(int(sys.argv[1])))
