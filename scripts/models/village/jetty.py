"""Plank decks on piles."""

from itertools import pairwise

import numpy as np
from kit.materials import DECK_TIMBER, GREY_TIMBER, PILING, PLANK_WIDTH
from kit.mesh import Mesh
from kit.shapes import beam, box, lathe
from kit.vectors import Span, around, spaced

SEABED = -4.0
LONGEST_BOARD = 4.4


def pile(mesh: Mesh, x: float, z: float, top: float, *, exposed: bool = True) -> None:
    lathe(
        mesh, PILING, (x, SEABED, z), (x, top, z), (0.17, 0.13), 7, (None, GREY_TIMBER if exposed else None)
    )


def bent(mesh: Mesh, x: Span, z: float, deck: float) -> None:
    """The cap beam and cross braces that tie a row of piles together."""
    box(mesh, PILING, (x[0] - 0.25, x[1] + 0.25), (deck - 0.46, deck - 0.24), around(z, 0.2))
    for (high, low), side in ((x, z + 0.15), (x[::-1], z - 0.15)):
        beam(mesh, GREY_TIMBER, (high, deck - 0.6, side), (low, deck - 2.4, side), 0.06, 0.16)


def floorboards(mesh: Mesh, x: Span, z: Span, deck: float, width: float = 0.16) -> None:
    """Boards along X, butted at random, whose ends have lifted or sunk."""
    rng = np.random.default_rng(3)
    for near, far in pairwise(spaced(z, width)):
        joints = np.arange(x[0] + rng.uniform(1, LONGEST_BOARD), x[1] - 0.8, LONGEST_BOARD)
        ends = [
            x[0] - rng.uniform(0, 0.05),
            *(joints if x[1] - x[0] > LONGEST_BOARD else ()),
            x[1] + rng.uniform(0, 0.05),
        ]
        for left, right in pairwise(ends):
            (low, high), gap = deck - 0.025 + rng.normal(0, 0.003, 2), rng.uniform(0.006, 0.02)
            start, end = (left + 0.004, low, (near + far) / 2), (right - 0.004, high, (near + far) / 2)
            beam(mesh, DECK_TIMBER, start, end, far - near - gap, 0.05)


def planking(mesh: Mesh, x: Span, z: Span, deck: float) -> None:
    floorboards(mesh, x, z, deck, PLANK_WIDTH)
    for along in spaced((x[0] + 0.15, x[1] - 0.15), 1.1):
        box(mesh, PILING, around(along, 0.14), (deck - 0.26, deck - 0.04), (z[0] + 0.02, z[1] - 0.03))


def ladder(edge: Mesh, deck: float) -> None:
    for x in around(0, 0.5):
        beam(edge, GREY_TIMBER, (x, deck - 3, 0.02), (x, deck + 0.8, 0.02), 0.06, 0.09)
    for y in spaced((deck - 2.8, deck - 0.15), 0.33):
        beam(edge, GREY_TIMBER, (-0.25, y, 0.02), (0.25, y, 0.02), 0.04, 0.05, ends=False)


def jetty(mesh: Mesh, width: float, z: Span, deck: float) -> None:
    """A walkway along +Z, with a handrail on its -X side and a ladder at its end."""
    planking(mesh, around(0, width), z, deck)
    left, right = around(0, width + 0.16)
    stations = spaced((z[0] + 0.4, z[1] - 0.3), 3.2)
    for index, station in enumerate(stations):
        pile(mesh, left, station, deck + 1.1 + 0.08 * (index % 3))
        pile(mesh, right, station, deck + (1.7 if station == stations[-1] else 0.45 + 0.14 * (index * 2 % 3)))
        bent(mesh, (left, right), station, deck)
    for y in (deck + 0.5, deck + 0.95):
        box(
            mesh,
            GREY_TIMBER,
            around(left + 0.14, 0.05),
            around(y, 0.12),
            (stations[0] - 0.2, stations[-1] + 0.2),
        )
    ladder(mesh.at(z=z[1]), deck)
