"""Textured solids."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .materials import END_GRAIN, PAINT, TIMBER, Material
from .mesh import Corner, Mesh
from .vectors import FORWARD, RIGHT, UP, Array, Point, Span, cross, level_perpendicular, unit, vector


def normal_of(points: Sequence[Array]) -> Array:
    return unit(cross(points[1] - points[0], points[2] - points[0]))


def whim(point: Point) -> float:
    """A number from 0 to 1 that differs between any two places, and that rounding cannot upset."""
    return 0.5 + 0.5 * math.sin(float(vector(point) @ vector((127.1, 311.7, 74.7))))


def piece_of(material: Material, place: Point) -> tuple[Material, float]:
    """Each piece of wood has its own tone, and its own part of the texture."""
    spread = {TIMBER: 0.4, PAINT: 0.16}.get(material.base or material, 0)
    return (material.dimmed(1 + spread * (whim(place) - 0.5)), whim(place) * 7) if spread else (material, 0)


def polygon(
    mesh: Mesh, material: Material, outline: Sequence[Point], grain: Array | None = None, shift: float = 0
) -> None:
    """A flat face, with the texture's grain along `grain` where it can be and level otherwise."""
    points = [vector(point) for point in outline]
    normal = normal_of(points)
    if grain is None or material.upright or abs(grain @ normal) > 0.5:
        along = level_perpendicular(normal)
    else:
        along = unit(grain - normal * (grain @ normal))
    across = cross(normal, along)
    if material.upright:
        along, across = across, along
    tile = material.tile_metres
    uvs = [(float(p @ along) / tile + shift, float(p @ across) / tile + shift) for p in points]
    if not material.texture:
        uvs = [(0, 0)] * len(points)
    mesh.add(material, (Corner(point, uv, normal) for point, uv in zip(points, uvs, strict=True)))


def prism(
    mesh: Mesh,
    material: Material,
    outline: Sequence[Point],
    sweep: Array,
    grain: Array | None = None,
    *,
    base: bool = True,
    lid: bool = True,
    closed: bool = True,
) -> None:
    """A convex outline of either winding, swept into a solid.

    Hidden faces can be left out: the base, the lid, and the side that closes the outline.
    """
    points = [vector(point) for point in outline]
    if normal_of(points) @ sweep < 0:
        points.reverse()
    material, shift = piece_of(material, mesh.to_model(points[0]))
    for a, b in pairwise([*points, points[0]] if closed else points):
        polygon(mesh, material, [a, b, b + sweep, a + sweep], grain, shift)
    if base:
        polygon(mesh, material, points[::-1], grain, shift)
    if lid:
        polygon(mesh, material, [point + sweep for point in points], grain, shift)


def box(mesh: Mesh, material: Material, x: Span, y: Span, z: Span, *, back: bool = True) -> None:
    """An axis-aligned box with the grain along its longest side."""
    grain = (RIGHT, UP, FORWARD)[int(np.argmax([abs(high - low) for low, high in (x, y, z)]))]
    outline = [(x[0], y[0], z[0]), (x[1], y[0], z[0]), (x[1], y[1], z[0]), (x[0], y[1], z[0])]
    prism(mesh, material, outline, FORWARD * (z[1] - z[0]), grain, base=back)


def board(mesh: Mesh, material: Material, x: Span, y: Span, proud: float, sunk: float = 0.02) -> None:
    """A box fixed to a wall, which hides its back."""
    box(mesh, material, x, y, (-sunk, proud), back=False)


def strip(mesh: Mesh, material: Material, x: Span, y: Span, z: Span) -> None:
    """A narrow upright of which only the front and the two sides can be seen."""
    plan = [(x[0], z[0]), (x[0], z[1]), (x[1], z[1]), (x[1], z[0])]
    for (x0, z0), (x1, z1) in pairwise(plan):
        polygon(mesh, material, [(x0, y[0], z0), (x1, y[0], z1), (x1, y[1], z1), (x0, y[1], z0)], UP)


def panel(mesh: Mesh, material: Material, x: Span, y: Span, z: float) -> None:
    polygon(mesh, material, [(x[0], y[0], z), (x[1], y[0], z), (x[1], y[1], z), (x[0], y[1], z)])


def beam(
    mesh: Mesh, material: Material, start: Point, end: Point, width: float, depth: float, *, ends: bool = True
) -> None:
    """Sawn timber between two points; `width` is its horizontal size."""
    sweep = vector(end) - vector(start)
    axis = unit(sweep)
    side = level_perpendicular(axis)
    rise = cross(axis, side)
    signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    outline = [vector(start) + side * (a * width / 2) + rise * (b * depth / 2) for a, b in signs]
    prism(mesh, material, outline, sweep, axis, base=ends, lid=ends)


def lathe(
    mesh: Mesh,
    material: Material,
    start: Point,
    end: Point,
    radii: Sequence[float],
    sides: int = 8,
    caps: tuple[Material | None, Material | None] = (None, None),
) -> None:
    """A smooth round solid through evenly spaced radii. The texture wraps once, from the underside."""
    sweep = vector(end) - vector(start)
    axis, length = unit(sweep), float(np.linalg.norm(sweep))
    side = level_perpendicular(axis)
    under = cross(side, axis)
    angles = [math.tau * index / sides for index in range(sides + 1)]
    spokes = [under * math.cos(angle) + side * math.sin(angle) for angle in angles]
    stations = np.linspace(0, length, len(radii))
    slopes = np.gradient(np.array(radii), stations)
    # Stacked logs would otherwise show the same knots one above another.
    shift, (material, _) = whim(start), piece_of(material, start)

    def corner(ring: int, spoke: int) -> Corner:
        position = vector(start) + axis * stations[ring] + spokes[spoke] * radii[ring]
        uv = (shift + stations[ring] / material.tile_metres, spoke / sides)
        return Corner(position, uv if material.texture else (0, 0), unit(spokes[spoke] - axis * slopes[ring]))

    for ring in range(len(radii) - 1):
        for spoke in range(sides):
            quad = ((ring, spoke), (ring, spoke + 1), (ring + 1, spoke + 1), (ring + 1, spoke))
            mesh.add(material, (corner(*place) for place in quad))

    disc = [(0.5 + 0.5 * math.cos(angle), 0.5 + 0.5 * math.sin(angle)) for angle in angles]
    for cap, ring, sign in ((caps[0], 0, -1), (caps[1], -1, 1)):
        if cap:
            rim = [Corner(corner(ring, spoke).position, disc[spoke], axis * sign) for spoke in range(sides)]
            mesh.add(cap, rim[::sign])


def log(mesh: Mesh, material: Material, start: Point, end: Point, radius: float, sides: int = 8) -> None:
    lathe(mesh, material, start, end, (radius, radius), sides, (END_GRAIN, END_GRAIN))
