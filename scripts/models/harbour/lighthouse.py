"""What stands on and against the lighthouse's tower, which is a shape in the scene."""

from kit.materials import GREEN_PAINT, IRON, LIT_GLASS, STONE, WHITE_PAINT
from kit.mesh import Mesh
from kit.shapes import beam, board, box, panel, prism
from kit.surfaces import circle, line, railing, rod, turned
from kit.vectors import FORWARD, RIGHT, UP, around

from .materials import ENAMEL, LAMP, PANE, SIGNAL_RED

GALLERY = 17.0


def gallery(mesh: Mesh) -> None:
    prism(mesh, IRON, circle(3.0, -0.18, 20)[:-1], UP * 0.2)
    railing(mesh, IRON, IRON, circle(2.9, 0, 20), 1.1)
    for yaw in range(0, 360, 30):
        corbel = [(-0.09, -1.4, 1.8), (-0.09, -0.18, 2.85), (-0.09, -0.18, 1.8)]
        prism(mesh.at(yaw=yaw), ENAMEL, corbel, RIGHT * 0.18)


def lantern_room(mesh: Mesh) -> None:
    turned(mesh, SIGNAL_RED, ((1.7, 0), (1.7, 1.1)))
    turned(mesh, PANE, ((1.62, 1.1), (1.62, 3.3)))
    for foot in circle(1.66, 1.1, 12)[:-1]:
        rod(mesh, IRON, foot, foot + UP * 2.2, 0.05, 4)
    for y in (1.1, 2.2):
        line(mesh, IRON, circle(1.68, y, 12), 0.035)
    prism(mesh, IRON, circle(1.95, 3.25, 12)[:-1], UP * 0.12)
    dome = (
        (1.9, 3.37),
        (1.55, 3.95),
        (0.9, 4.45),
        (0.2, 4.7),
        (0.14, 4.9),
        (0.3, 5.1),
        (0.04, 5.35),
        (0.02, 6.4),
    )
    turned(mesh, SIGNAL_RED, dome)
    turned(mesh, IRON, ((0.5, 0), (0.3, 1.5)), 8)
    turned(mesh, LAMP, ((0.3, 1.5), (0.55, 1.85), (0.62, 2.2), (0.55, 2.55), (0.05, 2.95)))


def openings(mesh: Mesh) -> None:
    for yaw in (0, 120, 240):
        for y, radius in ((5.6, 2.56), (9.6, 2.3), (13.4, 2.06)):
            wall = mesh.at(yaw=yaw).at(0, y, radius + 0.05)
            board(wall, WHITE_PAINT, around(0, 0.85), around(0, 1.3), 0.06, 0.3)
            for pane in (-0.27, 0.27):
                panel(wall, LIT_GLASS, around(0, 0.55), around(pane, 0.48), 0.08)
    box(mesh, WHITE_PAINT, around(0, 1.8), (0, 2.9), (2.2, 3.6))
    board(mesh.at(z=3.6), GREEN_PAINT, around(0, 1.05), (0.4, 2.45), 0.04)
    prism(mesh, WHITE_PAINT, [(-0.9, 2.9, 2.2), (0.9, 2.9, 2.2), (0, 3.45, 2.2)], FORWARD * 1.4)
    for x in (-1.15, 1.15):
        beam(mesh, SIGNAL_RED, (x, 2.8, 3), (0, 3.5, 3), 1.7, 0.1)


def build() -> Mesh:
    mesh = Mesh()
    prism(mesh, STONE, circle(4.1, -4, 8)[:-1], UP * 4.4)
    openings(mesh)
    gallery(mesh.at(y=GALLERY))
    lantern_room(mesh.at(y=GALLERY))
    return mesh
