"""Curves through the rows of a table whose first column is the parameter."""

from collections.abc import Sequence

import numpy as np
from kit.vectors import Array


class Spline:
    """A natural cubic spline. Its curvature is continuous, so a bird on it never snaps into a lean."""

    def __init__(self, rows: Sequence[Sequence[float]]) -> None:
        table = np.array(sorted(map(tuple, rows)), dtype=np.float64)
        self.knots, self.values = table[:, 0], table[:, 1:]
        gaps = np.diff(self.knots)
        slopes = np.diff(self.values, axis=0) / gaps[:, None]
        system, kinks = np.eye(len(table)), np.zeros_like(self.values)
        for i in range(1, len(table) - 1):
            system[i, i - 1 : i + 2] = gaps[i - 1], 2 * (gaps[i - 1] + gaps[i]), gaps[i]
            kinks[i] = 6 * (slopes[i] - slopes[i - 1])
        self.bends = np.linalg.solve(system, kinks)

    def __call__(self, at: float) -> Array:
        at = float(np.clip(at, self.knots[0], self.knots[-1]))
        i = min(int(np.searchsorted(self.knots, at, side="right")), len(self.knots) - 1)
        gap = self.knots[i] - self.knots[i - 1]
        b = (at - self.knots[i - 1]) / gap
        a = 1 - b
        bend = (a**3 - a) * self.bends[i - 1] + (b**3 - b) * self.bends[i]
        return np.array(a * self.values[i - 1] + b * self.values[i] + bend * gap**2 / 6)

    def columns(self, at: Array) -> Array:
        """For each column after the first, its values in the shape of `at`."""
        return np.array([self(each) for each in at.flat]).T.reshape(-1, *at.shape)


def steps(start: float, end: float, count: int) -> list[float]:
    return [start + (end - start) * index / (count - 1) for index in range(count)]
