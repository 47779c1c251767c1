"""The textures of the island's beach and turf."""

import numpy as np
from kit.noise import coordinates, noise, smoothstep
from kit.textures import Texture, grey, stain
from kit.vectors import Array
from numpy.random import Generator


def island_sand(rng: Generator) -> Array:
    """Ripples strewn with pebbles."""
    size = 256
    ripples = np.sin(2 * np.pi * 12 * coordinates(size)[1] + 2 * noise(rng, size, 2, 2))
    pebbles = smoothstep(1.9, 2.5, noise(rng, size, 45, 45))
    tone = np.exp(0.04 * ripples + 0.07 * noise(rng, size, 90, 90) + 0.05 * noise(rng, size, 3, 3))
    return np.dstack([grey(tone * (1 - 0.5 * pebbles)), 0.8 * ripples + 2 * pebbles])


def island_turf(rng: Generator) -> Array:
    """Matted grass, with dead straw in it."""
    size = 512
    straws = np.maximum(noise(rng, size, 150, 30), noise(rng, size, 30, 150))
    value = np.exp(0.22 * noise(rng, size, 26, 26) + 0.22 * straws)
    return stain(grey(value), (1.35, 1.05, 1.2), smoothstep(0.3, 1.8, straws + noise(rng, size, 7, 7)))


SAND_TEXTURE, TURF_TEXTURE = Texture(island_sand), Texture(island_turf)
