"""Rounded forms: lofts along Z, which can be feathered, and tubes."""

import math
from collections.abc import Sequence
from random import Random

import numpy as np
from kit.vectors import RIGHT, Array
from rigging.curves import Spline, steps
from rigging.rotations import Scalars, stacked
from rigging.sheets import sweep

from .feathers import vane


class Loft:
    def __init__(self, sections: Sequence[tuple[float, float, float, float]]) -> None:
        """Each section is an ellipse: its z, the height of its middle, its half width and half height."""
        self.section = Spline(sections)

    def points(self, z: Array, angle: Array, lift: Scalars = 0) -> Array:
        y, width, height = self.section.columns(z)
        return stacked((width + lift) * np.cos(angle), y + (height + lift) * np.sin(angle), z)

    def skin(self, back: float, rows: int) -> Array:
        angle, z = np.meshgrid(np.linspace(0, math.tau, 15), np.linspace(back, self.section.knots[-1], rows))
        return self.points(z, angle)

    def ruff(self, z: float, length: float, count: int, random: Random) -> list[Array]:
        """A ring of cards that lie backwards from about `z`."""
        turn, (along, across) = random.random(), vane(3, 3)
        lift = 0.0008 + length * along * (0.075 + 0.012 * across)
        return [
            self.points(
                z + length * (random.uniform(-0.1, 0.1) - along),
                (math.tau * (index + turn) + across * 3.9) / count,
                lift,
            )
            for index in range(count)
        ]


def tube(rows: Sequence[Sequence[float]], count: int, sides: int) -> Array:
    """A tube through rows of x, y, z, half depth and half width. It must nowhere run along X."""
    curve = Spline([(index, *row) for index, row in enumerate(rows)])
    return sweep(np.array([curve(at) for at in steps(0, len(rows) - 1, count)]), sides, front=RIGHT)
