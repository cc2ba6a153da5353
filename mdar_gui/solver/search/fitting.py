"""Runs that go by cost: fit parcels in, take trucks out, and anneal.

After Christiaens and Vanden Berghe's fleet minimisation by absence counters.
"""

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Seconds
from mdar_gui.model.objective import Rank
from mdar_gui.model.problem import Problem
from mdar_gui.solver.common.budget import Allowance, Spending
from mdar_gui.solver.search import cooling
from mdar_gui.solver.search.annealer import Annealer, Outcome, Watcher
from mdar_gui.solver.search.moves.anneal import ANNEAL, EMPTY_TRUCK
from mdar_gui.solver.search.outlines import solution_of
from mdar_gui.solver.search.packing import finishing_by
from mdar_gui.solver.search.starts import Start
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution

_NEARLY_FULL, _FEW = 0.12, 4  # The share, or the number, of parcels left out that may yet fit.
_SETTLING, _SHRINKING = 0.15, 0.55  # Shares of what is left of a run.
_SETTLING_FROM = 0.3
_PATIENCE = 1.2  # The share of its time that fitting waits for a gain, by the parcels left out.
_UNSETTLED = 1.15  # How much dearer a solution may be right after a truck is taken out.


def is_nearly_full(data: ProblemArrays, rank: Rank) -> bool:
    return 0 < rank.left_out <= max(_FEW, _NEARLY_FULL * len(data.parcels))


def run_fitting(
    problem: Problem,
    data: ProblemArrays,
    start: Start,
    allowance: Allowance,
    seed: int,
    watcher: Watcher,
) -> Outcome | None:
    """Ends as soon as every parcel is in."""
    annealer = CostAnnealer(data, solution_of(problem, data, start.outline), seed, watcher)
    if annealer.build(meeting=start.meeting):
        annealer.fit(Spending(allowance))
    return annealer.outcome()


def run_cheapest(
    problem: Problem,
    data: ProblemArrays,
    start: Start,
    allowance: Allowance,
    seed: int,
    watcher: Watcher,
) -> Outcome | None:
    spending = Spending(allowance)
    annealer = CostAnnealer(data, solution_of(problem, data, start.outline), seed, watcher)
    is_new = not annealer.solution.trips["stops"].any()
    if not annealer.build(meeting=start.meeting):
        return annealer.outcome()
    if start.shrinks:
        if is_new:
            annealer.cool(spending.part(_SETTLING), _SETTLING_FROM, held=start.meeting)
        annealer.shrink(spending.part(_SHRINKING))
    annealer.cool(spending, start.stage, held=is_new and start.meeting and not start.shrinks)
    return annealer.outcome()


def run_cheapest_by(
    makespan: Seconds,
    problem: Problem,
    data: ProblemArrays,
    start: Start,
    allowance: Allowance,
    seed: int,
    watcher: Watcher,
) -> Outcome | None:
    start = start._replace(shrinks=True)
    return run_cheapest(problem, finishing_by(data, makespan), start, allowance, seed, watcher)


class CostAnnealer(Annealer):
    """Its best solution is the best by rank, whatever the fleet that it is trying."""

    def cool(self, spending: Spending, stage: float, *, held: bool) -> None:
        data = self._data
        first = max(stage, cooling.first_stage(cooling.steps_per_parcel(data, spending.left)))
        for done, steps in self._slices(spending):
            cooling.set_cheapest(data, self.work, first, done, held=held)
            self.advance(ANNEAL, 0, steps)

    def fit(self, spending: Spending, left_out: int = 0) -> bool:
        """Search until only so many parcels are left out. Returns whether that was reached."""
        totals, gained = self.solution.totals[0], 0.0
        fewest = totals["unplanned"]
        self.work.absences[:], self._params["enough_left_out"] = 0, left_out
        for done, steps in self._slices(spending):
            if totals["unplanned"] < fewest:
                fewest, gained = totals["unplanned"], done
            if fewest <= left_out or done - gained > _PATIENCE / (fewest - left_out):
                break
            cooling.set_fitting(self._data, self.work)
            self.advance(ANNEAL, 0, steps)
        return bool(totals["unplanned"] <= left_out)

    def shrink(self, spending: Spending) -> None:
        """Fit all in, and then take out one truck after another while the rest can do the day."""
        self.go_back_to(self._best)
        if is_nearly_full(self._data, self.rank):
            self.fit(spending.part(0.5 if self._data.rates["fixed"].any() else 1.0))
            self.go_back_to(self._best)
        smallest, left_out = self.solution.copy(), self.rank.left_out
        while not is_overfull(self._data, self.rank) and not spending.is_spent:
            truck, cost = self._least_needed(), self.rank.cost
            if truck == NONE:
                break
            self._params["most_fixed"] = _fixed_costs(self._data, self.solution) - _LEAST_SAVING
            self.advance(EMPTY_TRUCK, truck)
            if not self.fit(spending, left_out) or self._status["money"] > _UNSETTLED * cost:
                break
            smallest = self.solution.copy()
        self._params["most_fixed"] = np.inf
        self.go_back_to(smallest)

    def _set_building(self, *, meeting: bool) -> None:
        """A new meeting is built with even routes, by those alone who attend it."""
        is_new = meeting and not self.solution.trips["stops"].any()
        cooling.set_cheapest_building(self._data, self.work, evenly=is_new)
        self._params["most_fixed"] = _fixed_costs(self._data, self.solution) if is_new else np.inf

    def _least_needed(self) -> int:
        """The truck with the fewest stops for its fixed cost, by and large."""
        trips, fixed = self.solution.trips, self._data.rates["fixed"]
        used = trips[trips["truck"] != NONE]
        stops = np.bincount(used["truck"], used["stops"], len(fixed))
        working = np.flatnonzero(working_trucks(self._data, self.solution) & (fixed > 0))
        if len(working) == 0 or working_trucks(self._data, self.solution).sum() < 2:
            return NONE
        luck = self._rng.uniform(1, 1.5, len(working))
        return int(working[np.argmin(luck * stops[working] / fixed[working])])


_LEAST_SAVING = 1e-3


def is_overfull(data: ProblemArrays, rank: Rank) -> bool:
    return rank.left_out > 0 and not is_nearly_full(data, rank)


def working_trucks(data: ProblemArrays, solution: Solution) -> NDArray[np.bool_]:
    first = solution.trips[: len(data.trucks)]
    return np.asarray((first["stops"] > 0) | (first["after"] != NONE))


def _fixed_costs(data: ProblemArrays, solution: Solution) -> float:
    return float(data.rates["fixed"][working_trucks(data, solution)].sum()) + _LEAST_SAVING / 2
