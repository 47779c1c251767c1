"""Regenerates the harbour's models and the island's textures in assets/models."""

from harbour import basket, crag, cruiser, fishing_boat, ground, island, kelp, lighthouse, wharf
from kit.instances import csv_text
from kit.wavefront import OUTPUT, save, write

LIBRARY = "harbour.mtl"
MODELS = {
    "wharf": wharf.build,
    "fishing_boat": fishing_boat.build,
    "cruiser": cruiser.build,
    "lighthouse": lighthouse.build,
    "balloon_basket": basket.build,
    "crag": crag.build,
    "island": island.build,
    "kelp": kelp.build,
    "tuft": island.tuft,
}


def main() -> None:
    save({name: build() for name, build in MODELS.items()}, LIBRARY)
    for texture in (ground.SAND_TEXTURE, ground.TURF_TEXTURE):
        texture.save(OUTPUT)
    write("island_crags.csv", csv_text(island.crags()))
    write("island_tufts.csv", csv_text(island.tufts()))


if __name__ == "__main__":
    main()
