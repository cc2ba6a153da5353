"""The button that brings a table's optional columns into sight."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from mdar_gui.ui.common.plain_text import caption, tooltip
from mdar_gui.ui.common.widgets import button
from mdar_gui.ui.tables.view import TableView


def columns_button(view: TableView) -> QPushButton:
    def offer() -> None:
        _fill(menu, view)
        menu.popup(made.mapToGlobal(made.rect().bottomLeft()))

    made = button("Columns", offer, role="flat", picture="table-column-plus-after")
    made.setToolTip("Show more of what can be said about each row")
    menu = QMenu(made, toolTipsVisible=True)
    return made


def _fill(menu: QMenu, view: TableView) -> None:
    model = view.cells
    menu.clear()
    for column in model.all_columns:
        if column.optional:
            used = model.uses(column)
            action = menu.addAction(caption(column.title) + " (in use)" * used)
            action.setToolTip(tooltip(column.tip))
            action.setCheckable(True)
            action.setChecked(column.title in model.revealed)
            action.setEnabled(not used)  # No rule is in force unseen.
            action.toggled.connect(partial(_reveal, view, column.title))


def _reveal(view: TableView, title: str, shown: bool) -> None:
    view.cells.reveal(title, shown)
    if shown:
        view.go_to_column(title)
