"""How coats, trousers and boots are cut, sewn, creased and worn."""

import numpy as np
from kit.materials import Colour
from kit.noise import smoothstep
from kit.vectors import Array, vector

from .canvas import Canvas, band, bell
from .cast import Person

HEMS = {"parka": 0.72, "quilted": 0.84, "oilskin": 0.76, "bib": 0.8, "uniform": 0.8}
ROUGHNESS = {"parka": 0.8, "quilted": 0.55, "oilskin": 0.42, "bib": 1.0, "uniform": 0.92}
OILSKIN_ROUGHNESS = ROUGHNESS["oilskin"]
MUD: Colour = (0.085, 0.068, 0.048)
BLACK: Colour = (0.014, 0.014, 0.015)
BRASS: Colour = (0.5, 0.35, 0.1)
BAFFLE = 0.075  # Metres between a quilted jacket's seams.
ELBOW, KNEE = 1.135, 0.5


def weave(canvas: Canvas, colour: Colour, roughness: float) -> None:
    canvas.paint(colour, roughness=roughness)
    canvas.shade(0.34 * canvas.noise(0.11) + 0.16 * canvas.noise(0.025))


def soil(canvas: Canvas, amount: Array) -> None:
    stains = smoothstep(-0.4, 0.9, canvas.noise((0.05, 0.09, 0.05)) + 0.5 * canvas.noise(0.016))
    canvas.paint(MUD, (amount * stains).clip(0, 1), 0.85)


def coat_cloth(person: Person, canvas: Canvas) -> None:
    weave(canvas, person.coat_colour, ROUGHNESS[person.coat])
    if person.coat == "quilted":
        puff = np.abs(np.sin(np.pi * canvas.y / BAFFLE)) ** 0.6
        canvas.relief += puff * 0.009 + (1 - puff) * 0.003 * canvas.noise((0.01, 0.05, 0.01))
        canvas.shade(0.5 * puff - 0.38)
    if person.coat == "bib":
        canvas.shade(0.25 * canvas.noise((0.006, 0.012, 0.006)))
    if person.coat == "oilskin":
        soil(canvas, 0.25 + 0.5 * smoothstep(1.15, 0.8, canvas.y))


def pockets(person: Person, canvas: Canvas, front: Array) -> None:
    side, y, top = np.abs(canvas.x), canvas.y, HEMS[person.coat] + 0.22
    if person.coat == "quilted":
        canvas.paint(BLACK, front * bell(side, 0.115 - 0.2 * (y - 1), 0.004) * band(y, (0.93, 1.07)))
        return
    for (inner, outer), height, depth in (((0.06, 0.175), top, 0.16), ((0.055, 0.145), 1.33, 0.11)):
        if depth > 0.15 or person.coat != "oilskin":
            across = front * band(side, (inner, outer), 0.003)
            canvas.patch(across * band(y, (height - depth, height), 0.004))
            canvas.patch(across * band(y, (height - 0.04, height + 0.005), 0.004))
            canvas.shade(-0.35 * across * bell(y, height - 0.047, 0.006))


def fastening(person: Person, canvas: Canvas, front: Array) -> None:
    if person.coat == "quilted":
        canvas.paint(BLACK, front * band(canvas.x, (-0.005, 0.005)), 0.4)
        return
    canvas.patch(front * band(canvas.x, (-0.022, 0.022), 0.003))
    canvas.shade(-0.4 * front * bell(canvas.x, -0.026, 0.005))
    studs = front * smoothstep(0.011, 0.006, np.hypot(canvas.x, canvas.y % 0.11 - 0.055))
    canvas.paint(BRASS if person.coat == "uniform" else BLACK, studs, 0.35)


def bib(person: Person, canvas: Canvas) -> None:
    """Oilskin trousers that come up to the chest, on braces."""
    side, y = np.abs(canvas.x), canvas.y
    top = np.where(canvas.z > 0, 1.31, 1.2) - np.where(canvas.z > 0, 0.22, 0.11) * smoothstep(0.1, 0.17, side)
    oilskin = smoothstep(0.003, -0.003, y - top)
    braces = band(side - np.where(canvas.z > 0, 0.085, 0.03 + 0.22 * (y - 1.2)), (0, 0.032)) * (y < 1.495)
    canvas.paint(BLACK, braces, 0.7)
    canvas.paint(person.trousers, oilskin, OILSKIN_ROUGHNESS)
    canvas.patch(np.maximum(oilskin, braces))
    canvas.seam(y - top + 0.016, oilskin)
    soil(canvas, 0.5 * oilskin)


def paint_coat(person: Person, canvas: Canvas) -> None:
    side, y, front = np.abs(canvas.x), canvas.y, smoothstep(0, 0.02, canvas.z)
    coat_cloth(person, canvas)
    # It hangs from the chest, is dragged towards the armpits, and gathers at the waist.
    canvas.crumple(0.014 * smoothstep(1.35, 0.9, y), (0.055, 0.35, 0.055))
    canvas.crumple(
        0.012 * bell(y, 1.2, 0.17) * smoothstep(0.03, 0.15, side), (0.14, 0.045, 0.14), -1.1 * side
    )
    canvas.crumple(0.007 * bell(y, 1.03, 0.08), (0.13, 0.03, 0.13))
    if person.coat == "bib":
        bib(person, canvas)
        return
    for distance in (y - HEMS[person.coat] - 0.025, y - 1.385, y - 1.495, canvas.z):
        canvas.seam(distance)
    if person.coat == "parka":
        canvas.crumple(0.004 * bell(y, 1.07, 0.05), (0.014, 0.1, 0.014))
        canvas.seam(np.abs(y - 1.07) - 0.01)
        canvas.shade(-0.4 * smoothstep(1.382, 1.388, y))
    pockets(person, canvas, front)
    fastening(person, canvas, front)


def paint_sleeve(person: Person, canvas: Canvas) -> None:
    y = canvas.y
    coat_cloth(person, canvas)
    slack = 0.004 + 0.008 * bell(y, ELBOW, 0.08) + 0.006 * bell(y, 0.96, 0.05)
    canvas.crumple(slack, (0.09, 0.03, 0.09), 0.5 * canvas.z)
    canvas.crumple(0.004 * bell(y, 1.3, 0.1), (0.06, 0.07, 0.06), -canvas.z)
    canvas.seam(y - 0.925)
    canvas.seam((np.abs(canvas.around) - 0.9) * 0.17)
    if person.coat == "parka":
        canvas.shade(-0.4 * smoothstep(1.382, 1.388, y))
    canvas.shade(-0.3 * smoothstep(0.925, 0.915, y))


def paint_hood(person: Person, canvas: Canvas) -> None:
    weave(canvas, person.coat_colour, ROUGHNESS[person.coat])
    canvas.crumple(0.007, (0.08, 0.03, 0.04), 0.6 * np.abs(canvas.x))
    canvas.seam(canvas.x)
    if person.coat == "parka":
        canvas.colour *= 0.6


def paint_fur(canvas: Canvas) -> None:
    tufts, hairs = canvas.noise(0.016), canvas.noise((0.004, 0.012, 0.006))
    canvas.paint((0.13, 0.09, 0.055), roughness=1)
    canvas.paint((0.34, 0.28, 0.21), smoothstep(-0.4, 0.9, 0.6 * tufts + hairs))
    canvas.folds += 0.008 * tufts
    canvas.relief += 0.002 * hairs


def paint_leg(person: Person, canvas: Canvas, hem: float) -> None:
    y, is_oilskin = canvas.y, person.coat == "bib"
    weave(canvas, person.trousers, OILSKIN_ROUGHNESS if is_oilskin else 0.9)
    canvas.crumple(0.01, (0.05, 0.3, 0.05), canvas.z)
    slack = 0.007 * bell(y, KNEE, 0.09) + 0.009 * bell(y, hem + 0.06, 0.08) + 0.003 * bell(y, 0.8, 0.08)
    canvas.crumple(slack, (0.1, 0.032, 0.1), 0.6 * np.abs(canvas.x - 0.1))
    canvas.seam((np.abs(canvas.around) - 0.5) * 0.25)
    canvas.seam(y - hem - 0.025)
    if not is_oilskin:
        canvas.shade(0.5 * bell(canvas.around, 0, 0.3) * bell(y, 0.6, 0.17))
    soil(canvas, (0.45 if is_oilskin else 0.05) + 0.5 * smoothstep(0.55, 0.15, y))


def paint_boot(person: Person, canvas: Canvas) -> None:
    y, trim = canvas.y, vector((0.2, 0.14, 0.07))
    if person.has_rubber_boots:
        weave(canvas, (0.05, 0.025, 0.014), 0.4)
        canvas.paint(trim, band(y, (0.014, 0.032)) + band(y, (0.372, 0.4)))
    else:
        weave(canvas, BLACK if person.coat == "uniform" else (0.04, 0.024, 0.014), 0.6)
        laces = band(canvas.x, (0.085, 0.125)) * band(canvas.z, (0.02, 0.12)) * smoothstep(0.05, 0.06, y)
        canvas.shade(laces * 0.7 * np.sin(canvas.z * 330))
    canvas.paint(BLACK, smoothstep(0.016, 0.012, y), 0.8)
    canvas.crumple(0.003 * bell(y, 0.14, 0.06), (0.07, 0.025, 0.07))
    soil(canvas, 0.6 * smoothstep(0.16, 0, y))
