"""How long a day must be for its trucks to share an amount of work."""

import math
from bisect import bisect_left

import numpy as np

from mdar_gui.model.clock import Seconds
from mdar_gui.model.problem import Problem
from mdar_gui.solver.paper.metric import Floats


def whole_seconds(bound: float) -> Seconds:
    """Makespans are whole, so a bound may be rounded up, once clear of rounding errors."""
    return max(math.ceil(bound - _error_in(bound)), 0)


class Shifts:
    """The time that each truck has for work. Times count from the start of the day."""

    def __init__(self, problem: Problem) -> None:
        trucks = problem.trucks
        self.delays: Floats = np.array([t.shift.opens - problem.day_start for t in trucks], float)
        # [truck, k]: its first k breaks take `_rest`, and it must be home by `_home_by` to owe no
        # other.
        shape = len(trucks), 1 + max(len(truck.breaks) for truck in trucks)
        self._rest, self._home_by = np.zeros(shape), np.full(shape, np.inf)
        for rest, home_by, truck in zip(self._rest, self._home_by, trucks, strict=True):
            for taken, own in enumerate(truck.breaks, 1):
                rest[taken:] += own.service
                home_by[:taken] = np.minimum(home_by[:taken], own.latest_start - problem.day_start)

    def makespan_for(
        self, work: float, *, idle: Floats | None = None, rates: Floats | None = None
    ) -> float:
        """The least makespan M at which the trucks can have done `work`.

        Truck j stays home, or does `rates[j]` (1 by default) of it a second for M seconds, less its
        breaks and `idle[j]` (by default, the delay of its shift).
        """
        idle = self.delays if idle is None else idle
        rates = np.ones(len(idle)) if rates is None else rates
        least = _without_breaks(work, idle, rates)
        if not self._rest.any():
            return least

        def is_enough(makespan: Seconds) -> bool:
            at_work = (np.minimum(self._home_by, makespan) - self._rest).max(axis=1) - idle
            return bool(np.maximum(at_work, 0) @ rates >= work - _error_in(work))

        first = whole_seconds(least)
        return first + bisect_left(range(first, first + int(self._rest.max())), True, key=is_enough)


def _without_breaks(work: float, idle: Floats, rates: Floats) -> float:
    order = np.argsort(idle)
    order = order[rates[order] > 0]
    # Whichever trucks work, those with the least idle time would do at least as well.
    return float(((max(work, 0) + (idle * rates)[order].cumsum()) / rates[order].cumsum()).min())


def _error_in(value: float) -> float:
    return 1e-6 + abs(value) * 1e-12
