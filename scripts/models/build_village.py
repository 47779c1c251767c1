"""Regenerates the village's models, materials, textures and lists of instances in assets/models."""

from kit.instances import csv_text
from kit.wavefront import OUTPUT, save, write
from PIL import Image
from village import bushes, flagstones, grounds, lamptree
from village.buildings import boathouse, cabin, cottage, homestead, store

LIBRARY = "village.mtl"
MODELS = {
    "cottage": cottage.build,
    "cabin": cabin.build,
    "homestead": homestead.build,
    "store": store.build,
    "boathouse": boathouse.build,
    "lamptree": lamptree.build,
    "flagstones": flagstones.build,
}


def main() -> None:
    materials = save({name: build() for name, build in MODELS.items()}, LIBRARY)
    for texture in dict.fromkeys(material.texture for material in materials if material.texture):
        Image.fromarray(texture.srgb).save(OUTPUT / texture.file_name, optimize=True)
    bushes.paint().save(OUTPUT / "bush.png", optimize=True)

    for name, places in grounds.lay_out(OUTPUT.parent / "village.toml").items():
        write(f"{name}.csv", csv_text(places))


if __name__ == "__main__":
    main()
