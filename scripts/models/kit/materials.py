"""The village's palette."""

from dataclasses import dataclass

from . import textures
from .textures import Texture

Colour = tuple[float, float, float]

# Eight boards fill a tile of the plank and battened textures.
PLANK_WIDTH = 0.25
BATTEN_SPACING = 0.4


@dataclass(frozen=True)
class Material:
    name: str
    albedo: Colour  # Linear, and averaged over the texture.
    roughness: float
    texture: Texture | None = None
    tile_metres: float = 1.5
    upright: bool = False  # Turns the texture so that its boards stand.
    emission: Colour | None = None
    opacity: float = 1.0


RED_CLAPBOARD = Material("red_clapboard", (0.25, 0.03, 0.02), 0.65, textures.CLAPBOARD, 2.8)
OCHRE_CLAPBOARD = Material("ochre_clapboard", (0.46, 0.27, 0.06), 0.65, textures.CLAPBOARD, 2.8)
TEAL_BOARDS = Material(
    "teal_boards", (0.055, 0.17, 0.18), 0.7, textures.BATTENED_BOARDS, 8 * BATTEN_SPACING, upright=True
)
GREY_BOARDS = Material("grey_boards", (0.2, 0.19, 0.17), 0.9, textures.PLANKS, 8 * PLANK_WIDTH, upright=True)
DECKING = Material("decking", (0.23, 0.195, 0.155), 0.85, textures.PLANKS, 8 * PLANK_WIDTH)
STAVES = Material("staves", (0.18, 0.11, 0.06), 0.8, textures.PLANKS, 1.0)
CRATE_SLATS = Material("crate_slats", (0.33, 0.24, 0.14), 0.85, textures.PLANKS, 1.1)

WHITE_PAINT = Material("white_paint", (0.7, 0.69, 0.65), 0.55, textures.PAINT)
GREEN_PAINT = Material("green_paint", (0.03, 0.09, 0.055), 0.55, textures.PAINT)
RED_PAINT = Material("red_paint", (0.22, 0.035, 0.025), 0.55, textures.PAINT)
TEAL_PAINT = Material("teal_paint", (0.075, 0.21, 0.22), 0.7, textures.PAINT)
ORANGE_PAINT = Material("orange_paint", (0.65, 0.14, 0.02), 0.45, textures.PAINT)

GREY_TIMBER = Material("grey_timber", (0.26, 0.24, 0.21), 0.9, textures.TIMBER)
BROWN_TIMBER = Material("brown_timber", (0.13, 0.08, 0.045), 0.85, textures.TIMBER)
PILING = Material("piling", (0.075, 0.062, 0.048), 0.8, textures.TIMBER)
LOGS = Material("logs", (0.16, 0.088, 0.043), 0.75, textures.LOGS, 2.5)
END_GRAIN = Material("end_grain", (0.36, 0.25, 0.14), 0.9, textures.END_GRAIN)
CHINKING = Material("chinking", (0.27, 0.24, 0.19), 0.95, textures.PAINT)

SLATE_SHINGLES = Material("slate_shingles", (0.07, 0.073, 0.078), 0.8, textures.SHINGLES, 3.4)
CEDAR_SHINGLES = Material("cedar_shingles", (0.115, 0.092, 0.07), 0.9, textures.SHINGLES, 3.8)
GREEN_SHINGLES = Material("green_shingles", (0.048, 0.07, 0.058), 0.8, textures.SHINGLES, 3.4)
RUSTY_METAL = Material("rusty_metal", (0.16, 0.105, 0.08), 0.55, textures.RIBBED_METAL, 3.4)
RED_METAL = Material("red_metal", (0.115, 0.048, 0.037), 0.6, textures.RIBBED_METAL, 3.4)

STONE = Material("stone", (0.22, 0.205, 0.185), 0.9, textures.STONE, 1.7)
CONCRETE = Material("concrete", (0.3, 0.29, 0.27), 0.9, textures.PAINT)
IRON = Material("iron", (0.04, 0.038, 0.036), 0.5)

DARK_GLASS = Material("dark_glass", (0.015, 0.02, 0.025), 0.217)
LIT_GLASS = Material("lit_glass", (0.015, 0.02, 0.025), 0.217, emission=(1.0, 0.55, 0.22))
