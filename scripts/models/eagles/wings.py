"""The left wing's arm and hand, each about its joint.

Each reaches past its joint into its neighbour, and lies about the plane y = 0. It can therefore roll either
way, and sweep backwards, without opening a gap.
"""

import math
from collections.abc import Sequence
from random import Random

from kit.vectors import Array, vector

from .curves import Spline, steps
from .feathers import BROWN, DARK, FINGER, QUILL, ROUND, feather, quill
from .surface import Surface

SHOULDER = (0.055, 0.025, 0.08)
WRIST = (0.45, 0.0, 0.055)
# Where coverts start and end, as shares of the limb's chord, and their widths.
COVERTS = [
    (0.03, 0.24, 0.028),
    (0.14, 0.42, 0.032),
    (0.3, 0.64, 0.038),
    (0.5, 0.9, 0.043),
    (0.72, 1.2, 0.046),
]


class Limb:
    def __init__(self, sections: Sequence[tuple[float, float, float, float]], fan: float) -> None:
        """Each section is an aerofoil: its x, its leading edge's z, its chord and its half thickness.

        Feathers lean outwards by `fan` metres along the chord, for each metre from the joint.
        """
        self.section, self.fan = Spline(sections), fan
        self.start, self.end = sections[0][0], sections[-1][0]

    def point(self, x: float, share: float, side: int, lift: float = 0) -> Array:
        edge, chord, thickness = self.section(x)
        within = min(max(share, 0), 1)
        depth = 2.6 * math.sqrt(within) * (1 - within) * thickness * (1 if side > 0 else 0.6)
        y = side * (depth + lift + 0.004 * within)
        return vector((x + self.fan * max(x, 0) * share, y, edge - chord * share))

    def cover(self, surface: Surface, random: Random) -> None:
        around = [(t * t, 1) for t in steps(1, 0, 8)] + [(t * t, -1) for t in steps(0, 1, 8)[1:]]
        stations = steps(self.start, self.end, 16)
        surface.grid([[(self.point(x, *at), BROWN * 0.7) for at in around] for x in stations])

        def covert(x: float, start: float, end: float, width: float, side: int) -> None:
            def vane(along: float, across: float) -> Array:
                lift = 0.001 + along * (0.006 - 0.002 * across**2 + 0.001 * across)
                return self.point(x + across * width * 0.62, start + (end - start) * along, side, lift)

            feather(surface, vane, ROUND, BROWN * (1.25 - 0.6 * start) * (1 if side > 0 else 0.8), random)

        for start, end, width in COVERTS:
            for x in steps(self.start + 0.025, self.end - 0.02, round((self.end - self.start) / width)):
                for side in (1, -1) if start > 0.1 else (1,):
                    covert(
                        x + random.uniform(-0.006, 0.006),
                        start,
                        end * random.uniform(0.94, 1.06),
                        width,
                        side,
                    )


ARM = Limb(
    [
        (-0.04, 0.06, 0.27, 0.03),
        (0.08, 0.045, 0.26, 0.032),
        (0.22, 0.06, 0.26, 0.026),
        (0.36, 0.088, 0.26, 0.022),
        (0.45, 0.094, 0.25, 0.02),
        (0.49, 0.075, 0.22, 0.002),
    ],
    fan=0,
)
HAND = Limb(
    [
        (-0.04, 0.02, 0.22, 0.002),
        (0, 0.038, 0.25, 0.019),
        (0.09, 0.037, 0.22, 0.017),
        (0.19, 0.025, 0.15, 0.011),
        (0.29, 0.005, 0.05, 0.002),
    ],
    fan=0.35,
)
# The primaries, from the wrist outwards: the root's x and z, the angle from straight back, and the length.
PRIMARIES = [
    (-0.01, -0.08, 1, 0.325),
    (0.015, -0.08, 8, 0.33),
    (0.04, -0.075, 16, 0.34),
    (0.06, -0.07, 25, 0.355),
    (0.08, -0.065, 34, 0.375),
    (0.1, -0.06, 45, 0.42),
    (0.12, -0.05, 56, 0.455),
    (0.135, -0.04, 67, 0.475),
    (0.15, -0.03, 78, 0.465),
    (0.16, -0.02, 89, 0.435),
    (0.16, -0.01, 99, 0.365),
]


def arm() -> Surface:
    surface, random = Surface(), Random(3)
    ARM.cover(surface, random)
    for out in steps(0, 1, 14):
        length = 0.255 + 0.045 * math.sin(2.3 * out) + random.uniform(-0.006, 0.006)
        vane = quill(vector((0.015 + 0.44 * out, 0, -0.065)), -9 + 11 * out, length, 0.058, curl=-0.006)
        feather(surface, vane, QUILL, DARK, random)
    return surface


def hand() -> Surface:
    surface, random = Surface(), Random(4)
    HAND.cover(surface, random)
    for x, z, angle, length in PRIMARIES:
        vane = quill(vector((x, 0, z)), angle, length, 0.074, curl=0.1 * (angle / 99) ** 2, bow=angle / 3000)
        feather(surface, vane, FINGER if angle > 40 else QUILL, DARK, random)
    for angle, length in ((88, 0.13), (97, 0.11)):  # The alula.
        feather(surface, quill(vector((0.02, 0.014, 0.018)), angle, length, 0.028), ROUND, BROWN, random)
    return surface
