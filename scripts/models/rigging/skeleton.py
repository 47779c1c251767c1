"""Joints, the weights that bind vertices to them, and their animations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from kit.noise import smoothstep
from kit.vectors import Array, Point, Span, vector

# For each joint's name, how much it moves each vertex.
Weights = Mapping[str, Array | float]
# Each joint's parent and its place in the model. Parents come first, and no joint is rotated at rest.
Joints = dict[str, tuple[str | None, Point]]

SIDES = {"left": 1, "right": -1}


def opposite(joint: str) -> str:
    return joint.replace("left", "right") if "left" in joint else joint.replace("right", "left")


class Skeleton:
    def __init__(self, joints: Joints, scale: float = 1) -> None:
        """Each joint whose name has "left" in it gets a twin across x = 0."""
        self.parents = {name: parent for name, (parent, _) in joints.items()}
        self.places = {name: vector(place) * scale for name, (_, place) in joints.items()}
        for name, (parent, _) in joints.items():
            if parent and "left" in name:
                self.parents[opposite(name)] = opposite(parent)
                self.places[opposite(name)] = self.places[name] * (-1, 1, 1)
        self.names = list(self.parents)

    def offset(self, joint: str) -> Array:
        parent = self.parents[joint]
        return self.places[joint] - self.places[parent] if parent else self.places[joint]


@dataclass
class Clip:
    """At each of its times, the root's position and each joint's rotation within its parent."""

    name: str
    times: Array
    root: Array
    rotations: dict[str, Array]


def handed_over(weights: Weights, joint: str, share: Array) -> Weights:
    """Gives `joint` that share of each vertex, and leaves the rest as it was divided."""
    kept = {name: weight * (1 - share) for name, weight in weights.items()}
    return kept | {joint: kept.get(joint, 0) + share}


def chain(first: str, along: Array, links: Sequence[tuple[str, Span]]) -> Weights:
    """Each further joint takes over while the coordinate `along` crosses its span."""
    weights: Weights = {first: 1.0}
    for joint, span in links:
        weights = handed_over(weights, joint, smoothstep(*span, along))
    return weights
