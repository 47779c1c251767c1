"""Walls of round logs with crossed corners."""

from collections.abc import Sequence

import numpy as np
from kit.materials import END_GRAIN, LOGS
from kit.mesh import Mesh
from kit.shapes import lathe
from kit.vectors import Span

from .siding import Opening
from .walls import Block

RADIUS = 0.155
COURSE = 0.28
# How far the logs' axes lie behind the chinking, which is the plane of the wall.
SETBACK = 0.075


def course(wall: Mesh, y: float, x: Span, radius: float, openings: Sequence[Opening]) -> None:
    """One log, cut where it meets an opening; the casing hides the cut ends."""
    cuts = sorted(across for across, (low, high) in openings if low - 0.06 < y < high + 0.1)
    stops = [x[0], *(edge for left, right in cuts for edge in (left - 0.05, right + 0.05)), x[1]]
    for start, end in zip(stops[::2], stops[1::2], strict=True):
        caps = (END_GRAIN if start == x[0] else None, END_GRAIN if end == x[1] else None)
        lathe(wall, LOGS, (start, y, -SETBACK), (end, y, -SETBACK), (radius, radius), caps=caps)


def log_wall(wall: Mesh, block: Block, openings: Sequence[Opening], *, gable: bool, seed: int) -> None:
    rng = np.random.default_rng(seed)
    half = (block.width if gable else block.length) / 2
    # Adjoining walls are half a course apart, so that their logs interlock.
    first = block.floor + (COURSE / 2 if gable else 0)
    top = block.ridge - COURSE if gable else block.eave
    for index, y in enumerate(np.arange(first, top, COURSE).tolist()):
        left, right = half + 0.2 + 0.07 * (index % 2) + rng.uniform(0, 0.06, 2)
        under_roof = (block.ridge - y - 0.03) / block.slope if gable else np.inf
        x = (-min(left, under_roof), min(right, under_roof))
        course(wall, y, x, RADIUS * rng.uniform(0.95, 1.06), openings)
