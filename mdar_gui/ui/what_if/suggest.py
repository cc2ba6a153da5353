"""New hand-over points, each with the time or the cost that it saves."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mdar_gui.model.geo import Position
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.presentation.outcome import saving_text
from mdar_gui.presentation.wording import count_text
from mdar_gui.ui.state.context import Context
from mdar_gui.ui.what_if.answers import Answer
from mdar_gui.ui.what_if.question import Asked, Question

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner


class SuggestPanel(Question):
    """Each saving holds for that point alone, so after taking one the planner asks again."""

    ACTION, TITLE, TAKE = "suggest", "Would another hand-over point help?", "Add this point"
    START = "Suggest hand-over points"
    ADVICE = (
        "Tries promising junctions one at a time, and lists those that shorten the day, or lower "
        "its cost if that is the goal."
    )
    WAITING = "No junction has helped so far."
    HEADINGS = ("Hand-over point", "Saves")
    SEARCHES = 8

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        context.map.suggestion_clicked.connect(self.take)

    @staticmethod
    def work_out(planner: Planner, asked: Asked, monitor: Monitor) -> Iterator[list[Answer]]:
        from mdar_gui.planning.what_if.suggest import suggest_handover_points

        answers: list[Answer] = []
        for point in suggest_handover_points(
            planner, asked.scenario, asked.options, monitor=monitor
        ):
            cells = point.depot.name, saving_text(point.day, point.without)
            answers = [*answers, Answer(cells, point.day)]
            yield answers

    def conclusion(self) -> str:
        if not self.answers:
            is_early = self.context.session.scenario.settings.objective is Objective.MAKESPAN
            gain = "shortens this day" if is_early else "makes this day cheaper"
            return f"None of the junctions that were tried {gain}."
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
