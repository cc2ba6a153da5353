"""How a parcel could be delivered if it had the fleet to itself: by one truck, or by a relay."""

from collections.abc import Sequence
from functools import cache
from typing import TypeAlias

import numpy as np

from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Action, Step
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule, Travel, direct_steps

_MOST_HUBS = 32  # Trying a relay between every two takes some milliseconds.

Rides: TypeAlias = list[RouteSchedule]  # Each truck that carries the parcel, in turn.


class IdleFleet:
    """Makes `LoneParcel`s of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._distinct_trucks = cache(self._distinct_among)

    def with_only(self, parcel: int, travel: Travel | None = None) -> "LoneParcel":
        trucks = self._distinct_trucks(self._problem.can_carry[parcel].tobytes())
        return LoneParcel(self._problem, parcel, trucks, travel)

    def least_handovers(self, parcel: int) -> int:
        """For a parcel that some truck may carry. If no journey is found, a relay may yet exist."""
        if not self._problem.has_clock:
            return 0
        rides = self.with_only(parcel).journey()
        return len(rides) - 1 if rides else 1

    def _distinct_among(self, able: bytes) -> list[int]:
        """Of the trucks with the same places and shift, the first stands for all."""
        trucks = reversed(list(enumerate(self._problem.trucks)))
        return sorted({(t.start, t.end, t.shift): at for at, t in trucks if able[at]}.values())


class LoneParcel:
    """A parcel, and the trucks that may carry it."""

    def __init__(
        self, problem: Problem, parcel: int, trucks: Sequence[int], travel: Travel | None = None
    ) -> None:
        self._problem, self._parcel, self._trucks, self._travel = problem, parcel, trucks, travel
        self._pickup, self._delivery = direct_steps(problem, parcel)

    def direct_rides(self) -> list[RouteSchedule]:
        """Each truck's day with the parcel from end to end, in time or not."""
        return [self._route(truck, self._pickup, self._delivery) for truck in self._trucks]

    def journey(self) -> Rides:
        """The rides of a journey with the fewest hand-overs; empty if none is found."""
        for truck in self._trucks:
            if (ride := self._route(truck, self._pickup, self._delivery)).on_time:
                return [ride]
        return self._relay() if self._may_relay() else []

    def tries_every_relay(self) -> bool:
        """Whether there is no journey if `journey` finds none."""
        return len(self._problem.hubs) <= _MOST_HUBS or not self._may_relay()

    def _may_relay(self) -> bool:
        """Whether some truck could pick the parcel up in time, and some truck deliver it."""
        firsts = [self._route(truck, self._pickup) for truck in self._trucks]
        picked = [route.departures[-1] for route in firsts if route.on_time]
        if not (picked and self._problem.handover.possible):
            return False
        there = min(picked) + firsts[0].travel(self._pickup.place, self._delivery.place)
        return any(self._route(t, self._delivery, ready=there).on_time for t in self._trucks)

    def _relay(self) -> Rides:
        """Breadth first over the hand-overs, keeping the earliest unloading at each hub.

        No truck rides twice, since it could as well have kept the parcel.
        """
        limit = self._problem.handover.max_per_parcel
        unloads = [Step(Action.UNLOAD, self._parcel, hub) for hub in self._nearest_hubs()]
        earliest: dict[int, Seconds] = {}
        reached: dict[Step, Rides] = {self._pickup: []}
        while reached:
            onward: dict[Step, Rides] = {}
            for boarding, rides in reached.items():
                ready = rides[-1].departures[-1] if rides else 0
                for truck in sorted(set(self._trucks) - {ride.index for ride in rides}):
                    if not self._route(truck, boarding, ready=ready).on_time:
                        continue
                    for last in [self._delivery, *(unloads if len(rides) != limit else [])]:
                        ride = self._route(truck, boarding, last, ready=ready)
                        if ride.on_time and last is self._delivery:
                            return [*rides, ride]
                        if ride.on_time and ride.departures[-1] < earliest.get(last.place, np.inf):
                            earliest[last.place] = ride.departures[-1]
                            onward[last._replace(action=Action.LOAD)] = [*rides, ride]
            reached = onward
        return []

    def _nearest_hubs(self) -> list[int]:
        hubs, durations = self._problem.hubs, self._problem.durations
        detours = durations[self._pickup.place, hubs].astype(np.int64)
        detours += durations[hubs, self._delivery.place]
        nearest: list[int] = hubs[np.argsort(detours, kind="stable")[:_MOST_HUBS]].tolist()
        return nearest

    def _route(self, truck: int, *steps: Step, ready: Seconds = 0) -> RouteSchedule:
        return RouteSchedule(self._problem, truck, steps, {steps[0]: ready}, travel=self._travel)
