"""Checks that the files in assets are what the build scripts make, by running those in a temporary copy."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from rigging.compare import glb_difference

PROJECT = Path(__file__).resolve().parents[2]
WRITTEN_BY_HAND = [
    "harbour.toml",
    "tram.toml",
    "valley.toml",
    "village.toml",
    "passes/depth-of-field.frag",
    "passes/film-grain.frag",
    "passes/sharpen.frag",
]

# Machines round sines and sums differently, which can change a number by one in the last decimal written.
# The first pattern that matches a file gives that decimal.
LAST_DECIMAL = {"*.csv": 1e-2, "*": 1e-3}
# The same can change a stray texel, and JPEG spreads that over a block of 16 x 16.
MAX_CHANGED_TEXELS = 0.005
MAX_TEXEL_CHANGE = 12  # Out of 255.

NUMBER = re.compile(r"((?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]\d+)?)")


def generate(project: Path) -> None:
    """Runs every build script in a new copy of the project that has only the hand-written assets."""
    scripts = project / "scripts" / "models"
    shutil.copytree(PROJECT / "scripts" / "models", scripts, ignore=shutil.ignore_patterns("__pycache__"))
    for folder in ("models", "passes"):
        (project / "assets" / folder).mkdir(parents=True)
    for name in WRITTEN_BY_HAND:
        shutil.copy(PROJECT / "assets" / name, project / "assets" / name)
    for script in sorted(scripts.glob("build_*.py")):
        if subprocess.run([sys.executable, script], stdout=subprocess.DEVNULL).returncode != 0:
            sys.exit(f"scripts/models/{script.name} failed.")


def obj_lines(path: Path) -> Iterator[tuple[int, str]]:
    """Numbered lines, with each index in a face replaced by the vertex data that it points to.

    Equal vertices are written once, so one that rounds differently can shift all later indices.
    """
    lists: dict[str, list[tuple[int, str]]] = {"v": [], "vt": [], "vn": []}
    used: set[tuple[int, str]] = set()
    for number, line in enumerate(path.read_text().splitlines(), 1):
        keyword, _, arguments = line.partition(" ")
        if keyword in lists:
            lists[keyword].append((number, line))
        elif keyword == "f":
            entries = [
                entries[int(index) - 1]
                for corner in arguments.split()
                for entries, index in zip(lists.values(), corner.split("/"), strict=False)
            ]
            used.update(entries)
            yield from entries
            yield number, keyword
        else:
            yield number, line
    yield from (entry for entries in lists.values() for entry in entries if entry not in used)


def numbered_lines(path: Path) -> list[tuple[int, str]]:
    return list(obj_lines(path) if path.suffix == ".obj" else enumerate(path.read_text().splitlines(), 1))


def lines_match(first: str, second: str, last_decimal: float) -> bool:
    # Splitting leaves the text at even places and the numbers at odd ones.
    a, b = NUMBER.split(first), NUMBER.split(second)
    return a[::2] == b[::2] and all(
        abs(float(x) - float(y)) < 1.5 * last_decimal for x, y in zip(a[1::2], b[1::2], strict=True)
    )


def text_difference(committed: Path, generated: Path) -> str | None:
    last_decimal = next(step for pattern, step in LAST_DECIMAL.items() if committed.match(pattern))
    found, expected = numbered_lines(committed), numbered_lines(generated)
    for (number, line), (_, wanted) in zip(found, expected, strict=False):
        if line != wanted and not lines_match(line, wanted, last_decimal):
            return f"line {number} is `{line}`, but its script gives `{wanted}`"
    if len(found) != len(expected):
        return f"it is {'longer' if len(found) > len(expected) else 'shorter'} than its script makes it"
    return None


def image_difference(committed: Path, generated: Path) -> str | None:
    found, expected = (np.asarray(Image.open(path).convert("RGBA"), int) for path in (committed, generated))
    if found.shape != expected.shape:
        return "its script gives it another size"
    change = np.abs(found - expected).max(axis=2)
    changed = np.count_nonzero(change)
    if changed > MAX_CHANGED_TEXELS * change.size or change.max() > MAX_TEXEL_CHANGE:
        return f"{changed} of {change.size} texels differ from its script's, by up to {change.max()} of 255"
    return None


def difference(committed: Path, generated: Path) -> str | None:
    if not generated.is_file():
        return "no script makes it, and WRITTEN_BY_HAND in scripts/models/check.py does not list it"
    if not committed.is_file():
        return "a script makes it, but it is missing"
    if committed.read_bytes() == generated.read_bytes():
        return None
    by_suffix = {".png": image_difference, ".jpg": image_difference, ".glb": glb_difference}
    compare = by_suffix.get(committed.suffix, text_difference)
    try:
        return compare(committed, generated)
    except (IndexError, OSError, ValueError) as error:
        return f"it cannot be read: {error}"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        generate(Path(folder))
        roots = committed, generated = PROJECT / "assets", Path(folder) / "assets"
        names = sorted(
            {path.relative_to(root) for root in roots for path in root.rglob("*") if path.is_file()}
        )
        faults = [
            f"assets/{name}: {why}"
            for name in names
            if (why := difference(committed / name, generated / name))
        ]
    if faults:
        sys.exit("\n".join([*faults, "docs/assets.md says which script makes each file."]))
    print(f"All {len(names) - len(WRITTEN_BY_HAND)} generated assets match their scripts.")


if __name__ == "__main__":
    main()
