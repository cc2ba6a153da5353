"""Open, save, start anew and close a day, without ever losing unsaved work."""

from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from mdar_gui.files.scenario_file import SUFFIX, Document, open_document, save_document
from mdar_gui.model.monitor import Monitor
from mdar_gui.ui.common.plain_text import caption
from mdar_gui.ui.dialogs.files import choose_file, choose_new_file
from mdar_gui.ui.dialogs.messages import ask, show_error
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.state.context import Commands, Context


class Documents(Commands):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions.handle(
            new_day=self._new_day,
            open=self._choose,
            sample=self.open_sample,
            save=self._save,
            save_as=self._save_as,
            close=self._close,
        )
        self.actions.submenus["Recent"].aboutToShow.connect(self._list_recent)

    def may_leave(self) -> bool:
        """Whether the open day is saved, or the planner gives it up."""
        if not self.session.modified:
            return True
        title = f"Save the changes to {self.session.name}?"
        text = "Changes that are not saved will be lost."
        answer = ask(self.window, title, text, "Save", "Don't save", "Cancel")
        return self._save() if answer == "Save" else answer == "Don't save"

    def open(self, path: Path) -> None:
        if not self.may_leave():
            return
        warnings: list[str] = []
        document = attempt(
            self.window,
            f"Opening {path.name}",
            lambda monitor: open_document(path, monitor=monitor, on_lost_plan=warnings.append),
            partial(show_error, self.window, "The day cannot be opened"),
        )
        if document:
            self.preferences.remember_file(path)
            self.session.open(document, path.absolute())
            for warning in warnings:
                self.notices.tell(warning, lasting=True)

    def open_sample(self) -> None:
        complain = partial(show_error, self.window, "The sample cannot be opened")
        if self.may_leave() and (
            day := attempt(self.window, "Opening the sample", _sample, complain)
        ):
            self.session.open(day, name="Sample day")

    def _choose(self) -> None:
        if path := choose_file(self.window, self.preferences, "Open a day", "Days", [SUFFIX]):
            self.open(path)

    def _save(self) -> bool:
        return self._write(self.session.path) if self.session.path else self._save_as()

    def _save_as(self) -> bool:
        day = self.session.scenario.settings.date or date.today()
        suggestion = self.session.path or self.preferences.folder / f"Day {day}{SUFFIX}"
        path = choose_new_file(self.window, "Save the day", suggestion, "Days")
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        document = self.session.document
        assert document

        def write(monitor: Monitor) -> bool:
            save_document(path, document, monitor=monitor)
            return True

        complain = partial(show_error, self.window, "The day was not saved")
        if not attempt(self.window, f"Saving {path.name}", write, complain):
            return False
        self.preferences.remember_file(path)
        self.session.mark_saved(document, path)
        self.notices.tell(f"Saved {path.name}.")
        return True

    def _new_day(self) -> None:
        if self.may_leave():
            roads = replace(self.session.scenario.settings.roads, closures=())
            fleet = (
                replace(self.session.scenario, orders=()).with_settings(roads=roads).on_date(None)
            )
            # Depots and trucks that were given up with the old day exist in no file.
            self.session.open(Document(self.session.road_map, fleet), unsaved=self.session.modified)
            self.notices.tell(
                "A new day with the same city, depots and trucks.",
                ("Import parcels…", self.actions["import"].trigger),
            )

    def _close(self) -> None:
        if self.may_leave():
            self.session.open(None)

    def _list_recent(self) -> None:
        menu = self.actions.submenus["Recent"]
        menu.clear()
        for path in self.preferences.recent_files:
            menu.addAction(caption(path.name), partial(self.open, path)).setStatusTip(str(path))
        if menu.isEmpty():
            menu.addAction("No recent days").setEnabled(False)


def _sample(monitor: Monitor) -> Document:
    from mdar_gui.planning.sample import sample_document

    return sample_document()
