"""The first page: the samples, a city, a file, or a recent day."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from mdar_gui.ui.common.plain_text import label, tooltip
from mdar_gui.ui.common.style import application_icon, icon
from mdar_gui.ui.common.widgets import STRETCH, button, column, grid, picture, row
from mdar_gui.ui.state.context import Context

_WIDTH = 780
_RECENT_SHOWN = 5
_CHOICES = {
    "sample": ("Try the sample", "A real city with a day of parcels, ready to plan."),
    "working_day": ("Try a working day", "Vans and bikes, breaks, priorities and zones."),
    "choose_city": ("Choose your city", "Download its roads by name or rectangle."),
    "open_roads": ("Open an OpenStreetMap file", "An .osm.pbf, .osm or .graphml file."),
    "open": ("Open a saved day", "It holds its roads, so it needs no internet."),
}
# Each card's row and column, and how many of them it spans.
_CELLS = ((0, 0, 1, 1), (0, 1, 1, 1), (1, 0, 1, 1), (1, 1, 1, 1), (2, 0, 1, 2))


class Welcome(QWidget):
    file_chosen = Signal(object)

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._preferences = context.preferences
        self._cards = [_card(context.actions[name], *words) for name, words in _CHOICES.items()]
        cards = grid(14, 14)
        for card, cell in zip(self._cards, _CELLS, strict=True):
            cards.addWidget(card, *cell)
        promise = "Routes that get your last truck home sooner, by handing parcels over on the way."
        words = column(label("mDaR Planner", "display"), label(promise, "lead"), spacing=0)
        self._recent = QWidget()
        page = QWidget()
        page.setFixedWidth(_WIDTH)
        heading = row(picture(application_icon(), 76), words, STRETCH, spacing=18)
        drop = label("You can also drop a file on this window.", "muted")
        self._page = column(heading, 18, cards, 2, drop, 8, self._recent)
        page.setLayout(self._page)
        self.setLayout(column(STRETCH, row(STRETCH, page, STRETCH), STRETCH, 30, margin=12))

    def showEvent(self, event: QShowEvent) -> None:
        recent = self._recent_days()
        self._page.replaceWidget(self._recent, recent)
        self._recent.deleteLater()
        self._recent = recent
        self._cards[0].setFocus()

    def _recent_days(self) -> QWidget:
        paths = self._preferences.recent_files[:_RECENT_SHOWN]
        lines = column(label("RECENT DAYS" if paths else "", "section"), spacing=2)
        for path in paths:
            link = button(_short(path.stem, 44), partial(self.file_chosen.emit, path), role="link")
            link.setToolTip(tooltip(str(path)))
            lines.addLayout(row(link, label(_short(str(path.parent), 50), "muted"), STRETCH))
        days = QWidget()
        days.setLayout(lines)
        return days


def _card(action: QAction, title: str, advice: str) -> QPushButton:
    card = button("", action.trigger, role="choice")
    card.setAccessibleName(title)
    card.setAccessibleDescription(advice)
    card.setCursor(Qt.CursorShape.PointingHandCursor)
    card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    words = column(
        STRETCH, label(title, "heading"), label(advice, "muted", wrap=True), STRETCH, spacing=2
    )
    layout = row(picture(icon(action.data(), "accent"), 38), words, spacing=14, margin=14)
    layout.setStretchFactor(words, 1)
    card.setLayout(layout)
    card.setFixedHeight(5 * card.fontMetrics().height() + 8)
    return card


def _short(text: str, letters: int) -> str:
    return text if len(text) <= letters else f"{text[: letters // 3]}…{text[-2 * letters // 3 :]}"
