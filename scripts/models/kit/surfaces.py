"""Curved sheets, lines and rings."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .materials import Material
from .mesh import Corner, Mesh
from .shapes import lathe
from .vectors import Array, Point, unit, vector


def sheet(mesh: Mesh, material: Material, rows: Sequence[Sequence[Point]]) -> None:
    """A smooth surface through rows of points, with the grain along the rows."""
    points = np.array(rows, dtype=np.float64)
    along, across = np.gradient(points, axis=1), np.gradient(points, axis=0)
    normals = np.cross(along, across) + 1e-9
    u = np.linalg.norm(along, axis=2).mean(axis=0).cumsum() / material.tile_metres
    v = np.linalg.norm(across, axis=2).mean(axis=1).cumsum() / material.tile_metres
    for row, column in np.ndindex(len(v) - 1, len(u) - 1):
        quad = ((row, column), (row, column + 1), (row + 1, column + 1), (row + 1, column))
        mesh.add(material, (Corner(points[j, i], (u[i], v[j]), unit(normals[j, i])) for j, i in quad))


def rod(mesh: Mesh, material: Material, start: Point, end: Point, radius: float, sides: int = 3) -> None:
    lathe(mesh, material, start, end, (radius, radius), sides)


def line(mesh: Mesh, material: Material, points: Sequence[Point], radius: float, sides: int = 3) -> None:
    for start, end in pairwise(points):
        rod(mesh, material, start, end, radius, sides)


def slack(mesh: Mesh, material: Material, start: Point, end: Point, sag: float, radius: float) -> None:
    """A rope that hangs `sag` below the straight line."""
    shares = np.linspace(0, 1, 6)
    points = [vector(start) * (1 - s) + vector(end) * s - (0, 4 * sag * s * (1 - s), 0) for s in shares]
    line(mesh, material, points, radius)


def circle(radius: float, y: float, sides: int) -> list[Array]:
    """A level ring that ends where it starts."""
    angles = np.linspace(0, math.tau, sides + 1)
    return [vector((radius * math.sin(angle), y, radius * math.cos(angle))) for angle in angles]


def turned(mesh: Mesh, material: Material, profile: Sequence[tuple[float, float]], sides: int = 12) -> None:
    """A rising profile of (radius, y), turned about Y."""
    sheet(mesh, material, [circle(radius, y, sides) for radius, y in profile])


def hoop(wall: Mesh, material: Material, radius: float, thickness: float) -> None:
    """A tyre or a lifebuoy, hanging against a wall that faces +Z."""
    angles = np.linspace(0, math.tau, 6)
    rings = [circle(radius + thickness * math.cos(a), thickness * (1 + math.sin(a)), 10) for a in angles]
    sheet(wall, material, [[(x, -z, y) for x, y, z in ring] for ring in rings])


def railing(mesh: Mesh, material: Material, cap: Material, feet: Sequence[Array], height: float = 1) -> None:
    """A stanchion on every foot, under a cap rail and over one lower rail."""
    rise = vector((0, height, 0))
    for foot in feet:
        rod(mesh, material, foot, foot + rise, 0.028)
    line(mesh, material, [foot + rise / 2 for foot in feet], 0.02)
    line(mesh, cap, [foot + rise for foot in feet], 0.045)
