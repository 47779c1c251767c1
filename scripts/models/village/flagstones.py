"""A stride of paved path, along Z."""

import numpy as np
from kit.curved import circle
from kit.materials import Material
from kit.mesh import Mesh
from kit.rock import ROCK
from kit.shapes import polygon

STRIDE = 1.25
SLAB = Material("flagstone", (0.17, 0.17, 0.17), 0.9, ROCK, 1.8)
SLABS = SLAB.shade(0.15, 0.142, 0.128), SLAB.shade(0.105, 0.1, 0.096), SLAB.shade(0.14, 0.12, 0.095)
SOIL = SLAB.shade(0.04, 0.04, 0.024)


def slab(mesh: Mesh, rng: np.random.Generator) -> None:
    """It is bedded in soil, which slopes on down into the ground, so that it never floats on a hill."""
    material, top = SLABS[rng.integers(len(SLABS))], rng.uniform(0.022, 0.034)
    size = rng.uniform(0.9, 1.22)
    rim = [
        (s * size * rng.uniform(0.25, 0.39), c * size * rng.uniform(0.25, 0.39))
        for c, s in circle(int(rng.integers(4, 7)))
    ]
    # Each corner is broken off unevenly, which keeps the outline convex.
    rim = [
        (x + (far_x - x) * share, z + (far_z - z) * share)
        for nth, (x, z) in enumerate(rim)
        for (far_x, far_z), share in zip(
            (rim[nth - 1], rim[(nth + 1) % len(rim)]), rng.uniform(0.05, 0.35, 2), strict=True
        )
    ]
    polygon(mesh, material, [(x, top, z) for x, z in rim])
    for (x0, z0), (x1, z1) in zip(rim, rim[1:] + rim[:1], strict=True):
        for surface, (outer, low), (inner, high) in (
            (material, (1.015, top - 0.011), (1, top)),
            (SOIL, (1.35, 0.008), (1.015, top - 0.011)),
            (SOIL, (1.45, -0.15), (1.35, 0.008)),
        ):
            foot = [(x0 * outer, low, z0 * outer), (x1 * outer, low, z1 * outer)]
            polygon(mesh, surface, [*foot, (x1 * inner, high, z1 * inner), (x0 * inner, high, z0 * inner)])


def build() -> Mesh:
    mesh, rng = Mesh(), np.random.default_rng(5)
    for z, row in ((-STRIDE / 4, (-0.68, 0, 0.68)), (STRIDE / 4, (-1.0, -0.34, 0.34, 1.0))):
        for x in row:
            slab(mesh.at(x, 0, z, yaw=rng.uniform(0, 360)), rng)
    return mesh
