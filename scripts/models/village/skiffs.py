"""Clinker-built skiffs, hauled out. The bow points along +Z."""

from itertools import pairwise

import numpy as np
from kit.hulls import STATIONS
from kit.materials import BLUE_PAINT, BROWN_TIMBER, GREY_TIMBER, PALE_TIMBER, RED_PAINT, WHITE_PAINT, Material
from kit.mesh import Mesh
from kit.shapes import beam, box, polygon
from kit.surfaces import line, sheet
from kit.vectors import Array, around, vector

from .gear import coil, float_buoy
from .racks import pole

LENGTH, BEAM, DEPTH = 4.5, 1.55, 0.58
STRAKES, LAP = 9, 0.024


def point(station: float, level: float, side: int, proud: float = 0) -> Array:
    """A station runs from 0 aft to 1 forward, and a level from 0 at the keel to 1 at the sheer."""
    fore, aft = max(0, station - 0.42) / 0.58, max(0, 0.42 - station) / 0.42
    plan = (1 - fore ** (1.7 + 0.8 * level)) * (1 - 0.3 * aft**2)
    out, up = np.sin(level * np.pi / 2) ** 0.9, 1 - np.cos(level * np.pi / 2) ** 0.9 if level < 1 else 1
    y = (0.3 * level + 0.7 * up) * (DEPTH + 0.24 * fore**2 + 0.05 * aft**2) - proud * (1 - level)
    z = (station - 0.5) * LENGTH - 0.5 * fore**3 * (1 - level) ** 2
    return vector((side * (0.015 + plan * out * BEAM / 2 + proud * level), y, z))


def hull(mesh: Mesh, paints: tuple[Material, Material, Material]) -> None:
    """`paints` are for the bottom, the topsides and the sheer strake."""
    levels = [index / STRAKES for index in range(STRAKES + 1)]
    for index, (low, high) in enumerate(pairwise(levels)):
        paint = paints[(index > 2) + (index == STRAKES - 1)].dimmed(1 - 0.1 * (index * 2 % 3))
        for side in (1, -1):
            rows = [
                [point(s, *at) for s in STATIONS[::-side]]
                for at in ((low, side), (low, side, LAP), (high, side))
            ]
            sheet(mesh, paint.dimmed(0.3), rows[:2])
            sheet(mesh, paint, rows[1:])
        plank = [point(0, high, 1), point(0, low, 1), point(0, low, -1), point(0, high, -1)]
        polygon(mesh, GREY_TIMBER.dimmed(0.8 + 0.2 * (index // 2 % 2)), plank)
    for side in (1, -1):
        line(mesh, BROWN_TIMBER, [point(s, 1, side) for s in STATIONS], 0.032, 4)
        line(mesh, BROWN_TIMBER, [point(0, level, side) for level in levels], 0.022, 4)
    line(mesh, BROWN_TIMBER, [point(0, 1, -1), point(0, 1, 1)], 0.028, 4)
    line(mesh, BROWN_TIMBER, [point(0, 0, 0), *(point(1, level, 0) for level in levels)], 0.04, 4)


def upturned() -> Mesh:
    """With its bow on a log, to keep the rain out."""
    mesh = Mesh()
    hull(mesh.at(y=DEPTH + 0.14).tilted(pitch=8, roll=176), (RED_PAINT, WHITE_PAINT, BLUE_PAINT))
    pole(mesh, (-1.1, 0.13, 1.1), (1.2, 0.16, 1.3), 0.15)
    return mesh


def beached() -> Mesh:
    """It lies over on its bilge, with its bow up the beach."""
    mesh = Mesh()
    boat = mesh.at(y=0.02).tilted(pitch=5, roll=11)
    hull(boat, (RED_PAINT, BLUE_PAINT, WHITE_PAINT))
    for station in np.linspace(0.08, 0.85, 9):
        ribs = [
            point(station, abs(level), int(np.sign(level)), -0.02) for level in np.linspace(-0.97, 0.97, 9)
        ]
        line(boat, PALE_TIMBER, ribs, 0.022)
    for station in (0.07, 0.4, 0.68):
        x, y, z = point(station, 0.8, 1)
        box(boat, GREY_TIMBER, around(0, 2 * x), around(y, 0.035), around(z, 0.26))
    for x in (-0.2, 0, 0.2):
        box(boat, GREY_TIMBER, around(x, 0.17), (0.11, 0.13), (-1.9, 0.9))
    for x in (-0.35, -0.18):
        pole(boat, (x, 0.47, -1.3), (x / 2, 0.56, 0.9), 0.025, PALE_TIMBER)
        beam(boat, PALE_TIMBER, (x / 2, 0.56, 0.9), (x / 3, 0.59, 1.55), 0.12, 0.02)
    coil(boat.at(0.05, 0.13, -1.1, 100))
    float_buoy(boat.at(0.2, 0.13, 0.2), radius=0.16)
    return mesh
