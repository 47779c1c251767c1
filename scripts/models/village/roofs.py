"""Pitched roofs with soffits, fascias, bargeboards and rafter tails."""

from dataclasses import dataclass

from kit.materials import Material
from kit.mesh import Mesh
from kit.shapes import beam, polygon, prism
from kit.vectors import RIGHT, Array, Span, around, spaced, unit, vector

from .walls import Block

THICKNESS = 0.18


@dataclass(frozen=True)
class Roofing:
    cover: Material
    trim: Material
    soffit: Material
    overhang: float = 0.45


def roof_slope(mesh: Mesh, roofing: Roofing, x: Span, top: float, run: float, slope: float) -> None:
    """One slope, whose underside falls along +Z from height `top` at z = 0."""
    fall = unit(vector((0, -slope, 1)))

    def point(along: float, z: float, lift: float) -> Array:
        return vector((along, top - slope * z + lift, z))

    def slab(material: Material, along: Span, z: Span, lift: Span, grain: Array | None = None) -> None:
        section = [(z[0], lift[0]), (z[1], lift[0]), (z[1], lift[1]), (z[0], lift[1])]
        outline = [point(along[0], *corner) for corner in section]
        # At z = 0 the slab butts against a wall or the opposite slope.
        prism(mesh, material, outline, RIGHT * (along[1] - along[0]), grain, closed=z[0] > 0)

    left, right = x
    soffit = [point(left, 0, 0), point(right, 0, 0), point(right, run, 0), point(left, run, 0)]
    polygon(mesh, roofing.soffit, soffit)
    slab(roofing.cover, (left - 0.07, right + 0.07), (0, run + 0.08), (THICKNESS - 0.04, THICKNESS + 0.01))
    slab(roofing.trim, x, (run - 0.02, run + 0.02), (-0.05, THICKNESS - 0.02))
    for edge in x:
        slab(roofing.trim, around(edge, 0.06), (0, run + 0.035), (-0.09, THICKNESS - 0.01), fall)
    for along in spaced(x, 0.75)[1:-1]:
        tail = point(along, run - roofing.overhang - 0.1, -0.03), point(along, run - 0.05, -0.03)
        beam(mesh, roofing.trim, *tail, 0.07, 0.11, ends=False)


def gable_roof(mesh: Mesh, block: Block, roofing: Roofing, porch_reach: float = 0) -> None:
    """Both slopes and the ridge cap, reaching `porch_reach` further over the +Z gable."""
    back, front = -block.length / 2 - roofing.overhang, block.length / 2 + roofing.overhang + porch_reach
    run = block.width / 2 + roofing.overhang
    roof_slope(mesh.at(yaw=90), roofing, (-front, -back), block.ridge, run, block.slope)
    roof_slope(mesh.at(yaw=-90), roofing, (back, front), block.ridge, run, block.slope)

    peak, half = block.ridge + THICKNESS + 0.06, 0.17
    hem = peak - half * block.slope
    cap = [(back - 0.09, hem, -half), (back - 0.09, hem, half), (back - 0.09, peak, 0)]
    prism(mesh.at(yaw=-90), roofing.cover, cap, RIGHT * (front - back + 0.18))
