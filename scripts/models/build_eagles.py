"""Regenerates the eagle in assets/models, and the story in assets/eagles.toml."""

from pathlib import Path

from eagles import body, flight, head, plumage, scene, wings
from rigging import glb
from rigging.skeleton import Skeleton

ASSETS = Path(__file__).resolve().parents[2] / "assets"
ATLAS = "eagle_feathers.png"
FINISHES = [
    glb.Finish("feathers", 0.85, colour_map=ATLAS, is_cut_out=True),
    glb.Finish("down", 0.9),
    glb.Finish("horn", 0.38),
]


def main() -> None:
    sheets = [*body.build(), *head.build(), *wings.build()]
    model = glb.encode(
        sheets, FINISHES, Skeleton(body.JOINTS | wings.JOINTS), [flight.clip(0), flight.clip(1)]
    )
    (ASSETS / "models" / "eagle.glb").write_bytes(model)
    plumage.image().save(ASSETS / "models" / ATLAS, optimize=True)
    (ASSETS / "eagles.toml").write_text(scene.text(), newline="\n")
    print(f"eagle: {sum(len(sheet.triangles()) for sheet in sheets)} triangles")


if __name__ == "__main__":
    main()
