"""Smooth, untextured solids."""

import math
from collections.abc import Sequence

import numpy as np

from .materials import Material
from .mesh import Corner, Mesh
from .vectors import UP, Array, Point, cross, level_perpendicular, unit, vector


def skin(mesh: Mesh, material: Material, rings: Sequence[Sequence[Point]]) -> None:
    """A surface over closed rings, each counter-clockwise as seen from the next."""
    grid = np.array(rings, dtype=np.float64)
    normals = np.cross(np.roll(grid, -1, axis=1) - np.roll(grid, 1, axis=1), np.gradient(grid, axis=0))
    sides = grid.shape[1]
    for ring in range(len(grid) - 1):
        for side in range(sides):
            after = (side + 1) % sides
            quad = ((ring, side), (ring, after), (ring + 1, after), (ring + 1, side))
            mesh.add(material, (Corner(grid[at], (0, 0), unit(normals[at])) for at in quad))


def circle(sides: int) -> list[tuple[float, float]]:
    return [(math.cos(math.tau * i / sides), math.sin(math.tau * i / sides)) for i in range(sides)]


def tube(
    mesh: Mesh, material: Material, path: Sequence[Point], radii: Sequence[float], sides: int = 6
) -> None:
    """A round limb whose radius runs evenly through `radii`."""
    points = np.array(path, dtype=np.float64)
    tangents = [unit(tangent) for tangent in np.asarray(np.gradient(points, axis=0))]
    sizes = np.interp(np.linspace(0, 1, len(points)), np.linspace(0, 1, len(radii)), radii)
    side, rings = level_perpendicular(tangents[0]), []
    for point, tangent, radius in zip(points, tangents, sizes, strict=True):
        side = unit(side - tangent * (side @ tangent))
        rings.append([point + radius * (side * c + cross(tangent, side) * s) for c, s in circle(sides)])
    skin(mesh, material, rings)


def stack(
    mesh: Mesh, material: Material, levels: Sequence[tuple[float, float, float]], sides: int = 10
) -> None:
    """Level ellipses, from the bottom up: each a height, and radii along X and Z."""
    skin(mesh, material, [[(rx * s, y, rz * c) for c, s in circle(sides)] for y, rx, rz in levels])


def ball(mesh: Mesh, material: Material, centre: Point, radii: Point, sides: int = 8) -> None:
    rx, ry, rz = vector(radii)
    angles = np.linspace(0.12, math.pi - 0.12, sides // 2 + 2)
    levels = [(-ry * math.cos(a), rx * math.sin(a), rz * math.sin(a)) for a in angles]
    middle = mesh.at(*vector(centre))
    stack(middle, material, levels, sides)
    for (y, x, z), sign in ((levels[0], -1), (levels[-1], 1)):
        if min(x, z) > 0.005:  # A smaller hole cannot be seen.
            cap = [Corner(vector((x * s, y, z * c)), (0, 0), UP * sign) for c, s in circle(sides)]
            middle.add(material, cap[::sign])


def bezier(controls: Sequence[Point], count: int) -> list[Array]:
    a, b, c, d = (vector(control) for control in controls)
    steps = np.linspace(0, 1, count)
    return [a * (1 - t) ** 3 + b * 3 * t * (1 - t) ** 2 + c * 3 * t * t * (1 - t) + d * t**3 for t in steps]
