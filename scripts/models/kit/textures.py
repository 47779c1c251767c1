"""Tiling textures. Grain runs along U."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from PIL import Image

from .noise import coordinates, noise, smoothstep
from .vectors import Array

GAMMA = 2.2
JPEG_QUALITY = 72


@dataclass(frozen=True)
class Texture:
    """Its painter returns linear RGB on any scale; the brightest texels become white.

    A fourth channel is the height in texels, or the opacity of a cut-out.
    """

    painter: Callable[[Generator], Array]
    is_cut_out: bool = False
    is_lossless: bool = False

    @property
    def file_name(self) -> str:
        return f"{self.painter.__name__}.{'png' if self.is_cut_out or self.is_lossless else 'jpg'}"

    @property
    def normal_file_name(self) -> str:
        return f"{self.painter.__name__}_normal.jpg"

    @cached_property
    def channels(self) -> Array:
        return self.painter(np.random.default_rng(zlib.crc32(self.painter.__name__.encode())))

    @property
    def has_relief(self) -> bool:
        return self.channels.shape[2] == 4 and not self.is_cut_out

    @cached_property
    def linear(self) -> Array:
        colour = self.channels[..., :3]
        return np.asarray(np.clip(colour / np.quantile(colour, 0.995), 0, 1), dtype=np.float64)

    @cached_property
    def mean_albedo(self) -> Array:
        return np.asarray(self.linear.mean(axis=(0, 1)), dtype=np.float64)

    def save(self, folder: Path) -> None:
        values = self.linear ** (1 / GAMMA)
        if self.is_cut_out:
            # Fewer levels are invisible on leaves and twine, and halve the files.
            values = np.dstack([np.round(values * 51) / 51, self.channels[..., 3] > 0.5])
        Image.fromarray(to_bytes(values)).save(folder / self.file_name, quality=JPEG_QUALITY, optimize=True)
        if self.has_relief:
            normals = Image.fromarray(to_bytes(0.5 + 0.5 * normals_of(self.channels[..., 3])))
            normals.save(folder / self.normal_file_name, quality=JPEG_QUALITY, optimize=True)


def to_bytes(values: Array) -> NDArray[np.uint8]:
    return np.asarray(np.round(255 * values), dtype=np.uint8)


def normals_of(height: Array) -> Array:
    right, down = ((np.roll(height, -1, axis) - np.roll(height, 1, axis)) / 2 for axis in (1, 0))
    normals = np.dstack([-right, down, np.ones_like(height)])
    return np.asarray(normals / np.linalg.norm(normals, axis=2, keepdims=True), dtype=np.float64)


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


def wood_grain(rng: Generator, size: int, lines: int) -> tuple[Array, Array]:
    """Growth rings that part around knots, from -1 to 1, and the knots, from 0 to 1."""
    across, down = coordinates(size)
    knots, swirl = np.zeros((size, size)), np.zeros((size, size))
    for u, v, radius in rng.uniform((0, 0, 0.008), (1, 1, 0.018), (9, 3)):
        du, dv = (across - u + 0.5) % 1 - 0.5, (down - v + 0.5) % 1 - 0.5
        reach = np.hypot(du / 1.6, dv) / radius
        knots += smoothstep(1.1, 0.6, reach)
        swirl += dv * np.exp(-((reach / 3) ** 2))
    rings = np.sin(2 * np.pi * lines * (down - swirl + 0.006 * noise(rng, size, 1.5, 9)))
    return rings * smoothstep(-1.5, 1, noise(rng, size, 2, 14)), np.minimum(knots, 1)


def clapboard(rng: Generator) -> Array:
    """Lapped boards whose drip edges wander, and lift here and there."""
    size, courses = 1024, 16
    down = coordinates(size)[1] * courses % 1
    tone, to_joint = lay_pieces(rng, size, courses, 1)
    grain = stagger(rng, noise(rng, size, 7, 210), courses)
    lifted = np.repeat(noise(rng, size, 1.5, 200)[:: size // courses], size // courses, axis=0)
    lap = smoothstep(0, 0.07, down - 0.065 * np.exp(0.45 * lifted) + 0.006 * noise(rng, size, 60, 20))
    splits = smoothstep(2.1, 2.8, stagger(rng, noise(rng, size, 4, 110), courses))
    nails = smoothstep(2.4, 1.0, np.hypot(np.arange(size) % 146 - 70, (down - 0.8) * size / courses))
    value = (1 + 0.13 * tone + 0.04 * grain + 0.04 * noise(rng, size, 14, 3)) * (0.82 + 0.18 * down)
    value *= (
        (0.16 + 0.84 * lap) * (0.3 + 0.7 * smoothstep(0, 2, to_joint)) * (1 - 0.55 * splits - 0.4 * nails)
    )
    height = (6 + 2.5 * tone) * down - 2 * smoothstep(0.9, 1, down) + 0.22 * grain - splits
    return np.dstack([grey(value), height])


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
    """Split shakes of uneven length, each cupped in its own way."""
    size, courses = 512, 16
    down = coordinates(size)[1] * courses % 1
    tone, to_joint = lay_pieces(rng, size, courses, 20)
    grain = stagger(rng, noise(rng, size, 150, 6), courses)
    value = np.exp(0.33 * tone + 0.14 * grain + 0.12 * noise(rng, size, 9, 2))
    value *= 0.14 + 0.61 * smoothstep(0.08, 0.22, down + 0.09 * np.sin(40 * tone)) + 0.25 * down
    value *= 0.25 + 0.75 * smoothstep(0, 1.6, to_joint)
    height = (4 + 3 * np.sin(23 * tone)) * down + 1.2 * smoothstep(0, 4, to_joint) + 0.2 * grain
    return np.dstack([stain(grey(value), (1.0, 0.85, 0.68), smoothstep(0.2, 1, np.sin(17 * tone))), height])


def ribbed_metal(rng: Generator) -> Array:
    size, ribs, sheets = 512, 32, 4
    across, down = coordinates(size)
    rib = across * ribs % 1
    tone = lay_pieces(rng, size, sheets, 1)[0].T
    value = 1 + 0.3 * np.exp(-(((rib - 0.2) / 0.1) ** 2)) - 0.6 * np.exp(-(((rib - 0.4) / 0.11) ** 2))
    value *= (1 + 0.1 * tone + 0.06 * noise(rng, size, 40, 30)) * (0.35 + 0.65 * smoothstep(0, 0.018, down))
    # Rust creeps up from the lap, where water lingers.
    rust = 0.3 * noise(rng, size, 24, 1) + 0.4 * noise(rng, size, 3, 2) + 0.7 * tone + 1.3 * down**3
    colour = stain(grey(value), (0.66, 0.36, 0.22), smoothstep(-0.6, 1.4, rust))
    return np.dstack([colour, 1.6 * np.sin(2 * np.pi * rib) + 0.5 * noise(rng, size, 3, 4)])


def stone(rng: Generator) -> Array:
    size, columns, rows = 512, 5, 8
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
    # Each stone is split along a tilted face of its own, and stepped where flakes have come away.
    beside_centre = np.take_along_axis(du, nearest[..., None], axis=2)[..., 0] * columns
    tilt_u, tilt_v = rng.normal(0, 1, (2, row.size))[:, nearest]
    flakes = np.floor(1.6 * noise(rng, size, 9, 16) + 9 * tilt_u) - 9 * tilt_u
    grit = noise(rng, size, 150, 150)
    face = smoothstep(0.06, 0.09, to_mortar + 0.018 * noise(rng, size, 40, 40))
    value = np.exp(rng.uniform(-0.45, 0.3, row.size)[nearest] + 0.15 * grit + 0.09 * flakes)
    warmth = rng.uniform(0, 1, row.size)[nearest] ** 2
    rock = stain(grey(value * (1 - 0.3 * below_centre)), (1.0, 0.85, 0.66), warmth)
    # Mortar is pale, but for where the stone above overhangs it.
    shaded = np.roll(face, 4, axis=0)
    mortar = stain(grey((1.05 - 0.75 * shaded) * np.exp(0.12 * grit)), (1.0, 0.96, 0.86), 1 + 0 * grit)
    colour = mortar + (rock - mortar) * face[..., None]
    relief = 5 * smoothstep(0.05, 0.22, to_mortar) + 9 * tilt_u * beside_centre + 7 * tilt_v * below_centre
    return np.dstack([colour, face * (3 + relief + 0.9 * flakes) + 0.3 * grit])


def worn_wood(rng: Generator) -> Array:
    """Wood left out: the soft grain has worn away, and it has split along the hard."""
    size = 512
    rings, knots = wood_grain(rng, size, 96)
    fibres, checks = noise(rng, size, 6, 170), smoothstep(1.9, 2.6, noise(rng, size, 2.5, 70))
    value = np.exp(0.13 * rings + 0.11 * fibres + 0.13 * noise(rng, size, 2, 12))
    colour = stain(grey(value * (1 - 0.75 * checks)), (0.42, 0.33, 0.26), knots)
    return np.dstack([colour, 0.2 * rings + 0.15 * fibres - 1.2 * checks + 0.6 * knots])


def timber(rng: Generator) -> Array:
    """Without its relief, which on narrow pieces is not worth a second map."""
    return worn_wood(rng)[..., :3]


def logs(rng: Generator) -> Array:
    """V wraps once around a log from its underside; it is dark where it meets its neighbours."""
    size = 512
    exposure = np.abs(np.sin(2 * np.pi * coordinates(size)[1]))
    bark = smoothstep(0.7, 1.6, noise(rng, size, 7, 14))
    wood = worn_wood(rng)
    colour = stain(wood[..., :3] * grey(0.5 + 0.5 * exposure**2), (0.62, 0.55, 0.5), bark)
    return np.dstack([colour, wood[..., 3] + bark])


def end_grain(rng: Generator) -> Array:
    size = 256
    across, down = coordinates(size)
    radius = 2 * np.hypot(across - 0.5, down - 0.5)
    rings = np.sin(50 * radius + 1.2 * noise(rng, size, 2, 2))
    return grey((1 + 0.14 * rings) * (0.7 + 0.3 * radius) * (1 - 0.65 * smoothstep(0.78, 0.9, radius)))


def paint(rng: Generator) -> Array:
    """Brushed over grain that shows through."""
    size = 512
    rings, knots = wood_grain(rng, size, 80)
    cracks = smoothstep(2.1, 2.8, noise(rng, size, 5, 100))
    value = 1 + 0.035 * rings + 0.03 * noise(rng, size, 5, 110) + 0.04 * noise(rng, size, 3, 6)
    return grey(value * (1 - 0.5 * cracks) * (1 - 0.15 * knots))


def netting(rng: Generator) -> Array:
    """Diamond mesh, bunched in places. It is coarse, since finer twine would vanish at a few metres."""
    size, meshes = 512, 12
    across, down = coordinates(size)
    across = across + 0.018 * noise(rng, size, 3, 1) + 0.004 * noise(rng, size, 9, 9)
    to_twine = np.minimum(*(np.abs(meshes * (2 * across + way * down) % 1 - 0.5) for way in (1, -1)))
    return np.dstack([grey(np.exp(0.15 * noise(rng, size, 3, 3))), to_twine < 0.09])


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
NETTING = Texture(netting, is_cut_out=True)
