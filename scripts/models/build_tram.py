"""Regenerates the tramway in assets/models, and prints the route that assets/tram.toml must follow."""

from kit.instances import csv_text
from kit.vectors import spaced
from kit.wavefront import save, write
from tram import bridge, car, line, station, track

LIBRARY = "tram.mtl"


def main() -> None:
    meshes = {
        "tram": car.build(),
        "tram_track": track.build(),
        "tram_sleeper": track.sleeper(),
        "tram_ballast": track.chippings(),
        "tram_mast": track.mast(),
        "tram_bridge": bridge.build(),
        "tram_bent": bridge.bent(),
        "station": station.build(),
        "station_port": station.name_board("PORT"),
        "station_forest": station.name_board("FOREST"),
    }
    save(meshes, LIBRARY)

    write("tram_sleepers.csv", csv_text(track.sleepers()))
    write("tram_ballast.csv", csv_text(track.ballast()))
    write("tram_masts.csv", csv_text(track.masts()))
    write("tram_bents.csv", csv_text(bridge.bents()))
    print("points =", [line.point(metres).round(2).tolist() for metres in spaced((0, line.LENGTH), 8)])


if __name__ == "__main__":
    main()
