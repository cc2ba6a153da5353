"""Write the drivers' files. A plan that is out of date is never exported unnoticed."""

from collections.abc import Collection
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QCheckBox, QFileDialog, QLineEdit, QWidget

from mdar_gui.export.formats import ALL, Format
from mdar_gui.model.errors import InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.outcome import plan_facts
from mdar_gui.presentation.wording import SEPARATOR, count_text
from mdar_gui.ui.common.plain_text import caption, label
from mdar_gui.ui.common.widgets import button, column, row
from mdar_gui.ui.dialogs.form import FormDialog
from mdar_gui.ui.dialogs.messages import ask, run_dialog, show_error
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.state.context import Commands, Context

_FOR_DRIVERS = (Format.PDF, Format.HTML, Format.GPX, Format.CSV)
_ORDER = tuple(dict.fromkeys((*_FOR_DRIVERS, *ALL)))


class ExportDialog(FormDialog):
    """Choose what to export, and where."""

    def __init__(
        self, parent: QWidget, day: PlannedDay, folder: Path, formats: Collection[Format]
    ) -> None:
        super().__init__(parent, "Export for drivers", "Export")
        self.folder, self.formats = folder, list(formats)
        self._folder = QLineEdit(str(folder))
        self._folder.setAccessibleName("Folder")
        self._boxes = {kind: QCheckBox(caption(kind.label)) for kind in _ORDER}
        for kind, box in self._boxes.items():
            box.setChecked(kind in formats)
        safe = "An earlier export in this folder is replaced. Other files are left alone."
        self.set_body(
            label(SEPARATOR.join(plan_facts(day.plan)), wrap=True),
            *(label(text, "warning", wrap=True) for text in _cautions(day)),
            4,
            label("FILES", "section"),
            column(*self._boxes.values(), spacing=6),
            4,
            label("FOLDER", "section"),
            column(
                row(self._folder, button("Browse…", self._browse)), label(safe, "muted"), spacing=4
            ),
            width=500,
        )
        self.confirm.setFocus()

    def read(self) -> None:
        self.formats = [kind for kind, box in self._boxes.items() if box.isChecked()]
        if not self.formats:
            raise InputError("Tick at least one kind of file.")
        if not (name := self._folder.text().strip()):
            raise InputError("Choose a folder.")
        self.folder = self.folder.parent / Path(name).expanduser()

    def _browse(self) -> None:
        start = self.folder if self.folder.is_dir() else self.folder.parent
        if name := QFileDialog.getExistingDirectory(self, "Export into", str(start)):
            self._folder.setText(str(Path(name)))


class Exporting(Commands):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._folder: Path | None = None  # Where this day was exported last.
        self.actions.handle(export=self._export)
        self.session.opened.connect(self._forget_folder)

    def _export(self) -> None:
        day, road_map, miles = self.session.day, self.session.road_map, self.preferences.miles
        assert day
        if self.session.out_of_date and not self._insists():
            return
        skipped = self.preferences.skipped_formats.split()
        wanted = [kind for kind in ALL if kind not in skipped]
        dialog = ExportDialog(self.window, day, self._folder or self._new_folder(), wanted)
        if not run_dialog(dialog):
            return
        folder, formats = dialog.folder, dialog.formats
        self.preferences.skipped_formats = " ".join(kind for kind in ALL if kind not in formats)

        def write(monitor: Monitor) -> list[Path]:
            from mdar_gui.planning.results import write_results

            return write_results(
                folder, day, road_map, formats=formats, miles=miles, monitor=monitor
            )

        complain = partial(show_error, self.window, "Nothing was exported")
        if files := attempt(self.window, "Exporting for drivers", write, complain):
            self._folder = folder
            show = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(folder))
            written = f"Exported {count_text(len(files), 'file')} to the folder “{folder.name}”."
            self.notices.tell(written, ("Open the folder", show), lasting=True)

    def _insists(self) -> bool:
        text = "The day has changed since it was planned. The drivers' sheets would not show that."
        answers = "Update the plan", "Export the old plan", "Cancel"
        answer = ask(self.window, "This plan is out of date", text, *answers)
        if answer == "Update the plan":
            self.actions["plan_again"].trigger()
        return answer == "Export the old plan"

    def _new_folder(self) -> Path:
        if path := self.session.path:
            return path.with_name(f"{path.stem} routes")
        return self.preferences.folder / f"Routes {date.today()}"

    def _forget_folder(self) -> None:
        self._folder = None


def _cautions(day: PlannedDay) -> list[str]:
    left_out, warnings = len(day.plan.left_out), len(day.warnings)
    cautions = [
        f"The plan leaves out {count_text(left_out, 'parcel')}; see the Left out tab."
        * bool(left_out),
        f"The plan has {count_text(warnings, 'thing')} to check." * bool(warnings),
    ]
    return list(filter(None, cautions))
