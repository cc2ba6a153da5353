"""One tab under the map: a table with its filter and buttons, wired to the session."""

import csv
import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QComboBox,
    QLineEdit,
    QPushButton,
    QStackedWidget,
    QWidget,
)

from mdar_gui.model.scenario import Scenario
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.common.widgets import STRETCH, EmptyState, button, column, row
from mdar_gui.ui.dialogs.form import FormDialog, fields
from mdar_gui.ui.dialogs.messages import run_dialog
from mdar_gui.ui.state.session import Session
from mdar_gui.ui.tables.column_menu import columns_button
from mdar_gui.ui.tables.columns import Column, TableSpec
from mdar_gui.ui.tables.model import TableModel
from mdar_gui.ui.tables.view import TableView

_TYPING_PAUSE_MS = 120


class _ManyRowsDialog(FormDialog):
    """Give one column the same value in many rows."""

    def __init__(
        self, parent: QWidget, columns: Sequence[Column[Any]], current: int, rows: int
    ) -> None:
        super().__init__(parent, f"Edit {rows:,} rows", "Change them all")
        self._columns = columns
        self.column, self.text = current, ""
        self._column, self._value = QComboBox(), QComboBox(editable=True)
        self._tip = label("", "muted", wrap=True)
        for at, offered in enumerate(columns[1:], start=1):  # Names must differ.
            if offered.write:
                self._column.addItem(offered.title, at)
        self._column.setCurrentIndex(max(self._column.findData(current), 0))
        self._column.currentIndexChanged.connect(self._explain)
        self.set_body(fields(("Column", self._column), ("New value", self._value)), self._tip)
        self._explain()
        self._value.setFocus()

    def read(self) -> None:
        self.column, self.text = self._column.currentData(), self._value.currentText()

    def _explain(self) -> None:
        offered = self._columns[self._column.currentData()]
        self._tip.setText(offered.tip)
        self._value.clear()
        self._value.addItems(list(offered.choices))
        if line := self._value.lineEdit():
            line.setPlaceholderText(offered.empty)


class TablePanel(QWidget):
    edit_requested = Signal(str, object)  # The gesture's name, and Scenario -> Scenario.
    menu_requested = Signal(QPoint)

    def __init__(
        self,
        table: TableSpec[Any],
        session: Session,
        empty: EmptyState,
        buttons: Sequence[QPushButton] = (),
    ) -> None:
        super().__init__()
        self.table, self._session, self.empty = table, session, empty
        self.model = TableModel(table)
        self.view = TableView(self.model)
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setAccessibleName(f"Filter {table.title.lower()}")
        self.filter.addAction(
            icon("filter-outline", "muted"), QLineEdit.ActionPosition.LeadingPosition
        )
        self.filter.setFixedWidth(200)
        self._count = label("", "muted")
        self._edit_many = button(
            "Edit selected…", self.edit_many, role="flat", picture="pencil-outline"
        )
        self._columns = columns_button(self.view)
        tools = self._edit_many, self._columns, *buttons
        bar = row(self.filter, 6, self._count, STRETCH, *tools, spacing=2)
        bar.setContentsMargins(8, 5, 8, 5)
        filled = QWidget()
        filled.setLayout(column(bar, self.view, spacing=0))
        self._pages = QStackedWidget()
        self._pages.addWidget(empty)
        self._pages.addWidget(filled)
        self.setLayout(column(self._pages))
        self.setFocusProxy(self.view)
        self._connect()

    def _connect(self) -> None:
        pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        pause.timeout.connect(self._apply_filter)
        self.filter.textChanged.connect(lambda: pause.start())
        # Queued, so that the editor has closed before the table is rebuilt.
        self.model.typed.connect(self._typed, Qt.ConnectionType.QueuedConnection)
        self.view.chosen.connect(lambda names: self._session.select(self.table.selection(names)))
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(
            lambda point: self.menu_requested.emit(self.view.viewport().mapToGlobal(point))
        )
        self._session.opened.connect(self._start_afresh)
        self._session.changed.connect(self._refresh)
        self._session.selection_changed.connect(self._follow_selection)

    @property
    def can_edit_many(self) -> bool:
        return len(self.view.selected_rows()) > 1 and any(c.write for c in self.model.columns)

    def finish_typing(self) -> None:
        if editor := self.view.indexWidget(self.view.currentIndex()):
            self.view.commitData(editor)
            self.view.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
            QCoreApplication.sendPostedEvents(self, QEvent.Type.MetaCall)

    def select_all(self) -> None:
        self.view.setFocus()
        self.view.selectAll()

    def copy(self) -> None:
        """Put the selected rows on the clipboard, under their headings."""
        columns = self.model.columns
        rows = [[c.text(self.model.rows[at]) for c in columns] for at in self.view.selected_rows()]
        if rows:
            QGuiApplication.clipboard().setText(_cells_to_text([[c.title for c in columns], *rows]))

    def paste_into_cells(self, text: str) -> bool:
        """Write a block of values from the current cell on. False if it must be new rows.

        One row of values fills every selected row.
        """
        block, selected = _text_to_cells(text), self.view.selected_rows()
        left = self.view.currentIndex().column()
        if not block or not selected or left < 0:
            return False
        rows = (
            selected
            if len(block) in (1, len(selected))
            else range(selected[0], selected[0] + len(block))
        )
        width = max(map(len, block))
        titles = {column.title.casefold() for column in self.model.columns}
        headed = len(block) > 1 and any(cell.casefold() in titles for cell in block[0])
        # A block that would replace the rows' names is a list of other things, not new values.
        renames = left == 0 and width > 1
        if (
            headed
            or renames
            or rows[-1] >= len(self.model.rows)
            or left + width > len(self.model.columns)
        ):
            return False
        texts: dict[int, dict[str, str]] = {left + at: {} for at in range(width)}
        for number, at in enumerate(rows):
            for offset, cell in enumerate(block[number % len(block)]):
                texts[left + offset][self.model.names[at]] = cell
        self._request("Paste", texts)
        return True

    def edit_many(self) -> None:
        names = self.view.selected_names()
        dialog = _ManyRowsDialog(
            self, self.model.columns, self.view.currentIndex().column(), len(names)
        )
        if run_dialog(dialog):
            self._fill(dialog.column, names, dialog.text)

    @Slot(int, str, str)
    def _typed(self, at: int, name: str, text: str) -> None:
        """Typing into one of several selected rows changes them all, except in their names."""
        selected = self.view.selected_names()
        self._fill(at, selected if at and name in selected else [name], text)

    def _fill(self, at: int, names: list[str], text: str) -> None:
        self._request(f"Change {self.model.columns[at].title}", {at: dict.fromkeys(names, text)})

    def _request(self, gesture: str, texts: Mapping[int, Mapping[str, str]]) -> None:
        rows = dict(zip(self.model.names, self.model.rows, strict=True))
        steps: list[tuple[Callable[..., Scenario], dict[str, str]]] = []
        for at, cells in texts.items():
            shown = self.model.columns[at]
            # Skipping equal text keeps what a cell does not show, such as an address's position.
            new = {
                n: t.strip()
                for n, t in cells.items()
                if n in rows and t.strip() != shown.text(rows[n])
            }
            if shown.write and new:
                steps.append((shown.write, new))

        def change(scenario: Scenario) -> Scenario:
            for write, new in steps:
                scenario = write(scenario, new)
            return scenario

        self.edit_requested.emit(gesture, change)

    def _start_afresh(self) -> None:
        self.filter.clear()
        self.model.revealed.clear()

    def _refresh(self) -> None:
        self.model.show(self._session.scenario, self._session.day)
        self._columns.setVisible(any(column.optional for column in self.model.all_columns))
        self._pages.setCurrentIndex(1 if self.model.all_rows else 0)
        self._describe()

    def _apply_filter(self) -> None:
        self.model.set_filter(self.filter.text())
        # Rows that the filter hides must not be deleted or changed unseen.
        if self.table.selected(self._session.selection):
            self._session.select(self.table.selection(self.view.selected_names()))
        self._describe()

    def _follow_selection(self) -> None:
        self.view.select_names(self.table.selected(self._session.selection))
        self._describe()

    def _describe(self) -> None:
        shown, total = len(self.model.rows), len(self.model.all_rows)
        selected = len(self.view.selected_rows())
        parts = [
            f"{shown:,} of {total:,} shown" * (shown != total),
            f"{selected:,} selected" * bool(selected),
        ]
        self._count.setText(", ".join(filter(None, parts)))
        self._edit_many.setVisible(self.can_edit_many)


def _cells_to_text(rows: Iterable[Sequence[str]]) -> str:
    """In the tab-separated form that spreadsheets put on the clipboard."""
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
    return text.getvalue()


def _text_to_cells(text: str) -> list[list[str]]:
    """No rows at all if the text is not a grid."""
    try:
        return [row or [""] for row in csv.reader(io.StringIO(text, newline=""), "excel-tab")]
    except csv.Error:
        return []
