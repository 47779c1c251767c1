"""Frames of poles for drying salmon, nets and washing. Each runs along X."""

import numpy as np
from kit.curved import skin
from kit.materials import BROWN_TIMBER, GREY_TIMBER, IRON, MATTE, ROPE, RUSTY_METAL, Material
from kit.mesh import Mesh
from kit.noise import waves
from kit.shapes import beam, lathe, prism, whim
from kit.surfaces import sheet, slack, turned
from kit.vectors import UP, Point, around, spaced

from .gear import BROWN_NET, GREEN_NET, hanging_net

SUNK = -0.6
FLESH, FISH_SKIN = MATTE.shade(0.19, 0.04, 0.018), MATTE.shade(0.12, 0.115, 0.105)
LAUNDRY = (
    (MATTE.shade(0.5, 0.49, 0.45), 1.5, 1.15),
    (MATTE.shade(0.2, 0.045, 0.035), 0.55, 0.75),
    (MATTE.shade(0.06, 0.09, 0.15), 0.2, 1.0),
    (MATTE.shade(0.06, 0.09, 0.15), 0.2, 1.0),
    (MATTE.shade(0.42, 0.37, 0.26), 0.6, 0.6),
    (MATTE.shade(0.4, 0.46, 0.5), 0.9, 0.95),
)


def pole(mesh: Mesh, start: Point, end: Point, radius: float, wood: Material = GREY_TIMBER) -> None:
    lathe(mesh, wood, start, end, (radius, 0.8 * radius), 6, (wood, wood))


def salmon(mesh: Mesh) -> None:
    """Split to the tail, and hung over a pole, flesh side out."""
    length, flesh = 0.5 + 0.2 * whim(mesh.origin), FLESH.dimmed(0.55 + 0.6 * whim(mesh.origin * 3))
    for side in (-1, 1):
        levels = ((1, 0.045), (0.6, 0.075), (0, 0.022))
        rings = [
            [
                (-half, -down * length, side * 0.04),
                (0, -down * length, side * 0.065),
                (half, -down * length, side * 0.04),
            ]
            for down, half in levels
        ]
        skin(mesh, flesh, [ring[::side] for ring in rings])
    prism(mesh, FISH_SKIN, [(-0.022, 0, -0.04), (0.022, 0, -0.04), (0, 0, 0.05)], UP * 0.06, base=False)


def smoke_rack() -> Mesh:
    """Under a scrap of tin, over a smudge pot."""
    mesh = Mesh()
    for x in around(0, 3.2):
        for z, top in ((-0.7, 2.55), (0.7, 2.3)):
            pole(mesh, (x * 1.04, SUNK, z * 1.1), (x, top, z), 0.06)
        pole(mesh, (x, 1.8, -1), (x, 1.78, 1), 0.04)
        pole(mesh, (x, 0.2, -0.75), (x, 1.7, 0.7), 0.03)
        pole(mesh, (x, 2.58, -0.95), (x, 2.25, 0.95), 0.04)
    for z in (-0.45, 0.1, 0.62):
        pole(mesh, (-1.9, 1.86, z), (1.95, 1.86, z), 0.03, BROWN_TIMBER)
        for x in spaced((-1.35, 1.35), 0.21):
            if (gap := whim((x, 0, z))) > 0.06:
                salmon(mesh.at(x + 0.05 * gap, 1.86, z, 50 * gap - 25))
    roof = [(-2, 2.66, -1.1), (-2, 2.27, 1.1), (1.9, 2.28, 1.1), (1.9, 2.67, -1.1)]
    prism(mesh, RUSTY_METAL, roof, UP * 0.015)
    turned(mesh.at(0.3), IRON, ((0.29, -0.2), (0.29, 0.4), (0.27, 0.4), (0.01, 0.25)), 9)
    return mesh


def net_rack() -> Mesh:
    mesh = Mesh()
    for x in (-2.5, 0.1, 2.5):
        for side in (-1, 1):
            pole(mesh, (x, SUNK, side * 0.9), (x + 0.05 * side, 2.3, -side * 0.16), 0.05)
    pole(mesh, (-2.9, 2.0, 0), (2.9, 2.0, 0), 0.05)
    hanging_net(mesh, GREEN_NET, (-2.35, 0), 2.06, 1.8)
    hanging_net(mesh.at(yaw=180), GREEN_NET, (0.4, 1.9), 2.08, 1.3)
    hanging_net(mesh, BROWN_NET, (0.3, 2.3), 2.07, 1.6)
    return mesh


def washing() -> Mesh:
    mesh, half, top, sag = Mesh(), 2.9, 2.05, 0.2
    for end in (-half, half):
        pole(mesh, (end * 1.05, SUNK, 0), (end, top + 0.15, 0), 0.055)
        beam(mesh, GREY_TIMBER, (end, top, -0.45), (end, top, 0.45), 0.05, 0.07)
    for z in (0, -0.4):
        slack(mesh, ROPE, (-half, top, z), (half, top, z), sag, 0.007)
    left = 0.35 - half
    for cloth, width, drop in LAUNDRY:
        x, down = np.meshgrid(np.linspace(left, left + width, 3 + int(7 * width)), np.linspace(1, 0, 5))
        blown = 0.3 * drop * down**2 + 0.06 * down**0.5 * waves(np.dstack([x, 0.25 * down]), 0.25, 2)
        points = np.dstack([x, top - sag * (1 - (x / half) ** 2) - drop * down + 0.3 * blown, blown])
        sheet(mesh, cloth, [list(row) for row in points])
        left += width + (0.03 if width < 0.3 else 0.25)
    return mesh
