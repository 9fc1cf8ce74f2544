import json

import pytest

import trsp


def test_a_refuted_claim_is_told_and_exits_0(cli):
    result = cli("verify cor1")
    assert result.exit_code == 0
    assert "refuted" in result.stdout
    assert "hexagons(lam=1/4, eps=1/1000)" in result.stdout
    assert " \n" not in result.stdout


def test_json_has_the_fixed_keys(cli):
    (claim,) = json.loads(cli("verify prop3 --json").stdout)["claims"]
    assert (claim["id"], claim["status"]) == ("prop3", "holds")
    assert [item["kind"] for item in claim["evidence"]] == ["instance", "closed-form"]


def test_a_step_in_prose_is_marked(cli):
    assert cli("verify prop1").stdout.count("PROSE") == 1


def test_export_writes_queries(cli, tmp_path):
    assert cli(f"verify example1 --export {tmp_path}/new").exit_code == 0
    names = sorted(x.name for x in (tmp_path / "new").iterdir())
    assert names == ["example1-001-unsat.smt2", "example1-002-sat.smt2"]


def test_an_example_is_an_instance_file(cli, tmp_path):
    assert cli(f"example hybrid-small --set lambda=1/8 -o {tmp_path}/x.json").exit_code == 0
    instance = trsp.load(tmp_path / "x.json")
    assert trsp.jr(instance, trsp.solve(instance, trsp.Hybrid("1/8")).stops).ratio == 7


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("verify thm9", "no claim 'thm9'"),
        ("example table9", "no example 'table9'"),
        ("example table4 --set eps", "PARAM=VALUE"),
        ("example table4 --set eps=2", "eps must be above 0"),
        ("example table4 --set eps=1/20 --set eps=1/30", "eps twice"),
        ("example clique --set z=7/2", "whole number"),
        ("example -o x.json", "name the example"),
    ],
)
def test_bad_input_names_its_cause(cli, command, cause):
    result = cli(command)
    assert result.exit_code == 2
    assert cause in result.stderr
