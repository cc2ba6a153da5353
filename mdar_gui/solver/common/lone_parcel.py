"""How a parcel could be delivered if it had the fleet to itself: by one truck, or by a relay."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import TypeAlias

import numpy as np

from mdar_gui.model.breaks import soonest_schedule
from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Action, Step
from mdar_gui.model.problem import Problem, Truck
from mdar_gui.model.profiles import Costs, Shortcut
from mdar_gui.model.route_schedule import RouteSchedule, direct_steps

_MOST_HUBS = 32  # Trying a relay between every two takes some milliseconds.

Rides: TypeAlias = list[RouteSchedule]  # Each truck that carries the parcel, in turn.
Kinds: TypeAlias = Sequence[Sequence[int]]  # Trucks, grouped with those that would ride alike.


class IdleFleet:
    """Makes `LoneParcel`s of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._kinds = cache(self._kinds_among)

    def with_only(self, parcel: int) -> "LoneParcel":
        kinds = self._kinds(self._problem.can_carry[parcel].tobytes())
        return LoneParcel(self._problem, parcel, kinds)

    def least_handovers(self, parcel: int) -> int:
        """For a parcel that some truck may carry. If no journey is found, a relay may yet exist."""
        problem = self._problem
        if not (problem.has_clock or problem.has_limits) or problem.parcels[parcel].job is not None:
            return 0
        rides = self.with_only(parcel).journey()
        return len(rides) - 1 if rides else 1

    def _kinds_among(self, able: bytes) -> Kinds:
        kinds: dict[Truck, list[int]] = {}
        for at, truck in enumerate(self._problem.trucks):
            if able[at]:
                kind = replace(truck, name="", capacity=(), skills=frozenset(), costs=Costs())
                kinds.setdefault(kind, []).append(at)
        return list(kinds.values())


class LoneParcel:
    """A parcel, and the trucks that may carry it.

    With a `shortcut` the question is whether any plan could hold a journey, so each ride is judged
    alone: it takes the shortest ways, and its truck may have ridden before.
    """

    def __init__(
        self, problem: Problem, parcel: int, kinds: Kinds, shortcut: Shortcut | None = None
    ) -> None:
        self.problem, self.parcel, self.kinds, self.shortcut = problem, parcel, kinds, shortcut
        self._pickup, self._delivery = direct_steps(problem, parcel)

    def under(self, problem: Problem) -> "LoneParcel":
        """The same parcel and trucks under other rules."""
        return LoneParcel(problem, self.parcel, self.kinds, self.shortcut)

    def trucks_at(self, *places: int) -> list[int]:
        """One truck of each kind that may stop at all of these places."""
        trucks = self.problem.trucks
        return [kind[0] for kind in self.kinds if trucks[kind[0]].may_stop_at(places)]

    def direct_rides(self) -> Iterator[RouteSchedule]:
        """Each truck's day with the parcel from end to end, in time or not, if its zone allows."""
        for truck in self.trucks_at(self._pickup.place, self._delivery.place):
            yield self.ride(truck, self._pickup, self._delivery)

    def journey(self) -> Rides:
        """The rides of a journey with the fewest hand-overs; empty if none is found."""
        for ride in self.direct_rides():
            if _keeps_rules(ride):
                return [ride]
        return self._relay() if self._may_relay() else []

    def tries_every_relay(self) -> bool:
        """Whether, with a `shortcut`, there is no journey if `journey` finds none."""
        return len(self._hubs) <= _MOST_HUBS or not self._may_relay()

    def ride(self, truck: int, *steps: Step, ready: Seconds = 0) -> RouteSchedule:
        """The truck's day with only these steps, the last as early as its breaks allow."""
        return soonest_schedule(
            self.problem, truck, steps, {steps[0]: ready}, shortcut=self.shortcut
        )

    def _may_relay(self) -> bool:
        """Whether some truck could pick the parcel up in time, and some truck deliver it."""
        if not self.problem.handover.possible or self.problem.parcels[self.parcel].job is not None:
            return False
        source, target = self._pickup.place, self._delivery.place
        firsts = [self.ride(truck, self._pickup) for truck in self.trucks_at(source)]
        picked = [ride.departures[-1] for ride in firsts if ride.on_time and ride.keeps_limits]
        if not picked:
            return False
        there = min(picked) + self._least_drive(source, target)
        lasts = (self.ride(truck, self._delivery, ready=there) for truck in self.trucks_at(target))
        return any(ride.on_time and ride.keeps_limits for ride in lasts)

    def _least_drive(self, source: int, target: int) -> Seconds:
        """Between profiles, a relay can be quicker than any one truck."""
        trucks = self.trucks_at()
        if len({self.problem.trucks[truck].profile for truck in trucks}) > 1:
            return 0
        return min(self.problem.travel_of(truck, self.shortcut)(source, target) for truck in trucks)

    def _relay(self) -> Rides:
        """Breadth first over the hand-overs, keeping the earliest unloading at each hub."""
        rules = self.problem.handover
        unloads = [Step(Action.UNLOAD, self.parcel, hub) for hub in self._hubs[:_MOST_HUBS]]
        earliest: dict[int, Seconds] = {}
        reached: dict[Step, Rides] = {self._pickup: []}
        while reached:
            for boarding, rides in reached.items():
                for ride in self._rides_from(boarding, rides, [self._delivery]):
                    return [*rides, ride]
            onward: dict[Step, Rides] = {}
            for boarding, rides in reached.items():
                if len(rides) == rules.max_per_parcel:
                    return []
                for ride in self._rides_from(boarding, rides, unloads):
                    hub = ride.places[-1]
                    if ride.departures[-1] < earliest.get(hub, np.inf):
                        earliest[hub] = ride.departures[-1]
                        onward[Step(Action.LOAD, self.parcel, hub)] = [*rides, ride]
            reached = onward
        return []

    def _rides_from(
        self, boarding: Step, before: Rides, lasts: list[Step]
    ) -> Iterator[RouteSchedule]:
        """Each ride that can follow those `before`, and ends with one of `lasts`."""
        ready = before[-1].departures[-1] + self.problem.handover.slack if before else 0
        busy = set() if self.shortcut else {ride.index for ride in before}
        for kind in self.kinds:
            truck = next((truck for truck in kind if truck not in busy), None)
            if truck is None:
                continue
            may_stop = self.problem.trucks[truck].may_stop_at
            ends = [last for last in lasts if may_stop((boarding.place, last.place))]
            if len(ends) > 1 and not self.ride(truck, boarding, ready=ready).on_time:
                continue
            for last in ends:
                if _keeps_rules(ride := self.ride(truck, boarding, last, ready=ready)):
                    yield ride

    @cached_property
    def _hubs(self) -> list[int]:
        """Those that a truck may stop at: first where zones meet, and then the nearest."""
        hubs, durations = self.problem.hubs, self.problem.durations
        detours = durations[self._pickup.place, hubs].astype(np.int64)
        detours += durations[hubs, self._delivery.place]
        zones = {self.problem.trucks[truck].places: truck for truck in self.trucks_at()}
        counts = self.problem.may_stop[list(zones.values())][:, hubs].sum(axis=0)
        order = np.lexsort((detours, counts < 2))
        nearest: list[int] = hubs[order[counts[order] > 0]].tolist()
        return nearest


def _keeps_rules(ride: RouteSchedule) -> bool:
    """A truck that may carry the parcel has room for it, unless at a break."""
    return ride.is_sound if ride.truck.breaks else ride.on_time and ride.keeps_limits
