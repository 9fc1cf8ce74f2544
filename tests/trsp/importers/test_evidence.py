"""Values and published layouts decide what headings leave open, and a refusal's advice works."""

import random
import re
import shlex
from datetime import timedelta
from pathlib import Path

import pandas as pd
import pytest

import trsp
from tests.trsp.importers.town import FLOWS, NAMED, NAMES, PLACE_ROWS, TEXTS, csv, ends, trips_of
from trsp.files.geography import load_geography
from trsp.importers.resolving import profiles
from trsp.importers.resolving.table_layouts import LAYOUTS, Layout

pytestmark = [
    pytest.mark.usefixtures("town"),
    pytest.mark.filterwarnings("ignore::trsp.InputWarning"),
]

RIDES = "flows.csv places.csv --walk-speed 6 --transit-matrix r.csv --k 2"


def notes(report):
    return " ".join(report["notes"])


def test_the_two_columns_that_hold_ids_are_the_ends(imported, town):
    rows = [("K", 1984, "11", "12"), ("K", 1991, "12", "13"), ("M", 1979, "11", "13")]
    town("dir/t.csv", csv("Płeć,Rocznik,Skąd,Dokąd", rows))
    town("dir/p.csv", TEXTS["places.csv"])
    for line in ("dir/t.csv dir/p.csv", "dir"):
        instance, report = imported(line, "--k", 2)
        assert trips_of(instance) == [("Mill", "Dock", 1), ("Dock", "Fort", 1), ("Mill", "Fort", 1)]
        assert "took 'Skąd' for the origin" in notes(report)


def test_a_foreign_heading_tells_which_end_is_the_origin(imported, town):
    town("t.csv", csv("Destino, Origen, count", [(f"{q}", f" {p}", f" {n}") for p, q, n in FLOWS]))
    assert trips_of(imported("t.csv places.csv --k 2")[0]) == NAMED


def test_a_total_of_coordinates_is_no_place(imported, town):
    town("p.csv", TEXTS["places.csv"] + "Total,,19.8,80.1\n15,Total,9.9,48.42\n")
    instance, report = imported("flows.csv p.csv --k 2")
    assert (instance.stops, report["skipped_rows"][0]["line"]) == ((*NAMES, "Total"), 6)


@pytest.mark.parametrize("cells", [("2030-01-01", "9:00"), ("early", "late")])
def test_values_overrule_the_headings_of_ends(imported, town, cells):
    town("t.csv", csv("start,end,to,from,count", [(*cells, q, p, n) for p, q, n in FLOWS]))
    assert trips_of(imported("t.csv places.csv --k 2")[0]) == NAMED


def test_a_doubt_about_ids_does_not_matter_beside_coordinates(imported, town):
    rows = [("a", "b", *ends(p, q)) for p, q, _ in FLOWS]
    town("t.csv", csv("start,Start,start_lon,start_lat,end_lon,end_lat", rows))
    assert imported("t.csv --k 2")[0].stops == ("p1", "p2", "p3", "p4")


def test_census_blocks_join_to_their_crosswalk(imported, town):
    town("od.csv", csv("w_geocode,h_geocode,S000,SA01", [(q, p, n, 1) for p, q, n in FLOWS]))
    rows = [(key, 7, y, x) for key, _, x, y in PLACE_ROWS]
    town("x.csv", csv("tabblk2010,st,blklatdd,blklondd", rows))
    instance, report = imported("od.csv x.csv --k 2")
    assert (trips_of(instance), report["centre"]) == (FLOWS, [9.91, 48.41])


def test_a_layout_is_one_record(imported, town, monkeypatch):
    layout = Layout("made up", "p q", {"origin": "q", "destination": "p", "weight": "r"})
    monkeypatch.setattr(profiles, "LAYOUTS", (layout, *LAYOUTS))
    town("t.csv", csv("p,q,r", [(q, p, n) for p, q, n in FLOWS]))
    instance, report = imported("t.csv places.csv --k 2")
    assert (trips_of(instance), report["notes"]) == (NAMED, [])


def test_coordinates_are_found_under_foreign_headings(imported, town):
    town("p.csv", csv("nr,nombre,latitud,longitud", [(i, n, y, x) for i, n, x, y in PLACE_ROWS]))
    assert imported("flows.csv p.csv --k 2")[0] == imported("flows.csv places.csv --k 2")[0]


@pytest.mark.parametrize(
    "header",
    [
        "long_parada_destino,lat_parada_destino,long_parada_origen,lat_parada_origen",
        "ziel_laengengrad,ziel_breitengrad,laengengrad,breitengrad",
        "longitude_arrivée,latitude_arrivée,longitude_départ,latitude_départ",
    ],
)
def test_the_coordinates_of_trips_are_found_under_foreign_headings(imported, refused, town, header):
    rows = [(*ends(q, p), n) for p, q, n in FLOWS]
    town("t.csv", csv(f"{header},Anzahl", rows))
    assert "--weight Anzahl or --weight none" in refused("t.csv")
    expected = imported("ends.csv --k 2")[0]
    assert imported("t.csv --k 2 --weight Anzahl")[0] == expected
    for month, part in (("jan", rows[:2]), ("feb", rows[2:])):
        town(f"{month}.csv", csv(f"{header},Anzahl", part))
    assert imported("jan.csv feb.csv --k 2 --weight Anzahl")[0] == expected


def test_foreign_coordinates_that_tell_no_direction_are_not_guessed(refused, town):
    town("t.csv", csv("longitud_a,latitud_a,longitud_b,latitud_b", [ends("11", "12")]))
    assert "--origin and --destination" in refused("t.csv")


def test_listed_places_come_before_foreign_coordinates(imported, town):
    header = "origen,destino,longitud_origen,latitud_origen,longitud_destino,latitud_destino,count"
    town("t.csv", csv(header, [(p, q, *ends(p, q), n) for p, q, n in FLOWS]))
    assert trips_of(imported("t.csv places.csv --k 2")[0]) == NAMED


@pytest.mark.parametrize("above", ["# Stand: 2030\n# Quelle: Amt\n", ""])
def test_a_stray_word_does_not_outweigh_unknown_headings(imported, town, above):
    town("t.csv", above + csv("Von,Nach,count,Linie", [(*row, "Bus No 7") for row in FLOWS]))
    assert trips_of(imported("t.csv places.csv --k 2")[0]) == NAMED


def test_columns_by_number_draw_the_warning_of_uncounted_riders(imported, town):
    town("t.csv", "".join(f"2030-01-01,{p},{q},{n}\n" for p, q, n in FLOWS))
    line = "t.csv places.csv --k 2 --origin 2 --destination 3"
    assert "columns of numbers ('4') counts them" in notes(imported(line)[1])
    for weight, riders in (("4", 100), ("none", 4)):
        instance, report = imported(line, "--weight", weight)
        assert (instance.riders, report["notes"]) == (riders, [])


LOADED = "from,to,length,flow\n11,12,500,777\n12,13,400,888\n13,14,300,999\n"


@pytest.mark.parametrize("nodes", ["", "places.csv"])
@pytest.mark.parametrize("trips", ["t.csv --weight Anzahl", "u.csv", "matrix.csv"])
def test_links_with_flows_are_no_trips_beside_trips_of_unknown_headings(
    imported, town, trips, nodes
):
    town("l.csv", LOADED)
    town("t.csv", csv("Von,Nach,Anzahl", FLOWS))
    town("u.csv", csv("Von,Nach", [(p, q) for p, q, n in FLOWS for _ in range(n)]))
    instance, report = imported(f"l.csv {nodes} {trips} --k 2")
    assert (trips_of(instance), instance.walk("11", "14")) == (FLOWS, 1200)
    assert "its rows were read as links" in notes(report)


def test_in_a_folder_links_with_flows_draw_a_question(imported, refused, town):
    town("d/l.csv", LOADED)
    town("d/p.csv", TEXTS["places.csv"])
    town("d/t.csv", csv("Von,Nach,count", FLOWS))
    assert "--column cost=length or --weight flow" in refused("d")
    assert trips_of(imported("d --k 2 --column cost=length")[0]) == FLOWS
    assert imported("d --k 2 --weight flow")[0].riders == 777 + 888 + 999
    town("d/l.csv", LOADED.replace("flow", "trips"))
    assert imported("d --k 2")[0].riders == 777 + 888 + 999


@pytest.mark.parametrize(
    "header", ["origin,destination,distance,trips", "from,to,time,trips", "orig,dest,time,flow"]
)
def test_a_heading_that_speaks_of_trips_adds_them_to_a_matrix(imported, town, header):
    town("t.csv", f"{header}\n11,12,500,777\n")
    assert imported("t.csv matrix.csv places.csv --k 2")[0].riders == 877


@pytest.mark.parametrize("key", ["zone_id", "clave"])
def test_places_are_no_trips_though_a_second_column_fits_their_ids(imported, refused, town, key):
    town("t.csv", "from,to,time\n11,12,5\n12,13,4\n13,14,3\n")
    town(
        "p.csv", csv(f"{key},docks,longitud,latitud", [(i, 12, x, y) for i, _, x, y in PLACE_ROWS])
    )
    assert "If the links are trips" in refused("t.csv p.csv")
    instance = imported("t.csv p.csv --k 2 --weight none")[0]
    assert trips_of(instance) == [("11", "12", 1), ("12", "13", 1), ("13", "14", 1)]


def test_foreign_places_do_not_make_links_of_trips_with_a_length(imported, town):
    town("l.csv", LOADED)
    town("p.csv", csv("Nr,Plätze,Länge,Breite", [(i, 12, x, y) for i, _, x, y in PLACE_ROWS]))
    assert imported("l.csv p.csv --k 2")[0].riders == 777 + 888 + 999


@pytest.mark.parametrize("form", ["({y}, {x})", "[{y},{x}]", "{y}; {x}"])
def test_a_bracketed_point_has_its_latitude_first(imported, town, form):
    at = {key: '"' + form.format(x=x, y=y) + '"' for key, _, x, y in PLACE_ROWS}
    town("t.csv", csv("origin,destination,riders", [(at[p], at[q], n) for p, q, n in FLOWS]))
    instance, report = imported("t.csv --k 2")
    assert instance == imported("ends.csv --k 2")[0]
    assert "took the latitude first" in notes(report)
    assert imported("t.csv --k 2 --swap-axes")[1]["centre"][0] > 48


@pytest.mark.parametrize(
    "text",
    [
        "from,to,time\n11,12,0:06:00\n",
        "from,to,minutes\n11,12,0 days 00:06:00\n",
        ",11,12\n11,0:00:00,00:06:00.0\n12,0:06:00,0:00:00\n",
    ],
)
@pytest.mark.parametrize("flags", ["", "--transit-unit minutes"])
def test_a_duration_carries_its_unit(imported, town, text, flags):
    town("r.csv", text)
    assert imported(f"{RIDES} {flags}")[0].ride("Mill", "Dock") == 600


def test_the_unit_chooses_between_a_time_and_a_distance(imported, town):
    town("r.csv", "from,to,total_time,distance\n11,12,6,2500\n")
    assert imported(f"{RIDES} --transit-unit minutes")[0].ride("Mill", "Dock") == 600
    assert imported(f"{RIDES} --transit-unit metres")[0].ride("Mill", "Dock") == 2500
    report = imported("flows.csv places.csv --transit-matrix r.csv --k 2")[1]
    assert "used the column 'distance', not 'total_time'" in notes(report)


@pytest.mark.parametrize("headings", ["Kennung,name", "id,Bezirk", "Kennung,Bezirk"])
def test_rides_go_by_id_where_trips_go_by_name(imported, town, headings):
    town("t.csv", csv("from,to,riders", NAMED))
    town("p.csv", csv(f"{headings},lon,lat", PLACE_ROWS))
    town("r.csv", "minutes,11,12\n11,0,6\n12,6,0\n")
    instance, _ = imported("t.csv p.csv --walk-speed 6 --transit-matrix r.csv --k 2")
    assert (instance.stops, instance.ride("Mill", "Dock")) == (NAMES, 600)


def test_parquet_keeps_long_ids_durations_and_the_side_of_a_matrix(imported, town):
    tract = {key: 17031839100 + 100 * int(key) for key, *_ in PLACE_ROWS}
    town("p.csv", csv("id,name,lon,lat", [(tract[key], *rest) for key, *rest in PLACE_ROWS]))
    rows = [(float(tract[p]), float(tract[q]), n) for p, q, n in FLOWS]
    pd.DataFrame(rows, columns=["origin", "dest", "trips"]).to_parquet("t.parquet")
    pd.DataFrame({"from": ["Mill"], "to": ["Dock"], "time": [timedelta(minutes=6)]}).to_parquet("r")
    instance, _ = imported("t.parquet p.csv --k 2 --walk-speed 6 --transit-matrix r")
    assert (trips_of(instance), instance.ride("Mill", "Dock")) == (NAMED, 600)
    matrix = pd.read_csv("matrix.csv", index_col=0)
    for side in (list(matrix.columns), pd.RangeIndex(11, 15, name="zone")):
        matrix.set_axis(side).to_parquet("m.parquet")
        assert trips_of(imported("m.parquet places.csv --k 2")[0]) == NAMED


def test_a_remark_beside_a_table_shifts_no_cell(imported, town):
    town("t.csv", "origin,dest,count,,\n11,12,70,,checked\n12,13,2,5,\n")
    instance, report = imported("t.csv places.csv --k 2")
    assert (trips_of(instance), report["skipped"]) == (NAMED[:1], 1)


@pytest.fixture
def gmns(town):
    """Nodes a kilometre apart on a line. Zone 1 has three of them, and a motorway passes all."""
    nodes = [
        (i, 1 + i // 4, "Centroid" * (i == 1), 400_000 + 1000 * i, 300_000) for i in range(1, 5)
    ]
    links = [(1, 2, 1, '"bike, walk"'), (2, 3, 1, ""), (3, 4, 1, "slow"), (1, 4, 2.9, "auto")]
    town("net/node.csv", csv("node_id,zone_id,node_type,x_coord,y_coord", nodes))
    town("net/link.csv", csv("from_node_id,to_node_id,length,allowed_uses", links))
    town("net/demand.csv", "o_zone_id,d_zone_id,volume\n1,2,10\n")
    town("net/use_group.csv", 'use_group,uses\nslow,"soft, bike"\nsoft,walk\n')
    town("net/movement.csv", csv("mvmt_id,node_id", [(i, 1 + i % 4) for i in range(9)]))
    town("net/config.csv", "dataset_name,long_length,crs\nline,km,27700\n")


def test_gmns_gives_centroids_uses_units_and_a_map(imported, town, gmns):
    town("r.csv", "from,to,minutes\n1,4,6\n")
    instance, report = imported("net --k 2 --transit-matrix r.csv")
    assert (trips_of(instance), instance.walk("1", "4")) == ([("1", "4", 10)], 3)
    assert (report["unit"], instance.ride("1", "4")) == ("kilometres", 0.5)
    assert load_geography("out.json").lon_lat("1") == pytest.approx((-1.99, 52.6), abs=0.01)
    assert imported("net --k 2 --column uses=none")[0].walk("1", "4") == trsp.number("2.9")


def test_a_footer_is_no_node_and_unread_coordinates_are_named(imported, town):
    town("n.csv", TEXTS["places.csv"].replace("9.93", "(9.93)") + "Total,,30,190\n-----\n")
    instance, report = imported("n.csv links.csv flows.csv --k 2")
    assert (instance.stops, report["skipped"]) == (("11", "12", "13", "14"), 2)
    assert "maps leave out 1 node whose" in notes(report)


def test_gmns_settings_that_cannot_hold_are_named(imported, town, gmns):
    town("net/config.csv", "dataset_name,long_length,crs\nline,meter,27700\n")
    town("net/link.csv", "from_node_id,to_node_id,length,allowed_uses\n1,4,3,auto\n")
    instance, report = imported("net --k 2")
    assert (report["unit"], instance.walk("1", "4")) == (None, 3)
    assert "cannot be metres" in notes(report)
    assert "no link allows walking" in notes(report)


@pytest.mark.parametrize("sources", [("flows.csv", "zones.geojson"), ("ends.csv",)])
def test_nothing_that_we_write_is_read_beside_its_sources(imported, cli, town, folder, sources):
    for name in sources:
        town(f"e/{name}", TEXTS[name])
    expected = imported("e --k 2 --transit-speed 20")[0]
    cli("import", "e", "--k", 2, "-o", "e/instance.json")
    flags = ["--csv", "e/a.csv", "--geojson", "e/b.geojson", "--layers", "e", "--json"]
    town("e/c.txt", cli("plan", "e", "--k", 2, *flags).stdout)
    town("e/d.json", cli("audit", "out.json", "--solution", "e/a.csv", "--json").stdout)
    town("e/f.json", cli("import", "e", "--k", 2, "-o", "out.json", "--json").stdout)
    town("e/g.csv", "format,part,audit,riders,k,algorithm\ntrsp-study/1,jr,jr,4,2,no\n")
    town(
        "e/h.txt",
        "JR: 2\n trip from to riders cost now then saves gain\n 0 Old Mill Dock 7 9 3 6 3\n",
    )
    assert len(list((folder / "e").iterdir())) == len(sources) + 12
    for line in (["e"], sorted((folder / "e").iterdir())):
        instance, report = imported(
            "--k 2 --transit-speed 20", *[x for x in line if Path(x).stem not in "df"]
        )
        assert instance == expected
        assert "a.csv: passed over, as trsp wrote it" in notes(report)
    for alone in ("e/trips.csv", "e/b.geojson"):
        assert imported(alone, "--k", 2)[0].riders == 100


def scrambled(rng):
    """Tables of trips and places under nonsense headings, the right flags, and the right trips."""
    count = rng.randint(4, 12)
    ids = rng.choice([range(1, count + 1), rng.sample(range(1, 60), count), "ABCDEFGHJKLM"[:count]])
    pairs = [rng.sample(list(ids), 2) for _ in range(rng.randint(3, 20))]
    trips = {"origin": [p for p, _ in pairs], "destination": [q for _, q in pairs]}
    if rng.random() < 0.6:
        trips["weight"] = [rng.randint(1, rng.choice([9, 500])) for _ in pairs]
    extras = {
        "serial": range(1, len(pairs) + 1),
        "sex": [rng.choice("MF") for _ in pairs],
        "fare": [round(rng.uniform(1, 9), 2) for _ in pairs],
        "born": [rng.randint(1950, 2005) for _ in pairs],
    }
    trips |= {x: extras[x] for x in rng.sample(list(extras), rng.randint(0, 3))}
    places = {"id": ids, "docks": [rng.randint(4, 30) for _ in ids]}
    places |= {
        x: [round(at + rng.random() / 20, 4) for _ in ids] for x, at in (("x", 9), ("y", 48))
    }
    texts, titles = [], {}
    for table, renamed in ((trips, True), (places, rng.random() < 0.5)):
        roles, stem = rng.sample(list(table), len(table)), rng.choice(["zq", "kw"])
        titles |= {x: f"{stem}{i}" if renamed else x for i, x in enumerate(roles)}
        rows = zip(*map(table.get, roles), strict=True)
        texts.append(csv(",".join(titles[x] for x in roles), rows))
    right = {f"--{x} {titles.get(x, 'none')}" for x in ("origin", "destination", "weight")}
    right |= {f"--column {x}={titles[x]}" for x in ("id", "x", "y")}
    riders = {}
    for pair, weight in zip(pairs, trips.get("weight", [1] * len(pairs)), strict=True):
        key = frozenset(map(str, pair))
        riders[key] = riders.get(key, 0) + weight
    return texts, right, riders


@pytest.mark.parametrize("seed", range(60))
def test_nonsense_headings_import_right_or_ask_what_helps(cli, town, seed):
    """A user who knows the tables gives the right value to each flag that a refusal names."""
    texts, right, riders = scrambled(random.Random(seed))
    for name, text in zip(("t.csv", "p.csv"), texts, strict=True):
        town(name, text)
    line, refusals = "import t.csv p.csv --k 2 -o out.json", []
    while (result := cli(*shlex.split(line))).exit_code:
        assert result.stderr not in refusals
        assert re.search(r"[tp]\.csv", result.stderr)
        refusals.append(result.stderr)
        named = re.findall(r"--column \w+=|--(?:origin|destination|weight) ", result.stderr)
        line += "".join(f" {x}" for x in sorted(right) if x.startswith(tuple(named)))
    found = {}
    for p, q, weight in trips_of(trsp.load("out.json")):
        found[frozenset((p, q))] = found.get(frozenset((p, q)), 0) + weight
    assert found == riders
    assert load_geography("out.json").lon_lat(p) == pytest.approx((9, 48), abs=0.1)


DOUBTS = {
    "two weights": ("from,to,am trips,pm trips\n11,12,1,2\n", "t.csv places.csv"),
    "a loose flag": ("from,to,n (a),n (b)\n11,12,1,2\n", "t.csv places.csv --column weight=n"),
    "two origins": ("from,From,to\n11,13,12\n", "t.csv places.csv"),
    "three ends": ("a,b,c\n11,12,13\n12,13,11\n14,11,12\n", "t.csv places.csv"),
    "a count": ("a,b,c\n11,12,70\n12,13,20\n", "t.csv places.csv"),
    "months": ("from,to,Fahrgäste\n11,12,5\n", "t.csv flows.csv places.csv"),
    "riders": ("card,from,to,count\nann,11,12,5\n", "t.csv places.csv --rider-column card"),
    "axes": (csv("id,name,a,b", PLACE_ROWS), "flows.csv t.csv"),
    "axes beside coordinates": (csv("id,name,a,b", PLACE_ROWS), "ends.csv t.csv"),
    "few ids": (
        "a,lon,lat\n11,9.9,48.4\n12,9.8,48.4\n12,9.7,48.4\n12,9.7,48.4\n",
        "flows.csv t.csv",
    ),
    "two costs": (
        "from,to,bus mins,tram mins\n11,12,6,7\n",
        "ends.csv --transit-matrix t.csv --candidates places.csv",
    ),
    "a unit": ("from,to,time\n11,12,6\n", "flows.csv places.csv --transit-matrix t.csv"),
    "links or trips": ("from,to,time,trips\n11,12,6,7\n", "t.csv u.csv"),
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_no_answer_that_a_refusal_offers_meets_it_again_and_some_lead_to_an_import(
    cli, town, doubt
):
    town("t.csv", DOUBTS[doubt][0])
    town("u.csv", "from,to,length,flow\n11,12,6,7\n")

    def leads_to_an_import(line, refusals):
        result = cli("import", *shlex.split(line), "--k", 2, "-o", "out.json")
        if result.exit_code == 0:
            return bool(refusals)
        said = " ".join(result.stderr.split())
        assert said not in refusals
        assert "t.csv" in said
        answers = [x for xs in re.split(r" with (?=--)", said)[1:2] for x in xs.split(" or ")]
        ends = [leads_to_an_import(f"{line} {x}", [*refusals, said]) for x in answers]
        return any(ends)

    assert leads_to_an_import(DOUBTS[doubt][1], [])
