"""Writes the latest release's record and stored files, from that release. See README.md."""

import ast
import inspect
import json
import re
import shlex
import sys
from contextlib import chdir
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import reference
import trsp
import trsp.testing
from tests.release import running, surface
from tests.release.running import HERE, RELEASES, run
from trsp.files.geography import Geography

DOCUMENTED = {
    "trsp": trsp.__all__,
    "trsp.testing": trsp.testing.__all__,
    "trsp.cli": ["main"],
    "trsp.files.geography": ["Geography", "load_geography"],
    "trsp.render.drawing": ["svg"],
    "trsp.render.latex": ["latex"],
    "counterexamples.black_box": ["Function", "FunctionError", "black_box"],
    "counterexamples.cycles": ["HALF", "TWO_THIRDS"],
    "counterexamples.jobs": ["Job", "Outcome", "Runner"],
    "counterexamples.shrinking": ["shrink"],
    "counterexamples.simplifying": ["simplify"],
    "counterexamples.target": ["Target"],
    "proofs_check.pages": [],
    "trsp.files.instances": ["load_stored"],
    "counterexamples.search.black_box": ["Function", "FunctionError", "black_box"],
    "counterexamples.shrinking.descent": ["simplify"],
    "proofs_check.ledger.pages": [],
}


def defined_in_reference():
    root = Path(reference.__file__).parent
    for path in sorted(root.rglob("[!_]*.py")):
        names = []
        for node in ast.parse(path.read_text()).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                names.append(node.name)
            elif isinstance(node, ast.AnnAssign):
                names.append(node.target.id)
            elif isinstance(node, ast.Assign) and "TypeVar" not in ast.unparse(node):
                names += [x.id for x in ast.walk(node.targets[0]) if isinstance(x, ast.Name)]
        module = ".".join(path.relative_to(root.parent).with_suffix("").parts)
        yield module, [x for x in names if not x.startswith("_")]


def names():
    described, classes = {}, {}
    modules = dict(defined_in_reference()) | DOCUMENTED
    for module, members in modules.items():
        for name in members:
            thing, path = getattr(import_module(module), name), f"{module}.{name}"
            if inspect.isclass(thing) and classes.setdefault(thing, path) != path:
                described[path] = {"is": classes[thing]}
            else:
                described[path] = surface.describe(thing)
    for cls, path in classes.items():
        builtin = {x: f"builtins.{x.__name__}" for x in cls.__mro__ if x.__module__ == "builtins"}
        known = classes | builtin
        described[path]["bases"] = [known[x] for x in cls.__mro__[1:-1] if x in known]
    return list(modules), described


def expect(code, line):
    result = run(line)
    assert result.code == code, (line, result)


def store():
    stops = ["north", "quay", "south"]
    points = {"north": [0, 900], "quay": [300, 400], "south": [0, 0], "home": [100, 900]}
    trips = [trsp.Trip("home", "south", "5/2"), trsp.Trip("south", "quay")]
    loop = [("north", "quay", 100), ("quay", "south", 150), ("south", "north", 200)]
    trsp.save(
        trsp.Instance(2, stops, trips, trsp.Points(points, "manhattan"), trsp.Graph(loop, True)),
        "instance-2.json",
        geography=Geography("EPSG:32632", {name: tuple(x) for name, x in points.items()}),
        ids={"quay": "17", "south": "0042"},
    )
    expect(0, "solve instance-2.json -a gc -o solution-rides.json")
    expect(0, "plan instance-2.json -o plan.json")
    for name in running.RIDE_SEARCHES:
        expect(0, running.resuming(name))
    one_way = "--property jr --ratio 3 --one-way --workers 1"
    expect(0, f"search -a eca {one_way} -o certificate-one-way.json")
    failures = "--max-failures 1 --no-shrink --save replay-one-way.json"
    program = "-- " + shlex.join([sys.executable, "-c", _RIGHT_UNLESS_ONE_WAY])
    expect(1, f"conform -a gc --one-way {failures} {program}")


_RIGHT_UNLESS_ONE_WAY = """
import json, sys, trsp
from trsp.files.instances import from_document
for line in sys.stdin:
    instance = from_document(json.loads(line)["instance"])
    stops = [] if instance.one_way else trsp.solve(instance, "gc").stops
    print(json.dumps({"stops": stops}), flush=True)
"""


def documents():
    running.write_inputs()
    for name, line in running.DOCUMENTS.items():
        result = run(line)
        yield name, {"code": result.code, "keys": sorted(surface.shape(result.json))}


def examples():
    for line in run("example").out.splitlines():
        if not line.startswith(" "):
            name, *settings = line.split()
            yield name, settings


def compact(sections):
    """One entry to a line, so that a failing name can be found with grep."""

    def text(section):
        if isinstance(section, list):
            return json.dumps(section)
        entries = (f'"{key}":{json.dumps(x, separators=(",", ":"))}' for key, x in section.items())
        return "{\n" + ",\n".join(entries) + "\n}"

    return "{\n" + ",\n".join(f'"{key}": {text(x)}' for key, x in sections.items()) + "\n}\n"


def main():
    *_, latest = RELEASES.values()
    if (latest / "record.json").exists():
        sys.exit("the record exists, and is never made again")
    modules, described = names()
    (latest / "stored").mkdir(parents=True)
    with chdir(latest / "stored"):
        store()
    with TemporaryDirectory() as folder, chdir(folder):
        running.copy_stored(folder)
        shapes = dict(documents())
    ledger = (HERE.parents[1] / "docs" / "claims.md").read_text()
    sections = {
        "modules": modules,
        "names": described,
        "unnamed": {key: surface.describe(x) for key, x in surface.unnamed_classes().items()},
        "commands": surface.commands(),
        "documents": shapes,
        "claims": re.findall(r"^\| `([^`]+)`", ledger, re.MULTILINE),
        "examples": dict(examples()),
    }
    (latest / "record.json").write_text(compact(sections), encoding="utf-8")


if __name__ == "__main__":
    main()
