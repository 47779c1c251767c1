"""Regenerates the harbour's models and the island's textures in assets/models."""

from pathlib import Path

from harbour import basket, crag, cruiser, fishing_boat, ground, lighthouse, wharf
from village import wavefront

OUTPUT = Path(__file__).resolve().parents[2] / "assets" / "models"
LIBRARY = "harbour.mtl"
MODELS = {
    "wharf": wharf.build,
    "fishing_boat": fishing_boat.build,
    "cruiser": cruiser.build,
    "lighthouse": lighthouse.build,
    "balloon_basket": basket.build,
    "crag": crag.build,
}


def write(name: str, text: str) -> None:
    (OUTPUT / name).write_text(text, newline="\n")


def main() -> None:
    meshes = {name: build() for name, build in MODELS.items()}
    for name, mesh in meshes.items():
        write(f"{name}.obj", wavefront.obj_text(name, mesh, LIBRARY))
        print(f"{name}: {mesh.triangle_count()} triangles")
    write(LIBRARY, wavefront.mtl_text(dict.fromkeys(m for mesh in meshes.values() for m in mesh.faces)))
    for painter in (ground.rock, ground.sand, ground.turf):
        ground.save(painter, OUTPUT)


if __name__ == "__main__":
    main()
