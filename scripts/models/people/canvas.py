"""Paints a figure's atlas. Each texel knows its place on the body, so patterns are drawn in metres."""

from collections.abc import Callable
from functools import cache

import numpy as np
from kit.noise import smoothstep
from kit.vectors import Array, Point, Span, vector
from PIL import Image
from rigging.rotations import Scalars, normalized, stacked
from rigging.sheets import GUTTER, Sheet, Tile, outward_normals, resampled, tile_uv
from rigging.skeleton import Weights

SIZE = 512
TILES: dict[str, Tile] = {
    "head": (0, 0, 256, 176),
    "hair": (0, 176, 128, 80),
    "hat": (128, 176, 128, 80),
    "coat": (256, 0, 256, 256),
    "sleeve": (0, 256, 112, 176),
    "leg": (112, 256, 112, 256),
    "boot": (224, 256, 80, 80),
    "foot": (224, 336, 80, 80),
    "hood": (304, 256, 80, 160),
    "ruff": (384, 256, 64, 160),
    "braid": (448, 256, 48, 96),
    "peak": (448, 352, 48, 32),
    "palm": (0, 432, 48, 48),
    "finger": (48, 432, 32, 48),
    "ear": (80, 432, 32, 48),
}
MATERIAL = "person"
LATTICE = 32
# The depth of a crease, in metres, that takes half the light.
CREASE_DEPTH = 0.016


@cache
def lattice(seed: int) -> Array:
    return np.random.default_rng(seed).uniform(-1, 1, (LATTICE,) * 3)


def band(value: Array, span: Span, edge: float = 0.002) -> Array:
    return smoothstep(span[0] - edge, span[0] + edge, value) * smoothstep(
        span[1] + edge, span[1] - edge, value
    )


def bell(value: Array, centre: Scalars, width: Scalars) -> Array:
    return np.exp(-(((value - centre) / width) ** 2))


class Canvas:
    """A grid of places on one part, with the colour, roughness and relief that they have been given."""

    def __init__(self, points: Array, u: Array, v: Array, seed: int) -> None:
        self.points, self.seed = points, seed
        self.x, self.y, self.z = np.moveaxis(points, -1, 0)
        # From -1 at the seam, through 0 at the front, to 1; and from 0 at the first row to 1 at the last.
        self.around, self.along = np.meshgrid(2 * u - 1, v)
        self.colour = np.zeros_like(points)
        self.roughness = np.zeros_like(self.x)
        # Metres outwards. Folds move the vertices too, and relief is only in the normal map.
        self.folds, self.relief = np.zeros_like(self.x), np.zeros_like(self.x)

    def noise(self, size: Point | float, shear: Scalars = 0) -> Array:
        """New value noise from -1 to 1, with features of that size, which `shear` moves down."""
        self.seed += 1
        at = (self.points + stacked(0, shear, 0)) / size + self.seed * 0.37
        cell = np.floor(at).astype(int)
        share, total = smoothstep(0, 1, at - cell), np.zeros_like(self.x)
        for corner in np.ndindex(2, 2, 2):
            i, j, k = np.moveaxis((cell + corner) % LATTICE, -1, 0)
            total += lattice(self.seed % 8)[i, j, k] * np.where(corner, share, 1 - share).prod(axis=-1)
        return np.asarray(total)

    def paint(self, colour: Point, mask: Scalars = 1, roughness: float | None = None) -> None:
        self.colour += (vector(colour) - self.colour) * np.asarray(mask)[..., None]
        if roughness is not None:
            self.roughness += (roughness - self.roughness) * mask

    def shade(self, change: Array) -> None:
        self.colour *= np.maximum(1 + change, 0)[..., None]

    def crumple(self, depth: Scalars, size: Point, shear: Scalars = 0) -> None:
        """Rounded ridges between sharp creases, as cloth has where it is slack."""
        self.folds += depth * 2 * (np.hypot(self.noise(size, shear), 0.12) - 0.36)

    def seam(self, distance: Array, mask: Scalars = 1) -> None:
        """A line of stitching where `distance` is zero, with the cloth puckered beside it."""
        groove = bell(distance, 0, 0.0035) * mask
        self.relief += 0.0012 * bell(distance, 0, 0.012) * mask * self.noise(0.009) - 0.002 * groove
        self.shade(-0.35 * groove)

    def patch(self, mask: Array, thickness: float = 0.004) -> None:
        """A piece that is sewn on, such as a pocket."""
        self.relief += thickness * mask
        self.shade(-1.7 * mask * (1 - mask))

    def normal_map(self) -> Array:
        def slope(axis: int) -> Array:
            step = np.linalg.norm(np.gradient(self.points, axis=axis), axis=-1)
            return np.asarray(np.gradient(self.folds + self.relief, axis=axis) / np.maximum(step, 5e-4))

        return normalized(stacked(-slope(1).clip(-1.2, 1.2), slope(0).clip(-1.2, 1.2), 1))


Painter = Callable[[Canvas], None]


class Atlas:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.colour = np.full((SIZE, SIZE, 3), 0.05)
        self.normals = np.tile([0.0, 0.0, 1.0], (SIZE, SIZE, 1))
        self.roughness = np.full((SIZE, SIZE), 0.8)

    def sheet(self, tile: str, points: Array, weights: Weights, painter: Painter) -> Sheet:
        """Paints a part's tile, and gives its vertices their folds."""
        self.paint(TILES[tile], points, painter)
        rows, columns, _ = points.shape
        vertices = Canvas(points, np.linspace(0, 1, columns), np.linspace(0, 1, rows), self.seed)
        painter(vertices)
        vertices.folds[:, -1] = vertices.folds[:, 0]
        normals = outward_normals(points)
        folded = points + normals * vertices.folds[..., None]
        return Sheet(MATERIAL, folded, normals, tile_uv(points, TILES[tile], SIZE), weights)

    def paint(self, tile: Tile, points: Array, painter: Painter) -> None:
        left, top, width, height = tile
        u, v = (((np.arange(n) + 0.5 - GUTTER) / (n - 2 * GUTTER)).clip(0, 1) for n in (width, height))
        columns = resampled(points, v * (len(points) - 1)).swapaxes(0, 1)
        canvas = Canvas(resampled(columns, u * (len(columns) - 1)).swapaxes(0, 1), u, v, self.seed)
        painter(canvas)
        canvas.shade((0.5 * canvas.folds / CREASE_DEPTH).clip(-0.4, 0.12))
        area = np.s_[top : top + height, left : left + width]
        self.colour[area], self.roughness[area] = canvas.colour, canvas.roughness
        self.normals[area] = canvas.normal_map()

    def images(self) -> dict[str, Image.Image]:
        def image(values: Array) -> Image.Image:
            return Image.fromarray(np.round(255 * values.clip(0, 1)).astype(np.uint8))

        return {
            "colour": image(1.055 * self.colour.clip(0.004, 1) ** (1 / 2.4) - 0.055),
            "normal": image(self.normals / 2 + 0.5),
            "roughness": image(self.roughness).reduce(4),
        }
