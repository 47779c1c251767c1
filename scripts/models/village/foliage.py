"""Leafy twigs on cut-out cards, which all the village's plants are made of."""

import math

import numpy as np
from kit.materials import Colour, Material
from kit.mesh import Corner, Mesh
from kit.textures import Texture
from kit.vectors import UP, Array, cross, unit
from numpy.random import Generator
from PIL import Image, ImageDraw

# Two twigs stand side by side, and a strip of bark runs up the right edge.
SIZE, OVERSAMPLING = 512, 2
TWIG_WIDTH, BARK_U = 0.46, 0.97
WOOD = (120, 84, 92, 255)


def draw_leaf(pen: ImageDraw.ImageDraw, rng: Generator, stalk: complex, along: complex) -> None:
    """Ovate, and folded along its midrib, so that its halves differ."""
    shares = np.linspace(0, 1, 9)
    widths = rng.uniform(0.2, 0.36) * np.sin(np.pi * shares**0.8)
    tone = rng.uniform(0.66, 1) * np.array([rng.uniform(190, 235), 235, rng.uniform(170, 225)])
    for side, shade in ((1j, 1.0), (-1j, rng.uniform(0.78, 0.92))):
        red, green, blue = (int(value) for value in tone * shade)
        outline = stalk + along * (shares + side * widths)
        pen.polygon([(point.real, point.imag) for point in outline], (red, green, blue, 255))


def draw_shoot(pen: ImageDraw.ImageDraw, rng: Generator, foot: complex, run: complex, leaves: int) -> None:
    pen.line([(foot.real, foot.imag), ((foot + run).real, (foot + run).imag)], WOOD, 2 * OVERSAMPLING)
    for index, share in enumerate(np.linspace(1, 0.4, leaves)):
        turn = (-1) ** index * rng.uniform(0.55, 1.15) * min(index, 1)
        length = SIZE * OVERSAMPLING * rng.uniform(0.07, 0.1)
        draw_leaf(pen, rng, foot + run * share, run / abs(run) * length * np.exp(1j * turn))


def twigs(rng: Generator) -> Array:
    size = SIZE * OVERSAMPLING
    picture = Image.new("RGBA", (size, size), (165, 185, 155, 0))
    pen = ImageDraw.Draw(picture)
    for middle in (0.5 * TWIG_WIDTH, 1.5 * TWIG_WIDTH):
        foot, run = size * complex(middle, 1), -0.87j * size
        for index, share in enumerate((0.06, 0.22, 0.4, 0.55)):
            side = run * rng.uniform(0.24, 0.28) * np.exp(0.62j * (-1) ** index)
            draw_shoot(pen, rng, foot + run * share, side, 4)
        draw_shoot(pen, rng, foot, run, 8)
    pen.rectangle((size * (2 * BARK_U - 1), 0, size, size), WOOD)
    texels = np.asarray(picture).reshape(SIZE, OVERSAMPLING, SIZE, OVERSAMPLING, 4).mean(axis=(1, 3)) / 255
    return np.asarray(texels ** np.array([2.2, 2.2, 2.2, 1]), dtype=np.float64)


TWIGS = Texture(twigs, is_cut_out=True)
LEAVES = Material("leaves", (0.095, 0.12, 0.036), 0.75, TWIGS)


def twig(mesh: Mesh, material: Material, rng: Generator, foot: Array, run: Array, heart: Array) -> None:
    """Its leaves turn to the light, and their normals bend away from the plant's `heart`, as a crown's do."""
    outwards = unit(foot + run / 2 - heart)
    across = unit(cross(run, outwards + 0.8 * UP + 0.55 * rng.normal(size=3)))
    facing = unit(cross(across, run))
    half, left = across * math.hypot(*run) * TWIG_WIDTH / 2, TWIG_WIDTH * int(rng.integers(2))
    # Most are green, and a few have turned yellow.
    tone, turned = rng.uniform(0.6, 1), rng.random() ** 5
    colour: Colour = (
        tone * (0.55 + 0.45 * turned),
        tone * (0.8 + 0.1 * turned),
        tone * (0.85 - 0.35 * turned),
    )
    normal = unit(facing + 0.7 * outwards)
    quad = ((foot - half, 0, 0), (foot + half, 1, 0), (foot + half + run, 1, 1), (foot - half + run, 0, 1))
    mesh.add(
        material, (Corner(p, (left + u * TWIG_WIDTH, 0.005 + 0.99 * v), normal, colour) for p, u, v in quad)
    )
