"""The animations that loop on the spot."""

from dataclasses import replace

import numpy as np
from kit.noise import smoothstep
from kit.vectors import Array, vector
from rigging.rotations import stacked
from rigging.skeleton import SIDES, Clip, Skeleton

from .cast import Person
from .footsteps import STEP_LENGTH, STEP_SECONDS, SWING_SECONDS, Footsteps
from .posing import FRAME_RATE, Act, Poser, Reach

IDLE_SECONDS, BREATH_SECONDS, HAUL_SECONDS = 16, 4, 2.4
# Frames from one key to the next.
BRISK, CALM = 2, 24
POCKET = (0.15, 0.025, 0.075)
# The wrists of one who hauls move along this line, in metres from the pelvis. The scene lays a rope on it.
HAUL_FAR, HAUL_NEAR = np.array([(0, -0.02, 0.46), (0, 0.12, 0.24)])


def frame_times(seconds: float) -> Array:
    return np.arange(round(seconds * FRAME_RATE) + 1) / FRAME_RATE


def stride(person: Person) -> float:
    """Metres for each loop of `Walk`."""
    return 2 * STEP_LENGTH * person.scale


def at_ease(person: Person, footsteps: Footsteps, seconds: float) -> Act:
    """Breathes, shifts from foot to foot and looks about, in a loop of that length."""
    times, rng = frame_times(seconds), np.random.default_rng(person.seed)

    def wave(period: float) -> Array:
        return np.sin(2 * np.pi * (times * round(seconds / period) / seconds + rng.random()))

    return Act(
        times,
        footsteps,
        breath=wave(BREATH_SECONDS),
        weight=np.tanh(2.5 * wave(16)) * 0.9 + 0.1 * wave(5),
        twist=3 * wave(16),
        glance=15 * np.tanh(4 * wave(16)) + 11 * np.tanh(4 * wave(8)),
        nod=2 + 3 * wave(8),
        pocket=vector(POCKET) * (person.girth, 1, person.girth) * person.scale
        if person.has_cold_hands
        else None,
    )


def looped(name: str, skeleton: Skeleton, act: Act, gap: int) -> Clip:
    return Poser(skeleton, act).clip(name, np.arange(0, len(act.times), gap))


def walk(person: Person, skeleton: Skeleton) -> Clip:
    """It begins as one foot passes the other with its toe at the ground, which is how a walker stands."""
    footsteps, step = Footsteps(person.scale), stride(person) / 2
    for index in range(12):
        footsteps.step(list(SIDES)[index % 2], index * STEP_SECONDS, (0, (index + 1) * step), 0)
    first = round((4 * STEP_SECONDS + SWING_SECONDS / 2) * FRAME_RATE)
    frames = first + np.arange(0, round(2 * STEP_SECONDS * FRAME_RATE) + 1, BRISK)
    act = Act(frame_times(12 * STEP_SECONDS), footsteps, nod=3)
    return Poser(skeleton, act).clip("Walk", frames, step / STEP_SECONDS)


def haul(person: Person, skeleton: Skeleton) -> Clip:
    """Draws in a line, hand over hand."""
    times = frame_times(HAUL_SECONDS)
    angle, reaches = 2 * np.pi * times / HAUL_SECONDS, {}
    for side, sign in SIDES.items():
        drawn = (1 - sign * np.cos(angle)) / 2
        free = smoothstep(0, 1, -sign * np.sin(angle))
        place = HAUL_FAR + (HAUL_NEAR - HAUL_FAR) * drawn[:, None]
        reaches[side] = Reach(place + stacked(sign * (0.045 + 0.08 * free), 0.04 * free, 0), pronation=20)
    footsteps = Footsteps(person.scale)
    footsteps.step("left", -10, (0, 0.16), 0, 1.8)
    footsteps.step("right", -10, (0, -0.16), 0, 1.8)
    act = Act(times, footsteps, lean=19 + 2 * np.cos(2 * angle), twist=-11 * np.cos(angle), nod=18)
    return looped("Haul", skeleton, replace(act, reaches=reaches), 3 * BRISK)


def build(person: Person, skeleton: Skeleton) -> list[Clip]:
    idle = at_ease(person, Footsteps(person.scale), IDLE_SECONDS)
    # One who sits has the origin under the middle of the seat.
    seated = replace(idle, footsteps=Footsteps(person.scale, (0, 0.36)), seated=1)
    clips = [
        walk(person, skeleton),
        looped("Idle", skeleton, idle, CALM),
        looped("Sit", skeleton, seated, CALM),
    ]
    if person.coat == "uniform":
        controls = {"left": Reach((0.16, 0.04, 0.24), 1, 80), "right": Reach((-0.27, 0.12, 0.13), 1, 80)}
        driving = replace(idle, weight=0.3 * idle.weight, glance=0.4 * idle.glance, lean=3, reaches=controls)
        clips.append(looped("Drive", skeleton, driving, CALM))
    if person.coat == "bib":
        clips.append(haul(person, skeleton))
    return clips
