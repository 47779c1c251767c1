"""The village's palette."""

from dataclasses import dataclass, replace

from . import textures
from .textures import Texture

Colour = tuple[float, float, float]
WHITE: Colour = (1.0, 1.0, 1.0)

# Eight boards fill a tile of the plank and battened textures.
PLANK_WIDTH = 0.25
BATTEN_SPACING = 0.4


@dataclass(frozen=True)
class Material:
    """Weathering goes by the finish: metal rusts, a roughness below 0.75 is paint, and the rest is bare."""

    name: str
    albedo: Colour  # Linear, and averaged over the texture.
    roughness: float
    texture: Texture | None = None
    tile_metres: float = 1.5
    upright: bool = False  # Turns the texture so that its boards stand.
    emission: Colour | None = None
    opacity: float = 1.0
    metallic: float = 0.0
    glow: Texture | None = None
    base: "Material | None" = None

    def shade(self, red: float, green: float, blue: float) -> "Material":
        """The same in a darker albedo. That goes into vertex colours, so that all shades are one draw."""
        return replace(self, albedo=(red, green, blue), base=self.base or self)

    def dimmed(self, share: float) -> "Material":
        return self.shade(*(share * channel for channel in self.albedo))

    def vertex_colour(self, own: Colour) -> Colour:
        if not self.base:
            return own
        red, green, blue = (o * a / b for o, a, b in zip(own, self.albedo, self.base.albedo, strict=True))
        return red, green, blue


RED_CLAPBOARD = Material("red_clapboard", (0.12, 0.025, 0.018), 0.68, textures.CLAPBOARD, 2.8)
OCHRE_CLAPBOARD = Material("ochre_clapboard", (0.26, 0.17, 0.062), 0.68, textures.CLAPBOARD, 2.8)
TEAL_BOARDS = Material(
    "teal_boards", (0.065, 0.125, 0.125), 0.7, textures.BATTENED_BOARDS, 8 * BATTEN_SPACING, upright=True
)
GREY_BOARDS = Material("grey_boards", (0.17, 0.16, 0.14), 0.9, textures.PLANKS, 8 * PLANK_WIDTH, upright=True)
DECKING = Material("decking", (0.19, 0.165, 0.135), 0.85, textures.PLANKS, 8 * PLANK_WIDTH)

PAINT = Material("paint", (0.62, 0.62, 0.62), 0.62, textures.PAINT)
WHITE_PAINT = PAINT.shade(0.45, 0.435, 0.385)
GREEN_PAINT = PAINT.shade(0.033, 0.068, 0.048)
RED_PAINT = PAINT.shade(0.16, 0.036, 0.027)
TEAL_PAINT = PAINT.shade(0.075, 0.145, 0.145)
BLUE_PAINT = PAINT.shade(0.06, 0.115, 0.17)
ORANGE_PAINT = PAINT.shade(0.33, 0.075, 0.025)

TIMBER = Material("timber", (0.46, 0.46, 0.44), 0.9, textures.TIMBER)
GREY_TIMBER = TIMBER.shade(0.17, 0.157, 0.135)
DECK_TIMBER = TIMBER.shade(0.16, 0.135, 0.108)
BROWN_TIMBER = TIMBER.shade(0.115, 0.075, 0.046)
PALE_TIMBER = TIMBER.shade(0.36, 0.26, 0.15)
PILING = TIMBER.shade(0.085, 0.07, 0.055)
LOGS = Material("logs", (0.125, 0.078, 0.045), 0.8, textures.LOGS, 2.5)
END_GRAIN = Material("end_grain", (0.24, 0.18, 0.115), 0.9, textures.END_GRAIN)

# Whatever is too small or too soft to show a texture.
MATTE = Material("matte", (0.7, 0.7, 0.7), 0.85)
CHINKING = MATTE.shade(0.22, 0.195, 0.155)
CONCRETE = MATTE.shade(0.24, 0.23, 0.21)
ROPE = MATTE.shade(0.18, 0.14, 0.09)
NET = Material("net", (0.4, 0.4, 0.4), 0.95, textures.NETTING, 0.8)

SLATE_SHINGLES = Material("slate_shingles", (0.07, 0.068, 0.066), 0.85, textures.SHINGLES, 3.4)
CEDAR_SHINGLES = Material("cedar_shingles", (0.105, 0.088, 0.07), 0.9, textures.SHINGLES, 3.8)
GREEN_SHINGLES = Material("green_shingles", (0.055, 0.066, 0.056), 0.85, textures.SHINGLES, 3.4)
RUSTY_METAL = Material("rusty_metal", (0.19, 0.165, 0.15), 0.55, textures.RIBBED_METAL, 3.4, metallic=0.25)
RED_METAL = Material("red_metal", (0.115, 0.052, 0.04), 0.6, textures.RIBBED_METAL, 3.4, metallic=0.05)

STONE = Material("stone", (0.18, 0.168, 0.15), 0.9, textures.STONE, 1.7)
PAINTED_STEEL = Material("painted_steel", (0.5, 0.5, 0.5), 0.5, metallic=0.05)
IRON = PAINTED_STEEL.shade(0.03, 0.027, 0.025)
ZINC = PAINTED_STEEL.shade(0.16, 0.17, 0.175)

GLASS = Material("window_glass", (0.05, 0.06, 0.06), 0.06, opacity=0.12)
DARK_GLASS = Material("dark_glass", (0.015, 0.02, 0.025), 0.217)
LIT_GLASS = Material("lit_glass", (0.015, 0.02, 0.025), 0.217, emission=(1.0, 0.55, 0.22))
