"""The paper's schedules, and how they become routes.

A schedule lists only where parcels get on and off, so a truck skips every trip on which it has
nothing to do. Rounds need no barrier either: a truck waits just for the parcels that it loads.
Under the triangle inequality nothing in this file makes a schedule longer.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.plan import Action, Step
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import fits
from mdar_gui.solver.paper.deadline import Deadline


class ParcelEvent(NamedTuple):
    """A parcel gets on or off a truck."""

    truck: int
    parcel: int
    boards: bool
    place: int


# In an order in which the events could happen one after the other.
Schedule: TypeAlias = list[ParcelEvent]


class _RideSpan(NamedTuple):
    """`on` and `off` index the schedule."""

    on: int
    off: int


def events(truck: int, parcels: Iterable[int], place: int, *, boards: bool) -> Schedule:
    """Several parcels get on, or off, at one place."""
    return [ParcelEvent(truck, parcel, boards, place) for parcel in parcels]


def to_routes(problem: Problem, schedule: Schedule, deadline: Deadline) -> list[list[Step]]:
    """Routes without the hand-overs that move a parcel in a circle or back onto the same truck."""
    journeys = _journeys(schedule)
    for parcel, rides in journeys.items():
        deadline.check()
        journeys[parcel] = _without_loops(schedule, rides)
    room = _SpareCapacity(problem, schedule, journeys)
    actions: dict[int, list[Action]] = defaultdict(list)
    for parcel, rides in journeys.items():
        deadline.check()
        kept = _kept_aboard(schedule, rides, room, parcel)
        for ride in kept:
            actions[ride.on].append(Action.PICKUP if ride is kept[0] else Action.LOAD)
            actions[ride.off].append(Action.DELIVERY if ride is kept[-1] else Action.UNLOAD)
    routes: list[list[Step]] = [[] for _ in problem.trucks]
    for at in sorted(actions):
        truck, parcel, _, place = schedule[at]
        routes[truck] += [Step(action, parcel, place) for action in actions[at]]
    return routes


def _journeys(schedule: Schedule) -> dict[int, list[_RideSpan]]:
    touches: dict[int, list[int]] = defaultdict(list)
    for at, event in enumerate(schedule):
        touches[event.parcel].append(at)
    return {parcel: list(map(_RideSpan, ats[::2], ats[1::2])) for parcel, ats in touches.items()}


def _without_loops(schedule: Schedule, rides: list[_RideSpan]) -> list[_RideSpan]:
    """From each place, take the last ride that leaves it."""
    place, goal = schedule[rides[0].on].place, schedule[rides[-1].off].place
    if place == goal:
        return [_RideSpan(rides[0].on, rides[0].on)]  # It goes nowhere, but must still be visited.
    last_from = {schedule[ride.on].place: ride for ride in rides}
    kept = []
    while place != goal:
        kept.append(last_from[place])
        place = schedule[kept[-1].off].place
    return kept


class _SpareCapacity:
    """The spare capacity of each truck after each of its events."""

    def __init__(
        self, problem: Problem, schedule: Schedule, journeys: dict[int, list[_RideSpan]]
    ) -> None:
        self._amounts = problem.amounts
        self._spare: NDArray[np.int64] | None = None
        if not problem.capacity_can_bind or not schedule:
            return
        trucks = np.array([event.truck for event in schedule])
        by_truck = np.argsort(trucks, kind="stable")
        self._row = np.argsort(by_truck)
        rides = np.array([(*ride, parcel) for parcel in journeys for ride in journeys[parcel]])
        on, off, parcels = rides.T
        change = np.zeros((len(schedule) + 1, problem.unit_count), dtype=np.int64)
        np.add.at(change, self._row[on], problem.amounts[parcels])
        np.subtract.at(change, self._row[off] + (on == off), problem.amounts[parcels])
        self._spare = problem.capacities[trucks[by_truck]] - change.cumsum(axis=0)[:-1]

    def reserve(self, parcel: int, first: int, last: int) -> bool:
        """Take room for the parcel between two events of one truck, if there is any."""
        if self._spare is None:
            return True
        spare = self._spare[self._row[first] : self._row[last]]
        if not fits(spare, self._amounts[parcel]).all():
            return False
        spare -= self._amounts[parcel]
        return True


def _kept_aboard(
    schedule: Schedule, rides: list[_RideSpan], room: _SpareCapacity, parcel: int
) -> list[_RideSpan]:
    """A truck that would carry the parcel again later keeps it, if it has room."""
    kept: list[_RideSpan] = []
    for ride in rides:
        truck = schedule[ride.on].truck
        for at, earlier in enumerate(kept):
            if schedule[earlier.on].truck == truck and room.reserve(parcel, earlier.off, ride.on):
                kept[at:] = [_RideSpan(earlier.on, ride.off)]
                break
        else:
            kept.append(ride)
    return kept
