"""An old wooden troller, 12 m long."""

from kit.hulls import Hull
from kit.materials import BROWN_TIMBER, DECKING, GREY_TIMBER, IRON, ORANGE_PAINT, RED_PAINT
from kit.mesh import Mesh
from kit.shapes import beam, box, lathe
from kit.surfaces import hoop, rod, slack
from kit.vectors import around, spaced, vector
from village.props import barrel, buoy, crate

from .deckhouses import deckhouse, plan, roof
from .materials import ANTIFOULING, CANVAS, FADED_BLUE, FADED_WHITE, ROPE, RUBBER, RUST

HULL = Hull(length=12, beam=3.8, draft=1.1, freeboard=1.25, bow_rise=1.0, rake=0.6)
DECK = 0.85


def hull(mesh: Mesh) -> None:
    HULL.bottom(mesh, ANTIFOULING, RUST, 0.18)
    HULL.strake(mesh, FADED_BLUE, (0.18, 0.45, 0.72))
    HULL.strake(mesh, FADED_WHITE, (0.72, 1))
    HULL.deck(mesh, DECKING, 0.7)
    HULL.rubbing_rail(mesh, RUST, 0.72, 0.05)
    HULL.rubbing_rail(mesh, BROWN_TIMBER, 1, 0.08)
    beam(mesh, BROWN_TIMBER, HULL.point(1, -0.5, 0), HULL.point(1, 1.18, 0), 0.16, 0.2)
    for side in (1, -1):
        for station in (0.25, 0.42, 0.58):
            x, y, z = HULL.point(station, 1, side)
            hoop(mesh.at(x, y - 0.55, z, side * 90), RUBBER, 0.23, 0.09)
            rod(mesh, ROPE, (x + side * 0.08, y + 0.05, z), (x + side * 0.1, y - 0.35, z), 0.02)


def rigging(mesh: Mesh) -> None:
    head, hounds, boom_end = (0, 8.6, -0.3), vector((0, 7, -0.3)), (0, 3.9, -5.2)
    lathe(mesh, BROWN_TIMBER, (0, DECK, -0.3), head, (0.13, 0.06), 7)
    rod(mesh, BROWN_TIMBER, (-1.5, 6.4, -0.3), (1.5, 6.4, -0.3), 0.045, 4)
    rod(mesh, BROWN_TIMBER, (0, 2.6, -0.3), boom_end, 0.06, 5)
    lathe(mesh, CANVAS, (0, 2.8, -0.5), (0, 3.92, -4.8), (0.08, 0.2, 0.14, 0.19, 0.11, 0.15, 0.04), 6)
    for foot in (HULL.point(1, 1.15, 0), boom_end):
        slack(mesh, IRON, head, foot, 0.15, 0.016)
    rod(mesh, ROPE, boom_end, HULL.point(0, 1, 0), 0.018)
    for side in (1, -1):
        aft, fore = HULL.point(0.39, 1, side), HULL.point(0.45, 1, side)
        for foot in (aft, fore):
            rod(mesh, IRON, foot, hounds, 0.018)
        for share in spaced((0.08, 0.64), 0.07):
            rod(mesh, ROPE, aft + (hounds - aft) * share, fore + (hounds - fore) * share, 0.016)
        # Trolling poles, stowed upright.
        tip = (side * 1.6, 9.8, -0.5)
        lathe(mesh, GREY_TIMBER, HULL.point(0.5, 1, side), tip, (0.06, 0.025), 5)
        slack(mesh, ROPE, tip, HULL.point(0.05, 1, side), 0.5, 0.012)


def build() -> Mesh:
    mesh = Mesh()
    hull(mesh)
    rigging(mesh)
    deckhouse(mesh, FADED_WHITE, BROWN_TIMBER, plan(2.1, (0, 3), DECK, 0.6), 2.25, (1.35, 1.9))
    roof(mesh, RED_PAINT, RUST, plan(2.5, (-0.15, 3.3), DECK + 2.35, 0.7))
    lathe(mesh, RUST, (0.6, 3.2, 0.5), (0.6, 4.2, 0.5), (0.09, 0.09, 0.09, 0.13), 6)
    box(mesh, FADED_BLUE, around(0, 1.4), (DECK, DECK + 0.4), (-2.6, -1.1))
    box(mesh, GREY_TIMBER, around(0, 1.5), (DECK + 0.4, DECK + 0.46), (-2.65, -1.05))
    lathe(mesh, RUST, (-0.6, 1.4, -4.5), (0.6, 1.4, -4.5), (0.5, 0.28, 0.3, 0.28, 0.5), 10, (RUST, RUST))
    barrel(mesh.at(1.05, DECK, -3.3))
    crate(mesh.at(-1.0, DECK, -3.3, 15), 0.55)
    for side in (1, -1):
        buoy(mesh.at(side * 1.05, 0, 0.5, side * 90), ORANGE_PAINT, 0, 1.55)
    return mesh
