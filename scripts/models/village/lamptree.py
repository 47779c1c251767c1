"""A small weeping tree whose hanging fruit lights the street."""

import numpy as np
from kit.curved import ball, bezier, tube
from kit.materials import Material
from kit.mesh import Mesh
from kit.noise import noise, smoothstep, waves
from kit.surfaces import sheet
from kit.textures import Texture, grey, stain
from kit.vectors import FORWARD, UP, Array, unit

from .foliage import TWIGS, twig


def bark(rng: np.random.Generator) -> Array:
    """Ridges that run along U and cross, with lichen on them."""
    size = 256
    breaks = smoothstep(0.0, 0.25, np.abs(noise(rng, size, 9, 7)))
    ridges = np.minimum(np.abs(noise(rng, size, 3, 11)), 0.7) * (0.45 + 0.8 * breaks)
    colour = grey((0.12 + ridges) * np.exp(0.15 * noise(rng, size, 40, 60)))
    lichen = smoothstep(0.7, 1.3, noise(rng, size, 5, 5)) * smoothstep(0.2, 0.6, ridges)
    return np.dstack([stain(colour, (1.35, 1.65, 1.5), lichen), 7 * ridges])


BARK = Material("lamptree_bark", (0.078, 0.074, 0.06), 0.9, Texture(bark), 0.55)
FRUIT = Material("lamptree_fruit", (0.26, 0.15, 0.04), 0.6, emission=(7.2, 3.9, 1.36))
LEAVES = Material("lamptree_leaves", (0.16, 0.19, 0.04), 0.75, TWIGS, emission=(0.008, 0.005, 0.001))
TRUNK = ((0, -0.3, 0), (0.6, 1.2, 0.3), (-0.6, 2.3, -0.35), (0, 3.9, 0))
BOUGHS = 14
GOLDEN_ANGLE = 137.5


def bough(mesh: Mesh, rng: np.random.Generator, reach: float, rise: float) -> None:
    """It arches out along +Z."""
    controls = [(0, 0, 0), (0, rise, reach * 0.25), (0.2, rise * 1.35, reach * 0.9), (0.1, rise * 0.4, reach)]
    path = [point + rng.normal(0, 0.07, 3) * (nth > 0) for nth, point in enumerate(bezier(controls, 7))]
    tube(mesh, BARK, path, (0.05, 0.022, 0.008), 4)
    for point in bezier(controls, 50)[9:]:
        way = unit(rng.normal(size=3) - 0.6 * UP + 0.5 * FORWARD)
        twig(mesh, LEAVES, rng, point, way * rng.uniform(0.5, 0.72), UP * 0.3)
    for point in (path[4], path[4], path[5], path[6], path[6]):
        fruit = point - UP * rng.uniform(0.1, 0.24) + rng.normal(0, 0.035, 3)
        tube(mesh, BARK, [point, fruit], (0.004,), 3)
        ball(mesh, FRUIT, fruit, np.array([0.028, 0.034, 0.028]) * rng.uniform(0.8, 1.15), 6)


def bole(mesh: Mesh) -> None:
    """Fluted and knotted, on buttress roots."""
    spine = np.array(bezier(TRUNK, 40))[[0, 2, 3, 4, 5, 7, *range(9, 40, 3)]]
    height, rows = spine[:, 1], []
    for angle in np.linspace(0, -2 * np.pi, 16):
        out = np.array([np.cos(angle), 0, np.sin(angle)])
        roots = np.exp(-np.maximum(height, 0) / 0.22) * (0.07 + 0.13 * np.cos(2.5 * angle) ** 2)
        flutes = 1 + 0.09 * np.cos(3 * angle + 1.6 * height) + 0.07 * waves(spine + 0.15 * out, 0.4, 2)
        rows.append(spine + np.outer((0.155 - 0.029 * height) * flutes + roots, out))
    sheet(mesh, BARK, [list(row) for row in rows[::-1]])


def build() -> Mesh:
    mesh, rng = Mesh(), np.random.default_rng(3)
    trunk = bezier(TRUNK, 12)
    bole(mesh)
    for index in range(BOUGHS):
        share = index / (BOUGHS - 1)
        fork = mesh.at(*trunk[7 + round(share * 4)]).at(yaw=index * GOLDEN_ANGLE)
        bough(fork, rng, 2.3 - 1.3 * share + rng.uniform(-0.2, 0.2), rng.uniform(1.3, 1.7))
    return mesh
