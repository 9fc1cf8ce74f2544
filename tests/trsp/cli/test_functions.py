"""`trsp search` against a function in the working directory."""

import json
import sys
from itertools import count

import jsonschema
import pytest

import trsp
from counterexamples.search import black_box
from trsp.files.schema import json_schemas

SOURCE = """
print("loading")
LIMIT = 3

def nothing(instance):
    print("placing")
    return []

def everything(instance):
    return instance.stops

def greedy(instance):
    import trsp
    return trsp.solve(instance, "gc").stops
"""
GREEDY = "search -a own_rules:greedy --property pf --trips 2 --stops 2 --k 2 --timeout 300"


@pytest.fixture(autouse=True)
def modules(folder, monkeypatch):
    (folder / "own_rules.py").write_text(SOURCE)
    (folder / "own_needs.py").write_text("import own_missing")
    (folder / "own_script.py").write_text("raise SystemExit(0)")
    monkeypatch.setattr(sys, "path", [x for x in sys.path if x])
    yield
    sys.modules.pop("own_rules", None)


def test_a_function_is_broken_and_what_it_prints_stays_out_of_the_json(cli):
    result = cli("search -a own_rules:nothing --property jr --json -o found.json")
    assert (result.exit_code, json.loads(result.stdout)["result"]) == (0, "found")
    assert "placing" in result.stderr
    checked = json.loads(cli("check found.json --json").stdout)
    assert (checked["valid"], checked["unreplayed"]) == (True, ["own_rules:nothing"])


def test_an_unknown_tells_the_sizes_that_were_tried(cli, folder):
    line = "search -a own_rules:everything --property jr --trips 1 --stops 2 --k 2 --timeout 0.1"
    result = cli(f"{line} -o out.json")
    assert result.exit_code == 3
    assert "Sizes tried:\n  trips  stops  k\n  1      2      2\n" in result.stdout
    assert "Ruled out" not in result.stdout
    sizes = json.loads((folder / "out.json").read_text())["search"]["sizes"]
    assert sizes == [{"trips": 1, "stops": 2, "k": 2}]
    assert "it has no certificate" in cli("check out.json").stderr


@pytest.fixture
def rounds_for_seconds(monkeypatch):
    monkeypatch.setattr(black_box, "monotonic", count().__next__)


@pytest.mark.usefixtures("rounds_for_seconds")
def test_an_unknown_saves_its_worst_instance_against_a_lower_ratio(cli, folder):
    result = cli(f"{GREEDY} --ratio 3 -o out.json --latex out.tex")
    document = json.loads((folder / "out.json").read_text())
    assert (result.exit_code, document["result"], document["search"]["ratio"]) == (
        3,
        "unknown",
        "3",
    )
    assert f"The worst PF ratio found is {document['search']['lower']} " in result.stdout
    assert (folder / "out.tex").exists()
    jsonschema.validate(document, json_schemas()["certificate-2.schema.json"])
    checked = json.loads(cli("check out.json --json").stdout)
    assert checked["valid"]
    assert 2 < trsp.number(checked["claim"]["ratio"]) < trsp.number(document["search"]["lower"])
    (folder / "old.json").write_text(json.dumps(document | {"format": "trsp-certificate/1"}))
    assert cli("check old.json").exit_code == 2


@pytest.mark.usefixtures("rounds_for_seconds")
def test_maximizing_gives_a_certificate_and_no_upper_bound(cli, folder):
    result = cli(f"{GREEDY} --maximize -o out.json")
    assert result.exit_code == 3
    assert "No upper bound is known" in result.stdout
    assert json.loads((folder / "out.json").read_text())["search"]["upper"] == "inf"
    assert cli("check out.json").exit_code == 0


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("own_missing:place", "there is no module 'own_missing'"),
        ("own_needs:place", "importing own_needs raised ModuleNotFoundError"),
        ("own_script:place", "importing own_script raised SystemExit"),
        ("own_rules:place", "own_rules.py has no 'place'"),
        ("own_rules:LIMIT", "no function"),
        ("own_rules.py:nothing", "expected MODULE:FUNCTION"),
        ("own_rules:", "expected MODULE:FUNCTION"),
        ("own_rules:everything --stops 3 --k 2", "more than the budget"),
        ("own_rules:nothing --lambda 1/2", "--lambda does not apply"),
    ],
)
def test_a_function_that_cannot_be_used_is_refused_with_the_cause(name, cause, cli):
    result = cli(f"search --property jr -a {name}")
    assert result.exit_code == 2
    assert cause in result.stderr
