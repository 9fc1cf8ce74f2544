"""One town gives one instance, in whichever shape its files come."""

import bz2
import json
import lzma
import os
import sys
from itertools import combinations

import pandas as pd
import pytest
import shapely
from pyproj import Geod

import trsp
from tests.trsp.importers.town import (
    FLOWS,
    IDS,
    LINKS,
    NAMED,
    NAMES,
    PLACES,
    TEXTS,
    archive,
    collection,
    csv,
    square,
    trips_of,
)
from trsp.files.instances import load_stored
from trsp.importers.decoding import archives

pytestmark = [
    pytest.mark.usefixtures("town"),
    pytest.mark.filterwarnings("ignore::trsp.InputWarning"),
]

PLACE_FILES = ["places.csv", "points.geojson", "zones.geojson", "gbfs.json", "gtfs", "gtfs.zip"]
PLACE_FILES += ["zones.gpkg", "zones.shp", "shapes.zip", "points.parquet"]


def geodesic(p, q):
    return Geod(ellps="WGS84").inv(*PLACES[IDS[p]][1:], *PLACES[IDS[q]][1:])[2]


@pytest.mark.parametrize(
    "line",
    [
        *(f"flows.csv {file}" for file in PLACE_FILES),
        "flows.csv --candidates places.csv",
        "gtfs.zip matrix.csv",
        "matrix.csv --candidates zones.geojson",
        "matrix.xlsx places.csv",
    ],
)
def test_trips_by_id_join_to_places_of_any_format(imported, line):
    instance, report = imported(line, "--k", 2)
    assert (instance.stops, trips_of(instance), report["skipped"]) == (NAMES, NAMED, 0)
    assert load_stored("out.json").ids == IDS
    for p, q in combinations(NAMES, 2):
        assert instance.walk(p, q) == pytest.approx(geodesic(p, q), abs=2.5)


@pytest.mark.parametrize(
    "file", ["wkt.csv", "lines.geojson", "ends.csv.gz", "ends.zip", "ends.parquet"]
)
def test_trips_with_positions_of_any_format_are_those_of_the_table(imported, folder, file):
    assert imported(file, "--k", 2)[0] == imported("ends.csv --k 2")[0]
    assert json.loads((folder / "out.json").read_text())["format"] == "trsp-instance/1"


@pytest.mark.parametrize("module", [bz2, lzma])
def test_a_stream_unpacks_up_to_the_limit(imported, refused, folder, monkeypatch, module):
    (folder / "packed").write_bytes(module.compress(TEXTS["ends.csv"].encode()))
    assert imported("packed --k 2")[0].riders == 100
    monkeypatch.setattr(archives, "MAX_FILE_BYTES", 100)
    assert "unpacked, it is past the limit" in refused("packed")
    assert "unpacked, it is past the limit" in refused("ends.csv.gz")


@pytest.mark.parametrize(
    "line", ["gmns", "network.xlsx", "places.csv links.csv matrix.csv", "links.csv flows.csv"]
)
def test_a_network_comes_in_any_shape(imported, line):
    instance, _ = imported(line, "--k", 2)
    assert (instance.stops, trips_of(instance)) == (tuple(PLACES), FLOWS)
    assert [instance.walk(p, q) for p, q, _ in LINKS] == [x for _, _, x in LINKS]


@pytest.mark.parametrize(
    "text", ["id\n13\n11.0\n99\n", "13\n11\n", "lat,lon\n48.43,9.915\n48.4,9.9\n"]
)
def test_a_network_has_its_own_list_of_candidates(imported, town, text):
    town("sites.csv", text)
    assert imported("gmns --k 2 --candidates sites.csv")[0].stops == ("11", "13")


def test_the_roles_of_a_network_can_be_named(imported, refused, town):
    town("k.csv", csv("von,nach,Weg,Zeit", [(p, q, 1, x) for p, q, x in LINKS]))
    town("n.csv", csv("Q,Z,früh,spät", [(p, q, n, 1) for p, q, n in FLOWS]))
    line = "k.csv n.csv --origin Q --destination Z --weight früh --column from=von --column to=nach"
    instance, _ = imported(line, "--column", "cost=Zeit", "--k", 2)
    assert (trips_of(instance), instance.walk("11", "12")) == (FLOWS, 25)
    assert "no table has a column 'Nme'" in refused("gmns --column name=Nme")
    assert "did you mean 'cost'?" in refused("gmns --column cots=length")


def test_links_are_not_taken_for_trips(imported, refused):
    assert "If the links are trips, give --weight COLUMN" in refused("places.csv links.csv")
    assert imported("places.csv links.csv --weight none --k 2")[0].riders == 4
    assert "give them with --streets" in refused("flows.csv places.csv roads.geojson")


def test_streets_are_read_once_and_so_may_come_from_a_pipe(imported, town, folder):
    line = "flows.csv places.csv --k 2 --streets"
    reading, writing = os.pipe()
    os.write(writing, (folder / "roads.geojson").read_bytes())
    os.close(writing)
    with open(reading):
        assert imported(line, f"/dev/fd/{reading}")[0] == imported(line, "roads.geojson")[0]


def test_lines_are_streets_that_meet_at_shared_vertices(imported, town):
    line = "flows.csv places.csv --k 2 --streets roads.geojson"
    ways = ("Mill", "Dock", "Fort"), ("Mill", "Spa", "Fort")
    shortest = min(geodesic(a, b) + geodesic(b, c) for a, b, c in ways)
    assert imported(line)[0].walk("Mill", "Fort") == pytest.approx(shortest, abs=2)
    # The lines from Mill to Fort and from Dock to Spa cross on a bridge.
    path = shapely.LineString([PLACES[x][1:] for x in ("11", "13", "12", "14")])
    town("roads.geojson", collection([({}, path), ({}, shapely.Point(9.9, 48.4))]))
    instance, report = imported(line)
    whole = geodesic("Mill", "Fort") + geodesic("Fort", "Dock") + geodesic("Dock", "Spa")
    assert instance.walk("Mill", "Spa") == pytest.approx(whole, abs=2)
    assert "left out 1 rows that are no lines: line 2" in " ".join(report["notes"])


@pytest.mark.parametrize(
    "crs",
    [
        "{'init': 'epsg:4326'}",
        "+init=epsg:4326",
        "{'proj': 'longlat', 'datum': 'WGS84', 'no_defs': True}",
    ],
)
def test_graphml_of_early_osmnx_is_read(imported, folder, crs):
    line = "trips.csv --k 2 --streets streets.graphml"
    key = '<key id="c" for="graph" attr.name="crs" attr.type="string"/>'
    plain, text = imported(line)[0], (folder / "streets.graphml").read_text()
    text = text.replace("<graph ", f"{key}<graph ")
    (folder / "streets.graphml").write_text(
        text.replace("</graph>", f'<data key="c">{crs}</data></graph>')
    )
    assert imported(line)[0] == plain


def test_a_folder_is_its_months_once_each(imported, refused, town, folder):
    header, *rows = TEXTS["flows.csv"].splitlines(keepends=True)
    months = {"2030-01.csv": header + rows[0], "2030-02.csv": header + "".join(rows[1:])}
    others = {
        "README.txt": "origin,dest,count\nare,the,columns\n",
        "zones.geojson": TEXTS["zones.geojson"],
    }
    for name, text in (months | others | {"copy.csv": months["2030-01.csv"]}).items():
        town(f"year/{name}", text)
    archive("year.zip", months | others)
    archive("year/download.zip", months)
    for source in ("year", "year.zip"):
        instance, report = imported(source, "--k", 2)
        assert trips_of(instance) == NAMED
        assert "README.txt: passed over" in " ".join(report["notes"])
    town("year/2030-03.csv", "Anfang,Ende\n11,12\n")
    assert "2030-03.csv: found no header of trips" in refused("year")


def test_a_workbook_gives_one_matrix(imported):
    assert "read the sheet 'Weekday' of 2" in " ".join(
        imported("matrix.xlsx gtfs --k 2")[1]["notes"]
    )
    assert trips_of(imported("matrix.xlsx gtfs --k 2 --sheet sunday")[0]) == NAMED[:2]


def test_a_matrix_may_lack_its_corner_or_have_places_that_are_not_listed(imported, refused, town):
    town("r.csv", TEXTS["matrix.csv"][1:])
    assert trips_of(imported("r.csv places.csv --k 2")[0]) == NAMED
    town("r.csv", "zone,77,11,12\n77,0,0,30\n11,0,-,70\n12,,0,0\n")
    instance, report = imported("r.csv places.csv --k 2")
    assert (trips_of(instance), report["lost_riders"]) == (NAMED[:1], 30)
    town("r.csv", ",A,B\nA,0,1\nB,1,0\n")
    assert "this is a matrix, but 'A', 'B' are no ids or names" in refused("r.csv places.csv")


@pytest.mark.parametrize(
    ("start", "message"),
    [
        (b"\x89HDF\r\n\x1a\n\0", "OMX or other HDF5: export the matrix as CSV"),
        (b"PAR1\0\xd8PAR1", "cannot read it as Parquet"),
        (b"SQLite format 3\0\xd8", "cannot read it as a GeoPackage"),
        (b"\0\0\x27\x0a\0", "a shapefile needs its .shx and .dbf"),
        (b"\xd0\xcf\x11\xe0\xa1", "old format xls: save it as xlsx"),
        (b"<?xml version='1.0'?><kml/>", "KML, GPX or OSM: export it as GeoJSON"),
        (b'// stops\n{"features": []}', "JSON has no comments"),
        (b'```json\r\n{"features": []}\r\n```', "line 1, column 1: not valid JSON"),
        (b'{"type": "Topology", "arcs": []}', "TopoJSON: export it as GeoJSON"),
    ],
)
@pytest.mark.parametrize("line", ["odd", "ends.csv --candidates odd"])
def test_a_format_that_is_not_read_is_named(refused, folder, start, message, line):
    (folder / "odd").write_bytes(start)
    assert message in refused(line)


@pytest.mark.parametrize(
    ("module", "line"), [("pyarrow", "ends.parquet"), ("pyogrio", "flows.csv zones.shp")]
)
def test_a_missing_library_names_its_extra(refused, monkeypatch, module, line):
    monkeypatch.setitem(sys.modules, module, None)
    assert 'pip install ".[formats]"' in refused(line)


def test_python_imports_paths_and_frames_alike(imported, folder):
    expected, _ = imported("flows.csv places.csv --k 2 --transit-matrix times.csv")
    flows, places, times = map(pd.read_csv, ("flows.csv", "places.csv", "times.csv"))
    matrix = flows.pivot_table("count", "origin", "dest")
    for sources in [
        (folder / "flows.csv", "places.csv"),
        (flows, places.set_index("id")),
        (matrix, places),
    ]:
        made = trsp.import_instance(*sources, k=2, transit_matrix=times)
        assert (made.instance, made.ids) == (expected, IDS)
    made.save("saved.json")
    assert (folder / "saved.json").read_bytes() == (folder / "out.json").read_bytes()


def test_python_warns_of_lost_riders_and_refuses_other_things():
    flows = pd.DataFrame({"origin": [11, None], "dest": [12, 13], "riders": [0.1, 0.3]})
    with pytest.warns(trsp.InputWarning, match=r"frame 1: skipped 1 row .* 0\.3 riders \(75%\)"):
        made = trsp.import_instance(flows, "places.csv", k=2)
    assert trips_of(made.instance) == [("Mill", "Dock", trsp.number("1/10"))]
    with pytest.raises(trsp.InputError, match="a path or a pandas DataFrame, not a dict"):
        trsp.import_instance({}, k=2)


def test_of_the_polygons_of_one_zone_the_largest_counts(imported, town):
    parts = [({"id": "11"}, square(9.8, 48.3, 0.0001))]
    parts += [({"id": key}, square(x, y)) for key, (_, x, y) in PLACES.items()]
    town("parts.geojson", collection(parts))
    instance, _ = imported("flows.csv parts.geojson --k 2")
    assert instance.stops == tuple(PLACES)
    assert instance.walk("11", "12") == pytest.approx(geodesic("Mill", "Dock"), abs=2.5)
