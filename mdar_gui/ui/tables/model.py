"""A `TableSpec` for Qt's views. It sorts and filters itself: a proxy asks Python for every cell."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor

from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario
from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.style import current_theme, icon
from mdar_gui.ui.common.widgets import ROOT_INDEX, Index, swatch
from mdar_gui.ui.tables.columns import TICKED, Column, TableSpec

_Role = Qt.ItemDataRole
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_TICKABLE = _READ_ONLY | Qt.ItemFlag.ItemIsUserCheckable
_ALIGNMENT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class TableModel(QAbstractTableModel):
    """It changes nothing itself: `typed` says what was typed into which column and row."""

    typed = Signal(int, str, str)
    refreshed = Signal()  # The same rows and columns hold other values.

    def __init__(self, table: TableSpec[Any]) -> None:
        super().__init__()
        self.table = table
        self.all_columns: list[Column[Any]] = []
        self.columns: list[Column[Any]] = []  # Those in sight.
        self.revealed: set[str] = set()  # The titles of the optional ones among them.
        self.rows: list[Any] = []  # Those that pass the filter, in the order shown.
        self.names: list[str] = []
        self.all_rows: Sequence[Any] = ()
        self._words: list[str] = []
        self._haystacks: list[str] | None = None
        self._sorted_by, self._descending = "", False

    def show(self, scenario: Scenario, day: PlannedDay | None) -> None:
        self.all_rows = self.table.rows(scenario, day)
        self.all_columns = self.table.columns(scenario, day)
        # A column stays when its last value is cleared, or it would vanish under the cursor.
        self.revealed |= {c.title for c in self.all_columns if c.optional and self.uses(c)}
        self._choose_columns()

    def uses(self, column: Column[Any]) -> bool:
        return any(map(column.text, self.all_rows))

    def reveal(self, title: str, shown: bool) -> None:
        self.revealed = self.revealed | {title} if shown else self.revealed - {title}
        self._choose_columns()

    def column_of(self, title: str) -> int:
        """-1 if it is not in sight."""
        return next((at for at, column in enumerate(self.columns) if column.title == title), -1)

    @property
    def sorted_column(self) -> int:
        return self.column_of(self._sorted_by)

    def set_filter(self, text: str) -> None:
        """Keep the rows that hold every word of `text`."""
        self._words = text.casefold().split()
        self._arrange(self.columns)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by = self.columns[column].title if 0 <= column < len(self.columns) else ""
        self._descending = order == Qt.SortOrder.DescendingOrder
        self._arrange(self.columns)

    def rowCount(self, parent: Index = ROOT_INDEX) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT_INDEX) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or not self.columns[index.column()].write:
            return _READ_ONLY
        return _TICKABLE if self.columns[index.column()].tick else _EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _Role.DisplayRole:
            return column.title
        if role == _Role.ToolTipRole:
            return tooltip(column.tip)
        return _ALIGNMENT if role == _Role.TextAlignmentRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role == _Role.ForegroundRole and self.table.greyed(self.rows[index.row()]):
            return QColor(current_theme().muted)
        reader = _READERS.get(role)
        return reader(self.columns[index.column()], self.rows[index.row()]) if reader else None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if role == _Role.CheckStateRole:
            value = TICKED if Qt.CheckState(value) == Qt.CheckState.Checked else ""
        self.typed.emit(index.column(), self.names[index.row()], str(value))
        return True

    def _choose_columns(self) -> None:
        self._haystacks = None
        self._arrange([c for c in self.all_columns if not c.optional or c.title in self.revealed])

    def _arrange(self, columns: list[Column[Any]]) -> None:
        rows = self._filtered(columns)
        if sorting := next((c for c in columns if c.title == self._sorted_by), None):
            rows.sort(key=sorting.sort_key, reverse=self._descending)
        names = list(map(self.table.name, rows))
        if names == self.names and [c.title for c in columns] == [c.title for c in self.columns]:
            # Not `dataChanged`, which would wipe what is being typed when a plan arrives.
            self.columns, self.rows = columns, rows
            self.refreshed.emit()
            return
        self.beginResetModel()
        self.columns, self.rows, self.names = columns, rows, names
        self.endResetModel()

    def _filtered(self, columns: list[Column[Any]]) -> list[Any]:
        if not self._words:
            return list(self.all_rows)
        if self._haystacks is None:
            texts = (map(column.shown, self.all_rows) for column in columns)
            self._haystacks = ["\t".join(cells).casefold() for cells in zip(*texts, strict=True)]
        found = list(zip(self.all_rows, self._haystacks, strict=True))
        for word in self._words:
            found = [pair for pair in found if word in pair[1]]
        return [row for row, _ in found]


def _decoration(column: Column[Any], row: Any) -> Any:
    if column.doubt and column.doubt(row):
        return icon("alert", "warning")
    colour = column.colour(row) if column.colour else None
    return swatch(colour) if colour else None


def _tooltip(column: Column[Any], row: Any) -> str:
    text = column.shown(row)
    lines = [text if len(text) > column.width else "", column.doubt(row) if column.doubt else ""]
    return tooltip("\n".join(filter(None, lines)))


def _display(column: Column[Any], row: Any) -> str:
    return "" if column.tick else column.shown(row) or column.when_empty(row)


def _check_state(column: Column[Any], row: Any) -> Qt.CheckState | None:
    if not column.tick:
        return None
    return Qt.CheckState.Checked if column.text(row) else Qt.CheckState.Unchecked


_READERS: dict[int, Any] = {
    _Role.DisplayRole: _display,
    _Role.CheckStateRole: _check_state,
    _Role.EditRole: lambda column, row: column.text(row),
    _Role.ForegroundRole: lambda c, row: None if c.text(row) else QColor(current_theme().muted),
    _Role.DecorationRole: _decoration,
    _Role.ToolTipRole: _tooltip,
}
