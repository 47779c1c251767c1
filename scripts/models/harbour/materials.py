"""What the harbour adds to the village's palette."""

from kit import rock, textures
from kit.materials import MATTE, Material

ENAMEL = Material("enamel", (0.66, 0.65, 0.6), 0.35, metallic=0.05)
NAVY = Material("navy", (0.012, 0.025, 0.07), 0.3, metallic=0.05)
BUFF = Material("buff", (0.6, 0.33, 0.06), 0.4)
SIGNAL_RED = Material("signal_red", (0.28, 0.035, 0.025), 0.45, metallic=0.05)
ANTIFOULING = Material("antifouling", (0.17, 0.035, 0.025), 0.75, textures.TIMBER)
TEAK = Material("teak", (0.33, 0.21, 0.11), 0.65, textures.PLANKS, 1.0)
MAHOGANY = Material("mahogany", (0.15, 0.045, 0.018), 0.35)
FADED_BLUE = Material("faded_blue", (0.09, 0.2, 0.24), 0.7, textures.PLANKS, 1.7)
FADED_WHITE = Material("faded_white", (0.42, 0.4, 0.33), 0.7, textures.PLANKS, 1.3)
RUST = Material("rust", (0.13, 0.055, 0.025), 0.85, textures.TIMBER, 0.7)
ROPE = MATTE.shade(0.3, 0.24, 0.15)
RUBBER = MATTE.shade(0.02, 0.02, 0.02)
CANVAS = Material("canvas", (0.25, 0.1, 0.05), 0.9, textures.TIMBER)
WICKER = Material("wicker", (0.3, 0.19, 0.08), 0.8, textures.SHINGLES, 0.9)
LAMP = Material("lamp", (0.6, 0.55, 0.4), 0.3, emission=(6.0, 4.0, 2.0))
# The scene replaces this, to make it transparent.
PANE = Material("pane", (0.3, 0.35, 0.35), 0.1)
ROCK = Material("rock", (0.135, 0.125, 0.115), 0.9, rock.ROCK, 1.3)
