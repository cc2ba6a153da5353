"""The page of an open day: the map over its tabs, with the plan beside them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QSplitter, QWidget

from mdar_gui.ui.map.notices import ToolHint
from mdar_gui.ui.plan.sidebar import Sidebar
from mdar_gui.ui.shell.tabs import Tabs
from mdar_gui.ui.state.context import Context

_SIDEBAR_WIDTH = 360


class DayPage(QSplitter):
    def __init__(self, context: Context) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        self._context = context
        self.tabs, self.sidebar = Tabs(context), Sidebar(context)
        self.hint = ToolHint(context.map)
        self._left = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        self._left.addWidget(context.map)
        self._left.addWidget(self.tabs)
        self.addWidget(self._left)
        self.addWidget(self.sidebar)
        self.reset_layout()
        self.restoreState(context.preferences.sidebar_split)
        self._left.restoreState(context.preferences.tables_split)
        self._connect()

    def reset_layout(self) -> None:
        self._context.actions["large_map"].setChecked(False)
        self.setStretchFactor(0, 1)
        self.setSizes([max(self.width() - _SIDEBAR_WIDTH, 600), _SIDEBAR_WIDTH])
        tabs = 320 if self.screen().availableSize().height() >= 1000 else 390  # In thousandths.
        self._left.setSizes([10 * (1000 - tabs), 10 * tabs])

    def remember_layout(self) -> None:
        preferences = self._context.preferences
        preferences.sidebar_split = self.saveState()
        preferences.tables_split = self._left.saveState()

    def finish_typing(self) -> None:
        self.tabs.finish_typing()
        self.sidebar.goal.finish_typing()

    def focus_next_panel(self) -> None:
        panels: list[QWidget] = [self._context.map, self.tabs, self.sidebar]
        panels = [panel for panel in panels if panel.isVisible()]
        focused = QApplication.focusWidget()
        holding = (at for at, panel in enumerate(panels) if focused and panel.isAncestorOf(focused))
        following = panels[(next(holding, -1) + 1) % len(panels)]
        _first_stop(self.tabs.currentWidget() if following is self.tabs else following).setFocus(
            Qt.FocusReason.TabFocusReason
        )

    def _connect(self) -> None:
        session, view = self._context.session, self._context.map
        self._context.actions.before_each = self.finish_typing
        self._context.actions["large_map"].toggled.connect(self.tabs.setHidden)
        session.opened.connect(self._show_city)
        session.changed.connect(self._show_day)
        session.changed.connect(self._context.notices.hide)
        for signal in session.selection_changed, self.tabs.currentChanged:
            signal.connect(self._context.notices.drop_refusal)
        session.previewed.connect(self._show_day)
        session.selection_changed.connect(lambda: view.set_selection(session.selection))
        view.selection_requested.connect(session.select)
        view.selection_requested.connect(self.tabs.reveal)
        self.tabs.timeline.player.time_changed.connect(view.set_time)
        self.sidebar.summary.left_out_requested.connect(
            lambda: self.tabs.open_tab(self.tabs.left_out)
        )

    def _show_city(self) -> None:
        session, view = self._context.session, self._context.map
        view.set_road_map(session.document.road_map if session.document else None)
        view.set_scenario(session.scenario)
        view.fit_all()

    def _show_day(self) -> None:
        session, view = self._context.session, self._context.map
        view.set_scenario(session.scenario)
        view.set_day(session.shown_day, stale=session.shown_out_of_date)


def _first_stop(panel: QWidget) -> QWidget:
    """Where the keyboard lands in a panel."""
    parts = [panel.focusProxy() or panel, *panel.findChildren(QWidget)]
    takers = (part for part in parts if part.focusPolicy() & Qt.FocusPolicy.TabFocus)
    return next((part for part in takers if part.isVisible() and part.isEnabled()), panel)
