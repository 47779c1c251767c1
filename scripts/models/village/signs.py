"""Signboards with block letters."""

from kit.materials import BROWN_TIMBER, Material
from kit.mesh import Mesh
from kit.shapes import board, panel, polygon
from kit.vectors import around

CELL = 0.1
ADVANCE = 5

# Convex, counter-clockwise pieces on a grid four cells wide and five high, as x, y, x, y, ...
GLYPHS: dict[str, list[tuple[float, ...]]] = {
    "S": [
        (0, 4, 4, 4, 4, 5, 0.7, 5, 0, 4.3),
        (0, 3, 1, 3, 1, 4, 0, 4),
        (0.7, 2, 4, 2, 4, 2.3, 3.3, 3, 0, 3, 0, 2.7),
        (3, 1, 4, 1, 4, 2, 3, 2),
        (0, 0, 3.3, 0, 4, 0.7, 4, 1, 0, 1),
    ],
    "T": [(0, 4, 4, 4, 4, 5, 0, 5), (1.5, 0, 2.5, 0, 2.5, 4, 1.5, 4)],
    "O": [
        (0, 0.7, 0.7, 0, 1, 0, 1, 5, 0.7, 5, 0, 4.3),
        (3, 0, 3.3, 0, 4, 0.7, 4, 4.3, 3.3, 5, 3, 5),
        (1, 0, 3, 0, 3, 1, 1, 1),
        (1, 4, 3, 4, 3, 5, 1, 5),
    ],
    "R": [
        (0, 0, 1, 0, 1, 5, 0, 5),
        (1, 4, 3, 4, 3, 5, 1, 5),
        (1, 2, 3, 2, 3, 3, 1, 3),
        (3, 2, 3.3, 2, 4, 2.7, 4, 4.3, 3.3, 5, 3, 5),
        (2.9, 0, 4, 0, 3, 2, 1.9, 2),
    ],
    "P": [
        (0, 0, 1, 0, 1, 5, 0, 5),
        (1, 4, 3, 4, 3, 5, 1, 5),
        (1, 2, 3, 2, 3, 3, 1, 3),
        (3, 2, 3.3, 2, 4, 2.7, 4, 4.3, 3.3, 5, 3, 5),
    ],
    "F": [(0, 0, 1, 0, 1, 5, 0, 5), (1, 2, 3.2, 2, 3.2, 3, 1, 3), (1, 4, 4, 4, 4, 5, 1, 5)],
    "E": [
        (0, 0, 1, 0, 1, 5, 0, 5),
        (1, 0, 4, 0, 4, 1, 1, 1),
        (1, 2, 3.2, 2, 3.2, 3, 1, 3),
        (1, 4, 4, 4, 4, 5, 1, 5),
    ],
}


def sign(wall: Mesh, text: str, y: float, ground: Material, ink: Material) -> None:
    width, height = (len(text) * ADVANCE - 1) * CELL, 5 * CELL
    board(wall, BROWN_TIMBER, around(0, width + 0.9), around(y, height + 0.42), 0.06)
    panel(wall, ground, around(0, width + 0.76), around(y, height + 0.28), 0.08)
    for index, letter in enumerate(text):
        glyph = wall.at(index * ADVANCE * CELL - width / 2, y - height / 2, 0.1)
        for piece in GLYPHS[letter]:
            polygon(
                glyph, ink, [(u * CELL, v * CELL, 0) for u, v in zip(piece[::2], piece[1::2], strict=True)]
            )
