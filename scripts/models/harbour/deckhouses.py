"""Cabins with rounded fronts, rows of windows and overhanging roofs."""

import math
from itertools import pairwise

import numpy as np
from kit.materials import LIT_GLASS, Material
from kit.mesh import Mesh
from kit.shapes import panel, prism
from kit.vectors import UP, Array, Span, around, spaced, vector


def plan(width: float, z: Span, y: float, nose: float) -> list[Array]:
    """Square aft, and rounded over the last `nose` metres."""
    angles = np.linspace(0, math.pi, 8)
    front = [vector((-width / 2 * math.cos(a), y, z[1] - nose * (1 - math.sin(a)))) for a in angles]
    return [vector((-width / 2, y, z[0])), *front, vector((width / 2, y, z[0]))]


def deckhouse(
    mesh: Mesh, paint: Material, trim: Material, outline: list[Array], height: float, windows: Span
) -> None:
    prism(mesh, paint, outline, UP * height, base=False)
    for start, end in pairwise([*outline, outline[0]]):
        run = end - start
        wall = mesh.at(start[0], start[1], start[2], math.degrees(math.atan2(-run[2], run[0])))
        for left, right in pairwise(spaced((0, float(np.linalg.norm(run))), 1.3)):
            middle, width = (left + right) / 2, 0.68 * (right - left)
            panel(wall, trim, around(middle, width + 0.13), (windows[0] - 0.07, windows[1] + 0.07), 0.02)
            panel(wall, LIT_GLASS, around(middle, width), windows, 0.04)


def roof(mesh: Mesh, edge: Material, top: Material, outline: list[Array]) -> None:
    """A slab whose top is at the outline."""
    prism(mesh, edge, outline, -UP * 0.16, base=False)
    prism(mesh, top, outline, UP * 0.02, vector((0, 0, 1)), base=False)
