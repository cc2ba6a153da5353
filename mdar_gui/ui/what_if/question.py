"""The frame of a question that takes several plans to answer, and whose rows can be taken."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from mdar_gui.model.clock import duration_text
from mdar_gui.model.monitor import Monitor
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

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner
from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from mdar_gui.model.clock import clock_text
from mdar_gui.model.plan import Plan
from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.tables.view import style_grid

FIGURES = ("All back by", "Driving", "Hand-overs", "Left out")


class _Answers(QTableWidget):
    """The table of a question's answers."""

    taken = Signal(int)

    def __init__(self, name: str, headings: Sequence[str]) -> None:
        super().__init__(0, len(headings))
        self.placeholder = ""  # Written across the table while it has no row.
        style_grid(self, name)
        self.setHorizontalHeaderLabels(list(headings))
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(len(headings) - 1, QHeaderView.ResizeMode.Stretch)
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0") * 12)
        self.cellDoubleClicked.connect(lambda at, _: self.taken.emit(at))

    @property
    def chosen_row(self) -> int:
        """-1 if none is selected; the current row is set by merely taking the focus."""
        return self.currentRow() if self.selectedItems() else -1

    def add(self, cells: Sequence[str], *, usable: bool) -> None:
        """A row with too few cells has its last one run to the right edge."""
        last = self.rowCount()
        self.insertRow(last)
        for at, text in enumerate(cells):
            item = QTableWidgetItem(text)
            item.setToolTip(tooltip(text))
            if not usable:
                item.setFlags(Qt.ItemFlag.NoItemFlags)
            self.setItem(last, at, item)
        if (missing := self.columnCount() - len(cells)) > 0:
            self.setSpan(last, len(cells) - 1, 1, missing + 1)

    def tick(self, rows: Sequence[bool]) -> None:
        """Mark the row that is the plan now."""
        for at, ticked in enumerate(rows):
            if item := self.item(at, 0):
                item.setIcon(icon("check-circle", "good") if ticked else QIcon())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                painter.drawText(
                    self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.placeholder
                )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.taken.emit(self.chosen_row)
        else:
            super().keyPressEvent(event)


class Answer(NamedTuple):
    """One row. Without a `day` it cannot be taken, and its last cell says why."""

    cells: Sequence[str]
    day: PlannedDay | None


class Question(QStackedWidget):
    """A subclass gives the words, works out the answers and draws the conclusion."""

    asked = Signal(QWidget)

    ACTION: ClassVar[str]
    TITLE: ClassVar[str]
    ADVICE: ClassVar[str]
    START: ClassVar[str]
    TAKE: ClassVar[str]
    WAITING: ClassVar[str] = "The first plan is on its way."
    HEADINGS: ClassVar[Sequence[str]]
    SEARCHES: ClassVar[int]  # About how many, each as long as a normal plan.

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context, actions = context, context.actions
        self.answers: list[Answer] = []
        self.scenario: Scenario | None = None  # The day that the question is about.
        self._complete = False
        self._empty = EmptyState(
            self.TITLE, "", action_button(actions[self.ACTION], self.START, role="primary")
        )
        self.table = _Answers(self.TITLE, self.HEADINGS)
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
        context.session.opened.connect(self._forget)
        for signal in (
            context.session.changed,
            context.jobs.busy_changed,
            context.preferences.changed,
        ):
            signal.connect(self.refresh)

    @staticmethod
    def work_out(
        planner: Planner, scenario: Scenario, options: SolveOptions, monitor: Monitor
    ) -> Iterator[Answer]:
        """Runs off the Qt thread."""
        raise NotImplementedError

    def conclusion(self) -> str:
        """What the complete answers say, in a sentence."""
        raise NotImplementedError

    def first_choice(self) -> int:
        """The row that is selected once all are there."""
        ranks = {at: answer.day.plan.rank for at, answer in enumerate(self.answers) if answer.day}
        return min(ranks, key=ranks.__getitem__)

    @property
    def out_of_date(self) -> bool:
        """Whether the day has been edited, other than by taking one of the answers."""
        known = [self.scenario, *(answer.day.scenario for answer in self.answers if answer.day)]
        return self.context.session.scenario not in known

    def ask(self) -> None:
        self._forget()
        scenario = self.scenario = self.context.session.scenario
        options = SolveOptions(seconds=self.context.preferences.planning_seconds)

        def work(planner: Planner, task: BackgroundTask) -> None:
            for answer in self.work_out(planner, scenario, options, task):
                task.post(self._add, answer)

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
        day = self.answers[at].day if 0 <= at < len(self.answers) else None
        return day is not None and day is not self.context.session.day and not self.out_of_date

    def take(self, at: int) -> None:
        """Make a row the plan, together with the rules, points or trucks that it was made with."""
        if self.can_take(at) and (day := self.answers[at].day):
            self.context.session.adopt(self.TAKE, day)
            undo = "Undo", self.context.session.history.undo
            self.context.notices.tell(f"Now planned with: {self.answers[at].cells[0]}.", undo)

    def refresh(self) -> None:
        seconds = round(self.SEARCHES * self.context.preferences.planning_seconds)
        self._empty.advice.setText(f"{self.ADVICE}\nIt takes up to about {duration_text(seconds)}.")
        self.setCurrentIndex(int(self.scenario is not None))
        if self.scenario is None:
            return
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
        current = self.context.session.day
        self.table.tick([answer.day is current is not None for answer in self.answers])

    def _add(self, answer: Answer) -> None:
        self.answers.append(answer)
        self.table.add(answer.cells, usable=answer.day is not None)
        self.refresh()

    def _finish(self, _: None) -> None:
        self._complete = True
        if self.answers and self.table.chosen_row < 0:
            self.table.selectRow(self.first_choice())
        self.refresh()

    def _fail(self, reason: str) -> None:
        if not self.answers:
            self._forget()
        self.context.notices.refuse(reason)

    def _forget(self) -> None:
        self.scenario, self.answers, self._complete = None, [], False
        self.table.setRowCount(0)
        self.refresh()


def figures(plan: Plan) -> list[str]:
    """The figures by which plans are set side by side."""
    return [
        clock_text(plan.finish),
        duration_text(plan.driving),
        f"{plan.handovers:,}",
        f"{len(plan.left_out):,}",
    ]
