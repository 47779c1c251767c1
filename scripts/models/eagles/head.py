"""The white head and neck, about the joint at which they turn."""

import math
from random import Random

from kit.vectors import Array, cross, unit, vector

from .curves import steps
from .feathers import BLACK, POINTED, WHITE, YELLOW
from .loft import Loft, tube
from .surface import Surface

JOINT = (0.0, 0.005, 0.18)
SKULL = Loft(
    [
        (0.178, 0.008, 0.012, 0.017),
        (0.16, 0.008, 0.025, 0.028),
        (0.125, 0.008, 0.039, 0.042),
        (0.08, 0.005, 0.047, 0.051),
        (0.03, 0.0, 0.054, 0.056),
        (-0.02, -0.003, 0.07, 0.069),
        (-0.07, -0.01, 0.086, 0.083),
    ]
)
UPPER_BEAK = [
    (0, 0.013, 0.155, 0.021, 0.019),
    (0, 0.013, 0.185, 0.015, 0.018),
    (0, 0.009, 0.212, 0.01, 0.015),
    (0, -0.003, 0.228, 0.006, 0.009),
    (0, -0.026, 0.229, 0.0005, 0.0005),
]
LOWER_BEAK = [
    (0, -0.008, 0.14, 0.029, 0.008),
    (0, -0.009, 0.18, 0.014, 0.008),
    (0, -0.009, 0.22, 0.004, 0.003),
]
IRIS = vector((0.75, 0.6, 0.2))
# Rings of the eye, from the pupil outwards.
EYE = [(0.0003, BLACK), (0.0036, BLACK), (0.004, IRIS), (0.0066, IRIS), (0.007, BLACK), (0.0092, BLACK)]


def eye(surface: Surface, side: int) -> None:
    """An eye under the brow that gives an eagle its frown."""
    centre, gaze = vector((side * 0.0322, 0.02, 0.147)), unit(vector((side, 0.15, 0.45)))
    across = unit(cross(vector((0, 1, 0)), gaze))

    def point(radius: float, angle: float) -> Array:
        offset = across * math.cos(angle) + cross(gaze, across) * math.sin(angle)
        return centre + offset * radius + gaze * (0.002 - 55 * radius**2)

    angles = steps(0, math.tau, 13)[:-1]
    surface.grid([[(point(radius, a), colour) for a in angles] for radius, colour in EYE], "eye", closed=True)
    brow = [
        (side * 0.027, 0.032, 0.11, 0.002, 0.002),
        (side * 0.026, 0.03, 0.143, 0.011, 0.005),
        (side * 0.016, 0.022, 0.171, 0.003, 0.002),
    ]
    tube(surface, brow, WHITE, "plumage", 7)


def build() -> Surface:
    surface, random = Surface(), Random(2)
    SKULL.skin(surface, WHITE * 0.9, back=-0.035)  # Short of the last feathers, so the white ends in points.
    for z in steps(0.128, -0.02, 8):
        SKULL.ruff(surface, z, 0.065 - 0.2 * z, 22, POINTED, WHITE, random)
    tube(surface, UPPER_BEAK, YELLOW, "horn", 15)
    tube(surface, LOWER_BEAK, YELLOW * 0.8, "horn", 6)
    for side in (-1, 1):
        eye(surface, side)
    return surface
