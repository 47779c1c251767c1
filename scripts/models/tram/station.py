"""A platform with a canopy and a waiting room. The origin is on the track, which it faces along +Z."""

from dataclasses import replace
from itertools import pairwise

from kit.curved import ball, stack, tube
from kit.materials import (
    CONCRETE,
    DARK_GLASS,
    DECKING,
    GREEN_PAINT,
    MATTE,
    OCHRE_CLAPBOARD,
    PILING,
    RED_METAL,
    STONE,
    WHITE_PAINT,
    ZINC,
    Material,
)
from kit.mesh import Mesh
from kit.rock import ROCK
from kit.shapes import beam, board, box, panel, whim
from kit.surfaces import turned
from kit.vectors import around, spaced
from village import gear, props, rooms, walls
from village.jetty import floorboards
from village.openings import Window
from village.roofs import Roofing, gable_roof
from village.siding import siding
from village.signs import sign

from .car import FLOOR
from .materials import BRASS, LAMP

EDGE, BACK, HALF_LENGTH, FOOT = -1.35, -5.8, 9.0, -3.0
ROOM = walls.Block(width=3.6, length=7.0, floor=FLOOR, eave=4.0, slope=0.6)
CANOPY = walls.Block(width=3.2, length=11.0, floor=FLOOR, eave=3.8, slope=0.35)
ROOFING = Roofing(RED_METAL, WHITE_PAINT, DECKING)
KERB = Material("kerb", (0.2, 0.19, 0.175), 0.9, ROCK, 1.1)
PAPER, SACKING = MATTE.shade(0.55, 0.52, 0.42), MATTE.shade(0.2, 0.155, 0.095)
WINDOW = Window(1.0, 1.3, WHITE_PAINT)


def platform(mesh: Mesh) -> None:
    length = around(0, 2 * HALF_LENGTH)
    box(mesh, STONE, around(0, 2 * HALF_LENGTH - 0.2), (FOOT, FLOOR - 0.1), (BACK + 0.1, EDGE - 0.15))
    box(mesh, PILING, length, (FLOOR - 0.12, FLOOR - 0.04), (BACK, EDGE - 0.3))
    floorboards(mesh, length, (BACK, EDGE - 0.3), FLOOR, 0.19)
    for left, right in pairwise(spaced(length, 1.2)):
        kerb, top = KERB.dimmed(0.65 + 0.3 * whim((left, 0, 0))), FLOOR + 0.012 * whim((left, 1, 0))
        box(mesh, kerb, (left + 0.008, right - 0.008), (FLOOR - 0.14, top), (EDGE - 0.3, EDGE))
    for step in range(1, 12):
        x = HALF_LENGTH + 0.3 * step
        box(mesh, CONCRETE, (x - 0.3, x), (FOOT, FLOOR - 0.18 * step), (BACK + 0.2, BACK + 2.2))
    fences = [((x, BACK), (x * 0.39, BACK)) for x in length] + [((-HALF_LENGTH, BACK), (-HALF_LENGTH, EDGE))]
    for (x0, z0), (x1, z1) in fences:
        for y in (0.5, 1.0):
            beam(mesh, WHITE_PAINT, (x0, FLOOR + y, z0), (x1, FLOOR + y, z1), 0.05, 0.09)
        for share in spaced((0.01, 0.99), 0.25):
            x, z = x0 + (x1 - x0) * share, z0 + (z1 - z0) * share
            beam(mesh, WHITE_PAINT, (x, FLOOR - 0.2, z), (x, FLOOR + 1.1, z), 0.09, 0.09)


def door(wall: Mesh) -> None:
    """Rails and stiles round two sunk panels and a pane."""
    panel(wall, GREEN_PAINT.dimmed(0.75), around(0, 1.14), (0, 1.1), 0.005)
    panel(wall, DARK_GLASS, around(0, 1.14), (1.1, 2.12), 0.005)
    for y in ((0, 0.24), (0.95, 1.15), (1.58, 1.61), (2.0, 2.12)):
        board(wall, GREEN_PAINT, around(0, 1.14), y, 0.03)
    for x, width in ((-0.5, 0.14), (0, 0.07), (0.5, 0.14)):
        board(wall, GREEN_PAINT, around(x, width), (0, 2.12), 0.034)
    ball(wall, BRASS, (0.48, 1.05, 0.07), (0.03, 0.03, 0.03), 6)


def notices(wall: Mesh) -> None:
    board(wall, GREEN_PAINT, around(0, 0.56), around(0, 0.85), 0.04)
    for x, y, height in ((-0.12, 0.16, 0.4), (0.13, 0.2, 0.28), (0.02, -0.23, 0.28)):
        sheet = wall.at(x, y, 0.045).tilted(roll=25 * x)
        panel(sheet, PAPER.dimmed(1 - abs(y)), around(0, 0.21), around(0, height), 0)
        for row in spaced(around(0, height - 0.09), 0.035):
            panel(sheet, PAPER.dimmed(0.25), (-0.08, 0.08 * whim((row, x, 0))), around(row, 0.01), 0.004)


def freight(floor: Mesh) -> None:
    """What waits for the tram, along the fence: fish, cream and mail."""
    for x, level in ((0, 0), (0.03, 1), (-0.02, 2), (0.92, 0), (0.9, 1)):
        props.fish_box(floor.at(x, 0.3 * level, 0, 14 * whim((x, level, 0)) - 7))
    churn = ((0.17, 0), (0.17, 0.42), (0.165, 0.45), (0.1, 0.56), (0.1, 0.62), (0.125, 0.66), (0.01, 0.69))
    for x, z in ((-0.1, 0.55), (0.3, 0.6)):
        turned(floor.at(x, 0, z), ZINC, churn, 10)
    sack = ((0.2, 0), (0.27, 0.12), (0.25, 0.36), (0.14, 0.52), (0.04, 0.58), (0.09, 0.68))
    turned(floor.at(0.85, 0, 0.55).tilted(pitch=10), SACKING, sack, 8)
    gear.coil(floor.at(0.9, 0.6, 0))


def waiting_room(mesh: Mesh) -> None:
    box(mesh, STONE, around(0, ROOM.width - 0.06), (FOOT, FLOOR + 0.02), around(0, ROOM.length - 0.06))
    walls.trim_boards(mesh, ROOM, WHITE_PAINT)
    gable_roof(mesh, ROOM, ROOFING)
    back, front = ROOM.eave_walls(mesh)
    for wall in ROOM.gable_walls(mesh):
        WINDOW.place(wall, 0, FLOOR + 0.95)
    for x in (-2.1, 2.1):
        WINDOW.place(front, x, FLOOR + 0.95)
        WINDOW.place(back, x, FLOOR + 0.95)
    board(front, WHITE_PAINT, around(0, 1.4), (FLOOR, FLOOR + 2.25), 0.06)
    door(front.at(y=FLOOR, z=0.06))
    notices(front.at(-1.08, FLOOR + 1.5))
    siding(mesh, ROOM, OCHRE_CLAPBOARD)
    rooms.storey(mesh, ROOM, (FLOOR, 3.6), partitioned=False)


def canopy(mesh: Mesh) -> None:
    gable_roof(mesh, CANOPY, replace(ROOFING, is_open=True))
    for z in (-5.2, -1.8, 1.8, 5.2):
        tube(
            mesh,
            GREEN_PAINT,
            [(0, y, z) for y in (FLOOR, 1.5, 1.6, CANOPY.ridge)],
            (0.1, 0.09, 0.06, 0.055),
            8,
        )
        beam(mesh, GREEN_PAINT, (-1.6, 3.76, z), (1.6, 3.76, z), 0.08, 0.12)
        for x in (-0.9, 0.9):
            beam(mesh, GREEN_PAINT, (0, 3.0, z), (x, 3.74, z), 0.05, 0.06, ends=False)
        ball(mesh, LAMP, (-1.2, 3.58, z), (0.11, 0.12, 0.11))


def lamp_post(mesh: Mesh) -> None:
    levels = ((0, 0.15), (0.6, 0.09), (0.7, 0.05), (2.7, 0.035), (2.8, 0.11))
    stack(mesh, GREEN_PAINT, [(y, radius, radius) for y, radius in levels], 8)
    ball(mesh, LAMP, (0, 2.97, 0), (0.2, 0.2, 0.2), 10)


def bench(mesh: Mesh) -> None:
    props.bench(mesh, GREEN_PAINT)
    for y in (0.62, 0.8):
        box(mesh, GREEN_PAINT, around(0, 1.4), around(y, 0.12), (-0.22, -0.19))
    for x in around(0, 1.1):
        beam(mesh, GREEN_PAINT, (x, 0.3, -0.23), (x, 0.85, -0.23), 0.05, 0.04)


def build() -> Mesh:
    mesh = Mesh()
    platform(mesh)
    waiting_room(mesh.at(z=BACK - ROOM.width / 2, yaw=90))
    canopy(mesh.at(z=-3.6, yaw=90))
    for x in (-5.2, -2.2, 2.2, 5.2):
        bench(mesh.at(x, FLOOR, BACK + 0.5))
    for x in (-7.8, 7.8):
        lamp_post(mesh.at(x, FLOOR, -4.1))
    props.barrel(mesh.at(-8.3, FLOOR, -5.1))
    props.crate(mesh.at(-7.4, FLOOR, -5.1, yaw=12))
    freight(mesh.at(-6.9, FLOOR, -5.35).at(-1.6, 0, 2.4, 90))
    freight(mesh.at(6.6, FLOOR, -5.35))
    gear.pot_stack(mesh.at(-6.5, FLOOR + 0.03, -5.2), 3)
    rooms.light_rooms(mesh)
    return mesh


def name_board(name: str) -> Mesh:
    """It stands on the canopy."""
    mesh = Mesh()
    sign(mesh.at(z=-2.2), name, 4.6, GREEN_PAINT, WHITE_PAINT)
    for x in (-1, 1):
        beam(mesh, GREEN_PAINT, (x, 3.95, -2.26), (x, 5.0, -2.26), 0.08, 0.08)
    panel(mesh.at(z=-2.225, yaw=180), GREEN_PAINT, around(0, len(name) * 0.5 + 0.8), around(4.6, 0.92), 0)
    return mesh
