"""Questions and error messages, in plain text."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QWidget

from mdar_gui.ui.common.plain_text import caption, label
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.common.widgets import STRETCH, column, picture, row

_Role = QDialogButtonBox.ButtonRole


class Message(QDialog):
    """The first answer is the default. The last one is also what Escape means."""

    def __init__(self, parent: QWidget | None, title: str, text: str, *answers: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("mDaR Planner")
        self.answer = answers[-1]
        self.title, self.text = label(title, "heading", wrap=True), label(text, wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.text.setFixedWidth(420)
        buttons = QDialogButtonBox(self)
        for answer in answers:
            role = {answers[-1]: _Role.RejectRole, answers[0]: _Role.AcceptRole}
            choice = buttons.addButton(caption(answer), role.get(answer, _Role.DestructiveRole))
            choice.setDefault(answer == answers[0])
            choice.clicked.connect(lambda _=False, answer=answer: self._choose(answer))
        sign = column(picture(icon("alert-circle-outline", "warning"), 32), STRETCH)
        body = row(sign, column(self.title, self.text, STRETCH), spacing=14)
        layout = column(body, 8, buttons, margin=20)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)

    def _choose(self, answer: str) -> None:
        self.answer = answer
        self.accept()


def run_dialog(dialog: QDialog) -> bool:
    """Show a dialog until it is answered, and say whether it was accepted. Then it is deleted."""
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def ask(parent: QWidget | None, title: str, text: str, *answers: str) -> str:
    message = Message(parent, title, text, *answers)
    run_dialog(message)
    return message.answer


def show_error(parent: QWidget | None, title: str, text: str) -> None:
    ask(parent, title, text, "OK")
