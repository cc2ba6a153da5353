"""The day's goal as the search improves it: the finish against its bound, or the cost."""

import time

from mdar_gui.model.objective import Objective
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.ui.common.axes import CLOCK, Axis
from mdar_gui.ui.common.expense_scale import ExpenseScale
from mdar_gui.ui.common.line_chart import LineChart

_SECONDS = Axis(lambda seconds: f"{seconds:.3g} s", margin=0)


class SearchCurve(LineChart):
    def __init__(self) -> None:
        super().__init__("The goal while planning", "Waiting for the first plan", _SECONDS, CLOCK)
        self.points: list[tuple[float, float]] = []
        self._began = 0.0
        self._scale: ExpenseScale | None = None
        self.setFixedHeight(92)

    def restart(self) -> None:
        self.points = []
        self.set_series([])
        self.set_reference(None)

    def add(self, day: PlannedDay) -> None:
        plan = day.plan
        if not self.points:
            self._began = time.monotonic()
            self._scale = ExpenseScale([day]) if plan.objective is Objective.COST else None
            self.y_axis = self._scale.axis if self._scale else CLOCK
        height = self._scale.height(plan) if self._scale else plan.finish
        self.points.append((time.monotonic() - self._began, height))
        self.set_series(self.points)
        self.set_reference(plan.finish_bound, "No plan is earlier")
