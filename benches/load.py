#!/usr/bin/env python3
"""Measure how fast, and in how much memory, `headroom inspect` loads large OBJ files.

The files are written to a temporary folder, one at a time; the largest takes 1.2 GB.
Needs Linux or macOS.
"""

from __future__ import annotations

import argparse
import math
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

MEGABYTE = 1e6
# The unit of ru_maxrss.
RSS_BYTES = 1 if sys.platform == "darwin" else 1024


def hills(cells: int, *, attributes: bool) -> Iterator[str]:
    """Yield the lines of a square of hills, with two triangles to a cell."""
    side = cells + 1
    for row in range(side):
        for column in range(side):
            x, z = column / 10, row / 10
            yield f"v {x:.6f} {math.sin(x) + math.cos(z):.6f} {z:.6f}\n"
            if attributes:
                nx, nz = -math.cos(x), math.sin(z)
                length = math.hypot(nx, 1, nz)
                yield f"vt {column / cells:.6f} {row / cells:.6f}\n"
                yield f"vn {nx / length:.4f} {1 / length:.4f} {nz / length:.4f}\n"

    def corners(row: int) -> list[str]:
        indices = range(row * side + 1, (row + 1) * side + 1)
        return [f"{i}/{i}/{i}" if attributes else str(i) for i in indices]

    for row in range(cells):
        near, far = corners(row), corners(row + 1)
        for i in range(cells):
            yield f"f {near[i]} {far[i]} {near[i + 1]}\n"
            yield f"f {near[i + 1]} {far[i]} {far[i + 1]}\n"


def inspect(binary: Path, model: Path) -> tuple[float, float, int]:
    """Return the seconds, the CPU seconds and the peak bytes of one run."""
    silence = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    command = [str(binary), "inspect", str(model)]
    start = time.perf_counter()
    child = os.posix_spawn(binary, command, os.environ, file_actions=silence)
    _, status, usage = os.wait4(child, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    return seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * RSS_BYTES


def main() -> None:
    """Print a table with a row for each file."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", metavar="HEADROOM", type=Path, help="a release build")
    parser.add_argument("--millions", type=float, nargs="+", default=[1, 10])
    parser.add_argument("--runs", type=int, default=3, help="the quickest is shown")
    args = parser.parse_args()

    print("| Triangles | Lists | File MB | Seconds | CPU seconds | MB/s | Peak MB | Peak / file |")
    print("|---:|---|---:|---:|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "hills.obj"
        for millions in args.millions:
            cells = math.ceil(math.sqrt(millions * 1e6 / 2))
            for lists in ("v", "v, vt, vn"):
                with model.open("w", encoding="ascii") as file:
                    file.writelines(hills(cells, attributes=lists != "v"))
                size = model.stat().st_size / MEGABYTE
                runs = [inspect(args.binary, model) for _ in range(args.runs)]
                seconds = min(seconds for seconds, _, _ in runs)
                cpu = min(cpu for _, cpu, _ in runs)
                peak = max(peak for _, _, peak in runs) / MEGABYTE
                print(
                    f"| {2 * cells**2:,} | {lists} | {size:.0f} | {seconds:.2f} "
                    f"| {cpu:.2f} | {size / seconds:.0f} "
                    f"| {peak:.0f} | {peak / size:.2f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
