"""Find a street or an address in the loaded roads. Nothing is sent anywhere."""

from functools import partial

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit, QStyledItemDelegate, QWidget

from mdar_gui.model.geo import Position
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.common.workers import BackgroundTask, run_task

_MOST_SUGGESTIONS = 8


def _suggest(road_map: RoadMap, text: str) -> list[tuple[str, Position]]:
    from mdar_gui.roads.addresses.index import index_of

    return index_of(road_map).suggest(text, _MOST_SUGGESTIONS)


class SearchBox(QLineEdit):
    found = Signal(object)  # A `Position`, or None once the text is cleared.
    missed = Signal(str)
    left = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._road_map: RoadMap | None = None
        self._matches: list[tuple[str, Position]] = []
        self._task: BackgroundTask | None = None
        self._go_when_ready = False
        self._names = QStringListModel(self)
        self._completer = QCompleter(self._names, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.setMaxVisibleItems(_MOST_SUGGESTIONS)
        self._completer.setWidget(self)
        if popup := self._completer.popup():
            popup.setItemDelegate(QStyledItemDelegate(popup))  # The default ignores style sheets.
            popup.setStyleSheet("QListView::item { padding: 4px 8px; }")
        self._completer.activated[QModelIndex].connect(self._choose)  # type: ignore[index]
        self.setPlaceholderText("Find a street or address")
        self.setAccessibleName("Find a street or address")
        self.setClearButtonEnabled(True)
        self.addAction(icon("magnify", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.textEdited.connect(self._on_edit)

    def set_road_map(self, road_map: RoadMap | None) -> None:
        if self._task:
            self._task.abandon()
        self._road_map = road_map
        self._task, self._matches = None, []
        self.clear()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self._completer.popup()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            row = popup.currentIndex().row() if popup and popup.isVisible() else 0
            self._go_when_ready = self._task is not None and row <= 0
            if not self._go_when_ready:
                self._go(max(row, 0))
        elif event.key() == Qt.Key.Key_Escape:
            self.clear()
            self._on_edit()
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def _on_edit(self) -> None:
        self._go_when_ready = False
        if not self.text().strip():
            self._offer([])
            self.found.emit(None)
        elif not self._task:
            self._look_up()

    def _look_up(self) -> None:
        road_map, text = self._road_map, self.text()
        if road_map:
            self._task = run_task(
                self,
                lambda _: _suggest(road_map, text),
                on_finished=self._forget_task,
                on_result=partial(self._answer, text),
            )

    def _forget_task(self) -> None:
        self._task = None

    def _answer(self, text: str, matches: list[tuple[str, Position]]) -> None:
        if text != self.text():
            if self.text().strip():
                self._look_up()
        elif self._go_when_ready:
            self._matches = matches
            self._go(0)
        else:
            self._offer(matches)

    def _offer(self, matches: list[tuple[str, Position]]) -> None:
        self._matches = matches
        self._names.setStringList([name for name, _ in matches])
        if matches:
            self._completer.complete()
        else:
            self._close_list()

    def _choose(self, index: QModelIndex) -> None:
        self._go(index.row())

    def _go(self, row: int) -> None:
        self._close_list()
        if 0 <= row < len(self._matches):
            name, position = self._matches[row]
            self._matches = [(name, position)]
            self.setText(name)
            self.found.emit(position)
            self.left.emit()
        elif self.text().strip():
            self.missed.emit(f"No street or address like “{self.text()}” is on this map.")

    def _close_list(self) -> None:
        if popup := self._completer.popup():
            popup.hide()
