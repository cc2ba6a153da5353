"""A peer's best plan so far, and its clock."""

import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Seconds, Window
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Action, LeftOut, Plan, Reason, Routes, Step
from mdar_gui.model.problem import Break, ParcelEnd, Problem, Truck
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.greedy_insertion import insert_all

_FILLING_SHARE = 0.8  # Of the time, at most, for placing more parcels before shortening the day.


class Incumbent:
    """Begins with the product's plain insertion plan, made off the clock, as a warm start."""

    def __init__(
        self, problem: Problem, seconds: float, seed: int, on_plan: Callable[[Plan], None]
    ) -> None:
        self.problem, self.seconds, self.seed, self._on_plan = problem, seconds, seed, on_plan
        self.routes = insert_all(problem, Monitor())
        self.plan = self._timed(self.routes, "warm start")
        self._began = time.monotonic()

    def start_clock(self) -> None:
        self._began = time.monotonic()
        self._on_plan(self.plan)

    @property
    def seconds_left(self) -> float:
        return self.seconds - (time.monotonic() - self._began)

    def aim(self, cut: float) -> Seconds | None:
        """A makespan this share below the best, or None while placing parcels comes first."""
        if self.plan.left_out and self.seconds_left > (1 - _FILLING_SHARE) * self.seconds:
            return None
        return int(self.plan.makespan * (1 - cut))

    def offer(self, routes: Routes) -> bool:
        """Whether these routes deliver more or better the goal. Raises if they break a rule."""
        before, plan = self.plan.rank, self._timed(routes, "peer")
        if plan.rank < before:
            self.routes, self.plan = routes, plan
            self._on_plan(plan)
        return plan.rank[:3] < before[:3]

    def shift(self, truck: Truck, makespan: Seconds | None) -> Window:
        """The truck's shift, cut short so that the day lasts no longer than `makespan`."""
        opens, closes = truck.shift
        if makespan is None:
            return truck.shift
        return Window(opens, max(opens, min(closes, self.problem.day_start + makespan)))

    def working_hours(
        self, truck: Truck, makespan: Seconds | None
    ) -> tuple[Window, tuple[Break, ...]]:
        """`shift`, and the breaks that still bind in it.

        A truck that is home by a break's last start owes none. That leaves more time for work than
        a shift that ends before a break from that start would.
        """
        opens, closes = self.shift(truck, makespan)
        for rest in truck.breaks:
            if makespan is not None and closes <= rest.latest_start + rest.service:
                return Window(opens, max(opens, min(closes, rest.latest_start))), ()
        return Window(opens, closes), truck.breaks

    def _timed(self, routes: Routes, method: str) -> Plan:
        placed = {step.parcel for steps in routes for step in steps}
        left_out = [
            LeftOut(parcel.name, Reason.NO_TIME, "The solver did not place it.")
            for index, parcel in enumerate(self.problem.parcels)
            if index not in placed
        ]
        return make_plan(self.problem, routes, method=method, left_out=left_out)


def step_at(problem: Problem, parcel: int, *, pickup: bool) -> Step:
    ends = problem.parcels[parcel]
    if pickup:
        return Step(Action.PICKUP, parcel, ends.pickup.place)
    return Step(Action.DELIVERY, parcel, ends.delivery.place)


def window_of(visit: ParcelEnd) -> Window:
    return visit.windows[0] if visit.windows else Window()


def finite_capacities(problem: Problem) -> NDArray[np.int64]:
    return np.minimum(problem.capacities, problem.amounts.sum(axis=0))
