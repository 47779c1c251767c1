"""Things left lying about, standing at their frame's origin."""

from itertools import pairwise

from kit.materials import BROWN_TIMBER, GREY_TIMBER, IRON, ROPE, TIMBER, Material
from kit.mesh import Mesh
from kit.shapes import beam, box, lathe, piece_of, polygon
from kit.surfaces import circle, sheet
from kit.vectors import around, spaced

STAVES, SLATS = TIMBER.shade(0.15, 0.105, 0.065), TIMBER.shade(0.25, 0.2, 0.135)


def barrel(mesh: Mesh) -> None:
    rings = [circle(radius, y, 12) for radius, y in ((0.25, -0.01), (0.31, 0.29), (0.31, 0.59), (0.25, 0.89))]
    for left, right in pairwise(zip(*rings, strict=True)):
        sheet(mesh, piece_of(STAVES, left[0])[0], [right, left])
    polygon(mesh, STAVES, circle(0.26, 0.85, 12)[:-1])
    for y, radii in ((0.14, (0.288, 0.3)), (0.68, (0.3, 0.288))):
        lathe(mesh, IRON, (0, y, 0), (0, y + 0.06, 0), radii, 12)


def slatted(mesh: Mesh, width: float, depth: float, height: float, courses: int) -> None:
    """Four sides of slats with gaps between them, nailed to corner posts."""
    for yaw, run, out in ((0, width, depth), (90, depth, width), (180, width, depth), (270, depth, width)):
        for low, high in pairwise(spaced((0, height), height / courses)):
            middle, z = (low + high) / 2, out / 2 - 0.01
            beam(
                mesh.at(yaw=yaw),
                SLATS,
                (-run / 2, middle, z),
                (run / 2, middle, z),
                0.018,
                high - low - 0.02,
                ends=False,
            )
        beam(
            mesh.at(yaw=yaw),
            GREY_TIMBER,
            (run / 2 - 0.02, 0, out / 2 - 0.02),
            (run / 2 - 0.02, height, out / 2 - 0.02),
            0.055,
            0.055,
        )


def crate(mesh: Mesh, size: float = 0.65) -> None:
    slatted(mesh, size, size, size, 3)
    inner = around(0, size - 0.05)
    box(mesh, BROWN_TIMBER, inner, (0, size - 0.03), inner)
    for x in (-size / 3, 0, size / 3):
        box(mesh, SLATS, around(x, size / 3 - 0.02), (size - 0.02, size - 0.002), around(0, size - 0.01))


def fish_box(mesh: Mesh) -> None:
    slatted(mesh, 0.85, 0.52, 0.3, 2)
    box(mesh, BROWN_TIMBER, around(0, 0.8), (0, 0.05), around(0, 0.48))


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
    beam(wall, ROPE, (x, y + 0.18, 0.16), (x, y + 0.6, -0.01), 0.02, 0.02, ends=False)
