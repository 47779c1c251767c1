"""Decks, steps, railings and roofed porches, built in a wall's frame."""

import math
from dataclasses import dataclass, replace

from kit.materials import BROWN_TIMBER, DECK_TIMBER, Material
from kit.mesh import Mesh
from kit.shapes import beam, box, prism, whim
from kit.vectors import RIGHT, Point, Span, around, spaced, vector

from .jetty import floorboards
from .roofs import Roofing, roof_slope
from .walls import FOOTING

RISER = 0.19
TREAD = 0.28
RAIL_HEIGHT = 0.92
STAIR_WIDTH = 1.4


def deck(wall: Mesh, x: Span, depth: float, floor: float, rim: Material) -> None:
    floorboards(wall.at(yaw=-90), (-0.1, depth), (-x[1], -x[0]), floor)
    box(wall, rim, (x[0] + 0.04, x[1] - 0.04), (floor - 0.25, floor - 0.045), (-0.09, depth - 0.04))
    for along in spaced((x[0] + 0.16, x[1] - 0.16), 1.7):
        foot, head = (along, FOOTING, depth - 0.16), (along, floor - 0.2, depth - 0.16)
        beam(wall, BROWN_TIMBER, foot, head, 0.16, 0.16, ends=False)


def steps(edge: Mesh, floor: float, stringer: Material, width: float = STAIR_WIDTH) -> None:
    """A flight down along +Z. It runs on underground, to meet ground that falls away."""
    count = math.floor((floor - FOOTING - 0.05) / RISER)
    for index in range(count):
        top, z = floor - (index + 1) * RISER, index * TREAD
        tread = edge.at(y=top).tilted(roll=2 * whim((top, width, 0)) - 1)
        box(tread, DECK_TIMBER, around(0, width), (-0.05, 0), (z - 0.03, z + TREAD + 0.01))
    run = (floor - FOOTING) / RISER * TREAD
    for side in around(-0.03, width + 0.02):
        outline = [
            (side, floor - 0.02, -0.06),
            (side, floor - 0.02, 0.14),
            (side, FOOTING, run + 0.14),
            (side, FOOTING, run - 0.5),
            (side, floor - 0.38, -0.06),
        ]
        prism(edge, stringer, outline, RIGHT * 0.06, vector((0, -RISER, TREAD)))


def railing(mesh: Mesh, material: Material, start: Point, end: Point) -> None:
    """Rails and balusters between the feet of two posts."""
    a, b = vector(start), vector(end)
    low, high = vector((0, 0.13, 0)), vector((0, RAIL_HEIGHT, 0))
    beam(mesh, material, a + high, b + high, 0.09, 0.06, ends=False)
    beam(mesh, material, a + low, b + low, 0.06, 0.06, ends=False)
    for fraction in spaced((0, 1), 0.2 / math.dist(a, b))[1:-1]:
        foot = a + (b - a) * fraction
        lean = (b - a) / math.dist(a, b) * 0.06 * whim(foot) ** 8
        beam(mesh, material, foot + low + lean, foot + high, 0.042, 0.042, ends=False)


@dataclass(frozen=True)
class Porch:
    x: Span
    depth: float
    floor: float
    stair: float
    roofing: Roofing
    railed: bool = True
    headroom: float = 2.2
    slope: float = 0.25

    def place(self, wall: Mesh) -> None:
        trim, floor = self.roofing.trim, self.floor
        deck(wall, self.x, self.depth, floor, trim)
        steps(wall.at(x=self.stair, z=self.depth), floor, trim)

        left, right, z = self.x[0] + 0.13, self.x[1] - 0.13, self.depth - 0.13
        stair_left, stair_right = around(self.stair, STAIR_WIDTH + 0.16)
        head = floor + self.headroom
        for x in (left, stair_left, stair_right, right):
            beam(wall, trim, (x, floor - 0.02, z), (x, head + 0.02, z), 0.13, 0.13, ends=False)
        for x, reach in ((left, 0.4), (stair_left, -0.4), (stair_right, 0.4), (right, -0.4)):
            beam(wall, trim, (x, head - 0.38, z), (x + reach, head + 0.03, z), 0.06, 0.07, ends=False)
        box(wall, trim, (left - 0.15, right + 0.15), (head, head + 0.2), around(z, 0.16))
        for x in (left, right):
            beam(wall, trim, (x, head + 0.09, 0), (x, head + 0.09, z), 0.1, 0.14, ends=False)

        top = head + 0.17 + z * self.slope
        eaves = (self.x[0] - 0.15, self.x[1] + 0.15)
        roof_slope(
            wall, replace(self.roofing, is_open=True), eaves, top, z + self.roofing.overhang, self.slope
        )
        if self.railed:
            for outer, inner in ((left, stair_left), (right, stair_right)):
                railing(wall, trim, (outer, floor, 0), (outer, floor, z - 0.05))
                railing(wall, trim, (outer, floor, z), (inner, floor, z))
