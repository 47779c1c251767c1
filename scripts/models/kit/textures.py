"""Tiling textures. Grain runs along U, and shade is baked in because there are no normal maps."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from .noise import coordinates, noise, smoothstep
from .vectors import Array

GAMMA = 2.2
# Dropping the lowest bits is invisible under the grain and halves the files.
LEVEL_STEP = 5


@dataclass(frozen=True)
class Texture:
    """Its painter returns linear RGB on any scale; the brightest texels become white."""

    painter: Callable[[Generator], Array]

    @property
    def file_name(self) -> str:
        return f"{self.painter.__name__}.png"

    @cached_property
    def srgb(self) -> NDArray[np.uint8]:
        linear = self.painter(np.random.default_rng(zlib.crc32(self.file_name.encode())))
        encoded = 255 * np.clip(linear / np.quantile(linear, 0.995), 0, 1) ** (1 / GAMMA)
        return np.asarray(np.round(encoded / LEVEL_STEP) * LEVEL_STEP, dtype=np.uint8)

    @cached_property
    def mean_albedo(self) -> Array:
        return np.asarray(((self.srgb / 255) ** GAMMA).mean(axis=(0, 1)), dtype=np.float64)


def grey(value: Array) -> Array:
    return np.repeat(value[..., None], 3, axis=2)


def stain(colour: Array, tint: tuple[float, float, float], amount: Array) -> Array:
    return colour * (1 + (np.array(tint, dtype=np.float64) - 1) * amount[..., None])


def stagger(rng: Generator, field: Array, courses: int) -> Array:
    """Slides each course sideways, so that grain does not run on from one board to the next."""
    return np.vstack([np.roll(band, rng.integers(len(field)), axis=1) for band in np.split(field, courses)])


def lay_pieces(rng: Generator, size: int, courses: int, per_course: int) -> tuple[Array, Array]:
    """Cuts courses into uneven pieces: each texel's piece's random value, and its texels to a joint."""
    values, distances = [], []
    columns = np.arange(size)
    for _ in range(courses):
        joints = (np.arange(per_course) + rng.uniform(0, 0.6, per_course)) * size / per_course
        past_joint = (columns[:, None] - np.round(joints + rng.uniform(0, size))) % size
        values.append(rng.uniform(-1, 1, per_course)[past_joint.argmin(axis=1)])
        distances.append(np.minimum(past_joint, size - past_joint).min(axis=1))
    rows = size // courses
    return np.repeat(values, rows, axis=0), np.repeat(distances, rows, axis=0)


def clapboard(rng: Generator) -> Array:
    size, courses = 512, 16
    down = coordinates(size)[1] * courses % 1
    tone, to_joint = lay_pieces(rng, size, courses, 1)
    grain = stagger(rng, noise(rng, size, 6, 150), courses)
    value = 1 + 0.1 * tone + 0.04 * grain + 0.04 * noise(rng, size, 14, 2)
    value *= 0.25 + 0.6 * smoothstep(0.04, 0.24, down) + 0.15 * down
    value *= 0.55 + 0.45 * smoothstep(0, 1.5, to_joint)
    # Paint wears first along the drip edge.
    wear = stagger(rng, noise(rng, size, 14, 70), courses) + 1.6 * down**3
    return grey(value * (1 + 0.3 * smoothstep(1.9, 2.5, wear)))


def battened_boards(rng: Generator) -> Array:
    size, courses = 256, 8
    to_edge = 0.5 - np.abs(coordinates(size)[1] * courses % 1 - 0.5)
    tone, _ = lay_pieces(rng, size, courses, 1)
    value = 1 + 0.13 * tone + 0.07 * stagger(rng, noise(rng, size, 3, 70), courses)
    value *= 0.45 + 0.55 * smoothstep(0.06, 0.24, to_edge)
    wear = smoothstep(1.3, 2.2, stagger(rng, noise(rng, size, 7, 50), courses))
    return stain(grey(value), (1.6, 1.1, 1.0), wear)


def planks(rng: Generator) -> Array:
    size, courses = 512, 8
    to_edge = 0.5 - np.abs(coordinates(size)[1] * courses % 1 - 0.5)
    tone, to_joint = lay_pieces(rng, size, courses, 1)
    grain = stagger(rng, noise(rng, size, 4, 110), courses)
    value = np.exp(0.28 * tone + 0.13 * grain + 0.1 * stagger(rng, noise(rng, size, 3, 6), courses))
    value *= 1 - 0.55 * smoothstep(1.8, 2.6, -grain)
    value *= (0.12 + 0.88 * smoothstep(0.01, 0.07, to_edge)) * (0.4 + 0.6 * smoothstep(0, 2, to_joint))
    nails = np.hypot(to_joint - 8, (to_edge - 0.25) * size / courses)
    value *= 0.3 + 0.7 * smoothstep(1, 3, nails)
    return stain(grey(value), (1.0, 0.88, 0.74), smoothstep(0.4, -0.8, tone))


def shingles(rng: Generator) -> Array:
    size, courses = 512, 16
    down = coordinates(size)[1] * courses % 1
    tone, to_joint = lay_pieces(rng, size, courses, 20)
    value = np.exp(0.3 * tone + 0.1 * stagger(rng, noise(rng, size, 110, 6), courses))
    shade_depth = 0.05 * np.sin(40 * tone)
    value *= 0.18 + 0.57 * smoothstep(0.05, 0.28, down + shade_depth) + 0.25 * down
    value *= 0.3 + 0.7 * smoothstep(0, 2, to_joint)
    moss = smoothstep(0.7, 1.9, noise(rng, size, 7, 5))
    return stain(grey(value), (0.75, 0.88, 0.55), moss)


def ribbed_metal(rng: Generator) -> Array:
    size, ribs, sheets = 256, 16, 4
    across, down = coordinates(size)
    rib = across * ribs % 1
    tone = lay_pieces(rng, size, sheets, 1)[0].T
    value = 1 + 0.3 * np.exp(-(((rib - 0.2) / 0.1) ** 2)) - 0.6 * np.exp(-(((rib - 0.4) / 0.11) ** 2))
    value *= (1 + 0.1 * tone + 0.06 * noise(rng, size, 40, 30)) * (0.35 + 0.65 * smoothstep(0, 0.018, down))
    # Rust creeps up from the lap, where water lingers.
    rust = 0.3 * noise(rng, size, 24, 1) + 0.4 * noise(rng, size, 3, 2) + 0.7 * tone + 1.3 * down**3
    return stain(grey(value), (0.66, 0.3, 0.17), smoothstep(-1.3, 1.2, rust))


def stone(rng: Generator) -> Array:
    size, columns, rows = 256, 5, 8
    across, down = coordinates(size)
    row, column = np.divmod(np.arange(rows * columns), columns)
    centre_u = (column + 0.5 * (row % 2) + rng.uniform(-0.35, 0.35, row.size)) / columns
    centre_v = (row + rng.uniform(-0.3, 0.3, row.size)) / rows
    du = ((across + 0.005 * noise(rng, size, 8, 8))[..., None] - centre_u + 0.5) % 1 - 0.5
    dv = ((down + 0.004 * noise(rng, size, 8, 8))[..., None] - centre_v + 0.5) % 1 - 0.5
    distance = (np.abs(du * columns) ** 3 + np.abs(dv * rows) ** 3) ** (1 / 3)
    nearest = distance.argmin(axis=2)
    ranked = np.sort(distance, axis=2)
    to_mortar = ranked[..., 1] - ranked[..., 0]
    below_centre = np.take_along_axis(dv, nearest[..., None], axis=2)[..., 0] * rows
    value = np.exp(rng.uniform(-0.4, 0.4, row.size)[nearest] + 0.12 * noise(rng, size, 30, 30))
    value *= (1 - 0.4 * below_centre) * (0.25 + 0.75 * smoothstep(0.03, 0.2, to_mortar))
    return stain(grey(value), (1.0, 0.85, 0.66), rng.uniform(0, 1, row.size)[nearest] ** 2)


def timber(rng: Generator) -> Array:
    size = 256
    value = np.exp(0.15 * noise(rng, size, 3, 60) + 0.14 * noise(rng, size, 2, 5))
    checks = smoothstep(1.9, 2.6, noise(rng, size, 3, 50))
    return grey(value * (1 - 0.6 * checks))


def logs(rng: Generator) -> Array:
    """V wraps once around a log from its underside; it is dark where it meets its neighbours."""
    size = 256
    exposure = np.abs(np.sin(2 * np.pi * coordinates(size)[1]))
    bark = smoothstep(0.7, 1.6, noise(rng, size, 7, 14))
    return stain(timber(rng) * grey(0.35 + 0.65 * exposure**2), (0.62, 0.55, 0.5), bark)


def end_grain(rng: Generator) -> Array:
    size = 256
    across, down = coordinates(size)
    radius = 2 * np.hypot(across - 0.5, down - 0.5)
    rings = np.sin(50 * radius + 1.2 * noise(rng, size, 2, 2))
    return grey((1 + 0.14 * rings) * (0.7 + 0.3 * radius) * (1 - 0.65 * smoothstep(0.78, 0.9, radius)))


def paint(rng: Generator) -> Array:
    size = 256
    chips = smoothstep(2.0, 2.6, noise(rng, size, 10, 45))
    return grey((1 + 0.03 * noise(rng, size, 3, 60) + 0.03 * noise(rng, size, 3, 4)) * (1 - 0.4 * chips))


CLAPBOARD = Texture(clapboard)
BATTENED_BOARDS = Texture(battened_boards)
PLANKS = Texture(planks)
SHINGLES = Texture(shingles)
RIBBED_METAL = Texture(ribbed_metal)
STONE = Texture(stone)
TIMBER = Texture(timber)
LOGS = Texture(logs)
END_GRAIN = Texture(end_grain)
PAINT = Texture(paint)
