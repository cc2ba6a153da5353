"""A question's answers as the rows of a table."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QIcon, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from mdar_gui.model.clock import clock_text, duration_text
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.money import money_text
from mdar_gui.presentation.outcome import finish_word
from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.tables.view import style_grid


class Answer(NamedTuple):
    """One row: its first cells, before the day's figures. Without a day, the last cell says why."""

    cells: tuple[str, ...]
    day: PlannedDay | None
    usable: bool = True


class AnswerTable(QTableWidget):
    taken = Signal(int)

    def __init__(self, name: str, headings: Sequence[str]) -> None:
        super().__init__()
        self.answers: list[Answer] = []
        self.placeholder = ""  # Written across the table while it has no row.
        self._headings = headings
        style_grid(self, name)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setStretchLastSection(True)
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0") * 8)
        self.cellDoubleClicked.connect(lambda at, _: self.taken.emit(at))

    @property
    def chosen_row(self) -> int:
        """-1 if none is selected; the current row is set by merely taking the focus."""
        return self.currentRow() if self.selectedItems() else -1

    def show_answers(self, answers: list[Answer], *, trucks: bool) -> None:
        """The chosen day stays chosen. `trucks` asks for a column that counts them."""
        if answers == self.answers:
            return
        chosen = self.answers[self.chosen_row].day if self.chosen_row >= 0 else None
        self.answers = answers
        days = [answer.day for answer in answers if answer.day]
        figures = _figures(days, trucks=trucks)
        cells = dict(zip(days, zip(*figures.values(), strict=True), strict=True))
        with QSignalBlocker(self):
            self.clearSpans()
            self.setRowCount(0)
            self.setColumnCount(len(self._headings) + len(figures))
            self.setHorizontalHeaderLabels([*self._headings, *figures])
            for at, (words, day, usable) in enumerate(answers):
                self._add([*words, *(cells[day] if day else ())], usable=usable)
                if day and day is chosen:
                    self.selectRow(at)

    def tick(self, day: PlannedDay | None) -> None:
        """Mark the row that is the plan now."""
        for at, answer in enumerate(self.answers):
            if item := self.item(at, 0):
                item.setIcon(icon("check-circle", "good") if day and answer.day is day else QIcon())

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

    def _add(self, cells: Sequence[str], *, usable: bool) -> None:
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
            item.setSizeHint(QSize(1, 1))  # Or its first column would grow to hold it all.


def finish_heading(days: Sequence[PlannedDay]) -> str:
    return f"All {finish_word(*(day.plan for day in days))} by"


def _figures(days: Sequence[PlannedDay], *, trucks: bool) -> dict[str, list[str]]:
    """The columns by which plans are set side by side."""
    plans = [day.plan for day in days]
    columns = {finish_heading(days): [clock_text(plan.finish) for plan in plans]}
    if any(day.scenario.has_rates for day in days):
        columns["Cost"] = [
            money_text(day.plan.cost, day.scenario) if day.scenario.has_rates else "–"
            for day in days
        ]
    if trucks:
        columns["Trucks"] = [f"{len(plan.routes):,}" for plan in plans]
    return columns | {
        "Driving": [duration_text(plan.driving) for plan in plans],
        "Hand-overs": [f"{plan.handovers:,}" for plan in plans],
        "Left out": [f"{len(plan.left_out):,}" for plan in plans],
    }
