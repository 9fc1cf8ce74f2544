"""`trsp solve`. The town's costs are worked out by hand from its six streets."""

import json

import pytest

TOWN = "solve examples/town.json"


@pytest.mark.parametrize(
    ("name", "stops", "total", "ratio"),
    [
        ("gc", ["mill", "station", "school"], 40 * 9 + 10 * 9 + 40 * 8 + 10 * 3, "9/8"),
        ("eca", ["market", "mill"], 40 * 6 + 30 * 11 + 10 * 9 + 40 * 8 + 10 * 3, "1"),
        ("hybrid", ["mill", "school", "market"], 40 * 6 + 10 * 9 + 40 * 5 + 10 * 3, "1"),
        ("min-cost", ["market", "harbour", "clinic", "mill"], 30 * 5 + 10 * 3 + 10 * 3, "1"),
    ],
)
def test_the_algorithms_differ_on_the_town(cli, name, stops, total, ratio):
    document = json.loads(cli(f"{TOWN} --algorithm {name} --json").stdout)
    assert document["format"] == "trsp-solution/1"
    assert (document["stops"], document["total_cost"]) == (stops, str(total))
    assert (document["jr"]["ratio"], document["unspent"]) == (ratio, 4 - len(stops))


def test_a_verdict_names_who_deviates_and_what_they_save(cli):
    assert json.loads(cli(f"{TOWN} -a gc --json").stdout)["jr"] == {
        "ratio": "9/8",
        "approx": 1.125,
        "witness": {
            "stops": ["harbour", "clinic"],
            "trips": [0, 3],
            "savings": [{"trip": 0, "old": "9", "new": "8"}, {"trip": 3, "old": "8", "new": "6"}],
        },
    }


def test_the_document_records_every_option(cli):
    line = f"{TOWN} -a hybrid --lambda 0.25 --pair-rule alone --loops printed --k 6 --json"
    document = json.loads(cli(line).stdout)
    keys = ("algorithm", "lambda", "pair_rule", "loops", "k")
    assert [document[key] for key in keys] == ["hybrid", "1/4", "alone", "printed", 6]


def test_the_written_solution_is_the_printed_one(cli, folder):
    printed = cli(f"{TOWN} -a eca --json --trace -o plan.json").stdout
    assert (folder / "plan.json").read_text() == printed
    assert json.loads(printed)["trace"][:2] == [
        {"move": "retire-trips", "radius": "3", "trips": [4]},
        {
            "move": "open-pair",
            "radius": "8",
            "stops": ["market", "mill"],
            "trips": [0, 3],
            "idle": [],
        },
    ]


def test_a_hybrid_trace_gives_the_distance_beside_the_cost_radius(cli):
    told = (
        "r = 10: open school, paid for within 5 by trip 1 at school, trip 3 at clinic (weight 70)"
    )
    assert told in cli(f"{TOWN} -a hybrid --trace").stdout


def test_a_line_trace_names_each_dictator(cli, write_line):
    write_line(stops=3, k=2)
    assert "trip 0 at 2 picks 2, for the block" in cli("solve in.json -a dictator --trace").stdout
    trace = json.loads(cli("solve in.json -a line-sweep --trace --json").stdout)["trace"]
    payments = [{"endpoint": 1, "weight": "1"}]
    assert trace[1] == {"move": "pick", "dictator": 1, "stop": "2", "payments": payments}


def test_a_trace_says_when_a_partner_serves_nobody(cli, write_town):
    trips = [{"from": "a", "to": "b"}, {"from": "c", "to": "a"}]
    points = {"a": [0], "b": [10], "c": [-10], "far": [99]}
    write_town(stops=["far", "a", "b", "c"], trips=trips, walk={"points": points})
    assert "(1 rider); none of them uses far" in cli("solve in.json -a eca --trace").stdout


def test_many_retirements_in_a_row_share_a_line(cli, write_town):
    trips = [{"from": "0", "to": str(i)} for i in range(1, 21)]
    write_town(k=1, stops=["0"], trips=trips, walk={"points": {str(i): [i] for i in range(21)}})
    text = cli("solve in.json -a eca --trace").stdout
    assert "Stops: none" in text
    assert "r = 1 to 20: retire 20 trips, in 20 moves" in text


@pytest.mark.parametrize("name", ["hybrid", "fractional-gc"])
def test_with_transit_costs_the_printed_hybrid_and_fractional_gc_have_no_guarantee(
    cli, write_town, name
):
    write_town(transit={"scale": "1/5"})
    assert f"Guarantee: none for {name}" in cli(f"solve in.json -a {name}").stdout
    assert json.loads(cli(f"solve in.json -a {name} --json").stdout)["guarantees"] == []


def test_with_transit_costs_eca_keeps_its_guarantee_and_that_of_gc_rests_on_them(cli, write_town):
    write_town(transit={"scale": "1/5"})
    assert "JR ratio at most 1+sqrt(2)" in cli("solve in.json -a eca").stdout
    bounds = json.loads(cli("solve in.json -a gc --json").stdout)["guarantees"]
    assert [(x["audit"], x["ride_share"]) for x in bounds] == [("jr", "1/5"), ("core", "1/5")]


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [("hybrid --lambda 0", "none for hybrid at λ = 0"), ("min-cost", "none on fairness")],
)
def test_a_missing_guarantee_is_explained(cli, arguments, reason):
    assert f"Guarantee: {reason}" in cli(f"{TOWN} --trace -a {arguments}").stdout


def test_the_stops_survive_an_audit_that_is_too_large(cli, write_line, monkeypatch):
    monkeypatch.setattr("reference.errors.MAX_WORK", 100)
    write_line(stops=10, k=2)
    result = cli("solve in.json -a gc --json")
    document = json.loads(result.stdout)
    assert (result.exit_code, document["stops"], document["jr"]["ratio"]) == (3, ["0", "9"], None)
    assert "the JR audit is too large" in result.stderr


P_MEDIAN = " 4 4 1\n 1 2 1\n 2 3 4\n 3 4 2\n 2 1 3\n"
"""A path with the lengths 3, 4 and 2, and one median."""


@pytest.mark.parametrize(("flags", "total"), [("", "13"), ("--k 3", "5")])
def test_a_p_median_file_is_solved_as_its_import_is(cli, tmp_path, flags, total):
    (source := tmp_path / "path.txt").write_text(P_MEDIAN)
    imported = cli(f"import {source} {flags} -o {tmp_path}/path.json")
    direct = cli(f"solve {source} {flags} -a min-cost --json")
    assert json.loads(direct.stdout)["total_cost"] == total
    assert direct.stdout == cli(f"solve {tmp_path}/path.json -a min-cost --json").stdout
    assert "the last cost counts" in direct.stderr == imported.stderr


@pytest.mark.parametrize(
    ("name", "text", "ending"),
    [
        ("short.txt", "4 4 1\n1 2 1\n", "announces 4 edges, but 1 follow"),
        ("trips.csv", "x,y\n1,2\n", "(trsp import makes an instance from other files)"),
        ("trips.json", "x,y\n1,2\n", "not valid JSON: expecting value, at 'x'"),
    ],
)
def test_another_file_is_refused_with_its_own_cause(cli, tmp_path, name, text, ending):
    (tmp_path / name).write_text(text)
    result = cli(f"solve {tmp_path / name} -a gc")
    assert result.exit_code == 2
    assert result.stderr.rstrip().endswith(ending)
