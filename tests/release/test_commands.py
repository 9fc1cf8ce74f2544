"""Every released command line still parses, exits with the same code and prints the same keys."""

import csv
import json
import os
import shlex
import signal
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path
from xml.etree import ElementTree

import pytest

import trsp
from tests.release import surface
from tests.release.running import (
    DOCUMENTS,
    ENVIRONMENT,
    RECORDS,
    python,
    recorded,
    replying,
    requests,
    run,
)

pytestmark = pytest.mark.usefixtures("folder")


@pytest.fixture(scope="module")
def commands():
    return surface.commands()


@pytest.mark.parametrize(("release", "name"), recorded("commands"))
def test_a_command_takes_all_that_it_did(release, name, commands):
    assert list(surface.lost_options(RECORDS[release]["commands"][name], commands[name])) == []


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_json_document_has_every_key_that_it_had(name):
    result = run(DOCUMENTS[name])
    olds = [x["documents"][name] for x in RECORDS.values() if name in x["documents"]]
    assert {old["code"] for old in olds} == {result.code}, result.err
    assert sorted({key for old in olds for key in old["keys"]} - surface.shape(result.json)) == []


def test_the_console_script_prints_the_version(capsys):
    [script] = entry_points(group="console_scripts", name="trsp")
    with pytest.raises(SystemExit) as end:
        script.load()(["--version"])
    assert end.value.code == 0
    assert capsys.readouterr().out.startswith("trsp ")


@pytest.mark.parametrize(
    ("line", "settings"),
    [
        ("solve line.json -a hybrid", {"lambda": "1/2", "pair_rule": "joint", "loops": "recheck"}),
        ("solve line.json -a dictator", {"ell": 1, "k": 4}),
        ("solve line.json -a dictator --ell 2 --k 2", {"ell": 2, "k": 2}),
        (
            "solve line.json -a hybrid --lambda 0.25 --pair-rule alone --loops printed",
            {"lambda": "1/4", "pair_rule": "alone", "loops": "printed"},
        ),
        ("solve line.json -a eca --pair-rule joint --loops recheck --engine auto", {"k": 4}),
        ("solve line.json -a gc --engine reference", {"engine": "reference"}),
        ("audit line.json --stop p0 --stop p1", {"alpha": "2", "stops": ["p0", "p1"]}),
        ("audit line.json --stop p0 --only pf --only core --alpha 3/2", {"alpha": "3/2"}),
    ],
)
def test_options_and_their_absence_mean_what_they_did(line, settings):
    assert run(f"{line} --json").json.items() >= settings.items()


def test_the_fast_engine_can_be_named():
    # Its refusal of square roots shows that it was chosen, and spares compiling its kernels.
    unknown, fast = (run(f"solve instance.json -a gc --engine {x}") for x in ("quick", "fast"))
    assert "'quick'" in unknown.err
    assert fast.err != unknown.err.replace("'quick'", "'fast'")


@pytest.mark.parametrize(
    "line",
    [
        "trips.csv --distance straight --decimal point --candidates endpoints --weight none",
        "trips.csv --distance grid --crs EPSG:4326 --transit-speed 20 --walk-speed 4",
        "trips.csv --origin lon1,lat1 --destination lon2,lat2 --within 50 --sample 2 --seed 1",
        "nodes.csv links.csv demand.csv --candidates nodes --decimal comma --transit-scale 1/5",
    ],
)
def test_import_takes_the_words_that_it_did(line):
    result = run(f"import {line} --k 2 -o out.json")
    assert result.code == 0, result.err
    assert len(trsp.load("out.json").trips) == 2


def test_solve_exports_the_fields_that_it_did():
    assert run("solve instance-geography.json -a gc --geojson a.geojson --csv a.csv").code == 0
    fields = {"kind", "number", "name", "from", "to", "board", "alight", "deviation"}
    fields |= {x + y for x in ("riders", "walk_cost", "cost", "saving") for y in ("", "_exact")}
    features = json.loads(Path("a.geojson").read_text())["features"]
    assert {key for x in features for key in x["properties"]} >= fields
    rows = list(csv.DictReader(Path("a.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert set(rows[0]) >= fields | {"longitude", "latitude", "to_longitude", "to_latitude"}
    assert {row["kind"] for row in rows} >= {"stop", "trip"}


def test_report_writes_a_page():
    result = run("report instance.json -o page.html --solution solution.json --title Village")
    assert result.code == 0, result.err
    assert "Village" in Path("page.html").read_text(encoding="utf-8")


def test_check_writes_a_table_and_a_drawing():
    assert run("check certificate.json --latex a.tex --drawing a.svg").code == 0
    assert r"\begin{table}" in Path("a.tex").read_text(encoding="utf-8")
    assert ElementTree.parse("a.svg").getroot().tag.endswith("svg")


def test_every_claim_id_is_still_known():
    # Checking them all is slow. An unknown id is refused before any check runs, and the refusal
    # is the same with other ids before it only if all of those are known.
    ids = [x for _, claim in recorded("claims") for x in (claim, claim.split(".")[0])]
    alone = run("verify no-such-claim")
    assert alone.code == 2
    assert run("verify", *ids, "no-such-claim") == alone
    assert run("verify another no-such-claim") != alone


def test_verify_gives_a_status_and_exports_its_queries():
    result = run("verify example1 --export queries --json")
    statuses = {claim["id"]: claim["status"] for claim in result.json["claims"]}
    assert statuses.items() >= {"example1": "holds"}.items()
    assert any("(check-sat)" in x.read_text() for x in Path("queries").rglob("*.smt2"))


@pytest.mark.parametrize(("release", "name"), recorded("examples"))
def test_an_example_has_its_parameters_and_their_defaults(release, name):
    default = run(f"example {name}").json
    assert default["format"].startswith("trsp-instance/")
    if settings := [f"--set={x}" for x in RECORDS[release]["examples"][name]]:
        assert run(f"example {name}", *settings).json == default


def test_lambda_is_another_name_for_the_parameter_lam():
    short, long = (run(f"example hybrid-small --set {x}=1/5").json for x in ("lam", "lambda"))
    assert short == long != run("example hybrid-small").json


@pytest.mark.parametrize(
    ("code", "line"),
    [
        (0, "audit instance.json --solution solution.json --only jr --max-ratio 1"),
        (1, "audit instance.json --stop farm --max-ratio 1"),
        (2, "solve instance.json -a hybrid --lambda 3/2"),
        (2, "solve missing.json -a gc"),
        (2, "solve instance.json -a gc --no-such-flag"),
        (2, "check instance.json"),
        (2, "audit large.json --solution wide.json --only core --engine reference"),
        (2, "conform --replay replay.json -- ./missing"),
        (3, "audit large.json --solution wide.json --engine reference"),
    ],
)
def test_an_exit_code_means_what_it_did(code, line):
    result = run(line)
    assert result.code == code, result.err
    assert result.err if code == 2 else result.out


def test_ctrl_c_exits_with_130():
    interrupting = "import os, signal, sys; input(); os.kill(os.getppid(), signal.SIGINT); input()"
    line = ["conform", "--replay", "replay.json", "--", sys.executable, "-c", interrupting]
    # A shell's background job inherits an ignored SIGINT.
    listening = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    result = python("-m", "trsp", *line, **listening)
    assert result.returncode == 130, result.stderr


def test_a_closed_pipe_exits_with_141():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        result = python("-m", "trsp", "example", "table2", stdout=pipe)
    assert result.returncode == 141, result.stderr


def test_a_child_process_runs_the_package_under_test():
    line = [sys.executable, "-c", "import trsp; print(trsp.__file__)"]
    assert subprocess.check_output(line, env=ENVIRONMENT, text=True).strip() == trsp.__file__


def write_replay(**settings):
    """One trip that gains from riding between its own ends, and nothing else."""
    instance = {
        "format": "trsp-instance/1",
        "k": 2,
        "stops": ["t", "s"],
        "trips": [{"from": "a", "to": "t", "riders": "3/10"}],
        "walk": {"edges": [["a", "s", 2], ["s", "t", 1]]},
    }
    case = {"id": "one", "instance": instance} | ({"stops": []} if "audit" in settings else {})
    document = {"format": "trsp-replay/1", **settings, "cases": [case]}
    Path("one.json").write_text(json.dumps(document))


def lengths(metric):
    rows = zip(metric["labels"], metric["matrix"], strict=True)
    return {p + q: x for p, row in rows for q, x in zip(metric["labels"], row, strict=True)}


READING = {"pair_rule": "joint", "loops": "recheck"}


@pytest.mark.parametrize(
    ("algorithm", "options"),
    [
        ("gc", {}),
        ("fractional-gc", {}),
        ("eca", READING),
        ("hybrid", READING | {"lambda": "1/2"}),
        ("repaired-hybrid", READING | {"lambda": "1/2"}),
    ],
)
def test_conform_asks_an_algorithm_in_the_released_protocol(algorithm, options):
    write_replay(algorithm=algorithm, mode="valid")
    result = run(f"conform --replay one.json {replying(stops=['t', 's'], unknown='ignored')}")
    assert result.code == 0, result.out
    [request] = requests()
    assert request.items() >= {"algorithm": algorithm, **options}.items()
    instance = request["instance"]
    assert instance.items() >= {"format": "trsp-instance/1", "k": 2, "stops": ["t", "s"]}.items()
    [trip] = instance["trips"]
    assert trip.items() >= {"from": "a", "to": "t", "riders": "3/10"}.items()
    assert lengths(instance["walk"]).items() >= {"as": "2", "ta": "3", "ss": "0"}.items()
    assert instance["transit"]["labels"] == ["t", "s"]
    assert instance["transit"]["matrix"] == [["0", "0"], ["0", "0"]]


@pytest.mark.parametrize(
    ("audit", "reply", "kinds"),
    [
        ("jr", {"ratio": "6/4"}, []),
        ("jr", {"ratio": 1.5, "witness": {"stops": ["s", "t"], "trips": [0]}}, []),
        ("jr", {"ratio": "3/2", "witness": {"stops": ["s", "t"], "trips": []}}, ["wrong-witness"]),
        ("jr", {"ratio": "2"}, ["wrong-ratio"]),
        ("jr", {"stops": []}, ["garbage"]),
        ("core", {"ratio": "1"}, []),
        ("pf", {"ratio": "inf"}, []),
    ],
)
def test_conform_judges_an_auditor_in_the_released_protocol(audit, reply, kinds):
    write_replay(audit=audit)
    result = run(f"conform --replay one.json --json {replying(**reply)}")
    assert [failure["kind"] for failure in result.json["failures"]] == kinds
    [request] = requests()
    alpha = {"alpha": "2"} if audit == "core" else {}
    assert request.items() >= {"audit": audit, "stops": [], **alpha}.items()


@pytest.mark.parametrize(
    ("mode", "stops", "kind"),
    [
        ("valid", [], "invalid-run"),
        ("valid", ["nowhere"], "infeasible"),
        ("strict", ["s", "t"], "tie-break"),
        ("guarantees", [], "guarantee"),
    ],
)
def test_conform_names_a_failure_as_it_did(mode, stops, kind):
    write_replay(algorithm="gc", mode=mode)
    result = run(f"conform --replay one.json --json --junit a.xml {replying(stops=stops)}")
    assert (result.code, [x["kind"] for x in result.json["failures"]]) == (1, [kind])
    assert ElementTree.parse("a.xml").find(".//testcase/failure").get("type") == kind


@pytest.mark.parametrize("numbers", ["integer", "rational", "surd"])
def test_conform_knows_every_class_of_numbers_and_every_flag(numbers):
    flags = (
        "weights,fractional-weights,transit,infinite,zero-distance,near-tie,near-tie-64,round-trip,"
        "shared-endpoint,endpoint-at-stop,both-directions,fractional-quota,k-one,k-above-stops,"
        "one-stop"
    )
    program = shlex.join([sys.executable, "-S", "-c", ""])
    result = run(
        f"conform --replay replay.json --numbers {numbers} --without {flags} --json -- {program}"
    )
    assert [failure["kind"] for failure in result.json["failures"]] == ["crash"]
