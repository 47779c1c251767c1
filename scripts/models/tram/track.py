"""The permanent way, in the valley's own coordinates, and the parts that repeat along it."""

from itertools import pairwise

import numpy as np
from kit import textures
from kit.curved import ball, bezier, circle, stack, tube
from kit.instances import Place
from kit.materials import BROWN_TIMBER, GREEN_PAINT, IRON, PILING, RED_PAINT, STONE, Material
from kit.mesh import Mesh
from kit.shapes import beam, box, polygon
from kit.vectors import around, spaced, vector

from .line import HALF_GAUGE, LENGTH, OVERRUN, TRESTLE, WIRE, place, point
from .materials import LAMP, STEEL

BALLAST = Material("ballast", (0.095, 0.085, 0.072), 0.95, textures.STONE, 0.4)
CHIPPINGS = Material("chippings", (0.17, 0.155, 0.135), 0.9)
WHOLE = (-OVERRUN, LENGTH + OVERRUN)
BANK = ((-4.2, -2.6), (-1.6, -0.2), (1.6, -0.2), (4.2, -2.6))


def embankment(mesh: Mesh, span: tuple[float, float]) -> None:
    for a, b in pairwise(spaced(span, 4)):
        for near, far in pairwise(BANK):
            polygon(mesh, BALLAST, [point(a, *near), point(b, *near), point(b, *far), point(a, *far)])
    for end in span:
        polygon(mesh, STONE, [point(end, *corner) for corner in BANK])


def build() -> Mesh:
    mesh = Mesh()
    for a, b in pairwise(spaced(WHOLE, 3)):
        for x in (-HALF_GAUGE, HALF_GAUGE):
            beam(mesh, STEEL, point(a, x, -0.06), point(b, x, -0.06), 0.075, 0.12, ends=False)
    tube(mesh, IRON, [point(metres, 0, WIRE) for metres in spaced(WHOLE, 5)], (0.014,), 3)
    embankment(mesh, (WHOLE[0] - 1, TRESTLE[0]))
    embankment(mesh, (TRESTLE[1], WHOLE[1] + 1))
    for end, inwards in zip(WHOLE, (1.5, -1.5), strict=True):
        beam(mesh, RED_PAINT, point(end + inwards, -1.1, 0.65), point(end + inwards, 1.1, 0.65), 0.3, 0.3)
        for x in (-HALF_GAUGE, HALF_GAUGE):
            for foot in (end, end + inwards):
                beam(mesh, IRON, point(foot, x, -0.1), point(end + inwards, x, 0.65), 0.12, 0.12)
    return mesh


def sleeper() -> Mesh:
    mesh = Mesh()
    box(mesh, PILING, around(0, 2.7), (-0.27, -0.12), around(0, 0.25))
    for x in (-HALF_GAUGE, HALF_GAUGE):
        box(mesh, IRON, around(x, 0.24), (-0.13, -0.095), around(0, 0.16))
    return mesh


def chippings() -> Mesh:
    """The loose stones between two sleepers and down the bank's shoulders, which break its outline."""
    mesh, rng = Mesh(), np.random.default_rng(2)
    for x, z, size, tone in rng.uniform((-2.1, -0.35, 0.035, 0.35), (2.1, 0.35, 0.085, 1), (90, 4)):
        if abs(x) > 1.4 or abs(z) > 0.17:
            stone = mesh.at(x, float(np.interp(x, *np.transpose(BANK))), z, rng.uniform(0, 360))
            rim = [size * rng.uniform(0.6, 1.2) * vector((s, -0.25, c)) for c, s in circle(4)]
            top = size * vector((rng.normal(0, 0.3), rng.uniform(0.5, 0.9), 0))
            for a, b in pairwise([*rim, rim[0]]):
                polygon(stone, CHIPPINGS.dimmed(tone), [a, b, top])
    return mesh


def mast() -> Mesh:
    """It stands to the left of the track, and carries the wire and a lamp."""
    mesh, x = Mesh(), 1.9
    tube(mesh, GREEN_PAINT, [(x, y, 0) for y in (-1.5, 0.9, 1.0, 6.0)], (0.12, 0.12, 0.08, 0.055), 8)
    beam(mesh, BROWN_TIMBER, (-1, -0.4, 0), (x + 0.3, -0.4, 0), 0.3, 0.24)
    ball(mesh, GREEN_PAINT, (x, 6.05, 0), (0.1, 0.13, 0.1))
    tube(mesh, GREEN_PAINT, [(x, WIRE + 0.2, 0), (-0.3, WIRE + 0.2, 0)], (0.03,))
    tube(mesh, GREEN_PAINT, bezier([(x, 4.4, 0), (x, 5, 0), (1.3, 5.4, 0), (0.6, 5.5, 0)], 6), (0.02,), 4)
    tube(mesh, IRON, [(0, WIRE, 0), (0, WIRE + 0.2, 0)], (0.025,), 4)
    stack(mesh.at(x=1.2), GREEN_PAINT, [(4.7, 0.24, 0.24), (4.82, 0.04, 0.04), (5.5, 0.01, 0.01)], 8)
    ball(mesh, LAMP, (1.2, 4.66, 0), (0.11, 0.11, 0.11))
    return mesh


def sleepers() -> list[Place]:
    return [place(metres) for metres in spaced(WHOLE, 0.7)]


def ballast() -> list[Place]:
    return [place(metres) for metres in spaced(WHOLE, 0.7) if not TRESTLE[0] - 1 < metres < TRESTLE[1] + 1]


def masts() -> list[Place]:
    return [place(metres) for metres in (WHOLE[0], 12, 30, 48, 64, 80, 108, 136, 152, 166, 181, WHOLE[1])]
