"""An outcrop about 2 m across: slabs that have parted along their steep beds, and split at their joints."""

import numpy as np
from kit.mesh import Mesh
from kit.shapes import normal_of, polygon
from kit.vectors import UP, Array, cross, level_perpendicular, unit, vector
from numpy.random import Generator

from .materials import ROCK

BEDS, BLOCKS_PER_BED, CHIPS = 9, 4, 13
DIP_DEGREES = 52

Plane = tuple[Array, float]


def clipped(outline: list[Array], plane: Plane) -> list[Array]:
    """What lies behind a plane: Sutherland and Hodgman, "Reentrant Polygon Clipping", 1974."""
    kept = []
    for a, b in zip(outline, outline[1:] + outline[:1], strict=True):
        past_a, past_b = a @ plane[0] - plane[1], b @ plane[0] - plane[1]
        if past_a < 0:
            kept.append(a)
        if past_a * past_b < 0:
            kept.append(a + (b - a) * past_a / (past_a - past_b))
    return kept


def block(mesh: Mesh, rng: Generator, half: Array) -> None:
    """A skewed box with its edges chipped off."""
    sides = [unit(axis * way + rng.normal(0, 0.17, 3)) for axis in np.eye(3) for way in (1, -1)]
    planes = [(normal, float(size)) for normal, size in zip(sides, np.repeat(half, 2), strict=True)]
    for normal in (unit(rng.normal(size=3) + 0.4 * UP) for _ in range(CHIPS)):
        planes.append((normal, float(np.abs(normal) @ half) * rng.uniform(0.62, 0.84)))
    material, shift = ROCK.dimmed(rng.uniform(0.55, 0.95)), rng.random()
    for index, (normal, reach) in enumerate(planes):
        u = 9 * level_perpendicular(normal)
        outline = [normal * reach + corner for corner in (u, cross(normal, u), -u, -cross(normal, u))]
        for plane in planes[:index] + planes[index + 1 :]:
            outline = clipped(outline, plane)
        if len(outline) > 2 and normal_of(outline) @ normal > 0.9:
            polygon(mesh, material, outline, shift=shift)


def build() -> Mesh:
    mesh, rng = Mesh(), np.random.default_rng(5)
    bedded = mesh.at(y=-0.1).tilted(pitch=DIP_DEGREES)
    block(bedded, rng, vector((0.8, 0.7, 0.95)))
    for y in np.linspace(-0.68, 0.68, BEDS):
        reach = 0.55 * np.sqrt(1 - (y / 0.8) ** 2)
        for angle in (np.arange(BLOCKS_PER_BED) + rng.random()) * 2 * np.pi / BLOCKS_PER_BED:
            x, z = np.array([np.sin(angle), 1.2 * np.cos(angle)]) * reach * rng.uniform(0.6, 1.1)
            half = rng.uniform((0.3, 0.09, 0.45), (0.62, 0.26, 0.8))
            block(bedded.at(x, y + rng.uniform(-0.05, 0.05), z, rng.normal(0, 20)), rng, half)
    return mesh
