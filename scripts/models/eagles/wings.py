"""The wings: one aerofoil from shoulder to fingertip, under rows of coverts, with its flight feathers."""

import math
from random import Random

import numpy as np
from kit.noise import smoothstep
from kit.vectors import Array, vector
from rigging.curves import Spline, steps
from rigging.rotations import Scalars, stacked
from rigging.sheets import Sheet
from rigging.skeleton import Joints, Weights, chain, handed_over

from .feathers import BROWN, DARK, card, quill, solid, vane

LEVEL = 0.025
WRIST = vector((0.505, LEVEL, 0.12))
JOINTS: Joints = {
    "left-shoulder": ("body", (0.06, LEVEL, 0.08)),
    "left-elbow": ("left-shoulder", (0.24, LEVEL, 0.02)),
    "left-wrist": ("left-elbow", WRIST),
    # One turns the primaries like the ribs of a fan, and the other bends their tips.
    "left-fan": ("left-wrist", WRIST),
    "left-tips": ("left-fan", (0.76, LEVEL, 0.06)),
}
# Sections: x, the leading edge's z, the chord and the half thickness.
AEROFOIL = Spline(
    [
        (0.02, 0.155, 0.29, 0.034),
        (0.135, 0.128, 0.265, 0.032),
        (0.275, 0.14, 0.26, 0.026),
        (0.415, 0.17, 0.26, 0.022),
        (0.505, 0.178, 0.25, 0.019),
        (0.6, 0.172, 0.22, 0.016),
        (0.7, 0.158, 0.15, 0.011),
        (0.8, 0.138, 0.04, 0.002),
    ]
)
ROOT, TIP = 0.02, 0.8
CAMBER = 0.3  # Metres of droop, for each square metre from the crest.
# Where each row of coverts starts and ends, as shares of the chord, and the width of a card of them.
COVERTS = [(0.005, 0.2, 0.045), (0.1, 0.38, 0.06), (0.26, 0.62, 0.08), (0.46, 0.92, 0.1), (0.66, 1.28, 0.125)]
# The primaries, from the wrist outwards: the root's x and z, the angle from straight back, and the length.
PRIMARIES = [
    (0.5, 0.055, 3, 0.34),
    (0.525, 0.055, 10, 0.345),
    (0.55, 0.06, 18, 0.355),
    (0.57, 0.065, 27, 0.37),
    (0.59, 0.07, 37, 0.395),
    (0.61, 0.075, 48, 0.44),
    (0.628, 0.085, 59, 0.475),
    (0.642, 0.095, 70, 0.495),
    (0.655, 0.105, 81, 0.485),
    (0.665, 0.115, 92, 0.45),
    (0.665, 0.125, 102, 0.37),
]
WIDEST_ANGLE, FIRST_FINGER_ANGLE = 102, 40


def cambered(points: Array) -> Array:
    return points + stacked(0, LEVEL - CAMBER * (points[..., 2] - 0.06) ** 2, 0)


def skin(x: Array, share: Array, side: Scalars, lift: Scalars = 0) -> Array:
    """Points at shares of the chord, above if `side` is 1 and below if it is -1. The hand's lean outwards."""
    edge, chord, thickness = AEROFOIL.columns(x)
    within = share.clip(0, 1)
    depth = 2.6 * np.sqrt(within) * (1 - within) * thickness * (0.8 + 0.2 * side)
    lean = 0.35 * (x - WRIST[0]).clip(0) * share
    return cambered(stacked(x + lean, side * (depth + lift + 0.004 * within), edge - chord * share))


def weights(points: Array, angle: float | None = None) -> Weights:
    """They depend on place, so layers do not cross. A primary gives its `angle`, and fans as a whole."""
    x, z = points[..., 0] - WRIST[0], points[..., 2] - WRIST[2]
    links = [("left-shoulder", (0.02, 0.13)), ("left-elbow", (0.14, 0.34)), ("left-wrist", (0.4, 0.6))]
    bearing = np.degrees(np.arctan2(x, -z)) if angle is None else np.full_like(x, angle)
    fanned = (bearing / WIDEST_ANGLE).clip(0, 1) * smoothstep(0, 0.12, x)
    bent = smoothstep(0.22, 0.72, x) * (0.4 + 0.6 * fanned)
    return handed_over(
        handed_over(chain("body", points[..., 0], links), "left-fan", fanned), "left-tips", bent
    )


def aerofoil() -> Sheet:
    around, x = np.meshgrid(np.linspace(-1, 1, 11), np.linspace(ROOT, TIP, 18))
    points = skin(x, around**2, np.sign(around))
    return solid(points, BROWN * 0.45, weights(points))


def coverts(random: Random) -> list[Sheet]:
    sheets, (along, across) = [], vane(3, 2)
    for start, end, width in COVERTS:
        for x in steps(ROOT + width / 2, TIP - width / 2, round(1.15 * (TIP - ROOT) / width)):
            for side in (1, -1) if start > 0.05 else (1,):
                share = start + (end * random.uniform(0.93, 1.07) - start) * along ** (1.4 - start)
                points = skin(x + across * width / 2, share, side, 0.002 + along * (0.007 + 0.0015 * across))
                colour = BROWN * (1.3 - 0.9 * start) * (0.85 + 0.15 * side)
                sheets.append(card(points, "coverts", colour, weights(points), random))
    return sheets


def flight_feathers(random: Random) -> list[Sheet]:
    sheets = []
    for out in steps(0, 1, 15):
        length = 0.255 + 0.06 * math.sin(2.2 * out) + random.uniform(-0.007, 0.007)
        points = cambered(quill(vector((0.06 + 0.43 * out, 0, 0.02)), -9 + 10 * out, (length, 0.064), 4))
        sheets.append(card(points, "quill", DARK, weights(points), random))
    for x, z, angle, length in PRIMARIES:
        is_finger, curl = angle > FIRST_FINGER_ANGLE, 0.085 * (angle / WIDEST_ANGLE) ** 2
        points = cambered(quill(vector((x, 0, z)), angle, (length, 0.082), 8 if is_finger else 5, curl))
        sheets.append(card(points, "finger" if is_finger else "quill", DARK, weights(points, angle), random))
    for angle, length in ((90, 0.14), (100, 0.115)):  # The alula.
        points = cambered(quill(vector((0.52, 0.016, 0.155)), angle, (length, 0.03), 3, 0.01))
        sheets.append(card(points, "quill", DARK, weights(points), random))
    return sheets


def build() -> list[Sheet]:
    random = Random(3)
    left = [aerofoil(), *coverts(random), *flight_feathers(random)]
    return [*left, *(sheet.mirrored() for sheet in left)]
