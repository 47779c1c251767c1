"""Writes one skinned mesh and its animations as binary glTF 2.0, in small integers where that allows."""

import json
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from kit.vectors import Array
from numpy.typing import NDArray

from .rotations import quaternions
from .sheets import Sheet
from .skeleton import Clip, Skeleton

Json = dict[str, Any]

COMPONENT_TYPES = {"int8": 5120, "uint8": 5121, "int16": 5122, "uint16": 5123, "float32": 5126}
TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}
VERTICES, INDICES = 34962, 34963
# Values are rounded to these steps, which leaves their low bits empty, so that the file compresses.
FLOAT_STEP = 2.0**-12  # Metres or seconds.
SHORT_STEP = 32


@dataclass(frozen=True)
class Finish:
    """A material. Its maps are the names of files beside the model."""

    name: str
    roughness: float = 1
    colour_map: str | None = None
    normal_map: str | None = None
    roughness_map: str | None = None
    is_cut_out: bool = False


def floats(values: Array) -> NDArray[np.float32]:
    return (np.round(values / FLOAT_STEP) * FLOAT_STEP + 0.0).astype(np.float32)


def fractions(values: Array, kind: type[np.integer[Any]]) -> NDArray[Any]:
    limits = np.iinfo(kind)
    step = SHORT_STEP if limits.bits == 16 else 1
    return np.clip(np.round(values * limits.max / step) * step, -limits.max, limits.max).astype(kind)


class Document:
    def __init__(self) -> None:
        self.json: Json = {"asset": {"version": "2.0", "generator": "headroom's scripts/models"}}
        self.binary = bytearray()

    def add(self, kind: str, entry: Json) -> int:
        entries = self.json.setdefault(kind, [])
        if entry not in entries:
            entries.append(entry)
        return int(entries.index(entry))

    def accessor(self, values: NDArray[Any], target: int | None = None, *, is_fraction: bool = False) -> int:
        values = values.reshape(len(values), -1)
        entry: Json = {"componentType": COMPONENT_TYPES[values.dtype.name], "type": TYPES[values.shape[1]]}
        if is_fraction:
            entry["normalized"] = True
        elif values.dtype == np.float32:
            entry |= {"min": values.min(axis=0).tolist(), "max": values.max(axis=0).tolist()}
        view: Json = {"buffer": 0, "byteOffset": len(self.binary)} | ({"target": target} if target else {})
        if target == VERTICES:
            values = np.pad(values, ((0, 0), (0, -values[0].nbytes % 4 // values.itemsize)))
            view["byteStride"] = values[0].nbytes
        self.binary += values.tobytes() + bytes(-values.nbytes % 4)
        view_index = self.add("bufferViews", view | {"byteLength": values.nbytes})
        return self.add("accessors", entry | {"bufferView": view_index, "count": len(values)})

    def texture(self, file: str) -> Json:
        return {"index": self.add("textures", {"source": self.add("images", {"uri": file})})}

    def glb(self) -> bytes:
        whole = self.json | {"buffers": [{"byteLength": len(self.binary)}]}
        text = json.dumps(whole, separators=(",", ":")).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text
        chunks += struct.pack("<I4s", len(self.binary), b"BIN") + self.binary
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def material(document: Document, finish: Finish) -> int:
    surface: Json = {"metallicFactor": 0, "roughnessFactor": finish.roughness}
    entry: Json = {"name": finish.name, "pbrMetallicRoughness": surface}
    for owner, key, file in (
        (surface, "baseColorTexture", finish.colour_map),
        (surface, "metallicRoughnessTexture", finish.roughness_map),
        (entry, "normalTexture", finish.normal_map),
    ):
        if file:
            owner[key] = document.texture(file)
    if finish.is_cut_out:
        entry |= {"alphaMode": "MASK", "doubleSided": True}
    return document.add("materials", entry)


def influences(sheet: Sheet, skeleton: Skeleton) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """Each vertex's four strongest joints, and their weights, which add up to 255."""
    dense = np.zeros((*sheet.points.shape[:2], len(skeleton.names)))
    for joint, weight in sheet.weights.items():
        dense[..., skeleton.names.index(joint)] = np.round(weight, 4)
    joints = np.argsort(-dense, axis=-1, kind="stable")[..., :4]
    sums = np.cumsum(np.take_along_axis(dense, joints, axis=-1), axis=-1)
    weights = np.diff(np.round(255 * sums / sums[..., -1:]), prepend=0)
    return np.where(weights > 0, joints, 0).astype(np.uint8), weights.astype(np.uint8)


def primitive(document: Document, sheets: Sequence[Sheet], skeleton: Skeleton, finish: Finish) -> Json:
    def attribute(grids: Sequence[NDArray[Any]], *, is_fraction: bool = True) -> int:
        values = np.concatenate([grid.reshape(-1, grid.shape[-1]) for grid in grids])
        return document.accessor(values, VERTICES, is_fraction=is_fraction)

    joints, weights = zip(*(influences(sheet, skeleton) for sheet in sheets), strict=True)
    attributes = {
        "POSITION": attribute([floats(sheet.points) for sheet in sheets], is_fraction=False),
        "NORMAL": attribute([fractions(sheet.normals, np.int8) for sheet in sheets]),
        "TEXCOORD_0": attribute([fractions(sheet.uv, np.uint16) for sheet in sheets]),
        "JOINTS_0": attribute(joints, is_fraction=False),
        "WEIGHTS_0": attribute(weights),
    }
    if colours := [fractions(sheet.colours, np.uint16) for sheet in sheets if sheet.colours is not None]:
        attributes["COLOR_0"] = attribute(colours)
    starts = np.cumsum([0, *(sheet.points.size // 3 for sheet in sheets[:-1])])
    corners = np.concatenate([sheet.triangles() + start for sheet, start in zip(sheets, starts, strict=True)])
    indices = document.accessor(corners.astype(np.uint16).ravel(), INDICES)
    return {"attributes": attributes, "indices": indices, "material": material(document, finish)}


def skin(document: Document, skeleton: Skeleton) -> int:
    """The joints are the first nodes."""
    for name in skeleton.names:
        node: Json = {"name": name, "translation": np.round(skeleton.offset(name), 5).tolist()}
        if children := [at for at, child in enumerate(skeleton.names) if skeleton.parents[child] == name]:
            node["children"] = children
        document.add("nodes", node)
    inverse_binds = np.tile(np.eye(4), (len(skeleton.names), 1, 1))
    inverse_binds[:, 3, :3] = [-skeleton.places[name] for name in skeleton.names]
    matrices = document.accessor(floats(inverse_binds))
    return document.add("skins", {"joints": [*range(len(skeleton.names))], "inverseBindMatrices": matrices})


def animation(document: Document, clip: Clip, skeleton: Skeleton) -> Json:
    # Rounding the times as coarsely as the rest would let a loop drift from the scene's timetable.
    times = document.accessor(np.round(clip.times, 4).astype(np.float32))
    outputs = [(0, "translation", document.accessor(floats(clip.root)))]
    for joint, rotations in clip.rotations.items():
        values = document.accessor(fractions(quaternions(rotations), np.int16), is_fraction=True)
        outputs.append((skeleton.names.index(joint), "rotation", values))
    return {
        "name": clip.name,
        "samplers": [{"input": times, "output": values} for _, _, values in outputs],
        "channels": [
            {"sampler": at, "target": {"node": node, "path": path}}
            for at, (node, path, _) in enumerate(outputs)
        ],
    }


def encode(
    sheets: Sequence[Sheet], finishes: Sequence[Finish], skeleton: Skeleton, clips: Sequence[Clip]
) -> bytes:
    document = Document()
    primitives = [
        primitive(document, [sheet for sheet in sheets if sheet.material == finish.name], skeleton, finish)
        for finish in finishes
    ]
    figure = {"skin": skin(document, skeleton), "mesh": document.add("meshes", {"primitives": primitives})}
    document.json["scene"] = document.add("scenes", {"nodes": [0, document.add("nodes", figure)]})
    document.json["animations"] = [animation(document, clip, skeleton) for clip in clips]
    document.json["extensionsUsed"] = document.json["extensionsRequired"] = ["KHR_mesh_quantization"]
    return document.glb()
