"""The day with and without hand-overs, and by each of the paper's methods."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mdar_gui.model.clock import duration_text
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import Scenario
from mdar_gui.presentation.wording import count_text
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.ui.what_if.question import FIGURES, Answer, Question, figures

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner


class ComparePanel(Question):
    ACTION, TITLE, START, TAKE = "compare", "Do hand-overs pay today?", "Compare", "Use this plan"
    ADVICE = (
        "Plans the day without hand-overs, with them, and by the methods of the research paper "
        "behind this program. You can take any of them as the plan."
    )
    HEADINGS = ("Way to plan", *FIGURES)
    SEARCHES = 5

    @staticmethod
    def work_out(
        planner: Planner, scenario: Scenario, options: SolveOptions, monitor: Monitor
    ) -> Iterator[Answer]:
        from mdar_gui.planning.what_if import compare_methods

        for way in compare_methods(planner, scenario, options, monitor=monitor):
            cells = figures(way.day.plan) if way.day else [way.why_not]
            yield Answer([way.label, *cells], way.day)

    def conclusion(self) -> str:
        without, *others = (answer.day.plan for answer in self.answers if answer.day)
        best = min(
            (plan for plan in others if plan.handovers), key=lambda p: p.rank, default=without
        )
        if (more := len(without.left_out) - len(best.left_out)) > 0:
            return f"Hand-overs deliver {count_text(more, 'more parcel')}."
        if more == 0 and (saved := without.makespan - best.makespan) >= 60:
            return f"Hand-overs get the last truck home {duration_text(saved)} earlier."
        return "Hand-overs do not shorten this day."
