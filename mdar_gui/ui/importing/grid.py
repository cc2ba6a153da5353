"""The file's rows, which can be corrected, under a menu for each column that says what it means."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from mdar_gui.files.tables.columns.faults import Fault, Question
from mdar_gui.ui.common.widgets import Index
from mdar_gui.ui.importing.grid_model import GridModel
from mdar_gui.ui.importing.pending import PendingImport
from mdar_gui.ui.importing.role_menu import RoleMenu

_PADDING = 4
_WIDEST = 260
_AROUND_ROLE, _ICON = 48, 22


class _Headings(QHeaderView):
    """Each heading, with its menu beneath."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.menus: list[RoleMenu] = []
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.sectionResized.connect(self.place_menus)

    def sizeHint(self) -> QSize:
        menu = self.menus[0].sizeHint().height() if self.menus else 0
        return QSize(0, self.fontMetrics().height() + menu + 3 * _PADDING)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.place_menus()

    def place_menus(self) -> None:
        for column, menu in enumerate(self.menus):
            height, left = menu.sizeHint().height(), self.sectionViewportPosition(column)
            top, width = self.height() - height - _PADDING, self.sectionSize(column) - 2 * _PADDING
            menu.setGeometry(left + _PADDING, top, width, height)


class ImportGrid(QTableView):
    role_chosen = Signal(int, object)
    cell_typed = Signal(int, int, str)
    row_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._rows: GridModel | None = None
        self._headings = _Headings(self)
        self.setHorizontalHeader(self._headings)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setAccessibleName("Rows of the file")
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    @property
    def menus(self) -> list[RoleMenu]:
        return self._headings.menus

    @property
    def row_number(self) -> int | None:
        """The number beside the current row."""
        at = self.currentIndex().row()
        return self._rows.table.rows[at].number if self._rows and at >= 0 else None

    def show_pending(self, pending: PendingImport) -> None:
        if self._rows and self._rows.fits(pending):
            self._rows.take(pending)
        else:
            self._rebuild(pending)
        for column, (menu, role) in enumerate(zip(self.menus, pending.layout.roles, strict=True)):
            menu.show_role(role)
            self._make_room(column, _AROUND_ROLE)
        self.viewport().update()

    def show_doubts(self, faults: Sequence[Fault], questions: Sequence[Question]) -> None:
        if self._rows:
            self._rows.faults = {fault.row: fault for fault in faults}
            self.viewport().update()
        asked = {question.columns[0]: question.text for question in questions if question.columns}
        for column, menu in enumerate(self.menus):
            menu.show_question(asked.get(column, ""))
            if column in asked:
                self._make_room(column, _AROUND_ROLE + _ICON)

    def go_to(self, fault: Fault) -> None:
        numbers = [row.number for row in self._rows.table.rows] if self._rows else []
        row = numbers.index(fault.row) if fault.row in numbers else 0
        cell = self.model().index(row, fault.columns[0] if fault.columns else 0)
        self.setCurrentIndex(cell)
        self.scrollTo(cell, QTableView.ScrollHint.PositionAtCenter)

    def open_menu(self, column: int) -> None:
        self._reveal(column)
        self.menus[column].setFocus()
        self.menus[column].showPopup()

    def finish_typing(self) -> None:
        """Buttons take no focus from a click, so a cell would else stay half typed."""
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter edits, as in the window's tables; it must not reach the Import button."""
        cell, is_typing = self.currentIndex(), self.state() == QTableView.State.EditingState
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and cell.isValid():
            if not is_typing:
                self.edit(cell)
        elif event.key() == Qt.Key.Key_Delete and cell.isValid():
            self.model().setData(cell, "")
        else:
            super().keyPressEvent(event)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.row_changed.emit()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._headings.place_menus()

    def _reveal(self, column: int) -> None:
        left, width = self.columnViewportPosition(column), self.columnWidth(column)
        if left < 0 or left + width > self.viewport().width():
            bar = self.horizontalScrollBar()
            bar.setValue(bar.value() + left - (self.viewport().width() - width) // 2)

    def _make_room(self, column: int, beside_text: int) -> None:
        width = self.fontMetrics().horizontalAdvance(self.menus[column].currentText()) + beside_text
        self.setColumnWidth(column, max(self.columnWidth(column), width))

    def _rebuild(self, pending: PendingImport) -> None:
        for old in (*self.menus, self._rows):
            if old:
                old.deleteLater()
        table = pending.table
        self._rows = GridModel(self, pending)
        self._rows.cell_typed.connect(self.cell_typed)
        self._headings.menus = [self._menu(pending, at) for at in range(len(table.headings))]
        self.setModel(self._rows)
        for column, heading in enumerate(table.headings):
            texts = [heading, *(row.cell(column)[:60] for row in table.rows[:20])]
            width = max(map(self.fontMetrics().horizontalAdvance, texts)) + 30
            self.setColumnWidth(column, min(width, _WIDEST))
        self.updateGeometries()
        self._headings.place_menus()

    def _menu(self, pending: PendingImport, column: int) -> RoleMenu:
        name = pending.table.column_name(column)
        menu = RoleMenu(self._headings.viewport(), pending.layout.kind, name)
        menu.chosen.connect(partial(self.role_chosen.emit, column))
        menu.show()
        return menu
