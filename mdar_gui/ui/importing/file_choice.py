"""Asks which table to open, and where to save a template or a table's columns."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from mdar_gui.files.tables.columns.mapping import save_mapping
from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.files.tables.sources.opening import TABLE_SUFFIXES
from mdar_gui.files.tables.sources.templates import save_template
from mdar_gui.model.errors import InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.ui.common.preferences import Preferences
from mdar_gui.ui.dialogs.files import choose_file, choose_new_file
from mdar_gui.ui.dialogs.messages import show_error
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.importing.pending import PendingImport


def choose_table(parent: QWidget) -> Path | None:
    return choose_file(parent, Preferences(), "Import a table", "Tables", TABLE_SUFFIXES)


def offer_template(parent: QWidget, kind: Kind | str) -> Path | None:
    """Save an example table where the planner chooses."""
    start = Preferences().folder / f"{kind}.xlsx"
    name, _ = QFileDialog.getSaveFileName(
        parent, f"Save a template for {kind}", str(start), "Excel workbook (*.xlsx);;CSV (*.csv)"
    )
    try:
        if name:
            save_template(kind, Path(name))
    except InputError as error:
        show_error(parent, "The template was not saved", str(error))
        return None
    return Path(name) if name else None


def offer_mapping(parent: QWidget, pending: PendingImport) -> Path | None:
    """Save the columns' roles where the planner chooses, for the command line and the library."""
    name = pending.path.stem if pending.path else pending.layout.kind
    suggestion = Preferences().folder / f"{name}-columns.json"
    path = choose_new_file(parent, "Save the columns", suggestion, "Mappings of columns")
    if not path:
        return None

    def write(_: Monitor) -> Path:
        save_mapping(path, pending.table, pending.layout)
        return path

    complain = partial(show_error, parent, "The columns were not saved")
    return attempt(parent, f"Saving {path.name}", write, complain)
