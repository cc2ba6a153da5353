"""The main window. It only wires the panels to the commands."""

from pathlib import Path

from PySide6.QtCore import QMimeData, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from mdar_gui.presentation.parcel_sentences import date_text
from mdar_gui.ui.commands.autosaving import Autosaver
from mdar_gui.ui.commands.by_hand import ByHand
from mdar_gui.ui.commands.cities import Cities
from mdar_gui.ui.commands.context_menus import ContextMenus
from mdar_gui.ui.commands.documents import Documents
from mdar_gui.ui.commands.editing import Editing
from mdar_gui.ui.commands.exporting import Exporting
from mdar_gui.ui.commands.importing import Importing
from mdar_gui.ui.commands.planning import Planning
from mdar_gui.ui.commands.viewing import Viewing, chosen_theme
from mdar_gui.ui.commands.zones import Zones
from mdar_gui.ui.common.preferences import Preferences
from mdar_gui.ui.common.style import apply_theme
from mdar_gui.ui.dialogs.city import is_roads_file
from mdar_gui.ui.map.notices import Notices
from mdar_gui.ui.map.view import MapView
from mdar_gui.ui.shell.day_page import DayPage
from mdar_gui.ui.shell.status import StatusBar
from mdar_gui.ui.shell.welcome import Welcome
from mdar_gui.ui.state.actions import Actions, Need
from mdar_gui.ui.state.context import Context
from mdar_gui.ui.state.jobs import Jobs
from mdar_gui.ui.state.session import Session

_FIRST_SIZE = QSize(1600, 1000)
_SMALL_DAY = 300  # Parcels.
_BREATH_MS = 2


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        preferences, session = Preferences(self), Session(self)
        apply_theme(chosen_theme(preferences))
        view = MapView()
        self.context = context = Context(
            self, session, Jobs(session), preferences, Actions(self), view, Notices(view)
        )
        self.welcome, self.day_page = Welcome(context), DayPage(context)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.day_page)
        self.setCentralWidget(self._pages)
        self.setStatusBar(StatusBar(context))
        self.setAcceptDrops(True)
        self._add_commands()
        for signal in session.changed, session.saved:
            signal.connect(self._show_document)
        history = session.history
        for signal in session.selection_changed, context.jobs.busy_changed, history.indexChanged:
            signal.connect(self._enable_actions)
        self._show_document()
        if not self.restoreGeometry(preferences.geometry):
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize()))

    def begin(self, path: Path | None, *, sample: bool) -> None:
        """Offer what a crash left unsaved, or else open what the command line names."""
        for part in self.day_page, self.context.actions.toolbar:
            part.grab()  # The first layout and painting are slow; now they do not add to a day's.
        if self.autosaver.offer_recovery():
            return
        if path:
            self.open_file(path)
        elif sample:
            self._documents.open_sample()

    def open_file(self, path: Path) -> None:
        """A saved day, roads, zones or a table."""
        if is_roads_file(path):
            self._cities.open_roads(path)
        elif self._zones.is_zones_file(path):
            self._zones.read_file(path)
        elif self._importing.is_table(path):
            self._importing.import_file(path)
        else:
            self._documents.open(path)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        # Roads before tables; and later, since the file manager waits until this returns.
        paths = sorted(_files(event.mimeData()), key=self._importing.is_table)

        def open_all() -> None:
            for path in paths:
                self.open_file(path)

        QTimer.singleShot(0, self, open_all)
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.day_page.finish_typing()
        if not self._documents.may_leave():
            event.ignore()
            return
        self.context.jobs.abandon()
        self.autosaver.close()
        self.day_page.remember_layout()
        self.context.preferences.geometry = self.saveGeometry()
        self.context.preferences.store.sync()

    def _add_commands(self) -> None:
        context, day_page = self.context, self.day_page
        editing, by_hand = Editing(context, day_page), ByHand(context, day_page)
        self._documents = Documents(context)
        self._cities = Cities(context, self._documents)
        self._importing = Importing(context, day_page, editing)
        self._zones = Zones(context, editing)
        self.autosaver = Autosaver(context)
        ContextMenus(context, day_page, editing, by_hand, self._zones)
        Planning(context, day_page)
        Exporting(context)
        Viewing(context, day_page)
        self.welcome.file_chosen.connect(self._documents.open)
        context.actions.handle(quit=self.close)

    def _show_document(self) -> None:
        session = self.context.session
        is_open = session.document is not None
        is_large = len(session.scenario.orders) > _SMALL_DAY
        if is_large and self._pages.currentWidget() is self.welcome:
            QTimer.singleShot(_BREATH_MS, self, self._show_page)
        else:
            self._show_page()
        title = "[*]mDaR Planner"
        if is_open:
            name, city = (t.replace("[*]", "[*][*]") for t in (session.name, session.road_map.name))
            date = session.scenario.settings.date
            dated = f" – {date_text(date)}" if date else ""
            title = f"{name}[*]{dated} – {city} – mDaR Planner"
        self.setWindowTitle(title)
        self.setWindowModified(session.modified)
        self._enable_actions()

    def _show_page(self) -> None:
        """Filling a large day in, laying it out and painting it each get a turn of the loop."""
        is_open = self.context.session.document is not None
        if is_open and self._pages.currentWidget() is self.welcome:
            self.setUpdatesEnabled(False)
            QTimer.singleShot(_BREATH_MS, self, lambda: self.setUpdatesEnabled(True))
        self._pages.setCurrentWidget(self.day_page if is_open else self.welcome)
        self.context.actions.toolbar.setVisible(is_open)
        self.statusBar().setVisible(is_open)

    def _enable_actions(self) -> None:
        session, busy = self.context.session, self.context.jobs.busy
        holds = {
            Need.CITY: session.document is not None,
            Need.DEPOT: bool(session.scenario.depots),
            Need.SELECTION: bool(session.selection),
            Need.PLAN: session.day is not None,
            Need.UNDO: session.history.canUndo(),
            Need.REDO: session.history.canRedo(),
            Need.IDLE: not busy,
            Need.BUSY: busy,
        }
        self.context.actions.enable(Need(sum(need.value for need, met in holds.items() if met)))


def _files(dragged: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in dragged.urls() if url.isLocalFile()]
