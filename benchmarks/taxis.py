"""Instances from the New York taxi trips in the folder that TRSP_DATA names."""

import csv
import os
import sys
from math import cos, radians
from pathlib import Path
from random import Random

import trsp

METRES_PER_DEGREE = 111_195
LONGITUDE, LATITUDE = -73.98, 40.75


def data_folder() -> Path:
    if "TRSP_DATA" not in os.environ:
        sys.exit("set TRSP_DATA to the folder of public data that docs/speed.md describes")
    return Path(os.environ["TRSP_DATA"])


def _metres(longitude: str, latitude: str) -> tuple[int, int]:
    east = (float(longitude) - LONGITUDE) * cos(radians(LATITUDE))
    north = float(latitude) - LATITUDE
    return round(east * METRES_PER_DEGREE), round(north * METRES_PER_DEGREE)


def taxi_instance(
    trips: int, k: int, *, stops: int | None = None, transit: str = "1/6", seed: int = 0
) -> trsp.Instance:
    """A seeded sample, with Manhattan distances in whole metres.

    Every endpoint is a candidate, unless `stops` of them are drawn. For more trips than the file
    has, its trips are repeated with each endpoint moved by up to 100 m.
    """
    with (data_folder() / "nyc-taxi" / "taxi-train.csv").open(newline="") as file:
        rows = [(_metres(*row[1:3]), _metres(*row[3:5])) for row in csv.reader(file)]
    rng = Random(seed)
    chosen = rng.sample(rows, min(trips, len(rows)))
    points = {f"{'ab'[side]}{i}": ends[side] for i, ends in enumerate(chosen) for side in (0, 1)}
    candidates = rng.sample(list(points), stops) if stops else list(points)
    for i in range(len(chosen), trips):
        for side, (x, y) in zip("ab", chosen[i % len(chosen)], strict=True):
            points[f"{side}{i}"] = x + rng.randint(-100, 100), y + rng.randint(-100, 100)
    journeys = [trsp.Trip(f"a{i}", f"b{i}") for i in range(trips)]
    walk = trsp.Points(points, "manhattan")
    return trsp.Instance(k, candidates, journeys, walk, trsp.Scale(transit))
