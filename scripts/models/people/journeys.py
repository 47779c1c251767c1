"""A passenger's whole round of the tram's timetable, as one animation: boarding, riding, leaving, returning.

Places are in the station's coordinates. The scene carries those along with the tram, so that at the halt the
platform lies towards +Z.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from kit.noise import smoothstep
from rigging.skeleton import SIDES, Clip, Skeleton

from .cast import Person
from .clips import CALM, at_ease
from .footsteps import Footsteps, Spot
from .posing import Poser

TIMETABLE_SECONDS = 88
SITTING_SECONDS = 1.4
# While the scene hides them, they pass from one waiting room to the other.
UNSEEN = 60
DOOR_X, ROOM_Z, AISLE_STEP = 4.0, 6.6, 0.56
# Frames from one key to the next, on the move.
WALKING = 4


class Journey(NamedTuple):
    waits_at: Spot
    facing: float
    stands_at: Spot  # In front of the seat.
    boards: float
    rises: float
    returns: float


JOURNEYS = {
    "teacher": Journey((-3.9, -2.2), -50, (-2.06, -0.62), boards=1.2, rises=44.6, returns=67),
    "skipper": Journey((-2.9, -2.8), -35, (-3.06, 0.62), boards=3.0, rises=43.6, returns=72),
    "mechanic": Journey((3.8, -2.4), -20, (3.06, -0.62), boards=2.0, rises=42.4, returns=77),
}


def build(person: Person, skeleton: Skeleton) -> Clip:
    journey = JOURNEYS[person.name]
    seat_x, end = journey.stands_at[0], float(np.sign(journey.stands_at[0]))
    door, aisle = end * DOOR_X, (seat_x + end * 0.1, 0)
    feet = Footsteps(person.scale, journey.waits_at, journey.facing)
    way_in = [(door, -1.6), (door, 0), aisle, journey.stands_at]
    sits = feet.walk(journey.boards, way_in, end * 90, AISLE_STEP) - 0.2
    leaves = journey.rises + SITTING_SECONDS - 0.2
    gone = feet.walk(leaves, [aisle, (door, 0), (door, 2.2), (end * 0.6, 2.8), (0, 5), (0, ROOM_Z)], 0)
    for side in SIDES:
        feet.step(side, UNSEEN, (0, -ROOM_Z), 0)
    back = feet.walk(journey.returns, [(0, -4.6), (end * 2.6, -4.5), journey.waits_at], journey.facing)

    act = at_ease(person, feet, TIMETABLE_SECONDS)
    times = act.times
    seated = smoothstep(0, SITTING_SECONDS, times - sits) - smoothstep(
        0, SITTING_SECONDS, times - journey.rises
    )
    frames = np.arange(len(times))
    is_key = frames % CALM == 0
    for start, stop in (
        (journey.boards, sits + SITTING_SECONDS),
        (journey.rises, gone),
        (journey.returns, back),
    ):
        is_key |= (frames % WALKING == 0) & (times > start - 0.4) & (times < stop + 0.2)
    return Poser(skeleton, replace(act, seated=seated)).clip("Journey", frames[is_key])
