"""Follow each parcel through the routes, from truck to truck."""

from collections import defaultdict
from typing import NamedTuple

from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.plan import Action, Plan, Routes, Stop
from mdar_gui.model.problem import Problem


class Ride(NamedTuple):
    """A parcel's time on one truck; `on` and `off` index that truck's steps."""

    truck: int
    on: int
    off: int


class TimedRide(NamedTuple):
    """A ride in a timed plan, from the stop that takes the parcel on to the one that drops it."""

    truck: str
    on: Stop
    off: Stop


def journeys(problem: Problem, routes: Routes) -> dict[int, list[Ride]]:
    """Each routed parcel's rides in order; `InvalidPlanError` unless they join its two ends."""
    return {
        parcel: _chain(problem, routes, parcel, rides)
        for parcel, rides in _rides(problem, routes).items()
    }


def timed_journeys(plan: Plan) -> dict[str, list[TimedRide]]:
    """Each delivered parcel's rides in order, by its name."""
    found: dict[str, list[TimedRide]] = {}
    for route in plan.routes:
        boarded: dict[str, Stop] = {}
        for stop in route.stops:
            if stop.parcel is not None and stop.action.boards:
                boarded[stop.parcel] = stop
            elif stop.parcel in boarded:
                ride = TimedRide(route.truck, boarded.pop(stop.parcel), stop)
                found.setdefault(stop.parcel, []).append(ride)
    for rides in found.values():
        rides.sort(key=lambda ride: (ride.on.action.hands_over, ride.on.start, ride.off.start))
    return found


def _rides(problem: Problem, routes: Routes) -> dict[int, list[Ride]]:
    rides: dict[int, list[Ride]] = defaultdict(list)
    for truck, steps in enumerate(routes):
        name = problem.trucks[truck].name
        boarded: dict[int, int] = {}
        for at, (action, parcel, _) in enumerate(steps):
            if action.boards == (parcel in boarded):
                fault = "take on {} twice" if action.boards else "drop {} before it has it"
                raise InvalidPlanError(
                    f"{name} would {fault.format(problem.parcels[parcel].name)}."
                )
            if action.boards:
                boarded[parcel] = at
            else:
                rides[parcel].append(Ride(truck, boarded.pop(parcel), at))
        for parcel in boarded:
            raise InvalidPlanError(f"{name} would come home with {problem.parcels[parcel].name}.")
    return rides


def _chain(problem: Problem, routes: Routes, parcel: int, rides: list[Ride]) -> list[Ride]:
    begins: dict[int | None, Ride] = {}  # By the place of the load; None for the pickup.
    for ride in rides:
        on = routes[ride.truck][ride.on]
        begins[on.place if on.action.hands_over else None] = ride
    chain: list[Ride] = []
    place: int | None = None
    while place in begins:
        chain.append(ride := begins.pop(place))
        off = routes[ride.truck][ride.off]
        if off.action is Action.DELIVERY:
            if len(chain) == len(rides):
                return chain
            break
        place = off.place
    name = problem.parcels[parcel].name
    raise InvalidPlanError(f"The rides of {name} do not lead from its pickup to its delivery.")
