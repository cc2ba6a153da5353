"""The guesses that change the plan and are not sure, each with its two answers."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from mdar_gui.files.tables.columns.faults import Question
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.common.widgets import button, column, frame, picture, row
from mdar_gui.ui.importing.parts import counted

_AT_A_TIME = 3  # More would leave no room for the table, which holds the answers.


class Questions(QFrame):
    confirmed = Signal(object)
    doubted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "caution")
        self._shown: tuple[tuple[Question, ...], bool] = ((), False)
        self._lines: list[QWidget] = []
        self._confirm_buttons: list[QPushButton] = []
        self._box = column(spacing=4, margin=6)
        self.setLayout(self._box)
        self.hide()

    def show_questions(self, questions: tuple[Question, ...], *, has_dates: bool) -> None:
        if (questions, has_dates) == self._shown:
            return
        self._shown = questions, has_dates
        had_focus = self.isAncestorOf(self.window().focusWidget() or self.window())
        for old in self._lines:
            old.hide()
            old.deleteLater()
        self._confirm_buttons = []
        self._lines = [self._line(question, has_dates) for question in questions[:_AT_A_TIME]]
        self._lines += _waiting(questions[_AT_A_TIME:])
        for line in self._lines:
            self._box.addWidget(line)
            line.show()
        self.setVisible(bool(questions))
        if had_focus and questions:
            self._confirm_buttons[0].setFocus(Qt.FocusReason.TabFocusReason)

    def _line(self, question: Question, has_dates: bool) -> QWidget:
        can_change = bool(question.columns) or has_dates
        advice = "" if can_change else " For another day, cancel and set the date under Rules."
        text = label(question.text + advice, wrap=True)
        confirm = button("That is right", partial(self.confirmed.emit, question), picture="check")
        change = button("Change…", partial(self.doubted.emit, question))
        for answer in confirm, change:
            answer.setAccessibleDescription(question.text)
        self._confirm_buttons.append(confirm)
        parts = row(2, picture(icon("help-circle-outline", "warning"), 18), text, confirm, change)
        parts.setStretchFactor(text, 1)
        line = frame(parts)
        change.setVisible(can_change)
        return line


def _waiting(questions: Sequence[Question]) -> list[QWidget]:
    text = f"And {counted(len(questions), 'more questions')}."
    return [frame(row(28, label(text, "warning")))] if questions else []
