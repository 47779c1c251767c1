"""A broken block of rock, about 2 m across: a ball with many slices cut off it."""

import numpy as np
from kit.mesh import Mesh
from kit.shapes import polygon
from kit.vectors import unit

from .materials import ROCK
from .surfaces import circle

RINGS, SIDES, CUTS = 11, 18, 26


def build() -> Mesh:
    rng = np.random.default_rng(5)
    latitudes = np.linspace(-0.9, 1.55, RINGS)
    points = 1.35 * np.array([circle(np.cos(angle), np.sin(angle), SIDES)[:-1] for angle in latitudes])
    for _ in range(CUTS):
        normal = unit(rng.standard_normal(3))
        points -= np.maximum(points @ normal - rng.uniform(0.75, 1.05), 0)[..., None] * normal
    points += rng.normal(0, 0.022, points.shape)
    mesh = Mesh()
    for ring, side in np.ndindex(RINGS - 1, SIDES):
        low, high = points[ring], points[ring + 1]
        polygon(mesh, ROCK, [low[side - 1], low[side], high[side]])
        polygon(mesh, ROCK, [low[side - 1], high[side], high[side - 1]])
    return mesh
