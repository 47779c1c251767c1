"""The texture of the coast's rock: bedded, jointed and spotted with lichen."""

import numpy as np
from numpy.random import Generator

from .noise import coordinates, noise, smoothstep
from .textures import Texture, grey, stain
from .vectors import Array

SIZE = 768


def facets(rng: Generator, count: int) -> tuple[Array, Array, Array]:
    """Flattened Voronoi cells: the height on each one's own slope, its tone, and the way to its edge."""
    across, down = (axis + 0.004 * noise(rng, SIZE, 9, 9) for axis in coordinates(SIZE))
    nearest, second = np.full((2, SIZE, SIZE), np.inf)
    height, tone = np.zeros((2, SIZE, SIZE))
    for u, v, slope_u, slope_v, shade in rng.random((count, 5)):
        du, dv = (across - u + 0.5) % 1 - 0.5, (down - v + 0.5) % 1 - 0.5
        distance = np.abs(du + 0.3 * dv) + 2.4 * np.abs(dv)
        is_nearer = distance < nearest
        second = np.where(is_nearer, nearest, np.minimum(second, distance))
        nearest = np.minimum(nearest, distance)
        height[is_nearer] = SIZE * ((slope_u - 0.5) * du[is_nearer] + (slope_v - 0.5) * dv[is_nearer])
        tone[is_nearer] = shade - 0.5
    return height, tone, second - nearest


def rock(rng: Generator) -> Array:
    beds, grit = noise(rng, SIZE, 3, 45), noise(rng, SIZE, 110, 130)
    height = 4 * noise(rng, SIZE, 6, 9) + 0.7 * beds + 0.8 * noise(rng, SIZE, 30, 40) + 0.18 * grit
    value = np.exp(0.11 * beds + 0.11 * grit + 0.14 * noise(rng, SIZE, 9, 12))
    for count, depth in ((14, 1.0), (70, 0.5)):
        slopes, tone, to_edge = facets(rng, count)
        crack = smoothstep(0.009 * depth, 0, to_edge) * smoothstep(-0.3, 0.9, noise(rng, SIZE, 4, 4))
        height += 0.4 * slopes - 4 * depth * crack
        value *= np.exp(0.25 * tone) * (1 - 0.75 * depth * crack)
    colour = stain(grey(value), (1.1, 0.85, 0.62), smoothstep(0.2, 1.8, noise(rng, SIZE, 6, 3)))
    lichen = smoothstep(1.9, 2.2, noise(rng, SIZE, 34, 34) + 0.6 * noise(rng, SIZE, 4, 4))
    return np.dstack([stain(colour, (1.7, 1.75, 1.55), lichen), height])


ROCK = Texture(rock)
