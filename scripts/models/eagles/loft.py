"""Rounded forms: lofts along Z, which can be feathered, and tubes."""

import math
from collections.abc import Sequence
from random import Random

from kit.vectors import RIGHT, Array, cross, unit, vector

from .curves import Spline, steps
from .feathers import Outline, feather
from .surface import Surface


class Loft:
    def __init__(self, sections: Sequence[tuple[float, float, float, float]]) -> None:
        """Each section is an ellipse: its z, the height of its middle, its half width and half height."""
        self.section = Spline(sections)

    def point(self, z: float, angle: float, lift: float = 0) -> Array:
        y, width, height = self.section(z)
        return vector(((width + lift) * math.cos(angle), y + (height + lift) * math.sin(angle), z))

    def skin(self, surface: Surface, colour: Array, back: float) -> None:
        angles = steps(0, math.tau, 21)[:-1]
        stations = steps(back, self.section.knots[-1], 26)
        surface.grid([[(self.point(z, angle), colour) for angle in angles] for z in stations], closed=True)

    def ruff(
        self,
        surface: Surface,
        z: float,
        length: float,
        count: int,
        outline: Outline,
        colour: Array,
        random: Random,
    ) -> None:
        """A ring of feathers that lie backwards from about `z`."""
        turn = random.random()

        def lay(angle: float, start: float) -> None:
            def vane(along: float, across: float) -> Array:
                lift = 0.0005 + length * along * (0.06 - 0.02 * across**2 + 0.008 * across)
                return self.point(start - length * along, angle + across * 3.9 / count, lift)

            feather(surface, vane, outline, colour, random)

        for index in range(count):
            lay(math.tau * (index + turn) / count, z + length * random.uniform(-0.13, 0.13))


def tube(surface: Surface, rows: Sequence[Sequence[float]], colour: Array, material: str, count: int) -> None:
    """A tube through rows of x, y, z, half width and half depth. It must nowhere run along X."""
    curve = Spline([(index, *row) for index, row in enumerate(rows)])
    rings = []
    for at in steps(0, len(rows) - 1, count):
        here = curve(at)
        up = unit(cross(curve(at + 0.01)[:3] - curve(at - 0.01)[:3], RIGHT))
        around = [RIGHT * here[3] * math.cos(a) + up * here[4] * math.sin(a) for a in steps(0, math.tau, 11)]
        rings.append([(here[:3] + offset, colour) for offset in around[:-1]])
    surface.grid(rings, material, closed=True)
