"""The skeleton, and the clothed body from the collar down. Limbs are modelled on the left, and mirrored."""

from dataclasses import replace
from functools import partial

import numpy as np
from kit.noise import smoothstep
from kit.vectors import FORWARD, UP, Array
from rigging.rotations import rotated, turn
from rigging.sheets import Sheet, outward_normals, resampled, sweep
from rigging.skeleton import SIDES, Joints, Weights, chain, handed_over

from . import fabrics
from .canvas import Atlas, Canvas, bell
from .cast import Person
from .head import paint_skin

WRIST = (0.315, 0.885, 0.0)
JOINTS: Joints = {
    "pelvis": (None, (0, 0.96, 0)),
    "spine": ("pelvis", (0, 1.09, -0.01)),
    "chest": ("spine", (0, 1.27, -0.01)),
    "neck": ("chest", (0, 1.49, -0.025)),
    "head": ("neck", (0, 1.585, -0.01)),
    "left-arm": ("chest", (0.176, 1.405, -0.015)),
    "left-forearm": ("left-arm", (0.262, fabrics.ELBOW, -0.03)),
    "left-hand": ("left-forearm", WRIST),
    "left-thigh": ("pelvis", (0.09, 0.92, 0)),
    "left-shin": ("left-thigh", (0.1, fabrics.KNEE, 0.012)),
    "left-foot": ("left-shin", (0.105, 0.085, -0.02)),
    "left-toes": ("left-foot", (0.105, 0.015, 0.115)),
}

# Sections are x, y, z, half width and half depth.
TRUNK = [
    (0, 0.9, -0.004, 0.196, 0.142),
    (0, 0.96, -0.002, 0.19, 0.138),
    (0, 1.02, 0.002, 0.182, 0.134),
    (0, 1.08, 0.005, 0.176, 0.132),
    (0, 1.15, 0.006, 0.176, 0.134),
    (0, 1.22, 0.006, 0.18, 0.137),
    (0, 1.29, 0.004, 0.183, 0.136),
    (0, 1.35, -0.002, 0.185, 0.126),
    (0, 1.405, -0.011, 0.192, 0.109),
    (0, 1.448, -0.018, 0.168, 0.091),
    (0, 1.484, -0.02, 0.115, 0.079),
    (0, 1.506, -0.018, 0.078, 0.076),
    (0, 1.548, -0.012, 0.074, 0.078),
    (0, 1.544, -0.014, 0.045, 0.05),
]
SLEEVE = [
    (0.1, 1.41, -0.016, 0.04, 0.06),
    (0.15, 1.396, -0.015, 0.046, 0.07),
    (0.178, 1.376, -0.015, 0.055, 0.072),
    (0.196, 1.345, -0.016, 0.058, 0.071),
    (0.214, 1.295, -0.019, 0.057, 0.066),
    (0.232, 1.24, -0.023, 0.055, 0.063),
    (0.247, 1.185, -0.027, 0.053, 0.06),
    (0.262, 1.135, -0.03, 0.053, 0.059),
    (0.273, 1.085, -0.024, 0.052, 0.056),
    (0.285, 1.03, -0.017, 0.05, 0.053),
    (0.296, 0.975, -0.011, 0.047, 0.05),
    (0.305, 0.932, -0.006, 0.043, 0.046),
    (0.316, 0.874, 0.001, 0.033, 0.04),
    (0.315, 0.88, -0.001, 0.012, 0.016),
]
THIGH = [
    (0.075, 0.97, -0.002, 0.075, 0.09),
    (0.088, 0.88, -0.002, 0.093, 0.108),
    (0.094, 0.79, 0.002, 0.091, 0.101),
    (0.096, 0.7, 0.006, 0.084, 0.093),
    (0.098, 0.62, 0.009, 0.076, 0.084),
    (0.099, 0.555, 0.011, 0.069, 0.076),
    (0.1, 0.5, 0.012, 0.066, 0.073),
    (0.101, 0.445, 0.004, 0.064, 0.071),
]
TUCKED_IN = [(0.101, 0.4, -0.003, 0.064, 0.07), (0.102, 0.36, -0.008, 0.045, 0.05)]
OVER_THE_BOOT = [
    (0.102, 0.36, -0.008, 0.064, 0.073),
    (0.103, 0.27, -0.014, 0.06, 0.069),
    (0.104, 0.2, -0.016, 0.057, 0.066),
    (0.105, 0.15, -0.015, 0.057, 0.067),
    (0.105, 0.105, -0.012, 0.056, 0.069),
]
BOOT = [
    (0.105, 0.035, -0.022, 0.042, 0.058),
    (0.105, 0.1, -0.014, 0.043, 0.06),
    (0.104, 0.16, -0.018, 0.045, 0.054),
    (0.103, 0.27, -0.016, 0.056, 0.064),
    (0.102, 0.385, -0.007, 0.062, 0.071),
    (0.102, 0.38, -0.007, 0.04, 0.05),
]
# From heel to toe: z, half width and height.
FOOT = [
    (-0.086, 0.0001, 0.04),
    (-0.078, 0.032, 0.07),
    (-0.03, 0.044, 0.1),
    (0.04, 0.047, 0.112),
    (0.09, 0.052, 0.076),
    (0.14, 0.051, 0.06),
    (0.183, 0.037, 0.052),
    (0.198, 0.0001, 0.036),
]
# The hand hangs from the wrist with its palm towards -X.
PALM = [
    (0, 0.015, 0, 0.018, 0.026),
    (0, -0.018, 0.001, 0.018, 0.031),
    (-0.001, -0.05, 0.003, 0.019, 0.042),
    (-0.002, -0.09, 0.002, 0.014, 0.043),
    (-0.006, -0.102, 0.002, 0.003, 0.036),
]
FINGER = np.array(
    [
        (0, 0.012, 0, 0.011, 0.011),
        (-0.013, -0.034, 0, 0.0115, 0.012),
        (-0.04, -0.052, 0, 0.0105, 0.011),
        (-0.056, -0.052, 0, 0.002, 0.003),
    ]
)
# Each finger's z and its length, as a share of the longest.
FINGERS = ((0.03, 0.92), (0.011, 1), (-0.008, 0.95), (-0.026, 0.8))
THUMB = [
    (-0.005, -0.022, 0.018, 0.016, 0.016),
    (-0.019, -0.055, 0.04, 0.013, 0.013),
    (-0.031, -0.088, 0.045, 0.01, 0.01),
    (-0.035, -0.102, 0.043, 0.002, 0.002),
]


def padding(person: Person) -> float:
    return person.girth * {"bib": 0.92, "uniform": 0.94, "parka": 1.03}.get(person.coat, 1)


def trunk_sections(person: Person) -> Array:
    hem = fabrics.HEMS[person.coat]
    skirt = [(0, hem + 0.01, 0, 0.12, 0.07), (0, hem, 0, 0.208, 0.148), (0, (hem + 0.9) / 2, 0, 0.203, 0.146)]
    if person.coat == "bib":
        skirt = [(0, hem, 0, 0.02, 0.03), (0, hem + 0.02, 0, 0.1, 0.07), (0, 0.86, 0, 0.17, 0.11)]
    table = np.array(skirt + TRUNK)
    y = table[:, 1]
    if person.coat == "bib":
        table[:, 4] *= 1 - 0.14 * smoothstep(1.05, 0.88, y)
    table[:, 3:] *= (1 + (padding(person) - 1) * smoothstep(1.5, 1.3, y))[:, None]
    belly = 0.16 * max(person.girth - 1, 0) * bell(y, 1.08, 0.16)
    bust = 0.012 * person.is_woman * bell(y, 1.28, 0.07)
    table[:, [2, 4]] += (belly + bust)[:, None]
    if person.is_woman:
        table[:, 3] *= 1 - 0.11 * bell(y, 1.08, 0.09) - 0.06 * bell(y, 1.38, 0.12) + 0.03 * bell(y, 0.86, 0.1)
    return table


def trunk_weights(points: Array) -> Weights:
    x, y, z = np.moveaxis(points, -1, 0)
    weights = chain("pelvis", y, [("spine", (0.98, 1.14)), ("chest", (1.16, 1.34))])
    # The skirt's front rides on the thighs.
    skirt = smoothstep(1.0, 0.8, y) * (0.86 + 0.1 * smoothstep(-0.1, 0.1, z))
    thighs = {f"{side}-thigh": skirt * smoothstep(-0.09, 0.09, sign * x) for side, sign in SIDES.items()}
    return {joint: weight * (1 - skirt) for joint, weight in weights.items()} | thighs


def coat(person: Person, atlas: Atlas) -> Sheet:
    points = sweep(trunk_sections(person), 26, axis=UP, power=2.4)
    points[:3, :, 1] += 0.014 * np.sin(19 * points[:3, :, 0] + person.seed) * (person.coat != "bib")
    # The collar dips under the chin.
    points[..., 1] -= 0.26 * smoothstep(1.46, 1.54, points[..., 1]) * (points[..., 2] + 0.04)
    return atlas.sheet("coat", points, trunk_weights(points), partial(fabrics.paint_coat, person))


def hood(person: Person, atlas: Atlas) -> list[Sheet]:
    """It is down, and lies round the neck and on the shoulder blades."""

    def roll(count: int, sides: int, rise: float, drop: float, reach: float, thickness: Array) -> Array:
        angle = np.radians(np.linspace(-158, 158, count))
        behind = (1 + np.cos(angle)) / 2
        size = thickness * (0.45 + 0.55 * behind[:, None])
        size[[0, -1]] = 0.003
        y = 1.475 + rise * np.sqrt(behind) - drop * behind**2
        course = np.stack([0.112 * np.sin(angle), y, 0.08 - reach * behind], axis=1)
        return sweep(np.hstack([course, size]), sides, front=UP)

    cloth = roll(11, 6, 0.03, 0.06, 0.205, np.array([0.055, 0.085]))
    sheets = [atlas.sheet("hood", cloth, {"chest": 1}, partial(fabrics.paint_hood, person))]
    if person.coat == "parka":
        fur = roll(17, 6, 0.085, 0.045, 0.215, np.array([0.05, 0.044]))
        sheets.append(atlas.sheet("ruff", fur, {"chest": 1}, fabrics.paint_fur))
    return sheets


def sleeve(person: Person, atlas: Atlas) -> Sheet:
    table = np.array(SLEEVE)
    table[:, 3:] *= padding(person) ** 0.6 * (0.92 if person.is_woman else 1)
    points = sweep(table[:-1], 12)
    # The cuff turns in to the wrist.
    points = np.concatenate([points, [table[-1, :3] + 0.35 * (points[-1] - table[-2, :3])]])
    weights = chain("left-arm", points[..., 1], [("left-forearm", (1.19, 1.08))])
    weights = handed_over(weights, "chest", smoothstep(0.235, 0.14, points[..., 0]) * (points[..., 1] > 1.33))
    return atlas.sheet("sleeve", points, weights, partial(fabrics.paint_sleeve, person))


def hand(person: Person, atlas: Atlas) -> list[Sheet]:
    def placed(points: Array) -> Array:
        return rotated(turn(pitch=-6, roll=10), points * (0.93 if person.is_woman else 1)) + WRIST

    def painter(canvas: Canvas) -> None:
        paint_skin(person, canvas)
        canvas.colour *= (0.92, 0.85, 0.85)

    palm = atlas.sheet("palm", placed(sweep(PALM, 8, axis=UP, power=2.6)), {"left-hand": 1}, painter)
    thumb = atlas.sheet("finger", placed(sweep(THUMB, 4)), {"left-hand": 1}, painter)
    fingers = [
        placed(sweep(FINGER * (long, long, 1, 1, 1) + (-0.002, -0.09, z, 0, 0), 4)) for z, long in FINGERS
    ]
    return [palm, thumb, *(replace(thumb, points=each, normals=outward_normals(each)) for each in fingers)]


def leg_weights(points: Array) -> Weights:
    links = [("left-thigh", (1.02, 0.86)), ("left-shin", (0.56, 0.44)), ("left-foot", (0.15, 0.07))]
    return chain("pelvis", points[..., 1], links)


def trouser_leg(person: Person, atlas: Atlas) -> Sheet:
    is_oilskin = person.coat == "bib"
    lower = TUCKED_IN if person.has_rubber_boots else OVER_THE_BOOT
    table = np.array(THIGH + (OVER_THE_BOOT[:3] if is_oilskin else lower))
    hem = float(table[-1, 1])
    table[:, 3:] *= 1 + (person.girth - 1) * smoothstep(0.4, 0.8, table[:, 1:2])
    if is_oilskin:
        table[:, 3:] += 0.014 * smoothstep(1.1, 0.7, table[:, 1:2])
    points = sweep(table, 12, axis=UP)
    return atlas.sheet("leg", points, leg_weights(points), partial(fabrics.paint_leg, person, hem=hem))


def boot(person: Person, atlas: Atlas) -> list[Sheet]:
    painter = partial(fabrics.paint_boot, person)
    is_hidden = person.coat == "bib" or not person.has_rubber_boots
    rows = np.arange(len(BOOT), dtype=np.float64)
    shaft = sweep(resampled(np.array(BOOT), rows[:4] * 0.85 if is_hidden else rows), 10, axis=UP)
    sections = [(0.105, height * 0.42, z, width, height * 0.58) for z, width, height in FOOT]
    foot = sweep(sections, 10, front=UP, axis=FORWARD, power=2.7)
    foot[..., 1] = np.maximum(foot[..., 1], 0)
    toes = chain("left-foot", foot[..., 2], [("left-toes", (0.08, 0.15))])
    return [atlas.sheet("boot", shaft, leg_weights(shaft), painter), atlas.sheet("foot", foot, toes, painter)]


def build(person: Person, atlas: Atlas) -> list[Sheet]:
    limbs = [sleeve(person, atlas), *hand(person, atlas), trouser_leg(person, atlas), *boot(person, atlas)]
    hooded = hood(person, atlas) if person.coat in ("parka", "oilskin") else []
    return [coat(person, atlas), *hooded, *limbs, *(limb.mirrored() for limb in limbs)]
