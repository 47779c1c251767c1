"""Windows, doors and vents, built in a wall's frame."""

from dataclasses import dataclass

from kit.materials import GLASS, IRON, LIT_GLASS, Material
from kit.mesh import Mesh
from kit.shapes import beam, board, box, panel, strip, whim
from kit.vectors import Span, around, spaced

from .rooms import dress

CASING = 0.11
# Clear of battens and skirt boards, so that a door needs no hole.
INFILL = 0.04


@dataclass(frozen=True)
class Window:
    width: float
    height: float
    trim: Material
    columns: int = 2
    rows: int = 3
    shutters: Material | None = None

    def place(self, wall: Mesh, centre: float, sill: float, *, lit: bool = True) -> None:
        x, y = around(centre, self.width), (sill, sill + self.height)
        casing(wall, self.trim, x, y)
        board(wall, self.trim, around(centre, self.width + 2 * CASING + 0.1), (sill - 0.07, sill), 0.15, 0.12)
        wall.openings.append((wall.to_model((x[0], y[0], 0)), wall.to_model((x[1], y[1], 0))))
        glazing(wall, self.trim, x, y, (self.columns, self.rows), 0, GLASS)
        sash(wall, self.trim, x, y)
        dress(wall.at(centre, sill), self.width, self.height, lit=lit)
        if self.shutters:
            leaf = self.width * 0.42
            for middle in around(centre, self.width + 2 * CASING + leaf + 0.03):
                hung = wall.at(middle, sill).tilted(roll=3 * whim(wall.to_model((middle, sill, 0))) ** 4)
                board(hung, self.shutters, around(0, leaf), (0, self.height), 0.05)


def sash(wall: Mesh, trim: Material, x: Span, y: Span) -> None:
    for stile in ((x[0], x[0] + 0.045), (x[1] - 0.045, x[1])):
        strip(wall, trim, stile, y, (-0.01, 0.04))
    for rail in (y[0] + 0.025, y[1] - 0.025):
        beam(wall, trim, (x[0], rail, 0.012), (x[1], rail, 0.012), 0.045, 0.055, ends=False)


def casing(wall: Mesh, trim: Material, x: Span, y: Span) -> None:
    for jamb in ((x[0] - CASING, x[0]), (x[1], x[1] + CASING)):
        strip(wall, trim, jamb, y, (-0.12, 0.095))
    board(wall, trim, (x[0] - CASING - 0.04, x[1] + CASING + 0.04), (y[1], y[1] + 0.14), 0.12, 0.12)


def glazing(
    wall: Mesh, bars: Material, x: Span, y: Span, grid: tuple[int, int], z: float, glass: Material
) -> None:
    panel(wall, glass, x, y, z)
    for mullion in spaced(x, (x[1] - x[0]) / grid[0])[1:-1]:
        strip(wall, bars, around(mullion, 0.03), y, (z, z + 0.035))
    for transom in spaced(y, (y[1] - y[0]) / grid[1])[1:-1]:
        beam(wall, bars, (x[0], transom, z + 0.005), (x[1], transom, z + 0.005), 0.036, 0.028, ends=False)


def panelled_door(wall: Mesh, centre: float, floor: float, leaf: Material, trim: Material) -> None:
    x, y = around(centre, 0.92), (floor, floor + 2.03)
    casing(wall, trim, x, y)
    panel(wall, leaf, x, y, INFILL)
    glazing(wall, leaf, around(centre, 0.6), (floor + 1.15, floor + 1.85), (2, 2), INFILL + 0.015, LIT_GLASS)
    for middle in around(centre, 0.36):
        board(wall, leaf, around(middle, 0.26), (floor + 0.22, floor + 0.92), INFILL + 0.025)
    board(wall, IRON, around(centre + 0.38, 0.05), around(floor + 1.02, 0.12), 0.11)


def braced_door(wall: Mesh, x: Span, y: Span, leaf: Material, bracing: Material, leaves: int = 1) -> None:
    casing(wall, bracing, x, y)
    panel(wall, IRON, x, y, INFILL - 0.015)
    width = (x[1] - x[0]) / leaves
    low, high = y[0] + 0.25, y[1] - 0.25
    for index in range(leaves):
        middle = x[0] + (index + 0.5) * width
        panel(wall, leaf, around(middle, width - 0.03), y, INFILL)
        for ledge in (low, high):
            board(wall, bracing, around(middle, width - 0.08), around(ledge, 0.14), 0.08)
        # Braces rise away from the hinges, which are on the outer edges.
        reach = (width / 2 - 0.13) * (-1 if index % 2 else 1)
        beam(
            wall, bracing, (middle - reach, low, 0.05), (middle + reach, high, 0.05), 0.036, 0.12, ends=False
        )
        board(wall, IRON, around(middle + reach, 0.04), around((low + high) / 2, 0.2), 0.1)


def vent(wall: Mesh, sill: float, trim: Material) -> None:
    x, y = around(0, 0.4), (sill, sill + 0.5)
    casing(wall, trim, x, y)
    panel(wall, IRON, x, y, INFILL)
    for slat in spaced((sill, sill + 0.4), 0.13):
        board(wall, trim, around(0, 0.44), around(slat, 0.06), 0.08)


def lantern(wall: Mesh, x: float, y: float) -> None:
    box(wall, LIT_GLASS, around(x, 0.12), around(y, 0.2), (0.08, 0.2))
    board(wall, IRON, around(x, 0.18), (y + 0.08, y + 0.13), 0.23)
    board(wall, IRON, around(x, 0.14), (y - 0.12, y - 0.09), 0.21)
