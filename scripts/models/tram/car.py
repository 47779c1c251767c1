"""A double-ended tramcar, 11 m long, with a saloon between two open-sided vestibules."""

import math
from itertools import pairwise

from kit.curved import ball, skin, tube
from kit.materials import DECKING, IRON, Material
from kit.mesh import Mesh
from kit.shapes import beam, board, box, lathe, panel, polygon, prism
from kit.surfaces import hoop
from kit.vectors import UP, around, spaced

from .line import HALF_GAUGE, WIRE
from .materials import BRASS, CANVAS, CREAM, GLASS, LAMP, LEATHER, LIVERY, STEEL, VARNISH

FLOOR, WAIST, LINTEL, EAVE = 0.75, 1.55, 2.6, 2.9
HALF_WIDTH, SALOON = 1.15, 3.5
# One end in plan, from doorway to doorway.
NOSE = ((-1.15, 4.5), (-1.02, 5.05), (-0.5, 5.45), (0.5, 5.45), (1.02, 5.05), (1.15, 4.5))


def bay(mesh: Mesh, start: tuple[float, float], end: tuple[float, float], *, transom: bool) -> None:
    """A panel and its window, between two points in plan that run left to right from outside."""
    yaw = math.degrees(math.atan2(start[1] - end[1], end[0] - start[0]))
    wall, width = mesh.at(start[0], 0, start[1], yaw), math.dist(start, end)
    x = (0, width)
    box(wall, LIVERY, x, (FLOOR - 0.14, WAIST), (-0.03, 0))
    panel(wall, VARNISH, x, (FLOOR, WAIST), -0.045)
    box(wall, CREAM, x, (LINTEL, EAVE), (-0.05, 0))
    box(wall, CREAM, x, (WAIST - 0.03, WAIST + 0.05), (-0.07, 0.03))
    for y in (FLOOR + 0.04, WAIST - 0.16):
        panel(wall, BRASS, (0.06, width - 0.06), around(y, 0.02), 0.006)
    for edge in (0.06, width - 0.06):
        panel(wall, BRASS, around(edge, 0.02), (FLOOR + 0.05, WAIST - 0.17), 0.006)
    for edge in (0.025, width - 0.025):
        beam(wall, CREAM, (edge, WAIST, -0.025), (edge, LINTEL, -0.025), 0.05, 0.07, ends=False)
    for y in (FLOOR - 0.08, WAIST - 0.08):
        for along in spaced((0.07, width - 0.07), 0.2):
            lathe(wall, LIVERY.dimmed(0.6), (along, y, 0), (along, y, 0.012), (0.014, 0.004), 4)
    board(wall, IRON, around(0, 0.03), (FLOOR - 0.14, WAIST - 0.03), 0.008)
    board(wall, VARNISH, x, (LINTEL - 0.02, LINTEL + 0.025), 0.02)
    board(wall, IRON, x, (FLOOR - 0.17, FLOOR - 0.13), 0.02)
    if transom:
        beam(wall, VARNISH, (0, 2.36, -0.02), (width, 2.36, -0.02), 0.04, 0.04, ends=False)
    panel(wall, GLASS, x, (WAIST, LINTEL), -0.025)


def headlamp(wall: Mesh) -> None:
    """A bulb before its reflector, behind a lens in a brass bezel."""
    lathe(wall, IRON, (0, 0, 0), (0, 0, 0.15), (0.1, 0.155, 0.165), 14, (None, STEEL))
    hoop(wall.at(z=0.15), BRASS, 0.155, 0.024)
    ball(wall, LAMP, (0, 0, 0.15), (0.07, 0.07, 0.035))
    lathe(wall, GLASS, (0, 0, 0.18), (0, 0, 0.22), (0.145, 0.11, 0.01), 14)


def seat(mesh: Mesh) -> None:
    box(mesh, LEATHER, around(0, 0.76), (0.36, 0.45), (-0.22, 0.22))
    beam(mesh, VARNISH, (0, 0.45, -0.22), (0, 0.92, -0.3), 0.76, 0.04)
    tube(mesh, BRASS, [(-0.38, 0.96, -0.3), (0.38, 0.96, -0.3)], (0.015,), 4)
    beam(mesh, IRON, (0, 0, 0), (0, 0.36, 0), 0.5, 0.06, ends=False)


def bogie(mesh: Mesh) -> None:
    for side in (-1, 1):
        box(mesh, IRON, around(side * 0.9, 0.07), (0.32, 0.45), (-0.95, 0.95))
        lathe(mesh, STEEL, (side * 0.9, 0.45, 0), (side * 0.9, 0.66, 0), (0.09, 0.09))
        for z in (-0.55, 0.55):
            inner, outer = side * (HALF_GAUGE - 0.05), side * (HALF_GAUGE + 0.06)
            lathe(mesh, STEEL, (inner, 0.33, z), (outer, 0.33, z), (0.35, 0.32), 14, (IRON, IRON))
            box(mesh, IRON, around(side * 0.92, 0.16), (0.23, 0.43), around(z, 0.2))


def half(mesh: Mesh) -> None:
    """The +Z end and the -X side."""
    for a, b in pairwise(spaced((-SALOON, SALOON), 1.0)):
        bay(mesh, (-HALF_WIDTH, a), (-HALF_WIDTH, b), transom=True)
    for start, end in pairwise(NOSE):
        bay(mesh, start, end, transom=False)
    tube(mesh, IRON, [(x * 1.03, 0.58, z + 0.1) for x, z in NOSE], (0.07,))
    for x in spaced((-0.7, 0.7), 0.2):
        beam(mesh, IRON, (x, 0.55, 5.25), (x, 0.1, 5.7 - abs(x) * 0.25), 0.04, 0.03, ends=False)
    headlamp(mesh.at(0, 1.12, 5.44))
    box(mesh, LIVERY, around(0, 0.9), (2.95, 3.24), (5.1, 5.25))
    panel(mesh, LAMP, around(0, 0.76), (3.03, 3.19), 5.26)
    lathe(mesh, IRON, (-0.35, FLOOR, 5.1), (-0.35, 1.7, 5.1), (0.15, 0.15), 8, (None, BRASS))
    tube(mesh, BRASS, [(-0.35, 1.7, 5.1), (-0.33, 1.77, 5.08), (-0.2, 1.8, 4.95)], (0.02,), 4)
    for side in (-1, 1):
        box(mesh, CREAM, around(side * 1.125, 0.05), (LINTEL + 0.08, EAVE), (SALOON, 4.5))
        box(mesh, DECKING, around(side * 1.2, 0.25), (0.38, 0.42), (SALOON, 4.5))
        box(mesh, VARNISH, around(side * 0.8, 0.64), (FLOOR, WAIST), around(SALOON - 0.04, 0.04))
        for x, z in ((1.2, SALOON + 0.03), (1.2, 4.47), (0.48, SALOON)):
            tube(mesh, BRASS, [(side * x, 0.4, z), (side * x, EAVE, z)], (0.018,), 5)
        for z in (0.7, 1.7, 2.7):
            seat(mesh.at(side * 0.7, FLOOR, z))
    for z in (1.2, 3.8):
        ball(mesh, LAMP, (0, EAVE - 0.04, z), (0.11, 0.08, 0.11))
    for z in spaced((-3.0, 3.0), 0.75):
        panel(mesh.at(x=-0.61, z=z, yaw=-90), LAMP, around(0, 0.5), (3.19, 3.29), 0)
    bogie(mesh.at(z=2.3))


def roof(mesh: Mesh) -> None:
    plan = [*NOSE, *((-x, -z) for x, z in NOSE)]

    def dome(material: Material, levels: list[tuple[float, float, float]]) -> None:
        skin(mesh, material, [[(x * wide, y, z * long) for x, z in plan] for y, wide, long in levels])

    polygon(mesh, CREAM, [(x * 1.07, EAVE, z * 1.025) for x, z in plan[::-1]])
    dome(CANVAS, [(EAVE, 1.07, 1.025), (2.98, 1.04, 1.015), (3.1, 0.8, 0.95), (3.16, 0.4, 0.7)])
    dome(LIVERY, [(3.1, 0.52, 0.76), (3.33, 0.52, 0.76)])
    dome(CANVAS, [(3.32, 0.6, 0.79), (3.41, 0.45, 0.75), (3.46, 0.01, 0.6)])
    box(mesh, IRON, around(0, 0.3), (3.44, 3.58), around(0, 0.7))
    tube(mesh, IRON, [(0, 3.55, 0), (0, WIRE - 0.08, -3.0)], (0.04, 0.022))
    lathe(mesh, BRASS, (-0.03, WIRE - 0.08, -3), (0.03, WIRE - 0.08, -3), (0.08, 0.08), 8, (BRASS, BRASS))
    prism(mesh, DECKING, [(x * 0.97, FLOOR - 0.1, z * 0.993) for x, z in plan], UP * 0.1)


def build() -> Mesh:
    mesh = Mesh()
    half(mesh)
    half(mesh.at(yaw=180))
    roof(mesh)
    box(mesh, IRON, around(0, 1.7), (0.28, 0.66), around(0, 1.8))
    return mesh
