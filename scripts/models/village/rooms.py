"""What is seen through the windows: a lined shell, curtains and furniture, all in one material.

Lamplight is baked. Each vertex points into a palette of colours across and of brightness upwards.
"""

import math
from itertools import pairwise

import numpy as np
from kit.materials import Material
from kit.mesh import Corner, Mesh
from kit.shapes import beam, box, lathe, panel, polygon, whim
from kit.textures import Texture
from kit.vectors import Array, Span, around, spaced, unit, vector
from numpy.random import Generator

from .siding import cells, openings_in
from .walls import Block

PALETTE = (
    (0.17, 0.13, 0.085),
    (0.075, 0.045, 0.025),
    (0.3, 0.285, 0.25),
    (0.26, 0.07, 0.045),
    (0.11, 0.16, 0.2),
    (0.38, 0.29, 0.12),
    (0.07, 0.11, 0.06),
    (0.6, 0.55, 0.42),
)
WALL_THICKNESS = 0.24
# Metres at which a lamp's light has halved, and the light that is left in a room without one.
LAMP_REACH, DIMMEST = 1.1, 0.05


def lamplight(_: Generator) -> Array:
    light = np.linspace(1, 0, 32) ** 2
    return np.asarray(light[:, None, None] * np.repeat(np.array(PALETTE), 16, axis=0), dtype=np.float64)


ROOM = Material(
    "room", (0.6, 0.6, 0.6), 0.9, emission=(2.6, 1.4, 0.5), glow=Texture(lamplight, is_lossless=True)
)
PANELLING, DARK_WOOD, LINEN, MADDER, WOAD, OCHRE, MOSS, LAMPSHADE = (
    ROOM.shade(*colour) for colour in PALETTE
)
CLOTHS = (LINEN, MADDER, LINEN, WOAD, LINEN, OCHRE)


def pick(choices: tuple[Material, ...], mesh: Mesh, salt: float = 0) -> Material:
    return choices[int(whim(mesh.to_model((salt, 0, 0))) * 997) % len(choices)]


def curtain(window: Mesh, cloth: Material, edge: float, reaches: tuple[float, float], height: float) -> None:
    """It hangs in folds from the side at `edge`. Its `reaches` are at the rail and where it is tied back."""
    folds, rows = 5, ((-0.05, reaches[1] * 1.15), (0.33 * height, reaches[1]), (height + 0.05, reaches[0]))

    def corner(fold: int, y: float, reach: float) -> Corner:
        way = 1 if fold % 2 else -1
        point = vector((edge + reach * fold / folds, y, -0.1 + 0.025 * way))
        tone = 0.72 + 0.28 * way
        return Corner(point, (0, 0), unit(vector((0.7 * way, 0, 1))), (tone, tone, tone))

    for low, high in pairwise(rows):
        for a, b in pairwise(range(folds + 1)[:: 1 if reaches[0] > 0 else -1]):
            window.add(cloth, [corner(a, *low), corner(b, *low), corner(b, *high), corner(a, *high)])


def table_with_lamp(floor: Mesh) -> None:
    box(floor, DARK_WOOD, around(0, 1.1), (0.72, 0.77), around(0, 0.7))
    box(floor, DARK_WOOD, around(0, 0.8), (0, 0.72), around(0, 0.1))
    lathe(floor, OCHRE, (0.1, 0.77, 0), (0.1, 1.15, 0), (0.08, 0.02), 5)
    lathe(floor, LAMPSHADE, (0.1, 1.12, 0), (0.1, 1.36, 0), (0.17, 0.09), 6)
    for x in (-0.45, -0.1):
        beam(floor, DARK_WOOD, (x, 0, -0.6), (x, 1.1, -0.66), 0.04, 0.04, ends=False)
    panel(floor, DARK_WOOD, (-0.45, -0.1), (0.92, 1.08), -0.64)


def dresser(floor: Mesh) -> None:
    box(floor, DARK_WOOD, around(0, 1.1), (0, 0.85), (0, 0.4), back=False)
    panel(floor, DARK_WOOD, around(0, 1.1), (0.85, 2), 0.02)
    for y in (1.2, 1.6):
        box(floor, PANELLING, around(0, 1.1), (y - 0.03, y), (0, 0.22), back=False)
        for x in spaced((-0.4, 0.4), 0.2):
            height = 0.14 + 0.16 * whim((x, y, 0))
            panel(floor, pick(CLOTHS, floor, x + y), around(x, 0.13), (y, y + height), 0.14)


def picture(floor: Mesh) -> None:
    panel(floor, DARK_WOOD, around(0, 0.7), (1.35, 1.9), 0.02)
    panel(floor, pick((WOAD, OCHRE, LINEN), floor), around(0, 0.56), (1.42, 1.83), 0.035)


def dress(window: Mesh, width: float, height: float, *, lit: bool) -> None:
    """The frame is at the middle of the sill."""
    cloth, habit = pick(CLOTHS, window), whim(window.origin * 1.7)
    drawn = (0.22 + 0.15 * habit, 0.13) if lit else (0.36, 0.16 + 0.1 * habit)
    for side in (-1, 1):
        reaches = -side * min(width, 1.1) * drawn[0], -side * min(width, 1.1) * drawn[1]
        curtain(window, cloth, side * (width / 2 + 0.03), reaches, height)
    if habit > 0.65:
        panel(window, LINEN, around(0, width), (height * (1.25 - 0.55 * habit), height), -0.04)
    elif habit < 0.3:
        lathe(window, MADDER, (0.1, 0, -0.05), (0.1, 0.13, -0.05), (0.045, 0.06), 5)
        lathe(window, MOSS, (0.1, 0.13, -0.05), (0.12, 0.34, -0.05), (0.03, 0.08, 0.01), 5)
    if lit:
        window.lamps.append(window.to_model((0.1, 0.45, -0.75)))


def line_wall(wall: Mesh, half: float, y: Span) -> None:
    """The inside of an outer wall, with a table at every other window."""
    lining = wall.at(z=-WALL_THICKNESS)
    openings = [opening for opening in openings_in(wall) if y[0] < opening[1][0] < y[1]]
    for (left, right), up in cells((-half, half), y, openings, (2.5, 3)):
        panel(lining.at(yaw=180), PANELLING, (-right, -left), up, 0)
    for across, _ in openings[::2]:
        table_with_lamp(lining.at(sum(across) / 2, y[0], -0.5))


def storey(mesh: Mesh, block: Block, y: Span, *, partitioned: bool = True) -> None:
    """Two partitions cross in the middle, and make four rooms."""
    x, z = block.width / 2 - WALL_THICKNESS, block.length / 2 - WALL_THICKNESS
    for walls, half in ((block.gable_walls(mesh), x), (block.eave_walls(mesh), z)):
        for wall in walls:
            line_wall(wall, half, y)
    for height, material, way in ((y[0] + 0.03, DARK_WOOD, 1), (y[1], PANELLING, -1)):
        for (x0, x1), (z0, z1) in cells((-x, x), (-z, z), [], (2, 2)):
            outline = [(x0, height, z0), (x0, height, z1), (x1, height, z1), (x1, height, z0)]
            polygon(mesh, material, outline[::way])
    for yaw, half in ((0, x), (90, z), (180, x), (270, z)) if partitioned else ():
        face = mesh.at(yaw=yaw).at(z=0.05)
        for across, up in cells((1.3 - half, half - 1.3) if half == x else (-half, half), y, [], (1.6, 1.4)):
            panel(face, PANELLING, across, up, 0)
        if half == z:
            dresser(face.at(-0.55 * half, y[0]))
            picture(face.at(0.55 * half, y[0]))


def attic(mesh: Mesh, block: Block, floor: float) -> None:
    """A wall behind each gable's window, so that the roof's underside is not seen bare."""
    half = (block.ridge - floor) / block.slope
    for wall in block.gable_walls(mesh):
        polygon(wall.at(z=-1.6), PANELLING, [(-half, floor, 0), (half, floor, 0), (0, block.ridge, 0)])


def light_rooms(mesh: Mesh) -> None:
    """Call it last, to point each vertex into the palette."""
    hues = np.array([unit(vector(colour)) for colour in PALETTE])
    lamps = np.array(mesh.lamps)
    for face in mesh.faces[ROOM]:
        column = (int((hues @ vector(face[0].colour)).argmax()) + 0.5) / len(PALETTE)
        for index, corner in enumerate(face):
            metres = float(np.linalg.norm(lamps - corner.position, axis=1).min())
            light = (DIMMEST + 0.85 / (1 + (metres / LAMP_REACH) ** 2)) * math.sqrt(
                min(1, 3 * max(corner.colour))
            )
            face[index] = corner._replace(uv=(column, round(math.sqrt(light), 2)))
