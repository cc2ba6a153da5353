"""The import dialog's page for an open table: what was understood, the rows, and a map."""

from PySide6.QtWidgets import QPushButton, QSizePolicy, QSplitter, QWidget

from mdar_gui.files.tables.columns.faults import Question
from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Scenario
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.common.plain_text import label, tooltip
from mdar_gui.ui.common.widgets import STRETCH, column, row, set_role
from mdar_gui.ui.importing.findings import Findings
from mdar_gui.ui.importing.grid import ImportGrid
from mdar_gui.ui.importing.parts import map_of
from mdar_gui.ui.importing.pending import PendingImport
from mdar_gui.ui.importing.preview import Preview
from mdar_gui.ui.importing.questions import Questions
from mdar_gui.ui.importing.source_bar import SourceBar
from mdar_gui.ui.importing.understood import Understood, row_sentence

_HINT = "Click a row for its parcel. Double-click a cell to correct it; your file is not changed."


class TablePage(QWidget):
    def __init__(self, road_map: RoadMap, another_file: QPushButton) -> None:
        super().__init__()
        self._bounds = road_map.bounds
        self._preview: Preview | None = None
        self.title, self.source_bar = label("", "heading"), SourceBar()
        self.understood, self.questions = Understood(), Questions()
        self.grid, self.map = ImportGrid(), map_of(road_map, preview=True)
        self.row_reading, self.findings = label(_HINT, "muted"), Findings()
        self._lay_out(another_file)
        self.findings.fault_chosen.connect(self.grid.go_to)
        self.questions.doubted.connect(self._open_menu_for)
        self.grid.row_changed.connect(self._read_row)

    def show_pending(self, pending: PendingImport) -> None:
        self.title.setText(pending.path.name if pending.path else "Pasted text")
        self.source_bar.show_pending(pending)
        self.grid.show_pending(pending)

    def show_preview(self, pending: PendingImport, preview: Preview) -> None:
        self._preview = preview
        self.understood.show_preview(pending.layout.kind, preview)
        self.questions.show_questions(preview.questions, has_dates=len(preview.dates) > 1)
        self.grid.show_doubts(preview.faults, preview.questions)
        self.findings.show_preview(pending, preview)
        self._read_row()
        self._show_on_map(preview.shown)

    def _lay_out(self, another_file: QPushButton) -> None:
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(self.grid)
        halves.addWidget(self.map)
        halves.setSizes([860, 320])
        self.map.setMinimumHeight(120)
        self.title.setMinimumWidth(120)
        # One line whatever it says, or the rows would move between the clicks of a double-click.
        self.row_reading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        top = row(self.title, STRETCH, self.source_bar, 8, another_file)
        whole = column(
            top, self.understood, self.questions, halves, self.row_reading, self.findings
        )
        whole.setStretchFactor(halves, 1)
        self.setLayout(whole)

    def _open_menu_for(self, question: Question) -> None:
        if question.columns:
            self.grid.open_menu(question.columns[0])
        else:
            self.understood.date.menu.setFocus()
            self.understood.date.menu.showPopup()

    def _read_row(self) -> None:
        number, preview = self.grid.row_number, self._preview
        sentence = row_sentence(preview, number) if preview and number is not None else ""
        self.row_reading.setText(sentence or _HINT)
        self.row_reading.setToolTip(tooltip(sentence))
        set_role(self.row_reading, "" if sentence else "muted")

    def _show_on_map(self, shown: Scenario) -> None:
        self.map.set_scenario(shown)
        positions = (site.position for _, site in shown.sites() if site.position)
        on_map = list(filter(self._bounds.contains, positions))
        west, south, east, north = self._bounds
        self.map.fit(on_map if on_map[1:] else [Position(south, west), Position(north, east)])
