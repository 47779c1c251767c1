"""The white head and neck, the hooked beak and the eyes."""

import math
from random import Random

import numpy as np
from kit.vectors import UP, Array, cross, unit, vector
from rigging.curves import steps
from rigging.sheets import Sheet

from .body import spine_weights
from .feathers import BLACK, WHITE, YELLOW, card, solid
from .loft import Loft, tube

NAPE = (0.0, 0.005, 0.165)  # The origin of the measures below.
SKULL = Loft(
    [
        (0.178, 0.008, 0.013, 0.018),
        (0.16, 0.007, 0.025, 0.027),
        (0.125, 0.003, 0.038, 0.041),
        (0.08, 0.0, 0.049, 0.053),
        (0.03, -0.005, 0.061, 0.062),
        (-0.02, -0.008, 0.078, 0.076),
        (-0.07, -0.016, 0.096, 0.092),
    ]
)
UPPER_BEAK = [
    (0, 0.012, 0.155, 0.02, 0.021),
    (0, 0.012, 0.187, 0.019, 0.014),
    (0, 0.008, 0.214, 0.016, 0.01),
    (0, -0.004, 0.231, 0.01, 0.006),
    (0, -0.029, 0.231, 0.0005, 0.0005),
]
LOWER_BEAK = [
    (0, -0.007, 0.135, 0.006, 0.034),
    (0, -0.011, 0.18, 0.008, 0.014),
    (0, -0.011, 0.222, 0.003, 0.004),
]
GAPE = [
    (0.034, -0.004, 0.137, 0.0006, 0.001),
    (0.0155, -0.004, 0.178, 0.001, 0.001),
    (0.004, -0.007, 0.22, 0, 0),
]
NOSTRIL = [(0.0135, 0.019, 0.18, 0, 0), (0.0125, 0.019, 0.185, 0.003, 0.0015), (0.011, 0.019, 0.191, 0, 0)]
# It overhangs the eye, and gives an eagle its frown.
BROW = [
    (0.027, 0.03, 0.11, 0.002, 0.002),
    (0.026, 0.027, 0.143, 0.005, 0.012),
    (0.015, 0.02, 0.171, 0.002, 0.003),
]
IRIS = vector((0.7, 0.56, 0.2))
# Rings of the eye, from the pupil outwards.
EYE = [(0.0003, BLACK), (0.0034, BLACK), (0.0038, IRIS), (0.0064, IRIS), (0.0068, BLACK), (0.0088, BLACK)]


def eye() -> tuple[Array, Array]:
    centre, gaze = vector((0.0312, 0.017, 0.147)), unit(vector((1, 0.15, 0.45)))
    across, angles = unit(cross(UP, gaze)), np.linspace(0, math.tau, 9)[:, None]
    circle = across * np.cos(angles) + cross(gaze, across) * np.sin(angles)
    points = [centre + circle * radius + gaze * (0.002 - 55 * radius**2) for radius, _ in EYE]
    return np.array(points), np.array([[colour] for _, colour in EYE])


def build() -> list[Sheet]:
    def part(points: Array, colour: Array, material: str) -> Sheet:
        return solid(points + NAPE, colour, spine_weights(points + NAPE), material)

    left = [
        part(*eye(), "horn"),
        part(tube(BROW, 5, 6), WHITE * 0.9, "down"),
        part(tube(GAPE, 4, 3), YELLOW * 0.1, "horn"),
        part(tube(NOSTRIL, 3, 4), YELLOW * 0.1, "horn"),
    ]
    sheets = [
        # Short of the last feathers, so the white ends in points.
        part(SKULL.skin(-0.02, 12), WHITE * 0.85, "down"),
        part(tube(UPPER_BEAK, 11, 8), YELLOW, "horn"),
        part(tube(LOWER_BEAK, 5, 8), YELLOW * 0.85, "horn"),
    ]
    random = Random(2)
    for z in steps(0.13, 0.005, 6):
        cards = [points + NAPE for points in SKULL.ruff(z, 0.085 - 0.25 * z, 9, random)]
        sheets += [card(points, "hackles", WHITE, spine_weights(points), random) for points in cards]
    return [*sheets, *left, *(sheet.mirrored() for sheet in left)]
