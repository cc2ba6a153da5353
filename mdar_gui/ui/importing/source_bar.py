"""The choices about the file itself: what it lists, which sheet, its headings, its encoding."""

from collections.abc import Mapping
from typing import TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from mdar_gui.files.tables.columns.header import SEARCHED_ROWS
from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.files.tables.sources.decoding import ENCODINGS
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import row
from mdar_gui.ui.importing.pending import PendingImport

_Value = TypeVar("_Value")


class Choice(QWidget):
    """A labelled menu. It hides when there is nothing to choose."""

    chosen = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.menu, title = QComboBox(), label(name, "muted")
        self._values: list[object] = []
        title.setBuddy(self.menu)
        self.menu.setAccessibleName(name)
        self.menu.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.menu.activated.connect(lambda index: self.chosen.emit(self._values[index]))
        self.setLayout(row(title, self.menu, spacing=6))

    def offer(self, options: Mapping[_Value, str], current: _Value | None) -> None:
        self._values = list(options)
        self.menu.clear()
        self.menu.addItems(list(options.values()))
        self.menu.setCurrentIndex(self._values.index(current) if options else -1)
        self.setVisible(len(options) > 1)


class SourceBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.kind, self.sheet = Choice("Rows are"), Choice("Sheet")
        self.header, self.encoding = Choice("Headings"), Choice("Letters")
        self.setLayout(row(self.kind, self.sheet, self.header, self.encoding, spacing=16))

    def show_pending(self, pending: PendingImport) -> None:
        sheet = pending.table.sheet
        self.kind.offer({kind: kind.capitalize() for kind in Kind}, pending.layout.kind)
        names = {index: other.name for index, other in enumerate(pending.sheets)}
        self.sheet.offer(names, pending.sheet_index)
        numbers = [line.number for line in sheet.rows[:SEARCHED_ROWS]]
        rows = {number: f"Row {number}" if number else "None" for number in (None, *numbers)}
        self.header.offer({} if numbers[0] == 0 else rows, pending.table.header_row)
        used = sheet.encoding or ""
        self.encoding.offer({used: used, **ENCODINGS} if used else {}, used)
