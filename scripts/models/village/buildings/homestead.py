"""A two-storey ochre house with a cross gable and a railed porch."""

from kit.materials import GREEN_PAINT, GREEN_SHINGLES, GREY_TIMBER, OCHRE_CLAPBOARD, RED_PAINT, WHITE_PAINT
from kit.mesh import Mesh
from kit.shapes import board
from kit.vectors import around

from .. import props, rooms, walls, yards
from ..chimneys import stone_stack
from ..openings import Window, lantern, panelled_door, vent
from ..porches import Porch
from ..roofs import Roofing, gable_roof
from ..siding import siding

FLOOR = 0.65
MAIN = walls.Block(width=6.8, length=10.4, floor=FLOOR, eave=6.1, slope=0.75)
# The wing's rear gable and the back of its roof are buried in the main block.
WING = walls.Block(width=4.2, length=4.4, floor=FLOOR - 0.02, eave=6.0, slope=0.95)
ROOFING = Roofing(GREEN_SHINGLES, WHITE_PAINT, GREY_TIMBER)
WINDOW = Window(0.9, 1.35, WHITE_PAINT, rows=2)
SHUTTERED_WINDOW = Window(0.9, 1.35, WHITE_PAINT, rows=2, shutters=GREEN_PAINT)
WIDE_WINDOW = Window(1.7, 1.35, WHITE_PAINT, columns=3, rows=2)
LOWER_SILL, UPPER_SILL = 1.45, 4.25


def shell(mesh: Mesh, block: walls.Block) -> None:
    walls.foundation(mesh, block)
    walls.trim_boards(mesh, block, WHITE_PAINT)
    gable_roof(mesh, block, ROOFING)


def gable_trim(wall: Mesh, block: walls.Block) -> None:
    board(wall, WHITE_PAINT, around(0, block.width - 0.2), (block.eave - 0.16, block.eave), 0.03)
    vent(wall, block.eave + 0.6, WHITE_PAINT)


def build() -> Mesh:
    mesh = Mesh()
    main, wing = mesh.at(yaw=90), mesh.at(x=-2.45, z=2.8)
    shell(main, MAIN)
    shell(wing, WING)
    stone_stack(mesh.at(x=2.4), (MAIN.ridge - 0.4, 10.0), 0.75)

    back, front = MAIN.eave_walls(main)
    for wall in MAIN.gable_walls(main):
        gable_trim(wall, MAIN)
        for x in (-1.5, 1.5):
            SHUTTERED_WINDOW.place(wall, x, LOWER_SILL)
            SHUTTERED_WINDOW.place(wall, x, UPPER_SILL, lit=x > 0)
    for x in (-3.2, 0, 3.2):
        WINDOW.place(back, x, LOWER_SILL, lit=x != 0)
        WINDOW.place(back, x, UPPER_SILL, lit=x == 0)

    wing_front, _ = WING.gable_walls(wing)
    gable_trim(wing_front, WING)
    for sill in (LOWER_SILL, UPPER_SILL):
        WIDE_WINDOW.place(wing_front, 0, sill)

    panelled_door(front, 1.9, FLOOR, RED_PAINT, WHITE_PAINT)
    lantern(front, 1.0, 2.45)
    WINDOW.place(front, 3.8, LOWER_SILL, lit=False)
    for x in (1.3, 3.7):
        SHUTTERED_WINDOW.place(front, x, UPPER_SILL, lit=x > 2)
    Porch((-0.05, 5.0), 2.2, FLOOR, stair=1.9, roofing=ROOFING).place(front)
    props.bench(front.at(3.8, FLOOR, 0.4), GREEN_PAINT)
    props.barrel(front.at(0.45, FLOOR, 0.6))
    yards.fuel_tank(back.at(1.6, 0, 0.55))
    yards.ladder(back.at(-1.6), 5)

    for frame, block in ((main, MAIN), (wing, WING)):
        siding(frame, block, OCHRE_CLAPBOARD)
        for storey in ((FLOOR, 3.3), (3.45, 5.9)):
            rooms.storey(frame, block, storey, partitioned=block is MAIN)
    rooms.light_rooms(mesh)
    return mesh
