"""The line's course through the valley, by metres in plan from where the tram waits at the station."""

import math

import numpy as np
from kit.instances import Place
from kit.mesh import Mesh
from kit.vectors import Array

HALF_GAUGE, WIRE = 0.72, 5.3
START = Place(28, 3.0, 86, -60)
LENGTH, OVERRUN = 192.0, 9.0
TRESTLE, TRUSS = (24.0, 168.0), (84.0, 132.0)
CLIMB = 2.2
# The heading changes evenly between these.
BENDS = ((36, -60), (82, -15), (134, -15), (170, 20))


def yaw_at(metres: float) -> float:
    return float(np.interp(metres, *np.array(BENDS, dtype=np.float64).T))


def place(metres: float, lift: float = 0) -> Place:
    middles = (np.arange(400) + 0.5) / 400 * metres
    yaws = np.radians(np.interp(middles, *np.array(BENDS, dtype=np.float64).T))
    share = float(np.interp(metres, (16, *TRUSS, LENGTH - 10), (0, 1, 1, 0)))
    y = START.y + CLIMB * (1 - math.cos(math.pi * share)) / 2 + lift
    return Place(
        START.x + metres * np.sin(yaws).mean(), y, START.z + metres * np.cos(yaws).mean(), yaw_at(metres)
    )


def point(metres: float, left: float = 0, lift: float = 0) -> Array:
    return Mesh().at(*place(metres)[:4]).to_model((left, lift, 0))
