"""The trunk, with its fanned tail and tucked feet."""

from random import Random

from kit.vectors import vector

from .curves import steps
from .feathers import BLACK, BROWN, DARK, POINTED, QUILL, ROUND, WHITE, YELLOW, feather, quill
from .loft import Loft, tube
from .surface import Surface

TRUNK = Loft(
    [
        (0.235, 0.01, 0.002, 0.002),
        (0.2, 0.006, 0.048, 0.05),
        (0.13, -0.006, 0.082, 0.078),
        (0.03, -0.018, 0.099, 0.093),
        (-0.09, -0.014, 0.089, 0.078),
        (-0.2, -0.003, 0.063, 0.049),
        (-0.29, 0.003, 0.044, 0.021),
        (-0.36, 0.004, 0.02, 0.002),
    ]
)


def leg(surface: Surface, x: float) -> None:
    thigh = [(x, -0.04, -0.04, 0.02, 0.02), (x, -0.068, -0.13, 0.034, 0.032), (x, -0.06, -0.23, 0.012, 0.012)]
    tube(surface, thigh, DARK, "plumage", 7)
    shank = [(x, -0.061, -0.21, 0.01, 0.01), (x, -0.054, -0.265, 0.011, 0.011)]
    tube(surface, shank, YELLOW, "horn", 2)
    for spread in (-0.012, 0, 0.012):
        toe = [
            (x, -0.054, -0.255, 0.007, 0.007),
            (x + spread, -0.046, -0.29, 0.008, 0.008),
            (x + spread, -0.06, -0.31, 0.005, 0.005),
        ]
        tube(surface, toe, YELLOW, "horn", 5)
        talon = [
            (x + spread, -0.058, -0.31, 0.005, 0.005),
            (x + spread, -0.073, -0.302, 0.003, 0.003),
            (x + spread, -0.073, -0.284, 0.0005, 0.0005),
        ]
        tube(surface, talon, BLACK, "horn", 4)


def build() -> Surface:
    surface, random = Surface(), Random(1)
    TRUNK.skin(surface, DARK, back=-0.36)
    for z in steps(0.17, -0.17, 10):
        TRUNK.ruff(surface, z, 0.08, 17, ROUND, BROWN * 0.85, random)
    for z in (-0.225, -0.26, -0.29):
        TRUNK.ruff(surface, z, 0.075, 14, POINTED, WHITE, random)
    for fan in steps(-1, 1, 13):
        root = vector((0.028 * fan, 0.008 - 0.01 * abs(fan), -0.245))
        feather(surface, quill(root, 31 * fan, 0.31 - 0.035 * fan**2, 0.058), QUILL, WHITE, random)
    for x in (-0.034, 0.034):
        leg(surface, x)
    return surface
