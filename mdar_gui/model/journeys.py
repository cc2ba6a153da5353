"""Follow each parcel through the routes, from truck to truck."""

from collections import defaultdict
from typing import NamedTuple

from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.plan import Action, Routes
from mdar_gui.model.problem import Problem


class Ride(NamedTuple):
    """A parcel's time on one truck; `on` and `off` index that truck's steps."""

    truck: int
    on: int
    off: int


def journeys(problem: Problem, routes: Routes) -> dict[int, list[Ride]]:
    """Each routed parcel's rides in order; `InvalidPlanError` unless they join its two ends."""
    return {
        parcel: _chain(problem, routes, parcel, rides)
        for parcel, rides in _rides(problem, routes).items()
    }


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
