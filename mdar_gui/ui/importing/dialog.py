"""The import dialog: shows how a table was understood, and lets the planner correct it."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QSplitter,
    QStackedLayout,
    QWidget,
)

from mdar_gui.files.tables.columns.faults import Fault
from mdar_gui.files.tables.columns.memory import remember_layout
from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Scenario
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.common.widgets import (
    STRETCH,
    EmptyState,
    Progress,
    button,
    column,
    frame,
    row,
    set_role,
)
from mdar_gui.ui.common.workers import BackgroundTask, run_task
from mdar_gui.ui.dialogs.messages import run_dialog
from mdar_gui.ui.importing.addresses import review_addresses
from mdar_gui.ui.importing.file_choice import choose_table, offer_template
from mdar_gui.ui.importing.grid import ImportGrid
from mdar_gui.ui.importing.parts import counted, fit_to_screen, map_of
from mdar_gui.ui.importing.pending import PendingImport, Preview, begin_import, preview_of
from mdar_gui.ui.importing.source_bar import SourceBar

_INVITATION = (
    "Choose a CSV, Excel, OpenDocument or GeoJSON file, or paste cells from a spreadsheet.\n"
    "A plain list of addresses is enough."
)

_MOST_FAULTS = 100
_ICONS = {
    "danger": "alert-circle-outline",
    "warning": "alert-outline",
    "good": "check-circle-outline",
    "muted": "information-outline",
}


class _Findings(QListWidget):
    """The list of what is wrong or worth a look in a table."""

    fault_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._faults: tuple[Fault, ...] = ()
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Faults and warnings")
        self.setFixedHeight(5 * (self.fontMetrics().height() + 4))
        self.currentRowChanged.connect(self._choose)

    def show_preview(self, pending: PendingImport, preview: Preview) -> None:
        self.clear()
        self._faults = preview.faults[:_MOST_FAULTS]
        for fault in self._faults:
            self._add(fault.sentence(pending.table), "warning" if preview.day else "danger")
        if more := len(preview.faults) - len(self._faults):
            self._add(f"{more:,} more rows have faults.", "muted")
        source = pending.table.source
        for warning in preview.warnings:
            self._add(warning.removeprefix(f"{source}, ").removeprefix(f"{source}: "), "warning")
        if count := preview.addresses_to_check:
            these = "1 address is" if count == 1 else f"{count:,} addresses are"
            self._add(f"{these} doubtful or not on the map; you can check that next.", "warning")
        if not self.count():
            self._add("Every row was read.", "good")
        if pending.is_remembered:
            self._add("The columns are set as you corrected them for a file like this.", "muted")

    def _add(self, sentence: str, tone: str) -> None:
        starts_with_word = sentence.partition(" ")[0].isalpha()  # Not a file's name.
        text = sentence[0].upper() + sentence[1:] if starts_with_word else sentence
        self.addItem(QListWidgetItem(icon(_ICONS[tone], tone), text))

    def _choose(self, index: int) -> None:
        if 0 <= index < len(self._faults):
            self.fault_chosen.emit(self._faults[index])


def run_import(
    parent: QWidget | None,
    scenario: Scenario,
    road_map: RoadMap,
    *,
    path: Path | None = None,
    text: str | None = None,
) -> Scenario | None:
    """The day with a file or pasted text imported, or None if the planner cancels.

    Addresses that need a look are shown straight afterwards, so that all of it is one edit.
    """
    dialog = ImportDialog(parent, scenario, road_map)
    if source := path or text:
        dialog.open_source(source)
    preview = dialog.preview if run_dialog(dialog) else None
    if preview and preview.day and preview.addresses_to_check:
        return review_addresses(parent, preview.day, road_map) or preview.day
    return preview.day if preview else None


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget | None, scenario: Scenario, road_map: RoadMap) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import a table")
        self._scenario, self._road_map = scenario, road_map
        self._task: BackgroundTask | None = None
        self._changes: list[Callable[[PendingImport], PendingImport]] = []
        self.pending: PendingImport | None = None
        self.preview: Preview | None = None

        self.choose = button("Choose a file…", self._choose_file, role="primary")
        self.paste = button("Paste", lambda: self.open_source(QApplication.clipboard().text()))
        self.template = button("Save a template…", lambda: offer_template(self, Kind.PARCELS))
        self.start = EmptyState(
            self.windowTitle(), _INVITATION, self.choose, self.paste, self.template
        )
        self.title, self.source_bar = label("", "heading"), SourceBar()
        self.grid, self.findings = ImportGrid(), _Findings()
        self.map = map_of(road_map, preview=True)
        self.swap, self.skip = QCheckBox("Swap latitude and longitude"), QCheckBox()
        self.replace, self.add = QRadioButton(), QRadioButton("Add to them")
        self.progress = Progress()
        self.finish = button("Import", self.accept, role="primary")
        self.cancel = button("Cancel", self.reject)
        self._lay_out()
        self._connect()

    def open_source(self, source: Path | str, encoding: str | None = None) -> None:
        """Read a file, or text from the clipboard."""
        kind = self.pending.layout.kind if self.pending and encoding else None
        self._work_out(lambda: begin_import(source, kind, encoding))

    def done(self, result: int) -> None:
        if self._task:
            self._task.abandon()
        if result == QDialog.DialogCode.Accepted and self.pending:
            remember_layout(self.pending.table, self.pending.layout)
        super().done(result)

    def _lay_out(self) -> None:
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(self.grid)
        halves.addWidget(self.map)
        halves.setSizes([800, 380])
        self.title.setMinimumWidth(120)
        another = button("Another file…", self._choose_file)
        table = column(row(self.title, STRETCH, self.source_bar, 8, another), halves, self.findings)
        table.setStretchFactor(halves, 1)
        self._pages = QStackedLayout()
        self._pages.addWidget(self.start)
        self._pages.addWidget(frame(table))
        self.progress.setFixedWidth(200)
        options = row(self.replace, self.add, self.swap, self.skip, spacing=18)
        bottom = row(options, STRETCH, self.progress, self.cancel, self.finish)
        self.setLayout(column(self._pages, bottom, spacing=10, margin=14))
        for widget in self.replace, self.add, self.swap, self.skip, self.progress:
            widget.hide()
        self.finish.setDefault(True)
        self.finish.setEnabled(False)
        fit_to_screen(self, 1240, 680)

    def _connect(self) -> None:
        self.paste.setShortcut(QKeySequence.StandardKey.Paste)
        bar, change = self.source_bar, self._change
        bar.kind.chosen.connect(
            lambda kind: change(lambda d: d.on_sheet(d.table.sheet, Kind(kind)))
        )
        bar.sheet.chosen.connect(lambda index: change(lambda d: d.on_sheet(d.sheets[index])))
        bar.header.chosen.connect(lambda number: change(lambda d: d.under_row(number)))
        bar.encoding.chosen.connect(self._decode_as)
        self.grid.role_chosen.connect(lambda at, role: change(lambda d: d.with_role(at, role)))
        self.swap.clicked.connect(lambda on: change(lambda d: d.swapping(on)))
        self.skip.clicked.connect(lambda on: change(lambda d: replace(d, skip_faults=on)))
        self.add.clicked.connect(lambda: change(lambda d: replace(d, add=True)))
        self.replace.clicked.connect(lambda: change(lambda d: replace(d, add=False)))
        self.findings.fault_chosen.connect(self.grid.go_to)

    def _choose_file(self) -> None:
        if path := choose_table(self):
            self.open_source(path)

    def _decode_as(self, encoding: str) -> None:
        if self.pending and self.pending.path:
            self.open_source(self.pending.path, encoding)

    def _change(self, change: Callable[[PendingImport], PendingImport]) -> None:
        """Changes that come faster than they are worked out are applied in their order."""
        if pending := self.pending:
            self._changes.append(change)
            changes = list(self._changes)
            self._work_out(lambda: reduce(lambda so_far, step: step(so_far), changes, pending))

    def _work_out(self, make_pending: Callable[[], PendingImport]) -> None:
        def work(task: BackgroundTask) -> Preview:
            task.report("Reading the file")
            pending = make_pending()
            task.post(self._show_pending, pending)
            return preview_of(pending, self._scenario, self._road_map, task)

        if self._task:
            self._task.abandon()
        self.preview = None
        self.finish.setEnabled(False)
        self.progress.show()
        self._task = run_task(
            self,
            work,
            on_result=self._show_preview,
            on_error=self._show_refusal,
            on_progress=self.progress.report,
            on_finished=self.progress.hide,
        )

    def _show_refusal(self, sentence: str) -> None:
        self.pending = None
        self.start.title.setText("This cannot be imported")
        self.start.advice.setText(sentence)
        set_role(self.start.advice, "danger")
        self.finish.setText("Import")
        for option in self.replace, self.add, self.swap, self.skip:
            option.hide()
        self._pages.setCurrentIndex(0)

    def _show_pending(self, pending: PendingImport) -> None:
        self.pending, kind = pending, pending.layout.kind
        self._changes.clear()
        self._pages.setCurrentIndex(1)
        self.title.setText(pending.path.name if pending.path else "Pasted text")
        self.source_bar.show_pending(pending)
        self.grid.show_table(pending.table, pending.layout)
        day = self._scenario
        present = len({Kind.PARCELS: day.orders, Kind.DEPOTS: day.depots}.get(kind, day.vehicles))
        with_trucks = " and their trucks" if kind is Kind.DEPOTS and day.vehicles else ""
        self.replace.setText(f"Replace the day's {counted(present, kind)}{with_trucks}")
        for option in self.replace, self.add:
            option.setVisible(present > 0)
        (self.add if pending.add else self.replace).setChecked(True)
        self.swap.setChecked(pending.layout.swap)
        self.skip.setChecked(pending.skip_faults)

    def _show_preview(self, preview: Preview) -> None:
        assert self.pending
        self.preview, faults = preview, preview.faults
        self.grid.show_faults(faults)
        self.findings.show_preview(self.pending, preview)
        self.swap.setVisible(preview.can_swap or self.swap.isChecked())
        self.skip.setText(f"Leave out {counted(len(faults), 'rows')} with faults")
        self.skip.setVisible(bool(faults) and preview.count > 0)
        what = counted(preview.count, self.pending.layout.kind)
        self.finish.setText(f"Import {what}" if preview.day else "Import")
        self.finish.setEnabled(preview.day is not None)
        self.map.set_scenario(preview.shown)
        positions = (site.position for _, site in preview.shown.sites() if site.position)
        on_map = list(filter(self._road_map.bounds.contains, positions))
        west, south, east, north = self._road_map.bounds
        self.map.fit(on_map if on_map[1:] else [Position(south, west), Position(north, east)])
