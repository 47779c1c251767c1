"""The island: a cap of turf on a core of rock, the crags that stand round it, and its tufts of grass."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from kit.instances import Place
from kit.materials import Material
from kit.mesh import Corner, Mesh
from kit.noise import smoothstep, waves
from kit.shapes import polygon
from kit.vectors import UP, Array, unit, vector

from .ground import TURF_TEXTURE
from .materials import ROCK

TURF = Material("turf", (0.092, 0.098, 0.038), 1.0, TURF_TEXTURE, 5.0)
CLIFF = replace(ROCK.dimmed(0.8), tile_metres=5.0)
BLADES = Material("blades", (0.19, 0.15, 0.065), 1.0)
# Half the turf's length along X and Z. A share of the way out to its rim is called a reach.
HALF_SIZE = np.array([31.0, 22.0])
SIDES, TURF_RINGS, TUFTS = 72, 17, 2600
# Below the rim: reaches, and shares of the drop to the sea bed.
FACE = ((1.0, 0.0), (1.04, 0.12), (1.09, 0.3), (1.17, 0.48), (1.4, 1.0))
SEA_BED = -14.0
# The lighthouse's and the cottage's ground: x, z and radius.
BUILT_ON = ((-11, -2, 4.3), (2, 0, 4.6), (6, -2.3, 3.0))


def top_at(angle: float, reach: float) -> Array:
    way = np.array([math.sin(angle), math.cos(angle)])
    # Squarer than an ellipse, with bays and points.
    x, z = way * HALF_SIZE * reach * (np.sum(np.abs(way) ** 3) ** (-1 / 3) + 0.04 * waves(way, 0.35, 1))
    plan = np.array([x, z])
    hummocks = (0.1 + 0.3 * reach**2) * waves(plan, 4.0, 2) + 0.07 * waves(plan, 1.5, 3)
    return vector((x, 11.3 - 0.115 * x - 3.0 * min(reach, 1) ** 4 + hummocks, z))


def dryness(point: Array) -> float:
    return float(smoothstep(-1.2, 1.4, waves(point, 5.0, 4)))


def cap(mesh: Mesh) -> None:
    angles = np.linspace(0, math.tau, SIDES + 1)
    grid = np.array([[top_at(a, reach) for a in angles] for reach in np.linspace(1, 0.001, TURF_RINGS)])
    normals = np.cross(np.gradient(grid, axis=1), np.gradient(grid, axis=0))

    def corner(ring: int, side: int) -> Corner:
        point = grid[ring, side]
        dry, uv = dryness(point), point[::2] / TURF.tile_metres
        return Corner(
            point,
            (uv[0], uv[1]),
            unit(normals[ring, side % SIDES]),
            (0.62 + 0.33 * dry, 0.72 + 0.2 * dry, 0.8),
        )

    for ring, side in np.ndindex(TURF_RINGS - 1, SIDES):
        mesh.add(TURF, (corner(ring + j, side + i) for j, i in ((0, 0), (0, 1), (1, 1), (1, 0))))


def core(mesh: Mesh) -> None:
    """The crags hide most of it. Its faces are flat, and each has the texture square on."""
    angles = np.linspace(0, math.tau, SIDES + 1)
    grid = np.array([[top_at(angle, reach) for angle in angles] for reach, _ in FACE])
    grid[..., 1] = grid[0, :, 1] + np.array(FACE)[:, 1:] * (SEA_BED - grid[0, :, 1])
    for ring, side in np.ndindex(len(FACE) - 1, SIDES):
        high, low = grid[ring, side : side + 2], grid[ring + 1, side : side + 2]
        for outline in ([low[0], low[1], high[1]], [low[0], high[1], high[0]]):
            polygon(mesh, CLIFF, outline)


def build() -> Mesh:
    mesh = Mesh()
    cap(mesh)
    core(mesh)
    return mesh


def crags() -> list[Place]:
    """A ring that breaks through the turf's rim, a ring at its foot, some in the turf, and some awash."""
    rng, places = np.random.default_rng(6), []
    for count, reach, share, sizes in (
        (42, 0.97, 0.6, (3.2, 5.0)),
        (34, 1.1, 0.08, (3.6, 6.2)),
        (11, 0.78, 0.95, (0.8, 1.9)),
        (9, 0.55, 0.97, (0.5, 1.1)),
        (26, 1.3, -0.04, (0.9, 2.6)),
    ):
        for angle in (np.arange(count) + rng.uniform(0, 0.7, count)) * math.tau / count:
            x, y, z = top_at(angle, reach + rng.uniform(-0.03, 0.04))
            # Beds dip the same way all over the island, give or take.
            yaw = rng.normal(40, 13)
            places.append(Place(x, y * share, z, yaw, rng.uniform(*sizes) * (0.55 + 0.055 * y)))
    return places


def tuft() -> Mesh:
    """Blades are three-sided spikes, so that each shows a side whose normal points up."""
    mesh, rng = Mesh(), np.random.default_rng(9)
    for heart in rng.normal(0, 0.3, (5, 3)) * (1, 0, 1):
        for _ in range(13):
            lean = rng.normal(0, 0.17, 3) * (1, 0, 1)
            foot, tip = heart + 0.4 * lean - 0.1 * UP, heart + 1.5 * lean + (0.1, rng.uniform(0.25, 0.6), 0)
            spokes = [
                vector((math.sin(a), 0, math.cos(a))) for a in rng.random() * 2 + np.arange(4) * math.tau / 3
            ]
            dry = rng.random() ** 1.3
            for a, b in pairwise(spokes):
                normal = unit(UP + 0.6 * (a + b))
                base = [Corner(foot + 0.028 * spoke, (0, 0), normal, (0.18, 0.26, 0.2)) for spoke in (a, b)]
                mesh.add(
                    BLADES,
                    [
                        *base,
                        Corner(tip, (0, 0), normal, (0.3 + 0.7 * dry, 0.55 + 0.45 * dry, 0.35 + 0.65 * dry)),
                    ],
                )
    return mesh


def tufts() -> list[Place]:
    rng = np.random.default_rng(10)
    points = [top_at(rng.uniform(0, math.tau), rng.random() ** 0.42) for _ in range(TUFTS)]
    return [
        Place(
            point[0], point[1], point[2], rng.normal(0, 70), rng.uniform(0.6, 1.0) + 0.7 * dryness(point) ** 2
        )
        for point in points
        if all(math.hypot(point[0] - x, point[2] - z) > radius for x, z, radius in BUILT_ON)
    ]
