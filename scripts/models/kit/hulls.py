"""Hulls lofted through sections. The bow points along +Z, and the waterline is y = 0."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .curved import ball
from .materials import Material
from .mesh import Mesh
from .shapes import box, polygon, prism
from .surfaces import line, rod, sheet
from .vectors import FORWARD, Array, around, vector

# From the transom to the stem, closer together where the bow curves.
STATIONS = [float(1 - (1 - share) ** 1.3) for share in np.linspace(0, 1, 14)]


@dataclass(frozen=True)
class Hull:
    """A station runs from 0 aft to 1 forward; a level from -1 at the keel, through 0, to 1 at the sheer."""

    length: float
    beam: float
    draft: float
    freeboard: float
    bow_rise: float
    rake: float

    def point(self, station: float, level: float, side: int = 1) -> Array:
        fore, aft = max(0, station - 0.45) / 0.55, max(0, 0.45 - station) / 0.45
        sheer = self.freeboard + self.bow_rise * (fore**2 + 0.2 * aft**2)
        plan = (1 - fore ** (2.1 + 0.8 * level)) * (1 - 0.3 * aft**2.5)
        section = 0.9 + 0.1 * level**0.7 if level > 0 else 0.9 * (1 - level**2) ** 0.5
        overhang = self.rake * (1 - level) * (0.35 * aft**3 - fore**3)
        y = level * (sheer if level > 0 else self.draft)
        return vector(
            (side * (0.03 + plan * section * self.beam / 2), y, (station - 0.5) * self.length + overhang)
        )

    def strake(self, mesh: Mesh, material: Material, levels: Sequence[float]) -> None:
        """Planks both sides, the transom and the stem between these levels."""
        for side in (1, -1):
            sheet(mesh, material, [[self.point(s, h, side) for s in STATIONS[::-side]] for h in levels])
        for low, high in pairwise(levels):
            for station, side in ((0, 1), (1, -1)):
                corners = ((low, side), (low, -side), (high, -side), (high, side))
                polygon(mesh, material, [self.point(station, *corner) for corner in corners])

    def bottom(self, mesh: Mesh, material: Material, fittings: Material, top: float) -> None:
        """All that is below this level: round bilges, a keel, a rudder and a propeller."""
        self.strake(mesh, material, (-1, -0.95, -0.8, -0.55, -0.25, top))
        (_, y, aft), (_, _, fore), radius = self.point(0, -1), self.point(1, -1), 0.36 * self.draft
        post = aft + 3.2 * radius
        profile = [(y + 0.1, fore), (y - 0.1, fore - 1), (y - 2.1 * radius, post), (y + 0.1, post)]
        prism(mesh, material, [(-0.07, *corner) for corner in profile[::-1]], vector((0.14, 0, 0)))
        box(mesh, material, around(0, 0.06), (y - 2 * radius, y + 0.2), (aft, aft + 1.7 * radius))
        hub = mesh.at(0, y - 1.05 * radius, post - 0.7 * radius)
        rod(hub, fittings, (0, 0, -0.25 * radius), (0, 0, radius), 0.14 * radius, 6)
        for roll in (20, 140, 260):
            ball(
                hub.tilted(roll=roll).at(y=0.5 * radius, yaw=35),
                fittings,
                (0, 0, 0),
                radius * vector((0.3, 0.5, 0.04)),
                6,
            )

    def deck(self, mesh: Mesh, material: Material, level: float) -> None:
        for aft, fore in pairwise(STATIONS):
            corners = ((aft, 1), (aft, -1), (fore, -1), (fore, 1))
            polygon(mesh, material, [self.point(s, level, side) for s, side in corners], FORWARD)

    def outline(self, level: float) -> list[Array]:
        """From the stem right round to the stem."""
        return [self.point(s, level, side) for side in (1, -1) for s in STATIONS[::-side]]

    def rubbing_rail(self, mesh: Mesh, material: Material, level: float, radius: float) -> None:
        line(mesh, material, self.outline(level), radius, 4)
