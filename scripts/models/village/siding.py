"""Walls with holes for their windows, and the stains that the building's own shape leaves on them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from kit.materials import BATTEN_SPACING, Colour, Material
from kit.mesh import Corner, Mesh
from kit.noise import waves
from kit.shapes import strip, whim
from kit.vectors import FORWARD, Span, around, spaced, vector

from .walls import Block

Opening = tuple[Span, Span]

# Stains are vertex colours, on a grid of about this many metres.
COLUMN, ROW = 0.45, 1.0
STAIN = vector((0.3, 0.29, 0.24))
SILL_RUN, EAVE_RUN = 1.3, 1.25
# How far the courses of boards wander from level.
SAG = 0.011


def openings_in(wall: Mesh) -> list[Opening]:
    corners = [(wall.to_local(low), wall.to_local(high)) for low, high in wall.openings]
    return [
        ((min(a[0], b[0]), max(a[0], b[0])), (a[1], b[1]))
        for a, b in corners
        if max(abs(a[2]), abs(b[2])) < 0.01
    ]


def stations(span: Span, spacing: float, edges: Sequence[float]) -> list[float]:
    fixed = sorted({round(at, 3) for at in (*span, *edges) if span[0] <= at <= span[1]})
    return [*(at for gap in pairwise(fixed) for at in spaced(gap, spacing * 1.013)[:-1]), fixed[-1]]


def cells(x: Span, y: Span, openings: Sequence[Opening], size: Span) -> Iterator[Opening]:
    """A grid over a rectangle, less its openings."""
    columns = stations(x, size[0], [edge for across, _ in openings for edge in across])
    rows = stations(y, size[1], [edge for _, up in openings for edge in up])
    for column in pairwise(columns):
        for row in pairwise(rows):
            u, v = sum(column) / 2, sum(row) / 2
            if not any(left < u < right and low < v < high for (left, right), (low, high) in openings):
                yield column, row


def stain_at(x: float, y: float, top: float, openings: Sequence[Opening]) -> Colour:
    """Water runs down from the eaves and from the sills, most of all from their ends."""
    run = whim((round(x, 3), 0, len(openings)))
    amount = (0.45 + 0.4 * run) * max(0, 1 - (top - y) / (EAVE_RUN * (0.5 + run)))
    for (left, right), (sill, _) in openings:
        if left - 0.01 < x < right + 0.01 and y < sill + 0.01:
            strength = 1 if min(x - left, right - x) < 0.01 else 0.4 + 0.3 * run
            amount = max(amount, strength * (1 - (sill - y) / SILL_RUN))
    red, green, blue = 1 + (STAIN - 1) * amount
    return red, green, blue


def clad(wall: Mesh, material: Material, block: Block, *, gable: bool) -> None:
    half, openings = (block.width if gable else block.length) / 2, openings_in(wall)

    def corner(x: float, y: float) -> Corner:
        top = block.height_at(x) if gable else block.eave
        point = vector((x, min(y, top), 0))
        course = point[1] + SAG * float(waves(wall.to_model(point) * (1, 3, 1), 2.0, 1))
        u, v = x / material.tile_metres, course / material.tile_metres
        colour = stain_at(x, point[1], top, openings)
        return Corner(
            point, (point[1] / material.tile_metres, u) if material.upright else (u, v), FORWARD, colour
        )

    height = block.floor, block.ridge if gable else block.eave
    for side in ((-half, 0), (0, half)):
        for (left, right), (low, high) in cells(side, height, openings, (COLUMN, ROW)):
            quad = [corner(left, low), corner(right, low), corner(right, high), corner(left, high)]
            # Under a gable's rake a cell loses one of its sides, or both.
            has_left, has_right = (
                quad[a].position[1] > quad[b].position[1] + 1e-6 for a, b in ((3, 0), (2, 1))
            )
            if has_left or has_right:
                wall.add(material, [*quad[:2], *quad[2:3] * int(has_right), *quad[3:] * int(has_left)])


def siding(mesh: Mesh, block: Block, material: Material) -> None:
    """Call it once the windows are placed."""
    for walls, gable in ((block.gable_walls(mesh), True), (block.eave_walls(mesh), False)):
        for wall in walls:
            clad(wall, material, block, gable=gable)


def battens(mesh: Mesh, block: Block, material: Material) -> None:
    """Over the seams of the battened texture, and around the windows."""
    for walls, run in ((block.gable_walls(mesh), block.width), (block.eave_walls(mesh), block.length)):
        count = math.floor((run / 2 - 0.18) / BATTEN_SPACING)
        for wall in walls:
            for x in (index * BATTEN_SPACING for index in range(-count, count + 1)):
                top = block.height_at(x) + 0.03 if run == block.width else block.eave
                gaps = sorted(up for (left, right), up in openings_in(wall) if left - 0.03 < x < right + 0.03)
                stops = [block.floor, *(edge for gap in gaps for edge in gap), top]
                for y in zip(stops[::2], stops[1::2], strict=True):
                    strip(wall, material.dimmed(0.8 + 0.3 * whim((x, 0, 0))), around(x, 0.06), y, (0, 0.02))
