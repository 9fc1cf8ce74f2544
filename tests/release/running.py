"""Running `trsp`, and the command lines whose JSON is in the record."""

import io
import json
import os
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import trsp
from trsp.cli import main

HERE = Path(__file__).parent
RELEASES = {"4ccfe94": HERE, "52e41ee": HERE / "52e41ee"}
"""Each release's commit, and the folder of its record and its stored files."""
STORED = HERE / "stored"

# A child must import the copy of the package that is under test, wherever its folder is.
_ROOTS = [str(Path(trsp.__file__).parents[1]), os.environ.get("PYTHONPATH")]
ENVIRONMENT = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, _ROOTS))}

_REPLYING = """
import sys
for line in sys.stdin:
    with open("requests.jsonl", "a") as log:
        log.write(line)
    print(sys.argv[1], flush=True)
"""


def record(release="4ccfe94"):
    return json.loads((RELEASES[release] / "record.json").read_text(encoding="utf-8"))


RECORDS = {x: record(x) for x, folder in RELEASES.items() if (folder / "record.json").exists()}


def recorded(section):
    """The entries of that section in every record, each after its release."""
    return [(release, name) for release, found in RECORDS.items() for name in found[section]]


def copy_stored(folder):
    for release in RELEASES.values():
        shutil.copytree(release / "stored", folder, dirs_exist_ok=True)


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.out, self.err
        return json.loads(self.out)


def run(line, *more):
    """Call the console entry point in this process, which spares the time to start Python."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    with redirect_stdout(out), redirect_stderr(err):
        try:
            code = main([*shlex.split(line), *more])
        except SystemExit as end:
            code = end.code
    return Result(code or 0, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())


def python(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=ENVIRONMENT, text=True, timeout=300, **options)


def replying(**reply):
    """The end of a `conform` line: a program that logs each request and gives this one reply."""
    return "-- " + shlex.join([sys.executable, "-S", "-c", _REPLYING, json.dumps(reply)])


def requests():
    return [json.loads(line) for line in Path("requests.jsonl").read_text().splitlines()]


def write_inputs():
    """Made-up inputs that are no stored format, or that are too dull to keep as files."""
    texts = {
        "trips.csv": "lon1,lat1,lon2,lat2,riders\n10.00,50.00,10.01,50.01,2\n"
        "10.02,50.00,10.01,50.01,0.5\n10.02,north,10.01,50.01,1\n",
        "kept.txt": "north\n",
        "nodes.csv": "id\n1\n2\n3\n",
        "links.csv": "from,to,travel_time\n1,2,4\n2,1,6\n2,3,5\n3,2,5\n",
        "demand.csv": "from,to,demand\n1,3,7\n3,1,2\n",
    }
    for name, text in texts.items():
        Path(name).write_text(text)
    names = [f"p{i}" for i in range(40)]
    street = trsp.Points({name: [i] for i, name in enumerate(names)})
    trips = [trsp.Trip(names[i], names[-1 - i]) for i in range(4)]
    trsp.save(trsp.Instance(4, names[:6], trips, street), "line.json")
    trsp.save(trsp.Instance(40, names, trips, street), "large.json")
    Path("wide.json").write_text(json.dumps({"stops": names}))
    forged = json.loads(Path("certificate.json").read_text())
    forged["claim"]["ratio"] = "1000000"
    Path("forged.json").write_text(json.dumps(forged))


SEARCHES = {
    "none": "search -a eca --property jr --trips 2 --stops 3",
    "found": "search -a gc --property pf --ratio 2 --trips 2 --stops 2 --k 2 --no-shrink",
    "core": "search -a hybrid,repaired-hybrid --lambda 1/3 --property core --alpha 3/2 --ratio 2"
    " --trips 1 --stops 2 --k 3 --weights",
    "any": "search -a any --property jr --ratio 2 --trips 1 --stops 3 --k 2",
    "line": "search -a dictator,line-sweep --property pf --ratio 9 --trips 1 --stops 2 --k 1",
    "maximum": "search -a gc --property pf --trips 1 --stops 2 --k 1 --maximize --no-shrink",
}
"""The searches that have a stored journal. Between them they vary each part of a job's key."""

RIDE_SEARCHES = {
    "one-way": "search -a eca --property jr --ratio 9 --trips 1 --stops 2 --k 2 --one-way",
    "within": "search -a gc --property jr --trips 1 --stops 2 --k 2 --max-transit-scale 1/6",
    "scaled": "search -a repaired-hybrid --lambda 1/4 --property pf --ratio 2 --trips 2 --stops 3"
    " --k 2 --transit-scale 1/5 --islands --no-shrink",
}
"""As `SEARCHES`, with the parts of a key that 52e41ee added."""

STUDY = (
    "experiment instance-geography.json -o study --part jr --part core --rounds 1 --riders 4"
    " --k 2 --scale 1 -a gc -a fractional-gc -a eca -a hybrid -a repaired-hybrid --workers 1"
)

FEW_VECTORS = (
    "vectors -o out --numbers integer --without weights,infinite,zero-distance,shared-endpoint"
    " --without endpoint-at-stop,near-tie,fractional-quota,transit"
)


def resuming(name):
    return f"{(SEARCHES | RIDE_SEARCHES)[name]} --workers 1 --journal search-{name}.jsonl"


_FAILING = "--json --max-failures 1 --no-shrink --numbers integer"
DOCUMENTS = {
    **{
        f"solve {name}": f"solve instance.json -a {name} --trace --json"
        for name in ("gc", "fractional-gc", "eca", "hybrid", "repaired-hybrid")
    },
    "solve dictator": "solve line.json -a dictator --trace --json",
    "solve line-sweep": "solve line.json -a line-sweep --trace --json",
    "solve min-cost": "solve instance.json -a min-cost --json",
    "solve filled": "solve instance.json -a eca --fill --json",
    "solve guaranteed": "solve unfair.json -a gc --json",
    "solve unfair": "solve unfair.json -a hybrid --lambda 1/10 --trace --json",
    "solve withdrawing": "solve walker.json -a repaired-hybrid --trace --json",
    "audit fair": "audit instance.json --solution solution.json --max-ratio 99 --json",
    "audit unfair": "audit instance.json --stop farm --alpha 1 --max-ratio 1 --json",
    "audit undecided": "audit large.json --solution wide.json --only core --only jr"
    " --engine reference --max-ratio 9999 --json",
    "verify": "verify example1 --json",
    "example": "example hybrid-small",
    "import trips": "import trips.csv --k 2 -o out.json --json",
    "import network": "import nodes.csv links.csv demand.csv --k 2 -o out.json --json",
    "check valid": "check certificate.json --json",
    "check function": "check certificate-function.json --json",
    "check forged": "check forged.json --json",
    **{f"search {name}": f"{resuming(name)} --json" for name in SEARCHES},
    "search unknown": "search -a fractional-gc --property jr --ratio 99 --trips 1 --stops 1"
    " --timeout 0.05 --json",
    "conform passed": f"conform --replay replay-audit.json --json {replying(ratio='1')}",
    "conform algorithm": f"conform -a hybrid {_FAILING} {replying(stops=['nowhere'])}",
    "conform audit": f"conform --audit core {_FAILING} {replying(ratio='12345')}",
    "solve with rides": "solve instance-2.json -a gc --json",
    "audit by id": "audit instance-2.json --stop 17 --stop north --json",
    "plan": "plan instance-2.json --json",
    "plan kept": "plan instance-2.json --keep kept.txt --add 1 --json",
    "plan trips": "plan trips.csv --k 2 --json",
    "check one-way": "check certificate-one-way.json --json",
    **{f"search {name}": f"{resuming(name)} --json" for name in RIDE_SEARCHES},
    "conform one-way": f"conform --replay replay-one-way.json --json {replying(stops=[])}",
}
"""The JSON of `experiment` and `vectors` is tested with their stored files, to run each once."""
