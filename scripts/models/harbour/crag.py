"""An outcrop about 2 m across: one mass of rock, which has split along its dipping beds and its joints."""

import numpy as np
from kit.implicit import gradient, surface_net
from kit.mesh import Corner, Mesh
from kit.noise import smoothstep, waves
from kit.vectors import UP, Array, unit, vector

from .materials import ROCK

HALF_SIZE = vector((1.02, 1.25, 0.92))
CELLS, FACES = 32, 13
# Square to the beds, which dip by about 30 degrees.
BEDDING = unit(vector((0.2, 1.0, -0.55)))
# Blocks at two scales: how many, how far they stand in or out, and the depth of the cracks between them.
BLOCKS = ((30, 0.42, 0.12), (170, 0.12, 0.02))
CRACK_METRES = 0.09


def mass(points: Array) -> Array:
    """The distance to a convex pinnacle with steep faces and a broken top."""
    rng = np.random.default_rng(5)
    turns = 2.4 * np.arange(FACES) + rng.normal(0, 0.3, FACES)
    rises = np.linspace(-1, 1, FACES) ** 3 * 2.2 + 0.25
    normals = np.array([unit(vector((np.sin(a), y, np.cos(a)))) for a, y in zip(turns, rises, strict=True)])
    reaches = np.linalg.norm(normals * HALF_SIZE, axis=1) * rng.uniform(0.68, 0.88, FACES)
    return np.asarray((points @ normals.T - reaches).max(axis=-1))


def blocks(points: Array, count: int) -> tuple[Array, Array]:
    """Voronoi cells, flattened along the beds: a number from -1 to 1 for each, and the way to its edge."""
    rng = np.random.default_rng(count)
    squash = np.eye(3) + 1.7 * np.outer(BEDDING, BEDDING)
    seeds, traits = rng.uniform(-1.15, 1.15, (count, 3)) * HALF_SIZE @ squash, rng.uniform(-1, 1, count)
    points = points @ squash
    squares = (points**2).sum(axis=-1)[..., None] - 2 * points @ seeds.T + (seeds**2).sum(axis=-1)
    nearest = np.sqrt(np.maximum(np.partition(squares, 1, axis=-1)[..., :2], 0))
    return traits[squares.argmin(axis=-1)], nearest[..., 1] - nearest[..., 0]


def distance(points: Array) -> Array:
    result = mass(points) + 0.015 * waves(points, 0.9, 1)
    for count, slip, depth in BLOCKS:
        trait, to_edge = blocks(points, count)
        is_open = smoothstep(-0.8, 0.8, waves(points, 0.8, count))
        result += 0.5 * slip * trait + depth * is_open * smoothstep(CRACK_METRES, 0, to_edge)
    return result


def tones(points: Array, normals: Array) -> Array:
    """Each block has its own, and hollows are darker."""
    openness = np.clip(distance(points + 0.14 * normals) / 0.14, 0, 1)
    return (0.5 + 0.36 * openness) * (1 + 0.15 * blocks(points, BLOCKS[0][0])[0])


def build() -> Mesh:
    mesh = Mesh()
    points, quads = surface_net(distance, 1.4 * HALF_SIZE, CELLS)
    normals = gradient(distance, points, 0.02)
    shades = np.round(tones(points, normals) * 16) / 16
    for quad in quads:
        # Box mapping. The place counts beside the normal, so that there are few seams.
        facing = normals[quad].mean(axis=0) + 0.8 * points[quad[0]] * (1 - 0.5 * UP)
        axes = ([2, 1], [0, 2], [0, 1])[int(np.abs(facing).argmax())]
        uvs = points[quad][:, axes] / ROCK.tile_metres
        mesh.add(
            ROCK,
            (
                Corner(points[index], (u, v), normals[index], (shades[index],) * 3)
                for index, (u, v) in zip(quad, uvs, strict=True)
            ),
        )
    return mesh
