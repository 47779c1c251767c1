"""Pitched roofs with soffits, fascias, bargeboards and rafter tails."""

from dataclasses import dataclass
from itertools import pairwise

from kit.materials import Material
from kit.mesh import Mesh
from kit.shapes import beam, polygon, prism
from kit.vectors import RIGHT, UP, Array, Span, around, spaced, unit, vector

from .walls import Block

THICKNESS = 0.18
# A roof has sunk in the middle by this share of its length, and is built in this many bays to show it.
SAG, BAYS = 0.01, 3


@dataclass(frozen=True)
class Roofing:
    cover: Material
    trim: Material
    soffit: Material
    overhang: float = 0.45
    is_open: bool = False  # Whether its rafters are seen from below.


def sag_at(along: float, x: Span) -> float:
    share = (along - x[0]) / (x[1] - x[0])
    return 4 * share * (1 - share) * SAG * (x[1] - x[0])


def sagging(mesh: Mesh, straight: Mesh, x: Span) -> None:
    """Adds faces that were built straight, bent down between the ends of `x`."""
    for material, faces in straight.faces.items():
        for face in faces:
            mesh.add(
                material, (c._replace(position=c.position - UP * sag_at(c.position[0], x)) for c in face)
            )


def roof_slope(mesh: Mesh, roofing: Roofing, x: Span, top: float, run: float, slope: float) -> None:
    """One slope, whose underside falls along +Z from height `top` at z = 0."""
    fall, straight = unit(vector((0, -slope, 1))), Mesh()

    def point(along: float, z: float, lift: float) -> Array:
        return vector((along, top - slope * z + lift, z))

    def slab(material: Material, along: Span, z: Span, lift: Span, grain: Array | None = None) -> None:
        section = [(z[0], lift[0]), (z[1], lift[0]), (z[1], lift[1]), (z[0], lift[1])]
        for start, end in pairwise(spaced(along, (x[1] - x[0]) / BAYS)):
            outline, sweep = [point(start, *corner) for corner in section], RIGHT * (end - start)
            # At z = 0 the slab butts against a wall or the opposite slope.
            prism(straight, material, outline, sweep, grain, closed=z[0] > 0)

    left, right = x
    for a, b in pairwise(spaced(x, (right - left) / BAYS)):
        polygon(
            straight, roofing.soffit, [point(a, 0, 0), point(b, 0, 0), point(b, run, 0), point(a, run, 0)]
        )
    slab(roofing.cover, (left - 0.07, right + 0.07), (0, run + 0.08), (THICKNESS - 0.04, THICKNESS + 0.01))
    slab(roofing.trim, x, (run - 0.02, run + 0.02), (-0.05, THICKNESS - 0.02))
    for edge in x:
        slab(roofing.trim, around(edge, 0.06), (0, run + 0.035), (-0.09, THICKNESS - 0.01), fall)
    for along in spaced(x, 0.75)[1:-1]:
        tail = (
            point(along, 0.02 if roofing.is_open else run - roofing.overhang - 0.1, -0.03),
            point(along, run - 0.05, -0.03),
        )
        beam(straight, roofing.trim, *tail, 0.07, 0.11, ends=False)
    sagging(mesh, straight, x)


def gable_roof(mesh: Mesh, block: Block, roofing: Roofing, porch_reach: float = 0) -> None:
    """Both slopes and the ridge cap, reaching `porch_reach` further over the +Z gable."""
    back, front = -block.length / 2 - roofing.overhang, block.length / 2 + roofing.overhang + porch_reach
    run = block.width / 2 + roofing.overhang
    roof_slope(mesh.at(yaw=90), roofing, (-front, -back), block.ridge, run, block.slope)
    roof_slope(mesh.at(yaw=-90), roofing, (back, front), block.ridge, run, block.slope)

    peak, half = block.ridge + THICKNESS + 0.06, 0.17
    hem = peak - half * block.slope
    straight = Mesh()
    for start, end in pairwise(spaced((back - 0.09, front + 0.09), (front - back) / BAYS)):
        cap = [(start, hem, -half), (start, hem, half), (start, peak, 0)]
        prism(straight, roofing.cover, cap, RIGHT * (end - start))
    sagging(mesh.at(yaw=-90), straight, (back, front))
