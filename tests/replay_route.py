"""Replay one truck's stops, with no code of the product."""

from collections import Counter
from itertools import pairwise
from math import inf

from tests.replay_problem import shift_of

BOARDING, LEAVING = ("pickup", "load"), ("unload", "delivery")


class BrokenRule(AssertionError):
    """The plan is not valid for the problem."""


def require(holds, fault):
    if not holds:
        raise BrokenRule(fault)


def replay_route(day, truck, stops):
    """The seconds that the truck drives, and its cost."""
    vehicle = day.vehicles[truck]
    _check_ends(truck, vehicle, stops)
    stops = _with_whole_visits(day, stops)
    tasks = [stop for stop in stops[1:-1] if stop["action"] != "break"]
    places = [vehicle.get("start_index"), *(stop["place"] for stop in tasks)]
    for stop, origin in zip(tasks, places, strict=False):
        _check_task(day, vehicle, stop, origin)
    _check_cargo(day, truck, stops[1:-1])
    _check_breaks(truck, vehicle, stops)
    matrices, speed = day.matrices(vehicle), vehicle.get("speed_factor", 1)
    driving = _driving(truck, stops, matrices["durations"], speed)

    legs = list(pairwise([stops[0]["place"], *places[1:], stops[-1]["place"]]))
    total = {
        kind: sum(matrices[kind][a][b] for a, b in legs) for kind in matrices if matrices[kind]
    }
    seconds, metres = total["durations"] / speed, total.get("distances", 0)
    doors = sum(stop["action"] not in ("load", "unload") for stop in tasks)
    used = {"max_tasks": doors, "max_travel_time": int(seconds), "max_distance": metres}
    for limit, amount in used.items():
        require(amount <= vehicle.get(limit, inf), f"truck {truck} is beyond its {limit}")
    zone = vehicle.get("places", places)
    require(set(places[1:]) <= set(zone), f"truck {truck} stops outside its zone")

    priced = {
        "fixed": 1,
        "per_hour": total.get("costs", seconds) / 3600,
        "per_task_hour": sum(stop["depart"] - stop["start"] for stop in stops) / 3600,
        "per_duty_hour": (stops[-1]["arrive"] - stops[0]["depart"]) / 3600,
        "per_km": metres / 1000,
    }
    rates = {"per_hour": 3600} | vehicle.get("costs", {})
    return driving, sum(rates.get(key, 0) * amount for key, amount in priced.items())


def _check_ends(truck, vehicle, stops):
    work = [stop for stop in stops[1:-1] if stop["action"] != "break"]
    require(work, f"truck {truck} has a route but no work")
    for at, action, nearest in ((0, "start", "first"), (-1, "end", "last")):
        key = f"{action}_index"
        where = "its depot" if key in vehicle else f"its {nearest} stop"
        require(
            (stops[at]["action"], stops[at]["place"])
            == (action, vehicle.get(key, work[at]["place"])),
            f"truck {truck} does not {action} at {where}",
        )
    opens, closes = shift_of(vehicle)
    require(opens <= stops[0]["arrive"], f"truck {truck} leaves before its shift")
    require(stops[-1]["arrive"] <= closes, f"truck {truck} is home after its shift")


def _with_whole_visits(day, stops):
    """The stops with each job's pickup and delivery joined into one `visit`."""
    joined, to_do = [stops[0]], stops[:0:-1]
    while len(to_do) > 1:
        stop = to_do.pop()
        action, parcel = stop["action"], stop.get("parcel")
        if action != "break":
            require(action in BOARDING + LEAVING, f"a route has a {action} in its middle")
            require(parcel in day.parcels, f"there is no parcel {parcel}")
            if day.parcels[parcel].visit:
                second = to_do.pop()
                is_pair = (action, second["action"]) == ("pickup", "delivery")
                is_same = all(stop[key] == second[key] for key in ("place", "start"))
                is_one = is_pair and is_same and second["parcel"] == parcel
                require(is_one, f"job {parcel} is not one visit")
                stop = stop | {"action": "visit", "depart": second["depart"]}
        joined.append(stop)
    return joined + to_do


def _check_task(day, vehicle, stop, origin):
    action, place = stop["action"], stop["place"]
    what = f"the {action} of parcel {stop['parcel']}"
    if action in ("unload", "load"):
        task, points = day.handover, day.handover["points"]
        require(points == "anywhere" or place in points, f"{what} is at no hand-over point")
    else:
        task = getattr(day.parcels[stop["parcel"]], action)
        require(place == task["location_index"], f"{what} is at the wrong place")

    def seconds(part):
        return task.get(f"{part}_per_type", {}).get(vehicle.get("type"), task.get(part, 0))

    _check_times(what, stop, task, seconds("service") + seconds("setup") * (place != origin))


def _check_times(what, stop, task, takes):
    require(any(a <= stop["start"] <= b for a, b in _windows(task)), f"{what} misses its windows")
    require(stop["depart"] - stop["start"] == takes, f"{what} must take {takes} s")


def _windows(task):
    return task.get("time_windows") or [(0, inf)]


def _check_breaks(truck, vehicle, stops):
    owed = vehicle.get("breaks", [])[::-1]
    for stop in stops:
        if stop["action"] == "break":
            is_next = owed and owed[-1]["id"] == stop["break"]
            require(is_next, f"truck {truck} takes its breaks out of order")
            rest = owed.pop()
            _check_times(f"break {rest['id']}", stop, rest, rest.get("service", 0))
    for rest in owed:
        can_wait = any(stops[-1]["arrive"] <= closes for _, closes in _windows(rest))
        require(can_wait, f"truck {truck} skips break {rest['id']}")


def _check_cargo(day, truck, stops):
    vehicle, aboard, load = day.vehicles[truck], set(), Counter()
    at_break = {rest["id"]: rest.get("max_load", []) for rest in vehicle.get("breaks", [])}

    def fits(room):
        return all(load[unit] <= most for unit, most in enumerate(room))

    def change(on=(), off=()):
        load.update(dict(enumerate(on)))
        load.subtract(dict(enumerate(off)))
        require(fits(vehicle.get("capacity", [])), f"truck {truck} is over its capacity")

    for stop in stops:
        if stop["action"] == "visit":
            change(on=day.parcels[stop["parcel"]].brought)
    for stop in stops:
        action, name = stop["action"], stop.get("parcel")
        if action == "break":
            room = at_break.get(stop["break"], [])
            require(fits(room), f"truck {truck} has too much aboard at its break")
            continue
        parcel = day.parcels[name]
        require(
            set(map(str, parcel.skills)) <= set(map(str, vehicle.get("skills", []))),
            f"truck {truck} lacks a skill for parcel {name}",
        )
        if action == "visit":
            change(on=parcel.taken, off=parcel.brought)
        elif action in BOARDING:
            require(name not in aboard, f"truck {truck} takes on parcel {name} twice")
            aboard.add(name)
            change(on=parcel.amount)
        else:
            require(name in aboard, f"truck {truck} does not hold parcel {name}")
            aboard.remove(name)
            change(off=parcel.amount)
    require(not aboard, f"truck {truck} comes home with {sorted(aboard)}")


def _driving(truck, stops, durations, speed):
    """The truck moves from each `depart` to the next `arrive`. Breaks cut a drive into parts."""
    backwards = f"the times of truck {truck} run backwards"
    require(all(stop["arrive"] <= stop["start"] <= stop["depart"] for stop in stops), backwards)
    total, moved, origin, breaks = 0, 0, stops[0]["place"], []
    for before, stop in pairwise(stops):
        require(before["depart"] <= stop["arrive"], backwards)
        moved += stop["arrive"] - before["depart"]
        if stop["action"] == "break":
            breaks.append((stop, moved))
            continue
        drive = durations[origin][stop["place"]] / speed
        require(
            abs(moved - drive) < 1,
            f"truck {truck} needs {drive:.0f} s to drive to place {stop['place']}",
        )
        for rest, done in breaks:
            stands = [None, *[origin] * (done == 0), *[stop["place"]] * (done == moved)]
            place = rest.get("place")
            require(place in stands, f"break {rest['break']} is not at place {place}")
        total, moved, origin, breaks = total + moved, 0, stop["place"], []
    return total
