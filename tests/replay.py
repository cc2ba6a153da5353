"""Replay a plan.json by the rules of its problem.json.

This is the second opinion on every plan, so it imports nothing from `mdar_gui`. It checks the times
that the plan states and derives none of its own.
"""

from collections import Counter
from typing import NamedTuple

from tests.replay_problem import Day, shift_of
from tests.replay_route import BrokenRule, replay_route, require

__all__ = ["BrokenRule", "Figures", "replay"]

# A parcel with no place on the roads is in the plan's list, but not in the problem.
OFF_MAP_REASONS = {"off_road", "unreachable", "address_not_found"}
REASONS = {"too_big", "skills", "time_window", "no_time", *OFF_MAP_REASONS}


class Figures(NamedTuple):
    """In the order in which they rank plans without priorities or prices."""

    unassigned: int
    makespan: int
    driving: int
    handovers: int


def replay(problem_document: dict, plan_document: dict) -> Figures:
    """The plan's true figures. Raises `BrokenRule` at the first rule that it breaks."""
    day, routes, driving, cost = Day(problem_document), {}, 0, 0
    for route in plan_document["routes"]:
        truck = route["truck"]
        require(truck in day.vehicles, f"there is no truck {truck}")
        require(truck not in routes, f"truck {truck} has two routes")
        routes[truck] = route["stops"]
        seconds, price = replay_route(day, truck, route["stops"])
        driving, cost = driving + seconds, cost + price

    tasks = [[stop for stop in stops if "parcel" in stop] for stops in routes.values()]
    handovers = _follow_parcels(tasks, day.handover["slack"])
    for parcel, count in handovers.items():
        most = day.handover["max_per_parcel"]
        require(count <= most, f"parcel {parcel} is handed over too often")
    _check_unassigned(plan_document["unassigned"], set(day.parcels), routed=set(handovers))

    day_start = min(shift_of(vehicle)[0] for vehicle in day.vehicles.values())
    finish = max((stops[-1]["arrive"] for stops in routes.values()), default=day_start)
    figures = Figures(
        len(plan_document["unassigned"]), finish - day_start, driving, handovers.total()
    )
    priority = sum(day.parcels[parcel].priority for parcel in handovers)
    _check_claims(plan_document, figures, cost, day_start=day_start, priority=priority)
    return figures


def _follow_parcels(routes, slack):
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
            require(parcel not in handovers, f"parcel {parcel} is picked up twice")
            handovers[parcel] = 0
        elif stop["action"] == "unload":
            lying[parcel] = stop
            handovers[parcel] += 1
        elif stop["action"] == "load":
            lain = stop["start"] - lying.pop(parcel)["depart"]
            require(lain >= 0, f"parcel {parcel} is loaded before it is unloaded")
            require(lain >= slack, f"parcel {parcel} is loaded without its slack")
    awaited = [stops[-1]["parcel"] for stops in to_do if stops]
    require(not awaited, f"trucks wait for ever for {awaited}")
    require(not lying, f"{sorted(lying)} stay at a hand-over point")
    return handovers


def _check_unassigned(entries, parcels, routed):
    listed = Counter(entry["parcel"] for entry in entries)
    for entry in entries:
        parcel, reason = entry["parcel"], entry["reason"]
        require(reason in REASONS, f"there is no reason {reason}")
        require(parcel in parcels or reason in OFF_MAP_REASONS, f"there is no parcel {parcel}")
        require(listed[parcel] == 1, f"parcel {parcel} is unassigned twice")
        require(parcel not in routed, f"parcel {parcel} is both routed and unassigned")
    missing = parcels - routed - set(listed)
    require(not missing, f"{sorted(missing)} are neither routed nor unassigned")


def _check_claims(plan, figures, cost, **others):
    require(plan["makespan"] == figures.makespan, f"the makespan is {figures.makespan}")
    require(plan["lower_bound"] <= figures.makespan, "the lower bound is above the makespan")
    require(abs(plan.get("cost", cost) - cost) < 0.501, f"`cost` is {cost}")
    for key, value in {
        "driving": figures.driving,
        "handovers": figures.handovers,
        **others,
    }.items():
        require(plan.get(key, value) == value, f"`{key}` is {value}")
