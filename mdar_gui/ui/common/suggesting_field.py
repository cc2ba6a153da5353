"""A field for any text, with a menu of the usual answers."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QWidget

from mdar_gui.ui.common.plain_text import caption
from mdar_gui.ui.common.style import icon


class SuggestingField(QLineEdit):
    """Unlike a combo box it never completes what is typed. The choice "" reads as `empty`."""

    picked = Signal()

    def __init__(self, choices: Sequence[str], empty: str, parent: QWidget | None = None) -> None:
        super().__init__(parent, placeholderText=empty)
        self._menu = QMenu(self)
        for choice in choices:
            self._menu.addAction(caption(choice or empty), partial(self._pick, choice))
        arrow = self.addAction(icon("chevron-down"), QLineEdit.ActionPosition.TrailingPosition)
        arrow.setText("Show the choices")
        arrow.triggered.connect(self._open)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self._open()
        else:
            super().keyPressEvent(event)

    def _open(self) -> None:
        self._menu.setMinimumWidth(self.width())
        self._menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _pick(self, choice: str) -> None:
        self.setText(choice)
        self.setModified(True)
        self.picked.emit()
