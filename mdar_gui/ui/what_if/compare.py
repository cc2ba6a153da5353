"""The planner's plan beside the day with and without hand-overs, and by the paper's methods."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective, Rank
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.outcome import gain_text
from mdar_gui.presentation.wording import SEPARATOR
from mdar_gui.ui.what_if.answers import Answer
from mdar_gui.ui.what_if.question import Asked, Question

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner

_BEST = {Objective.MAKESPAN: "earliest", Objective.COST: "cheapest"}
_WORTH_TELLING = 60  # Seconds.


class ComparePanel(Question):
    ACTION, TITLE, START, TAKE = "compare", "Do hand-overs pay today?", "Compare", "Use this plan"
    ADVICE = (
        "Plans the day without hand-overs, with them, and by the methods of the research paper "
        "behind this program. You can take any of them as the plan."
    )
    HEADINGS = ("Way to plan",)
    SEARCHES = 5

    _own: PlannedDay | None = None  # It stays listed while one of the answers takes its place.

    @staticmethod
    def work_out(planner: Planner, asked: Asked, monitor: Monitor) -> Iterator[list[Answer]]:
        from mdar_gui.planning.what_if.compare import compare_methods

        answers: list[Answer] = []
        for way in compare_methods(planner, asked.scenario, asked.options, monitor=monitor):
            cells = (way.label,) if way.day else (way.label, way.why_not)
            answers = [*answers, Answer(cells, way.day, usable=way.day is not None)]
            yield answers

    def rows(self) -> list[Answer]:
        rows = [*self._own_row(), *self.answers]
        best = min(_usable(rows), key=_rank, default=None)
        if best is None or not self.answers:
            return rows
        mark = SEPARATOR + _BEST[best.plan.objective]
        return [
            row._replace(cells=(row.cells[0] + mark,)) if row.day is best else row for row in rows
        ]

    def conclusion(self) -> str:
        days = _usable(self.table.answers)
        without = min(_rank(day) for day in days if not day.plan.handovers)
        best = min(days, key=_rank)
        rank = best.plan.rank
        is_early = best.plan.objective is Objective.MAKESPAN
        least = _WORTH_TELLING if is_early else 1
        if rank.unserved < without.unserved or without.goal - rank.goal >= least:
            return gain_text(best, without)
        return f"Hand-overs do not {'shorten this day' if is_early else 'make this day cheaper'}."

    def taken_text(self, answer: Answer) -> str:
        return f"Now planned with: {answer.cells[0].partition(SEPARATOR)[0]}."

    def refresh(self) -> None:
        day = self.context.session.day
        if not any(day and answer.day is day for answer in self.answers):
            self._own = day
        super().refresh()

    def _own_row(self) -> list[Answer]:
        if (own := self._own) is None:
            return []
        title = "Your plan" if own is self.context.session.day else "Your earlier plan"
        if self.is_about(own.scenario):
            return [Answer((title,), own)]
        # Its figures are for another day or goal, so it takes no part in the comparison.
        note = (
            "as the day is now" if own.scenario == self.context.session.scenario else "out of date"
        )
        return [Answer((f"{title}, {note}",), own, usable=False)]


def _usable(answers: list[Answer]) -> list[PlannedDay]:
    return [answer.day for answer in answers if answer.day and answer.usable]


def _rank(day: PlannedDay) -> Rank:
    return day.plan.rank
