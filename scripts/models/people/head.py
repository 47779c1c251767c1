"""The head and neck: a skull whose front is sculpted into a face, and ears."""

from functools import partial

import numpy as np
from kit.noise import smoothstep
from kit.vectors import Array, vector
from rigging.rotations import stacked
from rigging.sheets import Sheet, superellipse, sweep
from rigging.skeleton import chain

from .canvas import Atlas, Canvas, band, bell
from .cast import Person

# Height, half width, the z of the front and of the back, and how square the section is.
SKULL = np.array(
    [
        (1.47, 0.058, 0.04, -0.075, 2.0),
        (1.505, 0.053, 0.04, -0.07, 2.0),
        (1.521, 0.053, 0.05, -0.068, 2.0),
        (1.53, 0.056, 0.084, -0.068, 1.75),
        (1.545, 0.061, 0.095, -0.068, 1.85),
        (1.57, 0.067, 0.096, -0.07, 2.05),
        (1.6, 0.071, 0.096, -0.08, 2.25),
        (1.625, 0.074, 0.093, -0.09, 2.45),
        (1.645, 0.075, 0.091, -0.097, 2.5),
        (1.67, 0.076, 0.094, -0.101, 2.5),
        (1.7, 0.074, 0.089, -0.099, 2.35),
        (1.72, 0.068, 0.079, -0.091, 2.2),
        (1.738, 0.055, 0.061, -0.075, 2.1),
        (1.752, 0.034, 0.034, -0.051, 2.0),
        (1.76, 0.001, -0.007, -0.009, 2.0),
    ]
)
CROWN = 1.76
# Vertices, and so texels, crowd round the eyes, nose and mouth: millimetres above 1.5 m, degrees from ahead.
LEVELS = (-30, 5, 21, 30, 42, 57, 67, 74, 81, 91, 97, 106, 117, 131, 141, 151, 161, 174, 198, 225, 248, 260)
BEARINGS = (0, 4, 9, 15, 22, 30, 39, 50, 64, 80, 100, 135, 180)
# The height of the hairline, by degrees from ahead.
HAIRLINE = (
    (0, 1.712),
    (32, 1.714),
    (50, 1.69),
    (66, 1.66),
    (76, 1.625),
    (86, 1.66),
    (104, 1.65),
    (125, 1.59),
)
EYE_X, EYE_Y, MOUTH_Y = 0.0315, 1.645, 1.574
# The nose, by height: how far it stands out, and its half width.
NOSE = np.array(
    [
        (1.591, 0, 0.016),
        (1.597, 0.012, 0.016),
        (1.606, 0.023, 0.015),
        (1.617, 0.02, 0.012),
        (1.634, 0.012, 0.009),
        (1.651, 0.004, 0.008),
        (1.668, 0, 0.01),
    ]
)
# Half width, half depth: a thin oval that leans back and stands off the skull.
EAR = [
    (0.071, 1.594, 0.004, 0.001, 0.002),
    (0.075, 1.602, 0.001, 0.004, 0.009),
    (0.079, 1.623, -0.005, 0.006, 0.015),
    (0.082, 1.644, -0.01, 0.006, 0.016),
    (0.079, 1.656, -0.01, 0.001, 0.005),
]


def skull(person: Person, y: Array, bearing: Array) -> Array:
    """The bare form, at heights and at degrees from straight ahead."""
    width, front, back, power = (np.interp(y, SKULL[:, 0], SKULL[:, column]) for column in range(1, 5))
    if person.is_woman:
        width = width * np.interp(y, (1.52, 1.63), (0.9, 1))
    across, ahead = superellipse(np.radians(bearing), np.where(np.abs(bearing) < 90, power, 2))
    return stacked(width * across, y, (front + back) / 2 + (front - back) / 2 * ahead)


def hairline(bearing: Array) -> Array:
    return np.asarray(np.interp(np.abs(bearing), *np.array(HAIRLINE).T))


def jawline(z: Array) -> Array:
    return np.asarray(np.interp(z, (-0.015, 0.005, 0.04, 0.09), (1.6, 1.558, 1.538, 1.524)))


def whiskers(x: Array, y: Array, z: Array) -> Array:
    """Where a beard grows."""
    cheek = np.interp(np.abs(x), (0, 0.02, 0.036, 0.06, 0.073), (1.593, 1.592, 1.585, 1.598, 1.635))
    lips = smoothstep(1.25, 0.85, np.hypot(x / 0.024, (y - MOUTH_Y + 0.003) / 0.0075))
    inside = smoothstep(0.006, -0.006, y - cheek) * smoothstep(-0.03, -0.012, y - jawline(z))
    return inside * smoothstep(-0.002, 0.012, z) * (1 - lips)


def sculpted(person: Person, points: Array) -> Array:
    x, y, z = np.moveaxis(points, -1, 0)
    side, strength = np.abs(x), 0.8 if person.is_woman else 1.0
    nose, nose_width = (np.interp(y, NOSE[:, 0], NOSE[:, column]) for column in (1, 2))
    forward = (
        strength * nose * bell(x, 0, nose_width)
        - 0.008 * strength * bell(side, EYE_X - 0.004, 0.02) * bell(y, EYE_Y, 0.012)
        + 0.004 * strength**4 * bell(side, 0.028, 0.028) * bell(y, 1.663, 0.008)
        + 0.005 * bell(side, 0.045, 0.018) * bell(y, 1.617, 0.016)
        + 0.006
        * bell(x, 0, 0.022)
        * (bell(y, MOUTH_Y + 0.007, 0.007) + 0.8 * bell(y, MOUTH_Y - 0.007, 0.005))
        + 0.004 * bell(x, 0, 0.02) * bell(y, 1.54, 0.01)
    )
    throat = smoothstep(0.004, -0.012, y - jawline(z)) * smoothstep(-0.03, 0, z)
    beard = 0.009 * person.beard**3 * whiskers(x, y, z)
    outward = stacked(x / 0.07, -smoothstep(1.56, 1.53, y), z / 0.09) * beard[..., None]
    return points + outward + stacked(-0.1 * x * throat, 0, forward * smoothstep(0, 0.04, z))


def paint_skin(person: Person, canvas: Canvas) -> None:
    canvas.paint(person.skin, roughness=0.58)
    canvas.shade(0.07 * canvas.noise(0.018) + 0.05 * canvas.noise(0.004))


def paint_eyes(person: Person, canvas: Canvas, face: Array) -> None:
    out, up = np.abs(canvas.x) - EYE_X, canvas.y - EYE_Y
    arch = 1 - (out / 0.0145) ** 2
    upper, lower = 0.0046 * arch + 0.04 * out, -0.0036 * arch + 0.04 * out
    opening = face * smoothstep(-0.0006, 0.0006, np.minimum(upper - up, up - lower))
    canvas.shade(-0.3 * face * bell(out, -0.004, 0.019) * bell(up, 0.001, 0.011))
    canvas.paint((0.43, 0.39, 0.36), opening, 0.25)
    radius = np.hypot(out, up - 0.001)
    canvas.paint(person.iris, opening * smoothstep(0.0066, 0.0054, radius))
    canvas.paint((0.006, 0.006, 0.006), opening * smoothstep(0.003, 0.002, radius))
    lid = face * band(out, (-0.014, 0.016))
    canvas.shade(-lid * (0.85 * bell(up, upper, 0.0014) + 0.3 * bell(up, upper + 0.0042, 0.0012)))
    canvas.shade(-lid * (0.25 * bell(up, lower, 0.001) + 0.25 * person.age * bell(up, lower - 0.006, 0.002)))
    canvas.relief += 0.002 * face * bell(out, 0, 0.013) * bell(up, 0, 0.007)
    thickness = (0.0026 if person.is_woman else 0.004) * (1 - 16 * out.clip(-0.02, 0.03))
    brow = face * bell(up, 0.018 - 11 * (out - 0.006) ** 2, thickness) * band(out, (-0.019, 0.024), 0.005)
    canvas.paint(vector(person.hair) * 0.7, brow * (0.85 + 0.15 * canvas.noise(0.002)))


def paint_mouth(person: Person, canvas: Canvas, face: Array) -> None:
    x, up = canvas.x, canvas.y - MOUTH_Y - 2 * canvas.x**2
    lips = face * smoothstep(1.15, 0.75, np.hypot(x / 0.024, (up + 0.0008) / 0.0078))
    canvas.paint(vector(person.skin) * (0.8, 0.55, 0.6), lips * (0.9 if person.is_woman else 0.6), 0.42)
    parting = face * bell(up, 0, 0.0012) * band(x, (-0.024, 0.024), 0.004)
    canvas.shade(-0.7 * parting - 0.2 * lips * (up > 0))
    canvas.relief += 0.001 * (lips - parting)
    canvas.shade(-0.75 * face * bell(np.abs(x), 0.009, 0.005) * bell(canvas.y, 1.5965, 0.0026))


def paint_lines(person: Person, canvas: Canvas, face: Array) -> None:
    side, y = np.abs(canvas.x), canvas.y
    smile = bell(side, np.interp(y, (1.565, 1.59, 1.61), (0.034, 0.029, 0.017)), 0.003) * bell(y, 1.593, 0.02)
    forehead = np.sin((y + 2 * side**2) * 620).clip(0) * band(y, (1.675, 1.705), 0.006) * bell(side, 0, 0.05)
    lines = face * ((0.35 + 0.65 * person.age) * smile + 0.4 * person.age * forehead)
    canvas.shade(-0.25 * lines)
    canvas.relief -= 0.001 * lines


def paint_head(person: Person, canvas: Canvas) -> None:
    x, y, z = canvas.x, canvas.y, canvas.z
    face = smoothstep(0.02, 0.05, z)
    paint_skin(person, canvas)
    flush = bell(np.abs(x), 0.046, 0.022) * bell(y, 1.612, 0.02) + bell(x, 0, 0.014) * bell(y, 1.608, 0.014)
    canvas.paint(vector(person.skin) * (1, 0.68, 0.68), 0.55 * face * flush)
    canvas.shade(-0.25 * smoothstep(0.004, -0.014, y - jawline(z)))
    for painter in (paint_lines, paint_eyes, paint_mouth):
        painter(person, canvas, face)
    strands = canvas.noise((0.002, 0.009, 0.002))
    beard = person.beard * smoothstep(0.15, 0.9, whiskers(x, y, z) * (1 + 0.4 * strands))
    scalp = smoothstep(-0.007, 0.002, y + 0.004 * strands - hairline(np.degrees(np.arctan2(x, z))))
    hair = np.maximum(beard, scalp)
    canvas.paint(person.hair, hair, 0.8)
    canvas.shade(hair * (0.45 * strands + 0.25 * canvas.noise(0.012)))
    canvas.relief += 0.0007 * hair * strands


def paint_ear(person: Person, canvas: Canvas) -> None:
    canvas.paint(vector(person.skin) * (0.97, 0.82, 0.8), roughness=0.55)
    hollow = bell(canvas.y, 1.624, 0.017) * bell(canvas.z, -0.002, 0.009)
    canvas.shade(-0.55 * hollow)
    canvas.relief -= 0.005 * hollow


def build(person: Person, atlas: Atlas) -> list[Sheet]:
    bearings = np.array([*(-bearing for bearing in BEARINGS[:0:-1]), *BEARINGS], dtype=np.float64)
    bearing, y = np.meshgrid(bearings, 1.5 + np.array(LEVELS) / 1000)
    points = sculpted(person, skull(person, y, bearing))
    weights = chain("neck", y - jawline(points[..., 2]), [("head", (-0.04, -0.005))])
    ear = atlas.sheet("ear", sweep(EAR, 6), {"head": 1}, partial(paint_ear, person))
    return [atlas.sheet("head", points, weights, partial(paint_head, person)), ear, ear.mirrored()]
