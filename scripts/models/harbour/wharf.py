"""A pier along +Z from the shore, with a head across its end. Heights are from the sea."""

import math

from kit.materials import (
    BROWN_TIMBER,
    GREEN_PAINT,
    GREY_TIMBER,
    IRON,
    LIT_GLASS,
    ORANGE_PAINT,
    PILING,
    RED_CLAPBOARD,
    RUSTY_METAL,
    STONE,
    WHITE_PAINT,
)
from kit.mesh import Mesh
from kit.shapes import beam, board, box, lathe, log, panel, prism
from kit.surfaces import hoop, rod, slack, turned
from kit.vectors import FORWARD, RIGHT, Span, around, spaced
from village import gear
from village.jetty import floorboards, ladder
from village.props import barrel, bench, crate

from .materials import LAMP, ROPE, RUBBER, RUST

DECK, SEABED = 2.1, -6.5
PIER_X, PIER_Z = (-2.0, 2.0), (0.0, 42.0)
HEAD_X, HEAD_Z = (-11.0, 11.0), (42.0, 52.0)
LAMPS = ((1.8, 6), (1.8, 26), (-10, 43), (10, 43))


def platform(mesh: Mesh, x: Span, z: Span) -> None:
    """A kerbed deck on braced rows of piles."""
    floorboards(mesh, x, z, DECK, 0.3)
    box(mesh, PILING, x, (DECK - 0.13, DECK - 0.06), z)
    columns = spaced((x[0] - 0.1, x[1] + 0.1), 4.4)
    for edge in x:
        box(mesh, GREY_TIMBER, around(edge, 0.2), (DECK - 0.35, DECK + 0.14), z)
    for row, along in enumerate(spaced((z[0] + 0.3, z[1] - 0.1), 4.6)):
        box(mesh, PILING, (x[0] - 0.4, x[1] + 0.4), (DECK - 0.5, DECK - 0.13), around(along, 0.3))
        for index, column in enumerate(columns):
            top = DECK + 0.6 + 0.15 * ((row + index) % 3) if index in (0, len(columns) - 1) else DECK - 0.2
            lathe(
                mesh,
                PILING,
                (column, SEABED, along),
                (column, top, along),
                (0.23, 0.18),
                7,
                (None, GREY_TIMBER),
            )
            if index:
                ends = (columns[index - 1], column)[:: 1 if (row + index) % 2 else -1]
                low, high = (ends[0], -0.3, along + 0.22), (ends[1], DECK - 0.55, along + 0.22)
                beam(mesh, GREY_TIMBER, low, high, 0.08, 0.2, ends=False)


def derrick(mesh: Mesh) -> None:
    head, tip = (0, 7.2, 0), (0, 6.4, 5.4)
    lathe(mesh, BROWN_TIMBER, (0, 0, 0), head, (0.22, 0.15), 8, (None, IRON))
    lathe(mesh, BROWN_TIMBER, (0, 0.8, 0.2), tip, (0.13, 0.16, 0.1), 6, (None, IRON))
    for x in (-2.2, 2.2):
        beam(mesh, GREY_TIMBER, (x, 0, -2.4), (0, 6.8, 0), 0.2, 0.2)
        beam(mesh, GREY_TIMBER, (x, 0.1, -2.4), (0, 0.1, 0), 0.22, 0.22)
    lathe(mesh, RUST, (-0.45, 0.8, -0.55), (0.45, 0.8, -0.55), (0.42, 0.18, 0.18, 0.42), 8, (RUST, RUST))
    for start in (head, (0, 0.9, -0.5), (0, 3.4, 5.4)):
        rod(mesh, IRON, start, tip, 0.025)
    lathe(mesh, RUST, (0, 3.2, 5.4), (0, 3.65, 5.4), (0.03, 0.15, 0.03), 6)
    crate(mesh.at(0, 1.4, 5.4), 1)
    for x in (-0.5, 0.5):
        for z in (4.9, 5.9):
            rod(mesh, ROPE, (x, 2.4, z), (0, 3.25, 5.4), 0.02)


def shed(mesh: Mesh) -> None:
    gable = [(-2, 0, -2.2), (2, 0, -2.2), (2, 2.5, -2.2), (0, 3.8, -2.2), (-2, 2.5, -2.2)]
    prism(mesh, RED_CLAPBOARD, gable, FORWARD * 4.4)
    for side in (1, -1):
        slope = [(0, 3.81, -2.55), (side * 2.4, 2.25, -2.55), (side * 2.4, 2.35, -2.55), (0, 3.91, -2.55)]
        prism(mesh, RUSTY_METAL, slope, FORWARD * 5.1)
        for z in (-2.2, 2.2):
            beam(mesh, WHITE_PAINT, (side * 2, 0, z), (side * 2, 2.45, z), 0.16, 0.16, ends=False)
            beam(mesh, WHITE_PAINT, (side * 2.4, 2.22, z * 1.16), (0, 3.78, z * 1.16), 0.06, 0.2)
    for yaw, depth in ((90, 2), (180, 2.2), (270, 2)):
        wall = mesh.at(yaw=yaw).at(z=depth)
        board(wall, WHITE_PAINT, around(0, 1.4), (1.0, 2.0), 0.04)
        for x in (-0.31, 0.31):
            panel(wall, LIT_GLASS, around(x, 0.54), (1.1, 1.9), 0.06)
    front = mesh.at(z=2.2)
    board(front, WHITE_PAINT, around(0, 1.9), (0, 2.25), 0.03)
    for x in (-0.42, 0.42):
        board(front, GREEN_PAINT, around(x, 0.81), (0, 2.12), 0.06)
    hoop(front.at(1.45, 1.5), ORANGE_PAINT, 0.28, 0.07)


def lamp_post(mesh: Mesh) -> None:
    beam(mesh, BROWN_TIMBER, (0, 0, 0), (0, 3.7, 0), 0.14, 0.14)
    turned(mesh, LAMP, ((0.08, 3.7), (0.15, 4.0)), 6)
    turned(mesh, IRON, ((0.28, 3.98), (0.01, 4.2)), 6)


def cargo(deck: Mesh) -> None:
    for x, y, z, size in (
        (4, 0, 43.4, 1.1),
        (5.3, 0, 43.3, 1.0),
        (4.6, 1.05, 43.4, 0.8),
        (-3.2, 0, 47.5, 0.9),
        (9.2, 0, 49, 0.8),
    ):
        crate(deck.at(x, y, z, math.degrees(x)), size)
    for x, z in ((2.8, 43), (2.9, 43.7), (-3.6, 43.2), (-3.9, 48.6), (-1.3, 33)):
        barrel(deck.at(x, 0, z))
    for x, y in ((-9.9, 0.2), (-9.48, 0.2), (-9.06, 0.2), (-9.69, 0.55), (-9.27, 0.55)):
        log(deck, BROWN_TIMBER, (x, y, 47.4 + y), (x, y, 50.5 + y / 2), 0.21, 6)
    for x, z, count in ((-1.3, 9, 4), (-1.25, 10.1, 3), (-1.3, 28, 5), (6.9, 43.2, 4)):
        gear.pot_stack(deck.at(x, 0.03, z), count)
    for x, z in ((-1.3, 18), (-1.2, 36.4), (-1.3, 11.3)):
        gear.coil(deck.at(x, 0, z, 40 * z))
    gear.float_buoy(deck.at(-1.4, 0, 8.1))
    gear.drum(deck.at(1.3, 0.08, 14), gear.DRUM_PAINTS[0])
    bench(deck.at(0.5, 0, 47.5), GREEN_PAINT)


def build() -> Mesh:
    mesh = Mesh()
    deck = mesh.at(y=DECK)
    platform(mesh, PIER_X, PIER_Z)
    platform(mesh, HEAD_X, HEAD_Z)
    abutment = [(-2.5, 0, -4), (-2.5, 1.55, -4), (-2.5, DECK - 0.02, 0.1), (-2.5, 0, 0.1)]
    prism(mesh, STONE, abutment, RIGHT * 5)
    box(mesh, GREY_TIMBER, HEAD_X, (DECK - 0.35, DECK + 0.15), around(HEAD_Z[1], 0.24))
    for x in spaced((-8.8, 8.8), 4.4):
        turned(deck.at(x, 0, 51.3), IRON, ((0.25, 0), (0.14, 0.1), (0.13, 0.4), (0.24, 0.5), (0.01, 0.6)), 8)
        hoop(mesh.at(x + 1, 1.5, 52.12), RUBBER, 0.36, 0.14)
    for y in (0.25, 0.52):
        box(deck, GREY_TIMBER, around(1.9, 0.06), around(y, 0.12), (0.3, 41.9))
    ladder(mesh.at(-2.15, 0, 20, -90), DECK)
    derrick(deck.at(7.5, 0, 46, -35))
    shed(deck.at(-6.6, 0, 44.8))
    cargo(deck)
    for x, z in LAMPS:
        lamp_post(deck.at(x, 0, z))
    # The fishing boat's lines.
    slack(mesh, ROPE, (-2.1, DECK + 0.4, 37.3), (-4.6, 2.1, 33.8), 0.35, 0.03)
    slack(mesh, ROPE, (-2.1, DECK + 0.4, 18.8), (-3.4, 1.35, 22.2), 0.3, 0.03)
    return mesh
