"""The picture on a bush's billboard."""

import math

import numpy as np
from PIL import Image, ImageDraw

SIZE = 768
LEAF = np.array([84, 104, 52])


def paint() -> Image.Image:
    """Sprays of leaves on stems, darker behind and below."""
    rng, picture = np.random.default_rng(11), Image.new("RGBA", (SIZE, SIZE), (54, 68, 34, 0))
    pen = ImageDraw.Draw(picture)
    for depth in np.linspace(0, 1, 70):
        angle, reach = rng.uniform(0.12, math.pi - 0.12), rng.uniform(0.6, 1) * (1 - 0.5 * depth**2)
        tip = SIZE * np.array([0.5 + 0.39 * reach * math.cos(angle), 0.95 - 0.83 * reach * math.sin(angle)])
        pen.line([(SIZE / 2 + rng.uniform(-40, 40), SIZE), tuple(tip)], (56, 44, 32, 255), 4)
        for offset in np.clip(rng.normal(size=(70, 2)), -2, 2) * 32:
            (x, y), turn = tip + offset, rng.uniform(0, math.tau)
            light = (0.62 + 0.3 * depth - offset[1] / 260) * (1.2 - 0.45 * y / SIZE)
            red, green, blue = (int(value) for value in LEAF * light * rng.uniform(0.88, 1.12, 3))
            corners = [(turn + k * math.pi / 2, radius) for k, radius in enumerate((14, 7) * 2)]
            pen.polygon(
                [(x + r * math.cos(a), y + r * math.sin(a)) for a, r in corners], (red, green, blue, 255)
            )
    return picture.resize((256, 256), Image.Resampling.LANCZOS)
