"""Each eagle's animation: its beats, glides and glances through the whole of the story's loop."""

from collections.abc import Sequence

import numpy as np
from kit.noise import smoothstep
from kit.vectors import Array
from rigging.rotations import stacked, turn
from rigging.sheets import resampled
from rigging.skeleton import SIDES, Clip

from . import story

NAMES = ("Leader", "Follower")
# Seconds for a wing beat. They differ, so that the two drift in and out of step.
BEATS = (0.6, 0.64)
KEYS_PER_BEAT = 12
# One key in so many is kept in a glide: during the story, and after it.
GLIDE_GAPS = (3, 12)
POSES = [(time, *pose) for start, end, pose in story.POSES for time in (start, end)]


def eased(rows: Sequence[Sequence[float]], times: Array) -> Array:
    """A table's columns after the first, which is the time, easing from each row to the next."""
    table = np.array(rows, dtype=np.float64)
    at = np.interp(times, table[:, 0], np.arange(len(table)))
    return resampled(table[:, 1:], np.floor(at) + smoothstep(0, 1, at % 1)).T


def key_times(beat: float) -> Array:
    times = np.linspace(0, story.PERIOD, round(story.PERIOD / beat) * KEYS_PER_BEAT + 1)
    gaps = np.where(times < story.LENGTH, *GLIDE_GAPS)
    return np.asarray(times[(eased(POSES, times)[-1] > 0.01) | (np.arange(len(times)) % gaps == 0)])


def gusts(times: Array, phase: float) -> Array:
    """From about -1 to 1."""
    waves = ((23, 0.6), (59, 0.35), (131, 0.2))
    return np.asarray(
        sum(size * np.sin(2 * np.pi * n * times / story.PERIOD + phase * n) for n, size in waves)
    )


def wing(side: str, pose: Array, stroke: Array, gust: Array) -> dict[str, Array]:
    """`stroke` is 0 at the top of a beat and pi at the bottom. Each joint trails the one before it."""
    arm_roll, hand_roll, fold, _, beat = pose
    # The wing is spread and pressed upwards on its way down, and half folded on its way up.
    load = beat * np.sin(stroke) + 0.25 * gust
    fold = fold + 0.6 * beat * ((1 - np.sin(stroke - 0.2)) / 2) ** 2
    angles = {
        "shoulder": (-1 + 23 * fold - 6 * load, 7 * load, arm_roll + 33 * beat * np.cos(stroke) + 2.5 * gust),
        "elbow": (-32 * fold, 2 * load, -3 + 11 * beat * np.cos(stroke - 0.9)),
        "wrist": (32 * fold, 7 * load, hand_roll + 24 * beat * np.cos(stroke - 1.25) + 2 * gust),
        "fan": (40 * fold, 0 * load, 0 * load),
        "tips": (0 * load, 0 * load, 13 * (1 - fold) + 22 * load),
    }
    sign = SIDES[side]
    return {
        f"{side}-{joint}": turn(sign * yaw, pitch, sign * roll)
        for joint, (yaw, pitch, roll) in angles.items()
    }


def clip(eagle: int) -> Clip:
    times = key_times(BEATS[eagle])
    pose, (glance,) = eased(POSES, times), eased(story.GLANCES[eagle], times)
    fan, beat = pose[-2:]
    phase = 2 * np.pi * times / BEATS[eagle]
    # The downstroke takes longer than the recovery.
    stroke = phase + 0.2 * np.cos(phase)
    pitch = -beat * (4 + 2 * np.sin(stroke - 0.6))
    rotations = {
        "body": turn(pitch=pitch),
        # The head stays level while the body heaves.
        "head": turn(glance + 5 * gusts(times, eagle + 0.5), 7 - pitch - 4 * beat * np.cos(stroke)),
        "tail": turn(0, -6 * fan + 5 * beat * np.sin(stroke), 8 * gusts(times, eagle + 0.3)),
    }
    for side, sign in SIDES.items():
        rotations[f"{side}-tail"] = turn(sign * (12 - 36 * fan))
        rotations |= wing(side, pose, stroke, gusts(times, eagle + 0.02 * sign))
    return Clip(NAMES[eagle], times, stacked(0, -0.022 * beat * np.cos(stroke), 0), rotations)
