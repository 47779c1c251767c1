"""Tiling noise fields."""

import numpy as np

from .vectors import Array


def noise(rng: np.random.Generator, size: int, cycles_u: float, cycles_v: float) -> Array:
    """Unit-variance noise with about this many features across and down the tile."""
    frequency = np.fft.fftfreq(size, 1 / size)
    radius_squared = (frequency[None, :] / cycles_u) ** 2 + (frequency[:, None] / cycles_v) ** 2
    spectrum = np.fft.fft2(rng.standard_normal((size, size))) / (1 + radius_squared) ** 1.5
    field = np.fft.ifft2(spectrum).real
    return np.asarray((field - field.mean()) / field.std(), dtype=np.float64)


def smoothstep(low: float, high: float, value: Array) -> Array:
    t = np.clip((value - low) / (high - low), 0.0, 1.0)
    return t * t * (3 - 2 * t)


def coordinates(size: int) -> tuple[Array, Array]:
    """Each texel's position from 0 to 1, rightwards and downwards."""
    centres = (np.arange(size, dtype=np.float64) + 0.5) / size
    across, down = np.meshgrid(centres, centres)
    return across, down


def waves(points: Array, metres: float, seed: int) -> Array:
    """Smooth noise of unit variance at any points in space, with features of about this size."""
    rng, count = np.random.default_rng(seed), 12
    phases = points @ rng.normal(0, 2.2 / metres, (points.shape[-1], count)) + rng.uniform(0, 7, count)
    return np.asarray(np.sin(phases).sum(axis=-1) * (2 / count) ** 0.5, dtype=np.float64)
