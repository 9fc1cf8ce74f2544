import copy
import gc
import json
import pickle
import re
from fractions import Fraction
from hashlib import sha256
from pathlib import Path

import jsonschema
import pytest

from reference.errors import InputError
from reference.instance import Instance, Trip
from reference.metrics import Graph, Matrix, Metric, Points, Scale
from reference.number_text import number
from trsp.files import layout
from trsp.files.instances import from_document, load, save, to_document
from trsp.files.json_text import parse_json
from trsp.files.schema import json_schemas
from trsp.files.solutions import stops_of
from trsp.values.errors import InputWarning

DOCS = Path(__file__).parents[3] / "docs"
BASE = {
    "format": "trsp-instance/1",
    "k": 2,
    "stops": ["a", "b"],
    "trips": [{"from": "a", "to": "b"}],
    "walk": {"edges": [["a", "b", "1"]]},
}
METRICS = [
    Graph([("a", "é\n", "2/(sqrt(5)+1)"), ("a", "é\n", "inf"), ("a", "a", 0)]),
    Points({"a": ["0.1", -2], "é\n": ["1/3", 4]}),
    Points({"a": [0], "é\n": [1]}, "manhattan", "1/4"),
    Matrix(["a", "é\n"], [[0, "sqrt(2)"], ["sqrt(2)", 0]]),
    Matrix(["a", "é\n"], [[0, 1], ["inf", 0]], close=True),
]
RELEASED = {
    "certificate-1.schema.json": "c5414f58ceabe0c0",
    "instance-1.schema.json": "9d6d4c48c1ccced7",
    "instance-2.schema.json": "92fd68b0c185401f",
    "solution-1.schema.json": "8e376516db494e9d",
}
"""How the SHA-256 of each schema of the release 52e41ee starts."""


def published(name: str) -> dict[str, object]:
    return json.loads((DOCS / "schemas" / name).read_text(encoding="utf-8"))


@pytest.mark.parametrize("walk", METRICS)
@pytest.mark.parametrize("transit", [*METRICS, Scale(0), Scale("sqrt(2)/5")])
def test_what_is_saved_loads_equal(tmp_path: Path, walk: Metric, transit: Metric | Scale) -> None:
    trips = [Trip("a", "é\n"), Trip("é\n", "a", "5/2"), Trip("a", "a", 10**30)]
    instance = Instance(3, ["é\n", "a"], trips, walk, transit)
    save(instance, tmp_path / "i.json")
    assert load(tmp_path / "i.json") == instance
    validator = jsonschema.Draft202012Validator(published("instance-1.schema.json"))
    validator.validate(to_document(instance))


def test_the_example_in_the_docs_means_what_they_say() -> None:
    text = (DOCS / "file-format.md").read_text(encoding="utf-8")
    instance = from_document(parse_json(text.split("```json")[1].split("```")[0]))
    assert instance.walk("home", "work") == number("7/2+sqrt(2)")
    assert instance.ride("west", "east") == number("(1+sqrt(2))/5")
    assert instance.riders == Fraction(7, 2)


def test_the_published_schemas_are_current_or_as_they_were_released() -> None:
    current = json_schemas()
    assert {x.name for x in (DOCS / "schemas").iterdir()} == {*current, *RELEASED}
    for name, schema in current.items():
        assert published(name) == schema, "run: python -m trsp.files.schema docs/schemas"
    for name, digest in RELEASED.items():
        text = (DOCS / "schemas" / name).read_text(encoding="utf-8")
        assert sha256(text.encode()).hexdigest().startswith(digest)


THIRD = {"format": "trsp-instance/3"}
GIVEN = {"labels": ["a", "b"], "matrix": [[0, 1], [2, 0]], "as_given": True}


@pytest.mark.parametrize("ids", [None, {"a": "1"}])
@pytest.mark.parametrize(
    "change",
    [
        {"prices": {"a": 1, "b": "1/2"}},
        {"transit": GIVEN | {"directed": True}},
        {"trips": [{"from": "a", "to": "b", "rider_id": "ann", "frequency": "5/2"}]},
    ],
)
def test_a_key_of_version_3_is_written_back(tmp_path: Path, change, ids) -> None:
    instance = from_document(BASE | THIRD | change)
    assert instance != from_document(BASE)
    save(instance, tmp_path / "i.json", ids=ids)
    written = json.loads((tmp_path / "i.json").read_text())
    assert (load(tmp_path / "i.json"), written["format"]) == (instance, THIRD["format"])
    jsonschema.validate(written, json_schemas()["instance-3.schema.json"])


def test_version_3_is_written_only_where_it_is_needed() -> None:
    assert to_document(from_document(BASE | THIRD))["format"] == "trsp-instance/1"


def test_a_saved_file_has_one_trip_to_a_line(tmp_path: Path) -> None:
    save(from_document(BASE), tmp_path / "i.json")
    lines = (tmp_path / "i.json").read_text().splitlines()
    assert '    {"from": "a", "to": "b"}' in lines
    assert '      ["a", "b", "1"]' in lines


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"geography": {"crs": ""}}, "geography.crs: the text is empty"),
        ({"geography": {"positions": {"a": [1]}}}, "geography.positions.a: the list needs at"),
        ({"format": "trsp-instance/4", "new": 1}, "format: 'trsp-instance/4' is newer"),
        ({"prices": {}, "ids": {}}, "the key 'prices' needs the format 'trsp-instance/3'"),
        (
            {"trips": [1, {"frequency": 1}]},
            "the key 'frequency' needs the format 'trsp-instance/3'",
        ),
        ({"format": "trsp-instance/2", "trips": [{"rider_id": "x"}]}, "the key 'rider_id' needs"),
        ({"format": "trsp-instance/2", "transit": GIVEN}, "the key 'as_given' needs the format"),
        (THIRD | {"prices": {}}, "prices: give each stop a price"),
        (THIRD | {"prices": {"a": 1}}, "the stop 'b' has no price"),
        (THIRD | {"prices": {"a": 1, "b": 0}}, "prices.b: the value must be positive"),
        (THIRD | {"walk": GIVEN}, "walk: only a transit matrix may be as_given"),
        (THIRD | {"transit": {"edges": [], "as_given": True}}, "transit: only a transit matrix"),
        (THIRD | {"transit": GIVEN}, "transit.matrix: the matrix is not marked as directed"),
        (THIRD | {"transit": GIVEN | {"close": True}}, "transit.matrix: rides as given take no"),
        (
            THIRD | {"trips": [{"from": "a", "to": "b", "rider_id": 7}]},
            "trips[0].rider_id: expected text",
        ),
        (THIRD | {"trips": [{"from": "a", "to": "b", "rider_id": " "}]}, "trips[0]: a blank rider"),
        (
            THIRD | {"trips": [{"from": "a", "to": "b", "rider_id": "x", "frequency": None}]},
            "trips[0].frequency: expected a number, not null",
        ),
        (
            THIRD | {"trips": [{"from": "a", "to": "b", "frequency": 2}]},
            "trips[0]: the trip from 'a' to 'b' has a frequency, and so needs a rider_id",
        ),
        ({"ids": {"a": "1"}}, "the key 'ids' needs the format 'trsp-instance/2'"),
        ({"format": "trsp-instance/2", "ids": {"a": 1}}, "ids.a: expected text in quotes"),
        ({"format": "x"}, "format: expected 'trsp-instance/1', not 'x'"),
        ({"transits": {}}, "unknown key 'transits' (did you mean 'transit'?)"),
        ({"k": 0}, "k: expected a whole number from 1"),
        ({"k": 2.5}, "k: expected a whole number from 1"),
        ({"k": True}, "k: expected a number, not true"),
        ({"stops": ["a", "a"]}, "stops: the stop 'a' is listed twice"),
        ({"stops": [1]}, "stops[0]: expected text in quotes, not the number 1"),
        ({"stops": ["a" * 1001]}, "stops[0]: a name may have at most 1,000"),
        ({"trips": []}, "trips: there are no trips"),
        ({"trips": [{"from": "a"}]}, "trips[0]: the key 'to' is missing"),
        ({"trips": [{"form": "a", "to": "b"}]}, "trips[0]: unknown key 'form' (did you mean 'from"),
        ({"trips": [{"from": "a", "to": "b", "riders": -1}]}, "trips[0].riders: the value must be"),
        ({"walk": {"edges": [["a", "b", -1]]}}, "walk.edges[0][2]: the value is negative: -1"),
        ({"walk": {"edges": [["a", "b", "1/0"]]}}, "walk.edges[0][2]: cannot read '1/0'"),
        ({"walk": {"edges": [["a", "b"]]}}, "walk.edges[0]: an edge must be a list of three"),
        ({"walk": {"edges": [], "close": True}}, "walk: unknown key 'close'"),
        ({"walk": {"scale": 1}}, "walk: expected exactly one of the keys"),
        ({"walk": {"points": {"a": [0]}}}, "stops[1]: walk gives no distances for 'b'"),
        ({"walk": {"points": {"a b": ["inf"]}}}, "walk.points['a b'][0]: the value must be"),
        ({"walk": {"points": {}, "norm": "l3"}}, "walk.norm: expected 'euclidean' or 'manhattan'"),
        (
            {"walk": {"labels": ["a", "b", "c"], "matrix": [[0, 3, 1], [3, 0, 1], [1, 1, 0]]}},
            "walk.matrix: the matrix is no metric: 'a' to 'b' is 3, but only 2 by way of 'c'",
        ),
        ({"transit": {"scale": "inf"}}, "transit.scale: the transit scale must be finite"),
    ],
)
def test_errors_name_file_place_and_cause(
    tmp_path: Path, change: dict[str, object], message: str
) -> None:
    (tmp_path / "i.json").write_text(json.dumps(BASE | change))
    with pytest.raises(InputError, match=re.escape(f"i.json: {message}")):
        load(tmp_path / "i.json")


@pytest.mark.parametrize("text", ["-0.05", "007", "-3/6", "1.50", "-0", "1e-3", "1.5/2", " 2 "])
def test_a_file_reads_numbers_as_the_reference_does(text: str) -> None:
    instance = from_document(BASE | {"walk": {"points": {"a": [text], "b": [0]}}})
    assert instance.walk == Points({"a": [number(text)], "b": [0]})


def test_a_float_is_refused() -> None:
    with pytest.raises(InputError, match=r"transit\.scale: the float 0\.1 is not exact"):
        from_document(BASE | {"transit": {"scale": 0.1}})


def test_an_isolated_point_draws_a_warning() -> None:
    with pytest.warns(InputWarning, match="walk: no edge names 'c', so it is isolated"):
        from_document(BASE | {"trips": [{"from": "a", "to": "c"}]})


@pytest.mark.parametrize(
    ("name", "length"),
    [("\ud800", 1), ("a" * 1001, 1), ("a", 3000)],
    ids=["surrogate", "name", "number"],
)
def test_what_could_not_load_is_not_saved(tmp_path: Path, name: str, length: int) -> None:
    instance = Instance(1, [name], [Trip(name, "b")], Graph([(name, "b", 10**length)]))
    with pytest.raises(InputError, match="not written"):
        save(instance, tmp_path / "i.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("version", [1, 2])
def test_a_solution_may_have_other_keys(version) -> None:
    document = {"format": f"trsp-solution/{version}", "stops": ["b", "a"], "jr": 1.5}
    assert stops_of(document) == ("b", "a")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('["a"]', "a solution must be"),
        ("{}", "the key 'stops' is missing"),
        ('{"stops": "a"}', "stops: expected a list, not 'a'"),
        ('{"stops": ["a", "a"]}', "stops: the stop 'a' is listed twice"),
        ('{"format": "trsp-solution/3"}', "format: 'trsp-solution/3' is newer"),
        (json.dumps(BASE), "format: expected 'trsp-solution/1', not 'trsp-instance/1'"),
    ],
)
def test_a_bad_solution_is_refused(text: str, message: str) -> None:
    with pytest.raises(InputError, match="^" + re.escape(message)):
        stops_of(json.loads(text))


def test_lines_are_laid_out_whatever_their_names_hold(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(layout, "_BLOCK_LINES", 2)
    rows = {"],\n": ["1", "2"], "},\r": [], "c": [3]}
    document = {"a": ["x", "y"], "b": [{"p": "],", "q": 1}] * 3, "c": {"d": rows, "e": 1}}
    assert "".join(layout.layout(document)).splitlines() == [
        "{",
        '  "a": ["x", "y"],',
        '  "b": [',
        '    {"p": "],", "q": 1},',
        '    {"p": "],", "q": 1},',
        '    {"p": "],", "q": 1}',
        "  ],",
        '  "c": {',
        '    "d": {',
        r'      "],\n": ["1", "2"],',
        r'      "},\r": [],',
        '      "c": [3]',
        "    },",
        '    "e": 1',
        "  }",
        "}",
    ]


def test_a_document_is_left_as_it_was_given() -> None:
    document = copy.deepcopy(BASE)
    from_document(document)
    assert document == BASE


def test_a_loaded_instance_shares_equal_numbers_and_survives_pickling() -> None:
    instance = from_document(BASE | {"walk": {"points": {"a": ["7", "0"], "b": ["0", "7"]}}})
    assert isinstance(instance.walk, Points)
    assert instance.walk.coordinates["a"][0] is instance.walk.coordinates["b"][1]
    assert "datapoints" not in vars(instance)
    again = pickle.loads(pickle.dumps(instance))
    assert again == instance
    assert repr(again.trips) == "(Trip(origin='a', destination='b', riders=Fraction(1, 1)),)"


def test_the_collector_runs_again_after_a_failed_load(tmp_path: Path) -> None:
    with pytest.raises(InputError, match="no such file"):
        load(tmp_path / "absent.json")
    assert gc.isenabled()
