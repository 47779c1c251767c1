"""A model's surface is made of sheets: grids of vertices, as arrays of rows by columns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from kit.vectors import FORWARD, Array, Point
from numpy.typing import NDArray

from .rotations import normalized, stacked
from .skeleton import Weights, opposite

# Left, top, width and height, in texels.
Tile = tuple[int, int, int, int]
# Texels round a tile that no vertex maps to, so that filtering does not reach its neighbours.
GUTTER = 3


@dataclass(frozen=True)
class Sheet:
    material: str
    points: Array
    normals: Array
    uv: Array
    weights: Weights
    colours: Array | None = None

    def mirrored(self) -> "Sheet":
        weights = {opposite(joint): weight for joint, weight in self.weights.items()}
        flip = (-1, 1, 1)
        return replace(self, points=self.points * flip, normals=self.normals * flip, weights=weights)

    def triangles(self) -> NDArray[np.int64]:
        """Anticlockwise, seen from the side that the normals are on."""
        rows, columns, _ = self.points.shape
        index = np.arange(rows * columns).reshape(rows, columns)
        a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
        triangles = np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)
        return triangles if np.sum(grid_normals(self.points) * self.normals) > 0 else triangles[:, ::-1]


def grid_normals(points: Array) -> Array:
    """Smooth across the seam, if each row is a ring that ends where it began."""
    down, across = (np.asarray(np.gradient(points, axis=axis)) for axis in (0, 1))
    if np.allclose(points[:, 0], points[:, -1]):
        across[:, 0] = across[:, -1] = points[:, 1] - points[:, -2]
    return normalized(np.cross(across, down))


def outward_normals(points: Array) -> Array:
    normals = grid_normals(points)
    return normals if np.sum(normals * (points - points.mean(axis=1, keepdims=True))) > 0 else -normals


def tile_uv(points: Array, tile: Tile, atlas: int) -> Array:
    """Spreads the columns evenly across a tile of the atlas, and the rows down it."""
    left, top, width, height = tile
    u = np.linspace(left + GUTTER, left + width - GUTTER, points.shape[1])
    v = np.linspace(top + GUTTER, top + height - GUTTER, points.shape[0])
    return np.stack(np.meshgrid(u, v), axis=-1) / atlas


def resampled(table: Array, at: Array) -> Array:
    """The rows of a table at fractional indices."""
    at = np.clip(at, 0, len(table) - 1)
    before = np.minimum(at.astype(int), len(table) - 2)
    share = (at - before).reshape(-1, *[1] * (table.ndim - 1))
    return np.asarray(table[before] * (1 - share) + table[before + 1] * share)


def superellipse(angles: Array, power: Array | float) -> tuple[Array, Array]:
    """The sine and cosine, pushed out towards a square by a `power` above 2."""
    sin, cos = np.sin(angles), np.cos(angles)
    radius = (np.abs(sin) ** power + np.abs(cos) ** power) ** (-1 / power)
    return sin * radius, cos * radius


def sweep(
    sections: Sequence[Sequence[float]] | Array,
    sides: int,
    *,
    front: Point = FORWARD,
    axis: Point | None = None,
    power: float = 2,
) -> Array:
    """A tube through rows of x, y, z, half width and half depth. Its seam is opposite its `front`.

    Its rings are square to `axis`, or else to its own course.
    """
    table = np.array(sections, dtype=np.float64)
    course = normalized(np.gradient(table[:, :3], axis=0)) if axis is None else stacked(*axis)[None]
    side = normalized(np.cross(course, front))
    across, ahead = superellipse(np.linspace(-np.pi, np.pi, sides + 1), power)
    width, depth = side * table[:, 3:4], np.cross(side, course) * table[:, 4:5]
    return np.asarray(table[:, None, :3] + width[:, None] * across[:, None] + depth[:, None] * ahead[:, None])
