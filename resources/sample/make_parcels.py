"""Write the sample's made-up `parcels.csv`: random spots on the named streets of the two towns."""

import csv
import random
from pathlib import Path

from mdar_gui.model.geo import Box, Position
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.network.router import Router, Snap
from mdar_gui.roads.reading.sources import sample_roads

PARCELS = 120
TOWNS = Box(west=-71.355, south=-29.995, east=-71.205, north=-29.86)
PARTS = ("address", "lat", "lon")
NOTES = ["Fragile", "Ring twice", "Leave at reception", "Signature needed", *[""] * 16]


def cells(stop: Snap) -> tuple[str, ...]:
    return stop.street, *(f"{degrees:.5f}" for degrees in stop.position)


def main() -> None:
    chance, roads = random.Random(1), sample_roads()
    points = [Position(*point) for point in roads.points.tolist()]
    drawn = chance.sample([point for point in points if TOWNS.contains(point)], 10 * PARCELS)
    snaps = Router(roads, RoadRules()).snap(drawn)
    # One stop a street, since winding streets have the most points to be drawn.
    stops = list(
        {snap.street: snap for snap in snaps if snap.street and snap.metres_away < 1}.values()
    )
    stops = chance.sample(stops, 2 * PARCELS)
    with Path(__file__).with_name("parcels.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        places = [f"{end}_{part}" for end in ("pickup", "delivery") for part in PARTS]
        table.writerow(["id", *places, "size", "service_min", "notes"])
        for at in range(PARCELS):
            ends = [cell for stop in stops[2 * at : 2 * at + 2] for cell in cells(stop)]
            table.writerow([f"P{at + 1:03}", *ends, 1, 1, chance.choice(NOTES)])


if __name__ == "__main__":
    main()
