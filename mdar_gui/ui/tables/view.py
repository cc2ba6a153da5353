"""The grid of a table. It keeps its selection and its place by name as rows come and go."""

from collections.abc import Collection
from itertools import groupby

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QSignalBlocker,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from mdar_gui.ui.common.suggesting_field import SuggestingField
from mdar_gui.ui.common.widgets import Index
from mdar_gui.ui.tables.columns import TICKED
from mdar_gui.ui.tables.kept_names import KeptNames
from mdar_gui.ui.tables.model import TableModel

_Select = QItemSelectionModel.SelectionFlag


def style_grid(view: QTableView, name: str) -> None:
    """The look and habits that all of the window's tables share."""
    view.setAccessibleName(name)
    view.setProperty("role", "bare")
    view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.setTabKeyNavigation(False)
    view.setWordWrap(False)
    view.verticalHeader().hide()
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 9)
    view.horizontalHeader().setHighlightSections(False)
    view.horizontalHeader().setStretchLastSection(True)


class TableView(QTableView):
    chosen = Signal(list)  # The names of the rows that the planner selected.

    def __init__(self, model: TableModel) -> None:
        super().__init__()
        self.cells = model
        self._names: Collection[str] = ()
        self._following = False
        self._place = ("", 0, "")  # The current row's name and number, and its column's title.
        self._widths: dict[str, int] = {}
        self.setModel(model)
        self.setItemDelegate(_CellDelegate(self))
        style_grid(self, model.table.title)
        header = self.horizontalHeader()
        # With the view's own, each repaint of the heading asks about every selected cell.
        header.setSelectionModel(QItemSelectionModel(model, self))
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.kept_names = KeptNames(self)
        style_grid(self.kept_names, f"Names of {model.table.title.lower()}")
        for view in self, self.kept_names:
            model.refreshed.connect(view.viewport().update)
        model.modelAboutToBeReset.connect(self._note_place)
        model.modelReset.connect(self._restore_place)
        self.selectionModel().selectionChanged.connect(self._announce)

    def selected_rows(self) -> list[int]:
        chosen = self.selectionModel().selection()
        spans = map(chosen.at, range(chosen.count()))
        return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})

    def selected_names(self) -> list[str]:
        return [self.cells.names[row] for row in self.selected_rows()]

    def select_names(self, names: Collection[str], *, reveal: bool = True) -> None:
        self._names = names
        rows = [row for row, name in enumerate(self.cells.names) if name in names]
        if rows == self.selected_rows():
            return
        selection = QItemSelection()
        for _, run in groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0]):
            span = [row for _, row in run]
            last = self.cells.index(span[-1], len(self.cells.columns) - 1)
            selection.select(self.cells.index(span[0], 0), last)
        self._following = True
        self.selectionModel().select(selection, _Select.ClearAndSelect)
        self._following = False
        if reveal and rows and self.currentIndex().row() not in rows:
            self._set_current(rows[0], max(self.currentIndex().column(), 0))
            self.scrollTo(self.currentIndex())

    def go_to_column(self, title: str) -> None:
        self._set_current(max(self.currentIndex().row(), 0), self.cells.column_of(title))
        self.scrollTo(self.currentIndex())
        self.setFocus()

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        super().scrollTo(index, hint)
        covered = self.columnWidth(0) - self.columnViewportPosition(index.column())
        if index.column() > 0 and covered > 0:
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - covered)

    def event(self, event: QEvent) -> bool:
        # A letter starts an edit here; elsewhere it is the shortcut of a map tool.
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and event.text().isalpha()
            and not event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier
        ):
            event.accept()
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        # From Python the GIL is held throughout; else each cell must win it back from a worker.
        super().paintEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        idle = self.state() != QTableView.State.EditingState
        if idle and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            index = self.currentIndex()
            if index.isValid() and self.cells.columns[index.column()].tick:
                self.cells.setData(index, "" if index.data(Qt.ItemDataRole.EditRole) else TICKED)
            else:
                self.edit(index, QTableView.EditTrigger.EditKeyPressed, event)
        elif idle and event.key() == Qt.Key.Key_Escape:
            self.clearSelection()
        else:
            super().keyPressEvent(event)

    def _announce(self) -> None:
        if not self._following:
            self.chosen.emit(self.selected_names())

    def _set_current(self, row: int, column: int) -> None:
        self.selectionModel().setCurrentIndex(self.cells.index(row, column), _Select.NoUpdate)

    def _note_place(self) -> None:
        row, column = self.currentIndex().row(), self.currentIndex().column()
        title = self.cells.columns[column].title if column >= 0 else ""
        self._place = (self.cells.names[row] if row >= 0 else "", row, title)
        for at, shown in enumerate(self.cells.columns[:-1]):
            self._widths[shown.title] = self.columnWidth(at)

    def _restore_place(self) -> None:
        digit = self.fontMetrics().horizontalAdvance("0")
        for at, shown in enumerate(self.cells.columns):
            title = round(1.1 * self.fontMetrics().horizontalAdvance(shown.title)) + 26
            fitting = max(title, digit * shown.width + 12)
            self.setColumnWidth(at, self._widths.get(shown.title, fitting))
        header = self.horizontalHeader()
        with QSignalBlocker(header):  # The sorted column may have moved; it is sorted already.
            header.setSortIndicator(self.cells.sorted_column, header.sortIndicatorOrder())
        name, row, heading = self._place
        names, column = self.cells.names, max(self.cells.column_of(heading), 0)
        if row >= 0 and names:
            self._set_current(
                names.index(name) if name in names else min(row, len(names) - 1), column
            )
        self.select_names(self._names, reveal=False)


class _CellDelegate(QStyledItemDelegate):
    """Edits every cell as text, with a list where there are choices, and rings the current one."""

    def __init__(self, view: TableView) -> None:
        super().__init__(view)
        self._view = view

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._view.cells.columns[index.column()]
        empty = column.when_empty(self._view.cells.rows[index.row()])
        editor: QLineEdit | QComboBox
        if column.free_text:
            editor = SuggestingField(column.choices, empty, parent)
            editor.picked.connect(lambda: self._commit(editor))
        elif column.choices:
            editor = QComboBox(parent)
            for choice in column.choices:
                editor.addItem(choice or empty, choice)
            editor.activated.connect(lambda: self._commit(editor))
        else:
            editor = QLineEdit(parent, placeholderText=empty)
        editor.setAccessibleName(column.title)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        text = index.data(Qt.ItemDataRole.EditRole)
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findData(text))
        elif isinstance(editor, QLineEdit):
            editor.setText(text)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        # An editor that was only opened and left must not spread its value over the selection.
        if isinstance(editor, QComboBox):
            if editor.property("picked") or editor.currentData() != index.data(
                Qt.ItemDataRole.EditRole
            ):
                model.setData(index, editor.currentData())
        elif isinstance(editor, QLineEdit) and editor.isModified():
            model.setData(index, editor.text())

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        focused = bool(option.state & QStyle.StateFlag.State_HasFocus)
        option.state &= ~QStyle.StateFlag.State_HasFocus
        super().paint(painter, option, index)
        if focused:
            painter.setPen(QPen(option.palette.accent().color(), 1))
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))

    def _commit(self, editor: QWidget) -> None:
        editor.setProperty("picked", True)
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)
