"""Feathers, and the bird's colours."""

import math
from collections.abc import Callable
from random import Random

from kit.vectors import Array, vector

from .surface import Surface

DARK = vector((0.036, 0.023, 0.015))
BROWN = vector((0.056, 0.033, 0.019))
WHITE = vector((0.8, 0.78, 0.72))
YELLOW = vector((0.8, 0.46, 0.03))
BLACK = vector((0.008, 0.007, 0.007))

# Shares of a feather's length, each with the share of its width there.
Outline = tuple[tuple[float, float], ...]
ROUND: Outline = ((0, 0.7), (0.55, 1), (0.86, 0.72), (1, 0.2))
POINTED: Outline = ((0, 0.8), (0.5, 1), (0.8, 0.6), (1, 0.08))
QUILL: Outline = ((0, 0.6), (0.3, 0.95), (0.6, 1), (0.86, 1), (0.95, 0.72), (1, 0.2))
FINGER: Outline = (
    (0, 0.5),
    (0.25, 1),
    (0.48, 1),
    (0.6, 0.68),
    (0.75, 0.6),
    (0.88, 0.52),
    (0.96, 0.34),
    (1, 0.08),
)

# The point at a share of the length, and from -1 to 1 across the width.
Vane = Callable[[float, float], Array]


def feather(surface: Surface, vane: Vane, outline: Outline, colour: Array, random: Random) -> None:
    """A dark feather is shaded where others overlap it, and worn pale at its edges."""
    contrast = 0.22 if colour[0] > 0.3 else 1.0
    tone = 1 + contrast * random.uniform(-0.22, 0.22)

    def shade(along: float, across: float) -> Array:
        return colour * tone * (1 + contrast * (-0.5 + along**2 * (0.55 + 0.6 * abs(across))))

    surface.grid(
        [
            [(vane(along, across * width), shade(along, across)) for across in (-1, 0, 1)]
            for along, width in outline
        ]
    )


def quill(root: Array, angle: float, length: float, width: float, curl: float = 0, bow: float = 0) -> Vane:
    """A stiff feather, `angle` degrees from straight back towards +X, tilted to lie over its neighbour."""
    sin, cos = math.sin(math.radians(angle)), math.cos(math.radians(angle))
    out, side = vector((sin, 0, -cos)), vector((cos, 0, sin))

    def vane(along: float, across: float) -> Array:
        rise = curl * along**3 - width * (0.06 * across + 0.05 * across**2)
        return root + out * length * along + side * (across * width / 2 - bow * along**2) + (0, rise, 0)

    return vane
