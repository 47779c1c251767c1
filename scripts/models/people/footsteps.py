"""Where and when the feet are set down. The rest of a walk follows from that, so they cannot slide."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from kit.noise import smoothstep
from kit.vectors import Array
from rigging.rotations import rotated, stacked, turn
from rigging.skeleton import SIDES

# Of a figure 1.76 m tall, in metres, seconds and degrees.
STEP_LENGTH, STEP_SECONDS = 0.65, 0.55
SWING_SECONDS = 0.8 * STEP_SECONDS
HALF_TRACK, STAGGER, TOE_OUT = 0.085, 0.035, 7.0
HEEL_STRIKE, TOE_OFF = -20.0, 50.0
HEEL_ROLL_SECONDS, PUSH_SECONDS = 0.12, 0.32
# From the ground under the ankle.
ANKLE, HEEL, BALL = np.array([(0, 0.085, 0), (0, 0, -0.055), (0, 0.015, 0.135)])
# Through a swing: the share of it gone, the foot's pitch, and how far its lowest point clears the ground.
SWING = np.array(
    [
        (0, TOE_OFF, 0),
        (0.15, 56, 0.022),
        (0.32, 36, 0.018),
        (0.5, 12, 0.002),
        (0.68, -3, 0.022),
        (0.86, -17, 0.016),
        (1, HEEL_STRIKE, 0),
    ]
)
TOE_TIP = 0.21

Spot = tuple[float, float]  # x and z.


class Step(NamedTuple):
    lifts: float
    x: float
    z: float
    yaw: float


class Foot(NamedTuple):
    """One foot, in each frame."""

    ground: Array
    ankle: Array
    yaw: Array
    pitch: Array
    toe_bend: Array
    airborne: Array


def nearest_turn(yaw: float, to: float) -> float:
    return to + (yaw - to + 180) % 360 - 180


def rounded(corners: Sequence[Spot]) -> Array:
    """Chaikin's corner cutting."""
    line = np.array(corners, dtype=np.float64)
    for _ in range(3):
        cuts = [a + (b - a) * share for a, b in pairwise(line) for share in (0.25, 0.75)]
        line = np.array([line[0], *cuts, line[-1]])
    return line


class Footsteps:
    def __init__(self, scale: float, spot: Spot = (0, 0), yaw: float = 0) -> None:
        self.scale, self.spot, self.yaw = scale, spot, yaw
        self.steps: dict[str, list[Step]] = {side: [] for side in SIDES}
        for side in SIDES:
            self.stand(side, -1e3, spot, yaw)

    def stand(self, side: str, time: float, spot: Spot, yaw: float) -> None:
        """Nobody stands square: one foot is a little ahead, and turned further out."""
        ahead, angle = SIDES[side] * STAGGER, math.radians(yaw)
        place = spot[0] + ahead * math.sin(angle), spot[1] + ahead * math.cos(angle)
        self.step(side, time, place, yaw, 1.35 + 0.25 * SIDES[side])
        self.spot = spot

    def step(self, side: str, time: float, spot: Spot, yaw: float, spread: float = 1) -> None:
        self.spot, self.yaw = spot, nearest_turn(yaw, self.yaw)
        aside, angle = SIDES[side] * HALF_TRACK * self.scale * spread, math.radians(yaw)
        x, z = spot[0] + aside * math.cos(angle), spot[1] - aside * math.sin(angle)
        self.steps[side].append(Step(time, x, z, self.yaw + SIDES[side] * TOE_OUT * spread))

    def walk(self, time: float, corners: Sequence[Spot], facing: float, length: float = STEP_LENGTH) -> float:
        """Walks through `corners`, and stands with both feet `facing` that way. Returns when that is."""
        line = rounded([self.spot, *corners])
        spans = np.diff(line, axis=0)
        metres = np.concatenate([[0], np.cumsum(np.linalg.norm(spans, axis=1))])
        count = math.ceil(metres[-1] / (length * self.scale) + 0.5)
        # The first step and the last are short.
        lengths = np.cumsum([0.75, *[1] * (count - 2), 0.75])
        plan: list[tuple[Spot, float, float]] = []
        for gone in metres[-1] * lengths / lengths[-1]:
            span = spans[min(int(np.searchsorted(metres, gone)), len(spans)) - 1]
            x, z = (float(np.interp(gone, metres, axis)) for axis in line.T)
            plan.append(((x, z), math.degrees(math.atan2(*span)), 1))
        end, heading, _ = plan.pop()
        plan.append((end, (nearest_turn(heading, facing) + facing) / 2, 1.2))
        sides = list(SIDES)[:: 1 if nearest_turn(plan[0][1], self.yaw) >= self.yaw else -1]
        for index, (spot, yaw, spread) in enumerate(plan):
            self.step(sides[index % 2], time + index * STEP_SECONDS, spot, yaw, spread)
        for index in (len(plan), len(plan) + 1):
            self.stand(sides[index % 2], time + index * STEP_SECONDS, end, facing)
        return time + (len(plan) + 2) * STEP_SECONDS

    def foot(self, side: str, times: Array) -> Foot:
        lifts, x, z, yaws = np.array(self.steps[side]).T
        places = stacked(x, 0, z)
        # A short step is a flat-footed shuffle.
        reach = np.linalg.norm(np.diff(places, axis=0, prepend=places[:1]), axis=1)
        vigour = (reach / (2 * STEP_LENGTH * self.scale)).clip(0.15, 1)
        now = np.searchsorted(lifts, times, side="right") - 1
        before, coming = np.maximum(now - 1, 0), np.minimum(now + 1, len(lifts) - 1)
        swung = ((times - lifts[now]) / SWING_SECONDS).clip(0, 1)
        gone = 0.85 * smoothstep(0, 1, swung) + 0.15 * swung
        ground = places[before] + (places[now] - places[before]) * gone[:, None]
        yaw = yaws[before] + (yaws[now] - yaws[before]) * gone

        rolled = smoothstep(HEEL_ROLL_SECONDS, 0, times - lifts[now] - SWING_SECONDS)
        pushed = (1 - (lifts[coming] - times) / PUSH_SECONDS).clip(0, 1) ** 2.0 * (coming > now)
        push = TOE_OFF * vigour[coming] * pushed
        pitch = np.interp(swung, SWING[:, 0], SWING[:, 1]) * vigour[now] * rolled + push
        toe_bend = push + np.maximum(pitch - push, 0) * smoothstep(0.4, 0, swung)

        pivot = np.where(pitch[:, None] > 0, BALL, HEEL)
        ankle = pivot + rotated(turn(pitch=pitch), ANKLE - pivot)
        drooping_toes = (TOE_TIP - BALL[2]) * np.sin(np.radians(pitch - toe_bend)).clip(0)
        ankle[:, 1] += np.interp(swung, SWING[:, 0], SWING[:, 2]) + drooping_toes
        ankle = ground + rotated(turn(yaw), ankle * self.scale)
        return Foot(ground, ankle, yaw, pitch, toe_bend, np.sin(np.pi * swung))
