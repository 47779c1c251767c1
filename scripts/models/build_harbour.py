"""Regenerates the harbour's models and the island's textures in assets/models."""

from harbour import basket, crag, cruiser, fishing_boat, ground, lighthouse, wharf
from kit.wavefront import OUTPUT, save

LIBRARY = "harbour.mtl"
MODELS = {
    "wharf": wharf.build,
    "fishing_boat": fishing_boat.build,
    "cruiser": cruiser.build,
    "lighthouse": lighthouse.build,
    "balloon_basket": basket.build,
    "crag": crag.build,
}


def main() -> None:
    save({name: build() for name, build in MODELS.items()}, LIBRARY)
    for painter in (ground.rock, ground.sand, ground.turf):
        ground.save(painter, OUTPUT)


if __name__ == "__main__":
    main()
