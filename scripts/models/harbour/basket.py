"""A balloon's basket, burner and ropes, hanging from the envelope's mouth at the origin."""

from kit.materials import BROWN_TIMBER, IRON
from kit.mesh import Mesh
from kit.shapes import lathe, polygon
from kit.surfaces import circle, line, rod, sheet, turned
from kit.vectors import Array, vector

from .materials import CANVAS, LAMP, ROPE, WICKER

FLOOR, RIM, FRAME = -4.6, -3.45, -2.0


def rounded_square(half: float, y: float) -> list[Array]:
    ring = circle(1, 0, 16)
    return [point * half / float((point**4).sum()) ** 0.25 + (0, y, 0) for point in ring]


def build() -> Mesh:
    mesh = Mesh()
    sheet(mesh, WICKER, [rounded_square(*ring) for ring in ((0.75, FLOOR), (0.88, FLOOR + 0.5), (0.9, RIM))])
    polygon(mesh, BROWN_TIMBER, rounded_square(0.75, FLOOR)[:-1])
    line(mesh, BROWN_TIMBER, rounded_square(0.9, RIM), 0.07, 4)
    line(mesh, IRON, circle(1.68, 0, 12), 0.05)
    for yaw in range(0, 360, 90):
        side, corner = mesh.at(yaw=yaw), vector((0.45, FRAME, 0.45))
        rod(side, BROWN_TIMBER, (0.75, RIM, 0.75), corner, 0.04, 4)
        rod(side, IRON, corner, (-0.45, FRAME, 0.45), 0.03)
        rod(side, IRON, corner, (0, FRAME, 0), 0.02)
        for anchor in circle(1.68, 0, 12)[:3]:
            rod(side, ROPE, corner, anchor, 0.022)
        lathe(side, CANVAS, (0, RIM - 0.75, 1.02), (0, RIM - 0.1, 1.0), (0.08, 0.17, 0.13, 0.02), 6)
    turned(mesh, IRON, ((0.05, FRAME - 0.1), (0.2, FRAME), (0.2, FRAME + 0.35)), 8)
    turned(mesh, LAMP, ((0.05, FRAME + 0.3), (0.1, FRAME + 0.5), (0.01, FRAME + 0.9)), 6)
    return mesh
