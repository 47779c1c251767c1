"""The story as the text of a scene."""

from collections.abc import Iterable

from kit.vectors import Point

from . import head, story, wings
from .curves import steps
from .surface import HEADER

# Close together while the camera is near.
TIMES = [*steps(0, 31, 63), 32, 34, *steps(37, 91, 10), 94, 95, 95.5, story.PERIOD]
# Seconds for a wing beat. They differ, so that the two drift in and out of step.
BEATS = (0.6, 0.64)


def triple(point: Point) -> str:
    return "[" + ", ".join(f"{round(float(value), 3) + 0.0:g}" for value in point) + "]"


def keys(entries: Iterable[tuple[float, str]]) -> str:
    return "\n".join(["keys = [", *(f"  {{ time = {time:g}, {rest} }}," for time, rest in entries), "]"])


def part(name: str, model: str, parent: str, joint: Point, *rest: str) -> str:
    placed = [f'model = "models/eagle-{model}.obj"', f'parent = "{parent}"', f"position = {triple(joint)}"]
    return mover(name, *placed, *rest)


def mover(name: str, *rest: str) -> str:
    return "\n".join(["[[object]]", f'id = "{name}"', "repeat = true", *rest])


def wing(name: str, side: str, beat: float) -> list[str]:
    sign = 1 if side == "left" else -1
    poses = [(time, pose) for start, end, pose in story.POSES for time in (start, end)]

    def held(roll: float, yaw: float, amount: float) -> str:
        return f"roll = {sign * roll:g}, yaw = {sign * yaw:g}, swing = {amount:g}"

    arm, hand = f"{name}-{side}-arm", f"{name}-{side}-hand"
    shoulder, wrist = ((sign * x, y, z) for x, y, z in (wings.SHOULDER, wings.WRIST))
    return [
        part(
            arm,
            f"{side}-arm",
            name,
            shoulder,
            f"swing = {{ roll = {sign * 33}, period = {beat} }}",
            keys((time, held(pose.arm_roll, pose.arm_yaw, pose.beat)) for time, pose in poses),
        ),
        part(
            hand,
            f"{side}-hand",
            arm,
            wrist,
            f"swing = {{ roll = {sign * 24}, period = {beat}, phase = 0.82 }} # it trails the arm",
            keys((time, held(pose.hand_roll, pose.hand_yaw, pose.beat)) for time, pose in poses),
        ),
    ]


def eagle(index: int) -> list[str]:
    name = f"eagle-{index + 1}"
    way = keys((time, f"position = {triple(story.position(index, time % story.PERIOD))}") for time in TIMES)
    glances = keys((time, f"yaw = {yaw}") for time, yaw in story.GLANCES[index])
    return [
        mover(name, 'model = "models/eagle-body.obj"', "steer = true", "bank = 0.8", way),
        part(f"{name}-head", "head", name, head.JOINT, glances),
        *wing(name, "left", BEATS[index]),
        *wing(name, "right", BEATS[index]),
    ]


def cameras() -> list[str]:
    def view(time: float) -> str:
        hour = f", hour = {story.HOURS[int(time)]}" if time in story.HOURS else ""
        target = story.between(time) - story.position(0, time) - (0, 0.15, 0)
        return f"eye = {triple(target + story.eye(time))}, target = {triple(target)}{hour}"

    views = keys((time, view(time)) for time in TIMES if time <= story.LENGTH)
    return [
        f'[[camera]]\nname = "story"\nparent = "eagle-1"\nfov = 42\n{views}',
        '[[camera]]\nname = "orbit"\nparent = "eagle-1"\norbit = { radius = 2.7, height = 0.9, period = 14 }',
    ]


def text() -> str:
    captions = [
        f'[[caption]]\ncamera = "story"\nfrom = {start}\nto = {end}\ntext = "{words}"'
        for start, end, words in story.CAPTIONS
    ]
    tables = [
        f"{HEADER} from scripts/models/eagles/story.py\n# Two bald eagles, and their story.\nversion = 1",
        *eagle(0),
        *eagle(1),
        *cameras(),
        *captions,
    ]
    return "\n\n".join(tables) + "\n"
