"""The one table of actions, from which the menus, the toolbar and the shortcuts are made."""

from collections.abc import Callable, Sequence
from enum import Flag, auto
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.style import icon


class Need(Flag):
    """What must hold for an action to be enabled."""

    NOTHING = 0
    CITY = auto()
    DEPOT = auto()
    SELECTION = auto()
    PLAN = auto()
    UNDO = auto()
    REDO = auto()
    IDLE = auto()
    BUSY = auto()


class Spec(NamedTuple):
    """`keys` are shortcuts, apart by `|`. Actions of one `group` exclude each other."""

    text: str
    icon: str = ""
    keys: str = ""
    needs: Need = Need.CITY
    tip: str = ""
    short: str = ""  # Its name on the toolbar; without one it shows only its icon there.
    checkable: bool = False
    group: str = ""


def _tool(text: str, picture: str, key: str, short: str, tip: str) -> Spec:
    return Spec(text, picture, key, Need.CITY, tip, short, checkable=True, group="tool")


def _choice(text: str, group: str = "", tip: str = "") -> Spec:
    return Spec(text, needs=Need.NOTHING, tip=tip, checkable=True, group=group)


_ALWAYS, _READY = Need.NOTHING, Need.CITY | Need.IDLE

SPECS = {
    "new_day": Spec(
        "&New day",
        "calendar-plus",
        "Ctrl+N",
        tip="Keep the city and the fleet, and clear the parcels",
    ),
    "choose_city": Spec("Choose a &city…", "city-variant-outline", "Ctrl+Shift+N", _ALWAYS),
    "open": Spec("&Open…", "folder-open-outline", "Ctrl+O", _ALWAYS, "Open a saved day"),
    "open_roads": Spec("Open an OpenStreet&Map file…", "map-outline", needs=_ALWAYS),
    "sample": Spec("Open the sam&ple", "play-circle-outline", needs=_ALWAYS),
    "working_day": Spec("Open the sample &working day", "calendar-clock-outline", needs=_ALWAYS),
    "save": Spec("&Save", "content-save-outline", "Ctrl+S"),
    "save_as": Spec("Save &as…", keys="Ctrl+Shift+S"),
    "import": Spec(
        "&Import a table…",
        "table-arrow-left",
        "Ctrl+I",
        tip="Add parcels, depots or trucks from a spreadsheet",
        short="Import",
    ),
    "template_parcels": Spec("For &parcels…", needs=_ALWAYS),
    "template_depots": Spec("For &depots…", needs=_ALWAYS),
    "template_trucks": Spec("For &trucks…", needs=_ALWAYS),
    "export": Spec(
        "&Export for drivers…",
        "printer-outline",
        "Ctrl+E",
        Need.PLAN | Need.IDLE,
        "Write each driver's sheet, map and stop list",
    ),
    "close": Spec("C&lose the day", keys="Ctrl+W"),
    "quit": Spec("&Quit", keys="Ctrl+Q", needs=_ALWAYS),
    "undo": Spec("&Undo", "undo", "Ctrl+Z", Need.UNDO),
    "redo": Spec("&Redo", "redo", "Ctrl+Shift+Z|Ctrl+Y", Need.REDO),
    "copy": Spec("&Copy rows", "content-copy", "Ctrl+C", Need.SELECTION),
    "paste": Spec("&Paste", "content-paste", "Ctrl+V"),
    "paste_rows": Spec(
        "Paste as &new rows…",
        "content-paste",
        "Ctrl+Shift+V",
        tip="Add rows copied from a spreadsheet",
    ),
    "delete": Spec("&Delete", "trash-can-outline", "Del", Need.SELECTION),
    "select_all": Spec("Select &all rows", keys="Ctrl+A"),
    "filter": Spec("&Filter the table", "filter-outline", "Ctrl+Shift+F"),
    "select": _tool(
        "&Select and move",
        "cursor-default-outline",
        "V",
        "Select",
        "Select things, and drag them to move them",
    ),
    "depot": _tool("Place a &depot", "warehouse", "D", "Depot", "Place a depot with trucks"),
    "parcel": _tool(
        "Place a &parcel",
        "package-variant-closed",
        "P",
        "Parcel",
        "Place a parcel: click its pickup, then its delivery",
    ),
    "handover_point": _tool(
        "Place a &hand-over point",
        "swap-horizontal-circle-outline",
        "H",
        "Hand-over point",
        "Mark a place where parcels may change trucks",
    ),
    "close_street": _tool(
        "&Close a street",
        "minus-circle-outline",
        "X",
        "Close street",
        "Close a street for the day, or open it again",
    ),
    "zone": _tool(
        "&Draw or reshape a zone",
        "vector-polygon",
        "Z",
        "Zone",
        "Draw an area that trucks keep to, or move its corners",
    ),
    "read_zones": Spec("&Read zones from GeoJSON…", "folder-open-outline"),
    "add_parcel": Spec("Add a parcel by &address…", "plus"),
    "add_truck": Spec("Add a &truck", "plus", needs=Need.DEPOT),
    "check_addresses": Spec("Check addr&esses…", "map-marker-question-outline"),
    "rules": Spec(
        "&Rules of the day…",
        "tune-variant",
        "Ctrl+R",
        tip="Start time, breaks, time at stops, hand-overs, vehicle size and traffic",
        short="Rules",
    ),
    "plan": Spec(
        "&Plan", "play", "F5", _READY, "Find the routes that get the last truck home soonest"
    ),
    "plan_again": Spec(
        "Plan &again from this plan",
        "refresh",
        "Shift+F5",
        Need.PLAN | Need.IDLE,
        "Keep what still fits, and improve on it",
    ),
    "stop": Spec("&Stop", "stop", "Ctrl+.", Need.BUSY, "Stop now and keep the best plan so far"),
    "explain": Spec("How &good is this plan?", "help-circle-outline", needs=Need.PLAN),
    "compare": Spec("&Compare ways to plan", "scale-balance", needs=_READY),
    "suggest": Spec("Suggest &hand-over points", "lightbulb-on-outline", needs=_READY),
    "early_or_cheap": Spec("&Early or cheap", "chart-line", needs=_READY),
    "find": Spec("&Find a street or address", "magnify", "Ctrl+F"),
    "zoom_in": Spec("Zoom &in", "magnify-plus-outline", "Ctrl++|Ctrl+="),
    "zoom_out": Spec("Zoom &out", "magnify-minus-outline", "Ctrl+-"),
    "fit": Spec("Show &everything", "fit-to-screen-outline", "Ctrl+0"),
    "fit_selection": Spec("Show on the &map", "crosshairs-gps", "Ctrl+L", Need.SELECTION),
    "next_panel": Spec("Go to the next &panel", keys="F6"),
    "next_tab": Spec("Go to the next ta&b", keys="Ctrl+PgDown|Ctrl+T"),
    "online_tiles": _choice("Online map back&ground", tip="Fetch OpenStreetMap's own map pictures"),
    "miles": _choice("Distances in mi&les"),
    "theme_system": _choice("Like the &system", "theme"),
    "theme_light": _choice("&Light", "theme"),
    "theme_dark": _choice("&Dark", "theme"),
    "large_map": Spec(
        "Large map, &without the tabs",
        "arrow-expand-vertical",
        "Ctrl+M",
        checkable=True,
        tip="Give the map the room of the tabs under it",
        short="Large map",
    ),
    "reset_layout": Spec("&Reset the layout"),
    "shortcuts": Spec("&Keyboard shortcuts", "keyboard-outline", "F1", _ALWAYS),
    "about": Spec("&About mDaR Planner", needs=_ALWAYS),
}

# `-` is a line, and a name with a capital is a submenu.
MENUS = {
    "&File": "new_day choose_city - open Recent open_roads sample working_day - "
    " save save_as - "
    "import Templates export - close quit",
    "&Edit": "undo redo - copy paste paste_rows delete - select_all filter",
    "&Day": "select depot parcel handover_point close_street Zones - add_parcel add_truck - "
    "check_addresses - rules",
    "&Plan": "plan plan_again stop - explain - compare suggest early_or_cheap",
    "&View": "find zoom_in zoom_out fit fit_selection - large_map next_panel next_tab - "
    "online_tiles miles Theme reset_layout",
    "&Help": "shortcuts about",
}
_SUBMENUS = {
    "Recent": ("Open &recent", ""),
    "Templates": ("Save a &template", "template_parcels template_depots template_trucks"),
    "Zones": ("&Zones", "zone read_zones"),
    "Theme": ("&Theme", "theme_system theme_light theme_dark"),
}
_TOOLBAR = (
    "open save - undo redo - select depot parcel handover_point close_street zone - "
    "import rules - "
    "large_map"
)
_ROLES = {"quit": QAction.MenuRole.QuitRole, "about": QAction.MenuRole.AboutRole}


class Actions:
    """The window's actions by name."""

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self._groups: dict[str, QActionGroup] = {}
        self._actions = {name: self._make(name, spec) for name, spec in SPECS.items()}
        self.before_each: Callable[[], object] = lambda: None
        self.submenus: dict[str, QMenu] = {}
        for title, names in MENUS.items():
            self.fill(window.menuBar().addMenu(title), names.split())
        self.toolbar = self._make_toolbar()

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def handle(self, **handlers: Callable[[], object]) -> None:
        for name, handler in handlers.items():
            self[name].triggered.connect(lambda _=False, handler=handler: self._act(handler))

    def name_step(self, name: str, gesture: str) -> None:
        """Let Undo or Redo say what it would do."""
        self[name].setText(SPECS[name].text + (f": {gesture}" if gesture else ""))

    def enable(self, state: Need) -> None:
        for name, action in self._actions.items():
            action.setEnabled(SPECS[name].needs in state)

    def fill(self, menu: QMenu | QToolBar, names: Sequence[str]) -> None:
        for name in names:
            if name == "-":
                menu.addSeparator()
            elif name in _SUBMENUS and isinstance(menu, QMenu):
                title, inner = _SUBMENUS[name]
                self.submenus[name] = menu.addMenu(title)
                self.fill(self.submenus[name], inner.split())
            else:
                menu.addAction(self[name])

    def _act(self, handler: Callable[[], object]) -> None:
        self.before_each()
        handler()

    def _make(self, name: str, spec: Spec) -> QAction:
        action = QAction(spec.text, self._window, checkable=spec.checkable)
        action.setMenuRole(_ROLES.get(name, QAction.MenuRole.NoRole))
        action.setData(spec.icon)
        if spec.icon:
            action.setIcon(icon(spec.icon))
        if spec.short:
            action.setIconText(spec.short)
        action.setShortcuts([QKeySequence(keys) for keys in spec.keys.split("|") if keys])
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(tooltip((spec.tip or action.iconText()) + (f" ({keys})" if keys else "")))
        action.setStatusTip(spec.tip)
        if spec.group:
            if spec.group not in self._groups:
                self._groups[spec.group] = QActionGroup(self._window)
            self._groups[spec.group].addAction(action)
        return action

    def _make_toolbar(self) -> QToolBar:
        toolbar = self._window.addToolBar("Tools")
        toolbar.setMovable(False)
        toolbar.setIconSize(QSize(20, 20))
        toolbar.toggleViewAction().setVisible(False)
        self.fill(toolbar, _TOOLBAR.split())
        for name, spec in SPECS.items():
            tool = toolbar.widgetForAction(self[name])
            if spec.short and isinstance(tool, QToolButton):
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return toolbar
