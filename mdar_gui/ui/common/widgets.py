"""Small parts that the panels and dialogs are built from."""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias, TypeVar

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLayout,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from mdar_gui.ui.common.plain_text import caption, label
from mdar_gui.ui.common.style import icon

STRETCH = None
_Part: TypeAlias = QWidget | QLayout | int | None  # A number is a gap in pixels.
_Box = TypeVar("_Box", bound=QBoxLayout)
Index: TypeAlias = QModelIndex | QPersistentModelIndex
ROOT_INDEX = QModelIndex()


def row(*parts: _Part, spacing: int = 8, margin: int = 0) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, spacing, margin)


def column(*parts: _Part, spacing: int = 8, margin: int = 0) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, spacing, margin)


def grid(across: int, down: int) -> QGridLayout:
    """With these gaps between its columns and its rows."""
    made = QGridLayout()
    made.setHorizontalSpacing(across)
    made.setVerticalSpacing(down)
    return made


def _filled(box: _Box, parts: tuple[_Part, ...], spacing: int, margin: int) -> _Box:
    box.setSpacing(spacing)
    box.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if isinstance(part, QWidget):
            box.addWidget(part)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        elif part is STRETCH:
            box.addStretch(1)
        else:
            box.addSpacing(part)
    return box


def frame(layout: QLayout, role: str = "") -> QFrame:
    made = QFrame()
    made.setProperty("role", role)
    made.setLayout(layout)
    return made


def set_role(widget: QWidget, role: str) -> None:
    """Restyle a widget that may already be on screen."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def button(
    text: str, on_click: Callable[[], object], *, role: str = "", picture: str = ""
) -> QPushButton:
    made = QPushButton(caption(text), autoDefault=False)
    made.setProperty("role", role)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if picture:
        made.setIcon(icon(picture, "on_accent" if role in ("primary", "hero") else "text"))
    made.clicked.connect(lambda: on_click())
    return made


def action_button(action: QAction, text: str = "", *, role: str = "") -> QPushButton:
    """A button that triggers `action`, and is enabled when it is."""
    made = button(text or action.iconText(), action.trigger, role=role, picture=action.data())
    made.setToolTip(action.toolTip())
    made.setEnabled(action.isEnabled())
    action.enabledChanged.connect(made.setEnabled)
    return made


def picture(image: QIcon, size: int) -> QToolButton:
    """An icon that takes no input. Unlike a pixmap it follows the theme and the screen's scale."""
    made = QToolButton()
    made.setIcon(image)
    made.setIconSize(QSize(size, size))
    made.setStyleSheet("padding: 0; border: none; background: transparent")
    made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    made.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    return made


@cache
def swatch(colour: str) -> QIcon:
    """A dot in a truck's colour."""
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawEllipse(6, 6, 36, 36)
    dot = QIcon(pixmap)
    dot.addPixmap(pixmap, QIcon.Mode.Selected)
    return dot


class EmptyState(QWidget):
    """Stands in for an empty panel, and says what to do next."""

    def __init__(self, title: str, advice: str, *buttons: QPushButton) -> None:
        super().__init__()
        self.title, self.advice = label(title, "heading"), label(advice, "muted", wrap=True)
        for text in self.title, self.advice:
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        choices = row(STRETCH, *buttons, STRETCH)
        self.setLayout(column(STRETCH, self.title, self.advice, 4, choices, STRETCH, margin=12))


class Progress(QWidget):
    """What slow work is doing, over a bar."""

    def __init__(self) -> None:
        super().__init__()
        self.activity = label("", "muted")
        self.activity.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._bar = QProgressBar(textVisible=False, maximum=0)
        self._bar.setAccessibleName("Progress")
        self.setLayout(column(self._bar, self.activity, spacing=4))

    def report(self, activity: str, done: float | None = None) -> None:
        self.activity.setText(activity)
        self._bar.setMaximum(0 if done is None else 1000)
        self._bar.setValue(round(1000 * (done or 0)))
