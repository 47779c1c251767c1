"""A 30 m coastal cruiser."""

from itertools import pairwise

import numpy as np
from kit.hulls import Hull
from kit.materials import DARK_GLASS, IRON, LIT_GLASS, ORANGE_PAINT
from kit.mesh import Mesh
from kit.shapes import beam, box, lathe
from kit.surfaces import circle, hoop, line, railing, rod, sheet
from kit.vectors import Array, around, spaced
from village.props import bench

from .deckhouses import deckhouse, plan, roof
from .materials import ANTIFOULING, BUFF, ENAMEL, LAMP, MAHOGANY, NAVY, SIGNAL_RED, TEAK

HULL = Hull(length=30, beam=6.8, draft=1.6, freeboard=2.2, bow_rise=1.4, rake=2.2)
MAIN_DECK, BOAT_DECK, BRIDGE_ROOF = 1.9, 4.45, 6.8


def hull(mesh: Mesh) -> None:
    HULL.bottom(mesh, ANTIFOULING, BUFF, 0.12)
    HULL.strake(mesh, NAVY, (0.12, 0.45, 0.8))
    HULL.strake(mesh, ENAMEL, (0.8, 1))
    HULL.deck(mesh, TEAK, 0.92)
    HULL.rubbing_rail(mesh, BUFF, 0.8, 0.07)
    railing(mesh, ENAMEL, MAHOGANY, HULL.outline(1), 0.85)
    for side in (1, -1):
        for station in spaced((0.14, 0.74), 0.06):
            centre, out = HULL.point(station, 0.55, side), np.array([side, 0, 0])
            lathe(mesh, BUFF, centre - 0.1 * out, centre + 0.06 * out, (0.19, 0.19), 7, (None, LIT_GLASS))


def stanchions(outline: list[Array]) -> list[Array]:
    feet = []
    for start, end in pairwise([*outline, outline[0]]):
        length = float(np.linalg.norm(end - start))
        feet += [start + (end - start) * along / length for along in spaced((0, length), 1.9)[:-1]]
    return [*feet, outline[0]]


def decks(mesh: Mesh) -> None:
    deckhouse(mesh, ENAMEL, MAHOGANY, plan(4.7, (-9, 7.4), MAIN_DECK, 2), 2.45, (1.15, 1.95))
    roof(mesh, ENAMEL, TEAK, plan(6.1, (-12.4, 8), BOAT_DECK, 2.8))
    railing(mesh, ENAMEL, MAHOGANY, stanchions(plan(5.9, (-12.3, 7.9), BOAT_DECK, 2.8)))
    deckhouse(mesh, ENAMEL, MAHOGANY, plan(3.8, (-1, 5.6), BOAT_DECK, 1.3), 2.25, (1.05, 1.85))
    roof(mesh, NAVY, ENAMEL, plan(4.5, (-1.6, 6.1), BRIDGE_ROOF, 1.5))
    for side in (1, -1):
        for z in spaced((-12.2, 4.5), 2.8):
            rod(mesh, ENAMEL, (side * 2.6, MAIN_DECK, z), (side * 2.9, BOAT_DECK - 0.1, z), 0.05, 4)
        for z in (-10.5, 2):
            hoop(mesh.at(side * 2.98, BOAT_DECK + 0.55, z, side * 90), ORANGE_PAINT, 0.3, 0.07)
        bench(mesh.at(side * 1.2, BOAT_DECK, -11.2), MAHOGANY)
        lifeboat(mesh.at(side * 2.05, BOAT_DECK + 0.75, -7), side)
    lathe(mesh, IRON, (-0.7, 3.0, 11), (0.7, 3.0, 11), (0.35, 0.2, 0.2, 0.35), 8, (IRON, IRON))
    box(mesh, ENAMEL, around(0, 0.7), (2.3, 3.1), around(11, 0.7))


def lifeboat(mesh: Mesh, side: int) -> None:
    boat = Hull(length=3.8, beam=1.3, draft=0.4, freeboard=0.35, bow_rise=0.15, rake=0.25)
    boat.strake(mesh, ENAMEL, (-1, -0.5, 1))
    boat.deck(mesh, ORANGE_PAINT, 1)
    for z in (-1.2, 1.1):
        inboard = -side * 0.8
        davit = [(inboard, -0.75, z), (inboard, 0.9, z), (inboard / 2, 1.3, z), (0, 1.35, z), (0, 0.3, z)]
        line(mesh, BUFF, davit, 0.05, 4)


def funnel(mesh: Mesh) -> None:
    def ring(y: float, size: float) -> list[Array]:
        return [point * (0.7, 1, 1) - (0, 0, 0.14 * y) for point in circle(size, y, 16)]

    for material, low, high in ((BUFF, 0, 2.8), (SIGNAL_RED, 2.8, 3.3), (NAVY, 3.3, 3.9)):
        sheet(mesh, material, [ring(y, 1.3 - 0.05 * y) for y in (low, high)])
    sheet(mesh, DARK_GLASS, [ring(3.9, 1.105), ring(3.7, 0.01)])


def masts(mesh: Mesh) -> None:
    head, bow, stern = (0, 11.6, 2.1), (0, 5.4, 14.9), (0, 5.2, -15.5)
    lathe(mesh, BUFF, (0, BRIDGE_ROOF, 2.8), head, (0.13, 0.05), 6)
    rod(mesh, BUFF, (-1.4, 10, 2.33), (1.4, 10, 2.33), 0.04, 4)
    beam(mesh, BUFF, (0, 8.2, 2.6), (0, 8.2, 3.6), 0.3, 0.1)
    box(mesh, ENAMEL, around(0, 1.6), (8.25, 8.42), around(3.4, 0.16))
    lathe(mesh, LAMP, head, (0, 11.85, 2.1), (0.06, 0.12, 0.04), 6)
    rod(mesh, ENAMEL, HULL.point(1, 1), bow, 0.04)
    rod(mesh, MAHOGANY, (0, 2.4, -15), stern, 0.04)
    for foot in (bow, (2, BRIDGE_ROOF, 0), (-2, BRIDGE_ROOF, 0)):
        rod(mesh, IRON, head, foot, 0.015)
    ripples = [(0.12 * float(np.sin(1.7 * i)), -0.07 * i, -15.4 - 0.28 * i) for i in range(6)]
    sheet(mesh, SIGNAL_RED, [[(x, y + top, z) for x, y, z in ripples] for top in (4.3, 5.15)])


def build() -> Mesh:
    mesh = Mesh()
    hull(mesh)
    decks(mesh)
    funnel(mesh.at(0, BOAT_DECK, -3.1))
    masts(mesh)
    return mesh
