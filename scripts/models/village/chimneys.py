"""Chimneys, standing at their frame's origin."""

from kit.materials import CONCRETE, IRON, STONE
from kit.mesh import Mesh
from kit.shapes import beam, box, lathe, prism
from kit.vectors import FORWARD, UP, Span, around

from .walls import FOOTING


def stone_stack(mesh: Mesh, y: Span, size: float = 0.65) -> None:
    bottom, top = y
    half = size / 2
    plan = [(-half, bottom, -half), (half, bottom, -half), (half, bottom, half), (-half, bottom, half)]
    prism(mesh, STONE, plan, UP * (top - 0.38 - bottom), base=False, lid=False)
    box(mesh, CONCRETE, around(0, size + 0.14), (top - 0.4, top - 0.3), around(0, size + 0.14))
    flue(mesh, (top - 0.32, top), 0.14)


def outside_chimney(wall: Mesh, top: float) -> None:
    """A broad hearth against a wall, shouldered in to a stack."""
    outline = [(-0.8, FOOTING), (0.8, FOOTING), (0.8, 1.6), (0.38, 2.3), (-0.38, 2.3), (-0.8, 1.6)]
    prism(wall, STONE, [(x, y, -0.1) for x, y in outline], FORWARD * 0.85, base=False)
    stone_stack(wall.at(z=0.34), (2.2, top), 0.72)


def flue(mesh: Mesh, y: Span, radius: float = 0.1) -> None:
    """An iron pipe under a conical rain cap."""
    bottom, top = y
    lathe(mesh, IRON, (0, bottom, 0), (0, top - 0.18, 0), (radius, radius), caps=(None, IRON))
    for x in around(0, radius * 1.4):
        beam(mesh, IRON, (x, top - 0.2, 0), (x, top - 0.09, 0), 0.02, 0.04, ends=False)
    lathe(mesh, IRON, (0, top - 0.1, 0), (0, top, 0), (radius + 0.09, 0.02), caps=(IRON, IRON))
    mesh.chimney_tops.append(mesh.to_model((0, top, 0)))
