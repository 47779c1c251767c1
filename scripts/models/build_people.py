"""Regenerates the people in assets/models, and prints the `stride` that a scene must give each one's walk."""

from dataclasses import replace
from pathlib import Path

from people import body, clips, head, headwear, journeys
from people.canvas import MATERIAL, Atlas
from people.cast import CAST, Person
from rigging import glb
from rigging.skeleton import Skeleton

MODELS = Path(__file__).resolve().parents[2] / "assets" / "models"
JPEG_QUALITY = {"colour": 82, "normal": 72, "roughness": 80}


def save(person: Person) -> None:
    atlas, skeleton = Atlas(person.seed), Skeleton(body.JOINTS, person.scale)
    modelled = [sheet for part in (body, head, headwear) for sheet in part.build(person, atlas)]
    sheets = [replace(sheet, points=sheet.points * person.scale) for sheet in modelled]
    animations = clips.build(person, skeleton)
    if person.name in journeys.JOURNEYS:
        animations.append(journeys.build(person, skeleton))

    maps = {kind: f"person_{person.name}_{kind}.jpg" for kind in JPEG_QUALITY}
    for kind, image in atlas.images().items():
        image.save(MODELS / maps[kind], quality=JPEG_QUALITY[kind], optimize=True)
    finish = glb.Finish(MATERIAL, 1, maps["colour"], maps["normal"], maps["roughness"])
    (MODELS / f"person_{person.name}.glb").write_bytes(glb.encode(sheets, [finish], skeleton, animations))
    triangles = sum(len(sheet.triangles()) for sheet in sheets)
    print(f"{person.name}: {triangles} triangles, stride = {clips.stride(person):.3f}")


def main() -> None:
    for person in CAST:
        save(person)


if __name__ == "__main__":
    main()
