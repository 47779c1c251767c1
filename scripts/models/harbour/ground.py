"""Tiling colour and normal maps for the island."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from kit.noise import coordinates, noise, smoothstep
from kit.textures import GAMMA, stain
from kit.vectors import Array
from numpy.random import Generator
from PIL import Image

# Returns linear albedo, and height in texels.
Painter = Callable[[Generator], tuple[Array, Array]]


def rock(rng: Generator) -> tuple[Array, Array]:
    """Tilted blocks between cracks, at two scales, with lichen."""
    size = 512
    across, down = coordinates(size)
    height, tone = 5 * noise(rng, size, 5, 8) + 0.7 * noise(rng, size, 40, 60), np.ones((size, size))
    for blocks, depth in ((22, 1.0), (120, 0.4)):
        du = ((across + 0.008 * noise(rng, size, 7, 7))[..., None] - rng.random(blocks) + 0.5) % 1 - 0.5
        dv = ((down + 0.006 * noise(rng, size, 7, 7))[..., None] - rng.random(blocks) + 0.5) % 1 - 0.5
        distance = np.hypot(du, 2 * dv)
        nearest, ranked = distance.argmin(axis=2), np.sort(distance, axis=2)
        solid = smoothstep(0, 0.016 * depth, ranked[..., 1] - ranked[..., 0])
        crack = (1 - solid) * smoothstep(-0.6, 0.8, noise(rng, size, 4, 4))
        tilt = du * rng.normal(0, 130, blocks) + dv * rng.normal(0, 240, blocks)
        height += np.take_along_axis(tilt, nearest[..., None], axis=2)[..., 0] - 4 * depth * crack
        tone *= np.exp(rng.normal(0, 0.13, blocks))[nearest] * (1 - 0.6 * depth * crack)
    tone *= np.exp(0.14 * noise(rng, size, 4, 30) + 0.12 * noise(rng, size, 70, 70))
    colour = tone[..., None] * np.array([0.135, 0.125, 0.118])
    return stain(colour, (0.85, 0.9, 0.45), smoothstep(0.5, 1.6, noise(rng, size, 9, 9))), height


def sand(rng: Generator) -> tuple[Array, Array]:
    """Ripples strewn with pebbles."""
    size = 256
    ripples = np.sin(2 * np.pi * 12 * coordinates(size)[1] + 2 * noise(rng, size, 2, 2))
    pebbles = smoothstep(1.9, 2.5, noise(rng, size, 45, 45))
    tone = np.exp(0.04 * ripples + 0.07 * noise(rng, size, 90, 90) + 0.05 * noise(rng, size, 3, 3))
    return (tone * (1 - 0.5 * pebbles))[..., None] * np.array(
        [0.25, 0.205, 0.145]
    ), 0.8 * ripples + 2 * pebbles


def turf(rng: Generator) -> tuple[Array, Array]:
    """Tussocks, browned in patches."""
    size = 256
    tussocks = noise(rng, size, 30, 30)
    colour = np.exp(0.25 * tussocks)[..., None] * np.array([0.065, 0.095, 0.028])
    return stain(colour, (1.8, 1.1, 1.2), smoothstep(-0.5, 1.5, noise(rng, size, 4, 4))), 1.2 * tussocks


def save(painter: Painter, folder: Path) -> None:
    colour, height = painter(np.random.default_rng(11))
    right, down = ((np.roll(height, -1, axis) - np.roll(height, 1, axis)) / 2 for axis in (1, 0))
    normal = np.stack([-right, down, np.ones_like(height)], axis=2)
    normal /= np.linalg.norm(normal, axis=2, keepdims=True)
    for suffix, values in (("", np.clip(colour, 0, 1) ** (1 / GAMMA)), ("_normal", 0.5 + 0.5 * normal)):
        image = Image.fromarray(np.round(255 * values).astype(np.uint8))
        image.save(folder / f"island_{painter.__name__}{suffix}.jpg", quality=65)
