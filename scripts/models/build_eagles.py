"""Regenerates the eagle's models in assets/models, and their story in assets/eagles.toml."""

from pathlib import Path

from eagles import body, head, scene, surface, wings

ASSETS = Path(__file__).resolve().parents[2] / "assets"


def main() -> None:
    parts = {"body": body.build(), "head": head.build()}
    for name, left in (("arm", wings.arm()), ("hand", wings.hand())):
        parts |= {f"left-{name}": left, f"right-{name}": left.mirrored()}
    for name, part in parts.items():
        (ASSETS / "models" / f"eagle-{name}.obj").write_text(part.obj_text(), newline="\n")
        print(f"eagle-{name}: {part.triangle_count()} triangles")
    (ASSETS / "models" / surface.LIBRARY).write_text(surface.mtl_text(), newline="\n")
    (ASSETS / "eagles.toml").write_text(scene.text(), newline="\n")


if __name__ == "__main__":
    main()
