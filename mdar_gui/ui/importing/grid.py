"""The file's rows as they stand, under a menu for each column that says what it means."""

from PySide6.QtCore import QAbstractTableModel, QSize, Qt, Signal
from PySide6.QtGui import QColor, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableView, QWidget

from mdar_gui.files.tables.columns.faults import Fault
from mdar_gui.files.tables.columns.header import Table, column_letter
from mdar_gui.files.tables.columns.layout import Layout
from mdar_gui.files.tables.columns.roles import Field, Role, roles_for
from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.style import current_theme
from mdar_gui.ui.common.widgets import ROOT_INDEX, Index

_Data = Qt.ItemDataRole
_PADDING = 4
_WIDEST = 260


class _ImportModel(QAbstractTableModel):
    def __init__(self, parent: QWidget, table: Table, layout: Layout) -> None:
        super().__init__(parent)
        self.table, self.roles = table, layout.roles
        self.faults: dict[int | None, Fault] = {}

    def rowCount(self, parent: Index = ROOT_INDEX) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = ROOT_INDEX) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Data.DisplayRole
    ) -> str | None:
        if role != _Data.DisplayRole:
            return None
        if orientation is Qt.Orientation.Vertical:
            return str(self.table.rows[section].number)
        return " ".join(self.table.headings[section].split()) or column_letter(section)

    def data(self, index: Index, role: int = _Data.DisplayRole) -> str | QColor | None:
        row, column = self.table.rows[index.row()], index.column()
        if role == _Data.DisplayRole:
            return " ".join(row.cell(column)[:200].split())
        fault = self.faults.get(row.number)
        if fault and (column in fault.columns or not fault.columns):
            if role == _Data.ToolTipRole:
                return tooltip(fault.cause)
            if role == _Data.BackgroundRole:
                return QColor(current_theme().danger_soft)
            return QColor(current_theme().danger) if role == _Data.ForegroundRole else None
        if role == _Data.ForegroundRole and self.roles[column].field in (Field.NOTE, Field.IGNORED):
            return QColor(current_theme().muted)
        return None


class RoleMenu(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling across the table must not change a column.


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

    def __init__(self) -> None:
        super().__init__()
        self._rows: _ImportModel | None = None
        self._choices: list[Role] = []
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

    def show_table(self, table: Table, layout: Layout) -> None:
        if (
            not self._rows
            or self._rows.table is not table
            or not {*layout.roles} <= {*self._choices}
        ):
            self._rebuild(table, layout)
        assert self._rows
        self._rows.roles = layout.roles
        for column, (menu, role) in enumerate(zip(self.menus, layout.roles, strict=True)):
            menu.setCurrentIndex(self._choices.index(role))
            width = self.fontMetrics().horizontalAdvance(menu.currentText()) + 48
            self.setColumnWidth(column, max(self.columnWidth(column), width))
        self.viewport().update()

    def show_faults(self, faults: tuple[Fault, ...]) -> None:
        if self._rows:
            self._rows.faults = {fault.row: fault for fault in faults}
            self.viewport().update()

    def go_to(self, fault: Fault) -> None:
        numbers = [row.number for row in self._rows.table.rows] if self._rows else []
        row = numbers.index(fault.row) if fault.row in numbers else 0
        cell = self.model().index(row, fault.columns[0] if fault.columns else 0)
        self.setCurrentIndex(cell)
        self.scrollTo(cell, QTableView.ScrollHint.PositionAtCenter)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._headings.place_menus()

    def _rebuild(self, table: Table, layout: Layout) -> None:
        for old in (*self.menus, self._rows):
            if old:
                old.deleteLater()
        self._rows = _ImportModel(self, table, layout)
        self._choices = list(dict.fromkeys([*roles_for(layout.kind), *layout.roles]))
        labels = [role.label(layout.kind) for role in self._choices]
        self._headings.menus = [self._menu(table, at, labels) for at in range(len(layout.roles))]
        self.setModel(self._rows)
        for column, heading in enumerate(table.headings):
            texts = [heading, *(row.cell(column)[:60] for row in table.rows[:20])]
            width = max(map(self.fontMetrics().horizontalAdvance, texts)) + 22
            self.setColumnWidth(column, min(width, _WIDEST))
        self.updateGeometries()
        self._headings.place_menus()

    def _menu(self, table: Table, column: int, labels: list[str]) -> RoleMenu:
        menu = RoleMenu(self._headings.viewport())
        menu.addItems(labels)
        menu.setMaxVisibleItems(24)
        menu.setAccessibleName(f"Meaning of column {table.column_name(column)}")
        menu.view().setMinimumWidth(self.fontMetrics().horizontalAdvance(max(labels, key=len)) + 56)
        menu.activated.connect(lambda index: self.role_chosen.emit(column, self._choices[index]))
        menu.show()
        return menu
