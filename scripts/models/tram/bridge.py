"""Timber trestles leading up to two steel spans, in the valley's own coordinates."""

from itertools import pairwise

from kit.instances import Place
from kit.materials import CONCRETE, GREY_TIMBER, PILING, STONE
from kit.mesh import Mesh
from kit.shapes import beam, box, lathe, prism
from kit.vectors import UP, around, spaced

from .line import TRESTLE, TRUSS, place, point
from .materials import GIRDER

APPROACHES = ((TRESTLE[0], TRUSS[0]), (TRUSS[1], TRESTLE[1]))
BAY, SEA_BED, HALF_WIDTH = 4.0, -12.0, 2.2


def span(mesh: Mesh) -> None:
    """A camelback Pratt truss, 24 m along +Z."""
    heights = (-0.5, 5.7, 6.6, 6.9, 6.6, 5.7, -0.5)
    tops = [(y, index * BAY) for index, y in enumerate(heights)]
    for x in (-HALF_WIDTH, HALF_WIDTH):
        beam(mesh, GIRDER, (x, -0.55, 0), (x, -0.55, 6 * BAY), 0.26, 0.4)
        for a, b in pairwise(tops):
            beam(mesh, GIRDER, (x, *a), (x, *b), 0.3, 0.3)
        for index, (y, z) in enumerate(tops[1:-1], 1):
            beam(mesh, GIRDER, (x, -0.5, z), (x, y, z), 0.16, 0.16, ends=False)
            box(mesh, GIRDER, around(x, 0.2), (-0.4, 0.1), around(z, 0.9))
            if index != 3:
                beam(
                    mesh,
                    GIRDER,
                    (x, y, z),
                    (x, -0.5, z + (BAY if index < 3 else -BAY)),
                    0.1,
                    0.12,
                    ends=False,
                )
    for y, z in tops:
        beam(mesh, GIRDER, (-HALF_WIDTH, -0.85, z), (HALF_WIDTH, -0.85, z), 0.22, 0.36)
        if y > 0:
            beam(mesh, GIRDER, (-HALF_WIDTH, y, z), (HALF_WIDTH, y, z), 0.16, 0.2, ends=False)
    for a, b in pairwise(tops[1:-1]):
        for x in (-HALF_WIDTH, HALF_WIDTH):
            beam(mesh, GIRDER, (x, *a), (-x, *b), 0.07, 0.07, ends=False)


def pier(mesh: Mesh) -> None:
    plan = ((-3.6, 0), (-2.6, 1), (2.6, 1), (3.6, 0), (2.6, -1), (-2.6, -1))
    prism(mesh, STONE, [(x, SEA_BED, z) for x, z in plan], UP * (-1.3 - SEA_BED))
    prism(mesh, CONCRETE, [(x * 1.05, -1.32, z * 1.15) for x, z in plan], UP * 0.32)


def build() -> Mesh:
    mesh = Mesh()
    for a, b in pairwise(spaced(TRESTLE, BAY)):
        for x in (-0.75, 0.75):
            beam(mesh, PILING, point(a, x, -0.48), point(b, x, -0.48), 0.35, 0.44, ends=False)
    for approach in APPROACHES:
        for a, b in pairwise(spaced(approach, BAY)):
            for x in (-2.1, 2.1):
                for y in (0.3, 0.85):
                    beam(mesh, GREY_TIMBER, point(a, x, y), point(b, x, y), 0.06, 0.11, ends=False)
    piers = spaced(TRUSS, 6 * BAY)
    for metres in piers:
        pier(mesh.at(*place(metres)[:4]))
    for metres in piers[:-1]:
        span(mesh.at(*place(metres)[:4]))
    return mesh


def bent() -> Mesh:
    """Braced piles under a cap, with the posts of the railing."""
    mesh = Mesh()
    box(mesh, PILING, around(0, 4.6), (-1.0, -0.68), around(0, 0.34))
    for x in (-1.6, -0.55, 0.55, 1.6):
        lathe(mesh, PILING, (x * 1.7, SEA_BED, 0), (x, -0.95, 0), (0.19, 0.15))
    for side in (-1, 1):
        beam(mesh, GREY_TIMBER, (side * 1.8, -1.1, side * 0.2), (-side * 2.1, -3.8, side * 0.2), 0.07, 0.22)
        beam(mesh, GREY_TIMBER, (side * 2.16, -0.9, 0), (side * 2.16, 0.95, 0), 0.12, 0.12)
    return mesh


def bents() -> list[Place]:
    return [
        place(metres) for approach in APPROACHES for metres in spaced(approach, BAY) if metres not in TRUSS
    ]
