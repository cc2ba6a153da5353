"""Asks which table to open, and where to save a template."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.files.tables.sources.opening import TABLE_SUFFIXES
from mdar_gui.files.tables.sources.templates import save_template
from mdar_gui.model.errors import InputError
from mdar_gui.ui.common.preferences import Preferences
from mdar_gui.ui.dialogs.files import choose_file
from mdar_gui.ui.dialogs.messages import show_error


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
