"""Seeded days for the solver's property tests."""

from dataclasses import replace

import numpy as np

from mdar_gui.model.clock import Window
from mdar_gui.model.problem import HandoverRules, Parcel, ParcelEnd, Problem, Truck


def travel_times(rng, places, *, noise=0.0):
    """Directed times on a plane. With noise, a detour can be quicker than the direct drive."""
    points = rng.uniform(0, 1500, (places, 2))
    times = np.linalg.norm(points[:, None] - points[None], axis=2)
    return np.ceil(times * (1 + noise * rng.random(times.shape))).astype(np.int32)


def plain_day(seed, *, parcels=30, trucks=4, capacity=(), handling=5):
    """Three depots, at which parcels may change trucks, and no rule but capacity."""
    rng = np.random.default_rng(seed)
    return Problem(
        travel_times(rng, 3 + 2 * parcels),
        tuple(Truck(f"T{i}", i % 3, i % 3, capacity) for i in range(trucks)),
        tuple(
            Parcel(
                f"P{i}", ParcelEnd(3 + 2 * i, 30), ParcelEnd(4 + 2 * i, 30), (1,) * len(capacity)
            )
            for i in range(parcels)
        ),
        HandoverRules((0, 1, 2), service=handling),
    )


def without_handovers(problem):
    return replace(problem, handover=HandoverRules())


def day_with_every_rule(seed, *, most_parcels=30, most_trucks=6, timed=True, shortcuts=True):
    rng = np.random.default_rng(seed)
    places, units = int(rng.integers(3, 3 + 2 * most_parcels)), int(rng.integers(0, 3))
    depots = rng.integers(places, size=4).tolist()
    opens = int(rng.choice([0, 8 * 3600, 23 * 3600]))
    truck_count = int(rng.integers(1, most_trucks + 1))

    def skills(chance):
        return frozenset(skill for skill in ("cold", "lift") if rng.random() < chance)

    def truck(index):
        start = depots[rng.integers(4)]
        begins = opens + int(rng.choice([0, 0, 900, 4000]))
        ends = timed and rng.random() < 0.6
        return Truck(
            f"T{index}",
            start,
            start if rng.random() < 0.7 else depots[rng.integers(4)],
            tuple(rng.integers(3, 14, units).tolist()) if rng.random() < 0.8 else (),
            Window(begins, begins + int(rng.integers(500, 12_000))) if ends else Window(begins),
            skills(0.7),
        )

    def visit():
        count = rng.choice([0, 0, 1, 2]) if timed else 0
        starts = (opens + rng.integers(0, 8000, count)).tolist()
        windows = tuple(Window(start, start + int(rng.integers(0, 3000))) for start in starts)
        return ParcelEnd(int(rng.integers(places)), int(rng.choice([0, 30, 200])), windows)

    def parcel(index):
        pinned = int(rng.integers(truck_count)) if rng.random() < 0.05 else None
        amount = tuple(rng.integers(0, 7, units).tolist())
        return Parcel(f"P{index}", visit(), visit(), amount, skills(0.1), pinned)

    anywhere = rng.random() < 0.25
    return Problem(
        travel_times(rng, places, noise=rng.choice([0, 0.3, 3]) * shortcuts),
        tuple(truck(index) for index in range(truck_count)),
        tuple(parcel(index) for index in range(rng.integers(1, most_parcels + 1))),
        HandoverRules(
            () if anywhere else tuple(sorted(set(depots[: rng.integers(5)]))),
            anywhere,
            int(rng.choice([0, 10, 60])),
            [None, None, 0, 1, 2][rng.integers(5)],
        ),
    )


def relay_day(seed, *, parcels=2, trucks=2, windows=False):
    """Trucks along a road with hubs between them, and shifts too short to drive all of it."""
    rng = np.random.default_rng(seed)
    depots = 1000 * np.arange(trucks)
    hubs = depots[:-1] + rng.integers(400, 600, trucks - 1)
    doors = np.clip(rng.choice(depots, 3) + rng.integers(-150, 150, 3), 0, depots[-1])
    spots = np.concatenate([depots, doors, hubs])

    def truck(index):
        opens = int(rng.choice([0, 0, 200])) if windows else 0
        length = int(rng.integers(1200, 1800)) + (1000 if 0 < index < trucks - 1 else 0)
        length += 700 * (trucks - 2)
        room = (int(rng.integers(1, 3)),)
        return Truck(f"T{index}", index, index, room, Window(opens, opens + length))

    def end(place, since):
        opens = since + int(rng.integers(0, 500))
        own = (Window(opens, opens + int(rng.integers(100, 1200))),)
        return ParcelEnd(int(place), 15 * windows, own if windows and rng.random() < 0.4 else ())

    def parcel(index):
        source, target = rng.choice(trucks + 3, 2, replace=False)
        return Parcel(f"P{index}", end(source, 0), end(target, 500), (1,))

    return Problem(
        abs(spots[:, None] - spots).astype(np.int32),
        tuple(map(truck, range(trucks))),
        tuple(map(parcel, range(parcels))),
        HandoverRules(tuple(range(trucks + 3, len(spots))), service=int(rng.choice([0, 10, 40]))),
    )
