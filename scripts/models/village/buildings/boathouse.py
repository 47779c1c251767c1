"""A weathered net shed on piles, with a jetty running out from its doors."""

from kit.materials import GREY_BOARDS, GREY_TIMBER, ORANGE_PAINT, PILING, RED_METAL, RED_PAINT, WHITE_PAINT
from kit.mesh import Mesh
from kit.shapes import box
from kit.vectors import around, spaced

from .. import gear, jetty, props, rooms, walls
from ..chimneys import flue
from ..openings import Window, braced_door, lantern
from ..porches import steps
from ..roofs import Roofing, gable_roof
from ..siding import siding

DECK = 0.6
BLOCK = walls.Block(width=6.0, length=8.0, floor=DECK, eave=3.5, slope=0.72)
ROOFING = Roofing(RED_METAL, GREY_TIMBER, GREY_TIMBER)
WINDOW = Window(1.0, 0.8, WHITE_PAINT, columns=3, rows=2)
APRON_END = 6.25
JETTY_END = 26.0


def platform(mesh: Mesh) -> None:
    """The floor on its piles, and the apron in front of the doors."""
    floor = around(0, BLOCK.width - 0.06), (DECK - 0.28, DECK + 0.01), around(0, BLOCK.length - 0.06)
    box(mesh, PILING, *floor)
    jetty.planking(mesh, around(0, BLOCK.width), (BLOCK.length / 2, APRON_END), DECK)
    sides = around(0, BLOCK.width - 0.5)
    for z in spaced((0.25 - BLOCK.length / 2, APRON_END - 0.3), 3.2):
        jetty.bent(mesh, sides, z, DECK)
        for x in (sides[0], 0, sides[1]):
            jetty.pile(mesh, x, z, DECK - 0.27, exposed=False)


def build() -> Mesh:
    mesh = Mesh()
    platform(mesh)
    jetty.jetty(mesh, 2.2, (APRON_END, JETTY_END), DECK)
    walls.trim_boards(mesh, BLOCK, GREY_TIMBER)
    gable_roof(mesh, BLOCK, ROOFING)
    flue(mesh.at(x=1.3, z=-2.2), (BLOCK.height_at(1.3), 6.3))

    front, back = BLOCK.gable_walls(mesh)
    braced_door(front, around(0, 2.8), (DECK, DECK + 2.4), RED_PAINT, WHITE_PAINT, leaves=2)
    WINDOW.place(front, 0, 3.85)
    lantern(front, -1.85, 2.7)
    braced_door(back, around(0, 1.0), (DECK, DECK + 2.0), RED_PAINT, WHITE_PAINT)
    steps(back, DECK, GREY_TIMBER, width=1.2)
    for wall in BLOCK.eave_walls(mesh):
        for x in (-2.0, 2.0):
            WINDOW.place(wall, x, 1.8, lit=x > 0)

    props.buoy(front, ORANGE_PAINT, 2.0, 2.3)
    props.buoy(front, WHITE_PAINT, 2.45, 2.1)
    props.barrel(front.at(-2.35, DECK, 0.6))
    props.crate(front.at(2.35, DECK, 0.75, yaw=10))
    props.crate(mesh.at(-0.5, DECK, JETTY_END - 1.6, yaw=-12), 0.55)
    gear.pot_stack(mesh.at(0.45, DECK + 0.03, APRON_END + 3), 4)
    gear.pot_stack(mesh.at(0.5, DECK + 0.03, APRON_END + 4.1), 2)
    gear.coil(mesh.at(0.5, DECK, JETTY_END - 3))
    gear.hanging_net(mesh.at(-1.04, 0, 13, 90), gear.BROWN_NET, (-1.3, 1.3), DECK + 1.03, 1)
    for wall in BLOCK.eave_walls(mesh):
        gear.hanging_net(wall.at(z=0.04), gear.GREEN_NET, (-1.15, 1.15), 3.0, 2.1)

    siding(mesh, BLOCK, GREY_BOARDS)
    rooms.storey(mesh, BLOCK, (DECK, 3.3))
    rooms.attic(mesh, BLOCK, BLOCK.eave)
    rooms.light_rooms(mesh)
    return mesh
