"""A small weeping tree whose hanging fruit lights the street."""

import numpy as np
from kit.curved import ball, bezier, tube
from kit.materials import Material
from kit.mesh import Corner, Mesh
from kit.vectors import UP, Array, cross, unit

BARK = Material("lamptree_bark", (0.09, 0.065, 0.045), 0.85)
FRUIT = Material("lamptree_fruit", (0.7, 0.36, 0.07), 0.35, emission=(2.4, 1.3, 0.45))
LEAVES = (
    Material("lamptree_leaf", (0.11, 0.17, 0.035), 0.7, emission=(0.03, 0.025, 0.004)),
    Material("lamptree_gold_leaf", (0.33, 0.27, 0.04), 0.7, emission=(0.16, 0.09, 0.012)),
)
BOUGHS = 14
GOLDEN_ANGLE = 137.5


def leaf(mesh: Mesh, rng: np.random.Generator, stalk: Array) -> None:
    along = unit(rng.normal(size=3) - UP * 0.5) * rng.uniform(0.26, 0.4)
    across = unit(cross(along, UP + rng.normal(size=3) * 0.6)) * 0.075
    normal = unit(cross(across, along))
    outline = [stalk, stalk + along * 0.4 + across, stalk + along, stalk + along * 0.4 - across]
    mesh.add(LEAVES[int(rng.random() < 0.35)], (Corner(point, (0, 0), normal) for point in outline))


def bough(mesh: Mesh, rng: np.random.Generator, reach: float, rise: float) -> None:
    """It arches out along +Z."""
    controls = [(0, 0, 0), (0, rise, reach * 0.25), (0.2, rise * 1.35, reach * 0.9), (0.1, rise * 0.4, reach)]
    path = bezier(controls, 9)
    tube(mesh, BARK, path, (0.055, 0.025, 0.008), 4)
    for point in bezier(controls, 100)[24:]:
        leaf(mesh, rng, point + rng.normal(size=3) * 0.13)
    for point in (path[5], path[8]):
        fruit = point - UP * rng.uniform(0.45, 0.8)
        tube(mesh, BARK, [point, fruit], (0.008,), 3)
        ball(mesh, FRUIT, fruit, (0.095, 0.125, 0.095), 6)


def build() -> Mesh:
    mesh, rng = Mesh(), np.random.default_rng(3)
    trunk = bezier([(0, -0.3, 0), (0.45, 1.2, 0.1), (-0.45, 2.3, -0.15), (0, 3.9, 0)], 12)
    tube(mesh, BARK, trunk, (0.23, 0.13, 0.11, 0.08, 0.04), 8)
    for index in range(BOUGHS):
        share = index / (BOUGHS - 1)
        fork = mesh.at(*trunk[7 + round(share * 4)]).at(yaw=index * GOLDEN_ANGLE)
        bough(fork, rng, 2.3 - 1.3 * share + rng.uniform(-0.2, 0.2), rng.uniform(1.3, 1.7))
    return mesh
