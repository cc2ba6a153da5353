"""The tabs under the map: the tables, the timeline and the what-if questions."""

from typing import Any

from PySide6.QtWidgets import QApplication, QLineEdit, QStackedWidget, QTabWidget, QWidget

from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.widgets import EmptyState, action_button
from mdar_gui.ui.state.context import Context
from mdar_gui.ui.tables.columns import TableSpec
from mdar_gui.ui.tables.depots import DEPOTS
from mdar_gui.ui.tables.panel import TablePanel
from mdar_gui.ui.tables.parcels import LEFT_OUT, PARCELS
from mdar_gui.ui.tables.trucks import TRUCKS
from mdar_gui.ui.timeline.panel import TimelinePanel
from mdar_gui.ui.what_if.compare import ComparePanel
from mdar_gui.ui.what_if.early_or_cheap import EarlyOrCheapPanel
from mdar_gui.ui.what_if.suggest import SuggestPanel

# For each table: what it says while empty, its buttons then, and its buttons once it has rows.
_TABLES: tuple[tuple[TableSpec[Any], str, str, dict[str, str], dict[str, str]], ...] = (
    (
        PARCELS,
        "No parcels yet",
        "Import a spreadsheet, paste rows, or place parcels on the map. "
        "A plain list of addresses is enough.",
        {
            "import": "Import a table…",
            "add_parcel": "Add by address…",
            "parcel": "Place on the map",
        },
        {"add_parcel": "Add a parcel…"},
    ),
    (
        TRUCKS,
        "No trucks yet",
        "Trucks start at a depot. Place one on the map, and say how many trucks it has.",
        {"depot": "Place a depot", "import": "Import a table…"},
        {"add_truck": "Add a truck"},
    ),
    (
        DEPOTS,
        "No depots yet",
        "A depot is where trucks start and end, and where parcels can change trucks.",
        {"depot": "Place a depot", "import": "Import a table…"},
        {"depot": "Place a depot", "handover_point": "Place a hand-over point"},
    ),
    (
        LEFT_OUT,
        "No parcel is left out",
        "A parcel that a plan cannot deliver is listed here, with what would help.",
        {},
        {},
    ),
)


class Tabs(QTabWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._session = session = context.session
        actions = context.actions
        self._large_map = actions["large_map"]
        self.tables = [
            TablePanel(
                table,
                session,
                EmptyState(
                    title, advice, *(action_button(actions[a], t) for a, t in first.items())
                ),
                [action_button(actions[a], text, role="flat") for a, text in later.items()],
            )
            for table, title, advice, first, later in _TABLES
        ]
        self.parcels, self.trucks, self.depots, self.left_out = self.tables
        self.timeline, self.timeline_tab = TimelinePanel(), QStackedWidget()
        advice = (
            "Once the day is planned, each truck's hours show here, and you can play them back."
        )
        self.timeline_tab.addWidget(
            EmptyState("No plan yet", advice, action_button(actions["plan"]))
        )
        self.timeline_tab.addWidget(self.timeline)
        self.compare, self.suggest = ComparePanel(context), SuggestPanel(context)
        self.early_or_cheap = EarlyOrCheapPanel(context)
        for panel in self.tables:
            self.addTab(panel, panel.table.title)
        self.addTab(self.timeline_tab, "Timeline")
        self.addTab(self.compare, "Compare")
        self.addTab(self.suggest, "Suggest hand-overs")
        self.addTab(self.early_or_cheap, "Early or cheap")
        self.tabBar().setAccessibleName("Tables, timeline and questions")
        for name, question in (
            ("compare", self.compare),
            ("suggest", self.suggest),
            ("early_or_cheap", self.early_or_cheap),
        ):
            actions.handle(**{name: question.ask})
            question.asked.connect(self.open_tab)
        session.opened.connect(
            lambda: self.setCurrentWidget(self.timeline_tab if session.day else self.parcels)
        )
        session.changed.connect(self._refresh)
        lanes = self.timeline.lanes
        session.selection_changed.connect(lambda: lanes.set_selection(session.selection))
        lanes.selection_requested.connect(session.select)
        self.currentChanged.connect(self._follow_tab)

    @property
    def current_table(self) -> TablePanel | None:
        panel = self.currentWidget()
        return panel if isinstance(panel, TablePanel) else None

    def finish_typing(self) -> None:
        """Take what is in an open cell, so that it is part of what is saved or planned next."""
        if panel := self.current_table:
            panel.finish_typing()

    def open_tab(self, tab: QWidget) -> None:
        """Bring a tab forward that was asked for, even if the map has the tabs' room."""
        self._large_map.setChecked(False)
        self.setCurrentWidget(tab)

    def offer_tab(self, tab: QWidget) -> None:
        """Bring a tab forward, unless that would take the keyboard from someone who is typing."""
        focused = QApplication.focusWidget()
        if not (isinstance(focused, QLineEdit) and self.isAncestorOf(focused)):
            self.setCurrentWidget(tab)

    def reveal(self, selection: Selection) -> None:
        """If a table is in front, make it one that holds some of `selection`."""
        current = self.current_table
        holding = [panel for panel in self.tables[:3] if panel.table.selected(selection)]
        if current and holding and current not in holding:
            self.setCurrentWidget(holding[0])

    def _follow_tab(self) -> None:
        self.timeline.player.stop()
        # Qt hands the keyboard to the filter, which would swallow Undo and the tools' letters.
        if (table := self.current_table) and table.filter.hasFocus():
            table.view.setFocus()

    def _refresh(self) -> None:
        for at, panel in enumerate(self.tables):
            rows = len(panel.model.all_rows)
            self.setTabText(at, panel.table.title + (f" ({rows:,})" if rows else ""))
        self.timeline.set_day(self._session.day)
        self.timeline_tab.setCurrentIndex(int(self._session.day is not None))
