"""A red clapboard cottage with white trim and a porch on its gable."""

from kit.materials import GREEN_PAINT, GREY_TIMBER, ORANGE_PAINT, RED_CLAPBOARD, SLATE_SHINGLES, WHITE_PAINT
from kit.mesh import Mesh

from .. import props, rooms, walls, yards
from ..chimneys import stone_stack
from ..openings import Window, lantern, panelled_door
from ..porches import Porch
from ..roofs import Roofing, gable_roof
from ..siding import siding

BLOCK = walls.Block(width=6.2, length=8.0, floor=0.55, eave=3.9, slope=0.85)
ROOFING = Roofing(SLATE_SHINGLES, WHITE_PAINT, GREY_TIMBER)
WINDOW = Window(0.9, 1.3, WHITE_PAINT)
ATTIC_WINDOW = Window(0.8, 1.0, WHITE_PAINT, rows=2)


def build() -> Mesh:
    mesh = Mesh()
    walls.foundation(mesh, BLOCK)
    walls.trim_boards(mesh, BLOCK, WHITE_PAINT)
    gable_roof(mesh, BLOCK, ROOFING)
    stone_stack(mesh.at(z=-1.2), (BLOCK.ridge - 0.4, 7.8))

    front, back = BLOCK.gable_walls(mesh)
    right, left = BLOCK.eave_walls(mesh)
    sill = BLOCK.floor + 0.8
    panelled_door(front, 0, BLOCK.floor, GREEN_PAINT, WHITE_PAINT)
    lantern(front, 0.85, 2.35)
    for x in (-1.8, 1.8):
        WINDOW.place(front, x, sill)
        WINDOW.place(back, x, sill, lit=x > 0)
    for x in (-2.5, 0, 2.5):
        WINDOW.place(right, x, sill, lit=x < 1)
        WINDOW.place(left, x, sill, lit=x > -1)
    ATTIC_WINDOW.place(front, 0, 4.3)
    ATTIC_WINDOW.place(back, 0, 4.3, lit=False)

    Porch((-2.85, 2.85), 2.0, BLOCK.floor, stair=0, roofing=ROOFING).place(front)
    props.bench(front.at(-1.8, BLOCK.floor, 0.4), GREEN_PAINT)
    props.barrel(front.at(2.2, BLOCK.floor, 0.55))
    yards.firewood(front.at(1.6, BLOCK.floor, 1.5), 1.3, 4)
    yards.fuel_tank(right.at(1.25, 0, 0.55))
    yards.ladder(left.at(1.2), 3.9)
    for x, y, paint in ((-1.5, 2.3, ORANGE_PAINT), (-1.1, 2.1, WHITE_PAINT)):
        props.buoy(right, paint, x, y)

    siding(mesh, BLOCK, RED_CLAPBOARD)
    rooms.storey(mesh, BLOCK, (BLOCK.floor, 3.2))
    rooms.attic(mesh, BLOCK, BLOCK.eave)
    rooms.light_rooms(mesh)
    return mesh
