"""Each file in 52e41ee/stored/ was written by that release, and opens whole."""

from pathlib import Path

import pytest

import trsp
from tests.release.running import RELEASES, RIDE_SEARCHES, replying, requests, resuming, run
from tests.release.test_stored import holds, read

pytestmark = pytest.mark.usefixtures("folder")


def test_an_instance_of_version_2_opens_whole():
    from trsp.files.instances import load_stored

    points = {"north": (0, 900), "quay": (300, 400), "south": (0, 0), "home": (100, 900)}
    loop = [("north", "quay", 100), ("quay", "south", 150), ("south", "north", 200)]
    stored = load_stored("instance-2.json")
    assert stored.instance == trsp.Instance(
        2,
        ["north", "quay", "south"],
        [trsp.Trip("home", "south", "5/2"), trsp.Trip("south", "quay")],
        trsp.Points(points, norm="manhattan"),
        trsp.Graph(loop, directed=True),
    )
    assert stored.ids == {"quay": "17", "south": "0042"}
    assert (stored.geography.crs, stored.geography.positions) == ("EPSG:32632", points)


def test_a_solution_with_a_ride_share_is_still_what_solve_gives():
    assert holds(run("solve instance-2.json -a gc --json").json, read("solution-rides.json"))


def test_a_plan_opens_as_a_solution():
    result = run("audit instance-2.json --solution plan.json --only jr --json")
    assert holds(result.json, {"stops": ["north", "south"], "total_cost": "1575"})


def test_a_plan_is_still_what_plan_gives():
    stored = read("plan.json")
    del stored["assumptions"]
    assert holds(run("plan instance-2.json --json").json, stored)


def test_a_plan_has_its_json_keys_as_attributes(tmp_path):
    plan = trsp.plan("instance-2.json", keep=["north"], add=1)
    assert (plan.stops, plan.kept, plan.total_cost) == (("north", "south"), ("north",), 1575)
    assert (plan.optimal, plan.lower_bound, plan.jr) == (True, 1575, trsp.Verdict(1, None))
    trsp.save_report(plan, tmp_path / "plan.html", title="Harbour")
    assert "Harbour" in (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_a_certificate_with_one_way_rides_opens_whole():
    check = trsp.check("certificate-one-way.json")
    assert (check.valid, check.unreplayed, check.certificate.ratio) == (True, (), trsp.INF)
    rides = [("s1", "s2", 0), ("s1", "s3", 0), ("s3", "s1", 0)]
    assert check.certificate.instance.transit == trsp.Graph(rides, directed=True)


def test_a_replay_with_one_way_rides_opens_whole():
    result = run(f"conform --replay replay-one-way.json --json {replying(stops=[])}")
    assert holds(result.json["failures"], [{"id": "one-way-0", "kind": "invalid-run"}])
    [case] = read("replay-one-way.json")["cases"]
    assert case["instance"]["transit"]["directed"]
    assert holds(requests(), [{"algorithm": "gc", "instance": case["instance"]}])


@pytest.mark.parametrize("name", RIDE_SEARCHES)
def test_a_search_with_rides_resumes_without_running_a_job(name):
    result = run(f"{resuming(name)} --json").json
    assert result["result"] == ("found" if name == "scaled" else "none")
    # The journal writes an infinite length as the number that stands for it in the encoding.
    assert name != "scaled" or ["a1", "b1", "inf"] in result["instance"]["walk"]["edges"]
    journal = f"search-{name}.jsonl"
    assert Path(journal).read_bytes() == (RELEASES["52e41ee"] / "stored" / journal).read_bytes()
