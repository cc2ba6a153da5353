"""The import dialog: takes the planner's decisions on a table, and works out what each gives."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QStackedLayout, QWidget

from mdar_gui.files.tables.columns.memory import remember_layout
from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.model.scenario import Scenario
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import STRETCH, EmptyState, Progress, button, column, row, set_role
from mdar_gui.ui.common.workers import BackgroundTask, run_task
from mdar_gui.ui.dialogs.messages import run_dialog, show_error
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.importing.addresses import review_addresses
from mdar_gui.ui.importing.file_choice import choose_table, offer_mapping, offer_template
from mdar_gui.ui.importing.options_bar import OptionsBar
from mdar_gui.ui.importing.parts import counted, fit_to_screen
from mdar_gui.ui.importing.pending import PendingImport, begin_import
from mdar_gui.ui.importing.preview import Preview, preview_of
from mdar_gui.ui.importing.table_page import TablePage
from mdar_gui.ui.state import edits

_INVITATION = (
    "Choose a CSV, Excel, OpenDocument or GeoJSON file, or paste cells from a spreadsheet.\n"
    "A plain list of addresses is enough."
)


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
        self._finish_when_read = False  # Import was pressed while a cell was being typed.
        self.pending: PendingImport | None = None
        self.preview: Preview | None = None

        self.choose = button("Choose a file…", self._choose_file, role="primary")
        self.paste = button("Paste", lambda: self.open_source(QApplication.clipboard().text()))
        self.template = button("Save a template…", lambda: offer_template(self, Kind.PARCELS))
        self.start = EmptyState(
            self.windowTitle(), _INVITATION, self.choose, self.paste, self.template
        )
        self.page = TablePage(road_map, button("Another file…", self._choose_file))
        self.options, self.progress, self.status = OptionsBar(), Progress(), label()
        self.save_columns = button("Save the columns…", self._save_columns)
        self.finish = button("Import", self._finish, role="primary")
        self.cancel = button("Cancel", self.reject)
        self._lay_out()
        self._connect()

    def open_source(self, source: Path | str) -> None:
        """Read a file, or text from the clipboard."""
        self.pending = None
        self._changes.clear()
        depots = tuple(depot.name for depot in self._scenario.depots)
        carried = edits.has_only_carried_parcels(self._scenario)

        def begin() -> PendingImport:
            pending = begin_import(source, depots)
            # The morning's table joins the parcels that were carried over, or they would be lost.
            joins = carried and pending.layout.kind is Kind.PARCELS
            return replace(pending, add=True) if joins else pending

        self._work_out(begin)

    def done(self, result: int) -> None:
        if self._task:
            self._task.abandon()
        super().done(result)

    def _lay_out(self) -> None:
        self._pages = QStackedLayout()
        self._pages.addWidget(self.start)
        self._pages.addWidget(self.page)
        self.progress.setFixedWidth(200)
        self.save_columns.setToolTip("For mdar plan --mapping FILE, once no column is in question")
        # The options have a line of their own; all four and the buttons fit no small screen.
        bottom = row(
            self.save_columns, STRETCH, self.progress, self.status, self.cancel, self.finish
        )
        self.setLayout(column(self._pages, self.options, bottom, margin=14))
        for widget in self.options, self.save_columns, self.progress:
            widget.hide()
        self.finish.setDefault(True)
        self.finish.setEnabled(False)
        fit_to_screen(self, 1280, 820)

    def _connect(self) -> None:
        self.paste.setShortcut(QKeySequence.StandardKey.Paste)
        page, bar, options, change = self.page, self.page.source_bar, self.options, self._change
        bar.kind.chosen.connect(
            lambda kind: change(lambda d: d.on_sheet(d.table.sheet, Kind(kind)))
        )
        bar.sheet.chosen.connect(lambda index: change(lambda d: d.on_sheet(d.sheets[index])))
        bar.header.chosen.connect(lambda number: change(lambda d: d.under_row(number)))
        bar.encoding.chosen.connect(lambda name: change(lambda d: d.in_encoding(name)))
        page.understood.date.chosen.connect(lambda date: change(lambda d: replace(d, date=date)))
        page.questions.confirmed.connect(lambda question: change(lambda d: d.confirming(question)))
        page.grid.role_chosen.connect(lambda at, role: change(lambda d: d.with_role(at, role)))
        page.grid.cell_typed.connect(
            lambda number, at, text: change(lambda d: d.with_cell(number, at, text))
        )
        options.swap.clicked.connect(lambda on: change(lambda d: d.swapping(on)))
        options.skip.clicked.connect(lambda on: change(lambda d: replace(d, skip_faults=on)))
        options.add.clicked.connect(lambda: change(lambda d: replace(d, add=True)))
        options.replace.clicked.connect(lambda: change(lambda d: replace(d, add=False)))

    def _choose_file(self) -> None:
        if path := choose_table(self):
            self.open_source(path)

    def _save_columns(self) -> None:
        if self.pending and (path := offer_mapping(self, self.pending)):
            obstacle = self.preview.obstacle if self.preview else ""
            self._say(f"Saved {path.name}. {obstacle}".strip(), "warning" if obstacle else "muted")

    def _finish(self) -> None:
        self.page.grid.finish_typing()
        pending = self.pending
        if not (pending and self.preview):
            self._finish_when_read = True
            return
        attempt(
            self,
            "Remembering the columns",
            lambda _: remember_layout(pending.table, pending.layout, pending.depots),
            partial(show_error, self, "The columns were not remembered"),
        )
        self.accept()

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
        self.preview, self._finish_when_read = None, False
        self.finish.setEnabled(False)
        self.save_columns.setEnabled(False)
        self._say("")
        self.progress.show()
        self._task = run_task(
            self,
            work,
            on_result=self._show_preview,
            on_error=self._show_refusal,
            on_progress=self.progress.report,
            on_finished=self.progress.hide,
        )

    def _say(self, text: str, tone: str = "warning") -> None:
        self.status.setText(text)
        set_role(self.status, tone)
        self.finish.setAccessibleDescription(text)

    def _show_refusal(self, sentence: str) -> None:
        self.pending = None
        self.start.title.setText("This cannot be imported")
        self.start.advice.setText(sentence)
        set_role(self.start.advice, "danger")
        self.finish.setText("Import")
        self._turn_to(self.start)

    def _show_pending(self, pending: PendingImport) -> None:
        self.pending = pending
        self._changes.clear()
        self._turn_to(self.page)
        self.page.show_pending(pending)
        self.options.show_pending(pending, self._scenario)

    def _turn_to(self, page: QWidget) -> None:
        self._pages.setCurrentWidget(page)
        for widget in self.options, self.save_columns:
            widget.setVisible(page is self.page)

    def _show_preview(self, preview: Preview) -> None:
        assert self.pending
        self.preview = preview
        self.page.show_preview(self.pending, preview)
        self.options.show_preview(preview)
        what = counted(preview.count, self.pending.layout.kind)
        self.finish.setText(f"Import {what}" if preview.day else "Import")
        self.finish.setEnabled(not preview.obstacle)
        # A saved mapping would settle the open questions unseen.
        self.save_columns.setEnabled(not any(question.columns for question in preview.questions))
        self._say(preview.obstacle)
        if self._finish_when_read and not preview.obstacle:
            self._finish()
