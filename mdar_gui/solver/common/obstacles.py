"""Which rules of the fleet keep a parcel from being delivered, found by lifting them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from mdar_gui.model.check import limit_fault
from mdar_gui.model.clock import duration_text
from mdar_gui.model.problem import Problem, Truck
from mdar_gui.solver.common.lone_parcel import LoneParcel, Rides


class Obstacle(NamedTuple):
    """`fault` tells what stops the rides of a journey that was found with the rule lifted."""

    lift: Callable[[Problem], Problem]
    fault: Callable[[LoneParcel, Rides], str]
    fix: str
    takes_time: bool = True


def obstacles(alone: LoneParcel) -> tuple[list[Obstacle], Rides]:
    """Rules that must all give way, and the journey then. Empty if lifting every rule is no help.

    `alone` is the only parcel of its problem, and has no journey.
    """
    problem = alone.problem
    needed = [rule for rule in _RULES if _fleet_rules(rule.lift(problem)) != _fleet_rules(problem)]
    rides = alone.under(lifted(problem, needed)).journey() if needed else []
    if not rides:
        return [], []
    for rule in needed.copy():
        others = [other for other in needed if other is not rule]
        if others and (found := alone.under(lifted(problem, others)).journey()):
            needed, rides = others, found
    return needed, rides


def lifted(problem: Problem, rules: Iterable[Obstacle]) -> Problem:
    for rule in rules:
        problem = rule.lift(problem)
    return problem


def zone_fault(alone: LoneParcel) -> str:
    """Why zones part the parcel's two ends however much time there is, and the fix; or nothing."""
    problem, parcel = alone.problem, alone.problem.parcels[alone.parcel]
    source, target = parcel.pickup.place, parcel.delivery.place
    for place, verb in ((source, "picked up"), (target, "delivered")):
        if not alone.trucks_at(place):
            return (
                f"is {'served' if parcel.job else verb} at {problem.place_name(place)}, outside "
                "the zone of every truck that may carry it. Widen a zone, or free a truck from it."
            )
    if alone.trucks_at(source, target):
        return ""
    fault = "goes from one zone to another"
    if not problem.handover.possible:
        return f"{fault}, and hand-overs are off. Allow them where the zones meet, or widen a zone."
    at_hubs, limit = problem.may_stop[:, problem.hubs], problem.handover.max_per_parcel
    trucks, reached, handovers = alone.trucks_at(), alone.trucks_at(source), 0
    while not set(reached) & set(alone.trucks_at(target)):
        hubs = at_hubs[reached].any(axis=0)
        onward = [truck for truck in trucks if truck in reached or (at_hubs[truck] & hubs).any()]
        if onward == reached:
            return f"{fault}, and they share no hand-over point. Add one where the zones overlap."
        reached, handovers = onward, handovers + 1
    if limit is not None and handovers > limit:
        return (
            f"needs {handovers} hand-overs to cross the zones; the limit is {limit}. "
            "Raise the limit, or widen a zone."
        )
    return ""


def _fleet_rules(problem: Problem) -> tuple[object, ...]:
    return problem.trucks, problem.handover


def _with_trucks(problem: Problem, change: Callable[[Truck], Truck]) -> Problem:
    return replace(problem, trucks=tuple(map(change, problem.trucks)))


def _at_best_speed(problem: Problem) -> Problem:
    (parcel,) = problem.parcels
    ride = parcel.pickup.place, parcel.delivery.place
    speed = max(1.0, *(truck.speed for truck in problem.trucks))
    profiles = sorted({truck.profile for truck in problem.trucks})
    profile = min(profiles, key=lambda own: problem.all_profiles[own].durations.item(ride))
    return _with_trucks(problem, lambda truck: replace(truck, speed=speed, profile=profile))


def _without_slack(problem: Problem) -> Problem:
    return replace(problem, handover=replace(problem.handover, slack=0))


def _without_zones(problem: Problem) -> Problem:
    return _with_trucks(problem, lambda truck: replace(truck, places=None))


def _without_breaks(problem: Problem) -> Problem:
    return _with_trucks(problem, lambda truck: replace(truck, breaks=()))


def _without_limits(problem: Problem) -> Problem:
    return _with_trucks(
        problem, lambda truck: replace(truck, max_tasks=None, max_driving=None, max_metres=None)
    )


def _too_slow(alone: LoneParcel, rides: Rides) -> str:
    slowed = [ride for ride in rides if _speed_of(ride.truck) != _speed_of(_own(alone, ride.index))]
    return f"{(slowed or rides)[0].truck.name} is too slow to be in time"


def _slack_too_long(alone: LoneParcel, _: Rides) -> str:
    slack = duration_text(alone.problem.handover.slack)
    return f"its relay has no time for {slack} of slack between unloading and loading"


def _outside_zone(alone: LoneParcel, rides: Rides) -> str:
    strays = [ride for ride in rides if not _own(alone, ride.index).may_stop_at(ride.places[1:])]
    return f"{(strays or rides)[0].truck.name} could take it, but not within its zone"


def _break_in_the_way(alone: LoneParcel, rides: Rides) -> str:
    for ride in rides:
        for rest in _own(alone, ride.index).breaks:
            if rest.latest_start < ride.home.arrive:
                if rest.max_load:
                    return f"{ride.truck.name} could not have its break with it aboard, or in time"
                return f"{ride.truck.name} has no time for it and its break"
    return "a break is in the way"


def _over_a_limit(alone: LoneParcel, rides: Rides) -> str:
    unzoned = alone.under(_without_zones(alone.problem))
    for ride in rides:
        if not (own := unzoned.ride(ride.index, *ride.steps)).keeps_limits:
            return f"for it alone, {own.truck.name} would {limit_fault(own)}"
    return "a truck's limit is in the way"


def _own(alone: LoneParcel, truck: int) -> Truck:
    return alone.problem.trucks[truck]


def _speed_of(truck: Truck) -> tuple[float, int]:
    return truck.speed, truck.profile


ZONES = Obstacle(_without_zones, _outside_zone, "widen the zone")
BREAKS = Obstacle(_without_breaks, _break_in_the_way, "move or shorten the break")
LIMITS = Obstacle(_without_limits, _over_a_limit, "raise the limit", takes_time=False)
# Where lifting either of two rules would do, the later one is named.
_RULES = (
    Obstacle(_at_best_speed, _too_slow, "use a quicker truck"),
    ZONES,
    Obstacle(_without_slack, _slack_too_long, "shorten the slack"),
    BREAKS,
    LIMITS,
)
