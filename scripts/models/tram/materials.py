"""The tramway's palette, beyond the village's."""

from kit.materials import Material

LIVERY = Material("livery", (0.19, 0.02, 0.018), 0.14)
CREAM = Material("cream", (0.5, 0.44, 0.3), 0.22)
CANVAS = Material("canvas", (0.17, 0.165, 0.155), 0.8)
VARNISH = Material("varnish", (0.22, 0.09, 0.03), 0.4)
BRASS = Material("brass", (0.42, 0.28, 0.08), 0.3)
LEATHER = Material("leather", (0.03, 0.1, 0.06), 0.5)
GLASS = Material("glass", (0.1, 0.13, 0.14), 0.1, opacity=0.16)
LAMP = Material("lamp", (0.7, 0.66, 0.55), 0.3, emission=(2.5, 1.7, 0.8))
STEEL = Material("steel", (0.2, 0.18, 0.165), 0.35)
GIRDER = Material("girder", (0.15, 0.045, 0.03), 0.6, metallic=0.05)
