"""New hand-over points, each with the minutes that it saves."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mdar_gui.model.clock import duration_text
from mdar_gui.model.geo import Position
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import Scenario
from mdar_gui.presentation.wording import count_text
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.ui.state.context import Context
from mdar_gui.ui.what_if.question import FIGURES, Answer, Question, figures

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner


class SuggestPanel(Question):
    """Each saving holds for that point alone, so after taking one the planner asks again."""

    ACTION, TITLE, TAKE = "suggest", "Would another hand-over point help?", "Add this point"
    START = "Suggest hand-over points"
    ADVICE = "Tries promising junctions one at a time, and lists those that shorten the day."
    WAITING = "No junction has helped so far."
    HEADINGS = ("Hand-over point", "Saves", *FIGURES)
    SEARCHES = 8

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        context.map.suggestion_clicked.connect(self.take)

    @staticmethod
    def work_out(
        planner: Planner, scenario: Scenario, options: SolveOptions, monitor: Monitor
    ) -> Iterator[Answer]:
        from mdar_gui.planning.what_if import suggest_handover_points

        for point in suggest_handover_points(planner, scenario, options, monitor=monitor):
            cells = [point.depot.name, duration_text(point.saves), *figures(point.day.plan)]
            yield Answer(cells, point.day)

    def conclusion(self) -> str:
        if not self.answers:
            return "None of the junctions that were tried shortens this day."
        if self.context.session.scenario != self.scenario:
            return "The point is added. Ask again to see whether another one helps."
        found = count_text(len(self.answers), "point")
        return f"Found {found}. Click one on the map, or choose it here, to add it."

    def can_take(self, at: int) -> bool:
        """A second row's plan was made without the first point, and would remove it again."""
        return super().can_take(at) and self.context.session.scenario == self.scenario

    def refresh(self) -> None:
        super().refresh()
        offered = self.answers if self.context.session.scenario == self.scenario else []
        self.context.map.set_suggestions((_where(a), f"Saves {a.cells[1]}") for a in offered)


def _where(answer: Answer) -> Position:
    assert answer.day
    position = answer.day.scenario.depots[-1].site.position
    assert position
    return position
