"""Open, save, start anew and close a day, without ever losing unsaved work."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from mdar_gui.files.scenario_file import SUFFIX, Document, open_document, save_document
from mdar_gui.model.monitor import Monitor
from mdar_gui.presentation.wording import count_text
from mdar_gui.ui.common.plain_text import caption
from mdar_gui.ui.dialogs.files import choose_file, choose_new_file
from mdar_gui.ui.dialogs.messages import ask, show_error
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.state import edits
from mdar_gui.ui.state.context import Commands, Context

_MOST_NAMED = 6


class Documents(Commands):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions.handle(
            new_day=self._new_day,
            open=self._choose,
            sample=self.open_sample,
            working_day=partial(self._open_sample, _working_day, "Sample working day"),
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
        self._open_sample(_sample, "Sample day")

    def _open_sample(self, load: Callable[[Monitor], Document], name: str) -> None:
        complain = partial(show_error, self.window, "The sample cannot be opened")
        if self.may_leave() and (day := attempt(self.window, "Opening the sample", load, complain)):
            self.session.open(day, name=name)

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
        carried = self._carried_over()
        if carried is None or not self.may_leave():
            return
        before = self.session.scenario
        back = len(before.vehicles) - len(before.working_trucks)
        # Depots and trucks that were given up with the old day exist in no file.
        unsaved = self.session.modified or bool(carried)
        document = Document(self.session.road_map, edits.next_day(before, carried))
        self.session.open(document, unsaved=unsaved)
        self.notices.tell(
            "A new day with the same city, depots and trucks."
            + f" {count_text(len(carried), 'parcel')} carried over." * bool(carried)
            + f" {count_text(back, 'truck')} no longer off." * bool(back),
            ("Import parcels…", self.actions["import"].trigger),
        )

    def _carried_over(self) -> set[str] | None:
        """The left-out parcels that the planner wants in the new day; None if they cancel."""
        day = self.session.day
        left_out = {entry.parcel for entry in day.plan.left_out} if day else set()
        names = [parcel.id for parcel in self.session.scenario.orders if parcel.id in left_out]
        if not names:
            return set()
        title = f"Carry over {count_text(len(names), 'parcel')} to the new day?"
        more = f" and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
        text = f"The plan left out {', '.join(names[:_MOST_NAMED])}{more}."
        answer = ask(self.window, title, text, "Carry over", "Start empty", "Cancel")
        return {"Carry over": set(names), "Start empty": set()}.get(answer)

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


def _working_day(monitor: Monitor) -> Document:
    from mdar_gui.planning.sample import working_day_document

    return working_day_document()
