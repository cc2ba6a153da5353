"""The height of a plan on a chart of costs."""

from collections.abc import Sequence
from functools import partial

from mdar_gui.model.plan import Plan
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import CENTS
from mdar_gui.presentation.money import money_text
from mdar_gui.presentation.wording import count_text
from mdar_gui.ui.common.axes import Axis

_DRIVING_BAND = 0.45  # Of the way to the next truck, so that a height reads as its own number.
_TRUCKS = Axis(
    lambda trucks: count_text(round(trucks), "truck"), finest=1, least_margin=_DRIVING_BAND + 0.1
)


class ExpenseScale:
    """Money; or without rates the trucks, and above each number of them the driving."""

    def __init__(self, days: Sequence[PlannedDay]) -> None:
        scenario = days[0].scenario
        money = partial(money_text, scenario=scenario, decimals=0)
        self.is_money = scenario.has_rates
        self.axis = Axis(money, finest=CENTS, least_margin=CENTS) if self.is_money else _TRUCKS
        driving = [day.plan.driving for day in days]
        self._least = min(driving) if len(days) > 1 else 0
        self._span = max(driving) - self._least or 1

    def height(self, plan: Plan) -> float:
        if self.is_money:
            return plan.cost
        share = (plan.driving - self._least) / self._span
        return len(plan.routes) + _DRIVING_BAND * min(share, 2)
