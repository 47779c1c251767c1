"""Regenerates the village's models, materials, textures and lists of instances in assets/models."""

from pathlib import Path

from PIL import Image
from village import bushes, flagstones, grounds, lamptree, wavefront
from village.buildings import boathouse, cabin, cottage, homestead, store
from village.instances import csv_text

OUTPUT = Path(__file__).resolve().parents[2] / "assets" / "models"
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
    OUTPUT.mkdir(parents=True, exist_ok=True)
    meshes = {name: build() for name, build in MODELS.items()}
    for name, mesh in meshes.items():
        (OUTPUT / f"{name}.obj").write_text(wavefront.obj_text(name, mesh, LIBRARY), newline="\n")
        print(f"{name}: {mesh.triangle_count()} triangles")

    materials = dict.fromkeys(material for mesh in meshes.values() for material in mesh.faces)
    (OUTPUT / LIBRARY).write_text(wavefront.mtl_text(materials), newline="\n")
    for texture in dict.fromkeys(material.texture for material in materials if material.texture):
        Image.fromarray(texture.srgb).save(OUTPUT / texture.file_name, optimize=True)
    bushes.paint().save(OUTPUT / "bush.png", optimize=True)

    for name, places in grounds.lay_out(OUTPUT.parent / "village.toml").items():
        (OUTPUT / f"{name}.csv").write_text(csv_text(places), newline="\n")


if __name__ == "__main__":
    main()
