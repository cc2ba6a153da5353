"""One solution under annealing: the Python side of the general search's kernels."""

import time
from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.objective import Rank
from mdar_gui.model.plan import Routes
from mdar_gui.solver.common.budget import Allowance, Spending
from mdar_gui.solver.search import cooling, cost_cooling
from mdar_gui.solver.search.moves.anneal import ANNEAL, BUILD, MEASURE, SPARE_HANDOVERS, advance
from mdar_gui.solver.search.outlines import routes_of_solution
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Solution
from mdar_gui.solver.search.state.workspace import workspace_for

UNRANKED = Rank(*[NEVER] * len(Rank._fields))


class Outcome(NamedTuple):
    """A solution that nobody writes to any more."""

    rank: Rank
    solution: Solution

    def routes(self, data: ProblemArrays) -> Routes:
        solution, work = self.solution.copy(), workspace_for(data, self.solution.slots, 0)
        advance(data, (solution, solution, solution), work, MEASURE, 0, 0)
        return routes_of_solution(data, solution, work)


class RunningSearch(Protocol):
    """A search under way. Its `rank` is quick to ask for, and is about that of its `outcome`."""

    @property
    def rank(self) -> Rank: ...

    def outcome(self) -> Outcome | None: ...


# Called a hundred times a second; True means stop.
Watcher: TypeAlias = Callable[[RunningSearch], bool]


class Annealer:
    """For one thread."""

    def __init__(
        self, data: ProblemArrays, solution: Solution, seed: int, watcher: Watcher
    ) -> None:
        self._data, self._watcher, self._rng = data, watcher, np.random.default_rng(seed)
        self.solution, self._accepted, self._best = (solution.copy() for _ in range(3))
        self.work = workspace_for(data, solution.slots, seed)
        self._params, self._status = self.work.params[0], self.work.status[0]
        self.advance(MEASURE)

    @property
    def rank(self) -> Rank:
        return Rank(*self.work.best_rank.tolist())

    def outcome(self) -> Outcome | None:
        """The best solution so far, if there has been one that is whole and in time."""
        return Outcome(self.rank, self._best.copy()) if self.rank < UNRANKED else None

    def advance(self, task: int, first: int = 0, last: int = 0) -> None:
        solutions = self.solution, self._accepted, self._best
        advance(self._data, solutions, self.work, task, first, last)

    def run(self, allowance: Allowance, *, meeting: bool, stage: float, held: bool = True) -> None:
        """Complete the solution, and cool it from `stage` of the schedule, or a later one.

        If `held`, its visits to hubs stay as they are until they have had the time to pay.
        """
        data, began = self._data, time.monotonic()
        if not self.build(meeting=meeting):
            return
        seconds = allowance.seconds - (time.monotonic() - began)
        first = max(stage, cooling.first_stage(cooling.steps_per_parcel(data, allowance)))
        for done, steps in self._slices(allowance._replace(seconds=seconds)):
            cooling.set_annealing(data, self.work, first, done, meeting=meeting, held=held)
            self.advance(ANNEAL, 0, steps)

    def build(self, *, meeting: bool) -> bool:
        """Plan every parcel, keeping the stops that are in place. Returns False if stopped."""
        params, parcels = self._params, len(self._data.parcels)
        self._set_building(meeting=meeting)
        sorts_ends = meeting and not self.solution.trips["stops"].any()
        for params["collect_first"] in (True, False) if sorts_ends else (False,):
            self.work.stop_scratch[:parcels] = self._building_order(meeting=meeting)
            first = 0
            while first < parcels and self.solution.totals[0]["unplanned"]:
                last = min(parcels, first + 1 + min(first // 8, 63))
                self.advance(BUILD, first, last)
                first = last
                if self._watcher(self):
                    return False
        params["most_fixed"] = np.inf
        self.advance(ANNEAL)
        return True

    def go_back_to(self, solution: Solution) -> None:
        if self.rank < UNRANKED:
            self.solution, self._accepted = solution.copy(), solution.copy()
            self.advance(MEASURE)

    def polish(self, allowance: Allowance) -> None:
        """Keep what ranks first, better what ranks second, and drop needless hand-overs."""
        data, work = self._data, self.work
        if not data.rules[0]["wants_cheapest"]:
            self._params["max_makespan"] = self._status["makespan"]
        cost_cooling.set_polish(data, work, 0.0)
        self.advance(ANNEAL)
        for done, steps in self._slices(allowance):
            cost_cooling.set_polish(data, work, done)
            self.advance(ANNEAL, 0, steps)
        if self.rank == UNRANKED:
            return
        self.go_back_to(self._best)
        cost_cooling.set_polish(data, work, 1.0)
        self._params["temperature"] = 0
        for first in range(0, len(data.parcels), 64):
            if self._watcher(self):
                return
            self.advance(SPARE_HANDOVERS, first, min(len(data.parcels), first + 64))

    def _set_building(self, *, meeting: bool) -> None:
        cooling.set_building(self._data, self.work, meeting=meeting)

    def _building_order(self, *, meeting: bool) -> NDArray[np.int64]:
        """By priority. Then long direct rides lay down the lanes along which short ones fit."""
        rides = self._data.parcels["ride"]
        luck = self._rng.uniform(1, 1.1, len(rides))
        order = np.argsort(luck if meeting else -luck * (1 + rides))
        return order[np.argsort(-self._data.parcels["priority"][order], kind="stable")]

    def _slices(self, allowance: Allowance | Spending) -> Iterator[tuple[float, int]]:
        return allowance.slices(cooling.steps_per_second(self._data), lambda: self._watcher(self))
