"""Passengers, 1.7 m tall, with their origin between their feet. Those who walk have separate legs."""

from kit.curved import ball, stack, tube
from kit.mesh import Mesh
from kit.shapes import box
from kit.vectors import Point, around

from .materials import BRASS, COAT, FELT, HAIR, SCARF, SHADE, SKIN, TROUSERS, VARNISH

HIP, SEAT = 0.88, 0.53


def head(mesh: Mesh, *, lady: bool) -> None:
    stack(mesh, SCARF, [(1.41, 0.1, 0.095), (1.46, 0.085, 0.085), (1.5, 0.05, 0.055)])
    ball(mesh, SKIN, (0, 1.585, 0.012), (0.078, 0.11, 0.092), 10)
    ball(mesh, SKIN, (0, 1.575, 0.102), (0.014, 0.024, 0.018), 4)
    ball(mesh, HAIR, (0, 1.6, -0.022), (0.085, 0.09, 0.085))
    box(mesh, HAIR, around(0, 0.04), around(1.535, 0.007), (0.08, 0.096))
    for x in (-0.031, 0.031):
        ball(mesh, SHADE, (x, 1.603, 0.092), (0.011, 0.008, 0.009), 4)
    if lady:
        ball(mesh, HAIR, (0, 1.55, -0.105), (0.055, 0.05, 0.05), 6)
        hat = [(1.625, 0.17), (1.66, 0.1), (1.72, 0.085), (1.745, 0.005)]
    else:
        hat = [(1.65, 0.145), (1.655, 0.1), (1.67, 0.088), (1.75, 0.08), (1.755, 0.005)]
    stack(mesh, SCARF if lady else FELT, [(y, radius, radius * 1.12) for y, radius in hat], 12)


def torso(mesh: Mesh, *, lady: bool, sitting: bool) -> None:
    hem = [(0.8, 0.2, 0.15)] if sitting else [(0.42, 0.26, 0.23) if lady else (0.6, 0.22, 0.19)]
    waist, chest = (0.135, 0.165) if lady else (0.17, 0.19)
    levels = [
        (0.9, 0.19, 0.14),
        (1.06, waist, 0.115),
        (1.27, chest, 0.13),
        (1.39, chest, 0.1),
        (1.45, 0.06, 0.06),
    ]
    stack(mesh, COAT, hem + levels, 12)
    stack(mesh, FELT, [(y, waist + 0.008, 0.124) for y in (1.04, 1.085)], 12)
    for y in (1.14, 1.22, 1.3):
        ball(mesh, BRASS, (0.02, y, 0.125), (0.012, 0.012, 0.012), 4)
    for side in (-1, 1):
        hand = (side * 0.12, 0.98, 0.27) if sitting else (side * 0.25, 0.86, 0.05)
        arm = [(side * 0.12, 1.4, 0), (side * (chest + 0.02), 1.35, 0), (side * 0.24, 1.1, -0.01), hand]
        tube(mesh, COAT, arm, (0.045, 0.06, 0.052, 0.04))
        ball(mesh, SKIN, (hand[0], hand[1] - 0.03, hand[2] + 0.015), (0.03, 0.05, 0.04), 6)
    if not (sitting or lady):
        box(mesh, VARNISH, around(0.29, 0.1), (0.5, 0.79), around(0.05, 0.42))
    head(mesh, lady=lady)


def limb(mesh: Mesh, joints: list[Point]) -> None:
    tube(mesh, TROUSERS, joints, (0.085, 0.062, 0.046), 7)
    x, y, z = joints[-1]
    ball(mesh, FELT, (x, y - 0.02, z + 0.05), (0.05, 0.05, 0.13), 6)


def leg() -> Mesh:
    """It hangs from its origin, the hip."""
    mesh = Mesh()
    limb(mesh, [(0, 0, 0), (0, -0.4, 0.02), (0, 0.07 - HIP, -0.01)])
    return mesh


def body(*, lady: bool) -> Mesh:
    mesh = Mesh()
    torso(mesh, lady=lady, sitting=False)
    return mesh


def seated(*, lady: bool) -> Mesh:
    mesh = Mesh()
    torso(mesh.at(y=SEAT - HIP, z=-0.06), lady=lady, sitting=True)
    for x in (-0.09, 0.09):
        limb(mesh, [(x, SEAT, -0.05), (x, SEAT, 0.27), (x, SEAT - 0.08, 0.36), (x, 0.07, 0.36)])
    return mesh
