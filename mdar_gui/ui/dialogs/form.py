"""The frame of a dialog that asks for values."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLayout, QLineEdit, QWidget

from mdar_gui.model.errors import InputError
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import STRETCH, column

_Value = TypeVar("_Value")


class FormDialog(QDialog):
    """Stays open, and says why, for as long as `read` raises `InputError`."""

    def __init__(self, parent: QWidget, title: str, confirm: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.problem = label("", "danger", wrap=True)
        self.problem.hide()
        self._buttons = QDialogButtonBox()
        self.confirm = self._buttons.addButton(confirm, QDialogButtonBox.ButtonRole.AcceptRole)
        self.cancel = self._buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.cancel.setAutoDefault(False)
        self._buttons.accepted.connect(self._submit)
        self._buttons.rejected.connect(self.reject)

    def set_body(self, *parts: QWidget | QLayout | int, width: int = 420) -> None:
        heading = label(self.windowTitle(), "heading")
        heading.setMinimumWidth(width)
        parts = (heading, *parts, self.problem)
        layout = column(*parts, STRETCH, 4, self._buttons, spacing=10, margin=20)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        self.confirm.setDefault(True)  # Only once it is inside the dialog does this last.

    def read(self) -> None:
        """Take the values from the fields."""

    def complain(self, text: str) -> None:
        self.problem.setText(text)
        self.problem.setVisible(bool(text))

    def _submit(self) -> None:
        self.complain("")
        try:
            self.read()
        except InputError as error:
            self.complain(str(error))
        else:
            self.accept()


def value_of(field: QLineEdit, read: Callable[[str], _Value]) -> _Value:
    """What a field holds. If that is unreadable, the error names the field, which gets the keys."""
    try:
        return read(field.text().strip())
    except InputError as error:
        field.setFocus()
        field.selectAll()
        raise InputError(f"{field.accessibleName()}: {error}") from None


def fields(*rows: tuple[str, QWidget]) -> QFormLayout:
    """Labelled fields. Each label also names its field for screen readers."""
    form = QFormLayout(horizontalSpacing=14, verticalSpacing=8)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    for name, field in rows:
        field.setAccessibleName(name)
        form.addRow(label(name), field)
    return form
