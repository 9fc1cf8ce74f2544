"""`trsp audit`. With market and mill open, the town has JR 1, core 1 and PF 11/5."""

import json

import pytest

TOWN = "audit examples/town.json --stop market --stop mill"


def test_all_three_audits_run_by_default(cli):
    document = json.loads(cli(f"{TOWN} --json").stdout)
    assert [document[key]["ratio"] for key in ("jr", "core", "pf")] == ["1", "1", "11/5"]
    assert (document["alpha"], document["jr"]["witness"]) == ("2", None)
    witness = document["pf"]["witness"]
    assert (witness["stops"], witness["trips"], witness["endpoints"]) == (
        ["clinic"],
        [1, 3],
        [2, 7],
    )


def test_only_the_named_audits_run(cli):
    document = json.loads(cli(f"{TOWN} --only pf --only jr --json").stdout)
    assert document.keys() & {"jr", "core", "pf"} == {"jr", "pf"}


def test_alpha_decides_whether_a_group_can_afford_a_pair(cli, write_line):
    write_line(stops=2, k=2)
    line = "audit in.json --stop 0 --only core"
    assert json.loads(cli(f"{line} --alpha 1 --json").stdout)["core"]["ratio"] == "inf"
    assert json.loads(cli(f"{line} --json").stdout)["core"]["ratio"] == "1"
    assert "need α ≥ 2" in cli(f"{line} --alpha 1").stdout


@pytest.mark.parametrize(("limit", "code"), [("11/5", 0), ("11/5-1e-60", 1), ("1+sqrt(2)", 0)])
def test_the_limit_is_compared_exactly(cli, limit, code):
    result = cli(f"{TOWN} --max-ratio {limit} --json")
    assert (result.exit_code, json.loads(result.stdout)["passed"]) == (code, code == 0)


def test_the_output_of_solve_is_a_solution(cli):
    cli("solve examples/town.json -a gc -o plan.json")
    result = cli("audit examples/town.json --solution plan.json --json")
    assert (json.loads(result.stdout)["jr"]["ratio"], result.stderr) == ("9/8", "")


def test_a_solution_made_for_another_budget_draws_a_warning(cli):
    cli("solve examples/town.json -a gc --k 2 -o plan.json")
    line = "audit examples/town.json --solution plan.json"
    assert "solved for k = 2, but audited for k = 4" in cli(line).stderr
    assert cli(f"{line} --k 2").stderr == ""


def test_alpha_without_the_core_draws_a_warning(cli):
    assert cli(f"{TOWN} --only jr --alpha 3").stderr.startswith("warning: --alpha has no effect")


@pytest.mark.parametrize(
    ("arguments", "code", "passed"),
    [("--stop 0 --stop 39 --max-ratio inf", 3, None), ("--stop 0 --max-ratio 2", 1, False)],
)
def test_a_core_too_large_loses_no_other_audit_and_never_passes(
    cli, write_line, arguments, code, passed
):
    write_line(stops=40, k=40)
    result = cli(f"audit in.json {arguments} --engine reference --json")
    document = json.loads(result.stdout)
    assert (result.exit_code, document["passed"]) == (code, passed)
    assert [document["core"][key] for key in ("ratio", "lower", "upper")] == [None, "1", "inf"]
    assert document["jr"]["ratio"] == document["pf"]["ratio"] == ("1" if code == 3 else "inf")
    assert "the core audit is too large to enumerate" in result.stderr


def test_an_infinite_ratio_has_no_decimal_and_a_long_group_is_cut(cli, write_line, folder):
    write_line(stops=2, k=2, trips=30)
    (folder / "none.json").write_text('{"stops": []}')
    line = "audit in.json --solution none.json"
    jr = json.loads(cli(f"{line} --json").stdout)["jr"]
    assert (jr["ratio"], jr["approx"], jr["witness"]["trips"]) == ("inf", None, list(range(30)))
    assert "and 18 more" in cli(line).stdout


def test_a_ratio_past_any_float_is_whole_in_json_and_short_in_text(cli, write_town):
    edges = [["home", "a", "1e-300"], ["a", "b", "1e300"]]
    write_town(k=2, stops=["a", "b"], trips=[{"from": "home", "to": "b"}], walk={"edges": edges})
    jr = json.loads(cli("audit in.json --stop a --json").stdout)["jr"]
    assert (jr["ratio"], jr["approx"]) == (str(10**600 + 1), None)
    text = cli("audit in.json --stop a").stdout
    assert "…000000000001 ≈ 1.0000e+600" in text
    assert "≈1.0000e-300" in text
    assert max(map(len, text.splitlines())) < 100


def test_riders_with_several_trips_are_compared_with_eca_on_shares(cli):
    cli("example several-trips -o in.json")
    text = cli("audit in.json --stop town").stdout
    jr, core = (line for line in text.splitlines() if "guarantee" in line)
    assert "share-eca guarantees at most 3 " in jr
    assert core.endswith("with riders who make several trips.")


def test_with_transit_costs_pf_has_no_bound_to_compare_with(cli, write_town):
    write_town(transit={"scale": "1/5"})
    text = cli("audit in.json --stop mill").stdout
    jr, core, pf = (line for line in text.splitlines() if "guarantee" in line)
    assert "eca guarantees" in jr
    assert "new.transit-gc" in core
    assert "No algorithm has a guarantee" in pf


LINE = {
    "format": "trsp-instance/3",
    "k": 4,
    "stops": ["a", "b", "c", "d"],
    "walk": {"points": {"a": [0], "b": [10], "c": [20], "d": [24]}},
    "trips": [{"from": "a", "to": "b"}, {"from": "c", "to": "d"}],
}


def test_a_rider_is_shown_by_id_with_summed_costs(cli, write_town):
    ann = [{"from": "a", "to": "b", "frequency": 5}, {"from": "c", "to": "d"}]
    trips = [{"from": "c", "to": "d"}, *(trip | {"rider_id": "ann"} for trip in ann)]
    write_town(**LINE | {"trips": trips})
    result = cli("audit in.json --stop c --stop d --json")
    document = json.loads(result.stdout)
    assert document["jr"]["witness"] == {
        "stops": ["a", "b"],
        "trips": [1, 2],
        "rider_ids": ["ann"],
        "savings": [{"rider_id": "ann", "trips": [1, 2], "old": "50", "new": "4"}],
    }
    assert "pf" not in document
    assert "PF is left out" in result.stderr
    assert "ann 1, 2 1 50 4 46 25/2" in " ".join(
        cli("audit in.json --stop c --stop d").stdout.split()
    )
    assert cli("audit in.json --stop c --only pf --only jr").exit_code == 2


def test_one_way_rides_are_named_where_they_cost_priced_stops_their_guarantee(cli, write_town):
    prices, line = dict.fromkeys("abcd", 2), "audit in.json --stop c --only jr"
    write_town(**LINE, prices=prices)
    assert "eca guarantees at most" in cli(line).stdout
    ring = [["a", "b", 1], ["b", "c", 1], ["c", "d", 1], ["d", "a", 1]]
    write_town(**LINE, prices=prices, transit={"edges": ring, "directed": True})
    assert "with one-way rides and stops that have prices." in cli(line).stdout


def test_the_closest_call_is_measured_against_the_price_of_its_pair(cli, write_town):
    write_town(**LINE, prices={"a": 1, "b": 3, "c": 1, "d": "3/2"})
    line = "audit in.json --stop c --stop d"
    assert "1 rider, 50% of what it takes, would gain from a, b" in cli(line).stdout
    assert json.loads(cli(f"{line} --json").stdout)["unspent"] == "3/2"
    assert json.loads(cli(f"{line} --json --k 8").stdout)["jr"]["ratio"] == "inf"
    assert "cost 5/2, more than the budget k = 2" in cli(f"{line} --k 2").stderr
