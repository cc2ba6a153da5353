"""A day with one meeting under annealing: the Python side of the kernels in `one_meeting`."""

import time
from collections import Counter
from copy import deepcopy
from itertools import compress

import numpy as np

from mdar_gui.model.objective import Rank
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import fits
from mdar_gui.solver.common.budget import Allowance
from mdar_gui.solver.search import cooling
from mdar_gui.solver.search.annealer import UNRANKED, Annealer, Outcome, Watcher
from mdar_gui.solver.search.one_meeting.anneal import ANNEAL, FILL, INSERT, advance
from mdar_gui.solver.search.one_meeting.soft_makespan import OVERLAP
from mdar_gui.solver.search.one_meeting.state import empty_solution
from mdar_gui.solver.search.outlines import (
    Outline,
    Trip,
    outline_of,
    routes_of_outline,
    solution_of,
)
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.workspace import workspace_for

_STEPS_PER_STEP = 10  # What this search may take for each step of an allowance.
_OTHER_VISITS = 0.3  # Per truck that meets. A day with more is of another shape.
_FULLEST = 0.95
_INSERTED_AT_ONCE = 256


def is_one_meeting(problem: Problem, outline: Outline) -> bool:
    """Whether the trucks meet once, do little else, and could carry everything there at once."""
    is_limited = problem.has_job_loads or problem.has_limits
    if is_limited or not (visits := _visits(outline)):
        return False
    trucks = _meeting_at(_busiest_hub(outline), outline)
    room = (_FULLEST * problem.capacities[trucks].sum(axis=0)).astype(np.int64)
    holds_all = fits(room, problem.amounts.sum(axis=0)) or not problem.capacity_can_bind
    return bool(holds_all and len(visits) <= (1 + _OTHER_VISITS) * len(trucks))


class MeetingAnnealer:
    """For one thread. Trucks that do not come to the hub keep their trips as they are."""

    def __init__(
        self, problem: Problem, data: ProblemArrays, outline: Outline, seed: int, watcher: Watcher
    ) -> None:
        self._problem, self._data, self._outline, self._watcher = problem, data, outline, watcher
        self._hub, self._rng = _busiest_hub(outline), np.random.default_rng(seed)
        self._trucks = _meeting_at(self._hub, outline)
        self._solution = empty_solution(data, self._trucks, self._hub)
        self._accepted = deepcopy(self._solution)
        self.work = workspace_for(data, self._solution.slots, seed)
        self._is_built = False

    @property
    def rank(self) -> Rank:
        """An estimate, good only for deciding when to ask for the outcome."""
        handling = self._problem.handover.service * self._solution.trips["handled"].mean()
        makespan = int(self.work.status[0]["lengths"].sum() - 2 * OVERLAP * handling)
        priority = int(self._data.rules[0]["priority"])
        return Rank(-priority, 0, makespan, makespan, 0, 0) if self._is_built else UNRANKED

    def outcome(self) -> Outcome | None:
        """The day as it stands, repaired and timed by the general search."""
        annealer = Annealer(self._data, self.general_solution(), 0, self._watcher)
        annealer.build(meeting=True)
        return annealer.outcome()

    def advance(self, task: int, count: int = 0) -> None:
        advance(self._data, (self._solution, self._accepted), self.work, task, count)

    def run(self, allowance: Allowance, stage: float) -> bool:
        """Complete the outline, and cool it from `stage` or later. Returns False if stopped."""
        began, data, trucks = time.monotonic(), self._data, len(self._trucks)
        if not self.build():
            return False
        building = time.monotonic() - began
        seconds = max(allowance.seconds - building, building)  # The first few steps gain a tenth.
        steps = cooling.steps_per_parcel(data, allowance._replace(seconds=seconds))
        first = max(stage, cooling.first_stage(_STEPS_PER_STEP * steps))
        left = Allowance(seconds, _STEPS_PER_STEP * allowance.iterations)
        pace = _STEPS_PER_STEP * cooling.steps_per_second(data)
        for done, count in left.slices(pace, lambda: self._watcher(self)):
            cooling.set_one_meeting(data, self.work, trucks, first + (1 - first) * done)
            self.advance(ANNEAL, count)
        return not self._watcher(self)

    def build(self) -> bool:
        """Keep the outline's stops where they may stay, and insert the rest. False if stopped."""
        work = self.work
        cooling.set_one_meeting_building(self._data, work, len(self._trucks))
        trips = [half for truck in self._trucks for half in self._two_halves(truck)]
        stops = [stop for trip in trips for stop in trip]
        work.stop_scratch[: len(stops)] = stops
        work.keys[: len(trips)] = [len(trip) for trip in trips]
        self.advance(FILL)
        wanted = self._solution.trip_of == NONE
        for truck in set(range(len(self._outline))).difference(self._trucks):
            wanted[[stop for trip in self._outline[truck] for stop in trip.stops]] = False
        missing = self._rng.permutation(np.flatnonzero(wanted))
        for part in np.array_split(missing, 1 + len(missing) // _INSERTED_AT_ONCE):
            if self._watcher(self):
                return False
            work.stop_scratch[: len(part)] = part
            self.advance(INSERT, len(part))
        self._is_built = True
        return True

    def outline(self) -> Outline:
        """The trips as they stand, which may miss windows and the ends of shifts."""
        outline, slots = list(self._outline), self._solution.slots["stop"]
        stops = [slots[i, 1 : n + 1].tolist() for i, n in enumerate(self._solution.trips["stops"])]
        for truck, early, late in zip(self._trucks, stops[::2], stops[1::2], strict=True):
            start, end = outline[truck][0].start, outline[truck][-1].end
            outline[truck] = [Trip(start, self._hub, early), Trip(self._hub, end, late)]
        return outline

    def general_solution(self) -> Solution:
        """Without the stops that would be late, and the visits at which nothing is handed over."""
        outline, handled, data = self.outline(), self._solution.trips["handled"], self._data
        for truck in compress(self._trucks, handled[::2] + handled[1::2] == 0):
            early, late = outline[truck]
            outline[truck] = [Trip(early.start, late.end, early.stops + late.stops)]
        if data.rules[0]["has_clock"]:
            outline = outline_of(self._problem, data, routes_of_outline(data, outline))
        return solution_of(self._problem, data, outline)

    def _two_halves(self, truck: int) -> list[list[int]]:
        trips = self._outline[truck]
        cut = next(at for at, trip in enumerate(trips) if at and trip.start == self._hub)
        return [[s for trip in half for s in trip.stops] for half in (trips[:cut], trips[cut:])]


def _visits(outline: Outline) -> list[int]:
    return [trip.start for trips in outline for trip in trips[1:]]


def _busiest_hub(outline: Outline) -> int:
    return Counter(_visits(outline)).most_common(1)[0][0]


def _meeting_at(hub: int, outline: Outline) -> list[int]:
    return [i for i, trips in enumerate(outline) if any(trip.start == hub for trip in trips[1:])]
