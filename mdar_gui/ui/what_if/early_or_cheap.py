"""Cost against finish time, with and without hand-overs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mdar_gui.model.clock import clock_text, duration_text
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario
from mdar_gui.model.trade_off import expense
from mdar_gui.presentation.money import money_text
from mdar_gui.presentation.outcome import goal_text
from mdar_gui.presentation.wording import count_text
from mdar_gui.ui.state.context import Context
from mdar_gui.ui.what_if.answers import Answer
from mdar_gui.ui.what_if.cost_chart import CostChart
from mdar_gui.ui.what_if.question import Asked, Question

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner

_NEARLY_ALL = 0.95


class EarlyOrCheapPanel(Question):
    ACTION, TITLE, TAKE = "early_or_cheap", "Early or cheap?", "Use this plan"
    START = "Draw cost against finish time"
    ADVICE = (
        "Finds the earliest plan, the cheapest and some in between, with and without hand-overs. "
        "Click a point to take its plan."
    )
    HEADINGS = ()
    SEARCHES = 5

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.chart = CostChart()
        self.chart.chosen.connect(self.table.selectRow)
        self.chart.taken.connect(self.take)
        self.body.insertWidget(0, self.chart, 1)
        self.body.setStretch(1, 1)

    @staticmethod
    def work_out(planner: Planner, asked: Asked, monitor: Monitor) -> Iterator[list[Answer]]:
        from mdar_gui.planning.what_if.early_or_cheap import early_or_cheap

        scenario, day, options = asked
        for curves in early_or_cheap(planner, scenario, options, present=day, monitor=monitor):
            yield [Answer((), day) for day in curves.days]

    def conclusion(self) -> str:
        days = self._days()
        earliest, cheap = days[0], _cheap_enough(days)
        if cheap is earliest:
            words = "The earliest plan is also the cheapest."
        else:
            later = duration_text(60 * (cheap.plan.finish // 60 - earliest.plan.finish // 60))
            words = f"Finishing {later} later, by {clock_text(cheap.plan.finish)}, saves "
            words += f"{_saving(cheap, earliest)}."
        if all(day.plan.handovers for day in days):
            words += " No plan without hand-overs delivers as much."
        return words

    def first_choice(self) -> int:
        days, present = self._days(), self.context.session.day
        return days.index(present) if present and present in days else -1

    def lists_trucks(self, scenario: Scenario) -> bool:
        return True

    def subject(self, scenario: Scenario) -> Scenario:
        """The curves span every goal."""
        return scenario.with_settings(objective=Objective.MAKESPAN, finish_by=None)

    def taken_text(self, answer: Answer) -> str:
        assert answer.day
        before, after = self.context.session.scenario.settings, answer.day.scenario.settings
        allowed = answer.day.plan.handovers and before.handovers is not after.handovers
        return f"Now planned for the {goal_text(answer.day)}{', with hand-overs' * bool(allowed)}."

    def refresh(self) -> None:
        super().refresh()
        present = self.context.session.day
        marked = present if present and self.is_about(present.scenario) else None
        self.chart.show_days(self._days(), marked, self.table.chosen_row)

    def _days(self) -> list[PlannedDay]:
        return [answer.day for answer in self.answers if answer.day]


def _cheap_enough(days: list[PlannedDay]) -> PlannedDay:
    """The earliest with nearly all of the saving: the last few cents can take hours."""
    most, least = expense(days[0])[0], min(map(expense, days))[0]
    if most == least:
        return min(days, key=expense)
    return next(day for day in days if most - expense(day)[0] >= _NEARLY_ALL * (most - least))


def _saving(cheap: PlannedDay, dear: PlannedDay) -> str:
    if cheap.scenario.has_rates:
        saved = dear.plan.cost - cheap.plan.cost
        return f"{money_text(saved, cheap.scenario)} ({saved / dear.plan.cost:.0%})"
    if fewer := len(dear.plan.routes) - len(cheap.plan.routes):
        return count_text(fewer, "truck")
    return f"{duration_text(dear.plan.driving - cheap.plan.driving)} of driving"
