"""A shrub of many stems, as alders and willows grow here."""

import numpy as np
from kit.curved import bezier, tube
from kit.mesh import Mesh
from kit.vectors import UP, unit, vector
from numpy.random import Generator

from .foliage import BARK_U, LEAVES, twig

GOLDEN_ANGLE = 137.5
HEART = vector((0, 0.5, 0))


def stem(mesh: Mesh, rng: Generator, reach: float, height: float, twigs: int) -> None:
    """It leans out along +Z."""
    bend = rng.uniform(-0.25, 0.25)
    controls = [(0, -0.1, 0.1), (bend, 0.3 * height, 0.45 * reach), (-bend, 0.7 * height, 0.7 * reach)]
    controls.append((bend, height, reach))
    wood = Mesh(origin=mesh.origin, rotation=mesh.rotation)
    tube(wood, LEAVES, bezier(controls, 3), (0.02, 0.006), 3)
    bark = [
        [corner._replace(uv=(BARK_U, 0.5), colour=(1, 0.8, 1)) for corner in face]
        for face in wood.faces[LEAVES]
    ]
    mesh.faces.setdefault(LEAVES, []).extend(bark)
    for foot in bezier(controls, twigs * 7 // 5)[-twigs:]:
        way = unit(unit(foot - HEART) + 0.25 * UP + 0.75 * rng.normal(size=3))
        twig(mesh, LEAVES, rng, foot + way * rng.uniform(0, 0.15), way * rng.uniform(0.34, 0.52), HEART)


def build(stems: int = 17, twigs: int = 30, size: float = 1) -> Mesh:
    mesh, rng = Mesh(), np.random.default_rng(11)
    for index in range(stems):
        lean, vigour = (index + 0.5) / stems, size * rng.uniform(0.7, 1.15)
        reach, height = 1.05 * vigour * lean**0.6, vigour * (1.6 - 1.05 * lean**1.5)
        stem(mesh.at(yaw=index * GOLDEN_ANGLE), rng, reach, height, twigs)
    return mesh


def berry_bush() -> Mesh:
    """There are too few of these for impostors, so it is small."""
    return build(stems=9, twigs=14, size=0.68)
