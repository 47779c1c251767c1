"""A log cabin whose roof runs forward on purlins to shelter a deck."""

from kit.materials import BROWN_TIMBER, CEDAR_SHINGLES, CHINKING, DECK_TIMBER, GREEN_PAINT, GREY_BOARDS, LOGS
from kit.mesh import Mesh
from kit.shapes import lathe, log
from kit.vectors import around

from .. import props, rooms, walls, yards
from ..chimneys import outside_chimney
from ..logwork import log_wall
from ..openings import Window, braced_door, lantern
from ..porches import deck, steps
from ..roofs import Roofing, gable_roof
from ..siding import Opening, siding

BLOCK = walls.Block(width=5.2, length=6.0, floor=0.4, eave=2.95, slope=0.62)
ROOFING = Roofing(CEDAR_SHINGLES, BROWN_TIMBER, DECK_TIMBER, overhang=0.6)
WINDOW = Window(0.95, 0.95, GREEN_PAINT, columns=3, rows=2)
SILL = 1.4
PORCH_DEPTH = 1.8


def window(wall: Mesh, centre: float, *, lit: bool = True) -> Opening:
    WINDOW.place(wall, centre, SILL, lit=lit)
    return around(centre, WINDOW.width), (SILL, SILL + WINDOW.height)


def porch(front: Mesh) -> None:
    deck(front, around(0, BLOCK.width - 0.1), PORCH_DEPTH, BLOCK.floor, BROWN_TIMBER)
    steps(front.at(x=-0.9, z=PORCH_DEPTH), BLOCK.floor, BROWN_TIMBER, width=1.2)
    z = PORCH_DEPTH - 0.22
    for x in (-2.3, 0, 2.3):
        y = BLOCK.height_at(x) - 0.13
        log(front, LOGS, (x, y, -0.1), (x, y, PORCH_DEPTH + 0.22), 0.12)
        lathe(front, BROWN_TIMBER, (x, BLOCK.floor - 0.02 if x else 2.8, z), (x, y, z), (0.115, 0.1))
    log(front, LOGS, (-2.62, 2.78, z), (2.62, 2.78, z), 0.11)
    props.bench(front.at(1.25, BLOCK.floor, 0.4), DECK_TIMBER)
    props.barrel(front.at(-2.0, BLOCK.floor, 0.75))


def build() -> Mesh:
    mesh = Mesh()
    walls.foundation(mesh, BLOCK, inset=-0.02)
    gable_roof(mesh, BLOCK, ROOFING, porch_reach=PORCH_DEPTH - 0.45)

    front, back = BLOCK.gable_walls(mesh)
    right, left = BLOCK.eave_walls(mesh)
    door = around(-0.9, 0.95), (BLOCK.floor, BLOCK.floor + 1.95)
    braced_door(front, *door, GREY_BOARDS, GREEN_PAINT)
    lantern(front.at(z=0.05), 0.1, 2.2)
    log_wall(front, BLOCK, [door, window(front, 1.25)], gable=True, seed=1)
    log_wall(back, BLOCK, [], gable=True, seed=2)
    log_wall(right, BLOCK, [window(right, -1.3)], gable=False, seed=3)
    log_wall(left, BLOCK, [window(left, 0, lit=False)], gable=False, seed=4)

    outside_chimney(back, top=5.8)
    porch(front)
    yards.firewood(right.at(1.1, -0.1, 0.36), 2.4, 10)
    siding(mesh, BLOCK, CHINKING)
    rooms.storey(mesh, BLOCK, (BLOCK.floor, 2.8))
    rooms.light_rooms(mesh)
    return mesh
