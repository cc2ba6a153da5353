"""Seeded days for the solver's property tests."""

from dataclasses import replace

import numpy as np

from mdar_gui.model.clock import Window
from mdar_gui.model.open_routes import OPEN, with_open_ends
from mdar_gui.model.problem import Break, HandoverRules, Job, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.model.profiles import Costs, Profile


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


WORKING_RULES = (
    *("setup", "slack", "breaks", "max_load", "priorities", "speeds", "profiles", "types"),
    *("limits", "zones", "jobs", "open_ends", "costs"),
)


def working_day(seed, *, rules=None, **sizes):
    """`day_with_every_rule`, and these of `WORKING_RULES`; by default, about half of them."""
    day, rng = day_with_every_rule(seed, **sizes), np.random.default_rng([seed, 1])
    drawn = {rule for rule in WORKING_RULES if rng.random() < 0.55}
    rules = drawn if rules is None else set(rules)
    places, units, load = day.place_count, day.unit_count, len(day.parcels) / len(day.trucks)

    def has(rule, chance=0.6):
        return rng.random() < chance and rule in rules

    def breaks(opens):
        for number in range(rng.integers(1, 4)):
            windows = []
            for _ in range(rng.choice([0, 1, 1, 1, 1, 2])):
                opens += int(rng.integers(1, 3000))
                windows.append(Window(opens, opens := opens + int(rng.choice([0, 300, 2000]))))
            most = tuple(rng.integers(0, 8, units).tolist()) if has("max_load", 0.4) else ()
            service = int(rng.choice([0, 300, 900]))
            yield Break(number + 1, service, tuple(windows), most)
            opens += service

    def limit(low, high):
        return int(rng.integers(low, high)) if has("limits", 0.35) else None

    def truck(old):
        zone = frozenset(np.flatnonzero(rng.random(places) < 0.7).tolist())
        open_end = rng.integers(2) if has("open_ends") else None
        return replace(
            old,
            start=OPEN if open_end == 0 else old.start,
            end=OPEN if open_end == 1 else old.end,
            breaks=tuple(breaks(old.shift.opens)) if has("breaks", 0.8) else (),
            profile=int(has("profiles", 0.5)),
            speed=float(rng.choice([0.5, 0.7, 1.3, 2])) if has("speeds") else 1.0,
            type="bike" if has("types", 0.5) else "",
            max_tasks=limit(0, 4 + 2 * load),
            max_driving=limit(500, 4000 + 1000 * load),
            max_metres=limit(5000, 40_000 + 10_000 * load),
            places=zone if has("zones") else None,
            costs=Costs(*rng.choice([0, 40, 3600], 5).tolist()) if has("costs") else Costs(),
        )

    def end(old):
        own = (("bike", int(rng.choice([0, 20, 400])), int(rng.choice([0, 15, 300]))),)
        setup = int(rng.choice([60, 300])) if has("setup", 0.8) else 0
        return replace(old, setup=setup, by_type=own if has("types") else ())

    def parcel(old):
        new = replace(old, pickup=end(old.pickup), delivery=end(old.delivery))
        if has("jobs", 0.4):
            goods = [tuple((rng.integers(0, 5, units) * rng.integers(2)).tolist()) for _ in "ab"]
            new = replace(new, delivery=ParcelEnd(new.pickup.place), amount=(), job=Job(*goods))
        return replace(new, priority=int(rng.choice([1, 3, 100])) if has("priorities", 0.4) else 0)

    def profile(name, durations):
        noise = 1 + rng.random(durations.shape) * sizes.get("shortcuts", True)
        return Profile(durations, (10 * durations * noise).astype(np.int32), name=name)

    return with_open_ends(
        replace(
            day,
            trucks=tuple(map(truck, day.trucks)),
            parcels=tuple(map(parcel, day.parcels)),
            handover=replace(day.handover, setup=120 * has("setup"), slack=200 * has("slack", 1)),
            profiles=(profile("car", day.durations), profile("bike", travel_times(rng, places))),
        )
    )


def tiny_working_day(seed, *, most_parcels=2, most_trucks=2):
    """A `working_day` for brute force, which hand-overs anywhere would keep busy for long."""
    day = working_day(seed, most_parcels=most_parcels, most_trucks=most_trucks)
    rules = replace(day.handover, anywhere=False, points=day.handover.points or (0,))
    return replace(day, handover=rules)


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
