"""Tables in and out of the window: files, the clipboard and templates."""

from functools import partial
from importlib import import_module
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from mdar_gui.files.tables.sources.opening import TABLE_SUFFIXES
from mdar_gui.model.scenario import Scenario
from mdar_gui.ui.commands.editing import Editing
from mdar_gui.ui.dialogs.messages import show_error
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.shell.day_page import DayPage
from mdar_gui.ui.state.context import Commands, Context
from mdar_gui.ui.tables.panel import TablePanel

_KINDS = ("parcels", "depots", "trucks")


class Importing(Commands):
    def __init__(self, context: Context, day_page: DayPage, editing: Editing) -> None:
        super().__init__(context)
        self._tabs, self._editing = day_page.tabs, editing
        self.actions.handle(
            copy=self._copy,
            paste=self._paste,
            paste_rows=self._paste_rows,
            select_all=lambda: self._table().select_all(),
            filter=lambda: self._table().filter.setFocus(),
            check_addresses=self._check_addresses,
            **{"import": self._import},
            **{f"template_{kind}": partial(self._save_template, kind) for kind in _KINDS},
        )

    @staticmethod
    def is_table(path: Path) -> bool:
        return path.suffix.lower() in TABLE_SUFFIXES

    def import_file(self, path: Path) -> None:
        if self.session.document:
            self._import(path=path)
        else:
            text = f"{path.name} is a table. Choose a city or open a day, and then import it."
            show_error(self.window, "A table needs a city", text)

    def _import(self, *, path: Path | None = None, text: str | None = None) -> None:
        if not self._load_dialogs():
            return
        from mdar_gui.ui.importing.dialog import run_import

        before = self.session.scenario
        after = run_import(self.window, before, self.session.road_map, path=path, text=text)
        if after and after != before:
            self.session.edit("Paste rows" if text else "Import a table", after)
            self._tabs.open_tab(self._changed_table(before, after))
            self.map.fit_all()
            self._editing.offer_deadline(before)

    def _changed_table(self, before: Scenario, after: Scenario) -> TablePanel:
        if after.depots != before.depots:
            return self._tabs.depots
        new_parcels = after.orders != before.orders and after.vehicles == before.vehicles
        return self._tabs.parcels if new_parcels else self._tabs.trucks

    def _check_addresses(self) -> None:
        if not self._load_dialogs():
            return
        from mdar_gui.ui.importing.addresses import review_addresses

        if checked := review_addresses(self.window, self.session.scenario, self.session.road_map):
            self.session.edit("Check addresses", checked)

    def _save_template(self, kind: str) -> None:
        if not self._load_dialogs():
            return
        from mdar_gui.ui.importing.file_choice import offer_template

        if path := offer_template(self.window, kind):
            self.notices.tell(f"Saved {path.name}. Fill it in, and then import it.")

    def _load_dialogs(self) -> bool:
        """They bring the table readers with them, which are slow to import."""
        module = "mdar_gui.ui.importing.dialog"
        loaded = attempt(
            self.window, "One moment", lambda _: import_module(module), self.notices.refuse
        )
        return loaded is not None

    def _table(self) -> TablePanel:
        """The table in front; the parcels come forward if there is none."""
        table = self._tabs.current_table or self._tabs.parcels
        self._tabs.open_tab(table)
        return table

    def _copy(self) -> None:
        tables = filter(None, [self._tabs.current_table, *self._tabs.tables])
        if panel := next((panel for panel in tables if panel.view.selected_rows()), None):
            panel.copy()

    def _paste(self) -> None:
        panel, text = self._tabs.current_table, QGuiApplication.clipboard().text()
        if not (panel and panel.view.hasFocus() and panel.paste_into_cells(text)):
            self._paste_rows()

    def _paste_rows(self) -> None:
        text = QGuiApplication.clipboard().text()
        if text.strip():
            self._import(text=text)
        else:
            self.notices.refuse("There is nothing to paste. Copy rows in a spreadsheet first.")
