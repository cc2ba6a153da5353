"""Seeded working days of the five shared kinds, on the roads and stops of the made-up days.

These measure the search on days that it was not tuned on. Choose no setting on them, and do not
change them to suit a result. They are written as `problem.json` without the product's writer.
"""

import json
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.made_up_days import HOUR, UNSEEN_DAYS, edition, made_up_day
from mdar_gui.files.atomic import replacing
from mdar_gui.folders import cache_folder

Document = dict[str, Any]

_EIGHT, _NOON, _SETUP = 8 * HOUR, 12 * HOUR, 120
_LUNCH = {"id": 1, "time_windows": [[23 * HOUR // 2, 27 * HOUR // 2]], "service": HOUR // 2}
_CHILLED = 1  # A skill.


def office(day: Document, chance: Random) -> None:
    """All is ready at eight; a third of the customers have a two-hour slot."""
    for shipment in day["shipments"]:
        if chance.random() < 1 / 3:
            opens = chance.randint(10, 14) * HOUR
            shipment["delivery"]["time_windows"] = [[opens, opens + 2 * HOUR]]


def sameday(day: Document, chance: Random) -> None:
    """Collected by noon; a fifth of the customers close for lunch."""
    for shipment in day["shipments"]:
        shipment["pickup"]["time_windows"] = [[chance.choice((8, 8, 9, 10)) * HOUR, _NOON]]
        if chance.random() < 1 / 5:
            shipment["delivery"]["time_windows"] = [[9 * HOUR, _NOON], [14 * HOUR, 17 * HOUR]]


def express(day: Document, chance: Random) -> None:
    """Ready at any quarter of an hour before two, and due three hours later. No lunch."""
    for vehicle in day["vehicles"]:
        del vehicle["breaks"]
    for shipment in day["shipments"]:
        ready = _EIGHT + chance.randrange(24) * HOUR // 4
        for end in ("pickup", "delivery"):
            shipment[end]["time_windows"] = [[ready, ready + 3 * HOUR]]


def mixed(day: Document, chance: Random) -> None:
    """As office, with bulky and chilled parcels; every third vehicle is small, slow and cheap."""
    office(day, chance)
    for at, vehicle in enumerate(day["vehicles"]):
        if at % 3 == 0:
            vehicle["skills"] = [_CHILLED]
        elif at % 3 == 2:
            costs = {"fixed": 3000, "per_hour": 2400, "per_task_hour": 2400}
            vehicle.update(capacity=[10], speed_factor=0.6, costs=costs)
    for shipment in day["shipments"]:
        shipment["amount"] = [chance.choice((1, 1, 1, 2, 2, 5, 12))]
        if chance.random() < 1 / 10:
            shipment["skills"] = [_CHILLED]


def overbooked(day: Document, chance: Random) -> None:
    """As office, with priorities, for a fleet that is too small."""
    office(day, chance)
    for shipment in day["shipments"]:
        shipment["priority"] = chance.choice((1, 1, 1, 5, 50))


# The made-up day that gives the roads and stops, the kind, and the number of trucks.
_RECIPES: dict[str, tuple[str, Callable[[Document, Random], None], int]] = {
    f"{base}-{kind.__name__}": (base, kind, trucks)
    for base, kind, trucks in (
        ("three-shops-100", office, 2),
        ("shops", office, 5),
        ("one-depot-80", sameday, 4),
        ("two-towns", sameday, 6),
        ("rural", express, 6),
        ("small-trucks", express, 6),
        ("valley", mixed, 5),
        ("two-depots-150", mixed, 7),
        ("one-depot-80", overbooked, 1),
        ("mixed-400", overbooked, 3),
    )
}
FRESH_WORKING_DAYS = tuple(_RECIPES)


def fresh_working_day_file(name: str) -> Path:
    """The `problem.json` of one of `FRESH_WORKING_DAYS`, which is kept in the cache folder."""
    stored = cache_folder("made-up-days", f"{name}-{edition(__file__)}.json")
    if not stored.exists():
        base, kind, trucks = _RECIPES[name]
        day = _plain_working_day(base, trucks)
        kind(day, Random(name))
        stored.parent.mkdir(parents=True, exist_ok=True)
        with replacing(stored) as file:
            file.write(json.dumps(day, separators=(",", ":")).encode())
    return stored


def _plain_working_day(base: str, trucks: int) -> Document:
    """What all kinds have in common."""
    problem = made_up_day(base, seed=0 if base in UNSEEN_DAYS else 1)
    depots = sorted({truck.start for truck in problem.trucks})

    def end(number: int, place: int) -> Document:
        return {"id": number, "location_index": place, "service": 45, "setup": _SETUP}

    return {
        "vehicles": [
            {
                "id": at + 1,
                "start_index": depots[at % len(depots)],
                "end_index": depots[at % len(depots)],
                "capacity": [60],
                "time_window": [_EIGHT, 18 * HOUR],
                "breaks": [_LUNCH],
                "costs": {"fixed": 9000, "per_hour": 3600, "per_task_hour": 2400},
            }
            for at in range(trucks)
        ],
        "shipments": [
            {
                "pickup": end(number, parcel.pickup.place),
                "delivery": end(number, parcel.delivery.place),
                "amount": [1],
            }
            for number, parcel in enumerate(problem.parcels, 1)
        ],
        "handover": {"setup": _SETUP, "service": 10},
        "matrices": {"car": {"durations": problem.durations.tolist()}},
    }
