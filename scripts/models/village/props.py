"""Things left lying about, standing at their frame's origin."""

import numpy as np
from kit.materials import BROWN_TIMBER, CRATE_SLATS, END_GRAIN, GREY_TIMBER, IRON, STAVES, Material
from kit.mesh import Mesh
from kit.shapes import beam, box, lathe
from kit.vectors import around, spaced

from .walls import FOOTING


def barrel(mesh: Mesh) -> None:
    lathe(mesh, STAVES, (0, -0.01, 0), (0, 0.89, 0), (0.25, 0.31, 0.31, 0.25), 10, (None, STAVES))
    for y, radii in ((0.14, (0.29, 0.302)), (0.68, (0.302, 0.29))):
        lathe(mesh, IRON, (0, y, 0), (0, y + 0.06, 0), radii, 10)


def crate(mesh: Mesh, size: float = 0.65) -> None:
    inner = around(0, size - 0.04)
    box(mesh, CRATE_SLATS, inner, (-0.01, size - 0.012), inner)
    for x in around(0, size - 0.07):
        for z in around(0, size - 0.07):
            beam(mesh, GREY_TIMBER, (x, -0.02, z), (x, size, z), 0.07, 0.07)


def bench(mesh: Mesh, material: Material) -> None:
    box(mesh, material, around(0, 1.4), (0.41, 0.46), around(0, 0.38))
    for x in around(0, 1.1):
        box(mesh, material, around(x, 0.06), (-0.01, 0.42), around(0, 0.32))


def buoy(wall: Mesh, material: Material, x: float, y: float) -> None:
    lathe(
        wall,
        material,
        (x, y - 0.2, 0.16),
        (x, y + 0.2, 0.16),
        (0.05, 0.15, 0.14, 0.03),
        7,
        (material, material),
    )
    beam(wall, IRON, (x, y + 0.18, 0.16), (x, y + 0.6, -0.01), 0.02, 0.02, ends=False)


def woodpile(mesh: Mesh, per_row: int, rows: int) -> None:
    """Firewood in a rack along X, with its far ends against a wall."""
    rng = np.random.default_rng(7)
    pitch, shelf = 0.22, 0.25
    length = per_row * pitch
    box(mesh, GREY_TIMBER, around(0, length + 0.2), (shelf - 0.08, shelf + 0.02), around(0, 0.44))
    for x in around(0, length + 0.08):
        for z in around(0, 0.3):
            beam(mesh, GREY_TIMBER, (x, FOOTING, z), (x, shelf + rows * pitch, z), 0.07, 0.07)
    for row in range(rows):
        y = shelf + 0.11 + row * pitch * 0.84
        for index, x in enumerate(spaced(around(0, length - pitch * (1 + row % 2)), pitch)):
            # Stepped lengths keep touching ends out of each other's plane.
            reach = 0.23 + 0.025 * ((index + row % 2 * 2 + row // 2 * 2) % 4) + rng.uniform(0, 0.012)
            radius = rng.uniform(0.1, 0.125)
            lathe(mesh, BROWN_TIMBER, (x, y, -0.36), (x, y, reach), (radius, radius), 6, (None, END_GRAIN))
