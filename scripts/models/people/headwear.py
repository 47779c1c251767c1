"""Hair and hats: shells that stand off the skull, from an edge up to the crown."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from kit.noise import smoothstep
from kit.vectors import UP, Array
from rigging.rotations import normalized, stacked
from rigging.sheets import Sheet, sweep
from rigging.skeleton import chain

from .canvas import Atlas, Canvas, band, bell
from .cast import Person
from .head import CROWN, hairline, skull

CENTRE = (0, 1.665, -0.005)
BEARINGS = np.linspace(-180, 180, 17)
HAIR_BEARINGS = np.array([-180, -150, -125, -104, -86, -76, -66, -50, -32, -15, 0], dtype=np.float64)
# Rows of a shell: the share of the way from its edge to the crown, and metres off the skull.
Profile = Sequence[tuple[float, float]]
HAIR: Profile = (
    (0, -0.001),
    (0.1, 0.007),
    (0.35, 0.012),
    (0.62, 0.015),
    (0.82, 0.016),
    (0.95, 0.015),
    (1, 0.014),
)
KNITTED: Profile = (
    (0, 0.002),
    (0.02, 0.016),
    (0.36, 0.018),
    (0.4, 0.012),
    (0.68, 0.016),
    (0.87, 0.023),
    (0.97, 0.028),
    (1, 0.028),
)
PEAKED = [
    (0, 1.682, -0.004, 0.08, 0.101),
    (0, 1.722, -0.004, 0.083, 0.104),
    (0, 1.748, 0.004, 0.101, 0.121),
    (0, 1.76, 0.004, 0.098, 0.118),
    (0, 1.776, 0, 0.001, 0.001),
]
BRAID = [
    (0, 1.655, -0.075, 0.034, 0.02),
    (0.012, 1.61, -0.078, 0.04, 0.026),
    (0.055, 1.575, -0.045, 0.026, 0.022),
    (0.082, 1.555, 0.02, 0.021, 0.019),
    (0.092, 1.51, 0.085, 0.02, 0.017),
    (0.094, 1.44, 0.108, 0.019, 0.015),
    (0.092, 1.37, 0.13, 0.017, 0.013),
    (0.09, 1.31, 0.152, 0.003, 0.003),
]


def shell(person: Person, bearings: Array, edge: Array, profile: Profile) -> Array:
    share, lift = np.array(profile, dtype=np.float64).T[..., None]
    y = edge + (CROWN - edge) * share
    points = skull(person, y, np.broadcast_to(bearings, y.shape))
    return np.asarray(points + normalized(points - CENTRE) * lift[..., None])


def paint_hair(person: Person, canvas: Canvas) -> None:
    canvas.paint(person.hair, roughness=0.62)
    locks, strands = canvas.noise((0.013, 0.07, 0.022)), canvas.noise((0.004, 0.06, 0.006))
    canvas.shade(0.35 * locks + 0.5 * strands)
    canvas.folds += 0.004 * locks * smoothstep(0, 0.2, canvas.along)
    canvas.relief += 0.0016 * strands


def paint_braid(person: Person, canvas: Canvas) -> None:
    paint_hair(person, canvas)
    plaits = np.abs(np.sin(30 * canvas.along + 5 * np.abs(canvas.around)))
    canvas.relief += 0.005 * plaits
    canvas.shade(0.7 * plaits - 0.4)


def paint_knitted(person: Person, canvas: Canvas) -> None:
    canvas.paint(person.hat_colour, roughness=1)
    ribs = np.cos(canvas.around * np.pi * 30) * smoothstep(1, 0.75, canvas.along)
    canvas.relief += 0.0011 * ribs
    canvas.shade(0.13 * ribs + 0.15 * canvas.noise(0.005) - 0.45 * bell(canvas.along, 0.42, 0.05))
    canvas.crumple(0.004 * smoothstep(0.45, 0.7, canvas.along), (0.04, 0.05, 0.04))


def paint_peaked(person: Person, canvas: Canvas) -> None:
    canvas.paint(person.hat_colour, roughness=0.9)
    canvas.paint((0.012, 0.012, 0.012), band(canvas.along, (-1, 0.22), 0.02), 0.5)
    canvas.paint((0.55, 0.37, 0.09), bell(canvas.around, 0, 0.04) * bell(canvas.along, 0.32, 0.1), 0.3)


def peaked_cap(person: Person, atlas: Atlas) -> list[Sheet]:
    angle = np.radians(np.linspace(-75, 75, 9))
    peak = np.array(
        [
            stacked(0.08 * np.sin(angle), y - 0.3 * reach * np.cos(angle), (0.096 + reach) * np.cos(angle))
            for reach, y in ((0, 1.696), (0.055, 1.692), (0.055, 1.688), (0, 1.684))
        ]
    )
    return [
        atlas.sheet("hat", sweep(PEAKED, 16, axis=UP), {"head": 1}, partial(paint_peaked, person)),
        atlas.sheet("peak", peak, {"head": 1}, lambda canvas: canvas.paint((0.01, 0.01, 0.01), 1, 0.3)),
    ]


def hair(person: Person, atlas: Atlas) -> Sheet:
    bearings = np.concatenate([HAIR_BEARINGS, -HAIR_BEARINGS[-2::-1]])
    edge = hairline(bearings)
    if person.is_woman:
        edge = np.interp(np.abs(bearings), (0, 32, 66, 86, 125), (1.714, 1.698, 1.648, 1.618, 1.585))
    profile = ((0, -0.001), (0.12, 0.006), (0.4, 0.005), (0.6, 0)) if person.hat else HAIR
    return atlas.sheet(
        "hair", shell(person, bearings, edge, profile), {"head": 1}, partial(paint_hair, person)
    )


def build(person: Person, atlas: Atlas) -> list[Sheet]:
    sheets = [hair(person, atlas)]
    if person.is_woman:
        points = sweep(BRAID, 6, front=(1, 0, -0.3))
        weights = chain("head", points[..., 1], [("chest", (1.62, 1.53))])
        sheets.append(atlas.sheet("braid", points, weights, partial(paint_braid, person)))
    if person.hat == "knitted":
        points = shell(person, BEARINGS, 1.652 + 0.031 * np.cos(np.radians(BEARINGS)), KNITTED)
        sheets.append(atlas.sheet("hat", points, {"head": 1}, partial(paint_knitted, person)))
    if person.hat == "peaked":
        sheets += peaked_cap(person, atlas)
    return sheets
