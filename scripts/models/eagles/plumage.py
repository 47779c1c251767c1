"""The eagle's atlas: grey feathers with their shafts, barbs and frayed edges, which vertex colours tint."""

import numpy as np
from kit.noise import smoothstep
from kit.vectors import Array
from PIL import Image
from rigging.sheets import GUTTER, Tile

SIZE = 256
# Each feather has its root at the top.
TILES: dict[str, Tile] = {
    "coverts": (0, 0, 128, 128),
    "hackles": (0, 128, 128, 128),
    "quill": (128, 0, 64, 256),
    "finger": (192, 0, 64, 256),
}
# Shares of a feather's length, each with the share of its width there.
Outline = tuple[tuple[float, float], ...]
ROUND: Outline = ((0, 0.8), (0.5, 1), (0.75, 0.9), (0.9, 0.6), (0.97, 0.3), (1, 0))
POINTED: Outline = ((0, 0.9), (0.45, 1), (0.75, 0.6), (1, 0))
QUILL: Outline = ((0, 0.8), (0.3, 1), (0.8, 1), (0.9, 0.86), (0.96, 0.55), (1, 0))
# An outer primary is emarginated: it narrows at once, which opens the slots in the wing's tip.
FINGER: Outline = ((0, 0.7), (0.25, 1), (0.5, 1), (0.6, 0.66), (0.8, 0.56), (0.93, 0.38), (1, 0))
GREY_STEP = 6  # Of 255. Fewer shades compress better.


def feather(across: Array, along: Array, outline: Outline, rng: np.random.Generator) -> tuple[Array, Array]:
    """Its brightness, and how far inside its edge each texel is. Its vanes reach to an `across` of 1."""
    barb = along - 0.16 * np.abs(across) + 0.5 * (across > 0)
    barbs = np.interp(barb, np.linspace(-0.2, 1.6, 110), rng.uniform(-1, 1, 110))
    shares, widths = np.array(outline).T
    width = np.interp(along, shares, widths, right=-1) * (0.95 + 0.05 * barbs - 0.2 * (barbs < -0.85))
    inside = width - np.abs(across)
    worn = smoothstep(0.4, 0, inside) * smoothstep(0.35, 0.9, along)
    shaft = smoothstep(0.09, 0.02, np.abs(across)) * (1 - along)
    return (0.4 + 0.22 * along + 0.3 * worn + 0.3 * shaft) * (1 + 0.12 * barbs), inside


def cluster(across: Array, along: Array, outline: Outline, count: int) -> tuple[Array, Array]:
    """Two rows of feathers, the second lying over the roots of the first."""
    rng = np.random.default_rng(count)
    grey, inside = np.full_like(along, 0.45), np.full_like(along, -1)
    for length, row in ((1.0, count), (0.62, count - 1)):
        for index in rng.permutation(row):
            aside = (across * count - (2 * index + 1 - row) * 0.93) / 1.18
            own, depth = feather(aside, along / (length * rng.uniform(0.84, 1)), outline, rng)
            shaded = grey * (1 - 0.3 * smoothstep(-0.3, 0, depth) * (inside > 0))
            is_on_top = (depth > 0) | ((inside < 0) & (depth > inside))
            grey, inside = (
                np.where(is_on_top, own * rng.uniform(0.85, 1.1), shaded),
                np.maximum(inside, depth),
            )
    return grey, inside


def pattern(name: str, across: Array, along: Array) -> tuple[Array, Array]:
    if name == "coverts":
        return cluster(across, along, ROUND, 3)
    if name == "hackles":
        grey, inside = cluster(across, along, POINTED, 5)
        return 0.42 + 0.7 * grey, inside
    grey, inside = feather(across, along, FINGER if name == "finger" else QUILL, np.random.default_rng(1))
    return 0.25 + 0.75 * grey, inside


def image() -> Image.Image:
    texels = np.zeros((SIZE, SIZE, 2), np.uint8)
    for name, (left, top, width, height) in TILES.items():
        u, v = np.meshgrid(*((np.arange(n) + 0.5 - GUTTER) / (n - 2 * GUTTER) for n in (width, height)))
        grey, inside = pattern(name, 2 * u - 1, v.clip(0))
        shades = np.floor(255 * grey.clip(0, 1) ** (1 / 2.2) / GREY_STEP) * GREY_STEP
        texels[top : top + height, left : left + width] = np.stack([shades, 255 * (inside > 0)], axis=-1)
    return Image.fromarray(texels)
