#!/usr/bin/env python3
"""Writes the data of the example scenes. The bay is made up, but laid out as real map data is."""

import json
import math
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

Field = NDArray[np.float64]

FOLDER = Path(__file__).resolve().parents[2] / "docs" / "examples"
# The corner that four tiles of zoom 13 share, which is the scene's [place].
ZOOM, TILE_X, TILE_Y, TILE_PIXELS = 13, 1311, 3166, 256
RAILS = 24.0
# x and z of the line, which is straight and level across the water.
LINE = [(-2700, -420), (-2100, -110), (-1500, 0), (-900, 0), (900, 0), (1500, 0), (2100, 120), (2700, 460)]


def latitude_of(tile_y: Field) -> Field:
    return np.asarray(np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * tile_y / 2**ZOOM)))))


LONGITUDE = 360 * TILE_X / 2**ZOOM - 180
LATITUDE = float(latitude_of(np.array(float(TILE_Y))))
# Along a parallel and a meridian of the WGS 84 ellipsoid.
_FLATTENING = 1 - 0.00669438 * math.sin(math.radians(LATITUDE)) ** 2
METRES_EAST = math.radians(6378137 * math.cos(math.radians(LATITUDE)) / _FLATTENING**0.5)
METRES_NORTH = math.radians(6378137 * (1 - 0.00669438) / _FLATTENING**1.5)


def places(pixels: int) -> tuple[Field, Field]:
    """x and z of each pixel, when the four tiles are this many across."""
    tiles = (np.arange(pixels) + 0.5) / pixels * 2 - 1
    x, z = np.meshgrid(
        tiles * 360 / 2**ZOOM * METRES_EAST, (LATITUDE - latitude_of(TILE_Y + tiles)) * METRES_NORTH
    )
    return x, z


def ease(start: float, end: float, value: Field) -> Field:
    t = np.clip((value - start) / (end - start), 0, 1)
    return t * t * (3 - 2 * t)


def noise(x: Field, z: Field, metres: float, seed: int) -> Field:
    """From -1 to 1, with features about `metres` wide."""
    grid = np.random.default_rng(seed).uniform(-1, 1, (64, 64))
    u, v = (0.8 * x + 0.6 * z) / metres, (0.8 * z - 0.6 * x) / metres
    i, j, s, t = np.floor(u).astype(int), np.floor(v).astype(int), ease(0, 1, u % 1), ease(0, 1, v % 1)
    rows = [grid[i % 64, (j + k) % 64] * (1 - s) + grid[(i + 1) % 64, (j + k) % 64] * s for k in (0, 1)]
    return np.asarray(rows[0] * (1 - t) + rows[1] * t)


def from_line(x: Field, z: Field) -> Field:
    line_x, line_z = np.transpose(LINE)
    return np.asarray(np.hypot(z - np.interp(x, line_x, line_z), np.maximum(np.abs(x) - 2700, 0)))


def heights(x: Field, z: Field) -> Field:
    inland = (
        np.abs(x)
        - 1150
        + 380 * noise(x, z, 1300, 1)
        + 110 * noise(x, z, 400, 2)
        + 2400 * ease(-1500, -3600, z)
    )
    ridges = sum((1 - np.abs(noise(x, z, 1500 / 2**n, 3 + n))) / 2.1**n for n in range(5))
    land = -22 + 34 * ease(-260, 160, inland) + 270 * ease(0, 1900, inland) * ridges**1.5 / 1.5
    cutting = ease(330, 30, from_line(x, z))
    return np.asarray(land + (np.minimum(land, RAILS - 2.5) - land) * cutting)


def colors(x: Field, z: Field) -> Field:
    height = heights(x, z)
    u, v = (0.95 * x + 0.3 * z) / 170, (0.95 * z - 0.3 * x) / 110
    crops = np.array([(150, 148, 82), (104, 126, 62), (176, 160, 104), (88, 112, 58), (132, 112, 80)], float)
    picture = crops[
        np.random.default_rng(9).integers(0, 5, (64, 64))[
            np.floor(u).astype(int) % 64, np.floor(v).astype(int) % 64
        ]
    ]
    hedges = ease(0.06, 0.02, np.minimum(u % 1, v % 1))
    woods = ease(0.05, 0.25, noise(x, z, 420, 11) + 0.4 * noise(x, z, 90, 12) + height / 600 - 0.3)
    for share, color in [
        (0.8 * hedges, (58, 80, 44)),
        (ease(50, 90, height), (140, 134, 84)),
        (woods, (52, 74, 46)),
        (ease(5, 2, height), (196, 182, 150)),
        (ease(0, -6, height), (48, 78, 78)),
    ]:
        picture += (np.array(color) - picture) * share[..., None]
    return np.asarray(picture * (1 + 0.07 * noise(x, z, 22, 13))[..., None])


def write_tiles(name: str, zoom: int, picture: NDArray[np.uint8], extension: str) -> None:
    across = 2 ** (zoom - ZOOM)
    for column, row in np.ndindex(2 * across, 2 * across):
        path = FOLDER / "bay" / name / str(zoom) / str((TILE_X - 1) * across + column)
        path.mkdir(parents=True, exist_ok=True)
        tile = picture[row * TILE_PIXELS :, column * TILE_PIXELS :][:TILE_PIXELS, :TILE_PIXELS]
        Image.fromarray(tile).save(path / f"{(TILE_Y - 1) * across + row}.{extension}", optimize=True)


def write_bay() -> None:
    terrarium = np.round((heights(*places(2 * TILE_PIXELS)) + 32768) * 8).astype(np.uint32) * 32
    write_tiles(
        "elevation", ZOOM, np.stack([terrarium >> 16, terrarium >> 8, terrarium], -1).astype(np.uint8), "png"
    )
    write_tiles("map", ZOOM + 1, colors(*places(4 * TILE_PIXELS)).astype(np.uint8), "jpg")

    def track(name: str, side: float, points: list[tuple[int, int]]) -> dict[str, object]:
        line = [
            [round(LONGITUDE + x / METRES_EAST, 7), round(LATITUDE - (z + side) / METRES_NORTH, 7), RAILS]
            for x, z in points
        ]
        return {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "LineString", "coordinates": line},
        }

    tracks = [track("eastbound", 2.2, LINE), track("westbound", -2.2, LINE[::-1])]
    (FOLDER / "bay" / "line.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": tracks}) + "\n"
    )


def write_bush() -> None:
    """Leaves in a dome, darker inside and below."""
    random, picture = np.random.default_rng(4), Image.new("RGBA", (512, 512), (50, 72, 30, 0))
    pen = ImageDraw.Draw(picture)
    for stem in np.linspace(0.5, 2.6, 7):
        pen.line([(256, 512), (256 + 190 * math.cos(stem), 500 - 330 * math.sin(stem))], (60, 46, 32, 255), 6)
    for depth in np.linspace(0, 1, 1500):
        angle, reach = random.uniform(0.05, math.pi - 0.05), random.uniform(0.03, 1) ** 0.5
        reach *= 0.86 + 0.14 * math.sin(7 * angle)
        x, y, turn = (
            256 + 232 * reach * math.cos(angle),
            486 - 450 * reach * math.sin(angle),
            random.uniform(0, math.tau),
        )
        light = (0.45 + 0.55 * depth) * (1.1 - 0.4 * y / 512) * random.uniform(0.85, 1.15)
        leaf = [
            (x + r * math.cos(turn + k * math.pi / 2), y + r * math.sin(turn + k * math.pi / 2))
            for k, r in enumerate((15, 7) * 2)
        ]
        pen.polygon(leaf, (int(92 * light), int(124 * light), int(48 * light), 255))
    picture.resize((256, 256), Image.Resampling.LANCZOS).save(FOLDER / "bush.png", optimize=True)


if __name__ == "__main__":
    write_bay()
    write_bush()
    print(f"The bay's [place] is at longitude {LONGITUDE:.7f}, latitude {LATITUDE:.7f}")
