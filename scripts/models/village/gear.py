"""Fishing gear and stores, each standing at its frame's origin."""

import math

import numpy as np
from kit.curved import tube
from kit.materials import IRON, MATTE, NET, ORANGE_PAINT, PAINTED_STEEL, ROPE, WHITE_PAINT, Material
from kit.mesh import Mesh
from kit.noise import waves
from kit.shapes import beam, lathe, polygon, whim
from kit.surfaces import circle, line, sheet, turned
from kit.vectors import RIGHT, UP, Span, around, vector

GREEN_NET, BROWN_NET = NET.shade(0.032, 0.062, 0.05), NET.shade(0.055, 0.043, 0.032)
BLUE_ROPE = MATTE.shade(0.04, 0.075, 0.085)
CORK = MATTE.shade(0.3, 0.24, 0.13)
DRUM_PAINTS = PAINTED_STEEL.shade(0.04, 0.09, 0.17), PAINTED_STEEL.shade(0.2, 0.04, 0.025)


def crab_pot(mesh: Mesh) -> None:
    """A round Dungeness pot: two iron hoops under netting."""
    radius, height, sides = 0.48, 0.28, 10
    for y in (0.02, height):
        tube(mesh, IRON, circle(radius, y, sides), (0.015,), 3)
    for foot in circle(radius, 0, sides)[:-1:2]:
        beam(mesh, IRON, foot, foot + UP * height, 0.02, 0.02, ends=False)
    net = GREEN_NET if whim(mesh.origin) > 0.4 else BROWN_NET
    turned(mesh, net, ((radius, 0), (radius, height)), sides)
    polygon(mesh, net, circle(radius, height, sides)[:-1])


def coil(mesh: Mesh, rope: Material = ROPE) -> None:
    turns = np.linspace(0, 4.2, 42)
    radii = 0.25 + 0.04 * np.sin(2.7 * turns * math.pi)
    loops = np.stack(
        [radii * np.sin(math.tau * turns), 0.03 + 0.016 * turns, radii * np.cos(math.tau * turns)], 1
    )
    tube(mesh, rope, [vector((-0.3, 0.015, 0.22)), *loops], (0.015,), 3)


def float_buoy(mesh: Mesh, paint: Material = ORANGE_PAINT, radius: float = 0.16) -> None:
    lying = mesh.at(y=radius * 0.92).tilted(pitch=65)
    profile = [(0.02, -1), (0.55, -0.85), (0.9, -0.45), (1, 0.05), (0.85, 0.6), (0.5, 1.05), (0.18, 1.35)]
    turned(lying, paint, [(radius * out, radius * up) for out, up in profile], 12)
    tube(
        lying,
        ROPE,
        [(0, 1.3 * radius, 0), (0, 1.8 * radius, 0), (0, 2.3 * radius, -radius)],
        (0.035, 0.012),
        3,
    )


def drum(mesh: Mesh, paint: Material) -> None:
    profile = [
        (0.29, -0.08),
        (0.29, 0.27),
        (0.305, 0.29),
        (0.29, 0.31),
        (0.29, 0.57),
        (0.305, 0.59),
        (0.29, 0.61),
    ]
    turned(mesh, paint, [*profile, (0.29, 0.85), (0.3, 0.88)], 11)
    polygon(mesh, paint, circle(0.29, 0.86, 11)[:-1])


def hanging_net(mesh: Mesh, net: Material, x: Span, top: float, drop: float) -> None:
    """It is thrown over a rail along X, with its cork line along one hem."""
    along = np.linspace(*x, 19)
    ripple, hem = (waves(along[:, None] + top, metres, 4) for metres in (0.22, 0.9))
    for side, length in ((1, drop), (-1, 0.75 * drop)):
        # It gathers towards its hem, which hangs in swags.
        gathered = along + 0.16 * (along.mean() - along) + 0.06 * hem
        fall = length * (0.62 + 0.36 * np.abs(np.sin(2.6 * (along - x[0]) + side)) ** 0.7 + 0.06 * hem)
        rows = [
            np.stack(
                [along + down * (gathered - along), top - down * fall, side * (out + 0.1 * down * ripple)], 1
            )
            for down, out in ((1, 0.24), (0.5, 0.14), (0.04, 0.06), (0, 0))
        ]
        sheet(mesh, net, [list(row) for row in rows])
        if side == 1:
            line(mesh, ROPE, list(rows[0]), 0.012)
            for cork in rows[0][::2]:
                lathe(mesh, CORK, cork - 0.08 * RIGHT, cork + 0.08 * RIGHT, (0.02, 0.05, 0.02), 5)


def pot_stack(mesh: Mesh, count: int) -> None:
    for index in range(count):
        x, z = (0.16 * (whim((index, count, axis)) - 0.5) for axis in (0, 1))
        crab_pot(mesh.at(x, 0.29 * index - 0.03, z, 47 * index).tilted(roll=20 * x))


def pots() -> Mesh:
    """Stacked for the winter, with their lines and buoys."""
    mesh = Mesh()
    for x, z, count in ((-0.55, 0, 5), (0.5, 0.15, 3)):
        pot_stack(mesh.at(x, 0, z), count)
    crab_pot(mesh.at(-1.42, 0.4, 0.25).tilted(roll=68))
    coil(mesh.at(0.5, 0.84, 0.15, 200), BLUE_ROPE)
    for x, paint in zip(around(0.75, 0.5), (ORANGE_PAINT, WHITE_PAINT.dimmed(0.6)), strict=True):
        float_buoy(mesh.at(x, 0, 0.95 - 0.2 * x, 200 * x), paint)
    return mesh
