"""Write the made-up `working-day/parcels.csv`: a shop's orders, errands and a few urgent jobs."""

import csv
import random
from collections.abc import Iterator
from pathlib import Path

from mdar_gui.files.zones import read_zones
from mdar_gui.model.geo import Box, Position
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.areas import in_zone
from mdar_gui.roads.network.router import Router, Snap
from mdar_gui.roads.reading.sources import sample_roads

FOLDER = Path(__file__).with_name("working-day")
TOWNS = Box(west=-71.355, south=-29.995, east=-71.205, north=-29.86)
PLACES = [f"{end}_{part}" for end in ("pickup", "delivery") for part in ("address", "lat", "lon")]
WINDOWS = ["9:00-12:00", "10:00-13:00", "from 12:00", *[""] * 9]
PRIORITIES = ["high", *[""] * 11]


def cells(stop: Snap | None) -> tuple[str, ...]:
    return (stop.street, *(f"{degrees:.5f}" for degrees in stop.position)) if stop else ("",) * 3


def doors(chance: random.Random) -> tuple[list[Snap], list[Snap]]:
    """One door a street: those in the bikes' zone, and the others."""
    roads = sample_roads()
    points = [
        point for point in map(Position._make, roads.points.tolist()) if TOWNS.contains(point)
    ]
    snaps = Router(roads, RoadRules()).snap(chance.sample(points, 5000))
    stops = list({s.street: s for s in snaps if s.street and s.metres_away < 1}.values())
    chance.shuffle(stops)
    inside = in_zone(read_zones(FOLDER / "zones.geojson")[0], [stop.position for stop in stops])
    return (
        [stop for stop, is_inside in zip(stops, inside, strict=True) if is_inside],
        [stop for stop, is_inside in zip(stops, inside, strict=True) if not is_inside],
    )


def rows(chance: random.Random) -> Iterator[list[str]]:
    centre, town = doors(chance)
    shop = town.pop()
    kinds = {
        "Urgent": [(town.pop(), town.pop()) for _ in range(4)],
        "Shop": [(shop, town.pop()) for _ in range(30)],
        "Centre": [(centre.pop(), centre.pop()) for _ in range(36)],
        "Depot": [(None, town.pop()) for _ in range(50)],
        "Errand": [(town.pop(), town.pop()) for _ in range(60)],
    }
    for kind, ends in kinds.items():
        for number, (pickup, delivery) in enumerate(ends, 1):
            ready = "9:00-11:00" if kind == "Shop" else ""
            due = "" if kind in ("Urgent", "Shop") else chance.choice(WINDOWS)
            priority = "urgent" if kind == "Urgent" else chance.choice(PRIORITIES)
            yield [f"{kind} {number}", *cells(pickup), *cells(delivery), ready, due, priority]


def main() -> None:
    with (FOLDER / "parcels.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["id", *PLACES, "pickup_window", "delivery_window", "priority"])
        table.writerows(rows(random.Random(1)))


if __name__ == "__main__":
    main()
