"""Framed walls and foundations."""

from dataclasses import dataclass

from kit.materials import STONE, Material
from kit.mesh import Mesh
from kit.shapes import beam, board, prism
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


def foundation(mesh: Mesh, block: Block, inset: float = 0.04) -> None:
    x, z = block.width / 2 - inset, block.length / 2 - inset
    plan = [(-x, FOOTING, -z), (x, FOOTING, -z), (x, FOOTING, z), (-x, FOOTING, z)]
    prism(mesh, STONE, plan, UP * (block.floor + 0.02 - FOOTING), base=False)
