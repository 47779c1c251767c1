"""The trunk, with its fanning tail and tucked feet."""

from random import Random

from kit.noise import smoothstep
from kit.vectors import Array, vector
from rigging.curves import steps
from rigging.sheets import Sheet
from rigging.skeleton import Joints, Weights, chain

from .feathers import BLACK, BROWN, DARK, WHITE, YELLOW, card, quill, solid
from .loft import Loft, tube

JOINTS: Joints = {
    "body": (None, (0, 0, 0)),
    "head": ("body", (0, 0.005, 0.2)),
    "tail": ("body", (0, 0.003, -0.22)),
    "left-tail": ("tail", (0, 0.003, -0.22)),
}
TRUNK = Loft(
    [
        (0.235, 0.01, 0.002, 0.002),
        (0.2, 0.0, 0.046, 0.046),
        (0.13, -0.01, 0.076, 0.072),
        (0.03, -0.02, 0.097, 0.091),
        (-0.09, -0.016, 0.087, 0.077),
        (-0.2, -0.005, 0.063, 0.049),
        (-0.29, 0.003, 0.046, 0.021),
        (-0.36, 0.004, 0.02, 0.002),
    ]
)
TAIL_FEATHERS = 12
TAIL_SPREAD = 24  # Degrees to each side, at rest.


def spine_weights(points: Array) -> Weights:
    """The head's feathers and the trunk's share these, so that they stay in their layers."""
    return chain("body", points[..., 2], [("tail", (-0.16, -0.3)), ("head", (0.15, 0.29))])


def leg() -> list[Sheet]:
    x = 0.034
    thigh = [(x, -0.04, -0.04, 0.02, 0.02), (x, -0.07, -0.13, 0.032, 0.034), (x, -0.062, -0.23, 0.012, 0.012)]
    shank = [(x, -0.061, -0.21, 0.01, 0.01), (x, -0.054, -0.265, 0.011, 0.011)]
    parts = [(tube(thigh, 5, 6), DARK * 0.6, "down"), (tube(shank, 2, 6), YELLOW, "horn")]
    for at in (x - 0.012, x, x + 0.012):
        toe = [
            (x, -0.054, -0.255, 0.007, 0.007),
            (at, -0.046, -0.29, 0.008, 0.008),
            (at, -0.06, -0.31, 0.005, 0.005),
        ]
        talon = [
            (at, -0.058, -0.31, 0.005, 0.005),
            (at, -0.073, -0.302, 0.003, 0.003),
            (at, -0.073, -0.284, 0, 0),
        ]
        parts += [(tube(toe, 3, 4), YELLOW, "horn"), (tube(talon, 3, 3), BLACK, "horn")]
    return [solid(points, colour, spine_weights(points), material) for points, colour, material in parts]


def half_tail(random: Random) -> list[Sheet]:
    sheets = []
    for out in steps(0.08, 1, TAIL_FEATHERS // 2):
        root = vector((0.026 * out, 0.008 - 0.012 * out, -0.245))
        points = quill(root, TAIL_SPREAD * out, (0.33 - 0.04 * out**2, 0.074), 3)
        sheets.append(card(points, "quill", WHITE * 1.1, {"tail": 1 - out, "left-tail": out}, random))
    return sheets


def build() -> list[Sheet]:
    random, trunk = Random(1), TRUNK.skin(-0.36, 14)
    vent = smoothstep(-0.23, -0.28, trunk[..., 2:])
    sheets = [solid(trunk, DARK * 0.6 + vent * WHITE * 0.8, spine_weights(trunk))]
    rings = [(z, "coverts", BROWN * 0.8, 9) for z in steps(0.135, -0.17, 8)]
    for z, tile, colour, count in [*rings, (-0.235, "hackles", WHITE, 6), (-0.285, "hackles", WHITE, 6)]:
        cards = TRUNK.ruff(z, 0.1, count, random)
        sheets += [card(points, tile, colour, spine_weights(points), random) for points in cards]
    left = [*leg(), *half_tail(random)]
    return [*sheets, *left, *(sheet.mirrored() for sheet in left)]
