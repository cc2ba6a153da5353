"""The cells of a table that is being imported, with their faults and corrections."""

from collections.abc import Mapping

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QIcon
from PySide6.QtWidgets import QWidget

from mdar_gui.files.tables.columns.faults import Fault
from mdar_gui.files.tables.columns.header import column_letter
from mdar_gui.files.tables.columns.roles import SPARE_FIELDS
from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.style import current_theme, icon
from mdar_gui.ui.common.widgets import ROOT_INDEX, Index
from mdar_gui.ui.importing.pending import PendingImport

_Data = Qt.ItemDataRole


class GridModel(QAbstractTableModel):
    cell_typed = Signal(int, int, str)  # The row's number, the column and the text.

    def __init__(self, parent: QWidget, pending: PendingImport) -> None:
        super().__init__(parent)
        self.faults: Mapping[int | None, Fault] = {}
        self.take(pending)

    def fits(self, pending: PendingImport) -> bool:
        """Whether it has the same rows and columns, so that the planner can keep their place."""
        old, new = self.table, pending.table
        return (self._kind, old.source, old.headings) == (
            pending.layout.kind,
            new.source,
            new.headings,
        ) and [row.number for row in old.rows] == [row.number for row in new.rows]

    def take(self, pending: PendingImport) -> None:
        self.table, self._originals = pending.table, pending.originals
        self._kind, self._roles = pending.layout.kind, pending.layout.roles
        self._typed: dict[tuple[int, int], str] = {}  # Shown until the table has been read again.

    def rowCount(self, parent: Index = ROOT_INDEX) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = ROOT_INDEX) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Data.DisplayRole
    ) -> str | None:
        if role != _Data.DisplayRole:
            return None
        if orientation is Qt.Orientation.Vertical:
            return str(self.table.rows[section].number)
        return " ".join(self.table.headings[section].split()) or column_letter(section)

    def data(self, index: Index, role: int = _Data.DisplayRole) -> str | QColor | QIcon | None:
        row, column, theme = self.table.rows[index.row()], index.column(), current_theme()
        if role in (_Data.DisplayRole, _Data.EditRole):
            text = str(self._typed.get((row.number, column), row.cell(column)))
            return text if role == _Data.EditRole else " ".join(text[:200].split())
        original, cause = self._originals.get((row.number, column)), self._cause(row.number, column)
        is_corrected = original is not None
        if role == _Data.DecorationRole and is_corrected:
            return icon("pencil-outline", "accent")
        if role in (_Data.ToolTipRole, _Data.AccessibleDescriptionRole):
            was = f'Corrected; the file has "{original}".' if original else "Empty in the file."
            text = f"{cause} {was if is_corrected else ''}".strip()
            return tooltip(text) if role == _Data.ToolTipRole else text
        if role == _Data.BackgroundRole and cause:
            return QColor(theme.danger_soft)
        if role == _Data.ForegroundRole and (cause or is_corrected):
            return QColor(theme.danger if cause else theme.accent)
        if role == _Data.ForegroundRole and self._roles[column].field in SPARE_FIELDS:
            return QColor(theme.muted)
        return None

    def setData(self, index: Index, value: str, role: int = _Data.EditRole) -> bool:
        if role != _Data.EditRole or value == self.data(index, role):
            return False
        number = self.table.rows[index.row()].number
        self._typed[number, index.column()] = value
        self.dataChanged.emit(index, index)
        self.cell_typed.emit(number, index.column(), value)
        return True

    def _cause(self, number: int, column: int) -> str:
        fault = self.faults.get(number)
        return fault.cause if fault and (column in fault.columns or not fault.columns) else ""
