"""Feathers, as cards that the atlas cuts out, and the bird's colours."""

import math
from random import Random

import numpy as np
from kit.vectors import UP, Array, vector
from rigging.sheets import Sheet, grid_normals, outward_normals, tile_uv
from rigging.skeleton import Weights

from . import plumage

DARK = vector((0.026, 0.019, 0.015))
BROWN = vector((0.054, 0.034, 0.022))
WHITE = vector((0.72, 0.7, 0.64))
YELLOW = vector((0.72, 0.42, 0.035))
BLACK = vector((0.008, 0.007, 0.007))


def solid(points: Array, colour: Array, weights: Weights, material: str = "down") -> Sheet:
    uv = np.zeros((*points.shape[:2], 2))
    return Sheet(
        material, points, outward_normals(points), uv, weights, np.broadcast_to(colour, points.shape)
    )


def card(points: Array, tile: str, colour: Array, weights: Weights, random: Random) -> Sheet:
    """Its rows run from root to tip. Dark feathers differ, as they were moulted in different years."""
    tone = 1 + random.uniform(-1, 1) * (0.04 if colour[0] > 0.3 else 0.24)
    uv = tile_uv(points, plumage.TILES[tile], plumage.SIZE)
    return Sheet(
        "feathers", points, grid_normals(points), uv, weights, np.broadcast_to(colour * tone, points.shape)
    )


def vane(rows: int, columns: int) -> tuple[Array, Array]:
    """Shares of a card's length, and from -1 to 1 across it."""
    across, along = np.meshgrid(np.linspace(-1, 1, columns), np.linspace(0, 1, rows))
    return along, across


def quill(root: Array, angle: float, size: tuple[float, float], rows: int, curl: float = 0) -> Array:
    """A stiff feather, `angle` degrees from straight back towards +X, tilted to lie over its neighbour."""
    sin, cos = math.sin(math.radians(angle)), math.cos(math.radians(angle))
    (length, width), (along, across) = size, (shares[..., None] for shares in vane(rows, 3))
    rise = curl * along**3 - width * (0.07 * across + 0.05 * across**2)
    aside = across * width / 2 - 0.05 * sin * length * along**2
    return root + vector((sin, 0, -cos)) * length * along + vector((cos, 0, sin)) * aside + UP * rise
