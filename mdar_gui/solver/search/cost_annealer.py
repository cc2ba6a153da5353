"""One solution under annealing by cost, which also fits parcels in and takes trucks out.

After Christiaens and Vanden Berghe's fleet minimisation by absence counters.
"""

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.objective import Rank
from mdar_gui.solver.common.budget import Spending
from mdar_gui.solver.search import cooling, cost_cooling
from mdar_gui.solver.search.annealer import Annealer
from mdar_gui.solver.search.moves.anneal import ANNEAL, EMPTY_TRUCK
from mdar_gui.solver.search.schedules import SMALL_DAY
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution

_NEARLY_FULL, _FEW = 0.12, 4  # The share, or the number, of parcels left out that may yet fit.
_PATIENCE = 1.2  # The share of its time that fitting waits for a gain, by the parcels left out.
_UNSETTLED = 1.15  # How much dearer a solution may be right after a truck is taken out.
_LEAST_SAVING = 1e-3
_SHORT_ROUTE = 40  # Stops.


def may_be_full(data: ProblemArrays) -> bool:
    """Whether parcels that are left out lack room, and not rather a relay or a lucky move."""
    return len(data.parcels) > _FEW and (data.parcels["least_handovers"] > 0).mean() < _NEARLY_FULL


def is_nearly_full(data: ProblemArrays, rank: Rank) -> bool:
    return 0 < rank.left_out <= max(_FEW, _NEARLY_FULL * len(data.parcels))


class CostAnnealer(Annealer):
    """Its best solution is the best by rank, whatever the fleet that it is trying."""

    def cool(self, spending: Spending, stage: float, *, held: bool, general: bool = False) -> None:
        """With `general`, the schedule is that for long routes, however short they are."""
        data = self._data
        trucks = working_trucks(data, self.solution).sum()
        short = (
            not general
            and len(data.stops) < _SHORT_ROUTE * trucks
            and len(data.parcels) > SMALL_DAY
        )
        first = max(stage, cooling.first_stage(cooling.steps_per_parcel(data, spending.left)))
        for done, steps in self._slices(spending):
            cost_cooling.set_annealing(data, self.work, first, done, held=held, short=short)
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
            cost_cooling.set_fitting(self._data, self.work)
            self.advance(ANNEAL, 0, steps)
        return bool(totals["unplanned"] <= left_out)

    def shrink(self, spending: Spending) -> None:
        """Fit all in, and then take out one truck after another while the rest can do the day."""
        self.go_back_to(self._best)
        if is_nearly_full(self._data, self.rank):
            self.fit(spending.part(0.5 if self._data.rates["fixed"].any() else 1.0))
            self.go_back_to(self._best)
        smallest, left_out = self.solution.copy(), self.rank.left_out
        while not _is_overfull(self._data, self.rank) and not spending.is_spent:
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
        cost_cooling.set_building(self._data, self.work, evenly=is_new)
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


def _is_overfull(data: ProblemArrays, rank: Rank) -> bool:
    return rank.left_out > 0 and not is_nearly_full(data, rank)


def working_trucks(data: ProblemArrays, solution: Solution) -> NDArray[np.bool_]:
    first = solution.trips[: len(data.trucks)]
    return np.asarray((first["stops"] > 0) | (first["after"] != NONE))


def _fixed_costs(data: ProblemArrays, solution: Solution) -> float:
    return float(data.rates["fixed"][working_trucks(data, solution)].sum()) + _LEAST_SAVING / 2
