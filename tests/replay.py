"""Replay a plan.json by the rules of its problem.json.

This is the second opinion on every plan, so it imports nothing from `mdar_gui`. It checks the times
that the plan states and derives none of its own.
"""

from collections import Counter
from itertools import pairwise
from math import inf
from typing import NamedTuple

# A parcel with no place on the roads is in the plan's list, but not in the problem.
OFF_MAP_REASONS = {"off_road", "unreachable", "address_not_found"}
REASONS = {"too_big", "skills", "time_window", "no_time", *OFF_MAP_REASONS}
BOARDING, LEAVING = ("pickup", "load"), ("unload", "delivery")
# Rules that are not replayed, each with the value at which it changes nothing. To ignore one would
# pass a plan that breaks it.
UNCHECKED = {
    **dict.fromkeys(("max_tasks", "max_travel_time", "max_distance", "aboard")),
    **dict.fromkeys(("setup", "grace", "slack"), 0),
    "setup_per_type": {},
    "service_per_type": {},
    "breaks": [],
    "traffic": [],
    "speed_factor": 1,
}


class BrokenRule(AssertionError):
    """The plan is not valid for the problem."""


class Figures(NamedTuple):
    """In the order in which they rank plans."""

    unassigned: int
    makespan: int
    driving: int
    handovers: int


class Shipment(NamedTuple):
    """The ends are objects of problem.json."""

    pickup: dict
    delivery: dict
    amount: list
    skills: list


def replay(problem_document: dict, plan_document: dict) -> Figures:
    """The plan's true figures. Raises `BrokenRule` at the first rule that it breaks."""
    _refuse_unchecked(problem_document)
    vehicles = {_name(vehicle, vehicle): vehicle for vehicle in problem_document["vehicles"]}
    shipments, handover = _shipments(problem_document), _handover(problem_document)
    routes, driving = {}, 0
    for route in plan_document["routes"]:
        truck, stops = route["truck"], route["stops"]
        _require(truck in vehicles, f"there is no truck {truck}")
        _require(truck not in routes, f"truck {truck} has two routes")
        routes[truck], vehicle = stops, vehicles[truck]
        _check_ends(truck, vehicle, stops)
        for stop in stops[1:-1]:
            _check_stop(stop, shipments, handover)
        _check_cargo(truck, vehicle, stops[1:-1], shipments)
        driving += _driving(truck, stops, _durations(problem_document, vehicle))

    handovers = _follow_parcels([stops[1:-1] for stops in routes.values()])
    for parcel, count in handovers.items():
        _require(count <= handover["max_per_parcel"], f"parcel {parcel} is handed over too often")
    _check_unassigned(plan_document["unassigned"], set(shipments), routed=set(handovers))

    day_start = min(_shift(vehicle)[0] for vehicle in vehicles.values())
    finish = max((stops[-1]["arrive"] for stops in routes.values()), default=day_start)
    figures = Figures(
        len(plan_document["unassigned"]), finish - day_start, driving, handovers.total()
    )
    _check_claims(plan_document, figures, day_start)
    return figures


def _require(holds, fault):
    if not holds:
        raise BrokenRule(fault)


def _refuse_unchecked(value):
    if isinstance(value, dict):
        for key, inner in value.items():
            if key in UNCHECKED and inner != UNCHECKED[key]:
                raise NotImplementedError(f"the replay does not check `{key}`")
            _refuse_unchecked(inner)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for inner in value:
            _refuse_unchecked(inner)


def _name(named, numbered):
    return str(named.get("name") or numbered["id"])


def _shift(vehicle):
    return vehicle.get("time_window", (0, inf))


def _durations(problem, vehicle):
    if "matrices" not in problem:
        return problem["matrix"]
    return problem["matrices"][vehicle.get("profile", "car")]["durations"]


def _handover(problem):
    depots = [v[key] for v in problem["vehicles"] for key in ("start_index", "end_index")]
    return {"points": depots, "service": 0, "max_per_parcel": inf} | problem.get("handover", {})


def _shipments(problem):
    """By name. A job's goods come from the trucks' one start, or go to their one end."""
    shipments = {
        _name(s, s["pickup"]): Shipment(
            s["pickup"], s["delivery"], s.get("amount", []), s.get("skills", [])
        )
        for s in problem.get("shipments", [])
    }
    taken, vehicle = set(shipments), problem["vehicles"][0]
    for job in problem.get("jobs", []):
        brought, fetched = job.get("delivery", job.get("amount", [])), job.get("pickup", [])
        if any(brought):
            parts = {"location_index": vehicle["start_index"]}, job, brought
        elif any(fetched):
            parts = job, {"location_index": vehicle["end_index"]}, fetched
        else:
            parts = job, {"location_index": job["location_index"]}, []
        name = _name(job, job)
        shipments[f"job {name}" if name in taken else name] = Shipment(
            *parts, job.get("skills", [])
        )
    return shipments


def _check_ends(truck, vehicle, stops):
    _require(len(stops) > 2, f"truck {truck} has a route but no work")
    for stop, action in ((stops[0], "start"), (stops[-1], "end")):
        _require(
            (stop["action"], stop["place"]) == (action, vehicle[f"{action}_index"]),
            f"truck {truck} does not {action} at its depot",
        )
    opens, closes = _shift(vehicle)
    _require(opens <= stops[0]["arrive"], f"truck {truck} leaves before its shift")
    _require(stops[-1]["arrive"] <= closes, f"truck {truck} is home after its shift")


def _check_stop(stop, shipments, handover):
    action, parcel = stop["action"], stop.get("parcel")
    _require(action in BOARDING + LEAVING, f"a route has a {action} in its middle")
    _require(parcel in shipments, f"there is no parcel {parcel}")
    what = f"the {action} of parcel {parcel}"
    if action in ("unload", "load"):
        points, service = handover["points"], handover["service"]
        _require(
            points == "anywhere" or stop["place"] in points, f"{what} is at no hand-over point"
        )
    else:
        end = getattr(shipments[parcel], action)
        windows, service = end.get("time_windows") or [(0, inf)], end.get("service", 0)
        _require(stop["place"] == end["location_index"], f"{what} is at the wrong place")
        _require(any(a <= stop["start"] <= b for a, b in windows), f"{what} misses its windows")
    _require(stop["depart"] - stop["start"] == service, f"{what} must take {service} s")


def _check_cargo(truck, vehicle, stops, shipments):
    aboard, load = set(), Counter()
    for stop in stops:
        parcel, boards = stop["parcel"], stop["action"] in BOARDING
        shipment = shipments[parcel]
        if boards:
            _require(parcel not in aboard, f"truck {truck} takes on parcel {parcel} twice")
        else:
            _require(parcel in aboard, f"truck {truck} does not hold parcel {parcel}")
        aboard ^= {parcel}
        _require(
            set(map(str, shipment.skills)) <= set(map(str, vehicle.get("skills", []))),
            f"truck {truck} lacks a skill for parcel {parcel}",
        )
        for unit, size in enumerate(shipment.amount):
            load[unit] += size if boards else -size
        for unit, most in enumerate(vehicle.get("capacity", [])):
            _require(load[unit] <= most, f"truck {truck} is over its capacity")
    _require(not aboard, f"truck {truck} comes home with {sorted(aboard)}")


def _driving(truck, stops, durations):
    for stop in stops:
        _require(
            stop["arrive"] <= stop["start"] <= stop["depart"],
            f"the times of truck {truck} run backwards",
        )
    total = 0
    for here, there in pairwise(stops):
        drive = durations[here["place"]][there["place"]]
        _require(
            there["arrive"] - here["depart"] == drive,
            f"truck {truck} needs {drive} s to drive to place {there['place']}",
        )
        total += drive
    return total


def _follow_parcels(routes):
    """Carry out all stops, each load after its unload. Returns the hand-overs by routed parcel.

    Times alone cannot show a circle of trucks that wait for each other, if it takes no time.
    """
    handovers, lying = Counter(), {}

    def can_happen(stop):
        unload = lying.get(stop["parcel"])
        return stop["action"] != "load" or (unload and unload["place"] == stop["place"])

    to_do = [stops[::-1] for stops in routes]
    while ready := [stops for stops in to_do if stops and can_happen(stops[-1])]:
        stop = min(ready, key=lambda stops: stops[-1]["start"]).pop()
        parcel = stop["parcel"]
        if stop["action"] == "pickup":
            _require(parcel not in handovers, f"parcel {parcel} is picked up twice")
            handovers[parcel] = 0
        elif stop["action"] == "unload":
            lying[parcel] = stop
            handovers[parcel] += 1
        elif stop["action"] == "load":
            in_time = lying.pop(parcel)["depart"] <= stop["start"]
            _require(in_time, f"parcel {parcel} is loaded before it is unloaded")
    awaited = [stops[-1]["parcel"] for stops in to_do if stops]
    _require(not awaited, f"trucks wait for ever for {awaited}")
    _require(not lying, f"{sorted(lying)} stay at a hand-over point")
    return handovers


def _check_unassigned(entries, parcels, routed):
    listed = Counter(entry["parcel"] for entry in entries)
    for entry in entries:
        parcel, reason = entry["parcel"], entry["reason"]
        _require(reason in REASONS, f"there is no reason {reason}")
        _require(parcel in parcels or reason in OFF_MAP_REASONS, f"there is no parcel {parcel}")
        _require(listed[parcel] == 1, f"parcel {parcel} is unassigned twice")
        _require(parcel not in routed, f"parcel {parcel} is both routed and unassigned")
    missing = parcels - routed - set(listed)
    _require(not missing, f"{sorted(missing)} are neither routed nor unassigned")


def _check_claims(plan, figures, day_start):
    _require(plan["makespan"] == figures.makespan, f"the makespan is {figures.makespan}")
    _require(plan["lower_bound"] <= figures.makespan, "the lower bound is above the makespan")
    optional = {"driving": figures.driving, "handovers": figures.handovers, "day_start": day_start}
    for key, value in optional.items():
        _require(plan.get(key, value) == value, f"`{key}` is {value}")
