"""The buttons that float over the map."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QToolButton, QVBoxLayout, QWidget

from mdar_gui.ui.common.style import icon


def icon_button(symbol: str, name: str, action: Callable[[], None]) -> QToolButton:
    button = QToolButton()
    button.setIcon(icon(symbol))
    button.setIconSize(QSize(18, 18))
    button.setAutoRaise(True)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.setToolTip(name)
    button.setAccessibleName(name)
    button.clicked.connect(lambda: action())  # Without the `checked` that Qt would pass.
    return button


def button_column(parent: QWidget, *buttons: QToolButton) -> QFrame:
    card = QFrame(parent)
    card.setProperty("role", "card")
    card.setCursor(Qt.CursorShape.ArrowCursor)
    card.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
    column = QVBoxLayout(card)
    column.setContentsMargins(1, 1, 1, 1)
    column.setSpacing(0)
    for button in buttons:
        column.addWidget(button)
    return card
