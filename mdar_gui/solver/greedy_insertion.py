"""A greedy plan without hand-overs, in NumPy: there before any kernel has compiled."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import FOREVER
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Routes
from mdar_gui.model.problem import ParcelEnd, Problem
from mdar_gui.model.route_schedule import RouteSchedule, direct_steps, fits, latest_arrival, serve

_POWER = 4  # Route times are summed to this power, which evens them out.
_TRIES = 12  # Places in the routes to try for a parcel whose windows rule out the best.
_BLOCKED = 2**36
_GAP = [(name, int) for name in ("truck", "here", "ahead", "drive", "depart", "latest")]


def insert_all(problem: Problem, monitor: Monitor) -> Routes:
    """Each parcel in turn where it adds least. Those that fit nowhere in time stay out."""
    fleet = _Fleet(problem)
    rides = [problem.durations.item(p.pickup.place, p.delivery.place) for p in problem.parcels]
    for parcel in sorted(range(len(rides)), key=lambda parcel: -rides[parcel]):
        monitor.check()
        for pickup_gap, delivery_gap in fleet.candidates(parcel):
            if fleet.insert(parcel, pickup_gap, delivery_gap):
                break
    return [route.steps for route in fleet.routes]


class _Fleet:
    """The routes, and one array of all their gaps: the drives into which a stop can go."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.routes = [RouteSchedule(problem, truck) for truck in range(len(problem.trucks))]
        self._gaps = np.concatenate([_gaps_of(route) for route in self.routes])
        self._room = np.concatenate([route.room() for route in self.routes])
        self._lengths = np.array([_busy_time(route) for route in self.routes])

    def candidates(self, parcel: int) -> Iterator[tuple[int, int]]:
        """Pairs of gaps for the two ends, the cheapest first. Capacity holds; time may not."""
        problem, gaps, ends = self._problem, self._gaps, self._problem.parcels[parcel]
        source, target = ends.pickup.place, ends.delivery.place
        free = problem.can_carry[parcel, gaps["truck"]] & fits(self._room, problem.amounts[parcel])
        pickup, delivery = self._detours(ends.pickup, free), self._detours(ends.delivery, free)
        together = problem.durations[gaps["here"], source] - gaps["drive"]
        together += problem.durations[target, gaps["ahead"]]
        together += problem.durations[source, target]
        together[np.maximum(pickup, delivery) == _BLOCKED] = _BLOCKED
        # A running minimum that starts anew with each truck and after each gap without room.
        stretch = np.cumsum(~free | (np.diff(gaps["truck"], prepend=-1) > 0))
        best_before = np.minimum.accumulate(pickup - 2 * _BLOCKED * stretch)
        apart = np.append(_BLOCKED, best_before[:-1] + 2 * _BLOCKED * stretch[1:]) + delivery
        extra = np.minimum(together, apart)
        before = self._lengths[gaps["truck"]]
        after = before + extra + ends.pickup.service + ends.delivery.service
        costs = np.where(extra < _BLOCKED // 2, after**_POWER - before**_POWER, np.inf)
        for _ in range(_TRIES):
            gap = int(costs.argmin())
            if costs[gap] == np.inf:
                return
            costs[gap] = np.inf
            first = int(np.searchsorted(stretch, stretch[gap]))
            in_one_gap = together[gap] <= apart[gap]
            yield gap if in_one_gap else first + int(pickup[first:gap].argmin()), gap

    def insert(self, parcel: int, pickup_gap: int, delivery_gap: int) -> bool:
        """Returns False, and changes nothing, if the truck would be late."""
        truck = int(self._gaps["truck"][pickup_gap])
        first = int(np.searchsorted(self._gaps["truck"], truck))
        steps = self.routes[truck].steps.copy()
        end = first + len(steps) + 1
        pickup, delivery = direct_steps(self._problem, parcel)
        steps.insert(delivery_gap - first, delivery)
        steps.insert(pickup_gap - first, pickup)
        route = RouteSchedule(self._problem, truck, steps)
        if not route.on_time:
            return False
        self.routes[truck], self._lengths[truck] = route, _busy_time(route)
        self._gaps = np.concatenate([self._gaps[:first], _gaps_of(route), self._gaps[end:]])
        self._room = np.concatenate([self._room[:first], route.room(), self._room[end:]])
        return True

    def _detours(self, end: ParcelEnd, free: NDArray[np.bool_]) -> NDArray[np.int64]:
        """The extra driving in each gap, or `_BLOCKED` where the stop is sure not to fit."""
        gaps, durations = self._gaps, self._problem.durations
        inward = durations[gaps["here"], end.place].astype(np.int64)
        outward = durations[end.place, gaps["ahead"]]
        arrive = gaps["depart"] + inward
        depart = np.maximum(arrive + end.service, serve(end, 0).depart)
        in_time = (arrive <= latest_arrival(end, FOREVER)) & (depart + outward <= gaps["latest"])
        return np.where(free & in_time, inward + outward - gaps["drive"], _BLOCKED)


def _gaps_of(route: RouteSchedule) -> NDArray[Any]:
    gaps = np.zeros(len(route.places), _GAP)
    gaps["truck"], gaps["here"] = route.index, route.places
    gaps["ahead"], gaps["drive"] = [*route.places[1:], route.truck.end], route.drives()
    gaps["depart"], gaps["latest"] = route.departures, route.latest_arrivals()
    return gaps


def _busy_time(route: RouteSchedule) -> float:
    """From the start of the day until the truck would be home if it never waited; above zero."""
    waiting = sum(times.start - times.arrive for times in route.times)
    return route.home.arrive - waiting - route.problem.day_start + 1.0
