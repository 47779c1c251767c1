"""The story: where the eagles fly, how they hold their wings, and how they are filmed."""

import math
from typing import NamedTuple

from kit.vectors import UP, Array, cross, level_perpendicular, vector
from rigging.curves import Spline

LENGTH = 30
PERIOD = 96

# The point between the two: time, x, y, z. Over the land it keeps to the village's clearings.
WAY = [
    (0, -126, 23, 74),
    (7, -42, 29, 48),
    (9, -16, 33, 39),
    (11, 5, 45, 26),
    (13, 23, 26, 0),
    (15, 14, 20, -31),
    (17, -11, 31, -38),
    (18, -22, 35, -30),
    (19, -23, 35, -16),
    (21, 4, 25, 0),
    (23, 32, 27, -8),
    (24.5, 35, 31, -28),
    (26, 18, 34, -39),
    (28, -9, 36, -34),
    (30, -34, 39, -22),
    (40, -155, 62, 0),
    (52, -300, 75, 20),
    (62, -410, 72, 70),
    (69, -420, 62, 145),
    (76, -350, 50, 175),
    (86, -240, 30, 122),
]
# Where the first eagle is from the second: time, ahead, to the left, above.
LEAD = [
    (0, 0.5, 2.6, 0.5),
    (4, 0.3, 2.7, 0.4),
    (6.5, 0.4, 2.6, 0.3),
    (9, 2.0, 4.6, 0.6),
    (11, 2.4, 2.0, 0.9),
    (13, 2.6, 0.9, -0.5),
    (15, 2.6, 0.3, 0.3),
    (17, 2.0, -1.4, 0.6),
    (19, 1.6, -2.0, 0.6),
    (21, 2.5, -1.0, 0.1),
    (24, 2.6, 1.0, 0.3),
    (28, 1.0, 2.6, 0.2),
    (30, 0.4, 2.8, 0.2),
    (34, 1, 3.5, 0.3),
    (60, 5, 5, 1),
    (86, 1, 3, 0.5),
]
# The camera from the point between them: time, degrees from south towards east, degrees above, distance.
CAMERA = [
    (0, 122, 4, 5.0),
    (2.2, 88, 8, 5.0),
    (4.4, 4, 15, 4.8),
    (6.7, -60, 5, 5.0),
    (9, -42, -12, 6.2),
    (10.5, -40, -16, 5.4),
    (12.3, -58, 16, 4.8),
    (14, -76, 13, 4.6),
    (16, -100, 22, 4.8),
    (18, -178, 18, 4.8),
    (19.5, -196, 22, 4.8),
    (21, -160, 28, 4.8),
    (22.7, -92, 25, 4.8),
    (24.4, 0, 24, 4.8),
    (26, 84, 22, 4.8),
    (27.3, 112, 17, 4.8),
    (28.5, 102, 11, 5.0),
    (30, 80, 5, 7.0),
]
# The village lies in a mountain's shadow until ten.
HOURS = {0: 4.3, 1: 4.42, 4: 5.8, 6: 7.2, 8: 8.9, 10: 10.4, 13: 11.5, 21: 12.6, 30: 13.55}
CAPTIONS = [
    (0, 7, "At dawn, two eagles glide in through the fog."),
    (7, 9, "The fog lifts. They notice each other, and veer apart."),
    (9, 11, "One beats upwards, and the chase is on."),
    (11, 13, "They fold their wings and dive."),
    (13, 15, "They level out, low over the roofs."),
    (15, 17, "They climb out across the shore."),
    (17, 19, "They circle above the harbour."),
    (19, 21, "They swoop in for a second pass."),
    (21, 28, "Turn for turn, one follows the other round the village."),
    (28, 30, "In full daylight, they leave together."),
]


class Pose(NamedTuple):
    """Degrees by which the arm and the hand are raised, and shares of a full fold, tail fan and beat."""

    arm_roll: float
    hand_roll: float
    fold: float
    fan: float
    beat: float


GLIDE = Pose(9, -9, 0.16, 0.3, 0)
SOAR = Pose(11, -4, 0, 1, 0)
ROW = Pose(8, -6, 0.08, 0.45, 0.7)
CLIMB = Pose(10, -7, 0.04, 0.9, 1)
STOOP = Pose(20, -32, 1, 0, 0)
SWOOP = Pose(14, -20, 0.55, 0.2, 0)
# Each pose is held from one time to the other.
POSES = [
    (0, 2.2, GLIDE),
    (2.8, 4, ROW),
    (4.6, 6.9, GLIDE),
    (7.4, 8.6, ROW),
    (9, 10.6, CLIMB),
    (11.3, 12.5, STOOP),
    (13.2, 14.6, GLIDE),
    (15.1, 16.9, CLIMB),
    (17.4, 18.8, SOAR),
    (19.4, 20.6, SWOOP),
    (21.3, 23.4, ROW),
    (24, 25.6, SOAR),
    (26.2, 27.6, GLIDE),
    (28.1, 40, ROW),
    (41, 68, SOAR),
    (70, PERIOD, GLIDE),
]
# Times, and degrees by which each eagle's head is turned to the left.
GLANCES = (
    [(0, 0), (5.6, 0), (6.2, -38), (7.6, -38), (8.4, 0), (17, 0), (17.6, 28), (19, 28), (20, 0), (PERIOD, 0)],
    [(0, 0), (6.1, 0), (6.6, 38), (8.6, 38), (9.6, 0), (27, 0), (27.6, 30), (28.8, 30), (30, 0), (PERIOD, 0)],
)

between, lead = (
    Spline([(time + lap * PERIOD, *rest) for lap in (-1, 0, 1) for time, *rest in rows])
    for rows in (WAY, LEAD)
)
camera = Spline(CAMERA)


def position(eagle: int, time: float) -> Array:
    left = level_perpendicular(between(time + 0.8) - between(time - 0.8))
    ahead, aside, above = lead(time) * (0.5 - eagle)
    return vector(between(time) + cross(left, UP) * ahead + left * aside + UP * above)


def eye(time: float) -> Array:
    bearing, elevation, distance = camera(time)
    around, up = math.radians(bearing), math.radians(elevation)
    return vector((math.sin(around) * math.cos(up), math.sin(up), math.cos(around) * math.cos(up))) * float(
        distance
    )
