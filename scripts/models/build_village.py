"""Regenerates the village's models, materials, textures and lists of instances in assets/models."""

from kit.instances import csv_text
from kit.wavefront import OUTPUT, save, save_textures, write
from village import bushes, flagstones, gear, grounds, lamptree, racks, skiffs, yards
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
    "bush": bushes.build,
    "berry_bush": bushes.berry_bush,
    "skiff": skiffs.beached,
    "skiff_upturned": skiffs.upturned,
    "crab_pots": gear.pots,
    "smoke_rack": racks.smoke_rack,
    "net_rack": racks.net_rack,
    "washing": racks.washing,
    "fence": yards.fence,
    "woodpile": yards.woodpile,
    "stores": yards.stores,
    "driftwood": yards.driftwood,
}


def main() -> None:
    save_textures(save({name: build() for name, build in MODELS.items()}, LIBRARY))
    for name, places in grounds.lay_out(OUTPUT.parent / "village.toml").items():
        write(f"{name}.csv", csv_text(places))


if __name__ == "__main__":
    main()
