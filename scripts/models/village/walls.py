"""Framed walls and foundations."""

import math
from dataclasses import dataclass

from kit.materials import BATTEN_SPACING, STONE, Material
from kit.mesh import Mesh
from kit.shapes import beam, board, polygon, prism, strip
from kit.vectors import UP, around

# Whatever touches the ground continues down to here, to stand on a slope.
FOOTING = -1.5


@dataclass(frozen=True)
class Block:
    """A gabled volume whose gables face along Z."""

    width: float
    length: float
    floor: float
    eave: float
    slope: float

    @property
    def ridge(self) -> float:
        return self.height_at(0)

    def height_at(self, x: float) -> float:
        return self.eave + (self.width / 2 - abs(x)) * self.slope

    def gable_walls(self, mesh: Mesh) -> tuple[Mesh, Mesh]:
        """The frames of the +Z and -Z walls."""
        return mesh.at(z=self.length / 2), mesh.at(z=-self.length / 2, yaw=180)

    def eave_walls(self, mesh: Mesh) -> tuple[Mesh, Mesh]:
        """The frames of the +X and -X walls."""
        return mesh.at(x=self.width / 2, yaw=90), mesh.at(x=-self.width / 2, yaw=-90)


def siding(mesh: Mesh, block: Block, material: Material) -> None:
    def rectangle(half: float) -> list[tuple[float, float, float]]:
        return [
            (-half, block.eave, 0),
            (-half, block.floor, 0),
            (half, block.floor, 0),
            (half, block.eave, 0),
        ]

    for wall in block.gable_walls(mesh):
        polygon(wall, material, [(0, block.ridge, 0), *rectangle(block.width / 2)])
    for wall in block.eave_walls(mesh):
        polygon(wall, material, rectangle(block.length / 2))


def trim_boards(mesh: Mesh, block: Block, material: Material) -> None:
    """Corner boards, a skirt above the foundation and a frieze under the eaves."""
    for x in around(0, block.width - 0.09):
        for z in around(0, block.length - 0.09):
            beam(mesh, material, (x, block.floor - 0.1, z), (x, block.eave + 0.06, z), 0.18, 0.18)
    for walls, run in ((block.gable_walls(mesh), block.width), (block.eave_walls(mesh), block.length)):
        for wall in walls:
            board(wall, material, around(0, run - 0.2), (block.floor - 0.08, block.floor + 0.1), 0.03, 0.08)
    for wall in block.eave_walls(mesh):
        board(wall, material, around(0, block.length - 0.2), (block.eave - 0.2, block.eave + 0.02), 0.03)


def batten_stations(run: float) -> list[float]:
    """Where the seams of the battened texture fall on a wall of this length."""
    count = math.floor((run / 2 - 0.18) / BATTEN_SPACING)
    return [index * BATTEN_SPACING for index in range(-count, count + 1)]


def batten(wall: Mesh, material: Material, x: float, bottom: float, top: float) -> None:
    strip(wall, material, around(x, 0.06), (bottom, top), (0, 0.02))


def battens(mesh: Mesh, block: Block, material: Material) -> None:
    for wall in block.gable_walls(mesh):
        for x in batten_stations(block.width):
            batten(wall, material, x, block.floor, block.height_at(x) + 0.03)
    for wall in block.eave_walls(mesh):
        for x in batten_stations(block.length):
            batten(wall, material, x, block.floor, block.eave)


def foundation(mesh: Mesh, block: Block, inset: float = 0.04) -> None:
    x, z = block.width / 2 - inset, block.length / 2 - inset
    plan = [(-x, FOOTING, -z), (x, FOOTING, -z), (x, FOOTING, z), (-x, FOOTING, z)]
    prism(mesh, STONE, plan, UP * (block.floor + 0.02 - FOOTING), base=False)
