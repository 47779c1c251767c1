"""Faces grouped by material, added through movable local frames."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from .materials import WHITE, Colour, Material
from .vectors import Array, Point, vector


class Corner(NamedTuple):
    position: Array
    uv: tuple[float, float]
    normal: Array
    colour: Colour = WHITE  # Linear. It multiplies the material's.


@dataclass(frozen=True)
class Mesh:
    faces: dict[Material, list[list[Corner]]] = field(default_factory=dict)
    chimney_tops: list[Array] = field(default_factory=list)
    # Opposite corners of each hole that a wall must leave, and where the rooms' lamps stand.
    openings: list[tuple[Array, Array]] = field(default_factory=list)
    lamps: list[Array] = field(default_factory=list)
    origin: Array = field(default_factory=lambda: np.zeros(3))
    rotation: Array = field(default_factory=lambda: np.eye(3))

    def at(self, x: float = 0, y: float = 0, z: float = 0, yaw: float = 0) -> Self:
        """The same mesh through a frame moved, then turned; a yaw of 90 degrees points +Z along +X."""
        cos, sin = math.cos(math.radians(yaw)), math.sin(math.radians(yaw))
        turn = np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]])
        return replace(self, origin=self.to_model((x, y, z)), rotation=self.rotation @ turn)

    def tilted(self, pitch: float = 0, roll: float = 0) -> Self:
        """The same mesh through a frame whose +Z is raised by `pitch` degrees, and then its +X by `roll`."""
        (cp, sp), (cr, sr) = ((math.cos(a), math.sin(a)) for a in map(math.radians, (pitch, roll)))
        about_x, about_z = [[1, 0, 0], [0, cp, sp], [0, -sp, cp]], [[cr, -sr, 0], [sr, cr, 0], [0, 0, 1]]
        return replace(self, rotation=self.rotation @ np.array(about_x) @ np.array(about_z))

    def to_local(self, point: Array) -> Array:
        return (point - self.origin) @ self.rotation

    def to_model(self, point: Point) -> Array:
        return self.origin + self.rotation @ vector(point)

    def add(self, material: Material, corners: Iterable[Corner]) -> None:
        """Adds a convex, counter-clockwise face."""
        face = [
            Corner(self.to_model(position), uv, self.rotation @ normal, material.vertex_colour(colour))
            for position, uv, normal, colour in corners
        ]
        self.faces.setdefault(material.base or material, []).append(face)

    def triangle_count(self) -> int:
        return sum(len(face) - 2 for faces in self.faces.values() for face in faces)
