"""Rotation matrices. Each function works on whole arrays of them, such as one for each frame."""

import numpy as np
from kit.vectors import Array

Scalars = Array | float


def normalized(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12))


def stacked(x: Scalars, y: Scalars, z: Scalars) -> Array:
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1).astype(np.float64)


def about(axis: int, degrees: Scalars) -> Array:
    angle = np.radians(degrees)
    matrix = np.zeros((*np.shape(angle), 3, 3))
    a, b = (axis + 1) % 3, (axis + 2) % 3
    matrix[..., axis, axis] = 1
    matrix[..., a, a] = matrix[..., b, b] = np.cos(angle)
    matrix[..., b, a], matrix[..., a, b] = np.sin(angle), -np.sin(angle)
    return matrix


def turn(yaw: Scalars = 0, pitch: Scalars = 0, roll: Scalars = 0) -> Array:
    """Degrees, as in a scene. Facing +Z, they turn it left, tip it forward and raise its left side."""
    return about(1, yaw) @ about(0, pitch) @ about(2, roll)


def inverse(rotation: Array) -> Array:
    return np.swapaxes(rotation, -1, -2)


def rotated(rotation: Array, vectors: Array) -> Array:
    return np.asarray((rotation @ vectors[..., None])[..., 0])


def basis(along: Array, hinge: Array) -> Array:
    """Axes for a bone that points `along`, and bends about `hinge`."""
    along = normalized(along)
    third = normalized(np.cross(hinge, along))
    return np.stack([np.cross(along, third), along, third], axis=-1)


def quaternions(rotations: Array) -> Array:
    """The x, y, z and w of rotations, by Shepperd's method, each on the same side as the one before."""
    m, trace = rotations, np.trace(rotations, axis1=1, axis2=2)
    products = np.empty((len(m), 4, 4))
    products[:, :3, :3] = m + inverse(m) + (1 - trace)[:, None, None] * np.eye(3)
    products[:, 3, :3] = products[:, :3, 3] = (m - inverse(m))[:, [2, 0, 1], [1, 2, 0]]
    products[:, 3, 3] = 1 + trace
    largest = np.argmax(np.diagonal(products, axis1=1, axis2=2), axis=1)
    result = normalized(products[np.arange(len(m)), largest])
    agreement = np.concatenate([result[:1, 3], np.sum(result[1:] * result[:-1], axis=1)])
    return np.asarray(result * np.cumprod(np.where(agreement < 0, -1, 1))[:, None])
