"""A board-and-batten general store with a lean-to, under rusty metal."""

from kit.materials import (
    GREY_BOARDS,
    GREY_TIMBER,
    ORANGE_PAINT,
    RED_PAINT,
    RUSTY_METAL,
    STONE,
    TEAL_BOARDS,
    TEAL_PAINT,
    WHITE_PAINT,
)
from kit.mesh import Mesh
from kit.shapes import beam, box, prism
from kit.vectors import RIGHT, around

from .. import gear, props, rooms, walls, yards
from ..chimneys import flue
from ..openings import Window, braced_door, lantern, panelled_door, vent
from ..porches import Porch, steps
from ..roofs import Roofing, gable_roof, roof_slope
from ..siding import battens, siding
from ..signs import sign

BLOCK = walls.Block(width=7.2, length=9.6, floor=0.55, eave=4.5, slope=0.62)
ROOFING = Roofing(RUSTY_METAL, WHITE_PAINT, GREY_TIMBER)
SHOP_WINDOW = Window(1.8, 1.4, WHITE_PAINT, columns=4, rows=2)
WINDOW = Window(0.9, 1.2, WHITE_PAINT, rows=2)


def lean_to(wall: Mesh) -> None:
    length, depth, top, slope = 6.4, 2.8, 3.7, 0.3
    left = -length / 2
    floor, eave = BLOCK.floor, top - depth * slope
    section = [(left, floor, 0), (left, floor, depth), (left, eave + 0.03, depth), (left, top + 0.03, 0)]
    prism(wall, GREY_BOARDS, section, RIGHT * length)
    box(wall, STONE, around(0, length - 0.08), (walls.FOOTING, floor + 0.03), (-0.1, depth - 0.04))
    roof_slope(wall, ROOFING, around(0, length + 0.6), top, depth + ROOFING.overhang, slope)
    for x in around(0, length - 0.08):
        beam(wall, WHITE_PAINT, (x, floor - 0.05, depth - 0.04), (x, eave + 0.06, depth - 0.04), 0.15, 0.15)

    outer, street = wall.at(z=depth), wall.at(x=left, z=depth / 2, yaw=-90)
    for x in (-1.5, 1.5):
        vent(outer.at(x), 1.7, WHITE_PAINT)
    gear.hanging_net(outer.at(z=0.06), gear.GREEN_NET, (-1.1, 1.1), 2.5, 1.7)
    braced_door(street, around(0, 1.2), (floor, floor + 2.0), RED_PAINT, WHITE_PAINT)
    steps(street, floor, GREY_TIMBER, width=1.3)


def build() -> Mesh:
    mesh = Mesh()
    walls.foundation(mesh, BLOCK)
    walls.trim_boards(mesh, BLOCK, WHITE_PAINT)
    gable_roof(mesh, BLOCK, ROOFING)
    flue(mesh.at(x=-1.2, z=-2.0), (BLOCK.height_at(1.2), 7.7), 0.13)

    front, back = BLOCK.gable_walls(mesh)
    right, left = BLOCK.eave_walls(mesh)
    panelled_door(front, 0, BLOCK.floor, RED_PAINT, WHITE_PAINT)
    lantern(front, 0.82, 2.4)
    sign(front, "STORE", 4.55, WHITE_PAINT, RED_PAINT)
    for x in (-2.1, 2.1):
        SHOP_WINDOW.place(front, x, 1.25)
        WINDOW.place(back, x, 1.6, lit=x > 0)
    for x in (-3.0, 0, 3.0):
        WINDOW.place(left, x, 1.6, lit=x > -1)
    vent(front, 5.45, WHITE_PAINT)
    WINDOW.place(back, 0, 4.3, lit=False)
    lean_to(right.at(x=1.0))
    for x, y, paint in ((-4.0, 2.2, ORANGE_PAINT), (-3.55, 2.05, WHITE_PAINT), (-3.1, 2.25, ORANGE_PAINT)):
        props.buoy(right, paint, x, y)

    Porch(around(0, 6.8), 2.2, BLOCK.floor, stair=0, roofing=ROOFING, railed=False, headroom=2.35).place(
        front
    )
    props.barrel(front.at(-2.8, BLOCK.floor, 0.6))
    props.barrel(front.at(-2.15, BLOCK.floor, 0.75))
    props.crate(front.at(2.7, BLOCK.floor, 0.7, yaw=8))
    props.crate(front.at(1.9, BLOCK.floor + 0.003, 0.8, yaw=-14), 0.5)
    gear.coil(front.at(2.7, BLOCK.floor + 0.65, 0.7))
    gear.pot_stack(front.at(-2.6, BLOCK.floor + 0.03, 1.6), 3)
    yards.fuel_tank(left.at(-1.5, 0, 0.55))

    siding(mesh, BLOCK, TEAL_BOARDS)
    battens(mesh, BLOCK, TEAL_PAINT)
    rooms.storey(mesh, BLOCK, (BLOCK.floor, 3.4))
    rooms.attic(mesh, BLOCK, BLOCK.eave)
    rooms.light_rooms(mesh)
    return mesh
