"""A red clapboard cottage with white trim and a porch on its gable."""

from kit.materials import GREEN_PAINT, RED_CLAPBOARD, SLATE_SHINGLES, WHITE_PAINT
from kit.mesh import Mesh

from .. import props, walls
from ..chimneys import stone_stack
from ..openings import Window, lantern, panelled_door
from ..porches import Porch
from ..roofs import Roofing, gable_roof

BLOCK = walls.Block(width=6.2, length=8.0, floor=0.55, eave=3.9, slope=0.85)
ROOFING = Roofing(SLATE_SHINGLES, WHITE_PAINT, WHITE_PAINT)
WINDOW = Window(0.9, 1.3, WHITE_PAINT)
ATTIC_WINDOW = Window(0.8, 1.0, WHITE_PAINT, rows=2)


def build() -> Mesh:
    mesh = Mesh()
    walls.foundation(mesh, BLOCK)
    walls.siding(mesh, BLOCK, RED_CLAPBOARD)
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
    return mesh
