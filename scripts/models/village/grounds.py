"""Where the paths run, the fences stand and the bushes grow, given the houses of the scene."""

import math
import tomllib
from itertools import pairwise
from pathlib import Path

import numpy as np
from kit.instances import Place
from kit.mesh import Mesh
from kit.vectors import Array, vector

from .flagstones import STRIDE
from .yards import FENCE_LENGTH

# Corners, as x and z: the shore lane, the high street, the north and south lanes, and the way to the wharf.
LANES = (
    ((-4, -53), (7, -38), (11, -20), (14, -2), (16, 12), (15, 32), (17, 54), (21, 70), (32.5, 75), (36, 76)),
    ((8.5, 8), (30, 6), (44, 9), (60, 13), (76, 9), (92, -2)),
    ((10, -31), (22, -31), (36, -27), (52, -25), (66, -19), (82, -17), (92, -3)),
    ((17.5, 44), (34, 44), (50, 39), (66, 34), (74, 24), (75, 10.5)),
    ((10.5, 70), (17, 70), (22, 69.5)),
)
# The foot of each kind of house's steps, as x and z.
DOORSTEPS = {"cottage": (0, 7.0), "cabin": (-0.9, 5.6), "homestead": (1.9, 6.8), "store": (0, 8.0)}
# How far to the side of each kind of house its woodpile stands.
WOODPILE_X = {"cottage": 5.4, "homestead": 7.6}


def walk(corners: Array, stride: float, scale: float = 1) -> list[Place]:
    """Even strides along a line whose corners are rounded off; some are turned about, for variety."""
    for _ in range(3):
        cuts = [a + (b - a) * share for a, b in pairwise(corners) for share in (0.25, 0.75)]
        corners = np.array([corners[0], *cuts, corners[-1]])
    metres = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(corners, axis=0), axis=1))])
    x, z = (np.interp(np.arange(0, metres[-1] + stride, stride), metres, axis) for axis in corners.T)
    yaws = np.degrees(np.arctan2(np.diff(x), np.diff(z)))
    return [Place(x[i], 0, z[i], yaw + 180 * (i % 3 == 0), scale) for i, yaw in enumerate(yaws)]


def distance(place: Place, point: Array) -> float:
    return math.hypot(place.x - point[0], place.z - point[2])


def front_path(house: Mesh, kind: str, lanes: list[Place]) -> list[Place]:
    x, z = DOORSTEPS[kind]
    step, gate = house.to_model((x, 0, z)), house.to_model((x, 0, z + 3))
    end = min(lanes, key=lambda place: distance(place, gate))
    return walk(np.array([step[::2], gate[::2], (end.x, end.z)]), STRIDE * 0.65, 0.65)


def is_clear(point: Array, places: list[Place], metres: float) -> bool:
    return all(distance(place, point) > metres for place in places)


def beside(house: Mesh, x: float, z: float, yaw: float) -> Place:
    frame = house.at(x, 0, z, yaw)
    x, y, z = frame.origin
    return Place(x, y, z, math.degrees(math.atan2(frame.rotation[0, 2], frame.rotation[2, 2])))


def fences(house: Mesh, paths: list[Place]) -> list[Place]:
    """Along the front of its yard and a little way down each side, with a gap for each path."""
    half, front = 3 * FENCE_LENGTH, 9.6
    bays = [beside(house, (bay - 2.5) * FENCE_LENGTH, front, -90) for bay in range(6)]
    bays += [
        beside(house, x, front - (bay + 0.5) * FENCE_LENGTH, yaw)
        for x, yaw in ((half, 0), (-half, 180))
        for bay in range(3)
    ]
    return [bay for bay in bays if is_clear(vector(bay[:3]), paths, 1.7)]


def lay_out(scene: Path) -> dict[str, list[Place]]:
    rng = np.random.default_rng(2)
    objects = tomllib.loads(scene.read_text())["object"]
    houses = [
        (Mesh().at(entry["position"][0], 0, entry["position"][2], entry["yaw"]), kind)
        for entry in objects
        if (kind := Path(entry.get("model", "")).stem) in DOORSTEPS
    ]
    listed = [entry["instances"] for entry in objects if isinstance(entry.get("instances"), list)]
    clutter = [Place(*instance["position"]) for instances in listed for instance in instances]
    lanes = [place for lane in LANES for place in walk(np.array(lane, dtype=np.float64), STRIDE)]
    paths = lanes + [place for house, kind in houses for place in front_path(house, kind, lanes)]

    seeds = [house.at(yaw=rng.uniform(0, 360)).to_model((0, 0, 7.8)) for house, _ in houses for _ in range(4)]
    seeds += [Mesh().at(*lane[:4]).to_model((rng.choice([-3.2, 3.2]), 0, 0)) for lane in lanes[::7]]
    clumps = [seed + rng.normal(size=3) * 0.9 for seed in seeds for _ in range(rng.integers(1, 4))]
    fenced = [bay for house, kind in houses[::2] if kind != "store" for bay in fences(house, paths)]
    woodpiles = [beside(house, -WOODPILE_X[kind], 2.5, -70) for house, kind in houses if kind in WOODPILE_X]
    bushes = [
        Place(point[0], -0.1, point[2], rng.uniform(0, 360), rng.uniform(0.55, 1.2))
        for point in clumps
        if is_clear(point, paths + clutter + woodpiles, 2.2)
        and min(math.dist(house.origin[::2], point[::2]) for house, _ in houses) > 7
    ]
    return {
        "village_paths": paths,
        "village_fences": [bay for bay in fenced if is_clear(vector(bay[:3]), clutter + woodpiles, 1.8)],
        "village_woodpiles": [pile for pile in woodpiles if is_clear(vector(pile[:3]), paths, 2)],
        "village_bushes": [bush for index, bush in enumerate(bushes) if index % 4],
        "village_red_bushes": bushes[::4],
    }
