"""Lists of instances, as scenes read them."""

from collections.abc import Iterable
from typing import NamedTuple


class Place(NamedTuple):
    x: float
    y: float
    z: float
    yaw: float = 0
    scale: float = 1


def csv_text(places: Iterable[Place]) -> str:
    rows = [",".join(f"{value:.2f}" for value in place) for place in places]
    return "\n".join([",".join(Place._fields), *rows, ""])
