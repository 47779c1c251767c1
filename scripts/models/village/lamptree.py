"""A small weeping tree whose hanging fruit lights the street."""

import numpy as np
from kit.curved import ball, bezier, tube
from kit.materials import Material
from kit.mesh import Mesh
from kit.rock import ROCK
from kit.vectors import FORWARD, UP, unit

from .foliage import TWIGS, twig

BARK = Material("lamptree_bark", (0.11, 0.09, 0.07), 0.85, ROCK, 0.35)
FRUIT = Material("lamptree_fruit", (0.3, 0.17, 0.06), 0.45, emission=(3.6, 1.95, 0.68))
LEAVES = Material("lamptree_leaves", (0.15, 0.16, 0.035), 0.75, TWIGS, emission=(0.05, 0.03, 0.005))
BOUGHS = 14
GOLDEN_ANGLE = 137.5


def bough(mesh: Mesh, rng: np.random.Generator, reach: float, rise: float) -> None:
    """It arches out along +Z."""
    controls = [(0, 0, 0), (0, rise, reach * 0.25), (0.2, rise * 1.35, reach * 0.9), (0.1, rise * 0.4, reach)]
    path = bezier(controls, 7)
    tube(mesh, BARK, path, (0.055, 0.025, 0.008), 3)
    for point in bezier(controls, 44)[11:]:
        way = unit(rng.normal(size=3) - 0.6 * UP + 0.5 * FORWARD)
        twig(mesh, LEAVES, rng, point, way * rng.uniform(0.5, 0.72), UP * 0.3)
    for point in (path[4], path[6]):
        fruit = point - UP * rng.uniform(0.25, 0.5)
        tube(mesh, BARK, [point, fruit], (0.004,), 3)
        ball(mesh, FRUIT, fruit, (0.06, 0.075, 0.06), 8)


def build() -> Mesh:
    mesh, rng = Mesh(), np.random.default_rng(3)
    trunk = bezier([(0, -0.3, 0), (0.45, 1.2, 0.1), (-0.45, 2.3, -0.15), (0, 3.9, 0)], 12)
    tube(mesh, BARK, trunk, (0.23, 0.13, 0.11, 0.08, 0.04), 8)
    for index in range(BOUGHS):
        share = index / (BOUGHS - 1)
        fork = mesh.at(*trunk[7 + round(share * 4)]).at(yaw=index * GOLDEN_ANGLE)
        bough(fork, rng, 2.3 - 1.3 * share + rng.uniform(-0.2, 0.2), rng.uniform(1.3, 1.7))
    return mesh
