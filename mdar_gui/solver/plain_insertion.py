"""A plain insertion plan without hand-overs, in NumPy: there before any kernel has compiled."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import FOREVER
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Action, Routes, Step
from mdar_gui.model.problem import ParcelEnd, Problem

_POWER = 4  # Route times are summed to this power, which evens them out.
_TRIES = 12  # Places in the routes to try for a parcel whose windows rule out the best.
_BLOCKED = 2**36
_GAP = [("truck", int), ("here", int), ("ahead", int), ("drive", int)]
_CLOCK = [("depart", int), ("latest", int)]


def insert_all(problem: Problem, monitor: Monitor) -> Routes:
    """Each parcel in turn where it adds least. Those that fit nowhere in time stay out."""
    fleet = _Fleet(problem)
    longest_first = sorted(
        range(len(problem.parcels)),
        key=lambda p: -problem.durations.item(*_ends(problem, p)),
    )
    for parcel in longest_first:
        monitor.check()
        for pickup_gap, delivery_gap in fleet.candidates(parcel):
            if fleet.insert(parcel, pickup_gap, delivery_gap):
                break
    return fleet.routes


def _ends(problem: Problem, parcel: int) -> tuple[int, int]:
    return problem.parcels[parcel].pickup.place, problem.parcels[parcel].delivery.place


class _Fleet:
    """The routes, and one array of all their gaps: the drives into which a stop can go."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._timed = problem.has_windows or problem.has_shift_ends
        self.routes: list[list[Step]] = [[] for _ in problem.trucks]
        rows = [
            (index, t.start, t.end, problem.durations[t.start, t.end], *t.shift)
            for index, t in enumerate(problem.trucks)
        ]
        self._gaps = np.array(rows, _GAP + _CLOCK)
        self._room = problem.capacities.copy()
        self._lengths = (self._gaps["drive"] + self._gaps["depart"] - problem.day_start) + 1.0

    def candidates(self, parcel: int) -> Iterator[tuple[int, int]]:
        """Pairs of gaps for the two ends, the cheapest first. Capacity holds; time may not."""
        problem, gaps = self._problem, self._gaps
        ends, (source, target) = problem.parcels[parcel], _ends(problem, parcel)
        fits = problem.can_carry[parcel, gaps["truck"]]
        fits &= (self._room >= problem.amounts[parcel]).all(axis=1)
        pickup, delivery = self._detours(ends.pickup, fits), self._detours(ends.delivery, fits)
        together = problem.durations[gaps["here"], source] - gaps["drive"]
        together += problem.durations[target, gaps["ahead"]]
        together += problem.durations[source, target]
        together[np.maximum(pickup, delivery) == _BLOCKED] = _BLOCKED
        # A running minimum that starts anew with each truck and after each gap without room.
        stretch = np.cumsum(~fits | (np.diff(gaps["truck"], prepend=-1) > 0))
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
        """Returns False, and changes nothing, if someone would be late."""
        problem, (source, target) = self._problem, _ends(self._problem, parcel)
        truck = int(self._gaps["truck"][pickup_gap])
        first = int(np.searchsorted(self._gaps["truck"], truck))
        steps = self.routes[truck].copy()
        steps.insert(delivery_gap - first, Step(Action.DELIVERY, parcel, target))
        steps.insert(pickup_gap - first, Step(Action.PICKUP, parcel, source))
        own = problem.trucks[truck]
        places = np.array([own.start, *(step.place for step in steps), own.end])
        gaps = np.zeros(len(steps) + 1, _GAP + _CLOCK)
        gaps["truck"], gaps["here"], gaps["ahead"] = truck, places[:-1], places[1:]
        gaps["drive"] = problem.durations[places[:-1], places[1:]]
        visits = [self._visit(step) for step in steps]
        if self._timed and not _time_gaps(gaps, visits, *own.shift):
            return False
        work = gaps["drive"].sum() + sum(visit.service for visit in visits)
        self._lengths[truck] = own.shift.opens - problem.day_start + work + 1.0
        self.routes[truck] = steps
        self._gaps = np.concatenate([self._gaps[:first], gaps, self._gaps[first + len(gaps) - 2 :]])
        split = [pickup_gap, delivery_gap]
        self._room = np.insert(self._room, split, self._room[split], axis=0)
        self._room[pickup_gap + 1 : delivery_gap + 2] -= problem.amounts[parcel]
        return True

    def _detours(self, visit: ParcelEnd, fits: NDArray[np.bool_]) -> NDArray[np.int64]:
        gaps, durations = self._gaps, self._problem.durations
        inward = durations[gaps["here"], visit.place].astype(np.int64)
        outward = durations[visit.place, gaps["ahead"]]
        if self._timed:
            opens = min((window.opens for window in visit.windows), default=0)
            closes = max((window.closes for window in visit.windows), default=FOREVER)
            start = np.maximum(gaps["depart"] + inward, opens)
            fits = fits & (start <= closes) & (start + visit.service + outward <= gaps["latest"])
        return np.where(fits, inward + outward - gaps["drive"], _BLOCKED)

    def _visit(self, step: Step) -> ParcelEnd:
        parcel = self._problem.parcels[step.parcel]
        return parcel.pickup if step.action is Action.PICKUP else parcel.delivery


def _time_gaps(gaps: NDArray[np.void], visits: list[ParcelEnd], opens: int, closes: int) -> bool:
    """Fill in when each gap begins and by when it must end. Returns whether all is in time."""
    drives, departs, latest = gaps["drive"].tolist(), [opens], [closes]
    for visit, drive in zip(visits, drives, strict=False):
        start = visit.earliest_start(departs[-1] + drive)
        if start is None:
            return False
        departs.append(start + visit.service)
    for visit, drive in zip(reversed(visits), reversed(drives), strict=False):
        shuts = max((window.closes for window in visit.windows), default=FOREVER)
        latest.append(min(shuts, latest[-1] - drive - visit.service))
    gaps["depart"], gaps["latest"] = departs, latest[::-1]
    return bool(departs[-1] + drives[-1] <= closes)
