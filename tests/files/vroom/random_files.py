"""Small problem files that use all of VROOM's format, and that VROOM accepts."""

import math
import random

PLACES = 7


def random_file(seed):
    """Some have one depot, where jobs are read as shipments; the rest have trucks anywhere."""
    dice = random.Random(seed)
    has_one_depot = seed % 4 == 0
    document = {
        "vehicles": [_vehicle(dice, n, has_one_depot) for n in range(1, dice.randint(1, 3) + 1)],
        "shipments": [_shipment(dice, n) for n in range(1, dice.randint(0, 3) + 1)],
        "jobs": [_job(dice, n) for n in range(1, dice.randint(1, 5) + 1)],
        "matrices": {name: _matrices(dice) for name in ("car", "bike")},
    }
    for vehicle in document["vehicles"]:
        if "costs" in document["matrices"][vehicle.get("profile", "car")]:
            vehicle.get("costs", {}).pop("per_hour", None)  # VROOM takes one or the other.
    return document


def _some(dice, share, **fields):
    return {key: value for key, value in fields.items() if dice.random() < share}


def _amount(dice, most):
    return [dice.randint(0, most), dice.randint(0, most)]


def _windows(dice):
    opens = dice.randrange(0, 3000)
    first = [opens, opens + dice.randrange(200, 1500)]
    return [first, [first[1] + 900, first[1] + 2000]][: dice.randint(1, 2)]


def _matrices(dice):
    """Times are multiples of 20 s, so that no speed leaves a fraction to round in another way."""
    points = [(dice.randrange(25), dice.randrange(25)) for _ in range(PLACES)]

    def matrix(scale):
        return [
            [
                scale * (round(math.dist(a, b)) + dice.randint(1, 3)) * (i != j)
                for j, b in enumerate(points)
            ]
            for i, a in enumerate(points)
        ]

    return {"durations": matrix(20), "distances": matrix(200), **_some(dice, 0.2, costs=matrix(7))}


def _vehicle(dice, number, has_one_depot):
    ends = {"start_index": 0, "end_index": 0}
    if not has_one_depot:
        keys = dice.choice([list(ends), list(ends), ["start_index"], ["end_index"]])
        ends = {key: dice.randrange(PLACES) for key in keys} | _some(dice, 0.3, max_tasks=4)
    breaks = [
        {"id": n, "service": dice.choice([0, 120, 300]), "time_windows": [[opens, opens + 600]]}
        | _some(dice, 0.3, max_load=_amount(dice, 6))
        for n, opens in enumerate((dice.randrange(300, 900), dice.randrange(1800, 3000)), 1)
    ]
    rates = _some(dice, 0.6, fixed=500, per_hour=7200, per_task_hour=1800, per_km=10)
    return {"id": number, "capacity": [dice.randint(4, 9), 9], **ends} | _some(
        dice,
        0.4,
        description="a truck",
        time_window=[dice.randrange(300), dice.randrange(4500, 9000)],
        skills=[1],
        breaks=breaks[: dice.randint(1, 2)],
        profile="bike",
        speed_factor=dice.choice([0.5, 0.8, 2]),
        type="small",
        costs=rates,
        max_travel_time=dice.randrange(800, 3000),
        max_distance=dice.randrange(8000, 30000),
    )


def _visit(dice, number):
    return {"id": number, "location_index": dice.randrange(PLACES)} | _some(
        dice,
        0.35,
        description="a door",
        service=dice.randrange(200),
        setup=dice.randrange(200),
        service_per_type={"small": dice.randrange(200)},
        setup_per_type={"small": dice.randrange(200), "other": 1},
        time_windows=_windows(dice),
    )


def _needs(dice):
    return _some(dice, 0.2, skills=[1], priority=dice.randint(1, 100))


def _shipment(dice, number):
    ends = {end: _visit(dice, number) for end in ("pickup", "delivery")}
    return ends | {"amount": _amount(dice, 4)} | _needs(dice)


def _job(dice, number):
    goods = {key: _amount(dice, 3) for key in ("delivery", "pickup", "amount")}
    return _visit(dice, number) | _some(dice, 0.5, **goods) | _needs(dice)
