"""Compares two GLB files of `glb.encode`, allowing for how machines round."""

import json
import struct
from pathlib import Path

import numpy as np

from .glb import COMPONENT_TYPES, FLOAT_STEP, SHORT_STEP, Json

# By how much rounding may change a number. A weight is the difference of two rounded sums.
TOLERANCES = {"int8": 1, "uint8": 2, "int16": SHORT_STEP, "uint16": SHORT_STEP, "float32": FLOAT_STEP}
MAX_CHANGED_SHARE = 0.02


def read(path: Path) -> tuple[Json, bytes]:
    """The JSON, without the bounds that repeat what the binary chunk holds, and that chunk."""
    data = path.read_bytes()
    if len(data) < 20 or not data.startswith(b"glTF"):
        raise ValueError("it is not a GLB file")
    end = 20 + struct.unpack_from("<I", data, 12)[0]
    document = json.loads(
        data[20:end], object_hook=lambda entry: {k: v for k, v in entry.items() if k not in ("min", "max")}
    )
    return document, data[end + 8 :]


def glb_difference(committed: Path, generated: Path) -> str | None:
    (document, found), (wanted, expected) = read(committed), read(generated)
    if document != wanted or len(found) != len(expected):
        return "its script gives it another structure"
    kinds = {code: name for name, code in COMPONENT_TYPES.items()}
    for index, accessor in enumerate(document["accessors"]):
        view, kind = document["bufferViews"][accessor["bufferView"]], kinds[accessor["componentType"]]
        span = slice(view["byteOffset"], view["byteOffset"] + view["byteLength"])
        a, b = (np.frombuffer(data[span], kind).astype(np.float64) for data in (found, expected))
        changed = np.count_nonzero(a != b)
        if changed > 1 + MAX_CHANGED_SHARE * len(a) or not np.abs(a - b).max() <= TOLERANCES[kind]:
            return f"{changed} of the {len(a)} numbers in accessor {index} differ from its script's"
    return None
