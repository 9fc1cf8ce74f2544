"""The files behind a planner's further questions: prices, groups, zones, streets and a route."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
import shapely

import trsp
from tests.trsp.timetable import feeds

pytestmark = [
    pytest.mark.xdist_group("compiled"),
    pytest.mark.filterwarnings("ignore::trsp.InputWarning"),
]

TRIPS = """from_x,from_y,to_x,to_y,riders,ward
0,0,4000,0,6,10
0,0,4000,0,2,9
0,0,0,2000,3,9
0,2000,0,0,1,
"""
SITES = "name,x,y,Cost (£)\nMill,0,0,£1.5\nQuay,4000,0,4\nLane,3600,0,1\nFort,0,2000,0.75\n"


@pytest.fixture
def plan(cli):
    Path("trips.csv").write_text(TRIPS)
    Path("sites.csv").write_text(SITES, encoding="utf-8")

    def run(line, source="trips.csv --crs plane --transit-scale 0"):
        result = cli(f"plan {source} {line} --json")
        return json.loads(result.stdout) if result.exit_code == 0 else result.stderr

    return run


def layer(name, *features):
    rows = [{"properties": about, "geometry": shape.__geo_interface__} for about, shape in features]
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": rows}))


def test_a_budget_is_spent_at_the_prices_of_the_candidates(plan):
    found = plan("--candidates sites.csv --budget 3.25")
    assert (found["stops"], found["price"], found["budget"]) == (
        ["Mill", "Lane", "Fort"],
        *["13/4"] * 2,
    )
    assert (found["total_cost"], found["format"]) == (str(8 * 400), "trsp-solution/2")
    assert plan("--candidates sites.csv --budget 3.24")["stops"] == ["Mill", "Lane"]


def test_prices_draw_a_warning_without_a_budget_and_are_imported_with_one(plan, cli):
    line = "import trips.csv --crs plane --candidates sites.csv -o in.json"
    assert "'Cost (£)' was not used" in cli(f"{line} --k 2").stderr
    assert "not used" not in cli(f"{line} --budget 4").output.split("sites.csv")[-1]
    assert (trsp.load("in.json").k, trsp.load("in.json").price(["Mill", "Fort"])) == (
        4,
        Fraction(9, 4),
    )


@pytest.mark.parametrize(
    ("sites", "message"),
    [
        (SITES.replace("0.75", ""), "line 5: the price must be a number above 0, not ''"),
        (SITES.replace("0.75", "0"), "line 5: the price must be a number above 0"),
        (SITES + "Fort,0,2000,9\n", "line 6: 'Fort' has two prices"),
        ("name,x,y\nMill,0,0\n", "--budget needs prices"),
        ("name,x,y,price,cost\nMill,0,0,1,2\n", "--column price=price or --column price=cost"),
        ('name,x,y,price\nMill,0,0,"1,500"\n', "--decimal"),
    ],
)
def test_a_price_is_never_guessed(plan, sites, message):
    Path("sites.csv").write_text(sites, encoding="utf-8")
    assert message in plan("--candidates sites.csv --budget 3")


def test_groups_share_the_riders_of_rows_that_are_one_trip(plan):
    Path("today.csv").write_text("name,x,y\nMill,0,0\nFort,0,2000\n")
    Path("theirs.csv").write_text("name,x,y\nMill,0,0\nLane,3600,0\n")
    found = plan("--today today.csv --proposal theirs.csv --group ward")
    (theirs,) = found["proposals"]
    assert (found["k"], theirs["name"], theirs["closed"]) == (2, "theirs", ["Fort"])
    assert [(name, x["gained"], x["lost"]) for name, x in theirs["groups"].items()] == [
        ("9", str(2 * 3600), str(3 * 2000)),
        ("10", str(6 * 3600), "0"),
        ("(empty)", "0", "2000"),
    ]
    assert "did you mean 'ward'?" in plan("--k 2 --group wards")


@pytest.mark.parametrize(
    ("files", "names"),
    [
        ("a/x/p.txt b/x/q.txt", "p q"),
        ("a/x/p.txt a/y/p.txt", "x/p.txt y/p.txt"),
        ("a/x/p.txt b/x/p.txt", "a/x/p.txt b/x/p.txt"),
        ("x/p.txt a/x/p.txt", "x/p.txt a/x/p.txt"),
    ],
)
def test_proposals_whose_files_have_one_name_are_all_compared(plan, files, names):
    for file, stop in zip(map(Path, files.split()), ("Mill", "Fort"), strict=True):
        file.parent.mkdir(parents=True)
        file.write_text(stop)
    found = plan("--candidates sites.csv --proposal " + files.replace(" ", " --proposal "))
    assert [x["name"] for x in found["proposals"]] == names.split()
    assert [x["stops"] for x in found["proposals"]] == [["Mill"], ["Fort"]]


def test_with_no_stops_today_the_budget_is_one_stop(plan):
    Path("today.json").write_text('{"stops": []}')
    found = plan("--today today.json")
    assert (found["k"], found["today"]["stops"]) == (1, [])


def test_groups_follow_a_sample_of_the_trips_on_a_network(plan):
    Path("links.csv").write_text("from,to,length\na,b,5\nb,c,7\n")
    Path("od.csv").write_text("from,to,riders,income\na,c,1,low\na,c,2,high\nb,c,4,low\n")
    for seed in range(4):
        riders = plan(f"--k 2 --group income --sample 2 --seed {seed}", "od.csv links.csv")
        by_group = {name: int(x["riders"]) for name, x in riders["groups"].items()}
        assert sum(by_group.values()) == int(riders["change"]["riders"])
        assert by_group in ({"low": 5}, {"low": 1, "high": 2}, {"low": 4, "high": 2})


def test_a_stop_with_coordinates_joins_an_instance_that_has_them(plan, cli):
    Path("ends.csv").write_text("from_lon,from_lat,to_lon,to_lat\n10,0,10.044916,0\n")
    Path("kept.csv").write_text("name,lon,lat\nHalfway,10.022458,0\n")
    cli("import ends.csv --k 2 -o in.json")
    found = plan("--keep kept.csv --add 1", "in.json")
    assert (found["kept"], found["total_cost"]) == (["Halfway"], "2500")


def test_trips_are_spread_over_their_zones_by_the_seed(folder):
    shapes = {
        "A": shapely.Polygon([(0, 0), (900, 0), (0, 900)]),
        "B": shapely.box(2000, 0, 2500, 500),
    }
    layer("zones.geojson", *(({"id": name}, shape) for name, shape in shapes.items()))
    Path("od.csv").write_text("from,to,riders\nA,A,25\nA,B,74.5\nB,A,0.5\n")

    def imported(**flags):
        return trsp.import_instance("od.csv", "zones.geojson", k=2, crs="plane", **flags)

    assert any("the 25% who travel within a zone cost nothing" in x for x in imported().warnings)
    made = imported(spread=True)
    assert not any("centroid" in x for x in made.warnings)
    assert made.instance == imported(spread=True).instance != imported(spread=True, seed=1).instance
    riders = dict.fromkeys(("AA", "AB", "BA"), 0)
    for trip in made.instance.trips:
        riders[trip.origin[0] + trip.destination[0]] += trip.riders
        for end in (trip.origin, trip.destination):
            assert shapes[end[0]].distance(shapely.Point(made.geography.positions[end])) < 1
    assert riders == {"AA": 25, "AB": 74.5, "BA": 0.5}
    assert len(set(made.geography.positions.values())) > 190


def test_spreading_needs_polygons(plan):
    assert "--spread needs trips between zones" in plan("--k 2 --spread")


def test_a_junction_is_named_by_its_streets_and_keeps_its_number_as_an_id(plan):
    lines = {"High St": [(0, 0), (4000, 0)], "Fort Rd": [(0, 0), (0, 2000)]}
    layer("streets.geojson", *(({"name": x}, shapely.LineString(y)) for x, y in lines.items()))
    Path("kept.json").write_text('["node 1"]')
    found = plan("--streets streets.geojson --candidates nodes --keep kept.json --add 2")
    assert found["stops"] == ["Fort Rd / High St", "High St", "Fort Rd"]


def test_a_routes_stops_are_todays_and_its_termini_stay(plan, cli):
    # Route 7 runs east along a to e, a minute a hop, and back on the other side of the road.
    east = dict(zip("abcde", range(0, 5000, 1000), strict=True))
    feeds.write_stops(east | {x.upper(): at + 40 for x, at in east.items()} | {"z": 3100})
    runs = {"out": "abcde", "short": "bcd", "back": "EDCBA", "other": "bz"}
    feeds.write("trips", "trip_id,route_id", *((x, 9 if x == "other" else 7) for x in runs))
    calls = (
        (trip, i, stop, *[feeds.hms(8 * 3600 + 60 * i)] * 2, 0, 0)
        for trip, stops in runs.items()
        for i, stop in enumerate(stops)
    )
    feeds.write("stop_times", feeds.CALLS, *calls)
    Path("od.csv").write_text("from,to,riders\na,d,5\nD,A,4\nb,d,1\n")
    source = "od.csv --route 7 --walk-speed 3.6"
    found = plan("--transit-matrix feed --k 6 --dwell 10", source)
    assert found["today"]["stops"] == list("abcdeEDCBA")
    assert (found["kept"], found["stops"]) == (list("aeEA"), list("adeEDA"))
    assert found["closed"] == list("bcCB")
    # Nine riders pass two closed stops. One walks back to a, and rides 160 s in place of 120.
    change = {key: int(x) for key, x in found["change"].items()}
    assert (change["gainers"], change["gained"], change["losers"]) == (9, 9 * 20, 1)
    assert change["lost"] == pytest.approx(1000 + 40, abs=2)
    assert plan("--today feed --k 6 --dwell 10", source) == found
    assert "the termini and --keep: 4 stops are more" in plan("--today feed --k 3", source)


@pytest.mark.parametrize("feed", ["--route 7", "--candidates feed"])
def test_a_stop_that_two_files_list_is_one_candidate_and_keeps_its_rides(plan, feed):
    feeds.write_stops({"a": 0, "b": 3000})
    rows = [line.partition(",") for line in Path("stops.csv").read_text().splitlines()[1:]]
    lines = [f"{key},{key} Street,{at}" for key, _, at in rows]
    Path("named.csv").write_text("\n".join(["id,name,lon,lat", *lines]))
    feeds.write("trips", "trip_id,route_id", ("out", 7))
    times = (("out", i, x, *[feeds.hms(8 * 3600 + 60 * i)] * 2, 0, 0) for i, x in enumerate("ab"))
    feeds.write("stop_times", feeds.CALLS, *times)
    source = "od.csv --transit-matrix feed --walk-speed 3.6"
    found = plan(f"{feed} --candidates named.csv --k 2", source)
    assert (found["stops"], found["total_cost"]) == (["a", "b"], "60")


@pytest.mark.parametrize("west", ["10.0001,0", ","], ids=["11 m off", "by name alone"])
@pytest.mark.parametrize("candidates", ["", "--candidates both.csv"])
def test_a_proposal_that_names_a_candidate_means_that_one(plan, west, candidates):
    headings = "start_station_name,from_lon,from_lat,end_station_name,to_lon,to_lat"
    Path("ends.csv").write_text(f"{headings}\nWest,10,0,East,10.04,0\n")
    Path("both.csv").write_text("name,lon,lat\nWest,10,0\nEast,10.04,0\n")
    Path("today.csv").write_text("name\nWest\nEast\n")
    Path("new.csv").write_text(f"name,lon,lat\nWest,{west}\nMid,10.02,0\nEast,10.03,0\n")
    found = plan(f"--today today.csv --proposal new.csv {candidates}", "ends.csv")
    assert (sorted(found["stops"]), found["closed"]) == (["East", "West"], [])
    # The other East is a kilometre away.
    assert set(found["proposals"][0]["stops"]) == {"West", "Mid", "East (2)"}


def test_the_tables_of_plans_are_never_taken_for_data(plan, cli):
    Path("ends.csv").write_text("from_lon,from_lat,to_lon,to_lat,ward\n10,0,10.04,0,a\n")
    Path("today.csv").write_text("name,lon,lat\nWest,10.01,0\nEast,10.03,0\n")
    source = "ends.csv --today today.csv"
    first = plan("--group ward --max-walk 500 --layers out", source)
    assert plan("--proposal out", source)["proposals"][0]["stops"] == first["stops"]
    assert "compares several plans" in plan("--proposal out/plan_stops.csv", source)
    assert plan("--k 2", "out")["total_cost"] == first["total_cost"]
    Path("ends.csv").rename("out/ends.csv")
    assert cli("import out --k 2 -o in.json").stderr.count("trsp wrote it") == 6
