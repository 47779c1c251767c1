"""Poses the whole skeleton, in every frame at once, from its footsteps and from what it is doing."""

from dataclasses import dataclass, field

import numpy as np
from kit.noise import smoothstep
from kit.vectors import RIGHT, Array, Point, vector
from numpy.typing import NDArray
from rigging.rotations import Scalars, basis, inverse, normalized, rotated, stacked, turn
from rigging.skeleton import SIDES, Clip, Skeleton

from .footsteps import STEP_LENGTH, STEP_SECONDS, Foot, Footsteps

FRAME_RATE = 60
# The share of its length to which a leg straightens.
LEG_REACH = 0.999
# A knee gives as it takes the weight: by these metres, most at these seconds before mid-swing.
KNEE_GIVE, GIVE_LEAD = 0.007, 0.16
# A seated pelvis is this far behind the heels and above the floor, in metres.
SEAT_BEHIND, SEATED_HEIGHT = 0.44, 0.585
# At full stride, in degrees and metres.
HIP_TWIST, HIP_DROP, HIP_SWAY, SHOULDER_TWIST, ARM_SWING = 6.0, 3.5, 0.024, 4.5, 19.0


@dataclass
class Reach:
    """A wrist's place from the pelvis, how far it has gone there, and the hand's degrees down and in."""

    place: Point
    share: Scalars = 1
    pronation: Scalars = 0
    flexion: Scalars = 0


@dataclass
class Act:
    """Each value is one number, or one for each of the `times`. Angles are in degrees."""

    times: Array
    footsteps: Footsteps
    seated: Scalars = 0
    breath: Scalars = 0  # From -1 to 1.
    weight: Scalars = 0  # From -1 on the right foot to 1 on the left.
    lean: Scalars = 0
    twist: Scalars = 0
    glance: Scalars = 0
    nod: Scalars = 0
    pocket: Point | None = None  # For the left wrist, from the pelvis.
    reaches: dict[str, Reach] = field(default_factory=dict)


def smoothed(values: Array, seconds: float) -> Array:
    """A moving average over frames."""
    half = round(seconds * FRAME_RATE) // 2
    padded = np.concatenate([values[[0] * half], values, values[[-1] * half]])
    return np.asarray(np.lib.stride_tricks.sliding_window_view(padded, 2 * half + 1, axis=0).mean(axis=-1))


class Poser:
    def __init__(self, skeleton: Skeleton, act: Act) -> None:
        self.skeleton, self.act, self.scale = skeleton, act, act.footsteps.scale
        self.feet = {side: act.footsteps.foot(side, act.times) for side in SIDES}
        left, right = self.feet.values()
        # Averaged over one step, the point between the feet moves at an even speed.
        self.centre = smoothed((left.ground + right.ground) / 2, STEP_SECONDS)
        self.facing = turn(smoothed((left.yaw + right.yaw) / 2, STEP_SECONDS))
        apart = rotated(inverse(self.facing), left.ground - right.ground)[:, 2]
        # From -1 to 1: how far the left foot leads, and how much it bears the weight.
        self.lead = smoothed(apart / (STEP_LENGTH * self.scale), 0.25).clip(-1, 1)
        self.bearing = smoothed(right.airborne - left.airborne, 0.3)
        self.pace = smoothed(np.abs(self.lead), STEP_SECONDS) * 1.6
        self.seated = np.broadcast_to(act.seated, act.times.shape)
        self.weight = act.weight * (1 - self.seated) * (1 - self.pace).clip(0)
        # In the model's space.
        self.turns: dict[str, Array] = {}
        self.pose_trunk()
        self.root = self.pelvis_place()
        for side in SIDES:
            self.pose_leg(side, self.feet[side])
            self.pose_arm(side)

    def place(self, joint: str) -> Array:
        parent = self.skeleton.parents[joint]
        if parent is None:
            return self.root
        return self.place(parent) + rotated(self.turns[parent], self.skeleton.offset(joint))

    def length(self, joint: str) -> float:
        return float(np.linalg.norm(self.skeleton.offset(joint)))

    def pose_trunk(self) -> None:
        act, lead, seated = self.act, self.lead, self.seated
        # To sit down or get up, the shoulders must come over the feet.
        lean = act.lean + 3 * self.pace + 36 * np.sin(np.pi * seated) ** 2
        tilt = HIP_DROP * self.bearing + 3.5 * self.weight
        shoulders = SHOULDER_TWIST * lead + act.twist
        for joint, angles in {
            "pelvis": (-HIP_TWIST * lead + 0.3 * act.twist, 0.6 * lean - 14 * seated, tilt),
            "spine": (0.5 * act.twist, lean - 4 * seated + 0.5 * act.breath, 0.1 * tilt),
            "chest": (shoulders, 1.1 * lean + 2 + 3 * seated - 1.1 * act.breath, -0.45 * tilt),
            "neck": (0.4 * (shoulders + act.glance), 0.7 * lean + 7 + 0.4 * act.nod, -0.2 * tilt),
            "head": (act.glance, 0.4 * lean + 1 + act.nod, 0.15 * tilt),
        }.items():
            self.turns[joint] = self.facing @ turn(*angles)

    def pelvis_place(self) -> Array:
        """As high as the legs allow, which gives a walk its rise and fall."""
        aside = HIP_SWAY * self.bearing + 0.04 * self.weight
        behind = SEAT_BEHIND * self.seated**0.9 + 0.003 * self.act.lean - 0.025 - 0.015 * self.pace
        place = self.centre + rotated(self.facing, stacked(aside, 0, -behind))
        heights = []
        for side, foot in self.feet.items():
            leg = LEG_REACH * (self.length(f"{side}-shin") + self.length(f"{side}-foot"))
            gap = foot.ankle - place - rotated(self.turns["pelvis"], self.skeleton.offset(f"{side}-thigh"))
            heights.append(gap[:, 1] + np.sqrt((leg**2 - gap[:, 0] ** 2 - gap[:, 2] ** 2).clip(0)))
        highest = np.minimum(*heights)
        airborne = np.maximum(*(foot.airborne for foot in self.feet.values()))
        give = KNEE_GIVE * np.interp(self.act.times + GIVE_LEAD, self.act.times, airborne)
        standing = np.minimum(smoothed(highest, 0.15), highest) - give
        place[:, 1] = standing + (SEATED_HEIGHT - standing) * self.seated**1.3
        return place

    def bend(self, joints: tuple[str, str, str], target: Array, hinge: Array, way: int) -> None:
        """Two-bone inverse kinematics. The middle joint juts forward if `way` is 1, and back if it is -1."""
        upper, lower, end = joints
        start, a, b = self.place(upper), self.length(lower), self.length(end)
        along = normalized(target - start)
        distance = np.minimum(np.linalg.norm(target - start, axis=1, keepdims=True), (a + b) * 0.9995)
        foot = (a**2 - b**2 + distance**2) / (2 * distance)
        jut = way * normalized(np.cross(along, hinge))
        middle = along * foot + jut * np.sqrt((a**2 - foot**2).clip(0))
        axis = way * np.cross(jut, along)
        for joint, child, direction in ((upper, lower, middle), (lower, end, along * distance - middle)):
            self.turns[joint] = basis(direction, axis) @ inverse(basis(self.skeleton.offset(child), RIGHT))

    def pose_leg(self, side: str, foot: Foot) -> None:
        hinge = rotated(turn(foot.yaw), RIGHT) + rotated(self.facing, RIGHT)
        self.bend((f"{side}-thigh", f"{side}-shin", f"{side}-foot"), foot.ankle, hinge, 1)
        self.turns[f"{side}-foot"] = turn(foot.yaw, foot.pitch)
        self.turns[f"{side}-toes"] = turn(foot.yaw, foot.pitch - foot.toe_bend)

    def resting_place(self, sign: int) -> Reach:
        """On the lap of one who sits, or in a pocket."""
        lap = vector((sign * 0.125, 0.085, 0.19 + 0.015 * sign))
        if self.act.pocket is None:
            return Reach(lap, self.seated, 75)
        pocket = vector(self.act.pocket) * (sign, 1, 1)
        still = smoothstep(0.5, 0.05, smoothed(self.pace, 1))
        place = pocket + (lap - pocket) * self.seated[:, None]
        return Reach(place, np.maximum(still, self.seated), 20 + 55 * self.seated, 40 * (1 - self.seated))

    def pose_arm(self, side: str) -> None:
        sign, (arm, forearm, hand) = SIDES[side], (f"{side}-{part}" for part in ("arm", "forearm", "hand"))
        # It swings against its own leg, and bends as it comes forward.
        swing = -sign * self.lead
        length = (self.length(forearm) + self.length(hand)) * (0.985 - 0.03 * swing.clip(0) + 0.004 * swing)
        hanging = turn(pitch=-4 - ARM_SWING * swing, roll=sign * (10 + 0.5 * self.act.breath - 2 * swing))
        target = self.place(arm) + rotated(self.facing @ hanging, stacked(0, -length, 0))
        reach = self.act.reaches.get(side) or self.resting_place(sign)
        share = np.broadcast_to(reach.share, swing.shape)
        held = self.root + rotated(self.facing, vector(reach.place))
        hinge = rotated(self.facing @ turn(-sign * (12 + 14 * share)), RIGHT)
        self.bend((arm, forearm, hand), target + (held - target) * share[:, None], hinge, -1)
        rest = basis(self.skeleton.offset(hand), RIGHT)
        twist = rest @ turn(sign * (reach.pronation - 12) * share + sign * 12) @ inverse(rest)
        twist = twist @ turn(roll=-sign * reach.flexion * share)
        self.turns[hand] = self.turns[forearm] @ twist

    def clip(self, name: str, frames: NDArray[np.int64], drift: float = 0) -> Clip:
        """Keys at those frames, less a forward speed of `drift`, so that a walk stays on the spot."""
        rotations = {}
        for joint, parent in self.skeleton.parents.items():
            own = self.turns[joint][frames]
            rotations[joint] = inverse(self.turns[parent][frames]) @ own if parent else own
        times = self.act.times[frames] - self.act.times[frames[0]]
        root = self.root[frames]
        if drift:
            root = root - stacked(0, 0, self.centre[frames[0], 2] + drift * times)
        return Clip(name, times, root, rotations)
