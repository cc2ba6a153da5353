"""A greedy plan without hand-overs, in NumPy: there before any kernel has compiled."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.breaks import best_schedule
from mdar_gui.model.clock import FOREVER
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Routes
from mdar_gui.model.problem import UNLIMITED, ParcelEnd, Problem
from mdar_gui.model.profiles import USUAL_PACE, at_pace, pace_of
from mdar_gui.model.route_schedule import (
    RouteSchedule,
    direct_steps,
    ends_a_job,
    fits,
    latest_arrival,
    serve,
)

_POWER = 4  # Route times are summed to this power, which evens them out.
_TRIES = 12  # Places in the routes to try for a parcel whose windows rule out the best.
_BLOCKED = 2**36
_ROUNDING = 5  # Seconds. A detour is rounded leg by leg, and the limit on driving only once.
_GAP = [(name, int) for name in ("truck", "here", "ahead", "drive", "depart", "latest")]


def insert_all(problem: Problem, monitor: Monitor) -> Routes:
    """Each parcel in turn where it adds least, by priority. Those that fit nowhere stay out."""
    fleet = _Fleet(problem)
    order = [
        (-parcel.priority, -problem.durations.item(parcel.pickup.place, parcel.delivery.place))
        for parcel in problem.parcels
    ]
    for parcel in sorted(range(len(order)), key=order.__getitem__):
        monitor.check()
        fleet.insert(parcel)
    return [route.steps for route in fleet.routes]


class _Fleet:
    """The routes, and one array of all their gaps: the drives into which a stop can go."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.routes = [RouteSchedule(problem, truck) for truck in range(len(problem.trucks))]
        self._gaps = np.concatenate([_gaps_of(route) for route in self.routes])
        self._room = np.concatenate([route.room() for route in self.routes])
        self._lengths = np.array([_busy_time(route) for route in self.routes])
        self._spare = np.array([_spare(route) for route in self.routes])
        self._profiles = np.array([truck.profile for truck in problem.trucks])
        self._paces = np.array([pace_of(truck.speed) for truck in problem.trucks])

    def insert(self, parcel: int) -> None:
        """Changes nothing if no place is found at which the truck keeps its rules."""
        pickup, delivery = direct_steps(self._problem, parcel)
        willing, tries = self._willing(parcel), 0
        for pickup_gap, delivery_gap in self._candidates(parcel, willing):
            truck = int(self._gaps["truck"][pickup_gap])
            first = int(np.searchsorted(self._gaps["truck"], truck))
            steps = self.routes[truck].steps.copy()
            steps.insert(delivery_gap - first, delivery)
            steps.insert(pickup_gap - first, pickup)
            route = best_schedule(self._problem, truck, steps)
            if route.on_time and route.keeps_limits and fits(room := route.room()).all():
                self._put(route, room, first)
                return
            if not route.keeps_limits:
                willing[truck] = False  # Its other detours are longer still.
            elif (tries := tries + 1) == _TRIES:
                return

    def _put(self, route: RouteSchedule, room: NDArray[np.int64], first: int) -> None:
        truck = route.index
        end = first + len(self.routes[truck].places)
        self.routes[truck], self._lengths[truck] = route, _busy_time(route)
        self._spare[truck] = _spare(route)
        self._gaps = np.concatenate([self._gaps[:first], _gaps_of(route), self._gaps[end:]])
        self._room = np.concatenate([self._room[:first], room, self._room[end:]])

    def _willing(self, parcel: int) -> NDArray[np.bool_]:
        """For each truck, whether it may serve both ends of the parcel."""
        problem, ends = self._problem, self._problem.parcels[parcel]
        in_zone = problem.may_stop[:, [ends.pickup.place, ends.delivery.place]].all(axis=1)
        has_tasks = self._spare[:, 0] >= (2 if ends.job is None else 1)
        return np.asarray(problem.can_carry[parcel] & in_zone & has_tasks)

    def _candidates(self, parcel: int, willing: NDArray[np.bool_]) -> Iterator[tuple[int, int]]:
        """Pairs of gaps for the two ends, the cheapest first, among the trucks still `willing`."""
        gaps, ends = self._gaps, self._problem.parcels[parcel]
        source, target = ends.pickup.place, ends.delivery.place
        free = willing[gaps["truck"]] & self._has_room(parcel)
        pickup, delivery = self._detours(ends.pickup, free), self._detours(ends.delivery, free)
        together = self._drives(gaps["here"], source) + self._drives(target, gaps["ahead"])
        together += self._drives(source, target) - gaps["drive"]
        together[np.maximum(pickup, delivery) == _BLOCKED] = _BLOCKED
        # A running minimum that starts anew with each truck and after each gap without room.
        stretch = np.cumsum(~free | (np.diff(gaps["truck"], prepend=-1) > 0))
        best_before = np.minimum.accumulate(pickup - 2 * _BLOCKED * stretch)
        apart = np.append(_BLOCKED, best_before[:-1] + 2 * _BLOCKED * stretch[1:]) + delivery
        if ends.job is not None:
            apart[:] = _BLOCKED
        extra = np.minimum(together, apart)
        before = self._lengths[gaps["truck"]]
        after = before + extra + ends.pickup.service + ends.delivery.service
        after += ends.pickup.setup + ends.delivery.setup
        may_fit = (extra < _BLOCKED // 2) & (extra <= self._spare[gaps["truck"], 1])
        costs = np.where(may_fit, after**_POWER - before**_POWER, np.inf)
        while costs[gap := int(costs.argmin())] < np.inf:
            costs[gap] = np.inf
            if willing[gaps["truck"][gap]]:
                first = int(np.searchsorted(stretch, stretch[gap]))
                in_one_gap = together[gap] <= apart[gap]
                yield gap if in_one_gap else first + int(pickup[first:gap].argmin()), gap

    def _has_room(self, parcel: int) -> NDArray[np.bool_]:
        """For each gap. A job's goods need room in every gap before it, or in every one after."""
        problem = self._problem
        if problem.parcels[parcel].job is None:
            return fits(self._room, problem.amounts[parcel])
        brought, taken = (~fits(self._room, amounts[parcel]) for amounts in problem.job_amounts)
        trucks = self._gaps["truck"]
        full_before = np.maximum.accumulate(np.where(brought, trucks, -1))
        full_after = np.minimum.accumulate(np.where(taken, trucks, len(self.routes))[::-1])[::-1]
        return np.asarray((full_before < trucks) & (full_after > trucks))

    def _detours(self, end: ParcelEnd, free: NDArray[np.bool_]) -> NDArray[np.int64]:
        """The extra driving in each gap, or `_BLOCKED` where the stop will not fit."""
        gaps = self._gaps
        inward = self._drives(gaps["here"], end.place)
        outward = self._drives(end.place, gaps["ahead"])
        arrive = gaps["depart"] + inward
        depart = np.maximum(arrive, serve(end, 0).start) + end.least_service
        if end.least_setup:
            depart += end.least_setup * (gaps["here"] != end.place) * (gaps["ahead"] != end.place)
        in_time = (arrive <= latest_arrival(end, FOREVER)) & (depart + outward <= gaps["latest"])
        return np.where(free & in_time, inward + outward - gaps["drive"], _BLOCKED)

    def _drives(
        self, origins: NDArray[np.int64] | int, destinations: NDArray[np.int64] | int
    ) -> NDArray[np.int64]:
        """For each gap, the time that its truck takes."""
        trucks, (first, *others) = self._gaps["truck"], self._problem.all_profiles
        seconds = np.empty(len(trucks), np.int64)
        seconds[:] = first.durations[origins, destinations]
        for number, profile in enumerate(others, 1):
            own = self._profiles[trucks] == number
            seconds = np.where(own, profile.durations[origins, destinations], seconds)
        is_usual = (self._paces == USUAL_PACE).all()
        return seconds if is_usual else at_pace(seconds, self._paces[trucks])


def _gaps_of(route: RouteSchedule) -> NDArray[Any]:
    gaps = np.zeros(len(route.places), _GAP)
    gaps["truck"], gaps["here"] = route.index, route.places
    gaps["ahead"], gaps["drive"] = [*route.places[1:], route.truck.end], route.drives()
    gaps["depart"], gaps["latest"] = route.departures, route.latest_arrivals()
    if route.problem.has_jobs:  # No stop fits between the two steps of a job.
        gaps["latest"][:-1][[ends_a_job(route.problem, step) for step in route.steps]] = -1
    return gaps


def _spare(route: RouteSchedule) -> tuple[int, int]:
    """The tasks and the driving that the truck's limits leave."""
    truck = route.truck
    if not truck.has_limits:
        return UNLIMITED, UNLIMITED
    used = route.usage()
    return (
        UNLIMITED if truck.max_tasks is None else truck.max_tasks - used.tasks,
        UNLIMITED if truck.max_driving is None else truck.max_driving - used.driving + _ROUNDING,
    )


def _busy_time(route: RouteSchedule) -> float:
    """From the start of the day until the truck would be home if it never waited; above zero."""
    waiting = sum(times.start - times.arrive for times in route.times)
    return route.home.arrive - waiting - route.problem.day_start + 1.0
