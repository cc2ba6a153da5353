"""The frame of a question that takes several plans to answer, and whose rows can be taken."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from mdar_gui.model.clock import duration_text
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import (
    EmptyState,
    Progress,
    action_button,
    button,
    column,
    row,
    set_role,
)
from mdar_gui.ui.common.workers import BackgroundTask
from mdar_gui.ui.state.context import Context
from mdar_gui.ui.what_if.answers import Answer, AnswerTable

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner


class Asked(NamedTuple):
    """The day as it was when the question was asked, with its plan if that was up to date."""

    scenario: Scenario
    day: PlannedDay | None
    options: SolveOptions


class Question(QStackedWidget):
    """A subclass gives the words, works out the answers and draws the conclusion."""

    asked = Signal(QWidget)

    ACTION: ClassVar[str]
    TITLE: ClassVar[str]
    ADVICE: ClassVar[str]
    START: ClassVar[str]
    TAKE: ClassVar[str]
    WAITING: ClassVar[str] = "The first plan is on its way."
    HEADINGS: ClassVar[Sequence[str]]  # Of the columns before the plans' figures.
    SEARCHES: ClassVar[int]  # About how many, each as long as a normal plan.

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context, actions = context, context.actions
        self.answers: list[Answer] = []
        self.scenario: Scenario | None = None  # The day that the question is about.
        self._known: list[Scenario] = []  # That day, and what any of its answers makes of it.
        self._complete = False
        self._empty = EmptyState(
            self.TITLE, "", action_button(actions[self.ACTION], self.START, role="primary")
        )
        self.table = AnswerTable(self.TITLE, self.HEADINGS)
        self.verdict, self._progress = label(wrap=True), Progress()
        self._stop, self._again = (
            action_button(actions["stop"]),
            action_button(actions[self.ACTION], "Ask again"),
        )
        self._take = button(self.TAKE, lambda: self.take(self.table.chosen_row), role="primary")
        bar = row(self.verdict, self._progress, self._stop, self._again, self._take)
        bar.setContentsMargins(10, 5, 8, 5)
        bar.setStretch(0, 1)
        bar.setStretch(1, 1)
        self.body = row(self.table)
        page = QWidget()
        page.setLayout(column(bar, self.body, spacing=0))
        self.addWidget(self._empty)
        self.addWidget(page)
        self.table.itemSelectionChanged.connect(self.refresh)
        self.table.taken.connect(self.take)
        context.session.opened.connect(self.forget)
        for signal in (
            context.session.changed,
            context.jobs.busy_changed,
            context.preferences.changed,
        ):
            signal.connect(self.refresh)

    @staticmethod
    def work_out(planner: Planner, asked: Asked, monitor: Monitor) -> Iterator[list[Answer]]:
        """All the answers so far, each time they change. Runs off the Qt thread."""
        raise NotImplementedError

    def conclusion(self) -> str:
        """What the complete answers say, in a sentence."""
        raise NotImplementedError

    def rows(self) -> list[Answer]:
        """What the table lists."""
        return self.answers

    def first_choice(self) -> int:
        """The row that is selected once all are there."""
        rows = enumerate(self.table.answers)
        ranks = {at: day.plan.rank for at, (_, day, usable) in rows if day and usable}
        return min(ranks, key=ranks.__getitem__)

    def lists_trucks(self, scenario: Scenario) -> bool:
        return scenario.has_rates or scenario.settings.objective is Objective.COST

    def subject(self, scenario: Scenario) -> Scenario:
        """All of a day that the answers depend on."""
        return scenario

    def taken_text(self, answer: Answer) -> str:
        return f"Now planned with: {answer.cells[0]}."

    def is_about(self, scenario: Scenario) -> bool:
        """Whether it is the day that was asked about, changed at most by taking an answer."""
        return self.subject(scenario) in self._known

    @property
    def out_of_date(self) -> bool:
        return not self.is_about(self.context.session.scenario)

    def ask(self) -> None:
        self.forget()
        session = self.context.session
        self.scenario, self._known = session.scenario, [self.subject(session.scenario)]
        options = SolveOptions(seconds=self.context.preferences.planning_seconds)
        asked = Asked(session.scenario, None if session.out_of_date else session.day, options)

        def work(planner: Planner, task: BackgroundTask) -> None:
            for answers in self.work_out(planner, asked, task):
                task.post(self._receive, answers)

        self.context.notices.hide()
        self._progress.report("Getting ready")
        self.context.jobs.start(
            self,
            work,
            on_result=self._finish,
            on_error=self._fail,
            on_progress=self._progress.report,
        )
        self.asked.emit(self)
        self.table.setFocus()

    def can_take(self, at: int) -> bool:
        if not 0 <= at < len(self.table.answers) or self.out_of_date:
            return False
        answer = self.table.answers[at]
        return answer.usable and answer.day is not self.context.session.day

    def take(self, at: int) -> None:
        """Make a row the plan, together with the goal, rules or points that it was made with."""
        if self.can_take(at) and (day := (answer := self.table.answers[at]).day):
            words = self.taken_text(answer)
            self.context.session.adopt(self.TAKE, day)
            self.context.notices.tell(words, ("Undo", self.context.session.history.undo))

    def refresh(self) -> None:
        seconds = round(self.SEARCHES * self.context.preferences.planning_seconds)
        self._empty.advice.setText(f"{self.ADVICE}\nIt takes up to about {duration_text(seconds)}.")
        self.setCurrentIndex(int(self.scenario is not None))
        if self.scenario is None:
            return
        self.table.show_answers(self.rows(), trucks=self.lists_trucks(self.scenario))
        running, stale = self.context.jobs.owner is self, self.out_of_date
        for part in self._progress, self._stop, self.verdict, self._again:
            part.setVisible(running == (part in (self._progress, self._stop)))
        set_role(self.verdict, "warning" if stale else "figure")
        if stale:
            self.verdict.setText("Out of date: the day has changed since these were worked out.")
        else:
            self.verdict.setText(self.conclusion() if self._complete else "Stopped before the end.")
        self.table.placeholder = self.WAITING * running
        self.table.viewport().update()
        self._take.setEnabled(self.can_take(self.table.chosen_row))
        self.table.tick(self.context.session.day)

    def forget(self) -> None:
        self.scenario, self.answers, self._known, self._complete = None, [], [], False
        self.table.show_answers([], trucks=False)
        self.refresh()

    def _receive(self, answers: list[Answer]) -> None:
        new = (answer.day for answer in answers if answer.day and answer not in self.answers)
        self._known += [self.subject(day.scenario) for day in new]
        self.answers = answers
        self.refresh()

    def _finish(self, _: None) -> None:
        self._complete = True
        self.refresh()
        if self.answers and self.table.chosen_row < 0:
            self.table.selectRow(self.first_choice())

    def _fail(self, reason: str) -> None:
        if not self.answers:
            self.forget()
        self.context.notices.refuse(reason)
