"""What stands in the yards and lies on the beach. Each goes on below its origin, to stand on a slope."""

import math

import numpy as np
from kit.curved import bezier, tube
from kit.materials import BROWN_TIMBER, GREY_TIMBER, IRON, PALE_TIMBER, ZINC, Material
from kit.mesh import Mesh
from kit.noise import noise, smoothstep, waves
from kit.shapes import beam, box, lathe, polygon, prism, whim
from kit.surfaces import sheet
from kit.textures import Texture, grey
from kit.vectors import FORWARD, UP, Array, around, spaced, vector

from . import gear, props
from .racks import SUNK, pole
from .walls import FOOTING

FENCE_LENGTH = 2.4
WEDGE = ((0, -0.9), (0.85, 0.45), (0, 0.85), (-0.85, 0.45))


def bleached_wood(rng: np.random.Generator) -> Array:
    """Sun and salt have opened long cracks along its grain."""
    size = 256
    closed = smoothstep(0.3, 1.2, noise(rng, size, 2, 5))
    cracks = smoothstep(0.22, 0.04, np.abs(noise(rng, size, 0.5, 9)) + 0.25 * closed)
    fibres = noise(rng, size, 4, 90)
    value = np.exp(0.17 * fibres + 0.16 * noise(rng, size, 3, 8)) * (1 - 0.85 * cracks)
    return np.dstack([grey(value), 0.35 * fibres - 3 * cracks])


BLEACHED = Material("bleached_wood", (0.19, 0.178, 0.158), 0.9, Texture(bleached_wood), 0.7)


def fence() -> Mesh:
    """One bay of leaning pickets along Z, with one missing."""
    mesh, rng, half = Mesh(), np.random.default_rng(4), FENCE_LENGTH / 2
    pole(mesh, (0, SUNK, -half), (0.04, 1.3, -half), 0.065)
    for y in (0.35, 0.88):
        beam(mesh, GREY_TIMBER, (0.06, y, -half), (0.06, y - 0.04, half), 0.04, 0.08, ends=False)
    for index, z in enumerate(spaced((0.16 - half, half - 0.14), 0.165)):
        height, half_width = rng.uniform(1.02, 1.2), rng.uniform(0.036, 0.052)
        picket = mesh.at(0.08, 0, z, 90).tilted(*rng.normal(0, (0.8, 1.6)))
        outline = [
            (-half_width, -0.2, 0),
            (half_width, -0.2, 0),
            (half_width, height, 0),
            (-half_width, height - 0.04, 0),
        ]
        if index != 9:
            prism(picket, GREY_TIMBER, outline, FORWARD * 0.02, UP, closed=False)
    return mesh


def firewood(mesh: Mesh, length: float, rows: int) -> None:
    """Split billets, stacked along X."""
    rng, pitch = np.random.default_rng(7), 0.17
    for row in range(rows):
        for x in spaced(around(0, length - pitch * (1 + row % 2 + 5 * (row == rows - 1))), pitch):
            billet = mesh.at(x, (row + 0.5) * pitch * 0.85, rng.uniform(-0.04, 0.04)).tilted(
                roll=rng.uniform(0, 360)
            )
            size = rng.uniform(0.095, 0.125)
            section = [vector((u * size, v * size, -0.22)) for u, v in WEDGE]
            prism(billet, BROWN_TIMBER, section, FORWARD * 0.44, FORWARD, base=False, lid=False)
            face = PALE_TIMBER.dimmed(rng.uniform(0.45, 1.1))
            polygon(billet, face, section[::-1])
            polygon(billet, face, [corner + FORWARD * 0.44 for corner in section])


def woodpile() -> Mesh:
    """Under a few boards, with a chopping block before it."""
    mesh = Mesh()
    box(mesh, BROWN_TIMBER, around(0, 2.3), (-0.3, 0.14), around(0, 0.36))
    firewood(mesh.at(y=0.13), 2.2, 8)
    for x in around(0, 2.3):
        pole(mesh, (x, SUNK, 0), (x * 1.03, 1.5, 0), 0.05)
    for z in (-0.26, 0, 0.26):
        beam(mesh, GREY_TIMBER, (-1.35 + z / 3, 1.5 - z / 5, z), (1.4, 1.52 - z / 5, z * 1.1), 0.25, 0.03)
    lathe(mesh, BROWN_TIMBER, (0.6, -0.2, 1.3), (0.6, 0.55, 1.3), (0.28, 0.24), 8, (None, PALE_TIMBER))
    beam(mesh, PALE_TIMBER, (0.6, 0.63, 1.3), (1.15, 1.0, 1.45), 0.03, 0.04)
    beam(mesh, BROWN_TIMBER.dimmed(0.3), (0.66, 0.52, 1.32), (0.57, 0.7, 1.29), 0.025, 0.1)
    return mesh


def fuel_tank(mesh: Mesh) -> None:
    """On a stand, along X, with its pipe to the wall behind it."""
    lathe(mesh, ZINC, (-0.75, 1.6, 0), (0.75, 1.6, 0), (0.42, 0.42), 12, (ZINC, ZINC))
    tube(mesh, IRON, [(0.4, 2.0, 0), (0.4, 2.2, 0)], (0.035,), 4)
    tube(mesh, IRON, [(-0.3, 1.2, 0), (-0.3, 0.9, -0.1), (-0.3, 0.85, -0.6)], (0.015,), 3)
    for x in around(0, 1.1):
        beam(mesh, BROWN_TIMBER, (x, 1.15, -0.42), (x, 1.15, 0.42), 0.09, 0.1)
        for z in around(0, 0.66):
            beam(mesh, BROWN_TIMBER, (x, FOOTING, z * 1.3), (x, 1.35, z), 0.08, 0.08)
    beam(mesh, GREY_TIMBER, (-0.6, 0.2, 0.43), (0.6, 1.1, 0.39), 0.03, 0.09)


def ladder(wall: Mesh, height: float) -> None:
    leaning = wall.at(y=-0.3, z=0.25 * height).tilted(pitch=13.5)
    for x in around(0, 0.42):
        beam(leaning, GREY_TIMBER, (x, 0, 0), (x, height, 0), 0.04, 0.07)
    for y in spaced((0.5, height - 0.2), 0.32):
        beam(leaning, GREY_TIMBER, (-0.21, y, 0), (0.21, y, 0), 0.035, 0.035, ends=False)


def stores() -> Mesh:
    """Drums, a barrel and fish boxes."""
    mesh = Mesh()
    for (x, z), paint in zip(((-1.0, 0), (-0.5, -0.5)), gear.DRUM_PAINTS, strict=True):
        gear.drum(mesh.at(x, 0, z).tilted(roll=2 * x), paint)
    props.barrel(mesh.at(-0.2, -0.05, 0.25))
    for x, level, z in ((0.65, 0, 0), (0.68, 1, 0.03), (0.6, 2, -0.02), (1.35, 0, 0.45), (1.4, 1, 0.4)):
        props.fish_box(mesh.at(x, 0.3 * level - 0.03, z, 70 + 30 * whim((x, level, z))))
    gear.coil(mesh.at(-1.0, 0.86, 0, 40))
    gear.float_buoy(mesh.at(0.35, 0, 0.85, 80))
    return mesh


def driftwood() -> Mesh:
    """A bleached trunk along Z, with the stubs of its roots."""
    mesh, rng = Mesh(), np.random.default_rng(8)
    along, about = np.meshgrid(np.linspace(0, 1, 13), np.linspace(0, math.tau, 17))
    spokes = np.dstack([np.sin(about), np.cos(about), 0 * about])
    axis = np.dstack([0.12 * np.sin(5 * along), 0.16 - 0.15 * along, 4.4 * along - 2.2])
    # It is fluted, flares at its butt, and is snapped off at both ends.
    girth = (0.2 - 0.09 * along + 0.13 * np.exp(-9 * along)) * (1 + 0.17 * waves(spokes + 0.5 * axis, 0.7, 1))
    girth *= 1 + 0.08 * np.cos(5 * about + 4 * along)
    # Splinters stand out from its thin end.
    axis[:-1, -2, 2] += rng.uniform(-0.15, 0.3, len(axis) - 1)
    axis[-1] = axis[0]
    axis[:, (0, -1), 2] = (axis[0, 1, 2] + 0.05, 1.6)
    girth[:, (0, -1)] = 0.001
    points = axis + spokes * girth[..., None] + FORWARD * 0.1 * waves(spokes, 0.3, 2)[..., None]
    sheet(mesh, BLEACHED, [list(row) for row in points])
    for angle in np.linspace(0, 6, 7):
        out = vector((np.cos(angle), np.sin(angle), 0)) * rng.uniform(0.4, 0.85)
        foot = vector((0, 0.2, -1.6))
        root = bezier(
            [
                foot,
                foot - FORWARD * 0.3,
                foot + out * 0.6 - FORWARD * 0.3,
                foot + out + rng.normal(0, 0.2, 3) - FORWARD * 0.5,
            ],
            5,
        )
        tube(mesh, BLEACHED.dimmed(0.6), root, (0.14, 0.08, 0.045, 0.02), 5)
    for z, x in ((0.3, 0.5), (1.2, -0.4)):
        pole(mesh, (0.05, 0.1, z), (0.6 * x, 0.33, z + 0.2), 0.04, BLEACHED)
    return mesh
