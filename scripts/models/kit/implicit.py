"""Meshes of implicit surfaces, by naive surface nets: Gibson, "Constrained Elastic Surface Nets", 1998."""

from collections.abc import Callable
from itertools import product

import numpy as np

from .vectors import Array

# Takes points in its last axis, and is negative inside.
Field = Callable[[Array], Array]


def surface_net(field: Field, half_size: Array, cells: int) -> tuple[Array, list[list[int]]]:
    """Vertices and counter-clockwise quads. The surface must lie within `half_size` of the origin."""
    grid = np.stack(np.meshgrid(*(np.linspace(-h, h, cells + 1) for h in half_size), indexing="ij"), axis=-1)
    values = np.array([field(layer) for layer in grid])
    numbers: dict[tuple[int, ...], int] = {}
    crossings: list[list[Array]] = []
    quads = []
    for axis, start in product(range(3), product(range(1, cells), repeat=3)):
        along, right, up = np.roll(np.eye(3, dtype=int), -axis, axis=0)
        end = tuple(start + along)
        if (values[start] < 0) == (values[end] < 0):
            continue
        # Off the edge's ends, where neighbouring vertices would meet.
        share = np.clip(values[start] / (values[start] - values[end]), 0.1, 0.9)
        crossing = grid[start] + (grid[end] - grid[start]) * share
        # Each of the four cells round an edge that the surface crosses has one vertex.
        around = [tuple(start - step) for step in (right + up, up, 0 * up, right)]
        quad = [numbers.setdefault(cell, len(numbers)) for cell in around]
        crossings += [[] for _ in range(len(numbers) - len(crossings))]
        for number in quad:
            crossings[number].append(crossing)
        quads.append(quad if values[start] < 0 else quad[::-1])
    return np.array([np.mean(each, axis=0) for each in crossings]), quads


def gradient(field: Field, points: Array, step: float) -> Array:
    """Of unit length: the surface's normals."""
    slopes = np.stack([field(points + way) - field(points - way) for way in step * np.eye(3)], axis=-1)
    return np.asarray(slopes / np.linalg.norm(slopes, axis=-1, keepdims=True))
