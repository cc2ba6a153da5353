"""The buttons that float over the map."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QToolButton

from mdar_gui.ui.common.style import icon
from mdar_gui.ui.common.widgets import column, frame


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


def button_column(*buttons: QToolButton) -> QFrame:
    card = frame(column(*buttons, spacing=0, margin=1), "card")
    card.setCursor(Qt.CursorShape.ArrowCursor)
    card.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
    return card
