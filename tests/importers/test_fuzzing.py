"""A damaged file gives an instance that can be saved, or an `InputError`."""

import os
import random
import re
from contextlib import suppress

import pytest

from reference.errors import InputError
from trsp.files.geography import load_geography
from trsp.files.instances import save
from trsp.importers.pipeline import import_sources
from trsp.importers.settings import Settings

ROUNDS = 70
TOKENS = [
    *b"0 -1 1e999 -1e308 1e308 1e-999 nan inf 1,5 1.234 181 null [] {} true Origin".split(),
    *(bytes([byte]) for byte in b"\0\xff\n\r\t\"';,:<>~ "),
    *(b"", b"9" * 30, b"9" * 5000, "²".encode(), "٣".encode()),
]
TNTP = ["a_net.tntp", "a_trips.tntp", "a_node.tntp"]
CASES = {
    "trips.csv": (["trips.csv"], {}),
    "trips.xlsx": (["trips.xlsx"], {}),
    "bare.csv": (["bare.csv"], {"origin": ("2", "3"), "destination": ("4", "5"), "weight": "1"}),
    **{x: (["trips.csv"], {"candidates": x}) for x in ("stops.txt", "feed.zip", "stops.geojson")},
    "streets.graphml": (["trips.csv"], {"streets": "streets.graphml"}),
    "rides.csv": (["trips.csv"], {"transit_matrix": "rides.csv"}),
    **dict.fromkeys(TNTP, (TNTP, {})),
    "pmed.txt": (["pmed.txt"], {}),
    "paper/agents_routes.csv": (["paper"], {}),
    "paper/unique_points_with_id.csv": (["paper"], {}),
    "paper/matrix_auto_sec.npz": (["paper"], {}),
}


def damage(data, rng):
    parts = re.split(rb"([^\w.-])", data)
    for _ in range(rng.randint(1, 3)):
        i = rng.randrange(len(parts))
        match rng.randrange(8):
            case 0:
                parts = parts[: i + 1]
            case 1:
                parts[i] = rng.choice(parts)
            case 2:
                parts[i] += rng.choice(TOKENS)
            case _:
                parts[i - i % 2] = rng.choice(TOKENS)
    return b"".join(parts)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("file", CASES)
def test_a_damaged_source_gives_no_traceback(folder, file):
    (sources, flags), clean, rng = CASES[file], (folder / file).read_bytes(), random.Random(file)
    for _ in range(ROUNDS):
        (folder / file).write_bytes(damage(clean, rng))
        with suppress(InputError):
            made = import_sources(sources, Settings(k=2, **flags))
            save(made.instance, os.devnull, geography=made.geography)


def test_a_damaged_geography_gives_no_traceback(folder, imported):
    imported("trips.csv --k 2 --streets streets.graphml")
    clean, rng = (folder / "out.json").read_bytes(), random.Random(0)
    for _ in range(3 * ROUNDS):
        (folder / "out.json").write_bytes(damage(clean, rng))
        with suppress(InputError):
            if geography := load_geography("out.json"):
                geography.lon_lat("Park")
