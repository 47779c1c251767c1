"""Three-component vectors."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Point = tuple[float, float, float] | Array
Span = tuple[float, float]

RIGHT: Array = np.array([1.0, 0.0, 0.0])
UP: Array = np.array([0.0, 1.0, 0.0])
FORWARD: Array = np.array([0.0, 0.0, 1.0])


def vector(point: Point) -> Array:
    return np.array(point, dtype=np.float64)


def unit(direction: Array) -> Array:
    return direction / float(np.linalg.norm(direction))


def cross(a: Array, b: Array) -> Array:
    return vector(np.cross(a, b))


def level_perpendicular(direction: Array) -> Array:
    """The horizontal unit vector at right angles to `direction`, or +X if that is vertical."""
    side = cross(UP, direction)
    return unit(side) if np.linalg.norm(side) > 1e-6 else RIGHT


def around(centre: float, size: float) -> Span:
    return centre - size / 2, centre + size / 2


def spaced(span: Span, spacing: float) -> list[float]:
    """Evenly spread stations about `spacing` apart, including both ends."""
    gaps = max(1, round(abs(span[1] - span[0]) / spacing))
    return [span[0] + (span[1] - span[0]) * index / gaps for index in range(gaps + 1)]
